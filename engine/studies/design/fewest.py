"""The least count of strands or bars that passes: bracketed from estimates, and settled by the real checks."""

import math
from bisect import bisect_left
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from engine.calc.cure import Measure
from engine.checks.magnel import magnel
from engine.checks.service import tension_limits
from engine.studies.design.fitting import Attempt, Fitter, Verdict
from engine.studies.design.gaps import further_attempts
from engine.studies.design.grid import Pattern, centroid_of, count_of
from engine.studies.design.patience import BEYOND_TOP_BARS, FULL, NEAR, OUT_OF_REACH, distance, shortfall
from engine.studies.design.reach import ULTIMATE
from engine.studies.design.strongest import Strongest
from engine.studies.design.tidying import tidied
from engine.studies.design.trial import WANTING, Trial, is_of_cracks, is_of_deflection
from engine.studies.design.young import Allowance

# Of the moment with all steel at its full strength and no compression zone at all.
_USUAL_EFFICIENCY, _HIGH_EFFICIENCY = 0.75, 0.87
# Nearer to passing than this, a step backward may be the grid's coarseness alone.
_CLEARLY_SHORT = 1.15
# A grid with no more patterns than this is searched to exhaustion.
_SMALL_GRID = 300
_LEAST_STRANDS = 2


class Found(NamedTuple):
    design: Trial | None
    # With a design, the count below it. Without one, those on each side of where it would have had to lie.
    nearest: tuple[Trial, ...]
    distance: float = math.inf  # from passing, of the best of all its trials
    has_waited: bool = False  # for top bars
    shortfall: float = 0.0  # of the most prestress that release allows, where that rules the section out


def _counts(fitter: Fitter) -> list[int]:
    grid, job = fitter.grid, fitter.job
    least_top = job.least_top * bool(grid.top)
    least = min(2 * min(job.webs, 2), grid.levels[0].capacity) if not job.strand else min(_LEAST_STRANDS, grid.capacity)
    return [count for count in range(least + least_top, grid.capacity + 1) if grid.lowest(count, least_top)]


def _moment_needed(fitter: Fitter) -> float:
    """The ultimate moment, less the most that the bars which stay could carry."""
    job, final = fitter.job, fitter.seed.final
    moment = float(final.envelope("ultimate").moment_max.max()) / job.girder.design.target
    for row in job.kept_bars:
        steel = job.context.materials.rebar(row.material).spec
        moment -= len(row.x) * row.bar_area * (steel.fu or steel.fy) * max(final.top - row.y, 0)
    return moment


def _moment_ceiling(fitter: Fitter, pattern: Pattern) -> float:
    """No resistance reaches this: all steel at its full strength, about the top face."""
    return count_of(pattern) * math.prod(fitter.job.piece) * (fitter.seed.final.top - centroid_of(pattern))


def _least_ceiling(fitter: Fitter) -> float:
    """A pattern whose ceiling is lower fails in bending, unless fibres carry tension of their own."""
    has_fibres = any(part.layout.concrete.spec.fibres for part in fitter.seed.final.parts)
    return 0.0 if has_fibres else _moment_needed(fitter)


def _moment_bounds(fitter: Fitter, counts: list[int]) -> tuple[int, int]:
    """Indices of the least count that could possibly carry the ultimate moment, and of one that is likely to."""
    patterns = (fitter.grid.lowest(count, fitter.job.least_top * bool(fitter.grid.top)) for count in counts)
    most = np.maximum.accumulate([_moment_ceiling(fitter, pattern) for pattern in patterns])
    possible, likely = np.searchsorted(most, [_least_ceiling(fitter), _moment_needed(fitter) / _USUAL_EFFICIENCY])
    return int(possible), int(likely)


def _magnel_bound(fitter: Fitter, counts: list[int]) -> int:
    """The index of the first count on the feasible side of the limits on tension in service."""
    seed, rules = fitter.seed, fitter.job.context.code.verification
    if seed.release is None or not tension_limits(seed.final, rules):
        return 0
    diagram, layout = magnel(seed, rules), seed.layout
    each = diagram.force / sum(len(row.x) for row in layout.strands.rows)
    bounds = [bound for bound in diagram.bounds if bound.name.startswith("Tension at the soffit")]
    for i, count in enumerate(counts):
        eccentricity = layout.parts[0].centroid - centroid_of(fitter.grid.lowest(count))
        if all(count * each * (bound.a + bound.b * eccentricity) <= bound.room for bound in bounds):
            return i
    return len(counts)


def _next_guess(attempt: Attempt, counts: list[int]) -> int | None:
    """Resistance goes roughly with the count."""
    check = attempt.trial.highest(*WANTING) if attempt.trial else None
    if check is None or check.utilisation is None or attempt.verdict is Verdict.TOO_MANY:
        return None
    assert attempt.trial is not None
    # Crack widths and deflections fall much faster than the steel grows.
    is_steep = is_of_cracks(check) or is_of_deflection(check)
    share = min(check.utilisation / attempt.trial.allowed(check), 2.0) ** (0.25 if is_steep else 1.0)
    return bisect_left(counts, share * count_of(attempt.pattern))


