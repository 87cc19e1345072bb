"""The least strength at release with which a design still passes."""

import math
from contextlib import suppress

from engine.calc.cure import Measure
from engine.calc.errors import InputError
from engine.running.context import context_of
from engine.studies.design.concrete import with_release_strength
from engine.studies.design.counting import OnTrial
from engine.studies.design.stock import Stock
from engine.studies.design.trial import Trial, need_of, verified


def _likely_release_strength(trial: Trial) -> float:
    """Limits on compression go with the strength, and those on tension with its power of about two thirds."""
    now = float(trial.state.stages[0].parts[0].properties.fck)
    early = (c for c in trial.checks if any(cure.measure is Measure.STRONGER_AT_RELEASE for cure in c.cures))
    powers = ((c, 1.5 if need_of(c) in (Measure.LESS_TOP_TENSION, Measure.MORE_TOP_STEEL) else 1.0) for c in early)
    return now * max((min(check.utilisation or 0, 1) ** power for check, power in powers), default=0.0)


def weakest_at_release(trial: Trial, name: str, not_below: float, on_trial: OnTrial) -> Trial:
    """The passing trial with the least whole MPa, or 100 psi, specified at release that passes too."""
    step = Stock.of(trial.project).stress(1)
    least = math.ceil(max(trial.release_strength or 0, not_below) / step)
    most = math.ceil(float(trial.state.stages[0].parts[0].properties.fck) / step - 1e-6)
    strength, tries = max(least, min(math.ceil(_likely_release_strength(trial) / step), most - 1)), 0
    while least < most:
        on_trial(True)
        with suppress(InputError):
            project = with_release_strength(trial.project, name, step * strength)
            if not (weaker := verified(context_of(project), project, name, "if it passes")).failures:
                trial, most = weaker, strength
        least = least if most == strength else strength + 1
        # The guess is seldom more than one out.
        tries += 1
        strength = (least + most) // 2 if tries > 1 else most - 1 if most == strength else least
    return trial
