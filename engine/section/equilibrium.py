"""The plane of strain under a given axial force and moment, cracked or not as the laws have it."""

import numpy as np

from engine.calc.arrays import Array
from engine.section.inputs import Batch, CrossSection, Plane
from engine.section.linear import LinearSection
from engine.section.state import State

_BALANCE = 1e-9
_MAX_STEPS = 80
_SMALL_STRAIN = 1e-5  # its force sets the tolerance where nothing acts
_MAX_STRAIN = 1.0  # a search that gets this far has found nothing to carry the load
# Keeps a step finite where only one layer of steel is left to resist, as a share of the uncracked stiffness.
_RESIDUAL_STIFFNESS = 1e-9


def equilibrium(section: CrossSection, N: Batch, M: Batch) -> State:
    """The state under the whole of N and M, locked-in stresses included, for linear laws."""
    return from_uncracked(section, N, M)[0]


def from_uncracked(section: CrossSection, N: Batch, M: Batch) -> tuple[State, Array]:
    """That state, and the curvature if nothing cracked.

    It is found by Newton's method from the uncracked state. Curvature and moment are scaled by the height to match.
    """
    linear = LinearSection(section)
    size, height = max(linear.size, np.size(N), np.size(M)), section.height
    loads = np.zeros((2, size))
    loads[0], loads[1] = N, M / height

    def respond(point: Array, may_crack: bool = True) -> tuple[Array, Array]:
        """What is out of balance at a point (2, batch), and the axial, coupled and bending stiffness there."""
        forces, stiffness = linear.response(point[0], point[1] / height, may_crack)
        return forces * per_height[:2] - loads, stiffness * per_height

    per_height, point = np.array([[1], [-1 / height], [height**-2]]), np.zeros((2, size))
    unbalanced, stiffness = respond(point, may_crack=False)
    axial = np.abs(stiffness[0]) + np.zeros(size)
    allowed = _BALANCE * (np.abs(unbalanced).max(axis=0) + axial * _SMALL_STRAIN)
    floor, members, found = _RESIDUAL_STIFFNESS * axial, np.arange(size), np.full((4, size), np.nan)
    with np.errstate(all="ignore"):
        point = _newton_step(unbalanced, stiffness, 0.0)
        uncracked, (unbalanced, stiffness) = point[1] / height, respond(point)
        for steps_left in range(_MAX_STEPS, -1, -1):
            left, is_near = np.abs(unbalanced).max(axis=0), np.abs(point).max(axis=0) < _MAX_STRAIN
            searching = (left > allowed) & is_near & (steps_left > 0)
            if 3 * (count := np.count_nonzero(searching)) < 2 * len(members):
                # Uncracked members are done in one step, and a few cracked ones take ten.
                found[:, members] = np.where((left <= allowed) & is_near, np.concatenate([point, unbalanced]), np.nan)
                if not count:
                    break
                kept, stiffness = searching.nonzero()[0], stiffness + np.zeros(len(members))
                point, unbalanced, stiffness, loads = (
                    a.take(kept, axis=1) for a in (point, unbalanced, stiffness, loads)
                )
                linear, allowed, floor = linear.members(kept, len(members)), allowed[kept], floor[kept]
                members, searching = members[kept], searching[kept]
            step = np.where(searching, _newton_step(unbalanced, stiffness, floor), 0.0)
            descent = step[0] * unbalanced[0] + step[1] * unbalanced[1]
            for _ in range(_MAX_STEPS):
                unbalanced, stiffness = respond(following := point + step)
                # The energy must not be rising steeply where the step ends.
                overshoots = step[0] * unbalanced[0] + step[1] * unbalanced[1] > 0.8 * np.abs(descent)
                if not np.count_nonzero(overshoots):
                    break
                shorter = np.where(overshoots, 0.3, 1.0)
                step, descent = step * shorter, descent * shorter
            point = following
    strain, rotation, force, moment = found
    plane = Plane(strain, rotation / height, section.reference)
    return State(section, plane, force + N, moment * height + M, ~np.isnan(strain)), uncracked


def _newton_step(unbalanced: Array, stiffness: Array, floor: Batch) -> Array:
    (force, moment), a, b, d = unbalanced, stiffness[0] + floor, stiffness[1], stiffness[2] + floor
    step: Array = np.array([b * moment - d * force, b * force - a * moment]) / (a * d - b * b)
    return step
