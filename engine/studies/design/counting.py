"""The progress of a search, whose number of trials is not known beforehand."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from engine.calc.progress import Progress, Update, within

# Called before each trial, with whether an earlier one has passed.
OnTrial: TypeAlias = Callable[[bool], None]

_USUAL_TRIALS = 5


class TrialCount:
    """Until a trial passes it keeps to the first half, since the remedies may take as long again."""

    def __init__(self, progress: Progress, name: str, searches: int = 1) -> None:
        self._progress, self._name, self._searches = progress, name, searches
        self._trials, self._done, self._goal = 0, 0.0, 0.5

    def __call__(self, has_passed: bool) -> None:
        self._progress(Update(self._done, f"{self._name}: trial {self._trials + 1}"))
        self._trials, self._goal = self._trials + 1, 1.0 if has_passed else self._goal
        # Each takes a share of what is left, and a smaller one the longer the search has run.
        share = 2 / (self._trials + _USUAL_TRIALS * self._searches)
        self._done += share * max(self._goal - self._done, 0.05 * (1 - self._done))


class Rising:
    """The progress of work in parts, of which each may be the last."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._reached = progress, 0.0

    def rest(self, share: float) -> Progress:
        """For the next part, which may take up that share of what is left."""
        return within(self._tell, self._reached, self._reached + share * (1 - self._reached))

    def _tell(self, update: Update) -> None:
        self._reached = max(self._reached, update.fraction)
        self._progress(replace(update, fraction=self._reached))
