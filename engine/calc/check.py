"""Checks and warnings. A check that could not be made says so; it never passes."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np

from engine.calc.arrays import Array, Index, Mask, pick
from engine.calc.cure import Cure
from engine.calc.errors import KeyPath
from engine.calc.formula import Symbol
from engine.calc.prose import joined, stretch
from engine.calc.sources import Clause
from engine.calc.vocabulary import ENGINES_OWN, Vocabulary
from engine.calc.working import Step, working

# Demand that equals its limit on paper may exceed it in the last of the twelve digits to which entries are kept.
_ROUND_OFF = 1e-10
# Cases that are alike on paper, such as a girder's two ends, may have come through the solvers by different ways.
_TIE = 1e-9
# JSON has no infinity: a demand on no resistance at all is written as this utilisation.
UNBOUNDED = 999.0

# The resistances that a study of tests can calibrate.
ResistanceModel: TypeAlias = Literal["cracking moment", "ultimate moment", "shear", "joint shear", "anchor cone"]


class Status(StrEnum):
    FAIL = "fail"
    ADVICE = "advice"  # exceeded, but the rule is not the chosen code's, so the verdict stands
    PASS = "pass"
    NOT_CHECKED = "not checked"
    NOT_APPLICABLE = "not applicable"


_RANKS = {status: rank for rank, status in enumerate(Status)}
_EXCEEDED = (Status.FAIL, Status.ADVICE)


@dataclass(frozen=True)
class Notice:
    """A warning. It reaches the screen, the JSON and the report's first page."""

    text: str
    subject: str = ""
    is_about_json: bool = False  # it concerns values that only the JSON holds, and goes nowhere else
    path: KeyPath = ()  # of the input that it doubts, which the window names in its own words

    def __str__(self) -> str:
        return joined(f"{self.subject}: {self.text}", self.text) if self.subject else self.text


@dataclass(frozen=True)
class Identity:
    """Which check it is. Code tells checks apart by `id` alone, which is the same under every design code."""

    id: str
    name: str  # the JSON's, which never changes once it is released
    title: str  # what people read

    @classmethod
    def titled(cls, key: str, title: str) -> Self:
        """Whose name is its title. If that title is ever reworded, the name must be spelt out and stay."""
        return cls(key, title, title)


class Case(NamedTuple):
    """Where and under what a check is made. Whatever does not tell one case from another is empty."""

    stage: str = ""
    combination: str = ""
    part: str = ""
    face: Literal["", "bottom", "top"] = ""
    detail: str = ""

    def __str__(self) -> str:
        place = " of ".join(filter(None, (self.face, self.part)))
        return ", ".join(filter(None, (": ".join(filter(None, (self.stage, self.combination))), place, self.detail)))


ANY_CASE = Case()


