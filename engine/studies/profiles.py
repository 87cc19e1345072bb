"""A profile: the code, annex, units, paper and materials with which an office starts its projects."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from engine.calc.errors import KeyPath
from engine.calc.units import UnitSystem
from engine.codes.annexes import applied, as_annex, find_annex
from engine.materials.grades import concrete_classes, usual_grade
from engine.model.annex import Annex
from engine.model.edit import edit, with_material
from engine.model.fields import Model, Name
from engine.model.materials import Concrete, Material
from engine.model.project import Project


class Profile(Model):
    name: Name
    code: Name
    annex: Annex | None = None
    units: UnitSystem = "SI"
    paper: Literal["A4", "Letter"] = "A4"
    materials: Annotated[
        dict[Name, Material], Field(max_length=3, default_factory=dict)
    ]  # a precast concrete, a bar and a strand

    @property
    def concrete(self) -> Concrete | None:
        return next((each for each in self.materials.values() if isinstance(each, Concrete)), None)


class _Usual(NamedTuple):
    code: str
    concrete: str
    annex: str = ""
    units: UnitSystem = "SI"


_COUNTRIES = {"Denmark": "DK", "Finland": "FI", "France": "FR", "Germany": "DE", "Italy": "IT", "Netherlands": "NL"}
_COUNTRIES |= {"Norway": "NO", "Poland": "PL", "Spain": "ES", "Sweden": "SE", "United Kingdom": "UK"}
USUAL = dict(
    sorted(
        {
            "Australia": _Usual("AS3600-2018", "N50"),
            "Brazil": _Usual("NBR6118-2023", "C45"),
            "Europe, recommended values": _Usual("EN1992-2004", "C50/60"),
            "United States, buildings": _Usual("ACI318-19", "6000 psi", units="US"),
            "United States, bridges": _Usual("AASHTO-LRFD", "8000 psi", units="US"),
            **{country: _Usual("EN1992-2004", "C50/60", annex) for country, annex in _COUNTRIES.items()},
        }.items()
    )
)


def usual_profile(name: str) -> Profile:
    """`name` is a key of `USUAL`."""
    code, concrete, annex, units = USUAL[name]
    steels = dict((usual_grade(code, "rebar", units), usual_grade(code, "strand", units)))
    precast = {"cement_class": "R"} | ({"aggregate_size": 19.05} if units == "US" else {})
    return Profile(
        name=name,
        code=code,
        annex=find_annex(annex) if annex else None,
        units=units,
        paper="Letter" if units == "US" else "A4",
        materials={concrete: concrete_classes(code)[concrete].model_copy(update=precast), **steels},
    )


def profile_of(project: Project, name: str) -> Profile:
    """The project's own parameters go into its annex. Its materials are the first of each kind."""
    first = {material.type: key for key, material in reversed(project.materials.items())}
    return Profile(
        name=name,
        code=project.code,
        annex=as_annex(project, name) if project.parameters.get(project.code) else applied(project),
        units=project.report.units,
        paper=project.report.paper,
        materials={key: material for key, material in project.materials.items() if key in first.values()},
    )


def with_profile(project: Project, profile: Profile) -> Project:
    """No material that the project has is changed: it gains those of the kinds that it lacks."""
    settings: dict[KeyPath, str] = {("report", "units"): profile.units, ("report", "paper"): profile.paper}
    project = edit(project, {("code",): profile.code, ("annex",): profile.annex, **settings})
    kinds = {material.type for material in project.materials.values()}
    for name, material in profile.materials.items():
        if material.type not in kinds:
            project = with_material(project, name, material.model_dump(mode="json"))[0]
    return project
