"""One simply supported span as a grillage, solved once for a unit force and a unit couple on every node.

Girders are beams with bending and Saint-Venant torsion, on bearings that hold only deflection. The slab is a row of
strips square to them, whatever the skew. What the strips and diaphragms hand to a girder is kept as forces and couples,
so that its moment and shear follow anywhere by statics, and those of all girders sum to the deck's.

The loadings are a force on each girder, followed by a couple on each: what a wheel beside a girder puts on it through
the slab. The couple is that of a unit force a unit further across, on a line parallel to the bearings. On a skew, a
third set follows: the couple of such a force on a line square to the girders, which is a pure torque.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import block_diag, coo_array, csr_array
from scipy.sparse.linalg import splu

from engine.calc.arrays import Array

BAYS = 32


class Stiffness(NamedTuple):
    bending: float  # EI
    torsion: float  # GJ


class _Members(NamedTuple):
    """The cross members between two neighbouring girders."""

    at: Array  # two by members: s on either girder
    stiffness: Array  # two by members: EI and GJ
    reach: Array  # two by two by members: on either girder, the length over which each hands on its load


class _Met(NamedTuple):
    """The cross members that meet one girder."""

    at: Array
    low: Array  # from where to where along it each acts
    high: Array
    actions: Array


@dataclass(frozen=True, eq=False)
class Grillage:
    span: float
    spacing: float
    girders: tuple[Stiffness, ...]
    slab: Stiffness  # for a unit width
    diaphragms: tuple[tuple[float, Stiffness], ...] = ()  # each at its s
    skew: float = 0.0  # degrees

    @property
    def nodes(self) -> Array:
        return np.linspace(0, self.span, BAYS + 1)

    def handed(self, line: int) -> Array:
        """What the cross members hand to that girder: their forces and then their couples, by loadings by nodes."""
        return self._on_girders[line].actions

    def along(self, line: int, s: Array) -> Array:
        """Its moment and shear by s, for a unit of each of those."""
        at, low, high, _ = self._on_girders[line]
        x, left = s[:, None], 1 - at / self.span
        # A strip stands for a width of slab: its jumps in the shear and in the moment are spread over that.
        passed = np.clip((x - (low + high) / 2) / np.maximum(high - low, 1e-6) + 0.5, 0, 1)
        moment = np.hstack([left * x - np.maximum(x - at, 0), passed - x / self.span])
        # A beam right over a bearing hands its force to that bearing, so that it is no part of the shear.
        passed = np.where((np.minimum(at, self.span - at) < 1e-6) & (high == low), x > at, passed)
        shear = np.hstack([left - passed, np.full_like(passed, -1 / self.span)])
        return np.asarray(np.array([moment, shear]) * ((x > 0) & (x < self.span)))

    def on_bearings(self, line: int) -> Array:
        """The same for its two reactions."""
        at = self._on_girders[line].at
        right = np.append(at, np.ones_like(at)) / self.span
        return np.array([np.repeat([1.0, 0.0], len(at)) - right, right])

    def jumps(self, line: int) -> Array:
        """Where diaphragms meet that girder, between its bearings."""
        at, low, high, _ = self._on_girders[line]
        return np.unique(at[(low == high) & (np.minimum(at, self.span - at) > 1.0)].round(6))

    @cached_property
    def _on_girders(self) -> list[_Met]:
        count, per_girder = len(self.girders), 3 * (BAYS + 1)
        pairs = [self._members(k) for k in range(count - 1)]
        ends = self._ends(pairs)
        members = _diagonal(np.concatenate([self._cross_stiffness(pair) for pair in pairs]))
        stiffness = (
            block_diag([self._girder_stiffness(each) for each in self.girders]) + ends.T @ members @ ends
        ).tocsc()
        deflections = np.arange(0, count * per_girder, 3)
        free = np.setdiff1d(np.arange(count * per_girder), deflections.reshape(count, -1)[:, [0, -1]])
        loads = self._loads(pairs)
        moved = splu(stiffness[free][:, free].tocsc()).solve(loads[free])
        actions = -(members @ ends.tocsc()[:, free] @ moved).reshape(-1, 2, 3, loads.shape[1])
        by_pair = np.split(actions, np.cumsum([pair.at.shape[1] for pair in pairs])[:-1])
        found = list[_Met]()
        for line in range(count):
            sides = [(k, side) for k, side in ((line - 1, 1), (line, 0)) if 0 <= k < count - 1]
            at = np.concatenate([pairs[k].at[side] for k, side in sides])
            low, high = np.concatenate([pairs[k].reach[side] for k, side in sides], axis=1)
            own = np.concatenate([by_pair[k][:, side] for k, side in sides])
            met = [at, low, high, own[:, 0], own[:, 1]]
            if self.skew:
                # Part of a skew couple bends the girder itself. Like a strip's, it is spread over a bay.
                bending = loads[line * per_girder + 1 : (line + 1) * per_girder : 3]
                reach = np.clip(self.nodes + np.array([[-0.5], [0.5]]) * self.span / BAYS, 0, self.span)
                met = [
                    np.concatenate(both) for both in zip(met, (self.nodes, *reach, 0 * bending, bending), strict=True)
                ]
            found.append(_Met(met[0], met[1], met[2], np.vstack(met[3:]).reshape(2 * len(met[0]), -1, BAYS + 1)))
        return found

    def _loads(self, pairs: list[_Members]) -> Array:
        """Freedoms by the loadings at each node."""
        count, nodes, unit = len(self.girders), self.nodes, np.eye(BAYS + 1)
        loads = np.zeros((count, BAYS + 1, 3, 3 if self.skew else 2, count, BAYS + 1))
        for line in range(count):
            # A torque enters where the slab meets the girder: between those places, nothing need resist it.
            met = np.unique(np.concatenate([pairs[k].at[line - k] for k in (line - 1, line) if 0 <= k < count - 1]))
            loads[line, :, 0, 0, line] = unit
            loads[line, :, 1, 1, line] = unit * math.tan(math.radians(self.skew))
            loads[line, :, 2, 1:, line] = (_linear_shares(nodes, met) @ _linear_shares(met, nodes))[:, None]
        return loads.reshape(3 * count * (BAYS + 1), -1)

    def _members(self, k: int) -> _Members:
        shift, bay = self.spacing * math.tan(math.radians(self.skew)), self.span / BAYS
        # Strips line up across the whole deck, from its middle. Here they are measured along girder k.
        offset = ((len(self.girders) - 1) / 2 - k) * shift
        edges = (np.arange(-1, BAYS + 2) - 0.5) * bay + offset % bay
        first, last = max(shift, 0), self.span + min(shift, 0)
        low, high = np.clip(edges[:-1], first, last), np.clip(edges[1:], first, last)
        is_there = high - low > 1e-6 * bay
        at, low, high = np.clip(edges[:-1] + bay / 2, first, last)[is_there], low[is_there], high[is_there]
        places, reach = np.array([at, at - shift]), np.array([[low, high], [low - shift, high - shift]])
        # The triangle of slab that a skew leaves at each end spans along the line of the bearings.
        triangle = min(abs(shift), self.span) / 2 * math.cos(math.radians(self.skew))
        beams = [(s, Stiffness(*(triangle * each for each in self.slab))) for s in (0.0, self.span) if shift]
        beams += self.diaphragms
        own = np.array([[s for s, _ in beams]] * 2)
        return _Members(
            np.hstack([places, own]),
            np.hstack([np.outer(self.slab, high - low), np.reshape([each for _, each in beams], (-1, 2)).T]),
            np.concatenate([reach, np.array([own, own])], axis=-1),
        )

    def _cross_stiffness(self, members: _Members) -> Array:
        """Members by six by six, for the deflection and its slopes along and across the deck at either end."""
        along = members.at[1] - members.at[0] + self.spacing * math.tan(math.radians(self.skew))
        length = np.hypot(along, self.spacing)
        turn = np.zeros((len(length), 6, 6))
        for i in (0, 3):
            turn[:, i, i] = 1
            turn[:, i + 1, i + 1] = turn[:, i + 2, i + 2] = along / length
            turn[:, i + 1, i + 2], turn[:, i + 2, i + 1] = self.spacing / length, -self.spacing / length
        return np.asarray(turn.transpose(0, 2, 1) @ _beam(length, *members.stiffness) @ turn)

    def _girder_stiffness(self, girder: Stiffness) -> csr_array:
        # Without any torsional stiffness, a node that no strip meets would be free to twist.
        bay = _beam(np.array([self.span / BAYS]), girder.bending, max(girder.torsion, 1e-9 * girder.bending))
        freedoms = 3 * np.arange(BAYS)[:, None] + np.arange(6)
        values, rows, columns = np.broadcast_arrays(bay, freedoms[:, :, None], freedoms[:, None])
        return coo_array((values.ravel(), (rows.ravel(), columns.ravel()))).tocsr()

    def _ends(self, pairs: list[_Members]) -> csr_array:
        """The movement of each cross member's ends from that of the nodes, since they may meet a girder between two."""
        at = np.concatenate([pair.at.T for pair in pairs]).ravel()
        lines = np.concatenate([np.tile([k, k + 1], pair.at.shape[1]) for k, pair in enumerate(pairs)])
        bay = self.span / BAYS
        node = np.clip((at / bay).astype(int), 0, BAYS - 1)
        first, own = 3 * (lines * (BAYS + 1) + node), 3 * np.arange(len(at))
        terms = [(value, own + row, first + column) for row, column, value in _shapes(at / bay - node, bay)]
        values, rows, columns = map(np.concatenate, zip(*terms, strict=True))
        return coo_array((values, (rows, columns)), (3 * len(at), 3 * (BAYS + 1) * len(self.girders))).tocsr()


