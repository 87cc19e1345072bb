"""What a run leaves behind: its mesh, and the state after each step. Plain data, to pass between processes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from engine.calc.arrays import Array
from engine.fe.elements import Indices
from engine.fe.material import Concrete
from engine.fe.solver import Solution


class Ending(StrEnum):
    PEAK = "peak"
    COLLAPSE = "collapse"
    PLATEAU = "plateau"
    RISING = "still rising"
    RUPTURE = "steel rupture"
    WIDE_CRACK = "wide crack"
    DIVERGED = "no convergence"


class Mode(StrEnum):
    DIAGONAL_TENSION = "diagonal tension"
    SHEAR_COMPRESSION = "shear-compression"
    FLEXURE_COMPRESSION = "flexure-compression"
    FLEXURE_TENSION = "flexure-tension"
    JOINT = "joint slip"
    ANCHORAGE = "anchorage"
    BEARING = "local crushing"
    CONE = "concrete cone"


@dataclass(frozen=True)
class Failure:
    """`evidence` says what in the fields shows it."""

    mode: Mode
    evidence: str
    x: float | None = None


@dataclass(frozen=True, eq=False)
class Mesh:
    """Parts of a girder are overlaid, so two cells may lie at one place."""

    nodes: Array
    cells: Indices
    part: Indices  # of each cell
    part_names: tuple[str, ...]
    steel: Array  # pieces × 2 ends × 2
    steel_kind: Indices
    unknowns: int
    steel_part: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    steel_strength: Array = field(default_factory=lambda: np.zeros(0))
    joint: Array = field(default_factory=lambda: np.zeros(0))  # the stations at which its slip is kept

    @classmethod
    def of_slab(cls, nodes: Array, cells: Indices) -> "Mesh":
        """Of plain concrete, round an anchor."""
        part, none = np.zeros(len(cells), dtype=np.intp), np.zeros(0, dtype=np.intp)
        return cls(nodes, cells, part, ("slab",), np.zeros((0, 2, 2)), none, 2 * len(np.unique(cells)))


STEEL_KINDS = ("strand", "bar", "stirrup")
# In mm. The faces of a wider crack no longer touch, and what the model still carries across it is no capacity.
WIDEST_CRACK = 10.0


@dataclass(frozen=True, eq=False)
class Step:
    """Cell values are means, bar the crack's width and the angle of its normal, which are where it is widest."""

    phase: str  # empty under the test load
    load: float
    deflection: float
    converged: bool
    iterations: int
    residual: float  # over the tolerance
    displacement: Array  # nodes × 2
    strains: Array  # the larger and smaller principal value × cells
    stresses: Array
    crack_width: Array
    crack_angle: Array
    steel_strain: Array = field(default_factory=lambda: np.zeros(0))
    steel_stress: Array = field(default_factory=lambda: np.zeros(0))
    steel_slip: Array = field(default_factory=lambda: np.zeros(0))
    joint_slip: Array = field(default_factory=lambda: np.zeros(0))
    nodes: Array | None = None  # where the mesh moves from step to step

    @property
    def counts(self) -> bool:
        """Whether its load is one that the member has been shown to carry."""
        return self.converged and bool(self.crack_width.max() <= WIDEST_CRACK)


@dataclass(frozen=True)
class Event:
    name: str
    step: int


@dataclass(frozen=True, eq=False)
class Run:
    mesh: Mesh
    steps: tuple[Step, ...]
    events: tuple[Event, ...]
    ending: Ending
    failure: Failure | None = None

    @property
    def loading(self) -> list[Step]:
        return [step for step in self.steps if not step.phase]

    @property
    def peak(self) -> int | None:
        """The step with the highest load that counts."""
        counted = [i for i, step in enumerate(self.steps) if step.counts and not step.phase]
        return max(counted, key=lambda i: self.steps[i].load, default=None)

    @property
    def failing(self) -> int | None:
        """The last step, from the peak on, before the load has fallen by a tenth."""
        if (last := self.peak) is None:
            return None
        least = 0.9 * self.steps[last].load
        while last + 1 < len(self.steps) and self.steps[last + 1].counts and self.steps[last + 1].load >= least:
            last += 1
        return last


def plateau_from(steps: Sequence[Step], end: float) -> float | None:
    """The deflection at which the load comes within 2 % of its highest, if a fifth of the way to `end` is left."""
    curve = [step for step in steps if step.counts and not step.phase]
    highest = max((step.load for step in curve), default=0.0)
    start = next((step.deflection for step in curve if step.load >= 0.98 * highest), None)
    return start if start is not None and start <= 0.8 * end else None


def kept(values: Array) -> Array:
    """In single precision, which halves a run's memory."""
    return values.astype(np.float32)


def step_of(found: Solution, concrete: Concrete, mesh: Mesh, deflection: float, phase: str = "") -> Step:
    cells = len(mesh.cells)
    widths = concrete.crack_width.reshape(cells, -1)
    widest = widths.argmax(axis=1) + widths.shape[1] * np.arange(cells)
    principal = concrete.principal
    return Step(
        phase,
        found.load,
        deflection,
        found.converged,
        found.iterations,
        found.residual,
        kept(found.displacement[: mesh.nodes.size].reshape(-1, 2)),
        kept(principal.values[:2].reshape(2, cells, -1).mean(axis=2)),
        kept(concrete.stresses[:2].reshape(2, cells, -1).mean(axis=2)),
        kept(widths.max(axis=1)),
        kept(np.arctan2(principal.sin2[widest], principal.cos2[widest]) / 2),
    )
