"""What the verbs share: exit statuses, opening a project, and printing."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from engine.calc.errors import InputError, KeyPath, Problem

if TYPE_CHECKING:
    from engine.calc.blocks import Block
    from engine.calc.check import Status
    from engine.calc.parameters import Basis
    from engine.calc.progress import Progress, Update
    from engine.calc.units import UnitSystem
    from engine.model.project import Project

Verbs: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

DONE, FAILS, BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 0, 1, 2, 3, 130
COMPARISON = "The mean basis has no safety factors. It is a comparison with tests, and shows no design to be safe."


def add_code_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--code", metavar="C", help="a design code in place of the file's, such as ACI318-19")
    parser.add_argument(
        "--annex", metavar="A", help='an annex in place of the file\'s: a country such as IT, a file, or "none"'
    )
    parser.add_argument("--basis", choices=("design", "mean"), help="a basis in place of the file's")


def open_project(file: Path, args: argparse.Namespace) -> Project:
    """The project in `file`, under the code, annex and basis that the options name."""
    from engine.model.edit import edit
    from engine.model.file import load

    project = load(file)
    changes: dict[KeyPath, str] = {(key,): value for key in ("code", "basis") if (value := getattr(args, key, None))}
    project = edit(project, changes) if changes else project
    if (annex := getattr(args, "annex", None)) is not None:
        from engine.codes.annexes import find_annex, with_annex

        project = with_annex(project, None if annex.lower() == "none" else find_annex(annex))
    return project


@contextmanager
def naming(file: Path) -> Iterator[None]:
    """Put the file's name before each problem found meanwhile."""
    try:
        yield
    except InputError as error:
        raise InputError(*(Problem((), f"{file}: {problem}") for problem in error.problems)) from None


def for_each(files: Sequence[Path], work: Callable[[Path], int]) -> int:
    """Do the work for every file, going on after a bad one. Returns the worst exit status."""
    worst = DONE
    for file in files:
        try:
            with naming(file):
                worst = max(worst, work(file))
        except InputError as error:
            complain(error)
            worst = BAD_INPUT
    return worst


def outputs_for(files: Sequence[Path], output: Path, suffix: str) -> dict[Path, Path]:
    """Where each file's output goes: to `output` itself, or into it if there are several or it is a folder."""
    from engine.model.output import make_folder

    if len(files) == 1 and not os.path.isdir(output):  # noqa: PTH112 (a name that is too long must not raise)
        return {files[0]: output}
    outputs = {file: output / f"{file.stem}{suffix}" for file in files}
    if len(set(outputs.values())) < len(outputs):
        raise InputError.at(("--output",), "Two of the files have the same name, so their outputs would too.")
    make_folder(output)
    return outputs


def status_word(status: Status, basis: Basis) -> str:
    """Nothing passes on the mean basis."""
    if basis == "mean" and status in ("pass", "fail"):
        return "below limit" if status == "pass" else "ABOVE LIMIT"
    return "FAIL" if status == "fail" else status.value


def tell(text: object) -> None:
    print(f"geogirder: {text}", file=sys.stderr)


def complain(error: InputError) -> None:
    for problem in error.problems:
        tell(problem)


def print_json(tree: Any) -> None:
    print(json.dumps(tree, indent=1, allow_nan=False))


def print_each_file(trees: dict[str, Any], files: Sequence[Path]) -> None:
    """The JSON of the files that could be read: of several, under "files"."""
    if trees:
        print_json({"files": trees} if len(files) > 1 else next(iter(trees.values())))


def block_lines(block: Block, system: UnitSystem) -> Iterator[str]:
    """Text or a table, after an empty line. Pictures and working give nothing."""
    from engine.calc.blocks import Facts, Table, Text, cell_text, facts_as_table

    if isinstance(block, Text):
        yield from ("", block.worded(system))
    elif isinstance(table := facts_as_table(block) if isinstance(block, Facts) else block, Table):
        rows = [[f"{column.label} [{column.unit.label(system)}]".removesuffix(" []") for column in table.columns]]
        rows += [[cell_text(*each, system) for each in zip(row, table.columns, strict=True)] for row in table.rows]
        widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
        yield from ("", table.title)
        yield from ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def progress_on_stderr() -> Progress:
    """A progress callback that prints a line for each further tenth of the work."""
    shown = -1

    def show(update: Update) -> None:
        nonlocal shown
        if (tenth := int(update.fraction * 10)) != shown:
            shown = tenth
            print(f"{update.fraction:4.0%} {update.text}", file=sys.stderr, flush=True)

    return show
