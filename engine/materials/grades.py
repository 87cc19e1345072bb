"""The library of standard grades and published mixes. Steels have nominal values, which a certificate overrules."""

from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from pydantic import TypeAdapter

import resources
from engine.calc.units import UnitSystem
from engine.model.edit import with_material
from engine.model.materials import Concrete, Material
from engine.model.project import Project

Kind: TypeAlias = Literal["concrete", "rebar", "strand"]


class _Region(NamedTuple):
    concretes: str  # the group of its classes
    steels: tuple[str, ...]  # how the names of its grades start
    concrete: str  # these three are usual
    bar: str
    strand: str


# By the start of a code's key.
_REGIONS = {
    ("ACI", "AASHTO"): _Region("Concrete, ACI", ("ASTM",), "5000 psi", "ASTM Grade 60", "ASTM Grade 270, 0.5 in"),
    ("AS3600", "TS199"): _Region("Concrete, AS", ("AS ",), "N32", "AS D500N", "AS 12.7 Relax 2"),
    ("NBR",): _Region("Concrete, NBR", ("NBR",), "C30", "NBR CA-50", "NBR CP 190 RB 12.7"),
}
_EUROPE = _Region("Concrete, Eurocode", ("B5", "Y1", "FeP"), "C30/37", "B500B", "Y1860S7 12.5")
_IN_SI_UNITS = {"ASTM Grade 60": "ASTM Grade 420", "ASTM Grade 270, 0.5 in": "ASTM Grade 1860, 12.7 mm"}
_OF_EVERY_REGION = "Published mixes"


@cache
def grades() -> dict[str, dict[str, Material]]:
    """By group, then by name."""
    content = (resources.ROOT / "materials" / "grades.json").read_bytes()
    return TypeAdapter(dict[str, dict[str, Material]]).validate_json(content)


def _region(code: str) -> _Region:
    return next((region for keys, region in _REGIONS.items() if code.startswith(keys)), _EUROPE)


def concrete_classes(code: str) -> dict[str, Concrete]:
    """Those that the users of this design code order."""
    return {name: grade for name, grade in grades()[_region(code).concretes].items() if isinstance(grade, Concrete)}


def grades_under(code: str) -> dict[str, dict[str, Material]]:
    """The groups of `grades`, with only what the users of this design code order."""
    region, every = _region(code), grades()
    steels = {
        group: {name: grade for name, grade in every[group].items() if name.startswith(region.steels)}
        for group in ("Bars", "Strands")
    }
    return {region.concretes: every[region.concretes], _OF_EVERY_REGION: every[_OF_EVERY_REGION], **steels}


def usual_grade(code: str, kind: Kind, units: UnitSystem = "SI") -> tuple[str, Material]:
    """With its name."""
    region = _region(code)
    name = {"concrete": region.concrete, "rebar": region.bar, "strand": region.strand}[kind]
    name = _IN_SI_UNITS.get(name, name) if units == "SI" else name
    return name, next(group[name] for group in grades().values() if name in group)


def with_some(project: Project, kind: Kind) -> tuple[Project, str]:
    """The project's last material of this kind, or the one that is usual under its code."""
    if own := [name for name, material in project.materials.items() if material.type == kind]:
        return project, own[-1]
    name, grade = usual_grade(project.code, kind, project.report.units)
    return with_material(project, name, grade.model_dump(mode="json"))
