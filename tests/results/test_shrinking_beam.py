"""A propped, reinforced geopolymer beam that shrinkage cracks: its governing demands follow from the printed lines."""

from functools import cache

import numpy as np
from pytest import approx

from engine.analysis import analyse
from engine.calc.blocks import Table, Working
from engine.calc.working import working
from engine.model.edit import edit
from tests.support import project

B1 = ("girders", "B1")


@cache
def beam():
    plain = project("geopolymer-beam")
    section, stirrups = ("sections", plain.girders["B1"].section), plain.girders["B1"].stirrups
    stages = [
        {"name": "erected", "day": 14, "action": "observe"},
        {"name": "slab cast", "day": 30, "action": "cast", "part": "slab", "props": [3650]},
        {"name": "props out", "day": 44, "action": "composite", "part": "slab"},
        {"name": "in service", "day": 90, "action": "load"},
        {"name": "50 years", "day": 18250, "action": "observe"},
    ]
    changes = {
        ("code",): "EN1992-2004",
        ("materials", "GPC40"): project("test-girder-as-cured").materials["girder mix"].model_dump(),
        ("materials", "C30"): {"type": "concrete", "fck": 30},
        (*section, "parts"): [
            {"name": "beam", "material": "GPC40", "outline": [[-150, 0], [150, 0], [150, 500], [-150, 500]]},
            {"name": "slab", "material": "C30", "outline": [[-600, 500], [600, 500], [600, 650], [-600, 650]]},
        ],
        (*section, "bars"): [
            {"material": "B500B", "diameter": 25, "y": 55, "x": [-95, -32, 32, 95]},
            {"material": "B500B", "diameter": 16, "y": 450, "x": [-95, 95]},
        ],
        (*B1, "stages"): stages,
        (*B1, "stirrups"): [each.model_dump() | {"crosses_interface": True} for each in stirrups],
    }
    return analyse(edit(plain, changes)).girders["B1"]


def derived(title):
    check = next(each for each in beam().checks if each.title == title)
    blocks = list(beam().derivation(check))
    lines = working(symbol for block in blocks if isinstance(block, Working) for symbol in block.symbols)
    tables = {block.title.partition(" at ")[0]: block for block in blocks if isinstance(block, Table)}
    return check, {step.symbol: step.value for step in lines}, tables


def test_the_tension_that_restraint_sheds_is_the_stress_block_up_to_the_tensile_strength():
    check, values, tables = derived("Crack control, precast member")
    mean = 3.6 * (1 + values["σ_c,bot"] / values["σ_c,top"]) / 2
    assert check.demand.at(check.index) == approx(mean * 300 * 500)
    assert values["F_y"] == approx(2 * np.pi * 8**2 * 500)
    assert 'Stress in "beam"' in tables


def test_the_least_steel_under_a_topping_starts_from_the_slope_in_service():
    _, values, _ = derived("Minimum reinforcement for crack control")
    assert values["σ_m"] == approx(3.6 - (values["σ_c,top"] - values["σ_c,bot"]) / 2)


def test_the_tension_in_lifting_is_that_of_the_cracked_section():
    check, _, tables = derived("Lifting: concrete tension")
    table = tables["The cracked section"]
    force = [column.label for column in table.columns].index("Force")
    assert sum(max(row[force] or 0, 0) for row in table.rows[:-1]) == approx(check.demand.at(check.index))


def test_the_bars_at_failure_lie_on_one_plane_once_their_locked_in_strain_is_taken_off():
    table = derived("Bending under wet concrete")[2]["The forces"]
    rows = [dict(zip((column.label for column in table.columns), row, strict=True)) for row in table.rows]
    points = [(row["Level"], row["Strain"] - (row["Of it prestrain"] or 0)) for row in rows if row["Strain"]]
    levels, strains = np.array(points).T
    assert len(levels) == 3
    assert np.polyval(np.polyfit(levels, strains, 1), levels) == approx(strains, abs=1e-8)


def test_restraint_from_before_the_first_stage_creeps_from_then():
    by_hand, stepped = (row[-1] for row in derived("Long-term deflection")[2]["Cross-check of the curvature"].rows[-2:])
    assert by_hand == approx(stepped, rel=0.25)
