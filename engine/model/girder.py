"""A girder: its section along a length, its stirrups, and the stages of its life."""

from typing import Annotated, Literal, TypeAlias, cast

from pydantic import Field

from engine.calc.units import Unit
from engine.model.bearing import Bearing
from engine.model.design import DesignRules
from engine.model.details import Dap, Opening
from engine.model.exposure import NEAREST, Durability, StatedExposure, is_salted
from engine.model.exposure import Exposure as Exposure
from engine.model.fields import MAX_ROWS, MAX_STAGES, Count, Day, Distance, Input, Model, Name, Pairs, Real, Size
from engine.model.handling import Bed, Handling
from engine.model.loads import Load, LoadGroup
from engine.model.section import Part, Section
from engine.model.service import Service
from engine.model.twist import LedgeBars, LedgeSeat, Torsion

Surface: TypeAlias = Literal["very smooth", "smooth", "rough", "indented"]
StageAction: TypeAlias = Literal["release", "cast", "composite", "load", "observe"]
Member: TypeAlias = Literal["beam", "slab", "rib", "hollow core"]
_Diameter = Annotated[Real, Field(ge=1, le=60), Input("Diameter", Unit.LENGTH, symbol="Ø")]
_Spacing = Annotated[Real, Field(ge=5, le=10_000), Input("Spacing", Unit.LENGTH, symbol="s")]


class StirrupZone(Model):
    """Zones that overlap add up."""

    part: Annotated[Name, Input("Part", refers_to="part")]
    material: Annotated[Name, Input("Steel", refers_to="rebar")]
    diameter: _Diameter
    legs: Annotated[Count, Field(ge=1, le=50), Input("Legs")] = 2
    spacing: _Spacing
    start: Annotated[Distance, Field(alias="from"), Input("From", Unit.SPAN)]
    end: Annotated[Size, Field(alias="to"), Input("To", Unit.SPAN)]
    angle: Annotated[
        Real,
        Field(ge=30, le=150),
        Input("Angle", Unit.DEGREES, "To the axis; below 90° the top leans to the nearer end.", "α"),
    ] = 90
    crosses_interface: Annotated[
        bool, Input("Crosses the interface", help="The stirrup runs on into the topping and is anchored there.")
    ] = False
    wraps_flange: Annotated[
        bool,
        Input("Wraps the bottom flange", help="It runs across a bottom flange, round all its steel.", advanced=True),
    ] = True


class TransverseBars(Model):
    """Bars across a flange or slab."""

    part: Annotated[Name, Input("Part", refers_to="part")]
    material: Annotated[Name, Input("Steel", refers_to="rebar")]
    diameter: _Diameter
    spacing: _Spacing
    flange: Annotated[Literal["top", "bottom"], Input("Flange")] = "top"


class Stage(Model):
    name: Annotated[Name, Input("Name")]
    day: Annotated[Day, Input("Day", Unit.DAYS, "Counted from the casting of the precast part.")]
    action: Annotated[
        StageAction,
        Input("Event", help="When a topping is cast, its weight arrives. Once composite, it carries load."),
    ]
    part: Annotated[Name | None, Input("Part", help="The part that is cast or starts to carry.", refers_to="part")] = (
        None
    )
    props: Annotated[
        tuple[Distance, ...],
        Field(max_length=20),
        Input("Props", Unit.SPAN, "Of a cast stage: where props carry the wet concrete until that part is composite."),
    ] = ()


class Storage(Model):
    """Temporary supports from the first stage on."""

    supports: Annotated[
        Distance | None,
        Input("Overhang", Unit.SPAN, "Their distance from each end. Empty: as on its bearings."),
    ] = None
    right_support: Annotated[Distance | None, Input("Right overhang", Unit.SPAN, "Empty: as at the left.")] = None
    until: Annotated[
        Name | None,
        Input(
            "Erected at stage",
            help="The stage at which it goes on its bearings. Empty: when a part is first cast or a load arrives.",
            refers_to="stage",
        ),
    ] = None


