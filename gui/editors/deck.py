"""A deck's three pages: its layout and its finishes beside its drawings, and its traffic beside where that governs."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSplitter, QWidget

from engine.calc.errors import KeyPath
from engine.deck.editing import new_deck, with_girders
from engine.model.deck import Deck, GivenFactors
from engine.model.deck_geometry import half_width
from engine.model.edit import edit
from engine.model.fields import Input
from engine.results.deck.drawing import cross_section, plan
from gui.dialogs import showing_problems
from gui.document import Document
from gui.editors.base import Editor
from gui.forms.form import ModelForm
from gui.forms.layout import Fold, Form, heading, scrolled, stack
from gui.forms.schema import Entry, entry_of
from gui.forms.source import Derived
from gui.results.topics import TopicsView, own_topics
from gui.theme import plain_label, tooltip, without_mnemonic
from gui.widgets.drawing_view import DrawingView

_DISTRIBUTIONS = ("grillage", "formulas", "given factors")
_USES = ("bridge", "floor")
AS_A_FLOOR: dict[str, Any] = {"carriageway": [], "traffic": [], "surfacing": 0, "footways": [], "barriers": []}
_RIGID = {"with diaphragms": None, "always": True, "never": False}


class _Page(Editor):
    @property
    def deck(self) -> Deck:
        return self.document.project.decks[self.name]

    def form(self, *keys: str, **options: Any) -> ModelForm:
        return ModelForm(self.document, self.path, Deck, only=keys, **options)

    def put(self, key: str, value: Any) -> None:
        self.document.put((*self.path, key), value)


class _Drawn(_Page):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.section, self.plan, self.picture = DrawingView(), DrawingView(), QSplitter(Qt.Orientation.Vertical)
        self.picture.addWidget(self.section)
        self.picture.addWidget(self.plan)
        self.picture.setSizes([500, 500])

    def show_project(self) -> None:
        project, units = self.document.project, self.document.units
        self.section.show_drawing(cross_section(project, self.name), units)
        self.plan.show_drawing(plan(project, self.name), units)


class LayoutPage(_Drawn):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        setters = {
            "count": lambda count: self._set_girders(count, self.deck.spacing),
            "spacing": lambda spacing: self._set_girders(self.deck.count, spacing),
        }
        sizes = self.form(
            "count", "spacing", "skew", "carriageway", "overhang", "haunch", "diaphragms", setters=setters
        )
        note = plain_label("A girder's section, steel and stages are edited under its own name.", "quiet")
        self.lay_out(self.picture, scrolled(stack(self._spans(), note, heading("Cross-section"), sizes)))

    def _spans(self) -> Form:
        def read() -> dict[str, Any]:
            deck = self.deck
            edges = list(deck.edge_spans or [None] * len(deck.spans))
            return {"use": _USES[deck.is_floor], "spans": len(deck.spans), "edge_spans": edges}

        form, count = Form(), len(self.deck.spans)
        derived = Derived(self.document, self.path, read, form)
        use = Input("Use", help="A floor has no kerbs, finishes or traffic: it carries its girders' own loads.")
        form.add_entry(derived, ("use",), Entry("use", use, "choice", choices=_USES), self._set_use)
        form.add_entry(derived, ("spans",), Entry("spans", Input("Spans"), "count"), self._set_spans)
        for i in range(count):
            of = f", span {i + 1}" * (count > 1)
            inner = Entry("spans", Input(f"Girder{of}", refers_to="girder"), "text")
            edge = replace(entry_of(Deck, "edge_spans").shown, label=f"Edge girder{of}")
            form.add_entry(self.document, (*self.path, "spans", i), inner)
            form.add_entry(
                derived, ("edge_spans", i), Entry("edge_spans", edge, "text", True), partial(self._set_edge, i)
            )
        return form

    def _set_use(self, use: str) -> None:
        project, deck = self.document.project, self.deck
        if use == _USES[deck.is_floor]:
            return
        changes = AS_A_FLOOR
        if deck.is_floor:
            kerb = math.floor(half_width(project, deck))
            changes = {"carriageway": [-kerb, kerb], "traffic": new_deck(project)["traffic"]}
        changed = edit(project, {(*self.path, key): value for key, value in changes.items()})
        self.document.apply(changed, f"Make it a {use}")

    def _set_spans(self, count: int) -> None:
        deck, changes = self.deck, {}
        for key, names in (("spans", deck.spans), ("edge_spans", deck.edge_spans)):
            changes[(*self.path, key)] = [*names, *names[-1:] * min(count, 100)][: max(count, 0)]
        self.document.apply(edit(self.document.project, changes), "Change the spans")

    def _set_edge(self, span: int, name: str | None) -> None:
        edges = list(self.deck.edge_spans or self.deck.spans)
        edges[span] = name or self.deck.spans[span]
        self.put("edge_spans", [] if tuple(edges) == self.deck.spans else edges)

    def _set_girders(self, count: int, spacing: float) -> None:
        self.document.apply(with_girders(self.document.project, self.name, count, spacing), "Change the girder lines")


class FinishesPage(_Drawn):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        form = self.form("carriageway", "surfacing", "finishes_shared", "opens_at", "footways", "barriers")
        self.lay_out(self.picture, scrolled(form))


class TrafficPage(_Page):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.topics, self.models = TopicsView(document), dict[str, QCheckBox]()
        sharing = Form()
        chosen = Derived(document, path, self._choices, sharing)
        how = Entry("distribution", entry_of(Deck, "distribution").shown, "choice", choices=_DISTRIBUTIONS)
        sharing.add_entry(chosen, ("distribution",), how, self._set_distribution)
        if self.deck.distribution == "formulas":
            rigid = replace(entry_of(Deck, "rigid_section"), kind="choice", optional=False, choices=tuple(_RIGID))
            sharing.add_entry(chosen, ("rigid_section",), rigid, lambda key: self.put("rigid_section", _RIGID[key]))
        if self.deck.distribution != "grillage" or self.deck.shear_keys:
            sharing.add_entry(document, (*path, "shear_keys"), entry_of(Deck, "shear_keys"))
        rows: list[QWidget] = [heading("Load models"), self._list(), heading("Share of each girder"), sharing]
        if isinstance(self.deck.distribution, GivenFactors):
            rows.append(ModelForm(document, (*path, "distribution"), GivenFactors))
        rows += [
            self.form("adjustments", "own_traffic", "fatigue"),
            Fold("Grillage", lambda: self.form("slab_depth", "torsion_share")),
        ]
        self.lay_out(self.topics, scrolled(stack(*rows)))

    def _list(self) -> QWidget:
        """Those that come along with another are not offered by themselves."""
        grid, known = QGridLayout(holder := QWidget()), self.deck.known_traffic
        grid.setContentsMargins(0, 0, 0, 0)
        brought = {name for model in known.values() for name in model.brings} - set(self.deck.traffic)
        for i, name in enumerate(name for name in known if name not in brought):
            self.models[name] = box = QCheckBox(without_mnemonic(name))
            box.setToolTip(tooltip(f"{known[name].title}. {known[name].source}".strip(". ")))
            box.clicked.connect(lambda _=False, name=name: self._switch(name))
            grid.addWidget(box, *divmod(i, 3))
        return holder

    def _switch(self, name: str) -> None:
        is_on = name not in self.deck.traffic
        with showing_problems(self, "Traffic"):
            self.put("traffic", [*(each for each in self.deck.traffic if each != name), *[name] * is_on])
        self.show_project()

    def _choices(self) -> dict[str, str]:
        how, rigid = (
            self.deck.distribution,
            next(key for key, value in _RIGID.items() if value is self.deck.rigid_section),
        )
        return {"distribution": how if isinstance(how, str) else _DISTRIBUTIONS[-1], "rigid_section": rigid}

    def _set_distribution(self, how: str) -> None:
        """Given factors start from the grillage's, or from a whole lane."""
        if how != _DISTRIBUTIONS[-1]:
            self.put("distribution", how)
        elif not isinstance(self.deck.distribution, GivenFactors):
            found = [line.grillage_factors for line in getattr(self.document.result(self.path), "lines", ())]
            moment, shear = (round(max((each[i] for each in found if each), default=1.0) + 0.005, 2) for i in (0, 1))
            self.put("distribution", {"moment": moment, "shear": shear})

    def show_project(self) -> None:
        for name, box in self.models.items():
            box.setChecked(name in self.deck.traffic)

    def show_results(self) -> None:
        self.topics.show_topics(own_topics(self.document, self.path, lambda topic: topic.subject == "loads")[::-1])


PAGES = {"deck layout": LayoutPage, "deck finishes": FinishesPage, "deck traffic": TrafficPage}
