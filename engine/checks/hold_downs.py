"""Harped strands against what the plant's bed can do. No code sets these limits, so they bind only where given."""

from collections.abc import Iterator

from engine.calc.check import Case, Check, Identity, verify
from engine.calc.cure import Cure, Measure
from engine.calc.formula import given, solved
from engine.calc.sources import Clause
from engine.calc.units import Unit
from engine.checks.common import RELEASE
from engine.codes.verification import VerificationRules
from engine.girder.hold_downs import hold_downs
from engine.girder.state import GirderState

PLANT = Clause("The plant's own limits", "", "Force on a hold-down device, and slope of harped strands", is_code=False)
FORCE = Identity("hold-down-force", "Hold-down force", "Force on a hold-down device")
SLOPE = Identity("strand-slope", "Strand slope", "Slope of harped strands")


def hold_down_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    bed, devices = state.layout.girder.bed, hold_downs(state.layout)
    cases = [Case(detail=f"hold-down {i + 1}") for i in range(len(devices))]
    if devices and bed.hold_down_force:
        force = solved("F_hd", [each.force for each in devices], Unit.FORCE, "Σ σ_p·A_p·sin α, at the jacking stress")
        limit = given("F_hd,max", bed.hold_down_force, Unit.FORCE, "what a device holds")
        check = verify(FORCE, force, limit, PLANT, group=RELEASE, cases=cases)
        yield check.advised(
            "Harp fewer strands, lower their ends, or spread them over more devices.", Cure(Measure.MOVE_STEEL)
        )
    if devices and bed.strand_slope:
        slope = solved("tan α", [each.slope for each in devices], Unit.FRACTION, "slope of the steepest strand")
        limit = given("tan α_max", bed.strand_slope, Unit.FRACTION, "steepest slope allowed")
        check = verify(SLOPE, slope, limit, PLANT, group=RELEASE, cases=cases)
        yield check.advised("Lower their ends, or move the hold-down points inward.", Cure(Measure.MOVE_STEEL))
