"""Single formulas against the unit tests of WSDOT's WBFL (commit a18d217) and a regression case of PGSuper (Tx54).

Everything is in kip, in and ksi.
"""

import numpy as np
import pytest
from pytest import approx

from engine.calc.formula import given
from engine.calc.units import INCH, KIP, KSI, Unit
from engine.calc.working import working
from engine.codes.aashto import losses, sections
from engine.codes.aashto.constants import KCF, density_factor
from engine.codes.aashto.creep import Creep
from engine.codes.registry import design_code
from engine.codes.webs import Axial, Chords, Flow, Joint, Prestress, Stirrups, Web
from engine.girder.rules import Deck, GrossSection, Pretensioned, StagedMember
from engine.materials.concrete import ResolvedConcrete
from engine.model.materials import Concrete

CODE = design_code("AASHTO-LRFD")
SIZES = {
    Unit.STRESS: KSI,
    Unit.MODULUS: KSI,
    Unit.FORCE: KIP,
    Unit.MOMENT: KIP * INCH,
    Unit.LENGTH: INCH,
    Unit.AREA: INCH**2,
    Unit.INERTIA: INCH**4,
    Unit.AREA_PER_LENGTH: INCH,
}


def us(value, unit=Unit.NONE):
    return given("x", value * SIZES.get(unit, 1), unit, "")


def stress(value):
    return us(value, Unit.STRESS)


def length(value):
    return us(value, Unit.LENGTH)


def area(value):
    return us(value, Unit.AREA)


def force(value):
    return us(value, Unit.FORCE)


def concrete(fc, wc=0.15, **more):
    return ResolvedConcrete("c", Concrete(fck=fc * KSI, plain_density=wc * KCF, **more), CODE.materials).at()


def steps(symbol):
    return {step.symbol: step.value for step in working([symbol])}


def test_the_modulus_and_the_modulus_of_rupture():
    own = concrete(5, 0.155)
    assert float(own.Ec) / KSI == approx(4903.4838, rel=1e-6)
    assert float(CODE.sections.flexural_formula(own, own.spec, length(1), None)) / KSI == approx(0.5366563, rel=1e-6)


def test_the_unit_weight_of_a_concrete_with_steel_in_it_is_that_of_the_table():
    own = ResolvedConcrete("c", Concrete(fck=8 * KSI), CODE.materials).at()
    assert float(own.Ec) / KSI == approx(120_000 * 0.148**2 * 8**0.33)


@pytest.mark.parametrize(
    ("fc", "alpha", "beta"),
    [
        *((4, 0.85, 0.85), (5, 0.85, 0.8), (6, 0.85, 0.75), (7, 0.85, 0.7), (8, 0.85, 0.65), (10, 0.85, 0.65)),
        *((12.5, 0.8, 0.65), (15, 0.75, 0.65), (20, 0.75, 0.65)),
    ],
)
def test_the_stress_block(fc, alpha, beta):
    numbers = CODE.materials.law_numbers(concrete(fc))
    assert (float(numbers["fc"]) / fc / KSI, float(numbers["depth_factor"])) == approx((alpha, beta))


@pytest.mark.parametrize(("strain", "phi"), [(0.001, 0.75), (0.0035, 0.875), (0.006, 1.0)])
def test_the_resistance_factor_of_a_prestressed_section(strain, phi):
    assert float(sections.between_limits(us(strain), us(0.002), us(0.005), us(1))) == approx(phi)


@pytest.mark.parametrize(("wc", "factor"), [(0.1, 0.75), (0.125, 0.9375), (0.149, 1)])
def test_the_factor_for_density(wc, factor):
    assert float(density_factor(concrete(5, wc).spec)) == approx(factor)


def test_the_factor_from_a_splitting_strength():
    assert float(density_factor(concrete(5, 0.11, splitting_strength=0.1 * KSI).spec)) == approx(0.2101904, rel=1e-6)


def test_the_factors_of_creep():
    spec = Concrete(fck=10 * KSI, specified_strength=((1, 8 * KSI),))
    model = Creep(spec, stress(10), stress(11), us(75), length(2 * 2.88))
    found = steps(model.creep(us(120), us(1)))
    assert (found["k_s"], found["k_f"], found["k_hc"]) == approx((1.0756, 0.55555, 0.96), rel=1e-4)
    assert found["k_td"] == approx(119 / (12 * (100 - 32) / 28 + 119))


@pytest.mark.parametrize(("curing", "factor"), [({"drying_from": 5}, 1), ({}, 1.2), ({"heat_curing": {}}, 1)])
def test_early_drying_adds_a_fifth_to_the_shrinkage(curing, factor):
    model = Creep(Concrete(fck=5 * KSI, **curing), stress(5), stress(6), us(70), length(8))
    assert float(model.drying_shrinkage(us(1e9))) == approx(factor * 0.48e-3 * 1.02)


