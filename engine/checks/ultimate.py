"""The ultimate limit state: which ways to fail are checked at which stages."""

from collections.abc import Iterator
from dataclasses import replace

from engine.calc.check import Check, not_checked
from engine.checks import ultimate_ids as ids
from engine.checks.anchorage import anchorage_checks
from engine.checks.bearings import bearing_checks
from engine.checks.bending import axial_checks, bending_checks
from engine.checks.chords import chord_checks
from engine.checks.common import RELEASE, TOPPING, ULTIMATE, casting_stages, service_stages
from engine.checks.flanges import FLANGES, cuts_of, flange_checks
from engine.checks.joints import joint_checks
from engine.checks.member import member_of
from engine.checks.shear import bare_shear_check, crushing_check, shear_checks
from engine.checks.sheared import Sheared, sheared_in_design
from engine.checks.spalling import spalling_checks
from engine.checks.uplift import uplift_checks
from engine.checks.webs import negligible_hogging
from engine.codes.verification import VerificationRules
from engine.girder.layout import Layout
from engine.girder.state import GirderState, StageState


def is_deep(layout: Layout, rules: VerificationRules) -> bool:
    span = layout.girder.span - (layout.girder.bearing.length or 0) * rules.is_deep_by_clear_span
    return span < rules.deep_beam[0] * layout.height - 1e-6


def ultimate_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    layout, deep = state.layout, is_deep(state.layout, rules)
    if state.release is not None and member_of(layout.section, layout.girder) == "hollow core":
        yield from spalling_checks(state.release, RELEASE)
    for stage in casting_stages(state):
        yield from bending_checks(stage, rules, (ids.BARE_BENDING, ids.BARE_HOGGING), TOPPING)
        if deep:
            yield not_checked(ids.BARE_SHEAR, "It is a deep beam.", rules.deep_beam[1], TOPPING)
        else:
            yield bare_shear_check(sheared_in_design(stage, rules), TOPPING)
    for stage in ultimate_stages(state):
        yield from bending_checks(stage, rules, (ids.BENDING, ids.HOGGING), ULTIMATE)
        yield from axial_checks(stage)
        groups = (_deep_beam,) if deep else (shear_checks, chord_checks, anchorage_checks, joint_checks, flange_checks)
        yield from (check for group in groups for check in group(sheared_in_design(stage, rules)))
    for stage in () if deep else casting_stages(state):
        # With its shorter lever arm, the bare girder may ask more of steel that ends than the finished one does.
        bare = sheared_in_design(stage, rules)
        yield from (crushing_check(bare), *chord_checks(bare), *anchorage_checks(bare))


def support_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    yield from uplift_checks(state)
    yield from bearing_checks(state.final, rules)


def _deep_beam(sheared: Sheared) -> Iterator[Check]:
    """All that rests on a truss of parallel chords is named, so that nothing drops off the list."""
    stage, (heights, clause) = sheared.stage, sheared.rules.deep_beam
    span = "clear span" if sheared.rules.is_deep_by_clear_span else "span"
    reason = f"With a {span} under {heights:g} heights it is a deep beam: design it by struts and ties."
    yield replace(not_checked(ids.DEEP_BEAM, reason, clause, ULTIMATE), is_undecided=True)
    lost = [ids.CRUSHING, ids.CHORD, ids.SUPPORT_ANCHORAGE]
    lost += [ids.TOP_CHORD] * bool((-sheared.loaded.moment_min > negligible_hogging(stage)).any())
    lost += [ids.JOINT] * any(not part.layout.is_precast for part in stage.parts)
    lost += [identity for face, identity in FLANGES.items() if cuts_of(sheared, face)]
    why = "It is a deep beam: this belongs to its design by struts and ties."
    yield from (not_checked(identity, why, clause, ULTIMATE) for identity in lost)


def ultimate_stages(state: GirderState) -> list[StageState]:
    """Concrete that is loaded young, or a topping that takes over from props, may be weaker than at the end."""
    propped = [stage for stage in state.acting[1:] if stage.stage.action == "composite" and _was_propped(stage)]
    young = [
        stage for stage in service_stages(state) if any(part.age < 28 for part in stage.parts) or _fades(stage, state)
    ]
    return list(dict.fromkeys((*propped, *young, state.final)))


def _was_propped(stage: StageState) -> bool:
    girder = stage.layout.girder
    return any(cast.props for cast in girder.stages if (cast.action, cast.part) == ("cast", stage.stage.part))


def _fades(stage: StageState, state: GirderState) -> bool:
    """Whether some part is weaker then than at the end, as measured strengths may have it."""
    return any(
        float(part.properties.fck) < 0.98 * float(state.final.part(part.name).properties.fck) for part in stage.parts
    )
