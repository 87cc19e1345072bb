"""What is known to be wrong with a finite element result, to print beside it."""

from collections.abc import Iterator

from engine.anchors.published import SOURCE
from engine.calc.sources import Origin
from engine.fe.girder_model import GirderModel
from engine.fe.record import Mode, Run
from engine.materials.resolved import ResolvedConcrete
from engine.model.anchor import Anchor, Edges
from engine.model.fe import AnchorFe

# The least and the greatest of model over test, with default settings. Slow tests hold them true.
GIRDERS_OVER_TEST = {
    "without stirrups": (0.88, 0.95),
    "with stirrups": (0.98, 1.11),
    "prestressed": (0.98, 1.01),
}
MODEL_OVER_TEST = {
    "rotating crack": {40: (1.19, 1.32), 70: (1.03, 1.15), 90: (0.91, 0.93)},
    "cohesive crack": {40: (1.05, 1.15), 70: (0.95, 1.02), 90: (0.85, 0.86)},
    "damaged plasticity": {40: (0.84, 0.92), 70: (0.77, 1.15), 90: (0.81, 0.90)},
}
# Over shear tests of Sarkhosh's collection (2014) that had no part in choosing the model; plates and cover assumed.
_WIDER_COUNT, _WIDER_MEAN, _WIDER_RANGE = 72, 1.04, (0.73, 1.57)
# In mm. Those tests' models have narrower cracks at their peak, unless an arch has taken over.
_ARCH_CRACK = 2.0
_TESTED = {
    "without stirrups": "three beams of Vecchio and Shim (2004) without stirrups, whose data are unconfirmed",
    "with stirrups": "nine beams of Vecchio and Shim (2004) with stirrups, whose data are unconfirmed",
    "prestressed": "three tests of one pretensioned geopolymer girder with a topping (Paredes Pineda, 2022)",
}
# What the published analyses of the anchors reached.
_GOOD_ENOUGH = 1.12
# The highest load over beam theory's at its weakest, and over its strength in bending.
_AGREEMENT = (0.85, 1.15)


def kind_of(model: GirderModel) -> str:
    layout = model.stage.layout
    return "prestressed" if layout.strands.rows else "with stirrups" if layout.girder.stirrups else "without stirrups"


def girder_bias(model: GirderModel) -> str:
    low, high = GIRDERS_OVER_TEST[kind_of(model)]
    if kind_of(model) == "without stirrups":
        low, high = min(low, _WIDER_RANGE[0]), max(high, _WIDER_RANGE[1])
    return f"{low:.2f} to {high:.2f}, {kind_of(model)}"


def girder_notices(model: GirderModel) -> Iterator[str]:
    kind, layout = kind_of(model), model.stage.layout
    low, high = GIRDERS_OVER_TEST[kind]
    yield f"Over {_TESTED[kind]}, this model gives {low:.2f} to {high:.2f} of the test load. Above 1 is unsafe."
    if not layout.girder.stirrups:
        yield (
            f"Over {_WIDER_COUNT} shear tests of reinforced beams without stirrups (Sarkhosh, 2014) it gives "
            f"{_WIDER_MEAN:.2f} on average, and from {_WIDER_RANGE[0]:.2f} to {_WIDER_RANGE[1]:.2f}. That is too wide "
            "to take a shear resistance without stirrups from it alone."
        )
    if kind == "prestressed":
        yield "Strands split nothing, and their bond fades as a ribbed bar's does. Only that girder has tested this."
    if layout.girder.daps or layout.girder.openings:
        yield "No dap or opening has been set beside a test, and their own steel is taken as fully anchored."
    if model.joint:
        yield "The joint has the cohesion and friction of EN 1992-1-1:2004, and only that one girder has tested it."
    if model.size > (model.stage.top - model.stage.bottom) / 7:
        yield "The ratios to tests are for a finer mesh than this."


