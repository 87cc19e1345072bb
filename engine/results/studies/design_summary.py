"""A designed girder in words, numbers and drawings."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from engine.calc.blocks import Block, Cell, Column, Quantity, Table, Text, Utilisation
from engine.calc.check import UNBOUNDED
from engine.calc.drawing import Drawing
from engine.calc.units import Unit
from engine.model.project import Project
from engine.results.girder import inputs
from engine.results.girder.drawing import elevation
from engine.results.section.drawing import section_drawing
from engine.running.context import context_of
from engine.running.girders import state_of
from engine.studies.design.concrete import strength_at_release
from engine.studies.design.girder import Design, Finding, main_steel
from engine.studies.design.quantities import quantities_of

_SCHEDULES = ("Strands", "Bars", "Stirrups", "Transverse bars")


def side_by_side(title: str, first: str, columns: Mapping[str, Mapping[str, Cell]]) -> Table:
    labels = dict.fromkeys(label for cells in columns.values() for label in cells)
    rows = tuple((label, *(cells.get(label) for cells in columns.values())) for label in labels)
    return Table(title, (Column(first), *map(Column, columns)), rows)


def figures(project: Project, name: str) -> dict[str, Cell]:
    girder, amounts = project.girders[name], quantities_of(project, name)
    strands = project.sections[girder.section].strands
    cells: dict[str, Cell] = {"Main steel": main_steel(project, name)}
    if strands:
        cells["Debonded strands"] = sum(len(row.x) for row in strands if row.is_debonded)
        cells["Harped strands"] = sum(len(row.x) for row in strands if row.harp)
        cells["Jacking stress"] = Quantity(max(row.stress for row in strands), Unit.STRESS)
        cells["Strength at release, as checked"] = Quantity(strength_at_release(project, name), Unit.STRESS)
    if girder.lifting_points:
        cells["Lifting points, from the end"] = Quantity(min(girder.lifting_points), Unit.SPAN)
    if girder.bearing.length:
        cells["Bearing length"] = Quantity(girder.bearing.length, Unit.LENGTH)
    return cells | {
        "Overall depth": Quantity(amounts.depth, Unit.LENGTH),
        "Precast mass": Quantity(amounts.precast_mass, Unit.MASS),
        "Mass of strands": Quantity(round(amounts.strand), Unit.MASS),
        "Mass of bars and stirrups": Quantity(round(amounts.rebar), Unit.MASS),
    }


def utilisation_cells(findings: tuple[Finding, ...]) -> dict[str, Cell]:
    ranked = sorted(findings, key=lambda finding: -(finding.utilisation or 0))
    return {finding.title: Utilisation(finding.utilisation) for finding in ranked}


def drawings(project: Project, name: str, when: str) -> tuple[Drawing, Drawing]:
    """`when` ends their titles, as "after the design" does."""
    section = section_drawing(project, project.girders[name].section, shows="steel")
    return replace(section, title=f"Section {when}"), replace(elevation(project, name), title=f"Elevation {when}")


def schedules(project: Project, name: str) -> list[Block]:
    """The steel, as the report's inputs list it."""
    context = context_of(project)
    listed = inputs.blocks(context, state_of(context, name))
    return [block for block in listed if isinstance(block, Table) and block.title in _SCHEDULES]


def conflict_blocks(design: Design) -> list[Block]:
    if not design.conflicts:
        return [
            Text(f"{design.obstacle}. Thicken the section, or check the cover and the plant's positions.", "warning")
        ]
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (conflict.steel, check.title, Utilisation(check.utilisation), check.remark)
        for conflict in design.conflicts
        for check in conflict.failures
    )
    columns = (Column("With"), Column("Failing check"), Column("Utilisation"), Column("Remark"))
    return [Text(f"Nothing passes: {design.obstacle}.", "warning"), Table("The nearest trials", columns, rows)]


def _finding_values(finding: Finding) -> dict[str, Any]:
    return asdict(finding) | {"utilisation": finding.utilisation and min(finding.utilisation, UNBOUNDED)}


def design_values(design: Design, name: str) -> dict[str, Any]:
    if (project := design.project) is None:
        conflicts = [
            {"steel": conflict.steel, "failures": [_finding_values(check) for check in conflict.failures]}
            for conflict in design.conflicts
        ]
        return {"found": False, "obstacle": design.obstacle, "conflicts": conflicts}
    girder = project.girders[name].model_dump(mode="json")
    section = project.sections[girder["section"]].model_dump(mode="json")
    return {
        "found": True,
        "steel": main_steel(project, name),
        "strand_count": sum(len(row["x"]) for row in section["strands"]),
        "governing": design.governing and _finding_values(design.governing),
        "release_strength": strength_at_release(project, name) if section["strands"] else None,
        "not_checked": [finding.name for finding in design.not_checked],
        "advice": [_finding_values(finding) for finding in design.advice],
        "quantities": asdict(quantities_of(project, name)),
        **{key: section[key] for key in ("strands", "bars")},
        **{key: girder[key] for key in ("stirrups", "transverse_bars", "lifting_points", "bearing")},
    }
