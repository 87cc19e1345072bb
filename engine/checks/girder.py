"""Every check of a girder, from the casting bed to the end of service, under whichever code."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from engine.calc.check import Check, Notice
from engine.calc.prose import figure, joined
from engine.calc.units import Unit
from engine.checks.arrangement import arrangement_checks
from engine.checks.bridges import bridge_checks
from engine.checks.buckling import instability_checks
from engine.checks.common import merged, service_stages
from engine.checks.coverage import adoption_notices, under_provisions
from engine.checks.cracks import crack_checks
from engine.checks.deflections import deflection_checks, deflection_notices
from engine.checks.detailing import amount_checks, cover_and_spacing_checks, detailing_checks
from engine.checks.flanges import wrapping_notices
from engine.checks.frequency import frequency_checks, natural_frequency
from engine.checks.highway.girder import highway_checks
from engine.checks.hold_downs import hold_down_checks
from engine.checks.magnel import magnel
from engine.checks.member import member_notices, member_of
from engine.checks.piers import beside_pier_checks, pier_checks
from engine.checks.service import service_checks
from engine.checks.sheared import sheared_in_design
from engine.checks.stirrups import stirrup_checks
from engine.checks.temporary import AT_RELEASE, construction_checks, handling_checks, release_checks
from engine.checks.tips import tip_checks
from engine.checks.ultimate import support_checks, ultimate_checks
from engine.codes.design_code import DesignCode
from engine.codes.verification import VerificationRules
from engine.girder.flange import flange_notices
from engine.girder.hold_downs import hold_downs
from engine.girder.state import GirderState
from engine.girder.torque import placed_loads
from engine.model.ledges import has_offsets, is_unplaced, loaded_ledges, precast_of

# Of the strands' area. Bars shorten as the strands do, so this much takes some 4 % of the prestress off the concrete.
_RESTRAINING_BARS = 0.25

Group: TypeAlias = Callable[[GirderState, VerificationRules], Iterator[Check]]

_IN_ORDER: tuple[Group, ...] = (
    release_checks,
    hold_down_checks,
    handling_checks,
    construction_checks,
    service_checks,
    crack_checks,
    deflection_checks,
    frequency_checks,
    tip_checks,
    ultimate_checks,
    support_checks,
    pier_checks,
    beside_pier_checks,
    amount_checks,
    detailing_checks,
    stirrup_checks,
    cover_and_spacing_checks,
    arrangement_checks,
    bridge_checks,
)
# These are of the girder as a whole or run smoothly, so they wait until the others have the stations that they need.
_LAST = (
    deflection_checks,
    frequency_checks,
    tip_checks,
    support_checks,
    pier_checks,
    detailing_checks,
    cover_and_spacing_checks,
)


@dataclass(frozen=True, eq=False)
class GirderVerification:
    state: GirderState
    rules: VerificationRules
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]

    def values(self) -> dict[str, Any]:
        return {
            "member": member_of(self.state.layout.section, self.state.layout.girder),
            "natural_frequency": natural_frequency(self.state),
            "magnel": None if self.state.release is None else magnel(self.state, self.rules).values(),
            "release_strength_needed": self.release_strength_needed,
            "strand_elongations": self.elongations,
            "hold_downs": [each._asdict() for each in hold_downs(self.state.layout)],
        }

    @property
    def elongations(self) -> list[float] | None:
        """Of each strand row at the jack, if the bed's length is known."""
        strands, bed = self.state.layout.strands, self.state.layout.girder.bed.length
        return (
            None
            if bed is None
            else [bed * row.stress / float(steel.E) for row, steel in zip(strands.rows, strands.materials, strict=True)]
        )

    @property
    def release_strength_needed(self) -> float | None:
        """The limit on compression is a share of the strength, so the strength needed goes with its utilisation."""
        check = next((check for check in self.checks if check.id == AT_RELEASE.compression.id), None)
        if check is None or check.utilisation is None:
            return None
        return check.utilisation * float(self.state.stages[0].part(check.governing.part).properties.fck)