def member(**changes):
    section = GrossSection(area(875.53), us(1e6, Unit.INERTIA), length(20))
    moment = us(0, Unit.MOMENT)
    strands = Pretensioned(stress(200.52), stress(5.2), us(75), True)
    values = (area(8.029), stress(28_500), stress(243), stress(5000), stress(5000), section, section, *[moment] * 3)
    return StagedMember(strands, *values, *[us(0)] * 5, ())._replace(**changes)


def test_the_approximate_loss():
    assert sum(losses.approximate(member()).losses.values()) / KSI == approx(25.6816, rel=1e-4)


def test_the_elastic_shortening_with_strands_at_the_top():
    """The source gives the loss of the bottom and of the top strands; the mean of the two is that at their centroid."""
    areas, eccentricities = np.array([9.982, 0.434]), (20.1962, -40.7963)
    section = GrossSection(area(976.3594), us(959392.8765, Unit.INERTIA), length(np.average(eccentricities, 0, areas)))
    own = member(bare=section, strand_area=area(areas.sum()), own_moment=us(13426.0268, Unit.MOMENT))
    own = own._replace(initial_modulus=stress(5029.6132), strands=own.strands._replace(stress=stress(200.5203)))
    loss = 200.5203 - float(losses.approximate(own).after_release) / KSI
    assert loss == approx(np.average((13.807, 6.2539), 0, areas), rel=1e-4)


def test_the_refined_losses_of_the_bulb_tee_from_its_coefficients():
    """The example of `bulb_tee.py`, with its own sections and coefficients put in."""
    strain = 0.48e-3 * 1.06 * 1.02 * 5 / 6.8
    early, final = (strain * days / (12 * 76.8 / 25.8 + days) for days in (89, 19_999))
    deck = Deck(
        us(0.48e-3 * 1.02 * 5 / 4.2 * 0.9977), us(1.9 * 5 / 4.2 * 0.9977), area(810), stress(4266), length(20.67)
    )
    own = StagedMember(
        Pretensioned(stress(202.5), stress(5.8), us(70), True),
        *(area(7.344), stress(28_500), stress(243), stress(4823), stress(5008)),
        GrossSection(area(767), us(545_894, Unit.INERTIA), length(29.68)),
        GrossSection(area(1474.9), us(1_125_240, Unit.INERTIA), length(48.66)),
        *(us(12 * moment, Unit.MOMENT) for moment in (1462.2, 1659.4, 540)),
        *map(us, (1.057, 1.478, 0.869, early, final - early)),
        (deck,),
    )
    found = steps(losses.refined(own).without_gains)
    assert (found["K_id"], found["K_df"]) == approx((0.795, 0.803), abs=0.001)
    expected = {"ES": 17.76, "SR": 6.17, "CR": 14.92, "R1": 1.29, "SD": 2.48, "CD": -1.31, "SS": -1.24, "LT": 23.62}
    assert {key: found[f"Δf_p{key}"] / KSI for key in expected} == approx(expected, abs=0.02)
    assert float(losses.refined(own).gain) / KSI == approx(6.16 + 1.60, abs=0.02)


def stirrups(per_inch, fy, depth, own):
    return Stirrups("", us(per_inch, Unit.AREA_PER_LENGTH), None, stress(fy), stress(fy), length(depth), length(1), own)


def web(own, *, bv, de, h, a, Vu, Mu, Vp, Aps, fpo=189, As=0, Es=29_000, Act=0, Nu=0, Av=1):
    axis = length(a / float(CODE.materials.law_numbers(own)["depth_factor"]))
    chords = Chords(us(Mu, Unit.MOMENT), axis, own, area(Act), area(As), stress(Es), area(Aps), us(1), False)
    unused = dict.fromkeys(Prestress.__dataclass_fields__)
    prestress = Prestress(**unused | {"fpk": stress(fpo / 0.7), "modulus": stress(28_500), "vertical": force(Vp)})
    return Web(
        *(own, own.spec, length(0.75), length(bv), length(de), length(h), force(Vu), chords.moment),
        *(area(As), area(Aps), stress(60), (stirrups(Av, 60, de, own),), prestress),
        axial=Axial(force(Nu), area(1)) if Nu else None,
        chords=lambda: chords,
    )


@pytest.mark.parametrize(("Vu", "expected"), [(100, 0.2932099), (10, 1.095679)])
def test_the_shear_stress(Vu, expected):
    found = CODE.verification.shear(web(concrete(5), bv=6, de=13, h=14, a=2, Vu=Vu, Mu=0, Vp=90, Aps=1))
    assert float(found.truss.stress) / KSI == approx(expected, rel=1e-6)


