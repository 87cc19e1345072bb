"""The limit on strands in service is for their mean force, at a crack too."""

from pytest import approx

from engine.analysis import analyse
from engine.model.edit import edit
from tests.support import project


def strand_stress(r_inf):
    changes = {
        ("girders", "G1", "loads", 1, "value"): 62,
        ("parameters",): {"EN1992-2004": {"r_inf": r_inf, "r_sup": 2 - r_inf}},
    }
    result = analyse(edit(project("floor-girder"), changes)).girders["G1"]
    check = next(each for each in result.checks if each.id == "strand-stress-in-service")
    assert check.x == approx(9600, abs=500)
    return check.demand.at(check.index)


def test_the_bounds_on_the_prestress_do_not_lower_it():
    assert strand_stress(0.9) == approx(strand_stress(1), rel=1e-3)
