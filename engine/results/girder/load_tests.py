"""What a load test shows: its set-up, the loads at which things happen, and its curve beside the measured one."""

from collections.abc import Mapping

import numpy as np

from engine.calc.blocks import Block, Column, Fact, Facts, Heading, Table, Text
from engine.calc.plot import Axis, Guide, Marker, Plot, Series
from engine.calc.units import Unit
from engine.girder.loading_to_failure import LoadTestResult
from engine.results.girder.drawing import elevation
from engine.running.context import Context

DEFLECTION, LOAD = Axis("Deflection amid the load points", Unit.LENGTH), Axis("Load per point", Unit.FORCE)
_LIMITS = {
    "bending": "Bending resistance",
    "shear": "Shear resistance",
    "dap": "Resistance of a dapped end",
    "joint": "Code resistance of the joint",
    "anchorage": "Code resistance of the anchorage",
}


def blocks(context: Context, girder: str, tests: Mapping[str, LoadTestResult]) -> list[Block]:
    found: list[Block] = [
        Text(
            "Loads are per load point, on top of the permanent loads. The peak is the lesser of bending and shear"
            f"{', or what a dapped end holds' * any('dap' in test.limits for test in tests.values())}. "
            "The curve comes from moment-curvature along the span with tension stiffening and a rounded strand law. "
            "To that come the shift of tension by inclined cracks, the web's shear strain, and slip in the joint once "
            "its code resistance is passed. Slip of the strands and creep during the test are left out."
        )
    ]
    if context.project.basis == "design":
        found.append(Text("These are design resistances. Choose the mean basis to compare with a test.", "warning"))
    for name, test in tests.items():
        facts = (
            Fact("Stage", f"{test.stage.name}, day {test.stage.day:g}"),
            Fact("Peak load", test.peak.load, Unit.FORCE),
            Fact("Governing mode", test.mode),
            Fact("Initial stiffness", test.stiffness, Unit.STIFFNESS),
        )
        found += [Heading(name), elevation(context.project, girder, name), Facts("Result", facts)]
        found += [_events(test), _curve(test), _shares(test)]
    return found


def _events(test: LoadTestResult) -> Table:
    events = {
        "Decompression of the precast soffit": test.decompression,
        **{f"First crack in {part}": event for part, event in test.cracking.items()},
        **{_LIMITS[mode]: event for mode, event in test.limits.items()},
    }
    rows = tuple(
        (label, event.load, event.x, "reached before the test" if event.load == 0 else None)
        for label, event in sorted(events.items(), key=lambda entry: entry[1].load)
    )
    columns = (Column("Event"), Column("Load per point", Unit.FORCE), Column("At", Unit.SPAN, "x"), Column("Note"))
    return Table("Loads at which things happen", columns, rows)


def _shares(test: LoadTestResult) -> Table:
    deflections, loads = test.curve
    rows = tuple(
        (load, *(float(np.interp(load, loads, each)) for each in (*test.shares.values(), deflections)))
        for load in (loads[-1] * np.array([0.25, 0.5, 0.75, 0.9, 1.0])).tolist()
    )
    causes = (Column(cause.capitalize(), Unit.LENGTH, digits=3) for cause in (*test.shares, "in all"))
    return Table("Deflection by its cause", (Column("Load per point", Unit.FORCE), *causes), rows)


def _curve(test: LoadTestResult) -> Plot:
    deflections, loads = test.curve
    series = [Series("predicted", deflections, loads)]
    series.append(Series("by bending alone", test.shares["bending"], loads, "dashed"))
    if measured := test.test.measured:
        series.append(Series("measured", [d for d, _ in measured], [load for _, load in measured], "points"))
    markers = [
        Marker(f"{part} cracks", float(deflections[loads.searchsorted(event.load)]), event.load)
        for part, event in test.cracking.items()
        if 0 < event.load < loads[-1]
    ]
    guides = tuple(
        Guide(f"peak: {mode}" if mode == test.mode else mode, "y", event.load)
        for mode, event in test.limits.items()
        if event.load <= test.peak.load
    )
    return Plot(f"Load and deflection, {test.name}", DEFLECTION, LOAD, tuple(series), guides, tuple(markers))
