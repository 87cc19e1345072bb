"""What one girder is made of, and what that costs and emits."""

import math
from dataclasses import dataclass

from engine.model.materials import STEEL_DENSITY, Concrete, Strand
from engine.model.project import Project
from engine.model.rings import polygon_of
from engine.model.studies.predimensioning import Rates
from engine.section.geometry import profile_of
from engine.section.shapes.stirrups import bends_to_cut, stirrup_stations


@dataclass(frozen=True)
class OwnRates:
    """Of a part whose concrete states its own cost or carbon."""

    volume: float
    is_geopolymer: bool
    cost: float | None
    carbon: float | None


@dataclass(frozen=True)
class Quantities:
    """With the topping. Volumes are in mm³ and masses in kg."""

    depth: float
    precast_mass: float
    portland: float
    geopolymer: float
    strand: float
    rebar: float
    own_rates: tuple[OwnRates, ...] = ()

    def cost(self, rates: Rates) -> float:
        own = [part.cost for part in self.own_rates]
        return self._at(own, rates.portland_cost, rates.geopolymer_cost, rates.strand_cost, rates.rebar_cost)

    def carbon(self, rates: Rates) -> float:
        own = [part.carbon for part in self.own_rates]
        return self._at(own, rates.portland_carbon, rates.geopolymer_carbon, rates.strand_carbon, rates.rebar_carbon)

    def _at(self, own: list[float | None], portland: float, geopolymer: float, strand: float, rebar: float) -> float:
        concrete = self.portland * portland + self.geopolymer * geopolymer
        for part, rate in zip(self.own_rates, own, strict=True):
            if rate is not None:
                concrete += part.volume * (rate - (geopolymer if part.is_geopolymer else portland))
        return concrete / 1e9 + (self.strand * strand + self.rebar * rebar) / 1e3


def quantities_of(project: Project, name: str) -> Quantities:
    """Stirrups count as the production sheet schedules them: along their centre lines, without hooks or laps."""
    girder = project.girders[name]
    section, length = project.sections[girder.section], girder.length
    whole, volumes, precast = profile_of(*section.parts), {False: 0.0, True: 0.0}, 0.0
    own = []
    for part in section.parts:
        concrete, volume = project.material(part.material, Concrete), polygon_of(part).area * length
        volumes[concrete.is_geopolymer] += volume
        if concrete.cost is not None or concrete.carbon is not None:
            own.append(OwnRates(volume, concrete.is_geopolymer, concrete.cost, concrete.carbon))
        precast += volume * concrete.density / 1e9 * (girder.stage_of("cast", part.name) is None)
    strand = sum(len(row.x) * project.material(row.material, Strand).area * length for row in section.strands)
    rebar = sum(len(row.x) * row.bar_area * ((row.end or length) - (row.start or 0)) for row in section.bars)
    for zone in girder.stirrups:
        cut = sum(bend.length for bend in bends_to_cut(project, girder, zone))
        rebar += len(stirrup_stations(zone)) * cut * math.pi * zone.diameter**2 / 4
    for bars in girder.transverse_bars:
        left, _, right, _ = polygon_of(section.part(bars.part)).bounds
        rebar += length / bars.spacing * (right - left) * math.pi * bars.diameter**2 / 4
    steel = (strand * STEEL_DENSITY / 1e9, rebar * STEEL_DENSITY / 1e9)
    return Quantities(whole.height, precast, volumes[False], volumes[True], *steel, tuple(own))
