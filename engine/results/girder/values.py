"""A girder's numbers for the JSON. Stresses are under permanent loads and mean prestress."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.calc.arrays import Array
from engine.girder.loading_to_failure import LoadTestResult
from engine.girder.resistance import ultimate_bending
from engine.girder.state import GirderState, StageState
from engine.girder.torque import design_torque
from engine.model.ledges import has_offsets
from engine.results.girder.cracks import part_values
from engine.results.girder.loads import actions_of, combination_values, reaction_values


def soffit_moments(stage: StageState) -> tuple[Array, Array]:
    """The whole sagging moments that decompress the precast soffit, and that bring it to its mean tensile strength."""
    part = stage.parts[0]
    at = part.layout.bottom
    return stage.moment_at_stress(part, at, 0.0), stage.moment_at_stress(part, at, float(part.properties.fctm))


def _along(state: GirderState, stage: StageState) -> dict[str, Array]:
    soffit = stage.parts[0]
    top = max((part for part in stage.parts if part.layout.is_precast), key=lambda part: part.layout.top)
    decompression, cracking = soffit_moments(stage)
    return {
        "strand_stress": stage.actual.mean_strand_stress,
        "prestress": stage.actual.prestress,
        "moment": stage.moment,
        "shear": stage.shear,
        "stress_bottom": soffit.faces[0],
        "stress_top": top.faces[1],
        "deflection": state.deflections[stage.index].permanent,
        "decompression_moment": decompression,
        "cracking_moment": cracking,
    }


def _at(stage: StageState, along: dict[str, Array], i: int) -> dict[str, Any]:
    parts = {part.name: part_values(stage, part, i) for part in stage.parts}
    losses = {cause: loss[i] for cause, loss in stage.losses.items()}
    return {key: values[i] for key, values in along.items()} | {"parts": parts, "losses": losses}


def girder_values(state: GirderState, shear_resistance: Array, cracked: Sequence[bool]) -> dict[str, Any]:
    layout, final, history = state.layout, state.final, state.history
    middle, strands = layout.stations.midspan, layout.strands
    along = [_along(state, stage) for stage in state.stages]
    ultimate = final.envelope("ultimate")
    in_the_end = {
        "design_moment_max": ultimate.moment_max.max(axis=0),
        "design_moment_min": ultimate.moment_min.min(axis=0),
        "design_shear_max": ultimate.shear_max.max(axis=0),
        "design_shear_min": ultimate.shear_min.min(axis=0),
        "design_axial_max": ultimate.axial_max.max(axis=0),
        "design_axial_min": ultimate.axial_min.min(axis=0),
        "design_torque": design_torque(final).max(axis=0) if has_offsets(layout.girder) else np.zeros_like(state.x),
        "moment_resistance": ultimate_bending(final).moment.value,
        "shear_resistance": shear_resistance,
    }
    lowest = int(np.argmin(strands.level[:, 0])) if strands.rows else None

    def station(i: int) -> dict[str, Any]:
        stages = {stage.name: _at(stage, values, i) for stage, values in zip(state.stages, along, strict=True)}
        return {"x": state.x[i], **{key: values[i] for key, values in in_the_end.items()}, "stages": stages}

    return {
        "losses": "lump-sum" if layout.is_lump_sum else "time-step",
        "transmission_length": None if lowest is None else strands.transmissions[lowest].length,
        "transmission_lengths": [transmission.length for transmission in strands.transmissions],
        "effective_width": layout.effective_width,
        "decompression_moment": along[-1]["decompression_moment"][middle],
        "cracking_moment": along[-1]["cracking_moment"][middle],
        "moment_resistance": in_the_end["moment_resistance"][middle],
        "actions": actions_of(state),
        "combinations": combination_values(final),
        "reactions": reaction_values(state),
        "stages": {
            stage.name: {
                "day": stage.day,
                **_at(stage, values, middle),
                "shortening": stage.shortening,
                "deflections": {kind: shape[middle] for kind, shape in deflections.by_kind.items()},
                "rotations": dict(zip(("left", "right"), deflections.rotations, strict=True)),
                "cracked": cracked[stage.index],
                "cracks_in_deflection": deflections.is_cracked,
            }
            for stage, values, deflections in zip(state.stages, along, state.deflections, strict=True)
        },
        "stations": {name: station(layout.stations.index_of(x)) for name, x in layout.girder.stations.items()},
        "along": {"x": state.x, "reasons": layout.stations.reasons, **along[-1], **in_the_end},
        "history": {
            "days": history.days,
            "prestress": history.prestress,
            "strand_stress": history.strand_stress,
            "losses": history.losses,
            "parts": {
                name: {"stress_bottom": low, "stress_top": high} for name, (low, high) in history.stresses.items()
            },
            "deflection": history.deflection,
            "shortening": history.shortening,
        },
    }


def load_test_values(result: LoadTestResult) -> dict[str, Any]:
    deflections, loads = result.curve
    return {
        "stage": result.stage.name,
        "decompression_load": result.decompression.load,
        "cracking_load": result.cracking_load,
        "cracking_loads": {part: event.load for part, event in result.cracking.items()},
        "peak_load": result.peak.load,
        "mode": result.mode,
        "peak_at": result.peak.x,
        **{
            f"{mode}_load": result.limits[mode].load if mode in result.limits else None
            for mode in ("bending", "shear", "dap", "joint", "anchorage")
        },
        "stiffness": result.stiffness,
        "deflection_at": result.gauge,
        "curve": {"deflection": deflections, "load": loads, "shares": result.shares},
    }