@dataclass(frozen=True, eq=False)
class Check:
    """`demand` held against `limit`, at the governing element `index` of their arrays."""

    identity: Identity
    status: Status
    clause: Clause | None = None
    group: str = ""
    utilisation: float | None = None
    reason: str = ""
    advice: str = ""
    governing: Case = ANY_CASE
    demand: Symbol | None = None
    limit: Symbol | None = None
    index: Index = ()
    stations: Array | None = None
    utilisations: Array | None = None  # at each station, the worst over the cases; nan where the check does not apply
    model: ResistanceModel | None = None
    own_standards: frozenset[str] = frozenset()
    words: Vocabulary = ENGINES_OWN
    cures: tuple[Cure, ...] = ()  # the likeliest first; a check that passes has them too, since they lower its ratio
    is_advisory: bool = False  # the chosen code has no such rule
    is_undecided: bool = False  # it should have been made and could not be, so no design is accepted with it
    cases: Sequence[Case] = ()  # along the first axis, where there are several
    datum: Symbol | None = None  # the utilisation counts from it, where the limit may be zero or less
    is_screening: bool = False  # it only spares an analysis, so its ratio is no measure of safety

    @property
    def id(self) -> str:
        return self.identity.id

    @property
    def name(self) -> str:
        return self.identity.name

    @property
    def title(self) -> str:
        return self.identity.title

    @property
    def case(self) -> str:
        return self.words.text(str(self.governing))

    @property
    def is_exceeded(self) -> bool:
        return self.status in _EXCEEDED

    @property
    def x(self) -> float | None:
        """The governing station."""
        return None if self.stations is None else pick(self.stations, self.index)

    @property
    def citation(self) -> str:
        return self.clause.cite(self.own_standards) if self.clause else ""

    @classmethod
    def of(cls, **fields: Any) -> Self:
        """As the frozen class's own constructor, which takes ten times as long over these many fields."""
        made = object.__new__(cls)
        made.__dict__.update(fields)
        return made

    def changed(self, **fields: Any) -> Self:
        """As `dataclasses.replace`, and likewise quicker."""
        copy = object.__new__(type(self))
        copy.__dict__.update(self.__dict__, **fields)
        return copy

    def working(self) -> list[Step]:
        sides = [s for s in (self.demand, self.limit, self.datum) if s is not None]
        return working(sides, self.index, self.own_standards, self.words)

    def in_words(self, words: Vocabulary) -> Self:
        """Printed with a code's own symbols and terms. Its `id` and `name` stay."""
        demand, limit = (s if s is None else s.renamed(words.symbol(s.name)) for s in (self.demand, self.limit))
        return self.changed(
            identity=Identity(self.id, self.name, words.text(self.title)),
            reason=words.text(self.reason),
            advice=words.text(self.advice),
            demand=demand,
            limit=limit,
            words=words,
        )

    @property
    def notation(self) -> Mapping[str, str] | None:
        """Release 0.1.0 offered this and `in_notation`."""
        return self.words.symbols or None

    def in_notation(self, notation: Mapping[str, str]) -> Self:
        return self.in_words(Vocabulary(notation))

    def advised(self, advice: str, *cures: Cure) -> Self:
        """With its cures, and if it is exceeded with those in words."""
        if self.status not in _EXCEEDED:
            return self.changed(cures=cures or self.cures)
        runs = (stretch(cure.start, cure.end) for cure in cures if cure.start is not None and cure.end is not None)
        return self.changed(advice=joined(advice, *runs), cures=cures or self.cures)

    def explained(self, reason: str) -> Self:
        """With a sentence added to its reason."""
        return self.changed(reason=joined(f"{self.reason} {reason}".strip(), self.reason, reason))

    def as_advice(self) -> Self:
        return self.changed(is_advisory=True, status=Status.ADVICE if self.is_exceeded else self.status)

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "name": self.name,
            "title": self.title,
            "group": self.group,
            "clause": self.citation,
            "confirmation": self.clause.confirmation if self.clause else "",
            "status": self.status.value,
            "utilisation": None if self.utilisation is None else min(self.utilisation, UNBOUNDED),
            "demand": None if self.demand is None else self.demand.at(self.index),
            "limit": None if self.limit is None else self.limit.at(self.index),
            "x": self.x,
            "case": str(self.governing),
            **dict(zip(("stage", "combination", "part", "face"), self.governing, strict=False)),
            "advisory": self.is_advisory,
            "reason": self.reason,
            "advice": self.advice,
            "cures": [cure.to_json() for cure in self.cures] if self.is_exceeded else [],
        }


def utilisation_of(demand: Array, limit: Array) -> Array:
    """Demand over limit. No demand uses nothing; any demand on no resistance is infinite; undefined stays nan."""
    if _is_positive(limit):
        return np.asarray(np.maximum(demand, 0) / limit)
    with np.errstate(all="ignore"):
        ratios = np.asarray(np.maximum(demand, 0) / limit)
    np.copyto(ratios, 0.0, where=(is_none := limit <= 0) & (demand <= limit))
    np.copyto(ratios, np.inf, where=is_none & (demand > limit))
    return ratios


def _is_positive(limit: Array) -> bool:
    if isinstance(limit, float):
        return 0 < limit < math.inf
    limit = np.asarray(limit)
    return bool(limit.size and limit.item(limit.argmin()) > 0 and limit.item(limit.argmax()) < math.inf)


