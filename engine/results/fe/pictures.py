"""A run as blocks: its curve, its convergence, its failure, and any step of it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.blocks import Block, Choice, Column, Explorer, Fact, Facts, Table, Text
from engine.calc.plot import Axis, Guide, Marker, Plot, Series
from engine.calc.units import Unit
from engine.fe.record import STEEL_KINDS, WIDEST_CRACK, Mesh, Run, Step
from engine.results.fe.field_drawings import CRACKS, STEEL, STRUTS, Picture, views
from engine.results.fe.scenes import Scene

# The length of a close view, in depths of the girder.
_CLOSE = 7.0


def curve_plot(steps: Sequence[Step], axes: tuple[str, str], others: tuple[Series, ...] = ()) -> Plot:
    """Steps that do not count are not on the line. They are marked on it, where they set out from."""
    xs, ys, lost = [0.0], [0.0], []
    for step in (step for step in steps if not step.phase):
        if step.counts:
            xs.append(step.deflection)
            ys.append(step.load)
        else:
            lost.append((xs[-1], ys[-1]))
    series = [Series("Finite elements", xs, ys), *others]
    if lost:
        series.append(Series("Next step does not count", [x for x, _ in lost], [y for _, y in lost], "points"))
    return Plot(f"Load against {axes[0].lower()}", Axis(axes[0], Unit.LENGTH), Axis(axes[1], Unit.FORCE), tuple(series))


def peak_marker(run: Run) -> tuple[Marker, ...]:
    return () if run.peak is None else (Marker("Highest", run.steps[run.peak].deflection, run.steps[run.peak].load),)


def events_table(run: Run) -> Table:
    events = [(event.name, event.step) for event in run.events]
    events += [] if run.peak is None else [("Highest load", run.peak)]
    rows = tuple(
        (name, run.steps[i].phase or "under test", run.steps[i].load, run.steps[i].deflection)
        for name, i in sorted(events, key=lambda event: event[1])
    )
    columns = (Column("Event"), Column("When"), Column("Load", Unit.FORCE), Column("Displacement", Unit.LENGTH))
    return Table("Events, at the end of the step in which they happen", columns, rows)


def convergence_blocks(run: Run) -> list[Block]:
    numbers, step_axis = np.arange(1, len(run.steps) + 1), Axis("Step")
    iterations = Series("Iterations", numbers, [step.iterations for step in run.steps], "line+points")
    residuals = Series("Residual", numbers, np.clip([step.residual for step in run.steps], 1e-3, 1e3), "points")
    return [
        Plot("Iterations", step_axis, Axis("Iterations"), (iterations,)),
        Plot(
            "Unbalanced force",
            step_axis,
            Axis("Residual over tolerance", log=True),
            (residuals,),
            (Guide("Tolerance", "y", 1.0),),
        ),
    ]


def _close_view(run: Run) -> tuple[float, float] | None:
    """Round the failure, of a girder that is too long for its elements to show."""
    length, height = np.ptp(run.mesh.nodes, axis=0)
    if run.failure is None or run.failure.x is None or length < 1.3 * _CLOSE * height:
        return None
    start = float(np.clip(run.failure.x - _CLOSE * height / 2, 0, length - _CLOSE * height))
    return start, start + _CLOSE * height


def failure_blocks(run: Run, scene: Scene) -> list[Block]:
    """At the last step before the load falls."""
    whole = Picture(run, scene, len(run.steps) - 1 if run.failing is None else run.failing)
    close = replace(whole, window=window) if (window := _close_view(run)) else whole
    blocks: list[Block] = [*whole.drawings(CRACKS)]
    if close is not whole:
        blocks += [Text("The pictures below show the stretch round the failure.", "note"), *close.drawings(CRACKS)]
    blocks += [drawing for view in (STRUTS, STEEL) if view in views(run) for drawing in close.drawings(view)]
    return [*blocks, *_along_girder(run.mesh, run.steps[whole.index])]


def step_explorer(run: Run, scene: Scene) -> Explorer:
    def label(number: int, step: Step) -> str:
        state = step.phase or (Unit.FORCE.text(step.load) if step.converged else "not converged")
        return f"{number}: {state}"

    labels = tuple(label(number, step) for number, step in enumerate(run.steps, 1))
    at_first = len(labels) - 1 if run.peak is None else run.peak
    choices = [Choice("Step", labels, at_first, as_slider=True), Choice("Show", views(run))]
    choices += [Choice("View", ("Whole", "Round the failure"))] * bool(_close_view(run))
    return Explorer(tuple(choices), partial(_at_step, run, scene))


def _at_step(run: Run, scene: Scene, choice: tuple[int, ...]) -> list[Block]:
    step, picture = run.steps[choice[0]], Picture(run, scene, choice[0])
    if any(choice[2:]) and (window := _close_view(run)):
        picture = replace(picture, window=window)
    fault = f"has a crack wider than {WIDEST_CRACK:g} mm" if step.converged else "is not in equilibrium"
    facts = (Fact("Load", step.load, Unit.FORCE), Fact("Displacement", step.deflection, Unit.LENGTH))
    return [
        *[Text(f"This step {fault}.", "warning")] * (not step.counts),
        *picture.drawings(views(run)[choice[1]]),
        *_along_girder(run.mesh, step),
        Facts(f"At {picture.when}", facts),
    ]


def _along_girder(mesh: Mesh, step: Step) -> list[Plot]:
    columns, position = np.unique(mesh.nodes[:, 0]), Axis("Position", Unit.SPAN)

    def largest(kind: int, own: Mask, values: Array) -> Series:
        place = np.clip(np.searchsorted(columns, mesh.steel[own, :, 0].mean(axis=1)) - 1, 0, len(columns) - 2)
        most = np.full(len(columns) - 1, -np.inf)
        np.maximum.at(most, place, values[own])
        middles, present, name = (columns[1:] + columns[:-1]) / 2, np.isfinite(most), STEEL_KINDS[kind]
        return Series(f"{name.title()}s", middles[present], most[present], "points" if name == "stirrup" else "line")

    kinds = [(int(kind), mesh.steel_kind == kind) for kind in np.unique(mesh.steel_kind)]
    stresses = tuple(largest(kind, own, step.steel_stress) for kind, own in kinds)
    slips = [largest(kind, own, step.steel_slip) for kind, own in kinds if step.steel_slip[own].any()]
    slips += [Series("Joint", mesh.joint, step.joint_slip)] * bool(len(mesh.joint))
    plots = (
        Plot("Steel stresses", position, Axis("Largest stress", Unit.STRESS), stresses),
        Plot("Slip, with that at release", position, Axis("Largest slip", Unit.LENGTH), tuple(slips)),
    )
    return [plot for plot in plots if plot.series]
