"""The reaction at which a dapped end's model is used up, for load tests."""

import math
from functools import partial

from engine.checks.cutouts import ids
from engine.checks.cutouts.dap_truss import DapTruss
from engine.checks.cutouts.daps import concrete_checks, second_tie_check, tie_checks
from engine.codes.interface.struts import StrutRules
from engine.girder.cutouts import Notch, notches_of
from engine.girder.loading_to_failure import DappedEnd
from engine.girder.state import StageState

# The model's own members. Loops, anchorage lengths and the strut's angle are rules of detailing, and set no load.
_MEMBERS = (ids.NIB_BARS, ids.HANGERS, ids.BOTTOM_BARS, ids.SECOND_TIE, ids.STRUTS, ids.NODES)
_LEAST, _MOST, _CLOSE = 1.0, 1e9, 1.0001


def dapped_ends(stage: StageState, rules: StrutRules) -> list[DappedEnd]:
    notches = notches_of(stage.layout.girder, stage.layout.section)
    return [
        DappedEnd(notch.side, notch.x(notch.dap.length), reaction)
        for notch in notches
        if (reaction := stage.remembered(("dap's strength", notch.side), partial(_strength, stage, notch, rules)))
    ]


def _strength(stage: StageState, notch: Notch, rules: StrutRules) -> float | None:
    """None if no model can be laid out. The top chord deepens with the reaction, so that is found by halving."""
    if DapTruss(stage, notch, rules, _LEAST).fault:
        return None
    low, high = _LEAST, _MOST
    while high > _CLOSE * low:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if _holds(DapTruss(stage, notch, rules, middle)) else (low, middle)
    return low


def _holds(model: DapTruss) -> bool:
    if model.fault:
        return False
    checks = (*tie_checks(model), second_tie_check(model), *concrete_checks(model))
    return not any(check.is_exceeded for check in checks if check.identity in _MEMBERS)