@dataclass(frozen=True, eq=False)
class Survey:
    """A girder's checks at one set of stations, each made when it is first needed."""

    state: GirderState
    code: DesignCode
    _made: dict[Group, list[Check]] = field(default_factory=dict, repr=False)

    def of(self, group: Group) -> list[Check]:
        """Every case of that group's checks, as for a girder with no cuts."""
        if group not in self._made:
            self._made[group] = list(group(self.state, self.code.verification))
        return self._made[group]

    @cached_property
    def along(self) -> list[Check]:
        """Those that tell whether it needs more stations."""
        first = (check for group in _IN_ORDER if group not in _LAST for check in self.of(group))
        return (self._common if self._is_cut else merged(first)) + self._further

    @property
    def rest(self) -> list[Check]:
        surveyed = {check.id for check in self.along}
        return [check for check in self._common if check.id not in surveyed]

    def verification(self) -> GirderVerification:
        state, rules = self.state, self.code.verification
        judged = under_provisions(self._common + self._further, state, self.code)
        notices = (*_notices(state, rules), *deflection_notices(state, rules), *adoption_notices(state.layout.girder))
        wrapping = wrapping_notices(sheared_in_design(state.final, rules), judged)
        return GirderVerification(state, rules, judged, (*notices, *wrapping))

    @property
    def _is_cut(self) -> bool:
        """A dap or an opening changes the other checks."""
        return bool(self.state.layout.girder.daps or self.state.layout.girder.openings)

    @cached_property
    def _common(self) -> list[Check]:
        """Those of every girder, in their order."""
        state, made = self.state, [check for group in _IN_ORDER for check in self.of(group)]
        if self._is_cut:
            from engine.checks.cutouts.girder import with_cutouts  # most girders have none

            made = list(with_cutouts(made, state, self.code))
        return merged((*made, *instability_checks(state, self.code)))

    @cached_property
    def _further(self) -> list[Check]:
        """Those of a highway code, and of torsion."""
        state, code = self.state, self.code
        in_service = self._common if self._is_cut else self.of(service_checks)
        made = merged(highway_checks(state, code.verification, in_service))
        if has_offsets(state.layout.girder):
            from engine.checks.torsion.girder import torsion_checks  # kept off the start-up path

            made += merged(torsion_checks(state, code))
        return made


def verify_girder(state: GirderState, code: DesignCode) -> GirderVerification:
    return Survey(state, code).verification()


def _notices(state: GirderState, rules: VerificationRules) -> Iterator[Notice]:
    layout = state.layout
    yield from member_notices(layout.section, layout.girder)
    yield from flange_notices(layout.section, layout.girder, layout.rules, layout.effective_section)
    for part in service_stages(state)[0].parts:
        if caveat := rules.early_load_caveat(part.age):
            yield Notice(f'"{part.name}" takes its full load at an age of {part.age:g} days. {caveat}')
    yield from _restraint_notices(state)
    yield from _ledge_notices(state)
    specs = [part.concrete.spec for part in state.layout.parts]
    if any(spec.is_geopolymer for spec in specs):
        yield Notice(
            "The rules for bond, shear, cracking and cover were made for Portland concrete, and stand in here."
        )
    if any(spec.fibres for spec in specs):
        yield Notice("Fibres are left out of the shear resistance and of crack widths.")


def _ledge_notices(state: GirderState) -> Iterator[Notice]:
    girder = state.layout.girder
    unplaced = [f'"{load.name}"' for load in girder.loads if is_unplaced(load)]
    if unplaced and loaded_ledges(state.layout.section, girder):
        yield Notice(f"Loads with no offset are on no ledge, and give no torque: {', '.join(unplaced)}.")
    if has_offsets(girder):
        left, _, right, _ = precast_of(state.layout.section, girder).bounds
        for each in placed_loads(state.final):
            if each.effects.load is None and not left <= each.offset <= right:
                yield Notice(
                    f"{100 * each.share:.0f} % of the {each.effects.name} hangs beside the girder, where it may "
                    "balance the torque of other loads. If the floor does not reach there, draw the topping without it."
                )


def _restraint_notices(state: GirderState) -> Iterator[Notice]:
    layout, i = state.layout, state.layout.stations.midspan
    bars, strands = layout.bars, layout.strands
    if not (layout.is_lump_sum and layout.rules.on_mean_basis):
        return
    area = float(bars.area @ (bars.bond[:, i] * (bars.level < layout.parts[0].centroid)))
    if area > _RESTRAINING_BARS * strands.area.sum():
        steel = figure(area, Unit.AREA)
        words = (
            f"On the mean basis, lump-sum losses leave out that {steel} of bottom bars restrain creep and shrinkage. "
            "The soffit keeps less compression than is shown, so decompression, crack widths and sag are on the unsafe "
            "side. Use time-step losses."
        )
        yield Notice(joined(words, steel))
