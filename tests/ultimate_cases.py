"""Members and helpers for the tests of shear, anchorage and bearings."""

from functools import cache

from engine.analysis import analyse
from engine.model.file import load
from tests.check_cases import (
    D,
    uniform,
)
from tests.girder_cases import bars, beam, rectangle
from tests.support import FIXTURES

EN, NEW, ACI, AS, NBR = "EN1992-2004", "EN1992-2023", "ACI318-19", "AS3600-2018", "NBR6118-2014"
DENSITY, Z = 2500 * 9.80665e-9, 0.9 * D
ENDS = {"span": 9600, "bearing": {"length": 100}}


def mirrored(right):
    return [*right, *([-x, y] for x, y in reversed(right))]


def ledged(load, **girder):
    """A quarter of the bars lies in each ledge."""
    outline = mirrored([[350, 0], [350, 120], [150, 120], [150, 600]])
    section = {"parts": [rectangle("web", 0, 1) | {"outline": outline}], "bars": [bars(x=[-280, -50, 50, 280])]}
    across = [{"part": "web", "material": "bar", "diameter": 8, "spacing": 200, "flange": "bottom"}]
    return beam(section, **({"loads": uniform(load), "transverse_bars": across} | girder))


def member(name):
    return load(FIXTURES / "ultimate" / f"{name}.json")


def by_id(project):
    return {check.id: check for check in next(iter(analyse(project).girders.values())).checks}


@cache
def checks_in(name):
    return by_id(member(name))


def sides(check):
    return check.demand.at(check.index), check.limit.at(check.index)
