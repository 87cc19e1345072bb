"""The most prestress that release allows. A brief search ends at once where even that falls far short."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property

from engine.studies.design.fitting import Attempt, Fitter, Verdict
from engine.studies.design.grid import Pattern, count_of
from engine.studies.design.patience import BEYOND_TOP_BARS, OUT_OF_REACH, shortfall
from engine.studies.design.reach import moment_about, strongest
from engine.studies.design.trial import WANTING, Trial, is_of_deflection
from engine.studies.design.young import Allowance

_LOW = Allowance(from_soffit=True)
_PAST_THE_STRONGEST = 1.25


class Strongest:
    """One pattern bows the girder up most. Many more strands, forced upward, may still resist more and crack less."""

    def __init__(self, fitter: Fitter, counts: list[int]) -> None:
        self._fitter, self._counts = fitter, counts
        self._trial: Trial | None = None  # of the one or the other, once it has been made

    @cached_property
    def _most_bowing(self) -> Pattern | None:
        return strongest(self._counts, lambda count: self._fitter.pattern(count, _LOW), self._fitter.grid.middle)

    @cached_property
    def _most_resisting(self) -> Pattern | None:
        fitter, least = self._fitter, count_of(self._most_bowing or ())
        counts = [count for count in self._counts if count >= least]
        most = strongest(counts, lambda count: fitter.pattern(count, Allowance()), fitter.seed.final.top)
        if most and fitter.grid.skips_a_row(most):
            return fitter.pattern(count_of(most), Allowance().like(most)) or most
        return most

    def far_short(self) -> Trial | None:
        """The trial that rules the section out, if one does."""
        if self._fitter.patience.distance <= OUT_OF_REACH or self._most_bowing is None:
            return None
        if self._trial is None:
            self._trial = self._fitter.verify(self._most_bowing, may_stop=True)
            if heavier := self._within_reach(self._most_bowing, self._trial):
                self._trial = min(self._trial, self._fitter.verify(heavier, may_stop=True), key=shortfall)
        return self._trial if shortfall(self._trial) > OUT_OF_REACH else None

    def _within_reach(self, tried: Pattern, trial: Trial) -> Pattern | None:
        """The pattern that resists most, if that could bring back a section which this trial would rule out."""
        short, top = shortfall(trial), self._fitter.seed.final.top
        if not shortfall(trial, is_of_deflection) <= OUT_OF_REACH < short < BEYOND_TOP_BARS:
            return None
        heavier = self._most_resisting
        gain = moment_about(top, heavier) / moment_about(top, tried) if heavier else 1.0
        return heavier if short / gain <= OUT_OF_REACH else None

    @property
    def bound(self) -> int:
        """The index at which bisection ends, once it is known that further strands only stand higher."""
        if self._trial is None or self._most_bowing is None:
            return len(self._counts)
        enough = 0 if self.too_few else self._trial.strand_count + 1
        return bisect_left(self._counts, max(_PAST_THE_STRONGEST * count_of(self._most_bowing), enough))

    @property
    def too_few(self) -> Trial | None:
        """Its trial, if that has been made and wants more steel."""
        return self._trial if self._trial and self._trial.calling_for(*WANTING) else None

    def last_resort(self, made: Iterable[Attempt]) -> Attempt | None:
        """Either pattern, if it passes. Bisection can step over the few counts around it that do."""
        tried = {attempt.pattern: attempt.trial for attempt in made}
        if (bowing := self._most_bowing) is None:
            return None
        is_heavier = self._trial is not None and self._trial.strand_count > count_of(bowing)
        if not (self.too_few or is_heavier or bowing in tried):
            if (attempt := self._fitter.attempt(count_of(bowing), _LOW)).verdict is Verdict.PASSES:
                return attempt
            tried[bowing] = attempt.trial
        self._trial = own = self._trial or tried.get(bowing)
        if own is None or not (is_heavier or 0 < shortfall(own) < BEYOND_TOP_BARS):
            return None
        # Past the pattern that bows it most, further strands only add to a deflection.
        past = (trial for trial in (own, *tried.values()) if trial and trial.strand_count >= count_of(bowing))
        if any(shortfall(trial, is_of_deflection) for trial in past):
            return None
        if (heavier := self._most_resisting) is None or heavier in tried:
            return None
        attempt = self._fitter.attempt(count_of(heavier), Allowance().like(heavier))
        return attempt if attempt.verdict is Verdict.PASSES else None
