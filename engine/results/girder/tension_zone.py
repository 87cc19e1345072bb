"""The tension zone just before a face cracks, from which the least steel for crack control starts."""

from collections.abc import Iterator

from engine.calc.blocks import Block, Text, Working
from engine.calc.formula import Expr, Symbol, define, maximum, minimum, solved
from engine.calc.units import Unit, UnitSystem
from engine.checks.crack_steel import CrackedFace
from engine.checks.stresses import prestress_bounds
from engine.girder.state import PartState, StageState
from engine.results.girder.handling_terms import face_stress, service_cases
from engine.results.girder.stress_tables import stress_blocks
from engine.results.girder.used import Used
from engine.section.geometry import profile_of


def tension_zone_terms(
    stage: StageState, part: PartState, i: int, is_top: bool, used: Used, system: UnitSystem
) -> Iterator[Block]:
    own, strength = part.layout, part.properties.fctm
    factor, is_slow = prestress_bounds(stage)[-is_top]
    faces = [("bot", own.bottom), ("top", own.top)][:: -1 if is_top else 1]
    near, far = (
        face_stress(stage, part, i, face, is_slow, factor if own.is_precast else 1, None, 0) for face, _ in faces
    )
    rates = [stage.section.stress_per_moment(y, part.modulus)[i] for _, y in faces]
    if not all(rates):
        return
    here, there = (
        solved(f"W_{face}", 1 / rate, Unit.SECTION_MODULUS, "for a short-term ΔM")
        for (face, _), rate in zip(faces, rates, strict=True)
    )
    added = define("ΔM_cr", (strength - near) * here, Unit.MOMENT, "added moment that cracks the face")
    opposite = define("σ_o", far + added / there, Unit.STRESS, "at the other face then")
    height = solved("h", own.top - own.bottom, Unit.LENGTH, "height")
    mean = define("σ_m", (strength + opposite) / 2, Unit.STRESS, "mean stress in the web then")
    reach = minimum(height * strength / (strength - opposite), height)
    depth = define("h_t", reach, Unit.LENGTH, "depth of the tension zone")
    yield from stress_blocks(stage, part, i, system, slow_transfer=is_slow)
    if not used.ends(mean):
        yield from _by_restraint(stage, part, i, used)
        return
    lines = [mean, depth]
    if (area := used.value_of("A_ct,f")) and (force := used.value_of("F_cr")):
        # The centroid of an area under a straight line of stress is where the mean stress acts.
        centroid = (float(strength) - force / area) * float(height) / float(strength - opposite)
        lever = solved("y_f", centroid, Unit.LENGTH, "from the face to its centroid")
        outstand = solved("A_ct,f", area, Unit.AREA, "tension zone beside the web")
        lines.append(
            define("F_cr", outstand * (strength - (strength - opposite) * lever / height), Unit.FORCE, "its force")
        )
    yield from (Working("", (line,)) for line in lines if used.ends(line))


def _by_restraint(stage: StageState, part: PartState, i: int, used: Used) -> Iterator[Block]:
    """No moment cracks a face under a topping, so the stress keeps its slope and rises until the face cracks."""
    yield Text("Restraint cracks this face. The stress across the part keeps the slope that it has in service.")
    for case in service_cases(stage, part, i, ["characteristic"]):
        bottom, top = (face_stress(stage, part, i, face, *case, 0) for face in ("bot", "top"))
        mean = define("σ_m", part.properties.fctm - (top - bottom) / 2, Unit.STRESS, "mean stress in the web then")
        if used.ends(mean):
            yield Working("", (mean,))
            return


def _shed_forces(stage: StageState, part: PartState, i: int, is_top: bool) -> Iterator[tuple[bool, Symbol, Symbol]]:
    """For each case in service: whether its transfer is the slow one, the stress at the face, and the tension shed."""
    own, shape, whole = part.layout, profile_of(part.layout.part), stage.uncracked
    faces, height = ("top", "bot")[:: 1 if is_top else -1], solved("h", shape.height, Unit.LENGTH, "height")
    for case in service_cases(stage, part, i, ["quasi-permanent", "frequent", "characteristic"]):
        near, far = (
            face_stress(stage, part, i, faces[0], *case, 0),
            face_stress(whole, whole.part(part.name), i, faces[1], *case, 0),
        )
        if float(near) <= 0:
            continue
        reach = height * near / (near - far) if float(far) < 0 else height
        depth = define("h_t", reach, Unit.LENGTH, "depth of the tension zone")
        face, inward = (own.top, -1) if is_top else (own.bottom, 1)
        low, high = sorted((face, face + inward * float(depth)))
        within = float(shape.area_above(low) - shape.area_above(high))
        moment = float(shape.first_moment_above(low, about=face) - shape.first_moment_above(high, about=face))
        area = solved("A_ct", within, Unit.AREA, "concrete in it")
        lever = solved("y_ct", abs(moment) / max(within, 1), Unit.LENGTH, "from the face to its centroid")
        fall = lever / depth if float(far) <= 0 else maximum(1 - far / near, 0) * lever / depth
        force = define("F_cr", minimum(near, part.properties.fctm) * area * (1 - fall), Unit.FORCE, "tension it sheds")
        yield case[0], near, force


def restrained_steel_terms(face: CrackedFace, i: int, used: Used, system: UnitSystem) -> Iterator[Block]:
    """The steel's stress at a crack by restraint: the largest of three, of which the one that governs is worked."""
    stage, part, whole = face.cracking.stage, face.part, face.cracking.stage.uncracked
    if not (face.is_restrained and face.steel.is_present[i]):
        return
    crack = face.crack(face.cracking.rules.crack_combination(bool(stage.layout.strands.rows)))
    area = solved("A_s", face.steel.areas.sum(axis=0)[i], Unit.AREA, "steel near that face")
    ratio = solved("n", float(crack.modulus) / part.modulus, Unit.NONE, "modular ratio on that day")
    stresses: list[tuple[bool, Expr, str]] = []
    for is_slow, near, force in _shed_forces(stage, part, i, face.is_top):
        stresses += [(is_slow, force / area, "as it takes that over"), (is_slow, ratio * near, "as if uncracked")]
    if (opening := crack.opening) is not None:
        strains = (solved(opening.name, each, opening.unit, opening.meaning) for each in opening.value[:, i])
        stresses += [(False, crack.modulus * strain, "across the cracks") for strain in strains]
    for is_slow, stress, how in stresses:
        if used.ends(line := define("σ_s", stress, Unit.STRESS, f"in the steel, {how}")):
            yield from stress_blocks(whole, whole.part(part.name), i, system, slow_transfer=is_slow)
            yield Working("", (line,))
            return


def shed_terms(
    stage: StageState, part: PartState, i: int, is_top: bool, used: Used, system: UnitSystem
) -> Iterator[Block]:
    """The tension that a crack by restraint hands to the steel, and what that steel holds."""
    for is_slow, _, force in _shed_forces(stage, part, i, is_top):
        if used.ends(force):
            yield from stress_blocks(stage.uncracked, stage.uncracked.part(part.name), i, system, slow_transfer=is_slow)
            yield Working("", (force,))
            break
    bars, strength = stage.layout.bars, used.value_of("F_y")
    if strength and len(grades := {float(each.fyk) for each in bars.materials}) == 1 and not stage.layout.strands.rows:
        area = solved("A_s", strength / grades.pop(), Unit.AREA, "bars near that face")
        yield Working(
            "", (define("F_y", area * bars.materials[0].fyk, Unit.FORCE, "what they take before they yield"),)
        )
