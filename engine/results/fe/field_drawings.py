"""One step of a run, drawn: a field over the deformed mesh with its cracks or struts, or the steel with its stress."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.drawing import Drawing, Element, Field, Role, Segments
from engine.calc.units import Unit
from engine.fe.elements import Indices
from engine.fe.record import Run, Step
from engine.results.fe.scenes import AnchorScene, Scene

CRACKS, STRUTS, STEEL, MESH = "Crack width", "Principal compression", "Steel stress", "Mesh"
# Each with its unit, and the sign that makes its largest values the darkest.
_FIELDS = {
    CRACKS: (Unit.LENGTH, 1),
    "Principal stretch": (Unit.STRAIN, 1),
    "Principal shortening": (Unit.STRAIN, -1),
    "Principal tension": (Unit.STRESS, 1),
    STRUTS: (Unit.STRESS, -1),
}
_STEEL_ROLES = (Role.STRAND, Role.BAR, Role.STIRRUP)
# The largest displacement is drawn as this share of the model's length.
_EXAGGERATED_TO = 0.02
# Cracks and struts under this share of the largest are left out.
_FAINT = 0.1


def views(run: Run) -> tuple[str, ...]:
    return (*_FIELDS, *[STEEL] * bool(len(run.mesh.steel)), MESH)


@dataclass(frozen=True, eq=False)
class Picture:
    """`window` is the stretch of the model that is drawn."""

    run: Run
    scene: Scene
    index: int
    window: tuple[float, float] = (-np.inf, np.inf)

    @property
    def _step(self) -> Step:
        return self.run.steps[self.index]

    @property
    def when(self) -> str:
        phase, is_peak = self._step.phase, self.index == self.run.peak
        return f"step {self.index + 1}" + (f" ({phase})" if phase else " (highest load)" * is_peak)

    @cached_property
    def _nodes(self) -> Array:
        return self.run.mesh.nodes if self._step.nodes is None else self._step.nodes

    @cached_property
    def _shown(self) -> Mask:
        return self.scene.shown(self.run.mesh) & self._within(self._nodes[self.run.mesh.cells, 0].mean(axis=1))

    def _within(self, x: Array) -> Mask:
        return (x >= self.window[0]) & (x <= self.window[1])

    def drawings(self, view: str) -> list[Drawing]:
        """One for each part, since parts are overlaid; the steel of all parts is in one."""
        if view == STEEL:
            return [self._titled(f"Steel at {self.when}: stress over yield strength", self._steel(), 0.0)]
        steps = (*(step for step in self.run.steps if step.counts), self._step)
        reach = max(float(np.abs(step.displacement).max()) for step in steps)
        scale = 0.0 if view == MESH else float(f"{_EXAGGERATED_TO * np.ptp(self._nodes[:, 0]) / max(reach, 1e-9):.1g}")
        found = []
        for p, name in enumerate(self.run.mesh.part_names):
            if len(own := np.flatnonzero(self._shown & (self.run.mesh.part == p))):
                words = f"{view.lower()}, displacements × {scale:g}" if scale else "mesh"
                title = f"{name[:1].upper()}{name[1:]} at {self.when}: {words}"
                found.append(self._titled(title, self._part(p, own, view, scale), scale))
        return found

    def _titled(self, title: str, elements: list[Element], scale: float) -> Drawing:
        return Drawing(title, (*elements, *self.scene.fixtures(self.run.mesh, self._step, scale, self.window)))

    def _part(self, part: int, own: Indices, view: str, scale: float) -> list[Element]:
        mesh, step = self.run.mesh, self._step
        cells, angles = (self._nodes + scale * step.displacement)[mesh.cells[own]], step.crack_angle[own]
        if isinstance(self.scene, AnchorScene):
            cells[:, :, 1] = np.maximum(cells[:, :, 1], self.scene.floor)
            own, cells, angles = np.tile(own, 2), np.concatenate([cells, cells * (-1, 1)]), np.append(angles, -angles)
        if view == MESH:
            is_in = (mesh.steel_part == part) & self._within(mesh.steel[:, :, 0].mean(axis=1))
            steel = (Segments(mesh.steel[is_in & (mesh.steel_kind == k)], role) for k, role in enumerate(_STEEL_ROLES))
            edges = _edges(cells).reshape(-1, 2, 2)
            return [Segments(edges, Role.GRID, np.full(len(edges), 0.25)), *(each for each in steel if len(each.ends))]
        (unit, sign), place = _FIELDS[view], list(_FIELDS).index(view)
        values = np.maximum(sign * (step.crack_width, *step.strains, *step.stresses)[place], 0)
        # Cracks and struts both lie square to the largest principal strain.
        is_struts = view == STRUTS and not self.scene.is_mirrored
        sizes, role = (values, Role.LINE) if is_struts else (step.crack_width, Role.CRACK)
        outline = [] if self.scene.is_mirrored else [_outline(cells)]
        return [Field(cells, values[own], view, unit), *outline, *_strokes(cells, sizes[own], angles, role)]

    def _steel(self) -> list[Element]:
        mesh = self.run.mesh
        shown = self._within(mesh.steel[:, :, 0].mean(axis=1))
        outlines = (_outline(mesh.nodes[mesh.cells[self._shown & (mesh.part == p)]]) for p in np.unique(mesh.part))
        if not shown.any():
            return [*outlines]
        start, end = mesh.steel[shown, 0], mesh.steel[shown, 1]
        across = (end - start)[:, ::-1] * (1, -1) / np.hypot(*(end - start).T)[:, None] * np.ptp(mesh.nodes[:, 1]) / 70
        strips = np.stack([start - across, end - across, end + across, start + across], axis=1)
        used = np.abs(self._step.steel_stress / mesh.steel_strength)[shown].round(2)
        return [Field(strips, used, "Stress over yield strength", Unit.NONE), *outlines]


def _edges(cells: Array) -> Array:
    return np.stack([cells, np.roll(cells, -1, axis=1)], axis=2)


def _outline(cells: Array) -> Segments:
    """The edges that belong to one cell alone."""
    edges = _edges(cells).reshape(-1, 2, 2)
    _, first, counts = np.unique(edges.sum(axis=1).round(3), axis=0, return_index=True, return_counts=True)
    return Segments(edges[first[counts == 1]], Role.LINE, np.full((counts == 1).sum(), 0.75))


def _strokes(cells: Array, sizes: Array, angles: Array, role: Role) -> list[Segments]:
    if not (shown := sizes > _FAINT * sizes.max()).any():
        return []
    cells, angles, shares = cells[shown], angles[shown], sizes[shown] / sizes.max()
    reach = 0.45 * np.ptp(cells, axis=1).mean(axis=1) * np.sqrt(shares)
    half, middle = reach[:, None] * np.stack([-np.sin(angles), np.cos(angles)], axis=1), cells.mean(axis=1)
    return [Segments(np.stack([middle - half, middle + half], axis=1), role, 0.75 * shares)]
