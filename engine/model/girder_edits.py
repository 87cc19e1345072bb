"""Edits to a girder that touch several of its fields at once, so that it stays valid."""

from collections.abc import Iterable
from typing import Any, Literal

from engine.calc.errors import InputError, KeyPath
from engine.model.edit import edit, free_name, remove, uses_of
from engine.model.girder import Girder, Stage
from engine.model.girder import StageAction as StageAction
from engine.model.project import Project
from engine.model.references import uses_in

_USUAL_CASTING_DAY = 30.0
_HARDENING_DAYS = 7.0
_POSITION_KEYS = ("from", "to", "at", "lifting_points", "stations", "props")


def set_length(project: Project, name: str, length: float) -> Project:
    """The overhangs stay. Positions between the supports keep their share of the span."""
    left, right = project.girders[name].overhangs
    if length <= 2 * (left + right):
        left, right = (0.1 * length * each / (left + right) for each in (left, right)) if length > 0 else (0, 0)
    return _resized(project, name, length - left - right, left, right)


def set_span(project: Project, name: str, span: float) -> Project:
    """The girder grows or shrinks with its span, so that the overhangs stay."""
    return _resized(project, name, span, *project.girders[name].overhangs)


def set_overhang(project: Project, name: str, overhang: float, right: float | None = None) -> Project:
    """At both ends, unless the `right` one is given too. The span stays."""
    right = overhang if right is None else right
    if min(overhang, right) < 0:
        raise InputError.at(("girders", name, "length"), "The supports must stand under the girder.")
    return _resized(project, name, project.girders[name].span, overhang, right)


def set_length_keeping_span(project: Project, name: str, length: float) -> Project:
    """Equal overhangs stay equal. Of unequal ones, the right takes the change."""
    girder = project.girders[name]
    left = round((length - girder.span) / 2, 6) if girder.left_overhang is None else girder.left_overhang
    if length < girder.span + max(left, 0) - 1e-6:
        raise InputError.at(("girders", name, "length"), "The girder must reach both supports. Shorten the span first.")
    return set_overhang(project, name, left, max(round(length - girder.span - left, 6), 0))


def _resized(project: Project, name: str, span: float, left: float, right: float) -> Project:
    girder, path, length = project.girders[name], ("girders", name), span + left + right
    if span <= 0:
        raise InputError.at((*path, "span"), "The span must be greater than zero.")
    # End zones answer to the bearing and the anchorage, not to the span, and keep their length where there is room.
    end_zone = min(girder.span, span) / 8

    def from_end(distance: float, end: int) -> float:
        old_overhang, overhang = girder.overhangs[end], (left, right)[end]
        if distance <= old_overhang:
            return distance * overhang / old_overhang if old_overhang else 0.0
        inside = distance - old_overhang
        if inside > girder.span / 2:
            return length - from_end(girder.length - distance, 1 - end)
        stretch = (span / 2 - end_zone) / (girder.span / 2 - end_zone)
        return round(overhang + min(inside, end_zone) + max(inside - end_zone, 0) * stretch, 1)

    def moved(x: float) -> float:
        return from_end(x, 0)

    def with_positions_moved(value: Any, is_position: bool = False) -> Any:
        if isinstance(value, dict):
            return {k: with_positions_moved(v, is_position or k in _POSITION_KEYS) for k, v in value.items()}
        if isinstance(value, list):
            return [with_positions_moved(item, is_position) for item in value]
        return moved(value) if is_position and isinstance(value, int | float) else value

    data = girder.model_dump(mode="json")
    # A test's name is the user's own, and may be spelt like a key.
    tests = {key: with_positions_moved(test) for key, test in data.pop("load_tests").items()}
    sizes = {"length": length, "span": span, "left_overhang": None if left == right else left}
    changes: dict[KeyPath, Any] = {path: with_positions_moved(data) | {"load_tests": tests} | sizes}
    for end, key in enumerate(("supports", "right_support")):
        if (inset := getattr(girder.storage, key)) is not None:
            changes[path]["storage"][key] = from_end(inset, end)
    if sum(other.section == girder.section for other in project.girders.values()) == 1:
        section, at = project.sections[girder.section], ("sections", girder.section)
        for i, bars in enumerate(section.bars):
            changes[(*at, "bars", i)] = with_positions_moved(bars.model_dump(mode="json"))
        for i, row in enumerate(section.strands):
            for end, key in enumerate(("debond", "right_debond")):
                if debond := getattr(row, key):
                    changes[(*at, "strands", i, key)] = from_end(debond, end)
            if row.harp:
                changes[(*at, "strands", i, "harp", "hold_down")] = min(moved(row.harp.hold_down), length / 2)
    return edit(project, changes)


