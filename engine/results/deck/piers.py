"""What acts over each pier of one line: its moments, their parts, and its reaction."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.calc.arrays import Array
from engine.calc.check import Check
from engine.continuity.ages import Ages
from engine.continuity.line import ContinuousLine
from engine.continuity.targets import JOINTS
from engine.girder.joined_loads import at_joints, joint_envelope
from engine.girder.rules import CombinationKind
from engine.girder.state import StageState
from engine.results.deck.continuous import JoinedLine

# The spans' own checks that matter beside a pier, by the start of their ids.
BESIDE = {
    "Hogging resistance": ("bending-hogging",),
    "Curtailment of the top bars": ("tension-chord-hogging", "pier-cut-off"),
    "Concrete compression": ("concrete-compression",),
    "Crack control": ("crack-control",),
    "Stress in the bars": ("bar-stress-in-service",),
    "Shear": ("shear-", "web-crushing"),
    "Interface shear": ("interface-shear",),
}
_NEAR = 0.3  # of a girder's length


@dataclass(frozen=True, eq=False)
class Pier:
    """Between those two spans of a line. Histories are by the rows of its clock."""

    left: JoinedLine
    right: JoinedLine

    @property
    def index(self) -> int:
        return self.left.span

    @property
    def line(self) -> ContinuousLine:
        return self.left.whole.line

    @property
    def label(self) -> str:
        return f"pier {self.index + 1}"

    def history(self, redundants: Array) -> Array:
        beam = self.line.stiffness.beam
        return np.asarray(redundants @ beam.moments_at(beam.middles)[:, self.index])

    @cached_property
    def stages(self) -> dict[str, int]:
        """The clock's row at each stage of the two girders, from continuity on."""
        restraint, found = self.line.restraint, dict[str, int]()
        for j in (self.index + 1, self.index):
            found |= {stage.name: restraint.clock.row_of(j, k) for k, stage in enumerate(restraint.girders[j].stages)}
        return dict(sorted(((name, row) for name, row in found.items() if row >= 0), key=lambda pair: pair[1]))

    @cached_property
    def histories(self) -> dict[str, Array]:
        restraint = self.line.restraint
        found = {
            "moment": restraint.moments,
            "restraint_moment": self.line.restraints[0],
            "moment_with_cracked_piers": restraint.cracked_moments,
            "restraint_moment_with_cracked_piers": self.line.restraints[1],
        }
        return {key: self.history(each) for key, each in found.items()}

    @cached_property
    def parts(self) -> dict[str, Array]:
        return {cause: self.history(each) for cause, each in self.line.restraint.parts.items()}

    @property
    def final(self) -> StageState:
        return self.left.result.state.final

    def bounds(self, kind: CombinationKind) -> dict[str, float]:
        """In the end."""
        found = joint_envelope(self.final, kind)
        return {
            "moment_max": float(found.moment_max[:, 1].max()),
            "moment_min": float(found.moment_min[:, 1].min()),
            "reaction_max": float(found.reaction_max[:, 1].max()),
            "reaction_min": float(found.reaction_min[:, 1].min()),
        }

    def by_load(self) -> list[tuple[str, list[float]]]:
        """Each load's name, its largest and least moment, and its largest and least reaction."""
        return [
            (load.name, [float(one[1]) for one in (at.moment_max, at.moment_min, at.reaction_max, at.reaction_min)])
            for load, at in zip(self.final.loads, at_joints(self.final), strict=True)
        ]

    def traffic(self, name: str) -> dict[str, float]:
        bounds = self.left.whole.traffic[self.index].placed(name, False, np.zeros(0)).sum(axis=0)[..., JOINTS][..., 1]
        return {"moment": float(bounds[1, 0]), "sagging_moment": float(bounds[0, 0]), "reaction": float(bounds[2, 1])}

    def beside(self, starts: tuple[str, ...]) -> float | None:
        """The most that those checks of the two spans use near it."""

        def near(check: Check, end: int) -> Array:
            assert check.stations is not None and check.utilisations is not None
            share = check.stations / check.stations[-1]
            return np.asarray(check.utilisations[(np.abs(share - end) < _NEAR) & ~np.isnan(check.utilisations)])

        found = [
            used
            for span, end in ((self.left, 1), (self.right, 0))
            for check in span.result.checks
            if check.id.startswith(starts) and check.utilisations is not None and not check.is_advisory
            for used in near(check, end).tolist()
        ]
        return max(found, default=None)

    def values(self) -> dict[str, Any]:
        restraint, loads = self.line.restraint, zip(self.final.loads, at_joints(self.final), strict=True)
        girder = restraint.girders[self.index]
        keys = ("name", "moment_max", "moment_min", "reaction_max", "reaction_min")

        def at(row: int) -> dict[str, Any]:
            own: dict[str, Any] = {key: each[row] for key, each in self.histories.items()}
            parts = {cause: each[row] for cause, each in self.parts.items()}
            return {"days_joined": restraint.clock.days[row], **own, "restraint_parts": parts}

        return {
            "x": restraint.stiffness.beam.middles[self.index],
            "stages": {stage.name: dict.fromkeys(self.histories, 0.0) for stage in girder.stages[: girder.joined_at]}
            | {name: at(row) for name, row in self.stages.items()},
            "history": {"days_joined": restraint.clock.days, **self.histories},
            "traffic": {name: self.traffic(name) for name in self.left.sharing.models},
            "loads": [dict(zip(keys, (name, *each), strict=True)) for name, each in self.by_load()],
            "permanent_reaction": sum(float(at.reaction_max[1]) for load, at in loads if load.is_borne),
            "design": self.bounds("ultimate"),
            "characteristic": self.bounds("characteristic"),
        }


def age_values(ages: Ages) -> dict[str, Any]:
    return {
        "age": ages.given,
        "least_age": ages.least,
        "by_age": [
            {
                "age": each.age,
                "final_restraint": each.final,
                "restraint_max": each.most,
                "restraint_min": each.least,
                "permanent_moment_max": each.sagging,
            }
            for each in ages.tried
        ],
    }
