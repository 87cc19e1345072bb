"""An anchor's finite element run, with what stands beside its result."""

from collections.abc import Sequence

from engine.calc.blocks import Fact
from engine.calc.check import Notice
from engine.calc.plot import Guide
from engine.calc.progress import Progress, Update, silent
from engine.calc.units import Unit
from engine.fe.anchor_model import MeanConcrete, slab_thickness, support_radius
from engine.fe.anchor_runs import pulled_anchor
from engine.fe.record import Step
from engine.model.project import Project
from engine.results.fe.bias import anchor_bias, anchor_notices, concrete_notices
from engine.results.fe.pictures import curve_plot
from engine.results.fe.result import FeResult, notices_of
from engine.results.fe.scenes import AnchorScene
from engine.running.anchors import checked_anchor
from engine.running.context import context_of

_AXES = ("Displacement", "Tension")


def run_anchor(project: Project, name: str, progress: Progress = silent) -> FeResult:
    anchor, settings = project.anchors[name], project.fe.anchor
    analysed = checked_anchor(context_of(project.model_copy(update={"basis": "mean"})), name)
    concrete, age = analysed.context.materials.concrete(anchor.material), analysed.design.placement.age
    at, energy, cones = concrete.at(age), concrete.fracture_energy(age), analysed.models
    mean, expected = MeanConcrete(float(at.Ec), float(at.fcm), float(at.fctm), float(energy)), float(cones.lfm)
    guides = [Guide("CCD", "y", float(cones.ccd)), Guide("LFM", "y", expected)]

    def watch(steps: Sequence[Step]) -> None:
        share = min(max(step.load for step in steps) / (1.4 * expected), 1.0)
        progress(Update(share, f"{name}: {Unit.FORCE.text(steps[-1].load)}", curve_plot(steps, _AXES)))

    pulled = pulled_anchor(name, anchor, mean, settings, expected, watch)
    run, whole, lower = pulled.run, pulled.cohesive_peak, pulled.split_peak
    guides += [Guide("Cohesive crack", "y", whole)] if whole and settings.concrete != "cohesive crack" else []
    guides += [Guide("With radial cracks", "y", lower)] if lower else []

    facts = (
        Fact("Concrete model", settings.concrete),
        Fact("Element size", anchor.embedment / settings.divisions, Unit.LENGTH),
        Fact("Slope of the head", settings.head_slope, Unit.DEGREES, "β"),
        Fact("Support radius", support_radius(anchor), Unit.LENGTH),
        Fact("Slab thickness", slab_thickness(anchor), Unit.LENGTH),
        *[Fact("Radius of the surface crack", settings.crack_radius * anchor.embedment, Unit.LENGTH)]
        * anchor.surface_crack,
        *(Fact.of(symbol) for symbol in (at.fcm, at.fctm, at.Ec, energy)),
    )
    beside = {
        "model_over_test": Fact("This model over tests (above 1 is unsafe)", anchor_bias(anchor, settings)),
        "cohesive_peak_load": Fact("One cohesive crack, which does not follow its mesh", whole, Unit.FORCE),
        "split_peak_load": Fact("The same with radial cracks all round, a low estimate", lower, Unit.FORCE),
        "cone_angle": Fact("Cone angle to the surface, roughly", pulled.cone_angle, Unit.DEGREES),
        "ccd": Fact("Concrete capacity design model", float(cones.ccd), Unit.FORCE, "N_CCD"),
        "lfm": Fact("Linear fracture mechanics model", expected, Unit.FORCE, "N_LFM"),
    }
    texts = [*notices_of(run), *anchor_notices(anchor, settings, cones.head_class), *concrete_notices(concrete, age)]
    scene = AnchorScene.of(name, anchor, settings)
    return FeResult(name, run, scene, _AXES, facts, beside, tuple(map(Notice, texts)), guides=tuple(guides))
