"""Uncracked sections and planes of stress, at all stations at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.calc.arrays import Array


@dataclass(frozen=True, eq=False)
class Plane:
    """A stress or strain that is linear over the depth: `value` at `level`, rising upward by `slope`."""

    level: float
    value: Array
    slope: Array

    @classmethod
    def through(cls, level: float, bottom: float, top: float, faces: Array) -> Plane:
        slope = (faces[1] - faces[0]) / (top - bottom)
        return cls(level, faces[0] + slope * (level - bottom), slope)

    def at(self, y: float | Array) -> Array:
        return self.value + self.slope * (y - self.level)


@dataclass(frozen=True, eq=False)
class ElasticSection:
    """Properties transformed to the reference `modulus`, that of the first precast part."""

    modulus: float
    area: Array
    centroid: Array
    inertia: Array

    @classmethod
    def of(cls, modulus: float, stiffness: Array, level: float) -> ElasticSection:
        """From the axial stiffness EA, with its first and second moment about that level."""
        axial, coupled, bending = stiffness / modulus
        rise = coupled / axial
        return cls(modulus, axial.copy(), level + rise, bending - coupled * rise)

    @cached_property
    def rigidity(self) -> Array:
        return self.modulus * self.inertia

    def stress_per_moment(self, y: float | Array, modulus: float) -> Array:
        """In a material of that modulus, under a unit sagging moment."""
        return modulus * (self.centroid - y) / self.rigidity

    def under_forces(self, forces: Array, levels: Array) -> Plane:
        """The stress under axial forces (rows by stations, tension positive) at their levels."""
        slope = (forces * (levels - self.centroid)).sum(axis=0) / self.inertia
        level = float(self.centroid.sum()) / len(self.centroid)
        return Plane(level, forces.sum(axis=0) / self.area + slope * (level - self.centroid), slope)


def moments_of(area: Array, lever: Array) -> Array:
    """Area, first and second moment of rows by stations, summed over the rows."""
    moments = np.zeros((3, max(area.shape[1], lever.shape[1])))
    if len(area):
        first = area * lever
        moments[0], moments[1], moments[2] = area.sum(axis=0), first.sum(axis=0), (first * lever).sum(axis=0)
    return moments


def resultants_of(moments: Array, planes: Array) -> Array:
    """The force of each step's plane of stress, and its first moment."""
    resultants: Array = moments[:2] * planes[:, :1] + moments[1:] * planes[:, 1:]
    return resultants


def plane_under(stiffness: Array, load: Array) -> Array:
    """The plane of strain under a force and its first moment, for an axial, coupled and bending stiffness."""
    axial, coupled, bending = stiffness[0], stiffness[1], stiffness[2]
    result: Array = (stiffness[::-2] * load - coupled * load[::-1]) / (axial * bending - coupled * coupled)
    return result
