"""The main steel as it is drawn, as one more layout that the designer may choose."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations

import shapely

from engine.calc.drawing import Point
from engine.model.materials import Strand
from engine.model.project import Project
from engine.model.rings import polygon_of
from engine.model.section import BarRow, StrandRow
from engine.section.shapes.rows import chords
from engine.studies.design.grid import core_of
from engine.studies.design.job import Job, main_bars

# In mm, and in MPa.
_NEAR = 1.0
_OFF_CENTRE = 5.0
# Of the length.
_HOLD_DOWN_PLAY = 0.025


def main_steel_volume(project: Project, name: str) -> float:
    """Of the strands, or where there are none of the bottom bars."""
    girder = project.girders[name]
    if strands := project.sections[girder.section].strands:
        return girder.length * sum(len(row.x) * project.material(row.material, Strand).area for row in strands)
    return sum(
        len(row.x) * row.bar_area * ((row.end or girder.length) - (row.start or 0)) for row in main_bars(project, name)
    )


def keeps_to_the_rules(job: Job) -> bool:
    """Whether it is of the kind that is asked for, symmetrical, and within the girder's design rules."""
    rules, strands, bars = job.girder.design, job.section.strands, main_bars(job.context.project, job.name)
    if job.strand:
        return bool(strands) and _is_placed_well(job, strands) and _strands_keep_to_them(job, strands)
    sizes = (abs(row.diameter - (rules.bar_diameter or row.diameter)) < 0.1 for row in bars)
    is_as_asked = all(sizes) and all(rules.rebar in (None, row.material) for row in bars)
    return bool(bars) and not strands and is_as_asked and _is_placed_well(job, bars)


def _is_among(point: Point, others: Sequence[Point]) -> bool:
    return any(math.dist(point, other) < _NEAR for other in others)


def _is_placed_well(job: Job, rows: Sequence[StrandRow | BarRow]) -> bool:
    places = [(x, row.y) for row in rows for x in row.x]
    places += [(x, row.harp.y_end) for row in rows if isinstance(row, StrandRow) and row.harp for x in row.x]
    if job.positions and not all(_is_among(place, job.positions) for place in places):
        return False
    if job.girder.design.cover:
        size = job.room.diameter if job.strand else max(row.diameter for row in rows if isinstance(row, BarRow))
        core = core_of(job.part, job.room._replace(diameter=size, cover=job.room.cover - _NEAR))
        if not all(shapely.intersects_xy(core, *place) for place in places):
            return False
    return _is_symmetrical(job, rows)


def _is_symmetrical(job: Job, rows: Sequence[StrandRow | BarRow]) -> bool:
    """Each piece has its like across its level, and each stem of a double tee has its steel centred."""
    concrete = polygon_of(job.part)
    for row in rows:
        if not (cuts := chords(concrete, row.y)):
            return False
        alike = [x for other in rows if other.model_copy(update={"x": row.x}) == row for x in other.x]
        if not all(any(abs(x + other - cuts[0][0] - cuts[-1][1]) < _OFF_CENTRE for other in alike) for x in row.x):
            return False
        for left, right in cuts if len(cuts) == 2 and not job.part.holes else ():
            own = [x - (left + right) / 2 for other in rows if other.y == row.y for x in other.x if left < x < right]
            if abs(sum(own)) > _OFF_CENTRE * len(own):
                return False
    return True


def _strands_keep_to_them(job: Job, rows: Sequence[StrandRow]) -> bool:
    rules, length = job.girder.design, job.girder.length
    counts, debonded = Counter[float](), Counter[float]()
    for row in rows:
        counts[row.y] += len(row.x)
        debonded[row.y] += len(row.x) * row.is_debonded
    gaps = (math.dist(*pair) for pair in combinations([(x, row.y) for row in rows for x in row.x], 2))
    plain = job.grid.plain(counts.total()) if job.grid else []
    fills = ([sum(len(g.xs) for g in one if g.y == y) for y in sorted({g.y for g in one})] for one in plain)
    bends = [row.harp.hold_down / length for row in rows if row.harp]
    return all(
        (
            all(rules.strand in (None, row.material) for row in rows),
            all(abs(row.stress - (rules.stress or row.stress)) < _NEAR for row in rows),
            job.positions or min(gaps, default=math.inf) > rules.pitch - _NEAR,
            not rules.plain_rows or [counts[y] for y in sorted(counts)] in fills,
            all(rules.relief == "harp" and abs(at - rules.hold_down) <= _HOLD_DOWN_PLAY for at in bends),
            debonded.total() <= (rules.relief == "debond") * rules.most_debonded * counts.total() + 1e-9,
            all(debonded[y] <= rules.most_debonded_in_row * counts[y] + 1e-9 for y in counts),
            all(max(row.debonds) <= rules.longest_debond * length + _NEAR for row in rows),
        )
    )
