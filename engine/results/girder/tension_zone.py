"""The tension zone just before a face cracks, from which the least steel for crack control starts."""

from collections.abc import Iterator

from engine.calc.blocks import Block, Text, Working
from engine.calc.formula import define, minimum, solved
from engine.calc.units import Unit, UnitSystem
from engine.checks.stresses import prestress_bounds
from engine.girder.state import PartState, StageState
from engine.results.girder.handling_terms import face_stress
from engine.results.girder.stress_tables import stress_blocks
from engine.results.girder.used import Used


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
        yield Text("Restraint cracks this face, so the slope of the stress across the part comes from the time steps.")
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
