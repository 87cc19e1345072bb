"""The plane of strain under a given axial force and moment, cracked or not as the laws have it."""

import numpy as np

from engine.calc.arrays import Array
from engine.section.inputs import Batch, CrossSection, Plane
from engine.section.linear import LinearSection
from engine.section.state import State

_BALANCE = 1e-9
_MAX_STEPS = 80
_FIRST_STRAIN = 1e-5  # a small shortening, so that the first step sees uncracked concrete
_MAX_STRAIN = 1.0  # a search that gets this far has found nothing to carry the load
# Keeps a step finite where only one layer of steel is left to resist, as a share of the uncracked stiffness.
_RESIDUAL_STIFFNESS = 1e-9


def equilibrium(section: CrossSection, N: Batch, M: Batch) -> State:
    """The state under the whole of N and M, locked-in stresses included, for linear laws.

    It is found by Newton's method from the uncracked state. Curvature and moment are scaled by the height to match.
    """
    linear = LinearSection(section)
    size, height = max(linear.size, np.size(N), np.size(M)), section.height
    loads = np.zeros((2, size))
    loads[0], loads[1] = N, M / height

    def respond(point: Array) -> tuple[Array, Array]:
        """What is out of balance at a point (2, batch), and the axial, coupled and bending stiffness there."""
        forces, stiffness = linear.response(point[0], point[1] / height)
        return forces * per_height[:2] - loads, stiffness * per_height

    per_height, point = np.array([[1], [-1 / height], [height**-2]]), np.zeros((2, size))
    point[0] = -_FIRST_STRAIN
    unbalanced, stiffness = respond(point)
    axial = np.abs(stiffness[0]) + np.zeros(size)
    allowed = _BALANCE * (np.abs(unbalanced).max(axis=0) + axial * _FIRST_STRAIN)
    floor, members, found = _RESIDUAL_STIFFNESS * axial, np.arange(size), np.full((4, size), np.nan)
    with np.errstate(all="ignore"):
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
            a, b, d = stiffness
            a, d = a + floor, d + floor
            step = np.array([b * unbalanced[1] - d * unbalanced[0], b * unbalanced[0] - a * unbalanced[1]])
            step = np.where(searching, step / (a * d - b * b), 0.0)
            descent = (step * unbalanced).sum(axis=0)
            for _ in range(_MAX_STEPS):
                unbalanced, stiffness = respond(point + step)
                # The energy must not be rising steeply where the step ends.
                overshoots = (step * unbalanced).sum(axis=0) > 0.8 * np.abs(descent)
                if not overshoots.any():
                    break
                shorter = np.where(overshoots, 0.3, 1.0)
                step, descent = step * shorter, descent * shorter
            point = point + step
    strain, rotation, force, moment = found
    plane = Plane(strain, rotation / height, section.reference)
    return State(section, plane, force + N, moment * height + M, ~np.isnan(strain))
