"""The counts that bisection passed over. Where release forces strands upward, fewer may do better than more."""

from collections.abc import Mapping

from engine.calc.check import Check
from engine.calc.cure import Measure
from engine.checks.service import DECOMPRESSION, TENSION
from engine.checks.ultimate_ids import BARE_BENDING
from engine.section.geometry import profile_of
from engine.studies.design.fitting import Attempt, Fitter, Verdict
from engine.studies.design.grid import Pattern, centroid_of, count_of
from engine.studies.design.reach import ULTIMATE, moment_about
from engine.studies.design.trial import is_of_cracks
from engine.studies.design.young import Allowance

# After this many counts in a row that the quick model turns down, it will allow no higher one.
_GIVE_UP_AFTER = 4
_MOST_FURTHER = 8
_NEAR_MISS = 1.3
_FAR_LESS = 0.7
_UNCRACKED = (DECOMPRESSION.id, TENSION.id)


def _is_telling(check: Check) -> bool:
    """Crack widths, deflections and compression turn on more than the prestress, so a near miss says little."""
    return check.id in (*ULTIMATE, *_UNCRACKED) or (check.utilisation or 0) > _NEAR_MISS


class _Outdone:
    """Whether a pattern offers no more than one that was too little."""

    def __init__(self, fitter: Fitter) -> None:
        shape = profile_of(fitter.job.part)
        self.kern = shape.centroid + shape.inertia / shape.area / (shape.centroid - shape.bottom)
        self._top, self._precast_top, self._middle = fitter.seed.final.top, shape.top, shape.centroid
        self._too_little: list[tuple[Pattern, tuple[float, ...]]] = []
        self._too_few_anchored = 0

    def _levels(self, check: Check) -> tuple[float, ...]:
        """Resistance goes with the strands' moment about the top, precompression with that about the upper kern, and
        camber with that about the centroid."""
        if check.id in ULTIMATE:
            return (self._precast_top if check.id == BARE_BENDING.id else self._top,)
        return (self.kern,) if check.id in _UNCRACKED or is_of_cracks(check) else (self.kern, self._middle)

    def learn(self, attempt: Attempt) -> None:
        if attempt.trial is None:
            return
        short = attempt.trial.calling_for(Measure.MORE_BOTTOM_STEEL)
        self._too_little += [(attempt.pattern, self._levels(check)) for check in short if _is_telling(check)]
        if attempt.trial.calling_for(Measure.MORE_STEEL_AT_ENDS) and not short:
            anchored = [group for group in attempt.pattern if group.y < self._middle and not group.debond]
            self._too_few_anchored = max(self._too_few_anchored, count_of(anchored))

    def __call__(self, pattern: Pattern) -> bool:
        return count_of([group for group in pattern if group.y < self._middle]) <= self._too_few_anchored or any(
            all(moment_about(level, pattern) <= moment_about(level, other) for level in levels)
            for other, levels in self._too_little
            # Strands that release has forced upward lose more to creep, and may do worse in service than fewer would.
            if self.kern not in levels
            or centroid_of(other) <= centroid_of(pattern)
            or moment_about(self.kern, pattern) < _FAR_LESS * moment_about(self.kern, other)
        )


def further_attempts(fitter: Fitter, counts: list[int], made: Mapping[int, Attempt]) -> dict[int, Attempt]:
    """By count: those below the least that passes, the most promising first, until the rest are outdone."""
    if fitter.patience.is_spent:
        return dict(made)
    outdone, attempts = _Outdone(fitter), dict(made)
    for attempt in attempts.values():
        outdone.learn(attempt)

    def is_open(count: int) -> bool:
        passing = (done for done, attempt in attempts.items() if attempt.verdict is Verdict.PASSES)
        return count not in attempts and all(count < done for done in passing)

    hopeful = (count for count in counts if is_open(count) and not outdone(fitter.grid.lowest(count)))
    patterns, refused = list[Pattern](), 0
    for count in hopeful:
        pattern = fitter.pattern(count, Allowance())
        patterns += [pattern] if pattern else []
        if (refused := 0 if pattern else refused + 1) == _GIVE_UP_AFTER:
            break
    for pattern in sorted(patterns, key=lambda pattern: -moment_about(outdone.kern, pattern)):
        if len(attempts) == len(made) + _MOST_FURTHER or fitter.patience.is_spent:
            break
        if is_open(count := count_of(pattern)) and not outdone(pattern):
            attempts[count] = fitter.attempt(count)
            outdone.learn(attempts[count])
    return attempts
