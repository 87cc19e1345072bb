"""Where hogging bars may end under ACI 318-19."""

from engine.calc.formula import Symbol, define, maximum
from engine.calc.sources import Clause
from engine.calc.units import Unit
from engine.codes.interface.piers import CutOff, PierRules

RUN_ON = Clause("ACI 318-19", "9.7.3.3", "Extension of bars that are no longer needed")
INFLECTION = Clause("ACI 318-19", "9.7.3.8.4", "Negative moment reinforcement beyond the point of inflection")


class Piers(PierRules):
    def run_on(self, bars: CutOff) -> Symbol:
        return define("ℓ_ext", maximum(bars.depth, 12 * bars.diameter), Unit.LENGTH, "least extension", RUN_ON)

    def past_contraflexure(self, bars: CutOff) -> Symbol:
        least = maximum(bars.depth, 12 * bars.diameter, bars.clear_span / 16)
        return define("ℓ_ext", least, Unit.LENGTH, "least extension", INFLECTION)