def arch_notices(run: Run, model: GirderModel) -> Iterator[str]:
    is_shear = run.failure and run.failure.mode in (Mode.DIAGONAL_TENSION, Mode.SHEAR_COMPRESSION)
    if run.peak is None or not is_shear or model.stage.layout.girder.stirrups:
        return
    if (width := run.steps[run.peak].crack_width.max()) > _ARCH_CRACK:
        yield (
            f"At the highest load a crack is {width:.0f} mm wide, and the member stands as a tied arch. "
            "Tested beams without stirrups often fail before that arch forms."
        )


def theory_notices(run: Run, weakest: float, bending: float) -> Iterator[str]:
    """The loads are beam theory's: the lesser of shear and bending, and bending alone."""
    if run.peak is None or not weakest > 0:
        return
    load = run.steps[run.peak].load
    if load < _AGREEMENT[0] * weakest:
        yield f"The highest load is only {load / weakest:.2f} of beam theory's. Look at the mode of failure."
    elif load > _AGREEMENT[1] * bending:
        yield f"The highest load is {load / bending:.2f} times beam theory's in bending. No test confirms so much."


def concrete_notices(concrete: ResolvedConcrete, age: float) -> Iterator[str]:
    yield from (f'"{concrete.name}": {notice.text}' for notice in concrete.at(age).notices)
    if concrete.fracture_energy(age).origin is not Origin.MEASURED:
        yield f'The fracture energy of "{concrete.name}" is estimated, not measured.'
    if concrete.spec.fibres:
        yield f'The fibres of "{concrete.name}" are left out.'


def _nearest_tests(anchor: Anchor, settings: AnchorFe) -> tuple[int, tuple[float, float]]:
    return min(MODEL_OVER_TEST[settings.concrete].items(), key=lambda known: abs(known[0] - anchor.embedment))


def anchor_bias(anchor: Anchor, settings: AnchorFe) -> str:
    """Over the tests whose embedment is nearest."""
    depth, (low, high) = _nearest_tests(anchor, settings)
    return f"{low:.2f} to {high:.2f} at {depth} mm"


def anchor_notices(anchor: Anchor, settings: AnchorFe, head_class: str) -> Iterator[str]:
    known = MODEL_OVER_TEST[settings.concrete]
    ratios = "; ".join(f"{low:.2f} to {high:.2f} at {depth} mm" for depth, (low, high) in known.items())
    yield f"Over the tests of {SOURCE}, in one geopolymer mix, this model gives {ratios} embedment. Above 1 is unsafe."
    is_smeared = settings.concrete != "cohesive crack"
    if _nearest_tests(anchor, settings)[1][1] > _GOOD_ENOUGH:
        yield "For such an anchor this model may be too high. The load with radial cracks beside it is the safer."
    if is_smeared:
        yield "This model's crack follows its mesh, so the peak moves with it, and the cone angle is not reliable."
    if not min(known) <= anchor.embedment <= max(known):
        yield f"No test at hand has an embedment like {anchor.embedment:g} mm."
    if is_smeared and settings.divisions != AnchorFe().divisions:
        yield "Those ratios are for the default mesh."
    if is_smeared and settings.mesh_tilt:
        yield "The tilt of the mesh applies to the cohesive crack alone."
    if anchor.surface_crack:
        yield "The model misses most of the weakening by a surface crack, which was up to 33 % in the paper's analyses."
    if head_class != "large":
        yield f"This is a {head_class} head, and the tests had large ones. The model misjudges crushing under a head."
    if anchor.member_thickness and anchor.member_thickness < 2 * anchor.embedment:
        yield "So thin a slab, with no bars, may break in bending on its ring before a cone forms."
    is_alone = anchor.group.count_x * anchor.group.count_y == 1 and anchor.edges == Edges()
    if not is_alone or anchor.supplementary_bars or anchor.lifting:
        yield "The model is one anchor in a wide, plain slab. Its neighbours, edges and bars are left out."
