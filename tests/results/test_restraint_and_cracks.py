"""The tables that derive restraint, cracks and openings, recomputed from their cells as a checker would."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from engine.analysis import analyse
from engine.calc.blocks import Table
from engine.model.edit import edit
from engine.results.girder.restraint_terms import restraint_blocks
from tests.support import project

G1, MAIN = ("girders", "G1"), ("sections", "main")
FLOOR = project("floor-girder")
BARS = {(*MAIN, "bars"): [{"material": "B500B", "y": 160, "x": [-150, -50, 50, 150], "diameter": 25}]}
_STAGES, _SLAB = [each.model_dump() for each in FLOOR.girders["G1"].stages], FLOOR.sections["main"].parts[1]
_SCREED = {"name": "screed", "material": _SLAB.material, "outline": [[x, y + 200] for x, y in _SLAB.outline]}
_SCREEDING = [_STAGES[k] | {"name": f"screed {k}", "day": 72 + 3 * k, "part": "screed"} for k in (1, 2)]
_OPENING = {"shape": "rectangular", "at": 5000, "level": 620, "height": 300, "length": 600, "material": "B500B"}
CHANGES = {
    "topped": {},
    "bars": BARS,
    "lump sum": BARS | {(*G1, "losses"): "lump-sum"},
    "propped": {(*G1, "stages", 1, "props"): [6600, 12600]},
    "two toppings": BARS
    | {
        (*MAIN, "parts"): [*(each.model_dump() for each in FLOOR.sections["main"].parts), _SCREED],
        (*G1, "stages"): [*_STAGES[:3], *_SCREEDING, *_STAGES[3:]],
    },
    "cracked": {(*G1, "loads", 0, "value"): 45, (*G1, "loads", 1, "value"): 25, (*G1, "openings"): [_OPENING]},
}


@cache
def girder(name):
    return analyse(edit(FLOOR, CHANGES[name])).girders["G1"]


def cells(table):
    heads = [column.symbol or column.label for column in table.columns]
    return [dict(zip(heads, row, strict=True)) for row in table.rows]


def derived(name, title):
    result = girder(name)
    blocks = (block for check in result.checks if check.demand is not None for block in result.derivation(check))
    found = [block for block in blocks if isinstance(block, Table) and block.title.startswith(title)]
    assert found
    return found


def restraint(name):
    state = girder(name).state
    return restraint_blocks(state.final, state.layout.stations.midspan, "SI")[:2]


@pytest.mark.parametrize(
    ("name", "within"), [("topped", 0.2), ("bars", 0.2), ("lump sum", 0.02), ("propped", 0.1), ("two toppings", 0.4)]
)
def test_the_age_adjusted_modulus_comes_near_the_restraint_of_the_analysis(name, within):
    rows = restraint(name)[0].rows
    by_hand, analysed = (np.array([r[1:3] for r in rows if r[0].endswith(end)]) for end in ("by hand", "analysis"))
    assert np.abs(analysed).max() > 2 * within
    assert by_hand == approx(analysed, abs=within)


def test_free_strains_follow_from_the_printed_stresses_and_the_forces_balance():
    causes, members = restraint("bars")
    part = girder("bars").state.layout.parts[0]
    modulus, shrinkage, *stresses = causes.rows[: [row[0] for row in causes.rows].index("Restraint in all, by hand")]
    periods = np.split(cells(members), [k + 1 for k, row in enumerate(members.rows) if row[1] == "together"][:-1])
    for column, (*rows, together) in enumerate(periods, 3):
        bottom, top = sum(np.array(row[1:3]) * (row[column] or 0) for row in stresses) / modulus[column].value
        curvature = (bottom - top) / (part.top - part.bottom)
        assert rows[0]["κ"] == approx(curvature, rel=1e-3)
        assert rows[0]["ε"] == approx(bottom - curvature * part.centroid - shrinkage[column].value, rel=1e-3)
        for row in rows:
            misfit = together["ε"] + together["κ"] * (together["y"] - row["y"]) - row["ε"]
            assert row["N"] == approx(row["E′"] * row["A"] * misfit)
        assert sum(row["N"] for row in rows) == approx(0, abs=1e-3)
        assert sum(row["M"] - row["N"] * row["y"] for row in rows) == approx(0, abs=1)


def test_a_cracked_section_balances_its_loads_on_one_plane_of_strain():
    for table in derived("cracked", "Uncracked (I) and cracked (II)"):
        *rows, whole = cells(table)
        fibres = [row for row in rows if row["y"] is not None]
        levels, strains = np.array([(row["y"], row["Δε"]) for row in fibres]).T
        assert np.polyval(np.polyfit(levels, strains, 1), levels) == approx(strains, abs=1e-10)
        for row in fibres:
            stress = row["σ_I"] + row["E"] * row["Δε"]
            assert row["σ_II"] == approx(stress if row["A"] else min(stress, 0), abs=1e-6)
        assert sum(row["N_II"] or 0 for row in rows) == approx(0, abs=10)
        assert sum(row["M_II"] or 0 for row in rows) == approx(whole["M_I"], rel=1e-5)


def test_tension_stiffening_on_one_section_comes_near_the_cracks_of_the_time_steps():
    for table in derived("cracked", "What cracks change"):
        by_hand, stepped = (row[1:-1] for row in table.rows)
        assert stepped[0] < -1
        assert by_hand == approx(stepped, abs=0.1)


def test_what_an_opening_adds_follows_from_its_row():
    for row in (row for table in derived("cracked", "What openings add") for row in cells(table)):
        length, modulus = row["l"], row["E"]
        sway = row["V"] * row["v"] * (length**3 / (12 * row["I_ch"]) + 2.88 * length / row["A_ch"]) / (0.5 * modulus)
        bending = row["M"] * row["m"] * length * (1 / row["I_net"] - 1 / row["I_g"]) / modulus
        assert row["δ"] == approx(sway + bending)


def test_a_deflection_with_openings_and_new_cracks_leaves_nothing_unexplained():
    labels = {row[0].partition(" at ")[0] for table in derived("cracked", "Deflection at") for row in table.rows}
    assert labels >= {"openings", "new cracks", "cracks, in the time steps"}
    assert "the rest" not in labels
    for table in derived("cracked", "What cracks add"):
        assert table.rows[-2][-1] == approx(table.rows[-1][-1], rel=0.2)
