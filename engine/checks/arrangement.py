"""How the steel is arranged: ties around compression bars, side-face bars, inclined stirrups and debonding."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.check import Case, Check, Identity
from engine.calc.cure import Cure, Measure
from engine.calc.formula import given, solved
from engine.calc.prose import at_most, joined
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.checks.common import DETAILING, against, cure_for, failing_range, held
from engine.checks.cracking import cracking_of
from engine.checks.member import is_slab, member_of
from engine.checks.stresses import FACES
from engine.codes.rule import Rule
from engine.codes.verification import VerificationRules
from engine.girder.layout import Layout, PartLayout
from engine.girder.state import GirderState, StageState
from engine.model.section import BarRow, StrandRow
from engine.section.geometry import stretches_at

COMPRESSION_BARS = Identity.titled("compression-bar-ties", "Stirrups around compression bars")
SIDE_FACES = Identity("side-face-steel", "Steel at the side faces", "Side-face reinforcement")
STIRRUP_ANGLE = Identity.titled("stirrup-angle", "Angle of inclined stirrups")
DEBONDED_IN_ROW = Identity.titled("debonded-in-a-row", "Share of a row that is debonded")
DEBONDED_AT_SECTION = Identity.titled("debonded-at-a-section", "Strands whose bond begins at one section")

DEBONDING = Clause("AASHTO LRFD", "5.9.4.3.3", "Limits on debonding", "PGSuper")
MOST_DEBONDED_IN_ROW = 0.45
# Steel whose axis lies this near a side face, in mm, controls the cracks there.
_AT_THE_SIDE = 100.0


def arrangement_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    yield from _side_faces(state, rules)
    yield from _stirrup_angles(state.layout, rules)


def tie_check(stage: StageState, rules: VerificationRules, relied_on: Mask) -> Check:
    """`relied_on` is bar rows by stations: where a row is in compression and the section would not do without it."""
    layout, bars = stage.layout, stage.layout.bars
    spacing = [_stirrup_spacing(layout, layout.parts[host]) for host in bars.host]
    limit = rules.compression_bar_ties(given("Ø", [[row.diameter] for row in bars.rows], Unit.LENGTH, "their diameter"))
    rule = against(
        solved("s", spacing, Unit.LENGTH, "spacing of the stirrups; the girder's length if there are none"), limit
    )
    cases = [
        Case(stage.name, part=layout.parts[host].name, detail=f"bar row {i + 1}") for i, host in enumerate(bars.host)
    ]
    why = "The section would do without any bars that are in compression."
    check = held(COMPRESSION_BARS, DETAILING, rule, layout.x, cases, relied_on, otherwise=why)
    most = 5 * math.floor(limit.at(check.index) / 5) if check.index else None
    cures = cure_for(check, Measure.MORE_STIRRUPS, most, Unit.LENGTH), Cure(Measure.LARGER_SECTION)
    words = at_most(limit.at(check.index), Unit.LENGTH, 5) if check.index else ""
    return check.advised(joined(f"Enclose them in stirrups at {words} or less {failing_range(check)}.", words), *cures)


def _stirrup_spacing(layout: Layout, part: PartLayout) -> Array:
    """On the edge between two zones, the wider."""
    x, per_length = layout.x, np.zeros((2, len(layout.x)))
    for zone in layout.girder.stirrups:
        if zone.part == part.name or (zone.crosses_interface and not part.is_precast):
            per_length += (
                np.array([(x > zone.start) & (x <= zone.end), (x >= zone.start) & (x < zone.end)]) / zone.spacing
            )
    per_length[0, 0], per_length[1, -1] = per_length[1, 0], per_length[0, -1]
    spacing: Array = 1 / np.maximum(per_length.min(axis=0), 1 / layout.girder.length)
    return spacing


def cracked_web(state: GirderState, rules: VerificationRules) -> list[Mask]:
    """From the bottom and from the top: where the loads crack a web that is deep enough to need side-face steel."""
    at, layout = cracking_of(state, rules)[-1], state.layout
    if at.stage.top - at.stage.bottom <= rules.deep_web + 1e-6 or is_slab(member_of(layout.section, layout.girder)):
        return []
    lowest, highest = at.stage.parts[0], at.stage.top_part
    hogs = at.hogs("characteristic")
    return [
        np.asarray((at.open_cracks(lowest, "characteristic")[0] & ~hogs).any(axis=0)),
        np.asarray((at.open_cracks(highest, "characteristic")[1] & hogs).any(axis=0)),
    ]


def _side_faces(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    """The widest gap up the side faces, from the outermost steel to half the height."""
    stage, layout = state.final, state.layout
    for side, cracks in enumerate(cracked_web(state, rules)):
        if not cracks.any():
            continue
        bars, strands, half = layout.bars, layout.strands, (stage.top - stage.bottom) / 2
        levels = np.vstack([bars.level[:, None] + 0 * layout.x, strands.level])
        present = np.vstack([bars.embedment > 0, strands.embedment > 0])
        depths = stage.top - levels if side else levels - stage.bottom
        covers = _side_covers(layout)
        is_near = present & (covers <= _AT_THE_SIDE)[:, None]
        outermost = np.where(present, depths, half).min(axis=0, initial=half)
        rungs = np.sort(
            np.vstack([outermost, np.where(is_near, np.minimum(depths, half), half), 0 * outermost + half]), axis=0
        )
        gap = solved("s", np.diff(rungs, axis=0).max(axis=0), Unit.LENGTH, "widest gap up the side faces")
        skin = [
            i for i in range(len(bars.rows)) if covers[i] <= _AT_THE_SIDE and depths.min() + 25 < depths[i, 0] < half
        ]
        innermost = max(skin, key=lambda i: (depths[i, 0], -bars.rows[i].diameter), default=None)
        if innermost is None:
            limit = rules.side_face_spacing(None, 12.0, 40.0)
        else:
            size = bars.rows[innermost].diameter
            limit = rules.side_face_spacing(bars.materials[innermost], size, covers[innermost] - size / 2)
        if limit is None:
            return
        case = Case(stage.name, part=stage.parts[0].name, face=FACES[side])
        check = held(SIDE_FACES, DETAILING, against(gap, limit, cracks), layout.x, case)
        most, words = 5 * math.floor(float(limit) / 5), at_most(float(limit), Unit.LENGTH, 5)
        advice = f"Put bars up both side faces at {words} or less, to half the height, {failing_range(check)}."
        yield check.advised(joined(advice, words), cure_for(check, Measure.SIDE_FACE_BARS, most, Unit.LENGTH))


def _side_covers(layout: Layout) -> Array:
    """For each bar row and then each strand row: from the further side face to the nearest steel at its level."""
    rows: list[BarRow | StrandRow] = [*layout.bars.rows, *layout.strands.rows]
    covers = np.full(len(rows), np.inf)
    for i, (row, host) in enumerate(zip(rows, (*layout.bars.host, *layout.strands.host), strict=True)):
        xs = np.array([x for other in rows if abs(other.y - row.y) < 25 for x in other.x])
        if len(stretches := stretches_at(layout.parts[host].part, row.y)):
            covers[i] = max(np.abs(xs - face).min() for face in (stretches.min(), stretches.max()))
    return covers


def _stirrup_angles(layout: Layout, rules: VerificationRules) -> Iterator[Check]:
    for i, zone in enumerate(layout.girder.stirrups):
        if zone.angle != 90:
            least = rules.flattest_stirrups()
            assert least.clause is not None
            angle = given("α", min(zone.angle, 180 - zone.angle), Unit.DEGREES, "their angle to the axis")
            case = Case(part=zone.part, detail=f"stirrup zone {i + 1}")
            check = held(STIRRUP_ANGLE, DETAILING, Rule(least, angle, least.clause), cases=case)
            cure = Cure(Measure.STEEPER_STIRRUPS, float(least), Unit.DEGREES, zone.start, zone.end)
            yield check.advised(f"Stand them at {float(least):g}° or steeper.", cure)


def bonding_together(ends: Sequence[tuple[float, int, float]], debonded: int) -> tuple[int, int]:
    """The most strands whose bond begins within 60 diameters, and the most that may, of so many debonded ones.

    Each of the `ends` is a debonded length, with its count of strands and their diameter.
    """
    near = (sum(n for other, n, _ in ends if 0 <= other - length < 60 * size) for length, _, size in ends if length)
    return max(near, default=0), 6 if debonded > 10 else 4


def debonding_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    """A row is all the strands of one level."""
    layout = state.layout
    rows, cure = layout.strands.rows, Cure(Measure.LESS_DEBONDING)
    for side, end in enumerate(("left end", "right end")):
        if not (
            debonded := [
                (row, steel) for row, steel in zip(rows, layout.strands.materials, strict=True) if row.debonds[side]
            ]
        ):
            continue
        counts = Counter[float]()
        for row, _ in debonded:
            counts[row.y] += len(row.x)
        shares = {y: count / sum(len(row.x) for row in rows if row.y == y) for y, count in counts.items()}
        share = solved("ρ_d", max(shares.values()), Unit.FRACTION, "debonded share of a row")
        most = given("ρ_d,max", MOST_DEBONDED_IN_ROW, Unit.FRACTION, "its limit", Origin.CODE, DEBONDING)
        check = held(DEBONDED_IN_ROW, DETAILING, against(share, most), cases=Case(detail=end))
        yield check.advised("Spread the debonding over more rows, or harp strands instead.", cure)
        ends = [(row.debonds[side], len(row.x), steel.spec.diameter) for row, steel in debonded]
        together, allowed = bonding_together(ends, counts.total())
        rule = against(
            solved("n_s", together, Unit.NONE, "strands whose bond begins within 60 diameters"),
            given("n_s,max", allowed, Unit.NONE, f"of {counts.total()} debonded strands", Origin.CODE, DEBONDING),
        )
        check = held(DEBONDED_AT_SECTION, DETAILING, rule, cases=Case(detail=end))
        yield check.advised("Stagger the debonded lengths by 60 diameters or more.", cure)
