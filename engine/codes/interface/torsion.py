"""What the checks of torsion and of ledges need of a design code."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import shapely

from engine.calc.arrays import Array
from engine.calc.formula import Expr, Symbol, solved
from engine.calc.sources import Clause
from engine.calc.units import Unit
from engine.codes.interface.shear import ShearRules
from engine.codes.rule import Rule
from engine.codes.webs import ShearResistance, Stirrups, Web
from engine.materials.rules import ConcreteAtAge
from engine.section.tube import Tube

STATICS = Clause("Statics", "of a ledge", "Forces in its ties and hangers, and their spread at 45°", is_code=False)


@dataclass(frozen=True, eq=False)
class TwistedWeb:
    """Values are cases by stations. Areas and perimeters are sums over all webs, so one shear flow serves them all."""

    web: Web
    shear: ShearResistance  # without the torque
    torque: Symbol
    tube: Tube
    hoop: shapely.Polygon  # the centre line of a closed stirrup
    bar_inset: Symbol  # from a face to the axis of a corner bar
    bar_yield: Symbol
    corner_bar: Symbol | None  # the diameter of the thinnest bar or strand in a corner
    stirrups: Stirrups  # the upright ones, less what hangers take of them
    leg: Symbol  # one leg of those that are closed, per length, likewise

    @property
    def legs(self) -> int:
        """Those that the shear flow passes."""
        return 2 * self.tube.count

    def enclosed(self, line: shapely.Polygon, area: str, length: str, what: str) -> tuple[Symbol, Symbol]:
        count, every = self.tube.count, ", in all webs" * (self.tube.count > 1)
        return (
            solved(area, count * line.area, Unit.AREA, f"area within {what}{every}"),
            solved(length, count * line.length, Unit.LENGTH, f"length of {what}{every}"),
        )

    def uncracked(self, area: str, length: str) -> tuple[Symbol, Symbol, Symbol]:
        within, perimeter, concrete = self.tube.uncracked
        return (
            solved(area, within, Unit.AREA, "area within the precast outline, without flanges that do not help"),
            solved(length, perimeter, Unit.LENGTH, "its perimeter"),
            solved("A_g", concrete, Unit.AREA, "its concrete"),
        )

    @cached_property
    def wall(self) -> Symbol | None:
        return None if self.tube.wall is None else solved("t_w", self.tube.wall, Unit.LENGTH, "thinnest wall")

    @cached_property
    def compression(self) -> Expr | None:
        """At the centroid."""
        prestress, axial = self.web.prestress, self.web.axial
        if prestress is None:
            return None if axial is None else -axial.stress
        return prestress.web_stress() if axial is None else prestress.web_stress() - axial.stress


class TorsionNeeds(NamedTuple):
    """Steel is per length. Forces in chords are nominal: a capacity factor has been divided out of them."""

    onset: Rule  # within it, the torque needs no steel of its own
    leg: Symbol  # in each leg of a closed stirrup
    for_shear: Symbol  # in all legs, with the same struts
    struts: Rule
    chord: Symbol  # what the torque pulls on the top chord, and on the bottom one
    least: Symbol | None = None  # in all legs
    spacing: Symbol | None = None
    bar_gap: Symbol | None = None
    shear: ShearResistance | None = None  # where the torque changes the force that shear adds to the chords
    bottom_chord: Symbol | None = None  # where it does not simply add to that
    runs_on: Array | float = 0.0  # how far the steel goes on beyond where it is needed


class Corbel(NamedTuple):
    """A ledge's cross-section under its loads."""

    concrete: ConcreteAtAge
    pad: Symbol  # its length along the girder
    reach: Symbol  # from the web's face to the innermost load
    edge: Symbol  # from the web's face to the outer edge of that load's pad
    projection: Symbol
    height: Symbol
    depth: Symbol  # from its underside to the ties' top legs
    friction: Symbol


class LedgeWidths(NamedTuple):
    """The lengths of girder over which one point load spreads, far from an end."""

    bending: Symbol
    hangers: Symbol
    punching: Symbol


class TorsionRules(ABC):
    # Whether hangers come on top of the stirrups for shear and torsion, or the greater need governs.
    hangers_add: ClassVar[bool] = True
    # Whether the stirrups beside a support take the torque of the critical section, as they take its shear.
    relieves_torque: ClassVar[bool] = True
    # In mm. Thinner steel does not count round the stirrups.
    least_bar: ClassVar[float] = 0.0
    hanger_clause: ClassVar[Clause]
    corner_clause: ClassVar[Clause]

    def __init__(self, rules: ShearRules) -> None:
        self.rules = rules

    @abstractmethod
    def torsion(self, twisted: TwistedWeb) -> TorsionNeeds: ...

    @abstractmethod
    def ledge_stress(self, fyk: Symbol, fyd: Symbol) -> Expr:
        """The design stress in ties and hangers."""

    @abstractmethod
    def ledge_widths(self, corbel: Corbel) -> LedgeWidths: ...

    @abstractmethod
    def ledge_ties(self, corbel: Corbel, load: Symbol, arm: Symbol, fyk: Symbol, fyd: Symbol) -> Symbol:
        """Per length, under a `load` per length at an `arm` from the hangers."""

    @abstractmethod
    def punching(self, corbel: Corbel) -> Symbol:
        """The resistance per length of the perimeter."""

    def ledge_crushing(self, corbel: Corbel) -> Symbol | None:
        """The most shear per length at the web's face, whatever the ties."""
        return None

    def tie_spacing(self, corbel: Corbel) -> Symbol | None:
        return None

    def hangers_in_service(self, corbel: Corbel, fyk: Symbol) -> tuple[Symbol, Symbol] | None:
        """The width over which a point load spreads, and the stress allowed."""
        return None
