"""`geogirder design` and `geogirder study`: pre-dimensioning, and the studies that are run on request."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.calc.errors import InputError, suggestion
from engine.cli.common import (
    COMPARISON,
    DONE,
    FAILS,
    Verbs,
    add_code_options,
    block_lines,
    for_each,
    naming,
    open_project,
    outputs_for,
    print_each_file,
    print_json,
    progress_on_stderr,
    tell,
)

if TYPE_CHECKING:
    from engine.model.project import Project
    from engine.results.studies.long_study import StudyResult


def add_parser(verbs: Verbs) -> None:
    design = verbs.add_parser("design", help="design the steel of each girder for its own section")
    design.add_argument("files", nargs="+", type=Path, metavar="FILE")
    design.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="a file, or a folder for several"
    )
    design.add_argument("--girder", action="append", metavar="NAME", help="only this girder; may be repeated")
    design.set_defaults(run=_design)
    study = verbs.add_parser("study", help="run the project's searches, charts, sweeps, bands and Portland twins")
    study.add_argument("file", type=Path, metavar="FILE")
    study.add_argument("--only", action="append", metavar="NAME", help="only this study; may be repeated")
    study.add_argument("--table", type=Path, metavar="OUT", help="write one study's table as .xlsx, .csv or .tsv")
    study.add_argument("--report", type=Path, metavar="OUT.pdf", help="write the report with the studies as chapters")
    study.add_argument("--workers", type=int, choices=range(1, 61), metavar="N", help="processes; all cores by default")
    study.set_defaults(run=_study)
    for parser in (design, study):
        add_code_options(parser)
        parser.add_argument("--json", action="store_true", help="print one JSON object")


def _chosen(option: str, wanted: Sequence[str] | None, known: Sequence[str], none: str) -> Sequence[str]:
    if not known:
        raise InputError.at((), none)
    for name in wanted or ():
        if name not in known:
            raise InputError.at((option,), f'There is none called "{name}". {suggestion(name, known)}')
    return list(dict.fromkeys(wanted or known))


def _design(args: argparse.Namespace) -> int:
    from engine.model.file import SUFFIX, save
    from engine.model.output import Kind, check_output, is_same_file, keep_copy
    from engine.results.studies.proposal import design_girder

    outputs, trees = outputs_for(args.files, args.output, SUFFIX), dict[str, Any]()

    def design(file: Path) -> int:
        in_place = is_same_file(file, outputs[file])
        check_output(outputs[file], Kind.PROJECT, () if in_place else args.files)
        project, proposals = open_project(file, args), {}
        if project.basis == "mean":
            tell(f"{file}: {COMPARISON}")
        for name in _chosen("--girder", args.girder, list(project.girders), "It has no girder to design."):
            proposals[name] = design_girder(project, name, progress_on_stderr())
            project = proposals[name].project or project
            if not args.json:
                _print(proposals[name], project)
        is_written = not any(proposal.found_nothing for proposal in proposals.values())
        failing = _failing(project) if is_written else []
        if is_written:
            if in_place:
                keep_copy(file, tell=tell)
            save(project, outputs[file])
        print(f"Wrote {outputs[file]}" if is_written else f"{file}: nothing was written.", file=sys.stderr)
        for check in failing:
            print(f"{outputs[file]}: still fails, apart from what was designed: {check}", file=sys.stderr)
        trees[str(file)] = {
            "output": str(outputs[file]) if is_written else None,
            "girders": {name: proposal.to_json() for name, proposal in proposals.items()},
            "failing": failing,
        }
        return DONE if is_written and not failing else FAILS

    status = for_each(args.files, design)
    if args.json:
        print_each_file(trees, args.files)
    return status


def _failing(project: Project) -> list[str]:
    from engine.analysis import analyse
    from engine.calc.check import Status

    items = analyse(project).items()
    return [f"{item.name}: {check.name}" for _, item in items for check in item.checks if check.status is Status.FAIL]


def _study(args: argparse.Namespace) -> int:
    from engine.model.output import Kind, check_output
    from engine.results.studies.on_request import long_studies, run_study

    for output, kind in ((args.table, Kind.TABLE), (args.report, Kind.REPORT)):
        if output:
            check_output(output, kind, [args.file])
    with naming(args.file):
        project = open_project(args.file, args)
        if project.basis == "mean":
            tell(f"{args.file}: {COMPARISON}")
        names = _chosen(
            "--only", args.only, long_studies(project), "It has no search, span-load chart, sweep, band or twin to run."
        )
        if args.table and len(names) > 1:
            raise InputError.at(("--table",), "A table holds one study. Name it with --only.")
        results = [run_study(project, name, progress_on_stderr(), args.workers) for name in names]
    if args.json:
        warnings = [f"{notice.subject or r.name}: {notice.text}" for r in results for notice in r.warnings]
        print_json({"studies": {result.name: result.to_json() for result in results}, "warnings": warnings})
    else:
        for result in results:
            _print(result, project)
    if args.table:
        from engine.exchange.tables import write_table

        write_table(args.table, results[0].table(), project.report.units)
    if args.report:
        from engine.report.write import write_report

        write_report(project, args.report, extras=results, tell=tell)
    return FAILS if any(result.found_nothing for result in results) else DONE


def _print(result: StudyResult, project: Project) -> None:
    """Its first topic, without the pictures."""
    from engine.calc.rewording import reworded
    from engine.calc.units import with_display_units
    from engine.codes.words import words_of

    system, words = project.report.units, words_of(project)
    print(result.name)
    for block in result.topics()[0].build():
        for line in block_lines(reworded(block, words), system):
            print(f"  {line}".rstrip())
    for notice in result.warnings:
        shown = replace(notice, text=with_display_units(notice.text, system))
        print(f"  Warning: {words.text(str(shown))}")
    print()
