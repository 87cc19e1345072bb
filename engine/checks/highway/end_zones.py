"""The steel around the strands at each end: their confinement, and the tie across a bottom flange."""

from collections.abc import Iterator

import numpy as np

from engine.calc.check import Case, Check, Identity, not_applicable, not_checked
from engine.calc.cure import Cure, Measure
from engine.calc.formula import solved
from engine.calc.prose import at_least, at_most, figure, joined
from engine.calc.units import Unit
from engine.checks.common import DETAILING, ULTIMATE, against, held
from engine.checks.member import member_of
from engine.checks.places import Side
from engine.checks.sheared import Sheared
from engine.checks.stirrup_runs import StirrupRun
from engine.codes.highway import Bulb, Confinement, HighwayRules
from engine.codes.rule import Rule
from engine.girder.cutouts import bar_area
from engine.girder.layout import Layout
from engine.model.girder import StirrupZone, TransverseBars
from engine.section.cuts import corners, flange_cuts, webs_of
from engine.section.geometry import profile_of

CONFINEMENT = Identity.titled("end-zone-confinement", "Confinement reinforcement")
FLANGE_TIE = Identity.titled("end-zone-flange-tie", "Tie across the bottom flange")
_OWN_HOOPS = 'If hoops of their own do this, clear "Wraps the bottom flange" on the stirrups.'


def confinement_of(layout: Layout, rules: HighwayRules) -> Confinement | None:
    """Boxes and slabs are spared it."""
    precast = [part.part for part in layout.parts if part.is_precast]
    if not layout.strands.rows or member_of(layout.section, layout.girder) != "beam" or any(p.holes for p in precast):
        return None
    return rules.confinement(profile_of(*precast).height)


def _wrapping(layout: Layout) -> list[StirrupZone]:
    return [zone for zone in layout.girder.stirrups if zone.wraps_flange and zone.part == layout.parts[0].name]


def _notch(layout: Layout, end: str) -> float:
    return sum(dap.length for dap in layout.girder.daps if dap.end in ("both", end))


def _from_end(layout: Layout, end: str, reach: float) -> tuple[float, float]:
    """The bottom flange of a dapped end begins at the face of the notch."""
    length, face = layout.girder.length, float(_notch(layout, end))
    far = min(face + reach, length)
    return (face, far) if end == "left" else (length - far, length - face)


def confinement_checks(layout: Layout, rules: HighwayRules) -> Iterator[Check]:
    if (asked := confinement_of(layout, rules)) is None:
        if layout.strands.rows:
            yield not_applicable(CONFINEMENT, "Boxes and slabs are spared it.", group=DETAILING)
        return
    sizes = (
        figure(asked.diameter, Unit.LENGTH, 1),
        at_most(float(asked.spacing), Unit.LENGTH),
        at_least(asked.reach, Unit.LENGTH),
    )
    words = "bars of {} or more at {}, over {} at each end".format(*sizes)
    if not (zones := _wrapping(layout)):
        reason = joined(f"No stirrups wrap the strands. Detail hoops around them: {words}.", *sizes)
        yield not_checked(CONFINEMENT, reason, asked.spacing.clause, DETAILING)
        return
    zones = [zone for zone in zones if zone.diameter >= asked.diameter]
    stretches, spacings = StirrupRun(zones, layout).stretches, np.array([zone.spacing for zone in zones])
    for end in ("left", "right"):
        start, stop = _from_end(layout, end, asked.reach)
        # The first stirrup stands up to a spacing inside the end.
        inside = float(asked.spacing) / 2
        edges = np.unique(
            np.clip([start, stop, *stretches.ravel()], max(start, inside), min(stop, layout.girder.length - inside))
        )
        middles = ((edges[1:] + edges[:-1]) / 2)[np.diff(edges) > 1e-3, None]
        count = ((middles > stretches[:, 0]) & (middles < stretches[:, 1])) @ (1 / spacings)
        widest = 1 / max(float(count.min(initial=np.inf)), 1 / asked.reach)
        spacing = solved(
            "s", widest, Unit.LENGTH, "widest spacing of such bars there; the whole length if there are none"
        )
        check = held(CONFINEMENT, DETAILING, against(spacing, asked.spacing), cases=Case(detail=f"{end} end"))
        cure = Cure(Measure.MORE_STIRRUPS, float(asked.spacing), Unit.LENGTH, start, stop)
        yield check.advised(joined(f"Wrap the strands in {words}. {_OWN_HOOPS}", *sizes), cure)


