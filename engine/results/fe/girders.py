"""A girder's finite element run, under a load test or its design loads, with what stands beside its result."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Fact
from engine.calc.check import Notice
from engine.calc.plot import Guide, Series
from engine.calc.progress import Progress, Update, silent
from engine.calc.units import Unit
from engine.fe.design_loads import GLOBAL_RESISTANCE, RESISTANCE_FACTOR, DesignCase
from engine.fe.girder_loads import bearing_length
from engine.fe.girder_model import GirderModel
from engine.fe.girder_runs import design_loading, load_test
from engine.fe.loading import Loading
from engine.fe.record import Run, Step
from engine.model.project import Project
from engine.results.fe.bias import arch_notices, concrete_notices, girder_bias, girder_notices, theory_notices
from engine.results.fe.pictures import curve_plot
from engine.results.fe.result import FeResult, notices_of
from engine.results.fe.scenes import GirderScene
from engine.statics.loads import Force

_TEST_AXES, _DESIGN_AXES = ("Deflection", "Load per point"), ("Deflection", "Added load, in all")
_PREVIEW = "This is the coarse preview. Run the full model for a result."
_DESIGN_BASIS = (
    f"By {GLOBAL_RESISTANCE.standard}, {GLOBAL_RESISTANCE.reference} (unconfirmed): concrete at 0.85 of its "
    f"characteristic strengths, steel at 1.1 times its own, and the resistance over {RESISTANCE_FACTOR:.2f}. "
    "The result informs and does not replace the code's checks."
)


def run_load_test(
    project: Project, girder: str, test: str, progress: Progress = silent, preview: bool = False
) -> FeResult:
    (loading, beam), name = load_test(project, girder, test, preview), f"{girder}, {test}"
    overlays = [Series("Beam theory", *beam.curve, "dashed")]
    if beam.test.measured:
        deflections, loads = np.array(beam.test.measured).T
        overlays.append(Series("Measured", deflections, loads, "points"))
    run = _watched(loading, name, progress, _TEST_AXES, tuple(overlays))
    beside = {"beam_theory_peak_load": Fact(f"Beam theory, by {beam.mode}", beam.peak.load or None, Unit.FORCE)}
    texts = [*[_PREVIEW] * preview, *theory_notices(run, beam.peak.load, beam.limits["bending"].load)]
    result = _result(name, run, loading, _scene(loading.model, beam.test.at), beside, texts)
    return replace(result, overlays=tuple(overlays))


def run_design_loads(
    project: Project, girder: str, case_name: str = "bending", progress: Progress = silent, preview: bool = False
) -> FeResult:
    design = design_loading(project, girder, case_name, preview)
    loading, case, name = design.loading, design.case, f"{girder}, design loads, {case_name}"
    run = _watched(loading, name, progress, _DESIGN_AXES)
    beside, texts = _verdict(case, design.effect_at_peak(run))
    if not project.code.startswith("EN"):
        texts.append("The resistance factor belongs with the load factors of EN 1990, and these are another code's.")
    points = [piece.at for *_, pieces in case.loads for piece in pieces if isinstance(piece, Force)]
    scene = _scene(loading.model, tuple(dict.fromkeys(points)), design.added)
    result = _result(name, run, loading, scene, beside, [*[_PREVIEW] * preview, *texts])
    guides = (Guide(f"Design loads × {RESISTANCE_FACTOR:.2f}", "y", design.required),)
    return replace(result, axes=_DESIGN_AXES, guides=guides, basis=_DESIGN_BASIS)


def _verdict(case: DesignCase, carried: float | None) -> tuple[dict[str, Fact], list[str]]:
    unit, symbol = (Unit.FORCE, "V") if case.is_shear else (Unit.MOMENT, "M")
    resistance = used = None
    if carried is not None:
        resistance = carried / RESISTANCE_FACTOR
        used = case.effect / resistance if resistance * case.effect > 0 else None
    is_carried = used is not None and used <= 1
    facts = {
        "combination": Fact("Combination", case.combination),
        "station": Fact("Loads placed for the worst at", case.x, Unit.SPAN, "x"),
        "design_effect": Fact("Design effect there", case.effect, unit, f"{symbol}_Ed"),
        "effect_at_peak": Fact("The same at the highest load", carried, unit, f"{symbol}_R"),
        "resistance_factor": Fact("Global resistance factor, with the model's", RESISTANCE_FACTOR, Unit.NONE, "γ_R"),
        "design_resistance": Fact("Design resistance, wherever it fails", resistance, unit, f"{symbol}_Rd"),
        "utilisation": Fact("Utilisation", used),
    }
    return facts, ["The model does not carry these design loads with the safety that is asked."] * (not is_carried)


def _watched(
    loading: Loading, name: str, progress: Progress, axes: tuple[str, str], overlays: tuple[Series, ...] = ()
) -> Run:
    def watch(steps: Sequence[Step]) -> None:
        step = steps[-1]
        share = 0.0 if step.phase else min(abs(step.deflection) / loading.deflection_limit, 1.0)
        text = step.phase or (f"{Unit.FORCE.text(step.load)}" if step.converged else "not converged")
        progress(Update(share, f"{name}: {text}", curve_plot(steps, axes, overlays)))

    return loading.run(watch)


def _scene(model: GirderModel, points: tuple[float, ...], spread: Array | None = None) -> GirderScene:
    """`spread` are nodal forces, of which an arrow stands for those in each depth's length of the girder."""
    grid, stage, arrows = model.grid, model.stage, list[float]()
    if spread is not None:
        count = max(round(stage.layout.girder.length / (stage.top - stage.bottom)), 4)
        down = np.maximum(-spread[1 : grid.nodes.size : 2], 0)
        sums, edges = np.histogram(grid.nodes[:, 0], count, weights=down)
        arrows = ((edges[1:] + edges[:-1]) / 2)[sums > 0.5 * np.quantile(sums, 0.8)].tolist()
    plates = tuple(grid.under_plate(x, model.settings.plate_length) for x in points)
    return GirderScene(plates, tuple(grid.under_plate(x, bearing_length(model)) for x in stage.supports), tuple(arrows))


