"""Write the pages that are made from the program itself: each code's clauses, the schema, and the validation table.

.venv/bin/python docs/scripts/reference_pages.py [codes] [schema] [validation]
"""

import json
import sys
from dataclasses import replace
from importlib import import_module

import resources
from engine.calc.parameters import Parameter
from engine.calc.sources import Clause
from engine.codes.registry import FOLDERS, design_code
from engine.codes.subjects import Subject
from engine.model.project import Project

ROOT = resources.ROOT.parent


def clauses():
    found = set()
    for file in sorted((ROOT / "engine").rglob("*.py")):
        module = import_module(".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"))
        for value in vars(module).values():
            if isinstance(clause := value.clause if isinstance(value, Parameter) else value, Clause) and clause.purpose:
                found.add(clause)
    return sorted(
        found,
        key=lambda each: (
            each.standard,
            [(0, int(p), "") if p.isdigit() else (1, 0, p) for p in each.reference.replace(" ", ".").split(".")],
            each.purpose,
        ),
    )


def table(listed):
    rows = (
        (
            f"| {each.standard} {each.reference} | {each.purpose[0].upper()}{each.purpose[1:]} "
            f"| {each.checked_against or 'not independently checked'} |"
        )
        for each in listed
    )
    return "\n".join(["| clause | used for | checked against |", "| --- | --- | --- |", *rows])


def provisions(code):
    def row(subject, provision):
        about = subject.value
        where = dict.fromkeys(filter(None, (provision.only, *about.where)))
        how = ", ".join(f"`{key}`" for key in subject.ids) or "**not checked**"
        return f"| {about.title} | {provision.reference or '–'} | {', '.join(where) or 'always'} | {how} |"

    own = code.coverage.provisions
    rows = (row(subject, own[subject]) for subject in Subject if subject in own)
    advice = (
        subject.value.title + (f" (a rule only {own[subject].only})" if subject in own else "")
        for subject in code.coverage.advice
    )
    return [
        "\n".join(["| provision | clause | applies | ids of its checks |", "| --- | --- | --- | --- |", *rows]),
        f"It has no rule for the following, so any such check is advice: {'; '.join(advice)}.",
    ]


def usual(parameter):
    return f"as `{parameter.follows.key}`" if parameter.follows else f"{parameter.default:g}"


def parameters(code):
    rows = (f"| `{each.key}` | {each.meaning} | {usual(each)} |" for each in code.parameters_of(True).values())
    return "\n".join(["| key | meaning | default |", "| --- | --- | --- |", *rows])


def codes():
    listed = clauses()
    parts = [
        "# Code coverage",
        "For each code, the first table lists what it asks of these members. Each provision is either checked, "
        "or named as *not checked* in the results of every girder that it applies to. A check of anything else is "
        "[advice](methods/checks.md#rules-and-advice).",
        "The second table lists every clause that the program applies, and what its numbers were "
        "checked against. That is a public secondary source, such as another program, a textbook or an unofficial "
        "scan, and never the printed standard. Models made the comparisons, which confirm a clause's numbers and not "
        "how a check is assembled. Clause numbers may be recalled, and a dash means that one is not known. "
        "The report carries the same marks. Where a code's own "
        "rule is not known, another's is used and printed as *borrowed*.",
        "The third table lists the parameters that a project or an [annex](annexes.md) can set. "
        "This page is written by `docs/scripts/reference_pages.py`.",
    ]
    seen, standards = {}, set()
    for code in map(design_code, FOLDERS):
        own = [each for each in listed if each.is_code and each.standard in code.own_standards]
        first = seen.setdefault(id(code.coverage), code.title)
        standards |= code.own_standards
        parts += [
            f"## {code.title}",
            *filter(None, [code.info.caveat]),
            f"Key: `{code.key}`. Anchors: {code.info.anchor_standard}.",
            *(provisions(code) if first == code.title else [f"Its list of provisions is that of {first}."]),
            table(own),
        ]
        if (on_deck := replace(code, on_deck=True).coverage) is not code.coverage:
            added, dropped = (
                "; ".join(
                    subject.value.title for subject in Subject if subject in one.provisions.keys() - other.provisions
                )
                for one, other in ((on_deck, code.coverage), (code.coverage, on_deck))
            )
            parts.append(
                f"On a [deck](methods/decks.md), {code.bridges.title} adds: {added}. It replaces or drops: {dropped}."
            )
        parts += [f"### Parameters of {code.title}", parameters(code)]
    foreign = (each for each in listed if each.is_code and each.standard not in standards)
    parts += ["## Rules of other standards", table(foreign)]
    parts += ["## Rules that are no code provision", table(each for each in listed if not each.is_code)]
    return "codes.md", "\n\n".join(parts) + "\n"


def schema():
    return "project.schema.json", json.dumps(
        {"$schema": "https://json-schema.org/draft/2020-12/schema", **Project.model_json_schema()},
        indent=1,
        ensure_ascii=False,
    ) + "\n"


def validation():
    from tests.validation.comparison import all_comparisons
    from tests.validation.tested_girders import page

    rows = []
    for each in all_comparisons():
        computed = each.compute()
        held = "shown only" if each.tolerance is None else f"± {100 * each.tolerance / abs(each.published):.2g} %"
        rows.append(
            f"| {each.subject} | {each.quantity} | {each.unit.text(each.published)} | "
            f"{each.unit.text(computed)} | {100 * (computed / each.published - 1):+z.1f} % | {held} | {each.source} |"
        )
    head = (
        "# Validation\n\nPublished and independently calculated values "
        "beside the program's. A row with a tolerance is held by a test in "
        "`tests/validation`. A row that is *shown only* is a measurement, "
        "set beside the prediction whether it hits or misses. "
        "This page is written from those tests by `docs/scripts/reference_pages.py`.\n\n"
        "| subject | quantity | published | computed | difference | "
        "tolerance | source |\n| --- | --- | --- | --- | --- | --- | --- |\n"
    )
    return "validation.md", head + "\n".join(rows) + "\n\n" + page()


if __name__ == "__main__":
    for page in (codes, schema, validation):
        if page.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            name, text = page()
            (resources.MANUAL / name).write_text(text, encoding="utf-8", newline="\n")