def flange_tie_checks(sheared: Sheared, rules: HighwayRules) -> Iterator[Check]:
    part = sheared.stage.layout.parts[0]
    if len(webs := webs_of([part.part])) != 1 or part.part.holes or flange_cuts([part.part], "bottom") is None:
        return
    # A dapped end does not bear on its flange.
    for side in (side for side in sheared.sides if not _notch(sheared.stage.layout, side.end)):
        if side.is_in_span and (bulb := _bulb(sheared, side, (float(webs[0][0]), float(webs[0][1])))) is not None:
            yield _flange_tie(sheared, side, rules, bulb)


def _bulb(sheared: Sheared, side: Side, web: tuple[float, float]) -> Bulb | None:
    """With the outstand that holds more strands. None if neither has any."""
    layout, end, shape = sheared.stage.layout, int(side.end == "right"), sheared.anatomy.precast
    levels, middle, half = np.asarray(corners(shape)), sum(web) / 2, (web[1] - web[0]) / 2
    narrow = levels[(shape.width_at(levels) <= 1.05 * 2 * half) & (levels > shape.bottom + 0.02 * shape.height)]
    top, from_end = float(narrow.min(initial=shape.centroid)), abs(side.face - end * layout.girder.length)
    bonded = [row for row in layout.strands.rows if row.debonds[end] <= from_end]
    places = np.reshape([(x - middle, row.harp.y_end if row.harp else row.y) for row in bonded for x in row.x], (-1, 2))
    places = places[places[:, 1] < top]
    outstand = max(
        (places[sense * places[:, 0] > half + 1e-3] for sense in (-1, 1)), key=lambda own: np.abs(own[:, 0]).sum()
    )
    if not len(outstand):
        return None
    soffit = float(shape.width_at(np.array([shape.bottom + 1e-3]))[0])
    reaction = sheared.stage.envelope("ultimate").reaction_max[:, end]
    return Bulb(
        solved("V_u", reaction, Unit.FORCE, "factored reaction"),
        solved("N_w", len(places), Unit.NONE, "bonded strands in the bottom flange"),
        solved("n_f", len(outstand), Unit.NONE, "bonded strands in one outstand"),
        solved(
            "x_p", np.abs(outstand[:, 0]).mean(), Unit.LENGTH, "centroid of an outstand's strands, from the web's axis"
        ),
        solved("y_p", outstand[:, 1].mean() - shape.bottom, Unit.LENGTH, "that centroid above the soffit"),
        solved("h_b", top - shape.bottom, Unit.LENGTH, "height of the bottom flange"),
        solved("b_b", min(layout.girder.bearing.width or soffit, soffit), Unit.LENGTH, "width of the bearing"),
    )


def _flange_tie(sheared: Sheared, side: Side, rules: HighwayRules, bulb: Bulb) -> Check:
    """Each pair of legs of a stirrup that wraps the flange has one bar across it."""
    layout, force = sheared.stage.layout, rules.flange_tie(bulb)
    reach = abs(side.face - (side.end == "right") * layout.girder.length) + sheared.anatomy.precast.height / 4
    start, stop = _from_end(layout, side.end, reach)
    zones = _wrapping(layout)
    across = [
        bars for bars in layout.girder.transverse_bars if bars.flange == "bottom" and bars.part == layout.parts[0].name
    ]
    if not zones and not across:
        tie, zone = at_least(force.value.max(), Unit.FORCE), at_most(reach, Unit.LENGTH)
        reason = joined(f"None is given. Tie {tie} across, within {zone} of the end.", tie, zone)
        return not_checked(FLANGE_TIE, reason, force.clause, ULTIMATE)
    lengths = [
        *np.diff(np.clip(StirrupRun(zones, layout).stretches, start, stop)).ravel(),
        *[stop - start] * len(across),
    ]
    steel: list[StirrupZone | TransverseBars] = [*zones, *across]
    counts = [*(max(zone.legs // 2, 1) for zone in zones), *[1] * len(across)]
    holds = sum(
        count * length / bars.spacing * bar_area(bars.diameter) * float(layout.materials.rebar(bars.material).fyd)
        for bars, count, length in zip(steel, counts, lengths, strict=True)
    )
    assert force.clause is not None
    provided = solved("T_n", holds, Unit.FORCE, "yield force of the bars across it, up to h/4 beyond the bearing")
    cases = [case._replace(detail=f"{side.end} end") for case in sheared.cases]
    check = held(FLANGE_TIE, ULTIMATE, Rule(force, provided, force.clause), None, cases)
    near = at_most(reach, Unit.LENGTH)
    return check.advised(
        joined(f"Put more steel across the flange within {near} of the end, or widen the bearing. {_OWN_HOOPS}", near),
        Cure(Measure.MORE_STIRRUPS, start=start, end=stop),
    )
