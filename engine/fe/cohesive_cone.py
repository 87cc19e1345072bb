"""An anchor's cone as one cohesive crack, which finds its own path while the mesh follows it.

The crack grows by one ring a step, in the direction that leaves no shear at its tip. Each step finds the load that
brings the tip to the tensile strength. The length of the crack controls the run, so peak and snap-back are both passed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solveh_banded

from engine.calc.arrays import Array
from engine.fe.anchor_model import MeanConcrete, support_radius
from engine.fe.cone_mesh import ConeMesh
from engine.fe.elements import Indices, dofs_of, strain_matrices
from engine.fe.material import HORDIJK_OPENING, POISSON, RADIAL_CRACKS, Principal, hordijk
from engine.fe.record import Ending, Event, Failure, Mesh, Mode, Run, Step, kept

_PENALTY = 300.0
_STEEPEST, _FLATTEST = math.radians(55), math.radians(-10)
# Path, contact and radial cracks are brought up to date until the load moves by less than the tolerance.
_PASSES, _TOLERANCE = 12, 3e-3
_DROP = 0.1
# The run ends where the crack has this share of the embedment left to go.
_THROUGH = 0.08


@dataclass(frozen=True, eq=False)
class _State:
    load: float
    rise: float
    direction: float  # square to the traction at the tip
    nodes: Array
    displacement: Array
    strain: Array  # components × points
    stress: Array
    points: Array
    openings: Array  # of each ring behind the tip


class CohesiveCone:
    """The slab is elastic, and friction holds it on the head's bearing face.

    Radial cracks are not axisymmetric: the sectors between them stay whole. `splits` smears them round the hoop all the
    same, which gives every sector the stress at its cracks, and so a low estimate.
    """

    def __init__(self, mesh: ConeMesh, concrete: MeanConcrete, splits: bool = False) -> None:
        self._splits = splits
        self._mesh, self._concrete, anchor = mesh, concrete, mesh.anchor
        self._dofs, self._size = dofs_of(mesh.cells), 2 * mesh.number.size
        self._band = int(np.ptp(self._dofs, axis=1).max()) + 1
        self._free_at = HORDIJK_OPENING * concrete.fracture_energy / concrete.tensile_strength
        self._hoop: Array = np.ones(4 * len(mesh.cells))  # its secant over the modulus
        shank = mesh.ring_at(anchor.shank_diameter / 2)
        self._wall, self._face = mesh.number[shank, len(mesh.below) :], mesh.lips[shank : mesh.rim + 1, 1]
        self._touches = np.arange(len(self._wall)) < len(self._wall) / 2
        self._bears = np.ones(len(self._face), dtype=bool)
        self._openings = np.zeros((0, 2))
        self._spring = _PENALTY * concrete.modulus * anchor.embedment
        slope = math.radians(mesh.settings.head_slope)
        self._normal = np.array([math.sin(slope), math.cos(slope)])

    def run(self, watch: Callable[[Sequence[Step]], None]) -> tuple[Run, float | None]:
        """With the angle of the cone, from the head's rim to the crack's tip at the highest load."""
        mesh, depth = self._mesh, self._mesh.anchor.embedment
        crack, angle, ending = np.array([-depth]), math.radians(20), Ending.RISING
        steps: list[Step] = []
        for tip in range(mesh.rim, mesh.ring_at(support_radius(mesh.anchor)) - 1):
            load, hoop = 0.0, self._hoop
            for passes in range(1, _PASSES + 1):
                line = mesh.line(crack, math.tan(angle))
                state = self._at_strength(line, tip)
                change, load = abs(1 - load / state.load) / _TOLERANCE, state.load
                angle += (state.direction - angle) * (1 if passes == 1 else 0.5)
                self._hoop = np.minimum(hoop, self._hoop_secant(state)) if self._splits else hoop
                if change <= 1:
                    break
            steps.append(self._step(state, line, passes, change))
            watch(steps)
            crack = mesh.line(crack, math.tan(angle))[mesh.rim : tip + 2]
            highest = max(step.load for step in steps)
            if load < (1 - _DROP) * highest or crack[-1] > -_THROUGH * depth:
                ending = Ending.PEAK if load < highest else Ending.RISING
                break
        run = Run(Mesh.of_slab(state.nodes, mesh.cells), tuple(steps), (Event("First crack", 0),), ending)
        if not run.peak or ending is not Ending.PEAK:
            return run, None
        out, up = mesh.radii[mesh.rim + run.peak] - mesh.radii[mesh.rim], crack[run.peak] + depth
        evidence = f"At the highest load the crack has risen through {100 * up / depth:.0f} % of the embedment."
        return replace(run, failure=Failure(Mode.CONE, evidence)), math.degrees(math.atan2(up, out))

    def _at_strength(self, line: Array, tip: int) -> _State:
        """Under the load that brings the stress across the line to the tensile strength at that ring."""
        mesh, nodes = self._mesh, self._mesh.nodes(line)
        matrices, volumes, points = strain_matrices(nodes[mesh.cells], axisymmetric=True)
        moduli = self._moduli(points.reshape(-1, 2))
        stressed = moduli.reshape(-1, 4, 4, 4) @ matrices * volumes[..., None, None]
        stiffness = matrices.reshape(-1, 16, 8).transpose(0, 2, 1) @ stressed.reshape(-1, 16, 8)

        # One case is a unit rise of the head, and the others are unit pairs of forces that part the lips at each ring.
        lips = dofs_of(mesh.lips[mesh.rim : tip + 1])
        lower, upper, count = lips[:, :2].ravel(), lips[:, 2:].ravel(), 2 * (tip - mesh.rim)
        cases, face = np.zeros((self._size, count + 1), order="F"), dofs_of(self._face[self._bears, None])
        cases[face[:, 1], 0] = self._spring
        cases[upper[:-2], np.arange(1, count + 1)], cases[lower[:-2], np.arange(1, count + 1)] = 1, -1
        shapes = solveh_banded(self._banded(stiffness, tip), cases, lower=True, overwrite_ab=True, check_finite=False)

        along = np.diff([mesh.radii[mesh.rim : tip + 2], line[mesh.rim : tip + 2]])
        areas = 2 * np.pi * mesh.radii[mesh.rim : tip + 1] * np.convolve(np.hypot(*along), [0.5, 0.5])[:-1]
        tangent = along[:, -2:].sum(axis=1)
        apart = shapes[upper] - shapes[lower]
        at_tip = self._spring * np.array([-tangent[1], tangent[0]]) @ apart[-2:] / (np.hypot(*tangent) * areas[-1])
        weights = self._in_balance(apart[:-2], at_tip, areas[:-1])
        outward, upward = apart[-2:] @ weights
        slope = float(np.clip(np.arctan2(-outward, upward), _FLATTEST, _STEEPEST))

        displacement = shapes @ weights
        behind = np.array([0, weights[0]]) - displacement.reshape(-1, 2)[self._face]
        pressed, load = behind @ self._normal, float(self._spring * behind[self._bears, 1].sum())
        self._bears, self._touches = pressed >= min(pressed.max(), 0), displacement[2 * self._wall] < 0
        strain = (matrices @ displacement[self._dofs][:, None, :, None]).reshape(-1, 4, 1)
        fields = strain[..., 0].T, (moduli @ strain)[..., 0].T, points.reshape(-1, 2)
        return _State(load, float(weights[0]), slope, nodes, displacement, *fields, np.hypot(*self._openings.T))

    def _in_balance(self, apart: Array, at_tip: Array, areas: Array) -> Array:
        """The head's rise and the cohesive forces, which pull along the opening and follow Hordijk's curve."""
        strength, count = self._concrete.tensile_strength, len(apart)
        fresh = np.full((len(areas) - len(self._openings), 2), 1e-3 * self._free_at)
        openings, target = np.vstack([self._openings, fresh]), np.append(strength, np.zeros(count))
        for _ in range(200):
            widths = np.maximum(np.hypot(*openings.T), 1e-6 * self._free_at)
            secants = np.repeat(areas * strength * hordijk(widths / self._free_at) / widths, 2)
            system = np.vstack([at_tip, secants[:, None] * apart + np.eye(count, count + 1, 1)])
            weights: Array = np.linalg.solve(system, target)
            before, openings = openings, (apart @ weights).reshape(-1, 2)
            if np.allclose(openings, before, rtol=1e-4, atol=1e-7 * self._free_at):
                break
        self._openings = openings
        return weights

    def _moduli(self, points: Array) -> Array:
        """Points × 4 × 4. Radial cracks add to the compliance round the hoop; a surface crack is a narrow notch."""
        modulus, mesh = self._concrete.modulus, self._mesh
        shear, lame = modulus / (2 + 2 * POISSON), modulus * POISSON / ((1 + POISSON) * (1 - 2 * POISSON))
        whole = shear * np.diag([2, 2, 1, 2]) + lame * np.outer([1, 1, 0, 1], [1, 1, 0, 1])
        cracked = (1 / self._hoop - 1) / modulus
        moduli: Array = whole - (cracked / (1 + cracked * whole[3, 3]))[:, None, None] * np.outer(whole[3], whole[3])
        if mesh.anchor.surface_crack:
            ring = max(mesh.ring_at(mesh.settings.crack_radius * mesh.anchor.embedment), mesh.rim)
            is_near = (points[:, 0] > mesh.radii[ring]) & (points[:, 0] < mesh.radii[ring + 1])
            moduli[is_near & (points[:, 1] > -mesh.settings.crack_depth)] *= 1e-5
        return moduli

    def _banded(self, stiffness: Array, tip: int) -> Array:
        """With stiff springs for the ring that holds the slab down, the axis, the anchor, and the uncracked line."""
        mesh = self._mesh
        held = 2 * np.concatenate([mesh.number[0], self._wall[self._touches]])
        held = np.append(held, 2 * mesh.number[mesh.ring_at(support_radius(mesh.anchor)), -1] + 1)
        tied = dofs_of(mesh.lips[tip:])
        groups: list[tuple[Indices, Array]] = [
            (self._dofs, stiffness),
            (held[:, None], self._spring * np.ones((1, 1))),
            (dofs_of(self._face[self._bears, None]), self._spring * np.eye(2)),
            (np.vstack([tied[:, 0::2], tied[:, 1::2]]), self._spring * np.array([[1.0, -1], [-1, 1]])),
        ]
        entries = np.zeros(self._size * self._band)
        for dofs, matrices in groups:
            first, second = np.triu_indices(dofs.shape[1])
            one, other = dofs[:, first], dofs[:, second]
            values = np.broadcast_to(matrices[..., first, second], one.shape)
            places = np.minimum(one, other) * self._band + np.abs(one - other)
            entries += np.bincount(places.ravel(), values.ravel(), len(entries))
        band = entries.reshape(self._size, -1).T
        band[0] = np.where(band[0] > 0, band[0], 1.0)
        return band

    def _hoop_secant(self, state: _State) -> Array:
        concrete = self._concrete
        cracking = concrete.tensile_strength / concrete.modulus
        strain = np.maximum(state.stress[3] / (concrete.modulus * self._hoop), cracking)
        opening = (strain - cracking) * 2 * np.pi * state.points[:, 0] / RADIAL_CRACKS
        return np.asarray(np.maximum(cracking * hordijk(opening / self._free_at) / strain, 1e-4))

    def _step(self, state: _State, line: Array, passes: int, change: float) -> Step:
        mesh, count = self._mesh, len(state.openings)
        on_crack = np.flatnonzero(np.isin(mesh.cells[:, 0], mesh.lips[mesh.rim : mesh.rim + count, 1]))
        widths, angles = np.zeros((2, len(mesh.cells)))
        widths[on_crack] = (state.openings + np.append(state.openings, 0)[1:]) / 2
        angles[on_crack] = np.pi / 2 + np.arctan2(np.diff(line), np.diff(mesh.radii))[mesh.rim : mesh.rim + count]
        strain, stress = (each.reshape(4, -1, 4).mean(axis=2) for each in (state.strain, state.stress))
        principal = (Principal.of(each).values[:2] for each in (strain, stress * np.array([[1], [1], [2], [1]])))
        fields = map(kept, (state.displacement.reshape(-1, 2), *principal, widths, angles))
        return replace(Step("", state.load, state.rise, change <= 1, passes, change, *fields), nodes=kept(state.nodes))
