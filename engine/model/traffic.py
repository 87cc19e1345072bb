"""A model of road traffic, as data. Those of the codes ship in `resources/traffic`; a project may add its own."""

import json
from functools import cache
from itertools import pairwise
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

import resources
from engine.calc.units import Unit
from engine.model.fields import Count, Distance, Input, Model, Name, Real
from engine.model.loads import LONGEST_VEHICLE, Psi

Role: TypeAlias = Literal["traffic", "fatigue", "legal", "emergency", "permit", "deflection"]
Factors: TypeAlias = Annotated[tuple[Annotated[Real, Field(ge=0, le=5)], ...], Field(min_length=1, max_length=5)]
Pressure: TypeAlias = Annotated[Real, Field(ge=0, le=0.2)]
_Line = Annotated[str, Field(max_length=300)]
_Dynamic = Annotated[Real, Field(ge=1, le=3)]
_Width = Annotated[Real, Field(ge=500, le=10_000)]
# A width in feet that was rounded to the millimetre may fall this far short of a whole number of lanes.
_HAIR = 1.0


class RoadVehicle(Model):
    """What stands in lane 1: axles, a spread load, or both."""

    name: Annotated[Name, Input("Name")] = "vehicle"
    axles: Annotated[
        tuple[tuple[Distance, Annotated[Real, Field(gt=0, le=5e6)]], ...],
        Field(max_length=30),
        Input("Axles", columns=(("Behind the first", Unit.SPAN), ("Load", Unit.FORCE))),
    ] = ()
    dynamic: Annotated[_Dynamic, Input("Dynamic factor", help="On the axles.")] = 1
    spread: Annotated[Pressure, Input("Spread load", Unit.AREA_LOAD, "Over the loaded width, where it is adverse.")] = 0
    spread_dynamic: Annotated[_Dynamic, Input("Dynamic factor on it", advanced=True)] = 1
    gap_after: Annotated[
        Annotated[Count, Field(ge=1)] | None,
        Input("Variable gap after axle", help="Counted from 1.", advanced=True),
    ] = None
    gap_growth: Annotated[Distance, Input("That gap grows by up to", Unit.SPAN, advanced=True)] = 0
    beyond_span: Annotated[Distance, Input("Only on spans longer than", Unit.SPAN, advanced=True)] = 0

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        places = [behind for behind, _ in self.axles]
        if places and (places[0] or any(second <= first for first, second in pairwise(places))):
            raise ValueError("Give each axle's distance behind the first: 0, and then rising. They are not spacings.")
        if places and places[-1] + self.gap_growth > LONGEST_VEHICLE:
            raise ValueError(f"A vehicle may be up to {LONGEST_VEHICLE / 1e3:g} m long.")
        if (self.gap_after or 0) >= max(len(places), 1) or bool(self.gap_after) != bool(self.gap_growth):
            raise ValueError('A variable gap needs both "gap_after", an axle before the last, and "gap_growth".')
        return self


class TrafficModel(Model):
    title: Annotated[_Line, Input("Description")] = ""
    source: Annotated[_Line, Input("Source", help="The standard and its clause.")] = ""
    checked_against: Annotated[_Line, Input("Checked against", advanced=True)] = ""
    role: Annotated[
        Role,
        Input(
            "Used for",
            help="Traffic enters the code's combinations. The others serve only the checks of fatigue, of load "
            "rating and of deflection.",
        ),
    ] = "traffic"
    vehicles: Annotated[
        tuple[RoadVehicle, ...], Field(max_length=6), Input("Vehicles", help="The worst of them is taken.")
    ] = ()
    over_piers: Annotated[
        tuple[RoadVehicle, ...],
        Field(max_length=4),
        Input(
            "Vehicles over piers",
            help="Tried besides on continuous spans: for hogging between the points of contraflexure, and for the "
            "piers' reactions.",
            advanced=True,
        ),
    ] = ()
    track: Annotated[Real, Field(ge=0, le=10_000), Input("Wheel track", Unit.SPAN)] = 2000
    lane_width: Annotated[_Width, Input("Lane width", Unit.SPAN)] = 3000
    most_lanes: Annotated[
        Annotated[Count, Field(ge=1, le=20)] | None, Input("Loaded lanes, at most", help="Empty: all that fit.")
    ] = 1
    loaded_width: Annotated[
        _Width | None,
        Input(
            "Loaded width", Unit.SPAN, "It moves within its lane, with the vehicle. Empty: the lane's.", advanced=True
        ),
    ] = None
    two_lanes_from: Annotated[
        Distance | None,
        Input(
            "Two lanes from",
            Unit.SPAN,
            "A carriageway this wide has two lanes, if only of half its width.",
            advanced=True,
        ),
    ] = None
    axle_factors: Annotated[
        Factors, Input("On the axles, by lane", help="The last holds for all further lanes.", advanced=True)
    ] = (1,)
    spread_factors: Annotated[Factors, Input("On the spread load, by lane", advanced=True)] = (1,)
    presence: Annotated[Factors, Input("On all, by the number of loaded lanes", advanced=True)] = (1,)
    drops_axles: Annotated[
        bool, Input("Leave out axles that relieve", help="Otherwise a vehicle is whole or absent.", advanced=True)
    ] = False
    remaining: Annotated[Pressure, Input("On the remaining area", Unit.AREA_LOAD, advanced=True)] = 0
    footway: Annotated[Pressure, Input("On the footways", Unit.AREA_LOAD, advanced=True)] = 0
    impact: Annotated[
        Literal["NBR 7188"] | None,
        Input("Impact by span", help="CIV, CNF and CIA, on all but footways.", advanced=True),
    ] = None
    axle_psi: Annotated[Psi | None, Input("ψ0, ψ1, ψ2 of the axles", help="Empty: the code's.", advanced=True)] = None
    spread_psi: Annotated[Psi | None, Input("ψ0, ψ1, ψ2 of spread loads", advanced=True)] = None
    brings: Annotated[
        tuple[Name, ...], Field(max_length=10), Input("Brings along", help="Other models, by name.", advanced=True)
    ] = ()

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        if not (self.remaining or self.footway or any(each.axles or each.spread for each in self.vehicles)):
            raise ValueError("It holds no load. Give it a vehicle with axles, or a spread load.")
        if self.track > (self.loaded_width or self.lane_width) or (self.loaded_width or 0) > self.lane_width:
            raise ValueError("The wheel track must fit in the loaded width, and that in the lane.")
        if self.vehicles and all(each.beyond_span for each in self.vehicles):
            raise ValueError('One of its vehicles must serve every span: give that one no "beyond_span".')
        return self

    def on_span(self, span: float) -> Self:
        """Without the vehicles that are meant for longer ones."""
        return self.model_copy(update={"vehicles": tuple(each for each in self.vehicles if span > each.beyond_span)})

    @property
    def needs_lanes(self) -> bool:
        return any(each.axles or each.spread for each in self.vehicles)

    def lanes_on(self, carriageway: float) -> tuple[int, float]:
        """How many lanes a carriageway of that width has, and how wide each is."""
        count = int((carriageway + _HAIR) / self.lane_width)
        if count < 2 and self.two_lanes_from and carriageway + _HAIR >= self.two_lanes_from:
            return 2, carriageway / 2
        return max(count, 1), min(self.lane_width, carriageway / max(count, 1))


@cache
def standard_traffic() -> dict[str, TrafficModel]:
    listed = json.loads((resources.ROOT / "traffic" / "models.json").read_text(encoding="utf-8"))
    return {name: TrafficModel.model_validate(model) for name, model in listed.items()}
