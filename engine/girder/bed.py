"""Shrinkage between the start of bond and the first time step, which the steel shares and the bed resists."""

from collections.abc import Iterator
from functools import lru_cache

from engine.calc.check import Notice
from engine.calc.prose import at_least, figure, joined
from engine.calc.units import Unit
from engine.girder.layout import Layout, PartLayout
from engine.girder.timeline import HARDENED
from engine.materials.time import TimeFunctions
from engine.model.girder import Girder

# The ageing coefficient of a stress that builds up gradually.
_AGEING = 0.8


def bed_shrinkage(girder: Girder, part: PartLayout) -> float:
    """Of the measured curves alone: the codes' rules for losses, and their curves with them, start at release."""
    first = girder.stages[0]
    if not part.is_precast:
        return 0.0
    if first.action != "release":
        return _since_bond(girder, part, min(first.day, HARDENED))
    return 0.0 if girder.losses == "lump-sum" else _since_bond(girder, part, first.day)


def _since_bond(girder: Girder, part: PartLayout, age: float) -> float:
    return _shrunk(part.time_functions, min(girder.bed.bond_from, age), age)


@lru_cache(maxsize=16)
def _shrunk(functions: TimeFunctions, start: float, end: float) -> float:
    return max(functions.measured_shrinkage(end) - functions.measured_shrinkage(start), 0.0)


def topping_notices(layout: Layout) -> Iterator[Notice]:
    """A topping grips its girder as it sets, but the time steps know it only from the day on which it carries."""
    for part in layout.parts:
        if part.is_precast or part.carries_from is None or layout.is_lump_sum:
            continue
        age = layout.girder.stages[part.carries_from].day - part.cast_day
        strain, concrete = _since_bond(layout.girder, part, age), part.concrete.at(age)
        if strain * float(concrete.Ec) > float(concrete.fctm):
            yield Notice(
                f'"{part.name}" shrinks by {strain * 1e6:.0f} µm/m in the {age:g} d before it is composite, which '
                "could crack it. That is left out, so its cracks and the sag that it causes may be too small. "
                "Check the girder also with that stage as early as the topping sets."
            )


def bed_notices(layout: Layout) -> Iterator[Notice]:
    """The strands that stay free between the girders are a spring in series with the girder."""
    girder, strands, day = layout.girder, layout.strands, layout.girder.stages[0].day
    if layout.is_lump_sum and (strain := _since_bond(girder, layout.parts[0], day)):
        lost = figure(strain * strands.modulus.max(), Unit.STRESS)
        text = (
            f"Lump-sum losses leave out the {strain * 1e6:.0f} µm/m of measured shrinkage before release, which costs "
            f"about {lost} in the bed. Time-step losses count it."
        )
        yield Notice(joined(text, lost))
    for part in layout.parts:
        if not (strain := bed_shrinkage(girder, part)):
            continue
        creep = float(part.time_functions.creep(day, (girder.bed.bond_from + day) / 2))
        modulus = part.modulus_on(day) / (1 + _AGEING * creep)
        held, strength = modulus * strain, float(part.concrete.at(day).fctm)
        if held > strength:
            free = girder.length * (held / strength - 1) * (strands.area @ strands.modulus) / (modulus * part.area)
            stress, limit = (figure(each, Unit.STRESS, 1) for each in (held, strength))
            length = at_least(float(free), Unit.LENGTH)
            text = (
                f'Restraint in the bed may crack "{part.name}" before release. It shrinks by {strain * 1e6:.0f} µm/m '
                f"there, which fully held gives {stress} against a tensile strength of {limit}. "
                f"Release earlier, or let the mould slide and leave over {length} of free strand for each girder."
            )
            yield Notice(joined(text, stress, limit, length))