class NotionalSize(Model):
    part: Annotated[Name, Input("Part", refers_to="part")]
    size: Annotated[
        Real, Field(ge=10, le=10_000), Input("Notional size", Unit.LENGTH, "Twice the area over the drying perimeter.")
    ]


class Curing(Model):
    """A spell under cover or in other air. It starts where the part's spell before it ends, or at its casting."""

    until: Annotated[Name | None, Input("Until stage", refers_to="stage")] = None
    until_day: Annotated[
        Day | None, Input("Or until day", Unit.DAYS, "Whichever comes first. With neither: the first stage.")
    ] = None
    humidity: Annotated[
        Real, Field(ge=20, le=100), Input("Humidity", Unit.PERCENT, "100 % for sealed or kept wet.", "RH")
    ] = 100
    part: Annotated[Name | None, Input("Part", help="Empty: every part.", refers_to="part")] = None


class LoadTest(Model):
    """Equal point loads raised to failure. Results are per load point, self-weight apart."""

    stage: Annotated[Name, Input("Stage", refers_to="stage")]
    at: Annotated[tuple[Distance, ...], Field(min_length=1, max_length=20), Input("Load points", Unit.SPAN)]
    measured: Annotated[
        Pairs, Input("Measured curve", columns=(("Deflection", Unit.LENGTH), ("Load per point", Unit.FORCE)))
    ] = ()


