"""The subjects for which one code has a rule. A check of any other subject is advice under that code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from engine.codes.subjects import Subject, Trait


class Provision(NamedTuple):
    """`reference` is empty where the clause is not known. The code has the rule `only` for girders of that trait."""

    reference: str = ""
    only: Trait | None = None


@dataclass(frozen=True)
class Coverage:
    """A code's `COVERAGE`: its provisions, and its own words for the checks, by id."""

    provisions: Mapping[Subject, Provision]
    titles: Mapping[str, str] = field(default_factory=dict)
    advisory: frozenset[str] = frozenset()  # the ids of checks that are no rule of it, though their subject is

    def has(self, subject: Subject, traits: frozenset[Trait]) -> bool:
        provision = self.provisions.get(subject)
        return provision is not None and (provision.only is None or provision.only in traits)

    @cached_property
    def advice(self) -> list[Subject]:
        """The subjects that are checked though the code has no such rule, or has it for some girders only."""
        return [one for one in Subject if one.ids and one.value.is_advice_elsewhere and not self.has(one, frozenset())]


def listed(references: Mapping[Subject, str]) -> dict[Subject, Provision]:
    return {subject: Provision(reference) for subject, reference in references.items()}


_S = Subject
# Every code asks for these in some form, or leaves them to a product standard or a loading code.
EVERYWHERE = dict.fromkeys(
    (
        *(_S.LIFTING, _S.STORAGE, _S.TRANSPORT, _S.CONSTRUCTION, _S.CASTING, _S.TIPS, _S.UPLIFT, _S.TORSION),
        *(_S.OPENINGS, _S.BUCKLING, _S.TRUCK, _S.SIDEWAYS, _S.TRANSVERSE, _S.LEDGES, _S.DEEP_BEAM, _S.PUNCHING),
        *(_S.SHARING, _S.TWISTING, _S.RESTRAINT, _S.FLEXIBLE, _S.FATIGUE, _S.FIRE, _S.ACCIDENTAL),
        *(_S.TWIST_RESTRAINT, _S.TWIST_IN_SERVICE, _S.LEDGE_DETAILS),
        *(_S.FLANGE_SPLITTING, _S.SLIDING, _S.PIERS, _S.CRACKS_AT_CUTS, _S.TWISTED_CUTS, _S.WHEEL_ON_CHORD),
        _S.JOINT_AT_CUTS,
    ),
    Provision(),
)
