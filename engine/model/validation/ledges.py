"""That a load on a ledge stands on one, and that the ledge has room for its bars."""

from collections.abc import Iterator

from engine.calc.errors import KeyPath, Problem
from engine.model.girder import Girder
from engine.model.ledges import (
    Ledge,
    extent_of,
    hardened_under,
    is_covered,
    is_open,
    ledge_under,
    ledges_of,
    loaded_ledges,
    offset_of,
    precast_of,
)
from engine.model.loads import Load, PointLoad, VerticalLoad
from engine.model.section import Section

# In mm, beyond the section. An offset further out is a position along the girder, or in other units.
_FURTHEST = 10_000.0
_IN_METRES = 2.0


def ledge_problems(girder: Girder, section: Section) -> Iterator[Problem]:
    if not girder.precast_parts(section):
        return
    for i, load in enumerate(girder.loads):
        if isinstance(load, VerticalLoad) and (load.offset is not None or load.on == "ledge"):
            if cause := _misplaced(girder.loads[i], girder, section):
                yield Problem(("loads", i, "on" if load.offset is None else "offset"), f'"{load.name}" {cause}')
            elif ledge := ledge_under(girder.loads[i], section, girder):
                bottom, top = ledge.faces_at(load.offset or 0.0)
                if top - bottom <= girder.ledge.cover + 20:
                    cause = f'Under "{load.name}" the {ledge.name} is {top - bottom:.0f} mm thick, too thin for ties'
                    yield Problem(("loads", i, "offset"), f"{cause} with {girder.ledge.cover:g} mm of cover.")
                start, end = extent_of(ledge, girder)
                if girder.daps and isinstance(load, PointLoad) and not start <= load.at <= end:
                    cause = f'"{load.name}" stands over a dap. The {ledge.name} runs from {start:g} to {end:g} mm.'
                    yield Problem(("loads", i, "at"), cause)
    for i, bars in enumerate(girder.ledge_bars):
        here: KeyPath = ("ledge_bars", i)
        if not ledges_of(precast_of(section, girder)):
            yield Problem(here, "The section has no ledge. Remove these bars.")
        elif bars.start >= bars.end:
            yield Problem((*here, "to"), f"It must lie beyond the start, at {bars.start:g} mm.")
        elif bars.end > girder.length + 1e-6:
            yield Problem((*here, "to"), f"It lies beyond the girder's end, at {girder.length:g} mm.")
        elif bars.spacing <= bars.diameter:
            yield Problem((*here, "spacing"), f"Bars of {bars.diameter:g} mm cannot lie {bars.spacing:g} mm apart.")


def ledge_doubts(girder: Girder, section: Section) -> Iterator[Problem]:
    for i, load in enumerate(girder.loads):
        if (x := offset_of(load)) and abs(x) < _IN_METRES:
            yield Problem(("loads", i, "offset"), f'"{load.name}" has an offset of {x:g} mm. Is that in metres?')
    if girder.ledge_bars and not loaded_ledges(section, girder):
        yield Problem(
            ("ledge_bars",), "No load stands on a ledge, so these bars are not checked. See the loads' offsets."
        )


def _extent(ledge: Ledge) -> str:
    low, high = sorted((ledge.root, ledge.tip))
    return f"the {ledge.name}, which runs from x = {low:g} to {high:g} mm"


def _misplaced(load: Load, girder: Girder, section: Section) -> str:
    assert isinstance(load, VerticalLoad)
    concrete, x = precast_of(section, girder), load.offset
    ledges = ledges_of(concrete)
    if load.on == "ledge" and not ledges:
        return "bears on a ledge, but the section has none."
    if x is None:
        usual = " or ".join(f"{ledge.root + 0.75 * (ledge.tip - ledge.root):g}" for ledge in ledges)
        return f"bears on a ledge, so it needs its offset. Three quarters of the way out is x = {usual} mm."
    if not concrete.bounds[0] - _FURTHEST <= x <= concrete.bounds[2] + _FURTHEST:
        return f"acts at x = {x:g} mm, more than 10 m beside the section. The offset is across the girder."
    if load.on == "top" or not ledges or any(ledge.holds(x) for ledge in ledges):
        return ""
    nearest = min(ledges, key=lambda ledge: abs(x - (ledge.root + ledge.tip) / 2))
    if load.on == "ledge":
        return f"acts at x = {x:g} mm, off {_extent(nearest)}. Move it on to the ledge."
    hardened = hardened_under(load, section, girder)
    if nearest.reach(x) > 0 and is_open(nearest) and not is_covered(hardened, x, concrete.bounds[1]):
        return (
            f"acts at x = {x:g} mm, beyond {_extent(nearest)}. Move it on to the ledge, or say that it bears on the "
            "top if a bracket brings it there."
        )
    return ""
