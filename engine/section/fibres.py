"""Areas that are lumped at their levels and share a law: layers of steel, or the concrete that they displace."""

from __future__ import annotations

import math
from bisect import bisect_left

import numpy as np

from engine.calc.arrays import Array
from engine.materials.laws.base import Law
from engine.section.polynomials import Pieces, PlainResultants


class Fibres:
    """Arrays run (fibres, trials, batch). `pieces` are those of the law, where it has them."""

    def __init__(
        self,
        law: Law,
        pieces: Pieces | None,
        arm: Array,
        area: Array,
        prestrain: Array | None,
        cap: Array | None = None,
    ) -> None:
        self.law, self.pieces = law, pieces
        self.batched = self.arm, self.area, self.prestrain, self.cap = arm, area, prestrain, cap
        self.points = len(arm)
        self.carries_below = pieces.kinks[-1] if pieces and not any(pieces.factors[-1]) else math.inf
        # Where the batch shares its fibres, one product gives both resultants.
        is_shared = arm.size == area.size == len(arm)
        self.weights = np.array([area.ravel(), -(area * arm).ravel()]) if is_shared else None

    def resultants(self, strain: Array, curvature: Array, with_moment: bool) -> tuple[Array, Array | None]:
        strains = strain - curvature * self.arm
        if self.prestrain is not None:
            strains += self.prestrain
        if self.carries_below < math.inf and strains.min() > self.carries_below:
            return np.zeros(strain.shape), np.zeros(strain.shape)
        corners = self.pieces and self.pieces.corners
        stress = np.interp(strains, *corners) if corners else self.law.stress(strains)
        if self.cap is not None:
            stress = np.minimum(stress, self.cap)
        if self.weights is not None:
            both = self.weights.dot(stress.reshape(len(stress), -1)).reshape(2, *strain.shape)
            return both[0], both[1]
        forces = self.area * stress
        return np.add.reduce(forces), -np.add.reduce(forces * self.arm) if with_moment else None

    def plain(self) -> PlainResultants | None:
        """For one section."""
        if not self.pieces:
            return None
        kinks, factors, count = self.pieces.kinks, self.pieces.factors, len(self.arm)
        columns = (
            [absent] * count if values is None else values.ravel().tolist()
            for values, absent in zip(self.batched, (0.0, 0.0, 0.0, math.inf), strict=True)
        )
        fibres = list(zip(*columns, strict=True))

        def resultants(strain: float, curvature: float) -> tuple[float, float]:
            force = moment = 0.0
            for arm, area, prestrain, cap in fibres:
                own = strain - curvature * arm + prestrain
                constant, slope, bend = factors[bisect_left(kinks, own)]
                stress = constant + own * (slope + own * bend)
                pull = area * (cap if stress > cap else stress)
                force, moment = force + pull, moment - pull * arm
            return force, moment

        return resultants
