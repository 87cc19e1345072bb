"""A girder's design as it is put to the engineer: before and after, or why there is none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from engine.calc.blocks import Block, Column, Quantity, Table, Text, Topic
from engine.calc.check import Notice, format_utilisation
from engine.calc.drawing import Drawing
from engine.calc.progress import Progress, Update, silent
from engine.calc.units import Unit
from engine.model.project import Project
from engine.results.studies import design_summary as summary
from engine.results.studies.long_study import StudyResult
from engine.running.context import context_of
from engine.studies.design.concrete import strength_at_release
from engine.studies.design.counting import Rising
from engine.studies.design.girder import (
    Design,
    findings,
    main_steel,
    searched,
)
from engine.studies.design.release_strength import weakest_at_release
from engine.studies.design.remedies import Remedy, remedies, rule_remedies
from engine.studies.design.trial import verified

# Shares of the progress that is left.
_SEARCH, _NEARLY, _EACH_STRENGTH = 0.85, 0.97, 0.45


@dataclass(frozen=True, eq=False)
class Proposal(StudyResult):
    name: str
    warnings: tuple[Notice, ...]
    girder: str
    before: Project
    design: Design
    remedies: tuple[Remedy, ...] = ()
    least_release_strength: float | None = None

    @property
    def project(self) -> Project | None:
        """With the design accepted. None if nothing passes."""
        return self.design.project

    @property
    def found_nothing(self) -> bool:
        return self.project is None

    @property
    def nearest_section(self) -> Remedy | None:
        """The least change of the section that gives a design, where there is none without."""
        return next((remedy for remedy in self.remedies if remedy.is_of_section), None)

    @property
    def headline(self) -> str:
        if self.project is None:
            text = f"Nothing passes in this section: {self.design.obstacle}."
            if nearest := self.nearest_section:
                return f"{text} {nearest.change}, and it passes with {nearest.steel}."
            return f"{text} No larger section of its kind, up to twice as deep, was found to pass either."
        text = f"With {main_steel(self.project, self.girder)} no check fails."
        if self.design.obstacle:
            return f"{text} That is the steel as drawn, since no layout within the design rules passes."
        if governing := self.design.governing:
            used = governing.utilisation
            state = "which fails with less steel" if used is None else f"at {format_utilisation(used)}"
            text += f" Governing the amount of steel: {governing.title}, {state}."
        return text

    def values(self) -> Mapping[str, Any]:
        helps = [{"change": remedy.change, "steel": remedy.steel} for remedy in self.remedies]
        further = {"release_strength_needed": self.least_release_strength, "remedies": helps}
        return summary.design_values(self.design, self.girder) | further

    def topics(self) -> Sequence[Topic]:
        if self.project is None:
            return (Topic("Why nothing passes", self._conflicts),)
        return Topic("Before and after", self._comparison), Topic("Elevations", self._elevations)

    def table(self) -> Table:
        return next(block for block in self.topics()[0].build() if isinstance(block, Table))

    def project_for(self, key: str) -> Project | None:
        return next((remedy.project for remedy in self.remedies if remedy.change == key), self.project)

    def detail(self, key: str) -> Sequence[Block]:
        project = self.project_for(key)
        if project is None:
            return ()
        return [*summary.drawings(project, self.girder, "with this change"), *summary.schedules(project, self.girder)]

    def sections(self) -> list[Drawing]:
        """Before and after; where nothing passes, after is the nearest section that does."""
        return [section for section, _ in self._drawings()]

    def _comparison(self) -> list[Block]:
        assert self.project is not None
        name, design = self.girder, self.design
        was = verified(context_of(self.before), self.before, name)
        amounts = {"Before": summary.figures(self.before, name), "After": summary.figures(self.project, name)}
        if self.least_release_strength:
            amounts["After"]["Least strength at release"] = Quantity(self.least_release_strength, Unit.STRESS)
        after = summary.utilisation_cells(design.utilisations)
        used = {"Before": dict.fromkeys(after) | summary.utilisation_cells(findings(was)), "After": after}
        return [
            Text(self.headline),
            *[self._helps()] * bool(self.remedies),
            *(
                Text(f"Advice, which is no rule of this code, is exceeded: {one.title}.", "warning")
                for one in design.advice
            ),
            summary.side_by_side("The girder", "Quantity", amounts),
            summary.side_by_side("Utilisations", "Check", used),
            *summary.schedules(self.project, name),
            Text(f"Not checked: {'; '.join(one.title for one in design.not_checked)}.", "note"),
        ]

    def _drawings(self) -> list[tuple[Drawing, Drawing]]:
        after = self.project or (self.nearest_section.project if self.nearest_section else None)
        pairs = [(self.before, "before the design"), (after, "after the design")] if after else []
        return [summary.drawings(project, self.girder, when) for project, when in pairs]

    def _elevations(self) -> list[Block]:
        return [elevation for _, elevation in self._drawings()]

    def _helps(self) -> Table:
        rows = tuple((remedy.change, remedy.steel) for remedy in self.remedies)
        columns = Column("Change"), Column("Then it passes with")
        return Table("What would help", columns, rows, tuple(change for change, _ in rows))

    def _conflicts(self) -> list[Block]:
        none = Text(
            "No single change that was tried is enough. Search other sections, or lessen the span or the loads."
        )
        helps = self._helps() if self.remedies else none
        return [Text(self.headline, "warning"), helps, *summary.conflict_blocks(self.design)[-1:]]


def design_girder(project: Project, girder: str, progress: Progress = silent) -> Proposal:
    """The fewest strands or bars, with stirrups and lifting points, that pass in the girder's own section."""
    rising = Rising(progress)
    design, failures = searched(project, girder, rising.rest(_SEARCH))
    proposal = Proposal(f"Design of {girder}", design.notices, girder, project, design)
    if design.project is None:
        return replace(proposal, remedies=remedies(project, girder, failures, rising.rest(_NEARLY)))
    if design.obstacle:
        proposal = replace(proposal, remedies=rule_remedies(project, girder, failures, rising.rest(_SEARCH)))
    trial = verified(context_of(design.project), design.project, girder, "never")
    if trial.state.release is None:
        return proposal
    weakest = weakest_at_release(
        trial, girder, 1, lambda _: rising.rest(_EACH_STRENGTH)(Update(1, f"{girder}: the strength at release"))
    )
    return replace(proposal, least_release_strength=strength_at_release(weakest.project, girder))