def _result(
    name: str, run: Run, loading: Loading, scene: GirderScene, beside: dict[str, Fact], texts: list[str]
) -> FeResult:
    model = loading.model
    facts = [
        Fact("Elements", f"{len(model.mesh.cells)} of four nodes, in plane stress"),
        Fact("Element size", model.size, Unit.LENGTH),
        Fact("Loading plates", model.settings.plate_length, Unit.LENGTH),
        Fact("Deflection read at", loading.gauge_at, Unit.SPAN, "x"),
        *[Fact("Joint surface", model.stage.layout.girder.interface)] * bool(model.joint),
    ]
    texts = [*texts, *notices_of(run), *arch_notices(run, model), *girder_notices(model)]
    for part in model.stage.parts:
        of = model.strengths
        facts += [
            Fact(f"{part.name}: compressive strength", of.compressive(part), Unit.STRESS, "f_c"),
            Fact(f"{part.name}: tensile strength", of.tensile(part), Unit.STRESS, "f_ct"),
            Fact(f"{part.name}: modulus", part.modulus, Unit.STRESS, "E_c"),
            Fact(f"{part.name}: fracture energy", of.fracture_energy(part), Unit.FRACTURE_ENERGY, "G_F"),
        ]
        texts += concrete_notices(part.layout.concrete, part.age)
    beside = {**beside, "model_over_test": Fact("This model over tests (above 1 is unsafe)", girder_bias(model))}
    return FeResult(name, run, scene, _TEST_AXES, tuple(facts), beside, tuple(map(Notice, dict.fromkeys(texts))))
