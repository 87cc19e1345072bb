"""A solved plane of strain, and the strains, stresses and forces that follow from it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.section.inputs import Batch, CrossSection, Plane
from engine.section.integration import part_integrators


@dataclass(frozen=True, eq=False)
class State:
    """Arrays run over the batch, and those of layers and parts have these along a first axis.

    Where `converged` is false there is no equilibrium, and every value is nan.
    """

    section: CrossSection
    plane: Plane  # what the solver added to the locked-in strains
    N: Array
    M: Array
    converged: Mask

    def part_plane(self, part: int) -> Plane:
        return self.plane + self.section.parts[part].locked

    def part_stress(self, part: int, y: Batch) -> Array:
        concrete, strain = self.section.parts[part], self.part_plane(part).at(y)
        return self._where_solved(concrete.law.stress(strain) * concrete.stress_scale)

    @cached_property
    def part_resultants(self) -> tuple[Array, Array]:
        """Each part's force and its moment about the reference level, less the concrete that steel displaces."""
        section = self.section
        strain, curvature = np.atleast_2d(self.plane.at(section.reference), self.plane.curvature)
        each = [part_integrators([part], section.reference)[0] for part in section.parts]
        pairs = [part.resultants(strain, curvature, True) for part in each]
        forces, moments = (np.array(values).reshape(-1, *self.N.shape) for values in zip(*pairs, strict=True))
        for layer in section.layers if section.steel_displaces_concrete else ():
            displaced = layer.area * self.part_stress(layer.part, layer.level)
            forces[layer.part] -= displaced
            moments[layer.part] += displaced * (layer.level - section.reference)
        return self._where_solved(forces), self._where_solved(moments)

    @property
    def part_forces(self) -> Array:
        return self.part_resultants[0]

    @cached_property
    def layer_levels(self) -> Array:
        return self._by_layer([layer.level for layer in self.section.layers])

    @cached_property
    def layer_areas(self) -> Array:
        return self._by_layer([layer.area for layer in self.section.layers])

    @cached_property
    def layer_strains(self) -> Array:
        """Prestrain included."""
        return self.plane.at(self.layer_levels) + self._by_layer([layer.prestrain for layer in self.section.layers])

    @cached_property
    def strains_beside_layers(self) -> Array:
        """The concrete's strain at each layer: for a strand, its strain beyond decompression."""
        parts = self.section.parts
        locked = self._by_layer([parts[layer.part].locked.at(layer.level) for layer in self.section.layers])
        return self.plane.at(self.layer_levels) + locked

    @cached_property
    def layer_stresses(self) -> Array:
        pairs = zip(self.section.layers, self.layer_strains, strict=True)
        stresses = [np.minimum(layer.law.stress(strain), layer.stress_cap) for layer, strain in pairs]
        return self._where_solved(self._by_layer(stresses))

    @property
    def layer_forces(self) -> Array:
        return self.layer_stresses * self.layer_areas

    def depth_of_compression(self, sense: Batch) -> Array:
        """From the face that a moment in this sense compresses to the neutral axis.

        Parts with locked-in strains each have their own axis; that of the part at the compressed face is taken.
        """
        section, sagging = self.section, np.asarray(sense) > 0
        face = np.where(sagging, section.top, section.bottom)
        depth = np.full(self.N.shape, -np.inf)
        for i, part in enumerate(section.parts):
            plane = self.part_plane(i)
            with np.errstate(all="ignore"):
                own = -plane.at(face) / np.maximum(sense * plane.curvature, 0.0)
            at_face = np.where(sagging, part.shape.top, part.shape.bottom) == face
            depth = np.where(at_face, np.fmax(depth, own), depth)
        return self._where_solved(np.maximum(depth, 0.0))

    def _by_layer(self, values: Sequence[Batch]) -> Array:
        rows = np.empty((len(values), *self.N.shape))
        for i, value in enumerate(values):
            rows[i] = value
        return rows

    def _where_solved(self, values: Array) -> Array:
        return np.where(self.converged, values, np.nan)