def test_the_least_strain_with_its_beta_and_theta():
    own = concrete(5, measured={"Ecm": [[28, 4000 * KSI]]})
    values = {"Mu": 500, "Vu": 50, "Vp": 20, "Nu": 100, "Aps": 9.44, "fpo": 200, "As": 1.25, "Es": 28_000, "Act": 500}
    found = steps(CODE.verification.shear(web(own, bv=6, de=50, h=54, a=4, **values)).resistance)
    assert (found["d_v"] / INCH, found["ε_s"], found["β"], found["θ"]) == approx((48, -0.0004, 6.857143, 27.6))


def test_the_shear_of_the_bulb_tee_at_its_critical_section():
    values = {"Vu": 320, "Mu": 1909 * 12, "Vp": 25.3, "Aps": 36 * 0.153, "Act": 405, "Av": 0.4 / 12}
    found = steps(CODE.verification.shear(web(concrete(6.5), bv=6, de=75.78, h=80, a=3.98, **values)).resistance)
    assert (found["ε_s"], found["β"], found["θ"]) == approx((-0.199e-3, 5.64, 28.30), rel=3e-3)
    assert [found[name] / KIP for name in ("V_c", "V_s", "V_n")] == approx([201.3, 274.1, 500.7], rel=1e-3)


def test_the_shear_terms_and_the_longitudinal_tension_of_the_tx54():
    """PGSuper read β = 2.79 and θ = 23.3° from the tables of 2004, so each term is scaled to those."""
    values = {"Vu": 299.95808, "Mu": 0, "Vp": 13.64988, "Aps": 8, "Act": 400, "Av": 0.4 / 6}
    own = web(concrete(6.6), bv=7, de=54.226, h=62, a=8, **values)
    found = CODE.verification.shear(own)
    terms, slope = steps(found.resistance), 1 / np.tan(np.radians(23.3))
    assert terms["V_c"] / terms["β"] * 2.79 / KIP == approx(79.63295, rel=2e-3)
    assert terms["V_s"] / terms["cot θ"] * slope / KIP == approx(466.49654, rel=2e-3)
    assert float(CODE.verification.stirrup_rules(own, found).least_area.demand) / INCH == approx(0.00947, rel=2e-3)
    # Mu there lies between its values at 4.73 and 12.30 ft, on a parabola; a chord is within 0.3 % of that.
    moment = np.interp(5.04, (4.73, 12.3), (1258.49492, 3058.35308)) * 12
    assert moment / 50.226 + float(found.chord) / terms["cot θ"] * slope / KIP == approx(675.04505, rel=3e-3)


def test_a_web_without_the_least_stirrups_has_the_size_effect():
    found = steps(
        CODE.verification.shear(
            web(concrete(5), bv=12, de=50, h=54, a=4, Vu=50, Mu=9600, Vp=0, Aps=0, As=5, Av=0)
        ).resistance
    )
    strain = (9600 / 48 + 50) / (29_000 * 5)
    assert found["β"] == approx(4.8 / (1 + 750 * strain) * 51 / (39 + 48))


def joint(fc, width, per_inch, fy=60, flow=1, surface="rough"):
    own = concrete(fc)
    acting = Flow(force(10 * flow), us(1), length(14))
    return Joint(
        surface,
        own,
        acting,
        length(20),
        length(width),
        stirrups(per_inch, fy, 1, own),
        True,
        lambda: acting,
        None,
        own.spec,
        8 * INCH,
    )


def test_interface_shear():
    """The source adds 1 kip of clamping load, which is left out here."""
    found = steps(CODE.verification.joint(joint(5, 10, 0.88)).limit)
    assert 10 * (found["c"] + found["μ"] * 0.88 * 6 * KSI) / KSI + 1 == approx(56.6)
    assert (10 * found["v_ni"] / KSI, 10 * found["K_2"] / KSI) == approx((15, 18))
    assert 42 * steps(CODE.verification.joint(joint(4, 42, 0.4 / 12)).limit)["v_ni"] / KSI == approx(13.76)
    assert steps(CODE.verification.joint(joint(4, 10, 0.05, surface="smooth")).limit)["v_ni"] / KSI == approx(
        0.075 + 0.6 * 0.3
    )


def test_the_least_interface_steel():
    """The source lets 100 ksi steel count in full, and 60 ksi is the most here."""

    def least(flow, **more):
        return CODE.verification.least_ties(joint(5, 48, 0.01, fy=100, flow=flow, **more), True)

    assert float(least(30).demand) / INCH == approx(0.024 * 100 / 60)
    assert float(least(3, surface="smooth").demand) / INCH == approx((1.33 * 3 / 0.9 - 0.075 * 48) / 0.6 / 60)
    assert least(30).applies and least(3, surface="smooth").applies and not least(10).applies