class Girder(Model):
    section: Annotated[Name, Input("Section", refers_to="section")]
    length: Annotated[Real, Field(ge=300, le=200_000), Input("Length", Unit.SPAN)]
    span: Annotated[
        Real, Field(ge=300, le=200_000), Input("Span", Unit.SPAN, "Between the centres of the bearings.", "L")
    ]
    left_overhang: Annotated[
        Distance | None,
        Input("Left overhang", Unit.SPAN, "From the left end to its support. Empty: both overhangs are equal."),
    ] = None
    spacing: Annotated[
        Size | None,
        Input("Girder spacing", Unit.SPAN, "Area loads act over it, and it limits the effective flange width."),
    ] = None
    member: Annotated[
        Member | None,
        Input(
            "Kind of member",
            help="Slabs and ribs are spared some rules. Empty: hollow core if it is built as such, else beam.",
        ),
    ] = None
    isolated: Annotated[
        bool,
        Input("Isolated member", help="No slab or neighbour would take over its load.", advanced=True),
    ] = False
    humidity: Annotated[Real, Field(ge=20, le=100), Input("Relative humidity", Unit.PERCENT, symbol="RH")] = 70
    curing: Annotated[
        tuple[Curing, ...],
        Field(max_length=12),
        Input("Curing and storage", help="Spells under cover or in other air, before the girder's own humidity holds."),
    ] = ()
    losses: Annotated[
        Literal["time-step", "lump-sum"],
        Input("Losses", help="Step-by-step creep superposition, or the code's one-line formula on the gross section."),
    ] = "time-step"
    lump_sum: Annotated[
        Literal["code", "Zia"],
        Input("Lump sum by", help="For lump-sum losses: the code's formula, or that of Zia et al., as PCI has it."),
    ] = "code"
    given_loss: Annotated[
        Annotated[Real, Field(ge=1, le=50)] | None,
        Input("Total loss", Unit.PERCENT, "Of the jacking stress, in the end. It takes the place of a lump sum."),
    ] = None
    release: Annotated[Literal["gradual", "sudden"], Input("Release of the strands")] = "gradual"
    exposure: Annotated[
        StatedExposure, Input("Exposure class", help="A class of another code is taken as this code's nearest.")
    ] = "XC1"
    durability: Annotated[Durability, Input("Durability")] = Durability()
    interface: Annotated[Surface, Input("Interface surface", help="Where the topping meets the girder.")] = "smooth"
    stirrups: Annotated[tuple[StirrupZone, ...], Field(max_length=MAX_ROWS), Input("Stirrups")] = ()
    transverse_bars: Annotated[tuple[TransverseBars, ...], Field(max_length=MAX_ROWS), Input("Transverse bars")] = ()
    ledge_bars: Annotated[tuple[LedgeBars, ...], Field(max_length=MAX_ROWS), Input("Ledge ties and hangers")] = ()
    ledge: Annotated[LedgeSeat, Input("Loads on ledges", advanced=True)] = LedgeSeat()
    torsion: Annotated[Torsion, Input("Torsion", advanced=True)] = Torsion()
    daps: Annotated[tuple[Dap, ...], Field(max_length=2), Input("Dapped ends")] = ()
    openings: Annotated[tuple[Opening, ...], Field(max_length=40), Input("Web openings")] = ()
    lifting_points: Annotated[tuple[Distance, ...], Field(max_length=8), Input("Lifting points", Unit.SPAN)] = ()
    stages: Annotated[tuple[Stage, ...], Field(min_length=1, max_length=MAX_STAGES), Input("Stages")]
    loads: Annotated[tuple[Load, ...], Field(max_length=100), Input("Loads")] = ()
    groups: Annotated[
        dict[Name, LoadGroup],
        Field(max_length=100),
        Input("Load groups", help="Only for an action with ψ factors of its own, or one that excludes another."),
    ] = {}
    stations: Annotated[
        dict[Name, Distance], Field(max_length=100), Input("Named stations", Unit.SPAN, "Results are also given here.")
    ] = {}
    load_tests: Annotated[dict[Name, LoadTest], Field(max_length=50), Input("Load tests")] = {}
    storage: Annotated[Storage, Input("Storage", advanced=True)] = Storage()
    notional_sizes: Annotated[
        tuple[NotionalSize, ...],
        Field(max_length=20),
        Input("Notional sizes", help="A part that is not listed dries over its whole perimeter.", advanced=True),
    ] = ()
    steps_per_decade: Annotated[
        Count,
        Field(ge=2, le=40),
        Input("Time steps per tenfold of time", help="The time counts from each stage.", advanced=True),
    ] = 4
    bed: Annotated[Bed, Input("Casting bed", advanced=True)] = Bed()
    handling: Annotated[Handling, Input("Handling", advanced=True)] = Handling()
    bearing: Annotated[Bearing, Input("Bearings", advanced=True)] = Bearing()
    service: Annotated[Service, Input("Limits in service", advanced=True)] = Service()
    adopted_advice: Annotated[
        tuple[Name, ...],
        Field(max_length=100),
        Input("Adopted advice", help="The ids of checks that bind though the code has no such rule.", advanced=True),
    ] = ()
    design: Annotated[DesignRules, Input("Pre-dimensioning", advanced=True)] = DesignRules()

    @property
    def supports(self) -> tuple[float, float]:
        left, right = self.overhangs
        return left, self.length - right

    @property
    def overhangs(self) -> tuple[float, float]:
        spare = self.length - self.span
        if self.left_overhang is None:
            return spare / 2, spare / 2
        # Lengths typed in feet leave round-off where a support stands at the very end.
        right = spare - self.left_overhang
        return self.left_overhang, right if abs(right) > 1e-6 else 0.0

    @property
    def environment(self) -> Exposure:
        """Its exposure as the nearest class of EN 206, by which the rules that several codes share go."""
        nearest = NEAREST.get(self.exposure) or cast(Exposure, self.exposure)
        return "XD3" if self.durability.has_chlorides and not is_salted(nearest) else nearest

    @property
    def has_final_loss(self) -> bool:
        """Its lump sum, if it takes one, is no formula of the code."""
        return self.lump_sum == "Zia" or self.given_loss is not None

    @property
    def midspan(self) -> float:
        return self.overhangs[0] + self.span / 2

    @property
    def exclusions(self) -> set[frozenset[str]]:
        """The pairs of variable actions that never act together."""
        return {frozenset((name, other)) for name, group in self.groups.items() for other in group.excludes}

    def psi_of(self, load: Load) -> tuple[float, ...] | None:
        """None leaves the factors to the code."""
        return load.psi or (group.psi if (group := self.groups.get(load.action)) else None)

    def stage_index(self, name: str) -> int:
        return next(i for i, stage in enumerate(self.stages) if stage.name == name)

    def end_of(self, spell: Curing) -> float:
        """At its stage or on its day, whichever comes first. With neither, at the first stage."""
        at_stage = None if spell.until is None else self.stages[self.stage_index(spell.until)].day
        return min((day for day in (at_stage, spell.until_day) if day), default=self.stages[0].day)

    def stage_of(self, action: str, part: str | None) -> int | None:
        """Where a part is cast, or becomes composite."""
        return next((i for i, stage in enumerate(self.stages) if (stage.action, stage.part) == (action, part)), None)

    def precast_parts(self, section: Section) -> tuple[Part, ...]:
        """Those that no stage casts."""
        return tuple(part for part in section.parts if self.stage_of("cast", part.name) is None)

    def stages_under(self, load: Load) -> range:
        """A construction load that names no stage arrives with the first cast, and it leaves at the next composite."""
        count = len(self.stages)
        is_passing = load.kind == "variable" and load.category == "construction"
        first = count - 1 if load.stage is None else self.stage_index(load.stage)
        if not is_passing:
            return range(first, count)
        if load.stage is None:
            first = next((i for i, stage in enumerate(self.stages) if stage.action == "cast"), first)
        return range(first, next((i for i in range(first + 1, count) if self.stages[i].action == "composite"), count))

    @property
    def erection(self) -> int:
        """The first stage on the bearings."""
        if self.storage.supports is None:
            return 0
        if self.storage.until is not None:
            return self.stage_index(self.storage.until)
        return self.first_use

    @property
    def first_use(self) -> int:
        """The stage at which a part is first cast or a load arrives; else the last."""
        building = [i for i, stage in enumerate(self.stages) if stage.action in ("cast", "load")]
        return min([*building, *(self.stages_under(load).start for load in self.loads), len(self.stages) - 1])

    @property
    def full_load(self) -> int:
        """The stage by which every lasting load has arrived and every part carries; the last if there are no loads."""
        count = len(self.stages)
        arrivals = [during.start for load in self.loads if (during := self.stages_under(load)).stop == count]
        arrivals += [i for i, stage in enumerate(self.stages) if stage.action == "composite"]
        return max(arrivals, default=count - 1) if self.loads else count - 1

    def only_looks(self, stage: int) -> bool:
        """Whether nothing happens at a stage between the first and the last, so that no result may depend on it."""
        return (
            0 < stage < len(self.stages) - 1
            and self.stages[stage].action == "observe"
            and stage != self.erection
            and all(self.stages_under(load).start != stage for load in self.loads)
        )

    @property
    def lifting_day(self) -> float:
        """The girder is handled bare, so no later than its first use."""
        return min(max(self.handling.lifting_day or 0, self.stages[0].day), self.stages[self.first_use].day)

    @property
    def transport_day(self) -> float:
        return self.handling.transport_day or self.lifting_day

    @property
    def transport_supports(self) -> tuple[float, float] | None:
        """As given, else under two lifting points."""
        handling, points = self.handling, sorted(set(self.lifting_points))
        if handling.transport_supports is not None:
            return self._from_the_ends(handling.transport_supports, handling.right_transport_support)
        return (points[0], points[1]) if len(points) == 2 else None

    def _from_the_ends(self, left: float, right: float | None) -> tuple[float, float]:
        return left, self.length - (left if right is None else right)

    def supports_at(self, stage: int) -> tuple[float, float]:
        if self.storage.supports is None or stage >= self.erection:
            return self.supports
        return self._from_the_ends(self.storage.supports, self.storage.right_support)

    def props_under(self, arrival: int, stage: int) -> tuple[float, ...]:
        """The props that stood when a load arrived, and still stand at `stage`."""
        standing = (
            cast.props
            for cast in self.stages[: arrival + 1]
            if cast.props and stage < (self.stage_of("composite", cast.part) or 0)
        )
        return tuple(sorted({at for props in standing for at in props}))
