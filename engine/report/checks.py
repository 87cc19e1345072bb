"""A check, or any working, line by line."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable

from engine.calc.blocks import Column, Quantity, Table, Utilisation
from engine.calc.check import Check, Status, format_utilisation
from engine.calc.notation import to_text
from engine.calc.plot import Axis, Guide, Plot, Series
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit, UnitSystem, with_display_units
from engine.calc.working import Step
from engine.report import typography as type_
from engine.report.drafts import Drafts
from engine.report.mathematics import Equation
from engine.report.plots import PlotFigure
from engine.report.typography import Paragraph, markup
from engine.report.values import Value, value_lines

RESULTS = {Status.PASS: "✔ pass", Status.FAIL: "✖ FAIL", Status.ADVICE: "! advice"}
UNCONFIRMED = "†"
_HEAD = ParagraphStyle("check", type_.NOTE, fontSize=6.8, leading=9.6, spaceBefore=7, spaceAfter=2)
_VERDICT = ParagraphStyle(
    "verdict",
    type_.CELL,
    backColor=type_.SHADE,
    borderPadding=1.5,
    spaceBefore=3,
    spaceAfter=4,
    leftIndent=2,
    rightIndent=2,
)
_PLOTTED_UP_TO = 2.0


def checks_table(title: str, checks: Iterable[tuple[str, Check]]) -> Table:
    columns = (
        Column("Check"),
        Column("Clause"),
        Column("At", Unit.SPAN, digits=3),
        Column("Utilisation"),
        Column("Result"),
    )
    rows = tuple(
        (
            label,
            check.citation + f" {UNCONFIRMED}" * bool(check.clause and not check.clause.checked_against),
            check.x,
            Utilisation(check.utilisation),
            RESULTS[check.status] + _standing(check),
        )
        for label, check in checks
    )
    return Table(title, columns, rows)


def _standing(check: Check) -> str:
    return " (advice)" if check.is_advisory and check.status is Status.PASS else " (screening)" * check.is_screening


def unworked_table(checks: Sequence[Check], units: UnitSystem) -> Table:
    """Both sides of each, and the cure of those that are exceeded."""
    rows = tuple(
        (
            check.title,
            check.case,
            *(None if s is None else Quantity(s.at(check.index), s.unit) for s in (check.demand, check.limit)),
            with_display_units(check.advice, units),
        )
        for check in checks
    )
    columns = tuple(map(Column, ("Check", "Case", "Demand, or required", "Limit, or provided", "Cure")))
    return Table("Of these, worked only in the full report", columns, rows)


def check_head(check: Check, units: UnitSystem) -> Paragraph:
    place = "" if check.x is None else f"at x = {Unit.SPAN.text(check.x, units, 5)}"
    source = f"{check.citation}; {check.clause.confirmation}" if check.clause else ""
    case, reason = ", ".join(filter(None, (place, check.case))), with_display_units(check.reason, units)
    about = ". ".join(filter(None, (source, case[:1].upper() + case[1:], reason.removesuffix("."))))
    title = f'<font size="8.4" color="black"><b>{markup(check.title)}</b></font>'
    return Paragraph(f"{title} &nbsp; {markup(about)}{'.' * bool(about)}", _HEAD)


def check_verdict(check: Check, units: UnitSystem) -> Paragraph:
    sides = (symbol for symbol in (check.demand, check.limit) if symbol is not None)
    values = (f"<i>{type_.symbol(s.name)}</i> = {s.unit.text(s.at(check.index), units)}" for s in sides)
    verdict = f"<b>{RESULTS[check.status]}</b>" + ": no rule of this code" * (check.status is Status.ADVICE)
    verdict += ": a screening, within which no analysis is needed" * check.is_screening
    if check.status is Status.FAIL:
        verdict = f'<font color="{type_.RED.hexval()}">{verdict}</font>'
    ratio = f"utilisation <b>{markup(format_utilisation(check.utilisation))}</b>"
    if check.datum is not None:
        ratio += f" from {check.datum.unit.text(check.datum.at(check.index), units)}"
    line = " &nbsp; &nbsp; ".join(
        filter(None, ((" &gt; " if check.is_exceeded else " ≤ ").join(values), ratio, verdict))
    )
    return Paragraph(
        line + f"<br/>Cure: {markup(with_display_units(check.advice, units))}" * bool(check.advice), _VERDICT
    )


def utilisation_plot(check: Check, units: UnitSystem) -> Iterator[Flowable]:
    along = check.utilisations
    if check.stations is not None and along is not None and np.isfinite(along).sum() > 4 and np.nanmax(along) > 0:
        top = min(max(1.15, 1.1 * (check.utilisation or 0)), _PLOTTED_UP_TO)
        series = Series("", check.stations, np.minimum(along, 2 * top))
        axes = Axis("x", Unit.SPAN), Axis("Utilisation", limits=(0, top))
        yield PlotFigure(Plot("", *axes, (series,), (Guide("limit", "y", 1),), along_girder=True), units, 42)


def _in_units(steps: Sequence[Step], units: UnitSystem) -> tuple[list[Step], dict[str, int]]:
    """With a fingerprint by symbol: two lines with one result are not the same if any value behind them differs."""
    steps, found = [step.worked_in(units) for step in steps], dict[str, int]()
    for step in steps:
        formula = "" if step.formula is None else to_text(step.formula)
        found[step.symbol] = hash((step.symbol, formula, step.printed, *map(found.get, sorted(step.uses))))
    return steps, found


@dataclass(eq=False)
class Workings:
    """Those of one chapter. Unless it `repeats`, a line stands once, and is referred to after that."""

    units: UnitSystem
    width: float
    repeats: bool
    drafts: Drafts = field(default_factory=Drafts)
    _derived: dict[int, str] = field(default_factory=dict)

    def lines(
        self,
        steps: Sequence[Step],
        wanted: set[str],
        place: str,
        clause: Clause | None = None,
        again: bool = True,
        above: dict[str, str] | None = None,
    ) -> list[Flowable]:
        """Citations leave out what the heading's `clause` has said. What is `wanted` is worked `again` if known.

        `above` holds what each symbol last stood for in this check, which is not listed again, and is added to.
        """
        steps, prints = self.drafts.known(tuple(steps), partial(_in_units, steps, self.units))
        used, new = set(wanted), list[Step]()
        above = {} if above is None else above
        for step in reversed(steps):
            is_known = (
                not self.repeats and not (again and step.symbol in wanted) and prints[step.symbol] in self._derived
            )
            if step.symbol in used and step.formula is not None and not is_known:
                new.insert(0, step)
                used |= step.uses
        in_si = {name for step in new if step.system != self.units for name in step.uses}
        givens = tuple(
            self._given(step, step.symbol in in_si, clause, self._derived.get(prints[step.symbol]))
            for step in steps
            if step not in new and step.symbol in used and above.get(step.symbol) != step.printed
        )
        above |= {step.symbol: step.printed for step in steps if step.symbol in used}
        found: list[Flowable] = [*self.drafts.typeset(givens, lambda: list(value_lines(givens, self.width)))]
        for step in new:
            self._derived.setdefault(prints[step.symbol], place)
            empirical = "holds in N and mm" * (step.system != self.units)
            note = " · ".join(filter(None, (step.meaning, _cited(step, clause), empirical)))
            found.append(self.drafts.typeset((step, note), partial(Equation, step, self.units, note)))
            # The space before it depends on where its note goes, and a page asks for that space first.
            found[-1].wrap(self.width, 0)
        return found

    def _given(self, step: Step, is_also_in_si: bool, clause: Clause | None, place: str | None) -> Value:
        if step.formula is not None:
            source = f"see {place}"
        else:
            origin = "" if step.origin in (Origin.CALCULATED, Origin.BORROWED) else step.origin.value
            source = ": ".join(filter(None, (origin, _cited(step, clause))))
        text = step.unit.text(step.value, self.units)
        if is_also_in_si and step.unit.label() != step.unit.label(self.units):
            text += f" = {step.unit.text(step.value)}"
        return Value(step.symbol, text, step.meaning + f" ({source})" * bool(source))


def _cited(step: Step, heading: Clause | None) -> str:
    if step.clause is None or step.clause == heading:
        return ""
    is_same_standard = heading is not None and heading.standard == step.clause.standard and step.clause.reference
    citation = step.citation.removeprefix(f"{step.clause.standard} ") if is_same_standard else step.citation
    return citation + f" {UNCONFIRMED}" * (step.clause.is_code and not step.clause.checked_against)
