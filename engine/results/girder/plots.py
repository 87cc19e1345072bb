"""Plots of a girder's state, along its length and against time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from engine.calc.check import Check
from engine.calc.plot import Axis, Guide, Marker, Plot, Series
from engine.calc.units import Unit
from engine.checks.service import tension_limits
from engine.checks.stresses import FaceStresses, loadings_of, prestress_bounds
from engine.codes.verification import VerificationRules
from engine.girder.rules import CombinationKind
from engine.girder.state import GirderState, PartState, StageState
from engine.results.girder.load_effects import words_for

DISTANCE = Axis("Distance from the left end", Unit.SPAN)
STRESS = Axis("Stress, tension positive", Unit.STRESS)
DEFLECTION = Axis("Deflection, downward positive", Unit.LENGTH, inverted=True)
MOMENT = Axis("Moment, sagging positive", Unit.MOMENT, inverted=True)
SHEAR = Axis("Shear force", Unit.FORCE)
STRAND_STRESS = Axis("Mean strand stress", Unit.STRESS)
_SERVICE: tuple[CombinationKind, ...] = ("characteristic", "frequent", "quasi-permanent")


def along(title: str, y: Axis, series: Iterable[Series]) -> Plot:
    return Plot(title, DISTANCE, y, tuple(series), along_girder=True)


def against_time(title: str, y: Axis, series: Iterable[Series], state: GirderState) -> Plot:
    """Of stages too near in time for their names to be told apart, only the first is marked."""
    guides: list[Guide] = []
    closest = (state.final.day / state.history.days[0]) ** 0.04
    for stage in state.stages:
        if not guides or stage.day > closest * guides[-1].value:
            guides.append(Guide(stage.name, "x", stage.day))
    return Plot(title, Axis("Age of the precast part", Unit.DAYS, log=True), y, tuple(series), tuple(guides))


def face_stresses(stage: StageState) -> list[Series]:
    return [
        Series(f"{part.name}, {face}", stage.layout.x, stress, "line" if face == "bottom" else "dashed")
        for part in stage.parts
        for face, stress in zip(("bottom", "top"), part.faces, strict=True)
    ]


def stress_envelopes(state: GirderState, rules: VerificationRules) -> Iterator[Plot]:
    """Uncracked, with the variable loads and the bounds on the prestress that the checks take, between their limits."""
    if (stage := state.release) is not None:
        x, part = stage.layout.x, stage.parts[0]
        reach = rules.end_zone(max(float(transmission.upper) for transmission in stage.layout.strands.transmissions))
        limits = rules.transfer_limits(part.properties, np.minimum(x, stage.layout.girder.length - x) < reach - 0.01)
        bounds = prestress_bounds(stage, float(limits.prestress_factor))
        faces = FaceStresses(stage, part, loadings_of(stage, "quasi-permanent"), bounds, is_free=True)
        young = {"limit on tension": limits.tension.value, "limit on compression": -limits.compression.value}
        yield _envelope(f'Stress in {part.name} at "{stage.name}"', faces, young)
    stage = state.final
    for part in stage.parts:
        for kind in _SERVICE:
            lines = _service_limits(stage, part, kind, rules)
            if kind == "characteristic" and "limit on tension" not in lines:
                lines = {"mean tensile strength": part.properties.fctm.value, **lines}
            if lines and (part.layout.is_precast or kind == "characteristic"):
                faces = FaceStresses(stage, part, loadings_of(stage, kind), prestress_bounds(stage))
                yield _envelope(f'Stress in {part.name} at "{stage.name}", {words_for(stage, kind)}', faces, lines)


def _service_limits(
    stage: StageState, part: PartState, kind: CombinationKind, rules: VerificationRules
) -> dict[str, ArrayLike]:
    """A limit that holds beside the strands, and not at a face, is for the checks to show."""
    layout, lines = stage.layout, dict[str, ArrayLike]()
    for limit in tension_limits(stage, rules) if layout.strands.rows and part.layout.is_precast else ():
        if limit.kind == kind and limit.beside_strands is None:
            lines["limit on tension"] = limit.stress.value
    compression = rules.compression_limit(kind, part.properties, layout.girder.environment, bool(layout.strands.rows))
    return lines if compression is None else lines | {"limit on compression": -compression.value}


def _envelope(title: str, faces: FaceStresses, limits: Mapping[str, ArrayLike]) -> Plot:
    """Each face is one series: its highest stress, a break, and its lowest."""
    x, is_top = faces.stage.layout.x, faces.is_top[:, 0].astype(bool)
    highest, lowest = np.asarray(faces.tension.value), -np.asarray(faces.compression.value)
    there_and_again = np.concatenate([x, x[-1:], x])
    series = [
        Series(
            face,
            there_and_again,
            np.concatenate([highest[rows].max(0), [np.nan], lowest[rows].min(0)]),
            "line" if face == "bottom" else "dashed",
        )
        for face, rows in (("bottom", ~is_top), ("top", is_top))
    ]
    series += [Series(label, x, np.broadcast_to(limit, x.shape), "limit") for label, limit in limits.items()]
    return along(title, STRESS, series)


def telling(stages: Sequence[StageState], most: int = 6) -> list[StageState]:
    """No more stages than one plot can tell apart: the first, the last, and an even pick between."""
    last = len(stages) - 1
    return [stages[k] for k in sorted({round(last * i / (most - 1)) for i in range(most)})]


def demand_and_limit(check: Check, titled: bool = False) -> Plot | None:
    """Along the girder, at each station for the worst of the cases that stand beside the governing one."""
    if check.demand is None or check.limit is None or check.stations is None or check.utilisations is None:
        return None
    x, zero = check.stations, 0.0 if check.datum is None else check.datum.value
    demand, limit, datum, _ = (
        np.reshape(each, (-1, len(x))) for each in np.broadcast_arrays(check.demand.value, check.limit.value, zero, x)
    )
    with np.errstate(all="ignore"):
        ratio = np.where(limit > datum, (demand - datum) / (limit - datum), np.where(demand > limit, np.inf, 0.0))
        # A case above the check's own utilisation is one to which the check does not apply there.
        counts = ratio <= check.utilisations * (1 + 1e-9) + 1e-9
        worst = np.where(counts, ratio if (limit > datum).all() else demand - limit, -np.inf).argmax(axis=0)
    at = worst, np.arange(len(x))
    demands, limits = (np.where(counts[at] & np.isfinite(each[at]), each[at], np.nan) for each in (demand, limit))
    shown = np.isfinite(demands)
    if len(x) < 3 or not shown.any():
        return None
    is_line = (shown[1:] & shown[:-1]).sum() >= shown.sum() / 2
    labels = [
        check.words.text(side.meaning).removesuffix(" there") or role
        for side, role in ((check.demand, "demand"), (check.limit, "limit"))
    ]
    series = (
        Series(labels[0], x, demands, "line" if is_line else "points"),
        Series(labels[1], x, limits, "limit" if is_line else "points"),
    )
    values = np.concatenate([demands[shown], limits[np.isfinite(limits)], [0]])
    margin = 0.06 * (np.ptp(values) or 1)
    y = Axis("", check.demand.unit, limits=(values.min() - margin, values.max() + margin))
    along_it = replace(DISTANCE, limits=(float(x[0]), float(x[-1])))
    governing = (Marker("", check.x or 0, check.demand.at(check.index)),)
    return Plot(check.title if titled else "Demand and limit", along_it, y, series, (), governing, along_girder=True)
