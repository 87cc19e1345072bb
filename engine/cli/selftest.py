"""`geogirder selftest`: try each part of an installed program once."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import resources
from engine.cli.common import DONE, FAILS, Verbs


def add_parser(verbs: Verbs, try_window: Callable[[], str] | None) -> None:
    parser = verbs.add_parser(
        "selftest", help="open the window offscreen, analyse, design, run finite elements, sign and verify"
    )
    steps = {
        "analysis": _analyse,
        "bridge deck": _deck,
        "design": _design,
        "finite elements": _finite_elements,
        "tables and DXF": _exchange,
        "production sheet": _production,
        "signing": _sign,
    }
    parser.set_defaults(run=lambda _: _run(steps | ({"window": try_window} if try_window else {})))


def _run(steps: dict[str, Callable[[], str]]) -> int:
    status = DONE
    for name, step in steps.items():
        try:
            print(f"ok    {name}: {step()}", flush=True)
        except Exception as error:  # whatever is wrong with one part, the others are still tried
            print(f"FAIL  {name}: {type(error).__name__}: {error}", flush=True)
            status = FAILS
    return status


def _near(value: float, published: float, share: float) -> str:
    if not abs(value / published - 1) <= share:
        raise ValueError(f"{value:.5g} is not within {share:.1%} of {published:g}")
    return f"{value:.5g} against the published {published:g}"


def _analyse() -> str:
    from engine.analysis import analyse
    from engine.codes.registry import FOLDERS
    from engine.model.edit import edit
    from engine.model.file import load

    project = load(resources.FIRST_EXAMPLE)
    trees = {code: analyse(edit(project, {("code",): code})).to_json() for code in FOLDERS}
    stress = trees[project.code]["girders"]["test girder"]["stages"]["release"]["strand_stress"]
    return f"{len(trees)} codes; strand stress at release {_near(stress, 1270.8, 0.005)} MPa"


def _deck() -> str:
    from engine.analysis import analyse
    from engine.model.file import load

    project = load(resources.EXAMPLES / "slab-bridge.geogirder")
    deck, lines = project.decks["bridge"], analyse(project).decks["bridge"].to_json()["lines"]
    bearings = (each for line in lines.values() for each in line["spans"]["1"]["reactions"].values())
    carried = sum(load["max"] for each in bearings for load in each["loads"] if load["name"] == "surfacing")
    if abs(carried / (deck.surfacing * deck.roadway * project.girders[deck.spans[0]].length) - 1) > 1e-6:
        raise ValueError(f"the bearings carry {carried:.6g} N of the surfacing, which is not its weight")
    return f"{len(lines)} lines on a grillage, whose bearings carry all the surfacing"


def _design() -> str:
    from engine.model.file import load
    from engine.results.studies.proposal import design_girder

    if not (designed := design_girder(load(resources.EXAMPLES / "floor-girder.geogirder"), "G1").project):
        raise ValueError("no design was found for the floor girder")
    return f"{sum(len(row.x) for row in designed.sections[designed.girders['G1'].section].strands)} strands"


def _finite_elements() -> str:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    from engine.model.edit import edit
    from engine.model.file import load
    from engine.results.fe.runs import run_anchor

    project = edit(load(resources.EXAMPLES / "anchors.geogirder"), {("fe", "anchor", "divisions"): 8})
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as worker:
        result = worker.submit(run_anchor, project, "geopolymer 70x35").result()
    return f"in a worker process, an anchor's peak load {_near(result.peak_load or 0, 45_400, 0.25)} N"


def _exchange() -> str:
    from engine.exchange.dxf.reading import read_dxf
    from engine.exchange.dxf.writing import write_dxf
    from engine.exchange.tables import read_table, write_table
    from engine.model.file import load
    from engine.studies.model_error.columns import template

    with tempfile.TemporaryDirectory() as folder:
        write_table(table := Path(folder, "t.xlsx"), template("shear"))
        write_dxf(drawing := Path(folder, "s.dxf"), load(resources.FIRST_EXAMPLE), "HKO-300")
        return f"{len(read_table(table).headers)} columns and {len(read_dxf(drawing).circles)} circles read back"


def _production() -> str:
    from ezdxf.filemanagement import readfile

    from engine.model.file import load
    from engine.production.write import members_of, write_sheets

    (member,) = members = members_of(load(resources.EXAMPLES / "floor-girder.geogirder"))
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("pdf", "xlsx", "dxf"):
            write_sheets(members, path := Path(folder, f"sheet.{suffix}"))
        circles = readfile(path).modelspace().query('CIRCLE[layer=="STRANDS"]')
    if len(circles) < (number := sum(len(group.numbers) for group in member.strands)):
        raise ValueError(f"the DXF sheet shows fewer than the {number} strands")
    return f"PDF, XLSX and DXF written, and the {number} strands read back"


def _sign() -> str:
    from engine.model.file import load
    from engine.report.identity import load_identity, make_identity
    from engine.report.rerun import rerun
    from engine.report.signers import Signer
    from engine.report.verifying import verify
    from engine.report.write import write_report

    with tempfile.TemporaryDirectory() as folder:
        make_identity(key := Path(folder, "id.p12"), "Self-test اختبار", "self-test")
        write_report(
            load(resources.FIRST_EXAMPLE),
            report := Path(folder, "r.pdf"),
            signer=Signer(load_identity(key, "self-test")),
        )
        pdf = report.read_bytes()
    if not verify(pdf).holds or verify(pdf + b" ").holds or not rerun(pdf).holds:
        raise ValueError("the signed report does not verify as it should")
    return "the report verifies, and a changed one does not"