def _linear_shares(points: Array, places: Array) -> Array:
    """Points by places: what the two nearest points take of something at each place."""
    return np.array([np.interp(places, points, own) for own in np.eye(len(points))])


def cubics(t: Array, length: float) -> tuple[Array, ...]:
    """Hermite's, for the deflection and slope at either end. They are also a unit force's fixed-end actions."""
    return 1 - 3 * t**2 + 2 * t**3, length * t * (1 - t) ** 2, 3 * t**2 - 2 * t**3, length * t**2 * (t - 1)


def _shapes(t: Array, length: float) -> Iterator[tuple[int, int, Array]]:
    """Hermite's cubics for the deflection, their slopes, and a linear twist."""
    slopes = (6 * t * (t - 1) / length, (1 - t) * (1 - 3 * t), 6 * t * (1 - t) / length, t * (3 * t - 2))
    for column, cubic, slope in zip((0, 1, 3, 4), cubics(t, length), slopes, strict=True):
        yield from ((0, column, cubic), (1, column, slope))
    yield from ((2, 2, 1 - t), (2, 5, t))


def _beam(length: Array, bending: Array | float, torsion: Array | float) -> Array:
    """Members by six by six, for the deflection, the slope and the twist at either end."""
    stiffness, bent, twisted = np.zeros((len(length), 6, 6)), np.array([0, 1, 3, 4]), np.array([2, 5])
    scale = length[:, None] ** np.array([0, 1, 0, 1])
    unit = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    stiffness[:, bent[:, None], bent] = (bending / length**3)[:, None, None] * unit * scale[:, None] * scale[..., None]
    stiffness[:, twisted[:, None], twisted] = (torsion / length)[:, None, None] * np.array([[1, -1], [-1, 1]])
    return stiffness


def _diagonal(blocks: Array) -> csr_array:
    own = np.arange(6 * len(blocks)).reshape(-1, 6)
    values, rows, columns = np.broadcast_arrays(blocks, own[:, :, None], own[:, None])
    return coo_array((values.ravel(), (rows.ravel(), columns.ravel()))).tocsr()
