"""A check's working, which its derivation, page one and its chapter all read."""

from functools import lru_cache

from engine.calc.check import Check
from engine.calc.working import Step


@lru_cache(maxsize=256)
def steps_of(check: Check) -> tuple[Step, ...]:
    return tuple(check.working())
