"""A finite element run as a result that the window, the JSON and the report can show. It makes no checks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from engine.calc.blocks import Block, Fact, Facts, Text, Topic
from engine.calc.check import Check, Notice
from engine.calc.plot import Guide, Series
from engine.calc.result import ItemResult
from engine.calc.units import Unit
from engine.fe.record import WIDEST_CRACK, Ending, Run, plateau_from
from engine.results.fe import pictures, vtk
from engine.results.fe.scenes import Scene

_ENDINGS = {
    Ending.PEAK: "The load fell after its peak.",
    Ending.COLLAPSE: "Beyond the highest load no equilibrium was found: the model collapses.",
    Ending.PLATEAU: "The curve is a plateau. The highest load is that within the limit of deflection, not a peak.",
    Ending.RISING: "The load was still rising when the run stopped, so the capacity is higher than this.",
    Ending.RUPTURE: "The run ends at the last step before the steel breaks.",
    Ending.WIDE_CRACK: f"The run ends where a crack passes {WIDEST_CRACK:g} mm. No load beyond that is a capacity.",
    Ending.DIVERGED: "The run stopped for want of convergence. The highest load is not shown to be the capacity.",
}
_INFORMS = (
    "Finite element results use mean strengths with no factors. They inform and do not replace the code's checks."
)


@dataclass(frozen=True, eq=False)
class FeResult(ItemResult):
    """Plain data, so that a worker process can hand it back. `beside` has further values, by their JSON names."""

    noun = "Finite elements"
    name: str
    run: Run
    scene: Scene
    axes: tuple[str, str]
    model: tuple[Fact, ...]
    beside: Mapping[str, Fact]
    warnings: tuple[Notice, ...]
    overlays: tuple[Series, ...] = ()
    guides: tuple[Guide, ...] = ()
    checks: tuple[Check, ...] = ()
    basis: str = _INFORMS

    @property
    def peak_load(self) -> float | None:
        return None if self.run.peak is None else self.run.steps[self.run.peak].load

    @property
    def peak_displacement(self) -> float | None:
        return None if self.run.peak is None else self.run.steps[self.run.peak].deflection

    @property
    def plateau(self) -> float | None:
        """Where the curve levels off, if it does so well before the highest load or the limit of deflection."""
        end = self.run.steps[-1].deflection if self.run.ending is Ending.PLATEAU else self.peak_displacement
        return plateau_from(self.run.steps, end or 0.0)

    @property
    def file_stem(self) -> str:
        return re.sub(r"\W+", "-", self.name)[:60]

    def values(self) -> Mapping[str, Any]:
        run = self.run
        return {
            "peak_load": self.peak_load,
            "displacement_at_peak": self.peak_displacement,
            "plateau_from": self.plateau,
            "ending": run.ending.value,
            "failure_mode": run.failure and run.failure.mode.value,
            "failure_at": run.failure and run.failure.x,
            "failure_evidence": run.failure and run.failure.evidence,
            **{key: fact.value for key, fact in self.beside.items()},
            "unknowns": run.mesh.unknowns,
            "phases": {step.phase: {"deflection": step.deflection} for step in run.steps if step.phase},
            "events": [
                {"name": e.name, "phase": step.phase, "load": step.load, "displacement": step.deflection}
                for e, step in ((e, run.steps[e.step]) for e in run.events)
            ],
            "curve": {
                "displacement": [step.deflection for step in run.loading],
                "load": [step.load for step in run.loading],
                "converged": [step.converged for step in run.loading],
                "iterations": [step.iterations for step in run.loading],
            },
            "warnings": [notice.text for notice in self.warnings],
        }

    def topics(self) -> Sequence[Topic]:
        return [
            Topic("Curve", self._summary),
            Topic("Failure", lambda: pictures.failure_blocks(self.run, self.scene)),
            Topic("Steps", lambda: [pictures.step_explorer(self.run, self.scene)], "full"),
            Topic("Convergence", lambda: pictures.convergence_blocks(self.run), "full"),
        ]

    def write_vtk(self, path: Path) -> None:
        """`path` is a .pvd file, which ParaView opens."""
        vtk.write_vtk(path, self.run)

    def _summary(self) -> list[Block]:
        plot = pictures.curve_plot(self.run.steps, self.axes, self.overlays)
        highest: tuple[Fact, ...] = (
            Fact("Highest load in equilibrium", self.peak_load, Unit.FORCE),
            Fact(f"{self.axes[0]} at that load", self.peak_displacement, Unit.LENGTH),
            *[Fact("Plateau, within 2 % of that load, from", self.plateau, Unit.LENGTH)] * (self.plateau is not None),
        )
        if failure := self.run.failure:
            highest += (Fact("Mode of failure", failure.mode.value),)
            highest += (Fact("Place of failure", failure.x, Unit.SPAN, "x"),) * (failure.x is not None)
        return [
            replace(plot, guides=self.guides, markers=pictures.peak_marker(self.run)),
            Text(f"{_ENDINGS[self.run.ending]} {failure.evidence if failure else ''}".strip()),
            Facts("Result", (*highest, *self.beside.values())),
            pictures.events_table(self.run),
            Facts("Model", (*self.model, Fact("Unknowns", self.run.mesh.unknowns))),
            Text(self.basis, "note"),
        ]


def notices_of(run: Run) -> list[str]:
    """What the way in which a run went means for its result."""
    texts = [_ENDINGS[run.ending]] if run.ending in (Ending.RISING, Ending.WIDE_CRACK, Ending.DIVERGED) else []
    if run.peak is None:
        return [*texts, "No step under load reached equilibrium."]
    if missed := sum(not step.converged for step in run.steps[: run.peak]):
        texts.append(f"Before the highest load, {missed} of {run.peak} steps did not converge. They are not counted.")
    return texts
