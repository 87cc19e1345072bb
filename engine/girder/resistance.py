"""A stage's cross-sections as the section solvers take them, with the strains that its history has locked in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.calc.arrays import Array, Mask
from engine.calc.formula import Symbol, solved
from engine.calc.units import Unit
from engine.girder.layout import PartLayout
from engine.girder.rules import Transfer, Transmission
from engine.girder.state import StageState
from engine.section.builder import Laws, build_section
from engine.section.equilibrium import equilibrium
from engine.section.inputs import HOGGING, SAGGING, CrossSection, Layer, Plane
from engine.section.resistance import Resistance, bending_resistance
from engine.section.state import State

EVERY_STATION = slice(None)


def developments(stage: StageState) -> tuple[Symbol, ...]:
    """For each strand row, at each station: the bonded length that anchors its design strength."""

    def lengths() -> tuple[Symbol, ...]:
        strands = stage.layout.strands
        stresses = np.maximum(stage.strand_stress, 0)
        effective = (solved("σ_pm∞", row, Unit.STRESS, "strand stress after losses") for row in stresses)
        rows = zip(strands.transfers, strands.transmissions, effective, strands.is_debonded, strict=True)
        return tuple(of_row(*row) for row in rows)

    def of_row(transfer: Transfer, transmission: Transmission, effective: Symbol, is_debonded: Mask) -> Symbol:
        """A row that is debonded at one end alone has the usual length at the other."""
        lengths = [
            stage.layout.rules.development(replace(transfer, is_debonded=bool(end)), transmission, effective, stage.day)
            for end in np.unique(is_debonded)
        ]
        if len(lengths) == 1:
            return lengths[0]
        usual, debonded = lengths
        return solved(
            usual.name, np.where(is_debonded, debonded.value, usual.value), usual.unit, usual.meaning, usual.clause
        )

    return stage.remembered("developments", lengths)


def anchored_stresses(stage: StageState) -> Array:
    """Rows by stations: the stress that bond can hold. Infinite where that is more than breaks the strand."""
    return stage.remembered("anchored stresses", lambda: _anchored_stresses(stage))


def _anchored_stresses(stage: StageState) -> Array:
    strands, rules = stage.layout.strands, stage.layout.rules
    caps = np.empty_like(stage.strand_stress)
    for i, (length, transmission) in enumerate(zip(developments(stage), strands.transmissions, strict=True)):
        embedment, effective = strands.embedment[i], np.maximum(stage.strand_stress[i], 0)
        strength = float(rules.strength_to_anchor(strands.materials[i]))
        knee = rules.length_at_effective_stress(transmission, length.value, effective, strength)
        idle = transmission.unstressed * knee
        rising = effective * np.maximum(embedment - idle, 0) / np.maximum(knee - idle, 1e-9)
        # The line of flexural bond runs on past the development length, for a law that hardens beyond that strength.
        gradient = np.maximum(strength - effective, 1e-3) / np.maximum(length.value - knee, 1e-9)
        stress = np.where(embedment <= knee, rising, effective + gradient * (embedment - knee))
        caps[i] = np.where(stress >= strands.materials[i].spec.fpk, np.inf, stress)
    return caps


def solver_input(
    stage: StageState,
    laws: Laws,
    stations: slice | NDArray[Any] = EVERY_STATION,
    *,
    prestress_factor: float | Array = 1.0,
    moduli: Mapping[PartLayout, float] | None = None,
) -> CrossSection:
    """One section for each of the stations. `moduli`, by part, turn stress into strain in place of today's.

    For the ultimate laws, the solver's plane is the strain of the first precast part, and steel holds no more than
    its bond anchors. For the others it is what is added to the stage's own state, which for cracked
    sections is the one that its cracks have left.
    """
    stage = stage.actual if laws == "cracked" else stage.uncracked
    layout, is_ultimate = stage.layout, laws == "ultimate"
    strands, bars = layout.strands, layout.bars
    model = layout.effective_section if is_ultimate else layout.elastic_section
    ages = {part.name: part.age for part in stage.parts}
    section = build_section(model, layout.materials, layout.section_rules, laws, ages)
    stiffness = moduli or {part.layout: part.modulus for part in stage.parts}

    def strain_of(name: str) -> Plane:
        part = stage.part(name)
        stress, modulus = part.stress, stiffness[part.layout]
        return Plane(stress.value[stations] / modulus, -stress.slope[stations] / modulus, stress.level)

    first = strain_of(stage.parts[0].name)
    datum = Plane(-first.strain, -first.curvature, first.level) if is_ultimate else Plane(level=first.level)
    parts = [replace(part, locked=datum + strain_of(part.name)) for part in section.parts]
    caps = anchored_stresses(stage) if is_ultimate else None

    def along(layer: Layer) -> Layer:
        i = layer.row
        if layer.kind == "bar":
            bond, level, cap = bars.bond[i, stations], layer.level, np.asarray(np.inf)
            prestrain = stage.bar_stress[i, stations] / bars.modulus[i]
            if is_ultimate:
                cap, bond = np.where(bond < 1, bond * float(bars.materials[i].fyd), np.inf), np.ceil(bond)
        else:
            bond, level, cap = strands.bond[i, stations], strands.level[i, stations], np.asarray(np.inf)
            prestrain = prestress_factor * stage.strand_stress[i, stations] / strands.modulus[i]
            if caps is not None:
                prestrain = layout.rules.ultimate_prestress() * prestrain
                prestrain, cap, bond = prestrain * strands.slow_bond[i, stations], caps[i, stations], np.ceil(bond)
        prestrain = prestrain + datum.at(level)
        return replace(layer, level=level, area=layer.area * bond, prestrain=prestrain, stress_cap=cap[()])

    reference = stage.axis if stage.has_axial_force else section.reference
    return replace(section, parts=tuple(parts), layers=tuple(map(along, section.layers)), reference=reference)


def ultimate_section(stage: StageState) -> CrossSection:
    return stage.remembered("ultimate section", lambda: solver_input(stage, "ultimate"))


def ultimate_bending(stage: StageState, sagging: bool = True) -> Resistance:
    """The code's bending resistance at every station, under the axial force and the prestress that leave less."""

    def with_worse_prestress() -> Resistance:
        rules = stage.layout.rules
        usual = solve(ultimate_section(stage))
        if (more := rules.unfavourable_prestress() / rules.ultimate_prestress()) == 1 or not stage.layout.strands.rows:
            return usual
        higher = solve(solver_input(stage, "ultimate", prestress_factor=more)).moment.value
        if not (harms := np.nan_to_num(higher) < usual.moment.value).any():
            return usual
        return solve(solver_input(stage, "ultimate", prestress_factor=np.where(harms, more, 1.0)))

    def solve(section: CrossSection) -> Resistance:
        under = partial(bending_resistance, section, stage.layout.section_rules, sense=SAGGING if sagging else HOGGING)
        if not stage.has_axial_force:
            return under(0.0)
        envelope = stage.envelope("ultimate")
        tension, compression = envelope.axial_max.max(axis=0), envelope.axial_min.min(axis=0)
        pulled, pushed = (np.nan_to_num(under(axial).moment.value, nan=-np.inf) for axial in (tension, compression))
        return under(np.where(pulled <= pushed, tension, compression))

    return stage.remembered(("ultimate", sagging), with_worse_prestress)


def cracked_section(
    stage: StageState,
    moment: Array,
    prestress_factor: float | Array = 1.0,
    stations: slice | NDArray[Any] = EVERY_STATION,
    axial: Array | None = None,
) -> State:
    """Short-term stresses with no tension in the concrete, under the whole `moment` at each of the stations.

    The whole `axial` force is given likewise; without it, the permanent one acts.
    """
    section = solver_input(stage, "cracked", stations, prestress_factor=prestress_factor)
    return equilibrium(section, stage.axial[stations] if axial is None else axial, moment)
