"""Variable loads as the actions that they make up, and the combinations in which those act."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from engine.calc.sources import Clause

# Vehicles of these categories are judged one by one, and are in no combination.
APART = ("fatigue", "deflection", "legal", "emergency")


@dataclass(frozen=True)
class VariableLoad:
    """A part of a variable action, as a code's combinations need to know it."""

    name: str
    action: str
    category: str
    is_concentrated: bool = False
    psi: tuple[float, ...] | None = None  # ψ0, ψ1 and ψ2, where they are not the code's
    is_permit: bool = False  # traffic that is an overweight vehicle, for which a code may have a limit state of its own


@dataclass(frozen=True)
class Surfacing:
    """A source of permanent load whose weight is less sure than the structure's: surfacing and utilities."""

    group: str | None = None


@dataclass(frozen=True)
class Imposed:
    """A source of moment that is no load, such as restraint or settlement. It never counts where it helps."""

    name: str


RESTRAINT, SETTLEMENT, GRADIENT = map(Imposed, ("restraint", "settlement", "temperature gradient"))
# A source of its own, as it may harm where today's restraint helps.
FURTHER_RESTRAINT = Imposed("further restraint")


@dataclass(frozen=True)
class Superimposed:
    """A source of permanent load that is neither the structure's own weight nor surfacing."""

    group: str | None = None


@dataclass(frozen=True)
class Combination:
    """Load factors. Each source of permanent load takes the worse of two; a helpful variable load is left out."""

    name: str
    clause: Clause
    unfavourable: float
    favourable: float
    variable: tuple[float, ...]  # one for each variable load, in the order in which the rules were handed them
    surfacing: tuple[float, float] | None = None  # unfavourable and favourable, where it has factors of its own
    superimposed: tuple[float, float] | None = None  # likewise
    imposed: tuple[tuple[Imposed, float], ...] = ()

    def factors_on(self, source: Hashable) -> tuple[float, float]:
        """Unfavourable and favourable."""
        if isinstance(source, Imposed):
            return dict(self.imposed)[source], 0.0
        own = self.superimposed if isinstance(source, Superimposed) else None
        return (self.surfacing if isinstance(source, Surfacing) else own) or (self.unfavourable, self.favourable)


def each_leading(
    name: str,
    clause: Clause,
    loads: Sequence[VariableLoad],
    permanent: tuple[float, float],
    leading: Callable[[VariableLoad], float],
    accompanying: Callable[[VariableLoad], float],
) -> list[Combination]:
    """One combination for each action in the lead. `permanent` is (unfavourable, favourable)."""
    actions = list(dict.fromkeys(load.action for load in loads))
    return [
        Combination(
            f"{name}, {_title(lead, loads)} leading" if len(actions) > 1 else name,
            clause,
            *permanent,
            tuple(leading(load) if load.action == lead else accompanying(load) for load in loads),
        )
        for lead in actions or [""]
    ]


def _title(action: str, loads: Sequence[VariableLoad]) -> str:
    """An action that is only a category goes by its loads, while they are few."""
    own = [load for load in loads if load.action == action]
    if any(load.category != action for load in own):
        return action
    return (
        " + ".join(load.name for load in own) if len(own) < 3 else f"category {action}" if len(action) == 1 else action
    )


def compatible_sets(actions: Sequence[str], exclusions: Collection[frozenset[str]]) -> Iterator[frozenset[str]]:
    """Every set of actions that can act together and has room for no other: the maximal cliques, by Bron-Kerbosch."""
    goes_with = {
        one: {other for other in actions if frozenset((one, other)) not in exclusions} - {one} for one in actions
    }

    def grown(chosen: frozenset[str], open_: list[str], tried: set[str]) -> Iterator[frozenset[str]]:
        if not open_ and not tried:
            yield chosen
            return
        pivot = max([*open_, *sorted(tried)], key=lambda one: len(goes_with[one].intersection(open_)))
        for one in [one for one in open_ if one not in goes_with[pivot]]:
            yield from grown(chosen | {one}, [each for each in open_ if each in goes_with[one]], tried & goes_with[one])
            open_, tried = [each for each in open_ if each != one], tried | {one}

    return grown(frozenset(), list(actions), set())


def combinations_of(
    loads: Sequence[VariableLoad],
    exclusions: Collection[frozenset[str]],
    combine: Callable[[Sequence[VariableLoad]], list[Combination]],
) -> list[Combination]:
    """What `combine` makes of each set of actions that can act together."""
    combined = [load for load in loads if load.category not in APART]
    actions, found = list(dict.fromkeys(load.action for load in combined)), dict[object, Combination]()
    for together in compatible_sets(actions, exclusions):
        absent = [_title(action, loads) for action in actions if action not in together]
        present = [load for load in combined if load.action in together]
        # Models of traffic exclude each other, and one of them is best told by its own name.
        is_one_model = len(together) == 1 and all(load.category == "traffic" for load in combined)
        which = _title(present[0].action, loads) if is_one_model else f"without {' or '.join(absent)}"
        is_present = [load in present for load in loads]
        for combination in combine(present):
            factors = iter(combination.variable)
            variable = tuple(next(factors) if acts else 0.0 for acts in is_present)
            name = f"{combination.name}, {which}" if absent and any(variable) else combination.name
            key = (
                combination.unfavourable,
                combination.favourable,
                combination.surfacing,
                combination.superimposed,
                variable,
            )
            if key not in found:
                found[key] = replace(combination, name=name, variable=variable)
    return list(found.values())
