"""A girder's concrete, changed without changing anything else that is made of it."""

import math

from engine.materials.ageing import age_symbol
from engine.materials.naming import with_values
from engine.model.edit import edit, free_name, uses_of
from engine.model.materials import Concrete
from engine.model.project import Project
from engine.running.context import context_of
from engine.studies.design.job import precast_index, with_own_section


def precast_concrete(project: Project, name: str) -> str:
    return project.sections[project.girders[name].section].parts[precast_index(project, name)].material


def strength_at_release(project: Project, name: str) -> float:
    concrete = context_of(project).materials.concrete(precast_concrete(project, name))
    return float(concrete.at(project.girders[name].stages[0].day).fck)


def reached_at_release(project: Project, name: str) -> float:
    """The most that the mix's measured strengths support by then. Infinite if it has none."""
    concrete = context_of(project).materials.concrete(precast_concrete(project, name))
    age = age_symbol(project.girders[name].stages[0].day)
    return float(concrete.ageing.actual(age).characteristic) + 0.05 if concrete.spec.measured.fcm else math.inf


def with_concrete(project: Project, name: str, changes: dict[str, object], part: str | None = None) -> Project:
    """Of that part, or else of the precast one. It is copied if anything but the girder's own anchors uses it too."""
    project = with_own_section(project, name)
    key = project.girders[name].section
    parts = project.sections[key].parts
    index = precast_index(project, name) if part is None else [one.name for one in parts].index(part)
    material = parts[index].material
    lifting = [one for one, anchor in project.anchors.items() if anchor.lifting and anchor.lifting.girder == name]
    paths = {("sections", key, "parts", index, "material"), *(("anchors", one, "material") for one in lifting)}
    uses = [use.path for use in uses_of(project, ("materials", material))]
    if not paths.issuperset(uses):
        copy = free_name(f"{material[:90]} for {name[:90]}", project.materials)
        moved = {path: copy for path in uses if path in paths}
        project, material = edit(project, {("materials", copy): project.materials[material], **moved}), copy
    return with_values(project, material, changes)[0]


def with_release_strength(project: Project, name: str, strength: float) -> Project:
    concrete, day = project.material(precast_concrete(project, name), Concrete), project.girders[name].stages[0].day
    strength = min(strength, concrete.fck)
    others = [(age, value) for age, value in concrete.specified_strength if (age - day) * (value - strength) > 0]
    return with_concrete(project, name, {"specified_strength": sorted([*others, (day, strength)])})
