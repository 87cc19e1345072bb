"""When a search that has found nothing gives up: once its trials have stopped coming nearer to passing."""

import math
from collections.abc import Callable, Iterable

from engine.calc.check import Check
from engine.calc.cure import Measure
from engine.studies.design.trial import Trial, is_of_cracks

# Trials in a row that may gain nothing: for one girder, and for each of many sections or changes.
FULL, BRIEF = 12, 3
_GAIN = 0.97
# Within this of passing, the grid's coarseness alone may hide a design.
NEAR = 1.1
# Beyond this, a brief search leaves out its last resorts.
FAR = 1.2
# If the most prestress that release allows falls short by this, it rules the section out.
OUT_OF_REACH = 1.3
# Top bars let the strands lie lower and hold back creep, but make up for less than this.
BEYOND_TOP_BARS = 2.0
# Beyond this, it ends with the first trial that gains nothing.
_HOPELESS = 2.5
_LONGER_WHEN_NEAR = 4
_FARTHEST = 10.0


def _shortfall(trial: Trial, check: Check) -> float:
    """A crack's width leaps where it opens, and falls much faster than the steel grows."""
    used = (check.utilisation or 1.0) / trial.allowed(check)
    return min(used**0.25 if is_of_cracks(check) else used, _FARTHEST)


def distance(trials: Iterable[Trial]) -> float:
    """From passing, of the nearest of these: roughly the factor by which it falls short. 0 if one passes."""
    each = (max((_shortfall(trial, check) for check in trial.decisive), default=0.0) for trial in trials)
    return min(each, default=math.inf)


def lacking(trial: Trial) -> list[Check]:
    """Those that want more steel in the span, the farthest first. Near the ends, less debonding may do as well."""
    girder, short = trial.state.layout.girder, trial.calling_for(Measure.MORE_BOTTOM_STEEL)
    in_span = (check for check in short if check.x is None or abs(check.x - girder.midspan) < girder.span / 4)
    return sorted(in_span, key=lambda check: -_shortfall(trial, check))


def shortfall(trial: Trial, among: Callable[[Check], bool] = lambda _: True) -> float:
    """The factor by which those fall short."""
    return max((_shortfall(trial, check) for check in lacking(trial) if among(check)), default=0.0)


class Patience:
    def __init__(self, trials: int) -> None:
        self._trials, self._in_vain = trials, 0
        self.distance = math.inf

    def note(self, trial: Trial) -> None:
        now = distance([trial])
        self._in_vain = 0 if now < _GAIN * self.distance else self._in_vain + 1
        self.distance = min(self.distance, now)

    @property
    def is_spent(self) -> bool:
        """Never once a trial has passed, so that the search for less steel is not cut short."""
        if self._trials < FULL and self.distance > _HOPELESS:
            return self._in_vain > 0
        return self.distance > 0 and self._in_vain >= self._trials * (_LONGER_WHEN_NEAR if self.distance < NEAR else 1)