def move_zone_edge(project: Project, name: str, index: int, edge: Literal["from", "to"], x: float) -> Project:
    """A zone of the same part that begins where this one ends follows, so that no gap opens."""
    zones = project.girders[name].stirrups
    was = zones[index].start if edge == "from" else zones[index].end
    changes: dict[KeyPath, float] = {("girders", name, "stirrups", index, edge): x}
    for i, zone in enumerate(zones):
        if zone.part == zones[index].part and (zone.end if edge == "from" else zone.start) == was:
            changes["girders", name, "stirrups", i, "to" if edge == "from" else "from"] = x
    return edit(project, changes)


def _in_order(stages: Iterable[Stage]) -> tuple[Stage, ...]:
    return tuple(sorted(stages, key=lambda stage: stage.day))


def _with_stages(project: Project, name: str, stages: Iterable[Stage]) -> Project:
    return edit(project, {("girders", name, "stages"): [s.model_dump(mode="json") for s in _in_order(stages)]})


def move_stage(project: Project, name: str, stage_name: str, day: float) -> Project:
    """It takes its place in the order of days."""
    stages = project.girders[name].stages
    return _with_stages(
        project, name, (s.model_copy(update={"day": day}) if s.name == stage_name else s for s in stages)
    )


def add_stage(project: Project, name: str, action: StageAction, day: float) -> tuple[Project, str]:
    """Returns the new stage's name too. A cast or composite stage takes the last part that still lacks one."""
    girder, part = project.girders[name], None
    if action in ("cast", "composite"):
        staged = {(stage.action, stage.part) for stage in girder.stages}
        lacking = [
            p.name
            for p in project.sections[girder.section].parts[1:]
            if (action, p.name) not in staged and (action == "cast" or ("cast", p.name) in staged)
        ]
        if not lacking:
            raise InputError.at(("girders", name, "stages"), f'No part is waiting for a "{action}" stage.')
        part = lacking[-1]
    label = f"{part} {action}" if part else {"load": "loading", "observe": f"day {day:g}"}.get(action, action)
    stage = Stage(name=free_name(label, [s.name for s in girder.stages]), day=day, action=action, part=part)
    return _with_stages(project, name, (*girder.stages, stage)), stage.name


def delete_stage(project: Project, name: str, stage_name: str) -> Project:
    """What acted from it acts from the next stage. A part that is no longer cast needs no composite stage."""
    stages = project.girders[name].stages
    index = [stage.name for stage in stages].index(stage_name)
    path = ("girders", name, "stages", index)
    if len(stages) == 1:
        raise InputError.at(path, "A girder needs at least one stage.")
    if stages[index].action == "cast":
        for stage in stages:
            if (stage.action, stage.part) == ("composite", stages[index].part):
                return delete_stage(delete_stage(project, name, stage.name), name, stage_name)
    heir = stages[index + 1 if index + 1 < len(stages) else index - 1].name
    return remove(edit(project, {use.path: heir for use in uses_of(project, path)}), path)


def with_topping_stages(girder: Girder, part: str) -> Girder:
    """Cast after any earlier topping carries, and composite before the first later load."""
    after = max(s.day for i, s in enumerate(girder.stages) if i == 0 or s.action in ("cast", "composite"))
    before = min((s.day for s in girder.stages if s.action == "load" and s.day > after), default=float("inf"))
    step = (before - after) / 3
    step = float(int(step)) if 1 <= step < float("inf") else step
    cast = min(max(_USUAL_CASTING_DAY, after + _HARDENING_DAYS), after + step)
    names = [stage.name for stage in girder.stages]
    added = (
        Stage(name=free_name(f"{part} cast", names), day=cast, action="cast", part=part),
        Stage(name=free_name("composite", names), day=cast + min(_HARDENING_DAYS, step), action="composite", part=part),
    )
    return girder.model_copy(update={"stages": _in_order((*girder.stages, *added))})


def without_part(girder: Girder, part: str) -> Girder:
    """The part's stages go too, save those that something else names, which stay as plain stages."""
    own = ("stirrups", "transverse_bars", "curing", "notional_sizes")
    girder = girder.model_copy(
        update={key: tuple(row for row in getattr(girder, key) if row.part != part) for key in own}
    )
    needed = {use.name for use in uses_in(girder) if use.kind == "stage"}
    stages = tuple(
        stage if stage.part != part else Stage(name=stage.name, day=stage.day, action="load")
        for stage in girder.stages
        if stage.part != part or stage.name in needed
    )
    return girder.model_copy(update={"stages": stages})
