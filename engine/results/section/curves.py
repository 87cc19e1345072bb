"""A section's curves by name, for scripts."""

import math
from functools import lru_cache
from typing import Literal

from engine.calc.errors import InputError, suggestion
from engine.calc.parameters import Basis
from engine.calc.units import UnitSystem
from engine.codes.registry import code_of, design_code
from engine.materials.resolved import MaterialSet
from engine.model.materials import Material
from engine.model.project import Project
from engine.running.context import Context
from engine.running.section_view import SectionView
from engine.section import curvature
from engine.section import interaction as diagram
from engine.section.inputs import HOGGING, SAGGING

_MOST_POINTS = 10_000
_EMPTY = Project()


def moment_curvature(
    project: Project,
    section_name: str,
    points: int = 100,
    *,
    axial_force: float = 0.0,
    sense: Literal["sagging", "hogging"] = "sagging",
) -> curvature.MomentCurvature:
    """The curve from zero moment to failure, under a constant axial force in N, tension positive.

    The section stands alone: its parts act together and its strands stand at their given stress.
    """
    view = _view(project, section_name, points, curvature.FEWEST_POINTS)
    if not math.isfinite(axial_force):
        raise InputError.at(("axial_force",), "It must be a finite number.")
    if sense not in (senses := {"sagging": SAGGING, "hogging": HOGGING}):
        raise InputError.at(("sense",), f'There is no sense "{sense}". {suggestion(str(sense), senses)}')
    return curvature.moment_curvature(view.solver_input("nonlinear"), points, float(axial_force), senses[sense])


def interaction(project: Project, section_name: str, points: int = 50) -> diagram.Interaction:
    """The closed N-M diagram of the section alone, under the project's code and basis."""
    view = _view(project, section_name, points, diagram.FEWEST_POINTS)
    return diagram.interaction(view.solver_input("ultimate"), view.rules, points)


def _view(project: Project, name: str, points: int, fewest: int) -> SectionView:
    if name not in project.sections:
        raise InputError.at(("sections",), f'There is no section called "{name}". {suggestion(name, project.sections)}')
    if not fewest <= points <= _MOST_POINTS:
        raise InputError.at(("points",), f"It must lie between {fewest} and {_MOST_POINTS}, not {points}.")
    section, code = project.sections[name], code_of(project)
    used = {item.material for items in (section.parts, section.bars, section.strands) for item in items}
    materials = tuple((key, project.materials[key]) for key in sorted(used))
    resolved = _resolved(code.key, code.basis, code.units, tuple(code.overrides.items()), materials)
    return SectionView(Context(project, code, resolved), name)


@lru_cache(maxsize=32)
def _resolved(
    code: str,
    basis: Basis,
    units: UnitSystem,
    overrides: tuple[tuple[str, float], ...],
    materials: tuple[tuple[str, Material], ...],
) -> MaterialSet:
    """A script that sweeps over shapes or forces derives its materials' laws only once."""
    rules = design_code(code, basis, dict(overrides), units).materials
    return MaterialSet(_EMPTY.model_copy(update={"materials": dict(materials)}), rules)
