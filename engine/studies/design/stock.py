"""The round sizes in which steel is ordered and set out: metric, or in inches and bar numbers."""

import math
from enum import Enum

from engine.calc.units import INCH, PSI
from engine.model.project import Project
from engine.model.rings import neat

MOST_LEGS = 24  # of a zone of stirrups
# By the metric bar that each stands in for: its number, and its nominal diameter in inches.
_US_BARS = {8: (3, 0.375), 10: (3, 0.375), 12: (4, 0.5), 16: (5, 0.625), 20: (6, 0.75), 25: (8, 1.0), 32: (10, 1.27)}


class Stock(Enum):
    METRIC = "SI"
    US = "US"

    @classmethod
    def of(cls, project: Project) -> "Stock":
        return cls(project.report.units)

    def length(self, metric: float) -> float:
        """The round length that stands in for a round metric one: 25 mm is an inch."""
        return float(metric) if self is Stock.METRIC else neat(max(round(metric / 6.25), 1) * INCH / 4)

    def up_to(self, step: float, value: float) -> float:
        """Rounded up to whole steps of that round length."""
        return neat(self.length(step) * math.ceil(value / self.length(step) - 1e-6))

    def stress(self, megapascals: int) -> float:
        """The round stress that stands in for a small whole step: 100 psi for 1 MPa, and 1 ksi for 5."""
        if self is Stock.METRIC:
            return float(megapascals)
        return (100 * megapascals if megapascals < 5 else 200 * megapascals) * PSI

    def strength(self, least: float) -> float:
        """The round strength of concrete that is at least that."""
        return self.stress(1) * math.ceil(least / self.stress(1) - 1e-6)

    def bar(self, metric: int) -> float:
        return float(metric) if self is Stock.METRIC else neat(_US_BARS[metric][1] * INCH)

    def bars(self, *metric: int) -> tuple[float, ...]:
        return tuple(dict.fromkeys(map(self.bar, metric)))

    @property
    def stirrups(self) -> tuple[float, ...]:
        return self.bars(8, 10, 12)

    @property
    def spacings(self) -> tuple[float, ...]:
        """Of stirrups, from the closest."""
        return tuple(map(self.length, (50, 60, 75, 100, 125, 150, 175, 200, 250, 300)))

    @property
    def debond_step(self) -> float:
        return self.length(250 if self is Stock.METRIC else 300)


def bar_name(diameter: float) -> str:
    """Such as 'Ø16' or '#5'."""
    numbers = (number for number, size in _US_BARS.values() if abs(size * INCH - diameter) < 0.01)
    return next((f"#{number}" for number in numbers), f"Ø{diameter:g}")
