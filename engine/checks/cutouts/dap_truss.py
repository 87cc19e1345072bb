"""The strut-and-tie model of a dapped end, in the precast concrete alone.

      B-----E-----G     A is over the bearing, on the nib bars. B and C are the head and the foot of the hangers.
     /| \\  /|    /      The nib bars end at D, between two struts. The girder's stirrups make the tie EF.
    A-+---D |  /        G and H stand for the rest of the girder.
      | /   |/
      C-----F-----H

The whole reaction passes through: loads that stand on the model earn no relief.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from engine.calc.check import Case
from engine.calc.formula import Expr, Symbol, define, given, maximum, solved
from engine.calc.units import Unit
from engine.codes.interface.struts import StrutRules
from engine.girder.cutouts import Notch, centroid_of
from engine.girder.state import StageState
from engine.materials.rules import ConcreteAtAge
from engine.statics.truss import Truss

MEMBERS = {
    "AB": "strut of the nib",
    "AD": "nib bars",
    "BC": "hangers",
    "BD": "strut back to the hangers' head",
    "CD": "strut from the hangers' foot",
    "DE": "strut to the top chord",
    "BE": "top chord",
    "CF": "bottom bars",
    "EF": "stirrups of the girder",
    "EG": "top chord",
    "FG": "strut of the web",
    "FH": "bottom chord",
}
# No strut is laid out nearer than this to a tie, in degrees, whatever the code allows.
_LEAST_ANGLE = 25.0
_DEEPEST_CHORD = 0.5  # of the nib's height
_LEAST_RISE = 5.0  # mm from the bottom bars to the nib bars


def _length(name: str, value: float, meaning: str) -> Symbol:
    return solved(name, value, Unit.LENGTH, meaning)


@dataclass(frozen=True, eq=False)
class DapTruss:
    """Forces are those of all the webs together, and places run from the girder's end."""

    stage: StageState
    notch: Notch
    rules: StrutRules
    in_test: float | None = None  # the whole reaction, in place of that of the design loads

    @cached_property
    def _governing(self) -> int:
        return int(self.stage.envelope("ultimate").reaction_max[:, self.notch.side].argmax())

    @property
    def case(self) -> Case:
        return Case(self.stage.name, self.stage.envelope("ultimate").names[self._governing], detail=self.notch.name)

    @property
    def concrete(self) -> ConcreteAtAge:
        return min((part.properties for part in self.stage.parts if part.layout.is_precast), key=lambda c: float(c.fcd))

    def _raised(self, name: str, force: Symbol) -> Symbol:
        factor = self.rules.dap_factor()
        return force if factor is None else define(name, factor * force, Unit.FORCE, force.meaning, factor.clause)

    @cached_property
    def reaction(self) -> Symbol:
        most = self.stage.envelope("ultimate").reaction_max[self._governing, self.notch.side]
        most = most if self.in_test is None else self.in_test
        return self._raised("V_d", solved("V_Ed", max(most, 1.0), Unit.FORCE, "largest design reaction"))

    @cached_property
    def pull(self) -> Symbol:
        least: Expr = given("μ", self.notch.dap.horizontal, Unit.NONE, "pull over reaction") * self.reaction
        axial = self.stage.envelope("ultimate").axial_max if self.in_test is None else self.stage.axial
        if (tension := axial.max()) > 0:
            least = maximum(least, self._raised("N_d", solved("N_Ed", tension, Unit.FORCE, "design axial tension")))
        return define("H_Ed", least, Unit.FORCE, "pull at the bearing")

    @property
    def support(self) -> float:
        return self.notch.girder.overhangs[self.notch.side]

    @property
    def hanger(self) -> float:
        return sum(self.notch.hangers) / len(self.notch.hangers)

    @cached_property
    def tie_level(self) -> float:
        return centroid_of(self.notch.tie_layers)

    @cached_property
    def bottom_level(self) -> float:
        return centroid_of(self.notch.bottom_layers)

    @cached_property
    def nib_width(self) -> Symbol:
        return _length("b_n", self.notch.shape.least_width(self.notch.soffit), "least width of the nib, in all webs")

    @cached_property
    def chord_depth(self) -> float:
        """Deep enough for its force at B, and for the heads of the hangers."""
        notch, top = self.notch, self.notch.shape.top
        capacity = float(self.rules.node(self.concrete, "CCT")) * float(self.nib_width)
        moment = float(self.reaction) * (self.hanger - self.support) + float(self.pull) * (
            self.tie_level - notch.soffit
        )
        height = top - self.tie_level
        needed = height - math.sqrt(max(height**2 - 2 * moment / (0.98 * capacity), 0))
        least = 2 * (notch.dap.cover + notch.dap.hanger_diameter)
        return min(max(needed, least), _DEEPEST_CHORD * (top - notch.soffit))

    @property
    def top_level(self) -> float:
        return self.notch.shape.top - self.chord_depth / 2

    @property
    def fault(self) -> str:
        """Why the model cannot be laid out."""
        if self.tie_level - self.bottom_level < _LEAST_RISE:
            return "The notch is so shallow that the nib bars lie no higher than the bottom bars."
        if self.top_level - self.tie_level < 4 * _LEAST_RISE:
            return "The nib bars fill the nib, and leave no lever arm."
        if self.second_tie > self.notch.girder.length / 2:
            return "The girder is too short for the model of its end."
        return ""

    @cached_property
    def arm(self) -> Symbol:
        """The pull acts at the bearing, below the nib bars, which is as if the reaction stood further out."""
        a = _length("a_v", self.hanger - self.support, "from the reaction to the centre of the hangers")
        below = _length("a_H", self.tie_level - self.notch.soffit, "from the bearing up to the nib bars")
        return define("a", a + self.pull / self.reaction * below, Unit.LENGTH, "from node A to the hangers")

    @cached_property
    def lever(self) -> Symbol:
        return _length("z_k", self.top_level - self.tie_level, "from the nib bars to the top chord")

    @cached_property
    def nib_tie(self) -> Symbol:
        return define("F_AD", self.reaction * self.arm / self.lever + self.pull, Unit.FORCE, "force in the nib bars")

    @cached_property
    def _cot_de(self) -> Symbol:
        steepest = math.tan(math.radians(max(self.rules.flattest[0], _LEAST_ANGLE)))
        return solved("t_DE", steepest, Unit.NONE, "run over rise of strut DE, as steep as the tie EF allows")

    @cached_property
    def cot_cd(self) -> Symbol:
        """So flat that the hangers carry the reaction and no more, where the code allows that."""
        wanted = float(self.nib_tie) / float(self.reaction) + float(self._cot_de)
        return solved("t_CD", min(wanted, 1 / float(self._cot_de)), Unit.NONE, "run over rise of strut CD")

    @property
    def inner_node(self) -> float:
        return self.hanger + float(self.cot_cd) * (self.tie_level - self.bottom_level)

    @property
    def second_tie(self) -> float:
        return self.inner_node + float(self._cot_de) * float(self.lever)

    @property
    def second_tie_spread(self) -> tuple[float, float]:
        """Evenly about the tie: clear of the hangers, and over no more than the depth of the truss."""
        clear = self.notch.hangers[-1] + self.notch.dap.hanger_spacing / 2
        half = max(min(self.second_tie - clear, (self.top_level - self.bottom_level) / 2), 0)
        return self.second_tie - half, self.second_tie + half

    @cached_property
    def hanger_force(self) -> Symbol:
        back = solved("t_BD", (self.inner_node - self.hanger) / float(self.lever), Unit.NONE, "run over rise of BD")
        left = self.nib_tie - self.reaction * (self.cot_cd - self._cot_de)
        force = self.reaction + left / (self.cot_cd + back) if float(left) > 1e-6 * float(self.reaction) else None
        return define("F_BC", self.reaction if force is None else force, Unit.FORCE, "force in the hangers")

    @cached_property
    def bottom_tie(self) -> Symbol:
        return define("F_CF", self.hanger_force * self.cot_cd, Unit.FORCE, "force in the bottom bars")

    @cached_property
    def truss(self) -> Truss:
        top, tie, bottom = self.top_level, self.tie_level, self.bottom_level
        beyond = self.second_tie + top - bottom
        nodes = {
            "A": (self.hanger - float(self.arm), tie),
            "B": (self.hanger, top),
            "C": (self.hanger, bottom),
            "D": (self.inner_node, tie),
            "E": (self.second_tie, top),
            "F": (self.second_tie, bottom),
            "G": (beyond, top),
            "H": (beyond, bottom),
        }
        return Truss(nodes, tuple(MEMBERS), "GH")

    @cached_property
    def forces(self) -> dict[str, float]:
        found = self.truss.forces({"A": (-float(self.pull), float(self.reaction))})
        return {name: force * (abs(force) > 1e-6 * float(self.reaction)) + 0.0 for name, force in found.items()}

    def slope(self, member: str) -> float:
        """To the girder's axis, in degrees."""
        run, rise = self.truss.direction(member)
        return math.degrees(math.atan2(abs(rise), abs(run)))
