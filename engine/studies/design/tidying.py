"""A pattern that passes gives way to one that a plant would rather make."""

from collections import Counter
from collections.abc import Iterable, Iterator

from engine.studies.design.fitting import Fitter, Verdict
from engine.studies.design.grid import Group, Pattern
from engine.studies.design.trial import Trial
from engine.studies.design.young import Allowance

# Of the count: what a plant would add to have its strands start at the soffit.
_WORTH_THE_SOFFIT = 0.1


def tidied(fitter: Fitter, trial: Trial) -> Trial:
    """With plain rows where the same count passes, and with the lowest row in use where about as few do."""
    if not fitter.job.strand:
        return trial
    own = tuple(Group(row.y, row.x) for row in trial.state.layout.strands.rows)
    if _by_level(own) in map(_by_level, fitter.grid.plain(trial.strand_count)):
        return trial
    attempts = (fitter.attempt(*one) for one in _tidier(fitter, own, trial.strand_count))
    return next((one.trial for one in attempts if one.trial and one.verdict is Verdict.PASSES), trial)


def _tidier(fitter: Fitter, own: Pattern, count: int) -> Iterator[tuple[int, Allowance]]:
    yield count, Allowance(only_plain=True)
    if not fitter.grid.skips_a_row(own):
        return
    yield count, Allowance().like(own)
    step = 2 * fitter.job.room.up / count  # as one pair moves by a row
    for more in range(int(_WORTH_THE_SOFFIT * count) + 1):
        yield count + more, Allowance().like(own, lower_by=step)


def _by_level(groups: Iterable[Group]) -> Counter[float]:
    return Counter(group.y for group in groups for _ in group.xs)
