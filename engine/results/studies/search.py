"""A search across sections: each one designed, then ranked, with the trade-off front."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from engine.calc.blocks import Block, Cell, Column, Fact, Facts, Table, Text, Topic, Utilisation
from engine.calc.check import Notice
from engine.calc.plot import Axis, Marker, Plot, Series, SeriesStyle
from engine.calc.progress import Progress
from engine.calc.units import Unit
from engine.model.edit import edit
from engine.model.fields import input_of
from engine.model.materials import Concrete
from engine.model.project import Project
from engine.model.studies.predimensioning import Rates, SearchStudy
from engine.results.studies import design_summary as summary
from engine.results.studies.long_study import StudyResult
from engine.studies.design.girder import Design, main_steel
from engine.studies.design.job import precast_index
from engine.studies.design.quantities import quantities_of
from engine.studies.design.sections import candidates, designed, in_portland
from engine.studies.parallel import mapped

_MEASURES = {
    "depth": Column("Overall depth", Unit.LENGTH),
    "weight": Column("Precast mass", Unit.MASS),
    "cost": Column("Cost"),
    "carbon": Column("Embodied carbon, kg CO₂e"),
}
_PORTLAND = ", in Portland concrete"


@dataclass(frozen=True, eq=False)
class Option:
    label: str
    design: Design
    study: SearchStudy

    @cached_property
    def measures(self) -> dict[str, float]:
        assert self.design.project is not None
        amounts, rates = quantities_of(self.design.project, self.study.girder), self.study.rates
        count = sum(deck.count_of(self.study.girder) for deck in self.design.project.decks.values()) or 1
        values = (
            amounts.depth,
            count * amounts.precast_mass,
            count * amounts.cost(rates),
            count * amounts.carbon(rates),
        )
        return dict(zip(_MEASURES, values, strict=True))

    @property
    def cells(self) -> tuple[Cell, ...]:
        project, governing = self.design.project, self.design.governing
        assert project is not None
        check = (governing.title, Utilisation(governing.utilisation)) if governing else (None, None)
        return self.label, *self.measures.values(), main_steel(project, self.study.girder), *check


def ranked(options: Sequence[Option], measure: str) -> list[Option]:
    passing = (option for option in options if option.design.project)
    return sorted(passing, key=lambda option: (option.measures[measure], option.measures["cost"], option.label))


def front(options: Sequence[Option], measure: str) -> list[Option]:
    """Those that no other beats in both depth and that measure, from the shallowest."""
    best: list[Option] = []
    for option in sorted(ranked(options, measure), key=lambda option: option.measures["depth"]):
        if not best or option.measures[measure] < best[-1].measures[measure]:
            best.append(option)
    return best


@dataclass(frozen=True, eq=False)
class SearchResult(StudyResult):
    name: str
    warnings: tuple[Notice, ...]
    study: SearchStudy
    before: Project
    options: tuple[Option, ...]
    portland: tuple[Option, ...]  # the same sections, if the girder is of geopolymer concrete
    left_out: tuple[tuple[str, str], ...]

    @property
    def found_nothing(self) -> bool:
        return not any(option.design.project for option in self.options)

    @property
    def _against_depth(self) -> str:
        return "cost" if self.study.rank_by == "depth" else self.study.rank_by

    def values(self) -> Mapping[str, Any]:
        def listed(options: Sequence[Option]) -> list[dict[str, Any]]:
            best, passing = front(options, self._against_depth), ranked(options, self.study.rank_by)
            return [
                {"section": option.label, "on_front": option in best}
                | (option.measures if option in passing else {})
                | summary.design_values(option.design, self.study.girder)
                for option in dict.fromkeys((*passing, *options))
            ]

        found = {"candidates": listed(self.options), "portland": listed(self.portland), "left_out": dict(self.left_out)}
        return {"type": self.study.type, "girder": self.study.girder, "rank_by": self.study.rank_by, **found}

    def topics(self) -> Sequence[Topic]:
        topics = [Topic("Ranking", self._ranking)]
        if not self.found_nothing:
            best = ranked(self.options, self.study.rank_by)[0]
            topics.append(Topic("The best", partial(self.detail, best.label)))
        if self.portland:
            topics.append(Topic("In Portland concrete", self._in_portland))
        return [*topics, Topic("Ruled out", self._ruled_out), Topic("Unit rates", self._rates)]

    def table(self) -> Table:
        return self._table("Sections that pass", self.options)

    def _option(self, key: str) -> Option | None:
        keyed = {
            o.label + suffix: o for options, suffix in ((self.options, ""), (self.portland, _PORTLAND)) for o in options
        }
        return keyed.get(key)

    def project_for(self, key: str) -> Project | None:
        if (option := self._option(key)) is None or option.design.project is None:
            return None
        name = self.study.girder
        return edit(option.design.project, {("girders", name, "design"): self.before.girders[name].design})

    def detail(self, key: str) -> Sequence[Block]:
        if (option := self._option(key)) is None:
            return [Text(reason) for label, reason in self.left_out if label == key]
        design, name = option.design, self.study.girder
        if design.project is None:
            return summary.conflict_blocks(design)
        amounts = {"Now": summary.figures(self.before, name), "Proposed": summary.figures(design.project, name)}
        used = {"Utilisation": summary.utilisation_cells(design.utilisations)}
        return [
            *(Text(str(notice), "warning") for notice in design.notices if notice not in self.warnings),
            summary.side_by_side(key, "Quantity", amounts),
            summary.side_by_side("Its checks", "Check", used),
            *summary.drawings(design.project, name, "as proposed"),
            *summary.schedules(design.project, name),
        ]

    def _table(self, title: str, options: Sequence[Option], suffix: str = "") -> Table:
        passing = ranked(options, self.study.rank_by)
        columns = (Column("Section"), *_MEASURES.values(), Column("Steel"), Column("Governing"), Column("Utilisation"))
        keys = tuple(option.label + suffix for option in passing)
        return Table(f"{title}, by {self.study.rank_by}", columns, tuple(option.cells for option in passing), keys)

    def _plot(self) -> Plot:
        measure = self._against_depth

        def series(label: str, options: Sequence[Option], style: SeriesStyle, suffix: str = "") -> Series:
            x, y = ([option.measures[key] for option in options] for key in ("depth", measure))
            return Series(label, x, y, style, tuple(option.label + suffix for option in options))

        best = front(self.options, measure)
        others = [option for option in ranked(self.options, measure) if option not in best]
        lines = [series("Trade-off front", best, "line+points"), series("Others that pass", others, "points")]
        lines.append(series("Front in Portland concrete", front(self.portland, measure), "line+points", _PORTLAND))
        named = (*best, *front(self.portland, measure))
        markers = tuple(Marker(one.label, one.measures["depth"], one.measures[measure]) for one in named)
        x, y = (Axis(_MEASURES[key].label, _MEASURES[key].unit) for key in ("depth", measure))
        return Plot(f"Depth against {measure}", x, y, tuple(one for one in lines if one.keys), markers=markers)

    def _ranking(self) -> list[Block]:
        if self.found_nothing:
            cure = "Raise the depth limit, use stronger concrete, or lessen the span or the loads."
            return [Text(f'No section passes. "Ruled out" gives each one\'s reason. {cure}', "warning")]
        is_in_deck = any(deck.count_of(self.study.girder) for deck in self.before.decks.values())
        whole = "all its lines in the deck, with their slab" if is_in_deck else "one girder with its topping"
        note = f"Each has its least steel and fails no check. Cost and carbon are of {whole}."
        return [self.table(), Text(note, "note"), self._plot()]

    def _in_portland(self) -> list[Block]:
        note = Text("The precast concrete is replaced by the code's Portland concrete of the same class.", "note")
        return [note, self._table("Sections that pass in Portland concrete", self.portland, _PORTLAND)]

    def _ruled_out(self) -> list[Block]:
        failing = [(option.label, option.design.obstacle) for option in self.options if not option.design.project]
        rows = (*failing, *self.left_out)
        table = Table("Sections ruled out", (Column("Section"), Column("By")), rows, tuple(row[0] for row in rows))
        note = Text("A search gives each section few trials. Designed on its own, a near miss may yet pass.", "note")
        return [table, *[note] * bool(failing)] if rows else [Text("Every section passes.")]

    def _rates(self) -> list[Block]:
        rates, labels = self.study.rates, {key: input_of(field) for key, field in Rates.model_fields.items()}
        facts = (Fact(shown.label, getattr(rates, key)) for key, shown in labels.items() if shown and key != "source")
        return [
            Facts("Unit rates", tuple(facts)),
            Text(f"Source: {rates.source or 'none; they are placeholders.'}", "note"),
        ]


def search(project: Project, name: str, study: SearchStudy, progress: Progress, workers: int | None) -> SearchResult:
    listed = list(candidates(project, name, study))
    tasks = [candidate for candidate in listed if candidate.project]
    part = project.sections[project.girders[study.girder].section].parts[precast_index(project, study.girder)]
    is_compared = study.portland and project.material(part.material, Concrete).is_geopolymer
    twins = [in_portland(candidate) for candidate in tasks] if is_compared else []
    designs = mapped(designed, tasks + twins, "designs", progress, workers)
    options = tuple(Option(task.label, design, study) for task, design in zip(tasks + twins, designs, strict=True))
    own, best = options[: len(tasks)], ranked(options[: len(tasks)], study.rank_by)[:1]
    warnings = [notice for option in best for notice in option.design.notices]
    if not study.rates.source:
        warnings.append(Notice("Cost and carbon rest on placeholder rates. Enter your own, with their source."))
    left_out = tuple((candidate.label, candidate.left_out) for candidate in listed if not candidate.project)
    return SearchResult(name, tuple(warnings), study, project, own, options[len(tasks) :], left_out)
