"""The compression laws collected or proposed by Rossi, Patel and Dehn (2023), from the plain matrix's peak."""

from collections.abc import Callable
from dataclasses import dataclass, field

from engine.calc.formula import Symbol, Term, define, exp, given, ln, maximum
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.materials.laws.compression import Curve, Popovics, Rossi, Ruiz
from engine.model.materials import STEEL_DENSITY, Concrete

_PAPER = "Rossi, Patel and Dehn (2023)"
# Beyond this secant modulus, equation 8 gives an initial modulus that is no larger.
_ROSSI_MOST_MODULUS = 35_000


@dataclass(eq=False)
class Mix:
    """The matrix's peak and the fibres. `numbers` collects what a law works out from them."""

    spec: Concrete
    fc: Symbol
    eps_c: Symbol
    peak_strain_is_given: bool
    modulus: Symbol
    clause: Clause
    numbers: dict[str, Symbol] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def note(self, key: str, name: str, formula: Term, meaning: str, unit: Unit = Unit.NONE) -> Symbol:
        self.numbers[key] = define(name, formula, unit, meaning, self.clause)
        return self.numbers[key]

    def peak(self, stress: Term, strain: Term) -> tuple[Symbol, Symbol]:
        return (
            self.note("fc", "σ_c,max", stress, "peak stress", Unit.STRESS),
            self.note("eps_c", "ε_c,max", strain, "strain at the peak", Unit.STRAIN),
        )

    def own_strain(self, formula: Term) -> Term:
        """The law's own strain at the peak, unless the user gives one."""
        return self.eps_c if self.peak_strain_is_given else formula

    @property
    def fibres(self) -> tuple[Symbol, Symbol, Symbol]:
        fibres = self.spec.fibres
        assert fibres, "the model refuses a fibre law without fibres"
        return (
            given("V_f", fibres.volume_fraction, Unit.FRACTION, "fibre volume"),
            given("l_f", fibres.length, Unit.LENGTH, "fibre length"),
            given("d_f", fibres.diameter, Unit.LENGTH, "fibre diameter"),
        )

    def index(self, fitted_to: tuple[float, float], by_weight: bool = False) -> Symbol:
        """The reinforcing index, with a warning outside the fibre volumes that the law was fitted to."""
        volume, length, diameter = self.fibres
        if not fitted_to[0] <= 100 * float(volume) + 1e-9 <= fitted_to[1] + 1e-6:
            self.warnings.append(f"Its compression law was fitted to {fitted_to[0]:g} to {fitted_to[1]:g} % of fibres.")
        if not by_weight:
            return self.note("reinforcing_index", "RI_v", volume * length / diameter, "reinforcing index by volume")
        weight = volume * STEEL_DENSITY / given("ρ", self.spec.density, Unit.DENSITY, "density")
        return self.note("reinforcing_index", "RI_w", weight * length / diameter, "reinforcing index by weight")

    def popovics(self, stress: Term, strain: Term, beta: Term) -> Curve:
        fc, eps_c = self.peak(stress, strain)
        return Popovics(float(fc), float(eps_c), 0, float(self.note("beta", "β", beta, "shape of the curve")))

    def secant_beta(self, fc: Symbol, eps_c: Symbol) -> Symbol:
        return self.note("beta", "β", 1 / (1 - fc / (eps_c * self.modulus)), "shape of the rising branch")


def _rossi(mix: Mix) -> Curve:
    index = mix.index((0.25, 0.75))
    fc, eps_c = mix.peak(mix.fc + 4.8853 * index, mix.eps_c * (1.064 * index**2 - 0.689 * index + 1.109))
    secant = mix.note("secant_modulus", "E_sec", fc / eps_c, "secant modulus at the peak", Unit.MODULUS)
    initial = mix.note(
        "initial_modulus", "E_it", -0.0000114 * secant**2 + 1.418 * secant + 2625.13, "initial modulus", Unit.MODULUS
    )
    if float(secant) > _ROSSI_MOST_MODULUS:
        mix.warnings.append("Its secant modulus is above 35 GPa, near which the law's initial modulus turns over.")
    residual = mix.note("ultimate_stress", "σ_c,u", 0.9927 * fc - 2.317, "ultimate stress", Unit.STRESS)
    beta = mix.note("beta", "β", 0.457 * exp(2.874 * secant / initial), "shape of the rising branch")
    gamma = mix.note("gamma", "γ", 0.697 * exp(-1.432 * index * residual / fc), "decay of the falling branch")
    return Rossi(float(fc), float(eps_c), 0, float(beta), float(gamma))


def _carreira_chu(mix: Mix) -> Curve:
    # Table 1 prints the coefficient 4.88, which is for ksi.
    fc, eps_c = mix.peak(mix.fc, mix.own_strain((0.71 * mix.fc + 168) * 1e-5))
    return Popovics(float(fc), float(eps_c), 0, float(mix.secant_beta(fc, eps_c)))


def _hardjito(mix: Mix) -> Curve:
    n = mix.note("beta", "n", 0.8 + mix.fc / 17, "shape of the rising branch")
    k = mix.note("k", "k", maximum(0.67 + mix.fc / 62, 1), "steepness of the falling branch")
    # The strain at which the curve starts at the concrete's modulus.
    fc, eps_c = mix.peak(mix.fc, mix.own_strain(mix.fc / mix.modulus * n / (n - 1)))
    return Popovics(float(fc), float(eps_c), 0, float(n), (float(n), float(n * k)))


