"""The stress at the level beside the strands that must stay in compression."""

from collections.abc import Iterator
from itertools import product

from engine.calc.blocks import Block, Working
from engine.calc.formula import define, solved
from engine.calc.units import Unit, UnitSystem
from engine.checks.service import limited_level, tension_limits
from engine.codes.verification import VerificationRules
from engine.girder.state import PartState, StageState
from engine.results.girder.handling_terms import face_stress, service_cases
from engine.results.girder.stress_tables import stress_blocks
from engine.results.girder.used import Used


def beside_the_strands(
    stage: StageState, part: PartState, i: int, is_top: bool, rules: VerificationRules, used: Used, system: UnitSystem
) -> Iterator[Block]:
    """Between the stresses at the faces. Nothing if the level is a face itself."""
    own, section, sign = part.layout, stage.section, -1 if is_top else 1
    height = solved("h", own.top - own.bottom, Unit.LENGTH, "height")
    for limit in tension_limits(stage, rules):
        reaches = (limit.beside_strands, limit.beside_top_strands)[: 1 + is_top]
        for reach, (is_slow, factor, moment) in product(reaches, service_cases(stage, part, i, [limit.kind])):
            level = float(limited_level(stage, part, reach, sign)[i])
            if reach is None or not own.bottom < level < own.top:
                continue
            where = f"{Unit.LENGTH.text(reach, system)} {'above' if is_top else 'below'} the outermost strands"
            y = solved("y", level - own.bottom, Unit.LENGTH, f"from the soffit to {where}")
            low, high = (face_stress(stage, part, i, face, is_slow, factor, moment, 0) for face in ("bot", "top"))
            name = "σ_c" if used.value_of("σ_0") is None else "σ_0"
            if not used.ends(line := define(name, low + (high - low) * y / height, Unit.STRESS, "at that level")):
                continue
            inertia = solved("I", section.inertia[i] * section.modulus / part.modulus, Unit.INERTIA, "transformed")
            centroid = solved("y_c", section.centroid[i] - own.bottom, Unit.LENGTH, "to its centroid")
            lever = y - centroid if is_top else centroid - y
            modulus = define("W", inertia / lever, Unit.SECTION_MODULUS, "for that level")
            yield from stress_blocks(stage, part, i, system, slow_transfer=is_slow)
            yield from (Working("", (each,)) for each in (line, modulus) if used.ends(each))
            return
