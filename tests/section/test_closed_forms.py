"""The closed forms for cracked sections and for polynomial laws, against fibres and against Gauss's rule."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import minimize

from engine.materials.laws.compression import Bilinear, Block, ParabolaRectangle, Points
from engine.materials.laws.tension import WithTension
from engine.section.equilibrium import equilibrium
from engine.section.inputs import HOGGING, SAGGING, Plane
from engine.section.integration import GaussPart, Integrator
from engine.section.linear import Linear
from tests.section_cases import bars, box, part, project_of, strands, view_of
from tests.section_slices import slices

_CORES = [shapely.get_coordinates(shapely.Point(x, 135).buffer(85, 5))[:-1].tolist() for x in (-330, -110, 110, 330)]
_TROUGH = [[-300, 0], [300, 0], [520, 900], [380, 900], [220, 180], [-220, 180], [-380, 900], [-520, 900]]
_LEDGES = [[-400, 0], [400, 0], [400, 250], [150, 250.00001], [150, 700], [-150, 700], [-150, 250], [-400, 250]]
AWKWARD = {
    "hollow core under a topping": {
        "parts": [part(box(1200, 0, 270), "C70", holes=_CORES), part(box(1200, 270, 330), "C30", "topping")],
        "strands": [strands(8, 30, spread=500)],
        "bars": [bars(6, 10, 300, 500)],
    },
    "trough under a crowned slab": {
        "parts": [
            part(_TROUGH, "C70"),
            part([[-900, 900], [900, 900], [900, 1080], [0, 1110], [-900, 1080]], "C30", "slab"),
        ],
        "strands": [strands(12, 60, spread=240)],
        "bars": [bars(10, 20, 1030, 800), bars(2, 16, 120)],
    },
    "ledge beam with concrete beside its web": {
        "parts": [part(_LEDGES, "C70"), part([[150, 260], [700, 260], [700, 780], [150, 780]], "C30", "infill")],
        "bars": [bars(5, 25, 50, 340), bars(2, 20, 650)],
    },
}


sliced = cache(partial(slices, count=3000))


def fibres_of(model, section, member):
    """Level, modulus times area, locked-in strain and whether it takes tension, for one member of a batch."""
    rows = []
    for i, (drawn, own) in enumerate(zip(model.parts, section.parts, strict=True)):
        levels, areas = sliced(drawn)
        holes = np.array([(layer.level, -layer.area) for layer in section.layers if layer.part == i]).reshape(-1, 2)
        levels, areas = np.append(levels, holes[:, 0]), np.append(areas, holes[:, 1])
        locked = own.locked.strain[member] - own.locked.curvature[member] * (levels - own.locked.level)
        rows += [np.broadcast_arrays(levels, own.law.modulus * areas, locked, own.law.carries_tension[member])]
    rows += [[[one.level], [one.law.modulus * one.area], [one.prestrain], [True]] for one in section.layers]
    return np.concatenate(rows, axis=1)


def least_energy(fibres, reference, N, M):
    """The strain at the reference level and the curvature, in thousandths and per metre."""
    levels, stiffness, locked, takes_tension = fibres
    shape = np.array([np.ones_like(levels), (reference - levels) / 1e3])

    def energy(plane):
        strain = plane @ shape + 1e3 * locked
        forces = stiffness * np.where((strain < 0) | (takes_tension > 0), strain, 0) / 1e9
        loads = np.array([N / 1e6, M / 1e9])
        return forces @ strain / 2 - loads @ plane, shape @ forces - loads

    return minimize(energy, np.zeros(2), jac=True, method="BFGS", options={"gtol": 1e-9}).x


@pytest.mark.parametrize("name", AWKWARD)
def test_a_cracked_section_has_the_least_energy_of_its_fibres(name):
    view, rng, count = view_of(project_of(**AWKWARD[name], steel_displaces_concrete=True)), np.random.default_rng(3), 16
    section, height = view.solver_input("cracked"), view.shape.height
    parts = [
        replace(
            own,
            law=Linear(own.law.modulus, rng.random(count) < 0.25),
            locked=Plane(rng.uniform(-3e-4, 1e-4, count), rng.uniform(-4e-4, 4e-4, count) / height, height / 3),
        )
        for own in section.parts
    ]
    section, scale = replace(section, parts=tuple(parts)), view.shape.area
    N, M = rng.uniform(-5, 0.5, count) * scale, rng.uniform(-1.5, 2, count) * scale * height
    state = equilibrium(section, N, M)
    for i in range(count):
        expected = least_energy(fibres_of(view.model, section, i), section.reference, N[i], M[i])
        found = 1e3 * state.plane.strain[i], 1e6 * state.plane.curvature[i]
        assert found == approx(expected, rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("name", AWKWARD)
def test_cracked_properties_are_those_of_the_compressed_fibres(name):
    view = view_of(project_of(**AWKWARD[name], steel_displaces_concrete=True))
    section, still = view.solver_input("cracked"), Plane(np.zeros(1), np.zeros(1))
    parts = [replace(own, law=Linear(own.law.modulus, np.array([False])), locked=still) for own in section.parts]
    layers = [replace(layer, prestrain=0.0) for layer in section.layers]
    fibres = fibres_of(view.model, replace(section, parts=tuple(parts), layers=tuple(layers)), 0)
    for sense, face in ((SAGGING, section.top), (HOGGING, section.bottom)):
        strain, curvature = least_energy(fibres, section.reference, 0, sense * 1e8)
        assert view.cracked[sense].inertia == approx(sense * 1e14 / (parts[0].law.modulus * curvature), rel=1e-4)
        depth = sense * (face - section.reference - 1e3 * strain / curvature)
        assert view.cracked[sense].neutral_axis_depth == approx(depth, rel=1e-4)


_PARABOLA = ParabolaRectangle(30.0, 0.002, 0.0035)
LAWS = [
    (_PARABOLA, Block(25.0, 0.0007, 0.0035)),
    (WithTension(_PARABOLA, 3e4, 3.0), WithTension(Bilinear(20.0, 0.00175, 0.0035), 3e4, 3.0, 2.0, 1.0, 0.02, True)),
    (Points(30.0, 0.002, 0.004, ((0, 0), (0.001, 22), (0.002, 30), (0.004, 12))), Linear(3e4)),
]


@pytest.mark.parametrize("laws", LAWS)
@pytest.mark.parametrize("name", AWKWARD)
def test_polynomial_laws_agree_with_gauss_however_shallow_or_flat_the_strain(name, laws):
    section = view_of(project_of(AWKWARD[name]["parts"])).solver_input("ultimate")
    parts = tuple(replace(own, law=law) for own, law in zip(section.parts, laws, strict=True))
    rng, integrator = np.random.default_rng(0), Integrator(replace(section, parts=parts))
    curvature = rng.choice([-1, 1], 200) * np.append(0, np.geomspace(1e-16, 1e-2, 199))
    face = np.where(curvature > 0, section.top, section.bottom) - section.reference
    planes = (rng.uniform(-0.004, 0.0002, 200) + curvature * face)[None], curvature[None]
    expected = np.sum([GaussPart(own, section.reference).resultants(*planes, True) for own in parts], axis=0)[:, 0]
    one_by_one = np.transpose([integrator.plain(*plane) for plane in np.vstack(planes).T.tolist()])
    for force, moment in (np.vstack(integrator.resultants(*planes)), one_by_one):
        assert force == approx(expected[0], rel=1e-7, abs=0.01)
        assert moment == approx(expected[1], rel=1e-7, abs=10)
