"""Loads on a girder. Downward is positive, and x runs from the girder's left end."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from engine.calc.units import Unit
from engine.model.fields import Coordinate, Distance, Input, Model, Name, Real, Size

Category: TypeAlias = Literal[
    "A", "B", "C", "D", "E", "F", "G", "H", "snow", "wind", "traffic", "construction",
    "fatigue", "deflection", "legal", "emergency", "permit",
]  # fmt: skip
_ON_A_ROAD = ("traffic", "fatigue", "deflection", "legal", "emergency", "permit")
_Intensity = Annotated[Real, Field(ge=-1e5, le=1e5)]
_Force = Annotated[Real, Field(ge=-1e9, le=1e9)]
Psi: TypeAlias = Annotated[tuple[Annotated[Real, Field(ge=0, le=1)], ...], Field(min_length=3, max_length=3)]
LONGEST_VEHICLE = 200_000.0


class LoadGroup(Model):
    """What is particular to one variable action. Its key is the `group` of its loads, or their category."""

    psi: Annotated[
        Psi | None, Input("ψ0, ψ1, ψ2", help="Combination, frequent and quasi-permanent. Empty: the code's.")
    ] = None
    excludes: Annotated[
        tuple[Name, ...], Field(max_length=100), Input("Never acts with", help="Other groups, or categories.")
    ] = ()


class _Load(Model):
    name: Annotated[Name, Input("Name")]
    kind: Annotated[Literal["permanent", "variable"], Input("Kind")] = "permanent"
    category: Annotated[
        Category,
        Input(
            "Category",
            help="Of a variable load. In a file: A dwellings, B offices, C assembly, D shops, E storage, "
            "F and G vehicles, H roofs. A construction load acts only until the next composite stage. "
            "Give traffic with its impact and this girder's share. Fatigue, deflection, legal and emergency vehicles "
            "are in no combination: they serve a bridge code's checks of those, and its load rating.",
        ),
    ] = "B"
    stage: Annotated[
        Name | None,
        Input(
            "Acts from",
            help="The stage at which it arrives. Empty: the last, or for a construction load the first cast.",
            refers_to="stage",
        ),
    ] = None
    group: Annotated[
        Name | None,
        Input(
            "Group",
            help="Variable loads of one group are one action, and lead together. Permanent loads of one group take "
            "one factor. Give an independent load a group of its own. Empty: with loads of its category.",
        ),
    ] = None
    psi: Annotated[
        Psi | None, Input("ψ0, ψ1, ψ2", help="Of this part of its action. Empty: its group's.", advanced=True)
    ] = None
    wearing_surface: Annotated[
        bool,
        Input("Wearing surface", help="Surfacing or utilities: a source of its own, which AASHTO factors as DW."),
    ] = False
    structural: Annotated[
        bool,
        Input(
            "Structural weight",
            help="Such as floor units. Where non-structural weight has a factor of its own, all other loads take that.",
            advanced=True,
        ),
    ] = False

    @property
    def action(self) -> str:
        """Of a variable load."""
        return self.group or self.category

    @model_validator(mode="after")
    def _says_its_kind(self) -> Self:
        if self.kind == "permanent" and self.model_fields_set & {"category", "kind"} == {"category"}:
            raise ValueError('It has a category but no kind, so it would count as permanent. Add "kind": "variable".')
        if self.kind == "variable" and self.wearing_surface:
            raise ValueError("A wearing surface is a permanent load. Make it permanent, or unmark it.")
        if self.structural and (self.kind == "variable" or self.wearing_surface):
            raise ValueError("Structural weight is permanent, and is no wearing surface. Unmark one or the other.")
        return self


class VerticalLoad(_Load):
    offset: Annotated[
        Coordinate | None,
        Input(
            "Offset",
            Unit.LENGTH,
            "The x of its line of action in the section, which gives torque. Empty: through the shear centre.",
        ),
    ] = None
    on: Annotated[
        Literal["top", "ledge"] | None,
        Input("Bears on", help="A load on a ledge must be hung up. Empty: whichever lies under its offset."),
    ] = None


class SpreadLoad(VerticalLoad):
    start: Annotated[Distance | None, Field(alias="from"), Input("From", Unit.SPAN, "Empty: the left end.")] = None
    end: Annotated[Distance | None, Field(alias="to"), Input("To", Unit.SPAN, "Empty: the right end.")] = None
    pattern: Annotated[
        Literal["spans", "adverse", "none"] | None,
        Input(
            "Pattern",
            help="Where a variable load may be absent. Spans: on the span or on either overhang. Adverse: over any "
            "length. None: it is there as a whole or not at all. Empty: adverse for traffic, else spans.",
        ),
    ] = None

    @property
    def pattern_used(self) -> Literal["spans", "adverse", "none"]:
        return self.pattern or ("adverse" if self.category in _ON_A_ROAD else "spans")


class UniformLoad(SpreadLoad):
    shape: Literal["uniform"] = "uniform"
    value: Annotated[_Intensity, Input("Value", Unit.LINE_LOAD)]


class TrapezoidalLoad(SpreadLoad):
    shape: Literal["trapezoidal"] = "trapezoidal"
    value: Annotated[_Intensity, Input("Value at the start", Unit.LINE_LOAD)]
    end_value: Annotated[_Intensity, Input("Value at the end", Unit.LINE_LOAD)]


class AreaLoad(SpreadLoad):
    shape: Literal["area"] = "area"
    value: Annotated[Real, Field(ge=-10, le=10), Input("Value", Unit.AREA_LOAD)]
    width: Annotated[Size | None, Input("Loaded width", Unit.SPAN, "Empty: the girder spacing.")] = None


class PointLoad(VerticalLoad):
    shape: Literal["point"] = "point"
    value: Annotated[_Force, Input("Value", Unit.FORCE)]
    at: Annotated[Distance, Input("Position", Unit.SPAN, "From the left end.")]


class AppliedMoment(_Load):
    shape: Literal["moment"] = "moment"
    value: Annotated[
        Real,
        Field(ge=-1e13, le=1e13),
        Input(
            "Value",
            Unit.MOMENT,
            "Clockwise is positive: at the left end it sags the span.",
        ),
    ]
    at: Annotated[Distance, Input("Position", Unit.SPAN, "From the left end.")]


class AxialForce(_Load):
    """Between the supports, as when the bearings restrain the girder's shortening."""

    shape: Literal["axial"] = "axial"
    value: Annotated[_Force, Input("Value", Unit.FORCE, "Tension is positive.")]
    y: Annotated[Coordinate | None, Input("Level", Unit.LENGTH, "In the section. Empty: the soffit.", "y")] = None


class AxleTrain(VerticalLoad):
    """Axles that cross the girder in either direction."""

    shape: Literal["axles"] = "axles"
    kind: Annotated[Literal["variable"], Input("Kind")] = "variable"
    axles: Annotated[
        tuple[tuple[Distance, _Force], ...],
        Field(min_length=1, max_length=50),
        Input("Axles", columns=(("Behind the first", Unit.SPAN), ("Load", Unit.FORCE))),
    ]


Load: TypeAlias = Annotated[
    UniformLoad | AreaLoad | TrapezoidalLoad | PointLoad | AxleTrain | AppliedMoment | AxialForce,
    Field(discriminator="shape"),
]