def verify(
    identity: Identity,
    demand: Symbol,
    limit: Symbol,
    clause: Clause,
    *,
    group: str = "",
    stations: Array | None = None,
    cases: Case | Sequence[Case] = ANY_CASE,
    applies: Mask | None = None,
    reason: str = "",
    model: ResistanceModel | None = None,
    datum: Symbol | None = None,
) -> Check:
    """Check `demand` ≤ `limit`, both as magnitudes, and keep the governing element.

    Values are scalars, arrays over `stations`, or arrays of cases by stations. `cases` names the one case, or each
    along the first axis. For a minimum, pass what is required as the demand and what is provided as the limit.
    Where the limit may be zero or less, give a `datum` below it: both sides are then measured from there.
    """
    sides = (demand.value, limit.value) if datum is None else (demand.value - datum.value, limit.value - datum.value)
    if applies is not None and not np.count_nonzero(applies):
        return not_applicable(identity, "It applies at no station.", clause, group)
    ratios = utilisation_of(*sides)
    if applies is not None:
        ratios = np.where(applies, ratios, -np.inf)
    if stations is not None:
        whole = stations.shape if isinstance(cases, Case) else (len(cases), len(stations))
        if ratios.shape[-len(whole) :] != whole:
            ratios = ratios + np.zeros(whole)
    if not ratios.size:
        return not_applicable(identity, "It applies at no station.", clause, group)
    shape, worst = ratios.shape, ratios.item(ratios.argmax())
    if is_undefined := math.isnan(worst):
        ratios = np.where(np.isnan(ratios), -np.inf, ratios)
        worst = float(ratios.max())
    fails = worst > 1 + _ROUND_OFF
    if is_undefined and not fails:
        open_check = not_checked(identity, "A value that it needs could not be calculated.", clause, group)
        return open_check.changed(is_undecided=True)
    # The first of equal maxima, so that round-off does not move the governing station of a symmetric girder.
    first = int((ratios >= worst * (1 - _ROUND_OFF)).argmax())
    if math.isinf(worst):
        # With no resistance at all, the ratio tells no station from another, and the largest excess governs.
        excess = np.where(ratios == worst, demand.value - limit.value, -np.inf)
        first = int(np.argmax(excess >= excess.max() * (1 - _ROUND_OFF)))
    index: Index = ()
    for size in shape[::-1]:
        first, along_it = divmod(first, size)
        index = (along_it, *index)
    along = None
    if stations is not None:
        along = ratios.ravel() if ratios.size == shape[-1] else np.maximum.reduce(ratios.reshape(-1, shape[-1]))
        if applies is not None or is_undefined:
            along[along < 0] = np.nan
    if datum is not None and not datum.at(index):
        datum = None
    if datum is not None:
        reason = f"{reason} The utilisation measures both sides from the {datum.meaning}.".strip()
    return Check.of(
        identity=identity,
        status=Status.FAIL if fails else Status.PASS,
        clause=clause,
        group=group,
        utilisation=worst if fails else min(worst, 1.0),
        reason=reason,
        governing=cases if isinstance(cases, Case) else cases[index[0]],
        demand=demand,
        limit=limit,
        index=index,
        stations=stations,
        utilisations=along,
        model=model,
        cases=() if isinstance(cases, Case) else cases,
        datum=datum,
    )


def not_checked(identity: Identity, reason: str, clause: Clause | None = None, group: str = "") -> Check:
    return Check.of(identity=identity, status=Status.NOT_CHECKED, clause=clause, group=group, reason=reason)


def not_applicable(identity: Identity, reason: str, clause: Clause | None = None, group: str = "") -> Check:
    return Check.of(identity=identity, status=Status.NOT_APPLICABLE, clause=clause, group=group, reason=reason)


def under_code(checks: Iterable[Check], own_standards: frozenset[str]) -> tuple[Check, ...]:
    """The checks as made under a code, so that every line taken from another standard prints as borrowed."""
    return tuple(check.changed(own_standards=own_standards) for check in checks)


def severity(check: Check) -> tuple[int, float]:
    """Sort key: failures first, then passes by utilisation, then what was not checked or does not apply."""
    return _RANKS[check.status], -(check.utilisation or 0.0)


def worst_of(checks: Sequence[Check]) -> Check:
    """The most severe. Of those that differ by round-off alone the first stands, but a failure still beats a pass."""
    worst = min(checks, key=severity)
    least = (worst.utilisation or 0.0) * (1 - _TIE)
    return next((one for one in checks if one.status is worst.status and (one.utilisation or 0.0) >= least), worst)


def format_utilisation(utilisation: float | None) -> str:
    """Two decimals. A failure is rounded up where it would otherwise print as 1.00."""
    if utilisation is None:
        return "–"
    if utilisation >= UNBOUNDED:
        return "∞" if math.isinf(utilisation) else f"> {UNBOUNDED:.0f}"
    return f"{max(utilisation, 1.01) if utilisation > 1 else utilisation:.2f}"
