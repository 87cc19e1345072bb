"""`geogirder model-error`: hold a table of tests against a code."""

from __future__ import annotations

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from engine.calc.errors import InputError, Problem, suggestion
from engine.cli.common import DONE, Verbs, block_lines, naming, print_json, tell

if TYPE_CHECKING:
    from engine.calc.check import ResistanceModel
    from engine.exchange.tables import RawTable
    from engine.studies.model_error.importing import Imported

_KINDS: dict[str, ResistanceModel] = {
    "cracking": "cracking moment",
    "ultimate": "ultimate moment",
    "shear": "shear",
    "joint": "joint shear",
    "anchor": "anchor cone",
}
_ANSWERS = "Answer with --column FIELD=HEADING, --unit HEADING=UNIT, --set FIELD=VALUE or --ignore HEADING."


def add_parser(verbs: Verbs) -> None:
    parser = verbs.add_parser("model-error", help="test / prediction statistics for a table of specimens")
    parser.add_argument("table", type=Path, metavar="TABLE", help="CSV, TSV or XLSX")
    parser.add_argument("--code", default="EN1992-2004", metavar="C")
    parser.add_argument("--kind", choices=_KINDS, help="what was tested; by default, told from the columns")
    parser.add_argument("--column", action="append", default=[], metavar="FIELD=HEADING", help="map a column")
    parser.add_argument("--unit", action="append", default=[], metavar="HEADING=UNIT", help="give a column's unit")
    parser.add_argument("--set", action="append", default=[], metavar="FIELD=VALUE", help="one value for all rows")
    parser.add_argument("--ignore", action="append", default=[], metavar="HEADING", help="leave a column out")
    parser.add_argument("--ignore-unused", action="store_true", help="ask about no column that is left out")
    parser.add_argument("--sheet", help="of a workbook")
    parser.add_argument("--encoding", help="of a text file, such as cp1250")
    parser.add_argument("--decimal", choices=(".", ","), help="the decimal mark, where the table does not show it")
    parser.add_argument("--template", action="store_true", help="write a blank TABLE of this --kind")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="also save the study as a project")
    parser.add_argument("--json", action="store_true")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    from engine.calc.check import Notice
    from engine.model.file import save
    from engine.model.project import Project
    from engine.results.studies.model_error.result import analyse_model_error

    if args.output:
        _check_output(args.output, args.table)
    with naming(args.table):
        if args.template:
            return _write_template(args)
        imported = _read(args)
    project = Project(title=args.table.stem, code=args.code, basis="mean", studies={"tests": imported.study})
    result = analyse_model_error(project, "tests", imported.study)
    left_out = [f"Left out: {cause}" for _, cause in imported.skipped]
    warnings = [
        *map(Notice, (*left_out, *imported.notes, *filter(None, [result.outcome.code.info.caveat]))),
        *result.warnings,
    ]
    for notice in warnings:
        tell(f"{args.table}: {notice}")
    if args.output:
        save(project, args.output)
    if args.json:
        skipped = [{"row": row, "cause": cause} for row, cause in imported.skipped]
        print_json(result.to_json() | {"skipped": skipped, "warnings": list(map(str, warnings))})
    else:
        shown = (topic for topic in result.topics() if topic.title in ("Statistics", "Model factors"))
        lines = [line for topic in shown for block in topic.build() for line in block_lines(block, "SI")]
        print("\n".join(lines).strip("\n"))
    return DONE


def _check_output(output: Path, table: Path) -> None:
    """The study is saved as a project of its own, so it may replace only an earlier study."""
    from engine.model.file import load
    from engine.model.output import Kind, check_output

    if check_output(output, Kind.PROJECT, [table]):
        with naming(output):
            there = load(output)
        if there.materials or there.sections or there.girders or there.anchors or set(there.studies) - {"tests"}:
            cause = "is a project with more in it than a study of tests, so it is left alone. Choose another name."
            raise InputError.at((), f"{output} {cause}")


def _write_template(args: argparse.Namespace) -> int:
    from engine.exchange.tables import write_table
    from engine.studies.model_error.columns import template

    if not args.kind or os.path.lexists(args.table):
        raise InputError.at((), "A template needs --kind, and the name of a file that does not exist yet.")
    write_table(args.table, template(_KINDS[args.kind]))
    return DONE


def _read(args: argparse.Namespace) -> Imported:
    from engine.exchange.tables import read_table
    from engine.studies.model_error.columns import is_known, map_columns
    from engine.studies.model_error.importing import import_specimens
    from engine.studies.model_error.questions import Question
    from engine.studies.model_error.roles import roles_of

    table = read_table(
        args.table, recognise=is_known, sheet=args.sheet, encoding=args.encoding, decimal_mark=args.decimal
    )
    for heading, _, unit in (each.rpartition("=") for each in args.unit):
        table = table.with_unit(_column(table, "--unit", heading), unit)
    ignored = {_column(table, "--ignore", heading) for heading in args.ignore}
    chosen = {role: _column(table, "--column", name) for role, _, name in (each.partition("=") for each in args.column)}
    for role, _, value in (each.partition("=") for each in args.set):
        table, chosen[role] = table.with_constant(role, value), len(table.headers)
    kind = _KINDS[args.kind] if args.kind else _kind_of(table, chosen, ignored)
    for role in chosen.keys() - set(roles_of(kind)):
        raise InputError.at(("--column",), f'There is no field "{role}". {suggestion(role, roles_of(kind))}')
    try:
        mapping = map_columns(table, kind, chosen, ignored)
        return import_specimens(table, kind, mapping, range(len(table.headers)) if args.ignore_unused else ignored)
    except Question as question:
        raise InputError(*question.problems, Problem((), _ANSWERS)) from None


def _column(table: RawTable, option: str, heading: str) -> int:
    """By its heading as typed, in any letter case, or by its number."""
    names = {name: i for i, header in enumerate(table.headers) for name in (header.name, header.text) if name}
    headings = {str(i + 1): i for i in range(len(table.headers))} | {name.lower(): i for name, i in names.items()}
    if (column := names.get(heading.strip(), headings.get(heading.strip().lower()))) is None:
        raise InputError.at((option,), f'There is no column "{heading}". {suggestion(heading, names or headings)}')
    return column


def _kind_of(table: RawTable, chosen: dict[str, int], ignored: set[int]) -> ResistanceModel:
    from engine.studies.model_error.columns import kinds_of

    if len(kinds := kinds_of(table, chosen, ignored)) != 1:
        found = (
            f"It could be a study of the {' or the '.join(kinds)}"
            if kinds
            else "No column is recognised as the test result (Mcr_test, Mu_test, V_test, tau_test or N_test)"
        )
        if not any(header.text for header in table.headers):
            found = "The table has no headings, so its columns go by their numbers"
        raise InputError.at(("heading",), f"{found}. Say which with --kind, and map columns with --column.")
    return kinds[0]
