"""A check or a working as rich text: formula, values put in, result, and where each comes from."""

from collections.abc import Sequence
from html import escape

from engine.calc.check import Check, Status, format_utilisation
from engine.calc.notation import symbol_markup, to_markup
from engine.calc.secondary_sources import explained
from engine.calc.sources import Clause
from engine.calc.units import Unit, UnitSystem, with_display_units
from engine.calc.working import Step
from gui.theme import colour

# Never by colour alone.
STATUS_TEXT = {
    Status.PASS: "✔ passes",
    Status.FAIL: "✖ fails",
    Status.ADVICE: "! advice",
    Status.NOT_CHECKED: "? not checked",
    Status.NOT_APPLICABLE: "– not applicable",
}
STATUS_TONE = {
    Status.PASS: "pass",
    Status.FAIL: "fail",
    Status.ADVICE: "warning",
    Status.NOT_CHECKED: "warning",
    Status.NOT_APPLICABLE: "quiet",
}


def _toned(markup: str, tone: str) -> str:
    return f'<span style="color:{colour(tone).name()}">{markup}</span>'


def steps_html(steps: Sequence[Step], units: UnitSystem) -> str:
    rows = []
    for step in (each.worked_in(units) for each in steps):
        sides = [to_markup(each) for each in (step.formula, step.substituted) if each is not None]
        line = " = ".join([f"<i>{symbol_markup(step.symbol)}</i>", *sides, f"<b>{escape(step.result(units))}</b>"])
        if step.conditions:
            line += _toned(" for " + " and ".join(map(to_markup, step.conditions)), "quiet")
        source = (
            step.citation if step.formula is not None else ", ".join(filter(None, (step.origin.value, step.citation)))
        )
        remark = _toned(f"<small>{escape('; '.join(filter(None, (step.meaning, source))))}</small>", "quiet")
        rows.append(f'<p style="margin:3px 0">{line}{"<br>" if sides else " &nbsp; "}{remark}</p>')
    return "".join(rows)


def _confirmation(clause: Clause) -> str:
    """With what its source is, where the name alone does not tell."""
    sources = "; ".join(what.partition(", github.com")[0] for what in explained([clause.checked_against]).values())
    return clause.confirmation + f" ({sources})" * bool(sources)


def summary_html(check: Check, units: UnitSystem, tone: str = "", verdict: str = "") -> str:
    """`tone` and `verdict` replace those of its status."""
    ratio = "" if check.utilisation is None else f", {format_utilisation(check.utilisation)}"
    verdict = _toned(f"<b>{verdict or STATUS_TEXT[check.status]}{ratio}</b>", tone or STATUS_TONE[check.status])
    head = f"<big><b>{escape(check.title)}</b></big> &nbsp; {verdict}"
    if check.demand is not None and check.limit is not None:
        sides = [
            f"<i>{symbol_markup(s.name)}</i> = {s.unit.text(s.at(check.index), units)}"
            for s in (check.demand, check.limit)
        ]
        head += " &nbsp; " + (" &gt; " if check.is_exceeded else " ≤ ").join(sides).replace(" = ", "&nbsp;=&nbsp;")
    place = "" if check.x is None else f"At {Unit.SPAN.text(check.x, units)}"
    source = f"{check.citation}, {_confirmation(check.clause)}" if check.clause else ""
    where = " · ".join(filter(None, (", ".join(filter(None, (place, check.case))), source)))
    remarks = escape(" ".join(with_display_units(each, units) for each in (check.reason, check.advice) if each))
    return "<br>".join(filter(None, (head, where and _toned(escape(where), "quiet"), remarks)))


def check_html(check: Check, units: UnitSystem) -> str:
    """In a page of blocks, which may be of a trial or of stale inputs, a pass is not green."""
    steps, tone = check.working(), "quiet" if check.status is Status.PASS else ""
    return summary_html(check, units, tone) + ("<hr>" + steps_html(steps, units) if steps else "")