def fewest(fitter: Fitter) -> Found:
    if fitter.job.grid is None or not (counts := _counts(fitter)):
        return Found(None, ())
    found = _bracketed(fitter, counts)
    if found.shortfall >= BEYOND_TOP_BARS:
        return found
    if (
        fitter.job.strand
        and not found.shortfall
        and fitter.job.is_exhaustive
        and not fitter.job.girder.design.plain_rows
        and (fewer := _by_exhaustion(fitter, found.design))
    ):
        found = Found(fewer, ())
    if found.design:
        found = found._replace(design=fitter.chosen(tidied(fitter, found.design)))
    # Beside a design of strands, a trial that stopped early only tells which check governs.
    nearest = found.nearest if found.design and fitter.job.strand else tuple(one.in_full() for one in found.nearest)
    least = min(found.distance, fitter.patience.distance)
    return found._replace(nearest=nearest, distance=least, has_waited=fitter.has_waited)


def _by_exhaustion(fitter: Fitter, best: Trial | None) -> Trial | None:
    """On a small grid the steps are coarse, and an odd pattern may pass with fewer strands than the usual ones."""
    below = best.strand_count if best else math.inf
    ceiling = _least_ceiling(fitter)
    patterns = [
        pattern
        for pattern in fitter.grid.every_pattern(_SMALL_GRID)
        if _LEAST_STRANDS <= count_of(pattern) < below and _moment_ceiling(fitter, pattern) >= ceiling
    ]
    is_near = fitter.patience.distance < _CLEARLY_SHORT
    patient = takewhile(lambda _: is_near or not fitter.patience.is_spent, fitter.relieved(patterns, Allowance()))
    trials = map(fitter.tried, patient)
    return next((trial for trial in trials if not trial.failures), None)


def _is_forced_upward(fitter: Fitter, count: int) -> bool:
    """By release, so far that the count which should carry the ultimate moment is unlikely to."""
    pattern = fitter.pattern(count, Allowance())
    return pattern is None or _moment_ceiling(fitter, pattern) * _HIGH_EFFICIENCY < _moment_needed(fitter)


def _is_far_short_in_service(attempt: Attempt) -> bool:
    trial = attempt.trial
    if trial is None or all(check.id in ULTIMATE for check in trial.calling_for(*WANTING)):
        return False
    return shortfall(trial) > OUT_OF_REACH


def _ruled_out(trial: Trial) -> Found:
    return Found(None, (trial,), distance([trial]), shortfall=shortfall(trial))


def _bracketed(fitter: Fitter, counts: list[int]) -> Found:
    possible, likely = _moment_bounds(fitter, counts)
    # Every index up to `low` is too few. From `high` on, counts pass or are too many.
    low, high = min(possible, len(counts) - 1) - 1, len(counts)
    guess: int | None = max(likely, _magnel_bound(fitter, counts))
    attempts: dict[int, Attempt] = {}
    most, is_brief = Strongest(fitter, counts), bool(fitter.job.strand) and fitter.job.patience < FULL
    if is_brief and _is_forced_upward(fitter, counts[min(guess or 0, high - 1)]) and (short := most.far_short()):
        return _ruled_out(short)
    while (end := min(high, most.bound)) - low > 1 and not fitter.patience.is_spent:
        i = (low + end) // 2 if guess is None else min(max(guess, low + 1), end - 1)
        attempt = attempts[i] = fitter.attempt(counts[i])
        if is_brief and _is_far_short_in_service(attempt) and (short := most.far_short()):
            return _ruled_out(short)
        if attempt.verdict is Verdict.TOO_FEW and not _is_past_the_best(attempt, attempts.get(low), attempts):
            low = i
        elif attempt.verdict is Verdict.HOPELESS and not _passing(attempts):
            return Found(None, (attempt.trial,) if attempt.trial else ())
        else:
            low, high = (i, high) if attempt.verdict is Verdict.HOPELESS else (low, i)
        # Guesses that keep landing on one side give way to halving.
        guess = _next_guess(attempt, counts) if len(attempts) % 4 else None
    if fitter.job.strand:
        by_count = further_attempts(fitter, counts[possible:], {counts[i]: one for i, one in attempts.items()})
        if not _passing(by_count) and (strong := most.last_resort(by_count.values())):
            by_count = further_attempts(fitter, counts[possible:], by_count | {count_of(strong.pattern): strong})
        attempts = {counts.index(count): attempt for count, attempt in by_count.items()}
    if passing := _passing(attempts):
        best = min(passing)
        below = next((attempts[i].trial for i in sorted(attempts, reverse=True) if i < best), None)
        return Found(attempts[best].trial, (below,) if below else ())
    sides = [attempts[low].trial] if low in attempts else [most.too_few]
    if high < len(counts):
        sides.append(attempts[high].trial or fitter.verify(fitter.grid.plain(counts[high])[-1]))
    # Bisection may have ended far from a count that all but passed.
    near = (one.trial for one in attempts.values() if one.trial and distance([one.trial]) < NEAR)
    nearest = min(near, key=lambda trial: distance([trial]), default=None)
    return Found(None, tuple(dict.fromkeys(trial for trial in (nearest, *sides) if trial)))


def _is_past_the_best(attempt: Attempt, fewer: Attempt | None, attempts: dict[int, Attempt]) -> bool:
    """Once the stresses at release force strands upward, more of them make matters worse."""
    if fewer is None or fewer.trial is None or attempt.trial is None or _passing(attempts):
        return False
    now, before = (trial.highest(Measure.MORE_BOTTOM_STEEL) for trial in (attempt.trial, fewer.trial))
    if now is None or before is None or centroid_of(attempt.pattern) <= centroid_of(fewer.pattern):
        return False
    return _CLEARLY_SHORT < (before.utilisation or 0) < (now.utilisation or 0) < math.inf


def _passing(attempts: dict[int, Attempt]) -> list[int]:
    return [i for i, attempt in attempts.items() if attempt.verdict is Verdict.PASSES]
