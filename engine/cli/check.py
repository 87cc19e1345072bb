"""`geogirder check`: analyse projects and list their checks."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.cli.common import (
    COMPARISON,
    DONE,
    FAILS,
    Verbs,
    add_code_options,
    for_each,
    open_project,
    print_each_file,
    status_word,
    tell,
)

if TYPE_CHECKING:
    from engine.analysis import Analysis


def add_parser(verbs: Verbs) -> None:
    parser = verbs.add_parser("check", help="analyse and check everything in a project, finite elements apart")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    add_code_options(parser)
    parser.add_argument("--json", action="store_true", help='print one JSON object; several files go under "files"')
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    from engine.analysis import analyse
    from engine.calc.check import Status

    trees: dict[str, Any] = {}

    def check(file: Path) -> int:
        analysis = analyse(open_project(file, args))
        if args.json:
            trees[str(file)] = analysis.to_json()
            if analysis.project.basis == "mean":
                tell(f"{file}: {COMPARISON}")
        else:
            print("\n".join(_lines(file, analysis)), end="\n\n")
        return FAILS if analysis.verdict is Status.FAIL else DONE

    status = for_each(args.files, check)
    print_each_file(trees, args.files)
    return status


def _lines(file: Path, analysis: Analysis) -> Iterator[str]:
    from engine.calc.check import Status, format_utilisation, severity
    from engine.calc.units import Unit, with_display_units

    units = analysis.project.report.units
    yield analysis.project.title or str(file)
    yield f"{analysis.code_as_applied}, {analysis.project.basis} basis"
    if analysis.project.basis == "mean":
        yield COMPARISON
    for group, item in analysis.items():
        if item.checks:
            yield f"\n{group} / {item.name}"
        for check in sorted(item.checks, key=severity):
            status = status_word(check.status, analysis.project.basis)
            place = "" if check.x is None else f"at {Unit.SPAN.text(check.x, units)}"
            details = ", ".join(filter(None, (place, check.case, check.citation)))
            yield f"  {status:<14} {format_utilisation(check.utilisation):>5}  {check.title}" + (
                details and f" ({details})"
            )
            sides = [side for side in (check.demand, check.limit) if side is not None and check.is_exceeded]
            exceeded = " > ".join(f"{side.name} = {side.unit.text(side.at(check.index), units)}" for side in sides)
            reason, advice = (with_display_units(each, units) for each in (check.reason, check.advice))
            remarks = (exceeded and f"{exceeded}.", reason * (check.status is not Status.PASS), advice)
            if remark := " ".join(filter(None, remarks)):
                yield f"{'':24}{remark}"
    if analysis.warnings:
        yield "\nWarnings"
        yield from (
            f"  - {replace(notice, text=with_display_units(notice.text, units))}" for notice in analysis.warnings
        )
    counts = Counter(check.status for check in analysis.checks)
    tally = ", ".join(f"{counts[s]} {status_word(s, analysis.project.basis).lower()}" for s in Status if counts[s])
    if tally and analysis.project.basis == "mean":
        tally = f"a comparison with tests, not a design check: {tally}"
    yield f"\n{file}: {tally or 'nothing to check; --json gives the calculated values'}"