def _noushini(mix: Mix) -> Curve:
    fc, eps_c = mix.peak(mix.fc, mix.eps_c)
    # A secant modulus near the initial one has no real exponent; the caller then refuses the law.
    n = mix.note("beta", "n_1", (1.02 - 1.17 * fc / (eps_c * mix.modulus)) ** -0.45, "shape of the rising branch")
    curing = given("C", 17, Unit.NONE, "for heat-cured fly ash; recalled, as Table 1 omits it", Origin.ASSUMED)
    steeper = curing * (12.4 - 0.015 * fc) ** -0.5 + 28 * 0.83 * exp(-911 / fc)
    falling = mix.note("n2", "n_2", n + steeper, "shape of the falling branch")
    mix.warnings.append(
        "Its compression law is for heat-cured fly ash, and the constant C = 17 of its falling branch is "
        "not confirmed against the original paper."
    )
    return Popovics(float(fc), float(eps_c), 0, float(n), (float(falling), float(falling)))


def _ezeldin_balaguru(mix: Mix) -> Curve:
    index = mix.index((0.38, 0.77), by_weight=True)
    return mix.popovics(mix.fc + 3.51 * index, mix.eps_c + 0.000446 * index, 1.093 + 0.7132 * index**-0.926)


def _nataraja(mix: Mix) -> Curve:
    index = mix.index((0.5, 1.0), by_weight=True)
    return mix.popovics(mix.fc + 2.1604 * index, mix.eps_c + 0.0006 * index, 0.5811 + 1.93 * index**-0.7406)


def _oliveira(mix: Mix) -> Curve:
    mix.index((1.0, 2.0))
    volume = mix.fibres[0]
    return mix.popovics(
        mix.fc, mix.own_strain((0.00048 + 0.01886 * volume) * ln(mix.fc)), (0.0536 - 0.574 * volume) * mix.fc
    )


def _ou(mix: Mix) -> Curve:
    index = mix.index((0.0, 3.4))
    return mix.popovics(mix.fc + 2.35 * index, mix.eps_c + 0.0007 * index, 0.71 * index**2 - 2 * index + 3.05)


def _abbas(mix: Mix) -> Curve:
    index = mix.index((0.5, 1.5))
    return mix.popovics(mix.fc + 5.59 * index, mix.eps_c + 0.000261 * index, 1.401 * index**2 - 1.56 * index + 2.42)


def _lee(mix: Mix) -> Curve:
    index = mix.index((0.5, 2.0))
    fc, eps_c = mix.peak(mix.fc, mix.own_strain((0.0003 * index + 0.0018) * mix.fc**0.12))
    a = mix.note("a", "A", 1 + 0.723 * index**-0.957, "factor of the falling branch")
    # With an exponent below the factor the curve would go on rising past its peak.
    b = mix.note("b", "B", maximum((fc / 50) ** 0.064 * (1 + 0.882 * index**-0.882), a), "its exponent")
    return Popovics(float(fc), float(eps_c), 0, float(mix.secant_beta(fc, eps_c)), (float(a), float(b)))


def _ruiz(mix: Mix) -> Curve:
    volume, length, diameter = mix.fibres
    relative = mix.note("relative_length", "l*_f", length / 30, "fibre length over 30 mm")
    growth = 1 + 0.4823 * length / diameter * (volume - 0.002606 * relative)
    fc, eps_c = mix.peak(mix.fc * (1 + 4.17 * relative * volume), mix.eps_c * growth)
    alpha = mix.note("beta", "α", 1.05 * eps_c * mix.modulus / fc, "shape of the rising branch")
    residual = 0.8279 + 0.3888 * relative * (35.03 * volume - 1)
    left = mix.note("residual", "σ*_R", residual, "share of the stress left at three times the peak strain")
    return Ruiz(float(fc), float(eps_c), 0, float(alpha), float(left))


def _table_1(authors: str) -> Clause:
    return Clause(_PAPER, f"Table 1, after {authors}", "Compression law", is_code=False)


# Each gives its curve with no crushing strain yet.
LAWS: dict[str, tuple[Callable[[Mix], Curve], Clause]] = {
    "rossi": (_rossi, Clause(_PAPER, "equations 2 to 9", "Compression law", "its Table 5", is_code=False)),
    "carreira-chu": (_carreira_chu, _table_1("Carreira and Chu")),
    "hardjito": (_hardjito, _table_1("Hardjito et al.")),
    "noushini": (_noushini, _table_1("Noushini et al.")),
    "ezeldin-balaguru": (_ezeldin_balaguru, _table_1("Ezeldin and Balaguru")),
    "nataraja": (_nataraja, _table_1("Nataraja et al.")),
    "oliveira": (_oliveira, _table_1("de Oliveira Júnior et al.")),
    "ou": (_ou, _table_1("Ou et al.")),
    "abbas": (_abbas, _table_1("Abbas et al.")),
    "lee": (_lee, _table_1("Lee et al.")),
    "ruiz": (_ruiz, _table_1("Ruiz et al.")),
}
