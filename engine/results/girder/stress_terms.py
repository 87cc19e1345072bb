"""The elastic terms of a concrete stress at one station: the prestress, and each load on the section that took it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.girder.elastic import ElasticSection
from engine.girder.layout import PartLayout
from engine.girder.state import PartState, StageState

NO_STRESS = 5e-4  # MPa: less is round-off
AGEING = 0.8  # for a stress that builds up as the concrete creeps


def face_levels(part: PartLayout) -> Array:
    return np.array([part.bottom, part.top])


class Term(NamedTuple):
    """A force (tension positive) and a moment on a section, whose properties are in the concrete of the part."""

    label: str
    force: float
    moment: float
    area: float
    centroid: float
    inertia: float

    def at(self, y: float) -> float:
        return self.force / self.area + self.moment * (self.centroid - y) / self.inertia

    def at_faces(self, part: PartLayout) -> Array:
        return np.array([self.at(part.bottom), self.at(part.top)])


def term_on(label: str, force: float, moment: float, section: ElasticSection, modulus: float, i: int) -> Term:
    ratio = section.modulus / modulus
    return Term(label, force, moment, ratio * section.area[i], float(section.centroid[i]), ratio * section.inertia[i])


def section_at_arrival(stage: StageState, k: int) -> tuple[ElasticSection, dict[PartLayout, float]]:
    """What takes the permanent loads of stage `k`, and its moduli. Strands are left out: their force is counted."""
    layout = stage.layout
    parts = [part for part in layout.parts if part.carries_at(k)]
    day = layout.girder.stages[0 if all(part.is_precast for part in parts) else k].day
    moduli = {part: part.modulus_on(day) for part in parts}
    return layout.section_of(moduli, strands=False), moduli


def prestress_term(stage: StageState, part: PartState, i: int, *, slow_transfer: bool = False) -> Term:
    section, moduli = section_at_arrival(stage, 0)
    forces = stage.strand_forces(slow_transfer=slow_transfer)[:, i]
    moment = float(forces @ (stage.layout.strands.level[:, i] - section.centroid[i]))
    return term_on("prestress", -float(forces.sum()), moment, section, moduli[part.layout], i)


def permanent_terms(stage: StageState, part: PartState, i: int) -> Iterator[Term]:
    """Each load on the section that took it. A change of supports after a topping has set is a term of its own."""
    girder, before = stage.layout.girder, dict[object, np.ndarray]()
    found: dict[tuple[str, int], np.ndarray] = {}
    for k in (k for k in range(stage.index + 1) if not girder.only_looks(k)):
        acting = stage if k == stage.index else stage.earlier(k)
        now: dict[object, np.ndarray] = {}
        for load in (load for load in acting.loads if load.is_borne):
            level = load.axial_max[i] * acting.axis
            now[load.name] = now.get(load.name, np.zeros(2)) + np.array([load.axial_max[i], load.moment_max[i] - level])
        taken = 0 if all(each.layout.is_precast for each in acting.parts) else k
        for name in now | before if part.layout.carries_at(k) else ():
            key = (str(name), taken)
            found[key] = found.get(key, np.zeros(2)) + now.get(name, 0) - before.get(name, 0)
        before = now
    for (name, k), (force, about_zero) in found.items():
        section, moduli = section_at_arrival(stage, k)
        moment = about_zero + force * section.centroid[i]
        if abs(force) + abs(moment) > 1:
            label = f'{name}, from "{girder.stages[k].name}"' if k else name
            yield term_on(label, float(force), float(moment), section, moduli[part.layout], i)


def elastic_terms(stage: StageState, part: PartState, i: int, *, slow_transfer: bool = False) -> list[Term]:
    """The prestress first, if the part has any."""
    is_prestressed = part.layout.is_precast and bool(stage.layout.strands.rows)
    terms = [prestress_term(stage, part, i, slow_transfer=slow_transfer)] if is_prestressed else []
    return [*terms, *permanent_terms(stage, part, i)]


def elastic_stress(stage: StageState, part: PartState, i: int) -> Array:
    """Their sum at the part's faces."""
    return sum((term.at_faces(part.layout) for term in elastic_terms(stage, part, i)), np.zeros(2))


def restraint_in(stage: StageState, part: PartState, i: int) -> Array:
    """What the analysis has at the part's faces beyond that sum."""
    whole = np.array([part.stress.at(y)[i] for y in face_levels(part.layout)])
    return whole - elastic_stress(stage, part, i)
