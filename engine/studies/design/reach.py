"""What a pattern of strands can reach at most, so that no analysis is spent on one that must fall short."""

from collections.abc import Callable, Sequence

from engine.checks.detailing import LEAST_STEEL
from engine.checks.ultimate_ids import BARE_BENDING, BENDING
from engine.studies.design.grid import Pattern, centroid_of, count_of
from engine.studies.design.trial import WANTING, Trial

ULTIMATE = (BENDING.id, BARE_BENDING.id, LEAST_STEEL.id)
# Of a shortfall in resistance, the power that is counted on. The rest covers what the strands' moment leaves out.
_SURE = 0.75
# From one count to the next that is looked at.
_STRIDE = 1.15
# The grid's coarseness alone makes the strands' moment dip, but no lower than this.
_DIP = 0.85


def moment_about(level: float, pattern: Pattern) -> float:
    """Of the strands or bars, each as a unit force."""
    return count_of(pattern) * (level - centroid_of(pattern))


def _steel_ratio(top: float, middle: float, pattern: Pattern) -> float:
    """The strands below `middle` over their effective depth, to which some codes tie the least steel."""
    below = tuple(group for group in pattern if group.y < middle)
    return count_of(below) / (top - centroid_of(below)) if below else 0.0


def is_too_weak(pattern: Pattern, tried: Pattern, trial: Trial) -> bool:
    """Whether it must fail in bending as `tried` did. A resistance grows no faster than the moment about the top."""
    girder, middle = trial.state.layout.girder, trial.state.layout.parts[0].centroid
    for check in trial.calling_for(*WANTING):
        # Nearer the ends it may be bond that is lacking.
        if check.id not in ULTIMATE or abs((check.x or 0) - girder.midspan) > girder.length / 6:
            continue
        top = trial.state.stages[0 if check.id == BARE_BENDING.id else -1].top
        lacking = min((check.utilisation or 0) / trial.allowed(check), 2.0) ** _SURE
        growth = moment_about(top, pattern) / moment_about(top, tried)
        if check.id == LEAST_STEEL.id:
            growth = max(growth, _steel_ratio(top, middle, pattern) / (_steel_ratio(top, middle, tried) or 1e-9))
        # Fewer strands may do better, where the concrete crushes first or the cracking moment falls with them.
        if count_of(pattern) >= count_of(tried) and growth < lacking:
            return True
    return False


def strongest(counts: Sequence[int], pattern_of: Callable[[int], Pattern | None], level: float) -> Pattern | None:
    """That with the greatest moment about this level. With more strands, the stresses at release force them upward."""
    found: dict[int, Pattern] = {}

    def moment(i: int) -> float:
        if i not in found:
            found[i] = pattern_of(counts[i]) or ()
        return moment_about(level, found[i]) if found[i] else 0.0

    best, last, dips = 0, 0, 0
    for i, count in enumerate(counts):
        if count >= _STRIDE * last and dips < 2:
            best, last = max(best, i, key=moment), count
            dips = dips + 1 if moment(i) < _DIP * moment(best) else 0
    return found[max(range(max(best - 1, 0), min(best + 2, len(counts))), key=moment)] or None
