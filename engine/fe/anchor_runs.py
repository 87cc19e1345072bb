"""An anchor pulled out of its slab, on mean strengths."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.fe.anchor_model import MeanConcrete, anchor_model
from engine.fe.cohesive_cone import CohesiveCone
from engine.fe.cone_mesh import ConeMesh
from engine.fe.pull_out import cone_angle, pull_out
from engine.fe.record import Ending, Run, Step
from engine.model.anchor import Anchor
from engine.model.fe import AnchorFe

# The cohesive cracks that stand beside a result need no finer mesh than this.
_DIVISIONS_BESIDE = 12


@dataclass(frozen=True, eq=False)
class PulledAnchor:
    """By the chosen model of the concrete, with the peak loads of two cohesive cracks beside it."""

    run: Run
    cone_angle: float | None
    cohesive_peak: float | None
    split_peak: float | None  # with radial cracks all round


def pulled_anchor(
    name: str,
    anchor: Anchor,
    concrete: MeanConcrete,
    settings: AnchorFe,
    expected: float,
    watch: Callable[[Sequence[Step]], None],
) -> PulledAnchor:
    """`expected` is a rough capacity."""
    coarse = settings.model_copy(update={"divisions": min(settings.divisions, _DIVISIONS_BESIDE)})

    def beside(splits: bool) -> Run:
        return CohesiveCone(ConeMesh.of(name, anchor, coarse), concrete, splits).run(lambda _: watch(run.steps))[0]

    if settings.concrete == "cohesive crack":
        run, angle = CohesiveCone(ConeMesh.of(name, anchor, settings), concrete).run(watch)
        cohesive = run
    else:
        run = pull_out(anchor_model(name, anchor, concrete, settings), anchor.embedment, expected, watch)
        angle, cohesive = cone_angle(run, anchor), beside(splits=False)
    return PulledAnchor(run, angle, _peak_of(cohesive), _peak_of(beside(splits=True)))


def _peak_of(run: Run) -> float | None:
    return run.steps[run.peak].load if run.peak and run.ending is Ending.PEAK else None
