"""`geogirder fe`: nonlinear finite elements of each load test and anchor."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.calc.errors import InputError
from engine.cli.common import DONE, Verbs, naming, open_project, print_json, progress_on_stderr

if TYPE_CHECKING:
    from engine.model.project import Project
    from engine.results.fe.result import FeResult


def add_parser(verbs: Verbs) -> None:
    parser = verbs.add_parser("fe", help="nonlinear finite elements of each load test and anchor")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--preview", action="store_true", help="a coarse mesh for girders")
    parser.add_argument(
        "--design-loads", action="store_true", help="take each girder's design loads to failure, in place of the tests"
    )
    parser.add_argument("--only", metavar="NAME", help="only the girder, load test, design case or anchor of this name")
    parser.add_argument("--vtk", type=Path, metavar="FOLDER", help="write each run there, for ParaView")
    parser.set_defaults(run=_run)


def fe_results(
    project: Project, only: str | None = None, preview: bool = False
) -> Iterator[tuple[tuple[str, ...], FeResult]]:
    """Each with its path in the JSON."""
    from engine.results.fe.runs import run_anchor, run_load_test

    tests = [(name, test) for name, girder in project.girders.items() for test in girder.load_tests]
    tests = [names for names in tests if only in (None, *names)]
    anchors = [name for name in project.anchors if only in (None, name)]
    if not (tests or anchors):
        called = f' called "{only}"' if only else ""
        raise InputError.at((), f"There is no load test or anchor{called} to analyse.")
    for girder, test in tests:
        result = run_load_test(project, girder, test, progress_on_stderr(), preview)
        yield ("girders", girder, "load_tests", test), result
    for name in anchors:
        yield ("anchors", name), run_anchor(project, name, progress_on_stderr())


def design_results(
    project: Project, only: str | None = None, preview: bool = False
) -> Iterator[tuple[tuple[str, ...], FeResult]]:
    from engine.results.fe.runs import design_case_names, run_design_loads

    girders = [only] if only in project.girders else list(project.girders)
    cases = [
        (name, case) for name in girders for case in design_case_names(project, name) if only in (None, name, case)
    ]
    if not cases:
        called = f' called "{only}"' if only else ""
        raise InputError.at((), f"There is no girder or design case{called} to analyse.")
    for girder, case in cases:
        yield (
            ("girders", girder, "design_loads", case),
            run_design_loads(project, girder, case, progress_on_stderr(), preview),
        )


def _run(args: argparse.Namespace) -> int:
    from engine.calc.check import format_utilisation
    from engine.calc.units import Unit
    from engine.model.output import make_folder

    if args.vtk:
        make_folder(args.vtk)
    tree: dict[str, Any] = {"girders": {}, "anchors": {}, "warnings": []}
    with naming(args.file):
        results = design_results if args.design_loads else fe_results
        for number, (path, result) in enumerate(results(open_project(args.file, args), args.only, args.preview), 1):
            branch = tree
            for key in path:
                branch = branch.setdefault(key, {})
            branch |= result.to_json()
            tree["warnings"] += [f"{result.name}: {notice.text}" for notice in result.warnings]
            if args.vtk:
                result.write_vtk(args.vtk / f"{number}-{result.file_stem}.pvd")
            if not args.json:
                load, moved = result.peak_load, result.peak_displacement
                found = f"{Unit.FORCE.text(load)} at {Unit.LENGTH.text(moved)}" if load and moved else "no result"
                level = f", level from {Unit.LENGTH.text(result.plateau)}" if result.plateau else ""
                mode = f", by {result.run.failure.mode}" if result.run.failure else ""
                print(f"{result.name}: {found} ({result.run.ending}{level}){mode}")
                if (used := result.beside.get("utilisation")) and isinstance(used.value, float):
                    print(f"  Utilisation {format_utilisation(used.value)}, by the global resistance factor method")
                print("".join(f"  Warning: {notice.text}\n" for notice in result.warnings), end="", flush=True)
    if args.json:
        print_json(tree)
    return DONE
