"""The one pure function: a project in, a tree of results out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from engine import __version__
from engine.calc.check import Check, Notice, Status
from engine.calc.errors import describe_path
from engine.calc.garbage import seldom_collected
from engine.calc.parameters import FromAnnex
from engine.calc.result import ItemResult
from engine.calc.vocabulary import Vocabulary
from engine.codes.annexes import annex_notices, annex_values, applied
from engine.codes.design_code import DesignCode
from engine.codes.words import exposure_notices, words_of
from engine.model.project import Project
from engine.model.validation.doubts import doubts_in
from engine.results.anchor import analyse_anchor
from engine.results.girder.result import analyse_girder
from engine.results.material import analyse_material
from engine.results.section.result import analyse_section
from engine.results.studies.model_error.result import analyse_model_error
from engine.results.studies.scenarios import analyse_scenarios
from engine.running.context import context_of
from engine.running.model_factors import model_factor_notices

GROUPS = ("materials", "sections", "girders", "decks", "anchors", "studies")


@dataclass(frozen=True, eq=False)
class Analysis:
    """The results of a project, by group and name as in its file."""

    project: Project
    code: DesignCode
    materials: Mapping[str, ItemResult]
    sections: Mapping[str, ItemResult]
    girders: Mapping[str, ItemResult]
    anchors: Mapping[str, ItemResult]
    studies: Mapping[str, ItemResult]
    decks: Mapping[str, ItemResult] = field(default_factory=dict)

    def items(self) -> Iterator[tuple[str, ItemResult]]:
        """Each result as it counts toward the whole, with the name of its group."""
        for group in GROUPS:
            for item in getattr(self, group).values():
                yield group, item.counted()

    @cached_property
    def words(self) -> Vocabulary:
        return words_of(self.project)

    @property
    def code_as_applied(self) -> str:
        """Its title, with its annex and each parameter to which the project gives another value than that."""
        code, annex = self.code, applied(self.project)
        title = f"{code.title} and {annex.name}" if annex else code.title
        changed = [
            f"{parameter.symbol.replace('_', '')} = {parameter.unit.text(value)}"
            for key, value in code.overrides.items()
            for parameter in [code.parameters.get(key) or code.bridge_parameters[key]]
            if not isinstance(value, FromAnnex)
            and (value != parameter.default or parameter.follows or (annex and key in annex.values))
            and not (parameter.is_safety_factor and self.project.basis == "mean")
        ]
        return f"{title} with {', '.join(changed)}" if changed else title

    @property
    def checks(self) -> list[Check]:
        return [check for _, item in self.items() for check in item.checks]

    @property
    def warnings(self) -> list[Notice]:
        return [notice for notice in self._notices() if not notice.is_about_json]

    def _notices(self) -> list[Notice]:
        """Each once, under the item that raised it unless it names its own subject."""
        caveats = [Notice(self.code.info.caveat)] if self.code.info.caveat else []
        caveats += annex_notices(self.project, self.code)
        caveats += exposure_notices(self.project)
        doubts = [Notice(doubt.cause, describe_path(doubt.path), path=doubt.path) for doubt in doubts_in(self.project)]
        raised = [replace(n, subject=n.subject or item.name) for _, item in self.items() for n in item.warnings]
        found = dict.fromkeys([*caveats, *doubts, *model_factor_notices(self.project), *raised])
        return [replace(notice, text=self.words.text(notice.text)) for notice in found]

    @property
    def lacks_bridge_rules(self) -> bool:
        """A deck under a code for buildings can fail, but cannot pass."""
        return not all(deck.is_floor for deck in self.project.decks.values()) and not self.code.bridges.has_rules

    @property
    def verdict(self) -> Status:
        """`pass` says that checks were made and none fails. It does not say that none is left unchecked."""
        statuses = {check.status for check in self.checks} - ({Status.PASS} if self.lacks_bridge_rules else set())
        return next((status for status in (Status.FAIL, Status.PASS) if status in statuses), Status.NOT_CHECKED)

    def to_json(self) -> dict[str, Any]:
        return {
            "version": __version__,
            "title": self.project.title,
            "code": self.code.key,
            "annex": annex_values(self.project, self.code),
            "basis": self.project.basis,
            "verdict": self.verdict.value,
            "warnings": [str(notice) for notice in self._notices()],
            **{
                group: {name: item.counted().to_json() for name, item in getattr(self, group).items()}
                for group in GROUPS
            },
        }


@seldom_collected()
def analyse(project: Project) -> Analysis:
    """Analyse and check everything in the project, finite elements and long searches apart."""
    context = context_of(project)
    materials = {name: analyse_material(context, name) for name in project.materials}
    girders = {name: analyse_girder(context, name) for name in project.girders}
    sections = {name: analyse_section(context, name, girders) for name in project.sections}
    anchors = {name: analyse_anchor(context, name) for name in project.anchors}
    studies: dict[str, ItemResult] = {}
    for name, study in project.studies.items():
        if study.type == "scenarios":
            studies[name] = analyse_scenarios(context, name, study, girders)
        elif study.type == "model-error":
            studies[name] = analyse_model_error(project, name, study)
    if not project.decks:
        return Analysis(project, context.code, materials, sections, girders, anchors, studies)
    # Only now, so that scipy's sparse solvers stay off the start-up path.
    from engine.results.deck.continuous_result import analyse_any_deck
    from engine.results.deck.seated import seated

    decks = {name: analyse_any_deck(context, name) for name in project.decks}
    girders = seated(girders, list(decks.values()))
    return Analysis(project, context.code, materials, sections, girders, anchors, studies, decks)
