"""A girder's pages that work on its elevation."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import Any

from engine.calc.blocks import Block
from engine.calc.check import Check
from engine.calc.drawing import Drawing
from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from engine.model import girder_edits
from engine.model.edit import edit
from engine.model.fields import Input
from engine.model.girder import Girder
from engine.model.handling import Handling
from engine.model.project import Project
from engine.results.girder.drawing import View, elevation
from engine.section.shapes import parts
from gui.document import Document
from gui.editors.fe_buttons import fe_buttons
from gui.editors.live_blocks import LiveBlocks
from gui.editors.swapping import ask_to_swap
from gui.forms.field import Setter
from gui.forms.form import ModelForm, block_for
from gui.forms.layout import Fold, Form, heading, scrolled, stack
from gui.forms.rows import RowList
from gui.forms.schema import Entry, entries, entry_of
from gui.forms.source import Derived
from gui.girder.details import DapsPage, OpeningsPage
from gui.girder.elevation import ElevationPage
from gui.girder.ledges import LedgesPage
from gui.girder.rows import GroupRows, LoadRows, StirrupRows
from gui.girder.stages import StagesPage
from gui.results.topics import TopicsView, own_topics, run_topics
from gui.theme import plain_label

_ELSEWHERE = ("exposure", "durability", "design")  # in the Materials and Design steps


def _with_spacing(project: Project, name: str, spacing: float | None) -> Project:
    """A topping that was as wide as the spacing stays so, unless another girder shares the section."""
    girder, changed = project.girders[name], edit(project, {("girders", name, "spacing"): spacing})
    section = project.sections[girder.section]
    if spacing and sum(other.section == girder.section for other in project.girders.values()) == 1:
        for index in range(1, len(section.parts)):
            shape = parts.shape_of(section, index)
            if shape and girder.spacing and shape.dimensions.get("width") == girder.spacing:
                wider = shape.model_copy(update={"dimensions": {**shape.dimensions, "width": spacing}})
                changed = parts.set_shape(changed, girder.section, index, wider)
    return changed


def _sizes(page: ElevationPage, *keys: str) -> ModelForm:
    def resize(change: Callable[[Project, str, Any], Project], label: str, value: Any) -> None:
        page.document.apply(change(page.document.project, page.name, value), f"Change the {label}")

    changes = {"length": girder_edits.set_length_keeping_span, "span": girder_edits.set_span, "spacing": _with_spacing}
    setters: dict[str, Setter] = {key: partial(resize, change, key) for key, change in changes.items()}
    setters["section"] = partial(ask_to_swap, page, page.document, page.name)
    return ModelForm(page.document, page.path, Girder, only=keys, setters=setters)


def _add_overhangs(form: Form, page: ElevationPage) -> None:
    """Below the span. The girder's length follows them, and the span stays as it was typed."""

    def change(end: int, value: float) -> None:
        left, right = page.girder.overhangs
        changed = girder_edits.set_overhang(
            page.document.project, page.name, *((left, value) if end else (value, right))
        )
        page.document.apply(changed, "Change an overhang")

    keys = ("left_overhang", "right_overhang")
    source = Derived(page.document, page.path, lambda: dict(zip(keys, page.girder.overhangs, strict=True)), form)
    for end, side in enumerate(("Left", "Right")):
        shown = Input(
            f"{side} overhang", Unit.SPAN, "From the support to the end of the girder: a cantilever, if long."
        )
        form.add_entry(source, (keys[end],), Entry(keys[end], shown, "number"), partial(change, end), row=1 + end)


def _block(page: ElevationPage, key: str) -> Any:
    return block_for(page.document, (*page.path, key), entry_of(Girder, key))


class _WithPlots(ElevationPage):
    """Below the elevation, the plots of the checks that its inputs bear on most."""

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.plots = LiveBlocks(document)
        self.result_views = [self.plots]

    def blocks(self, result: Any) -> list[Block]:
        raise NotImplementedError

    def show_results(self) -> None:
        if result := self.document.result(self.path):
            self.plots.build(partial(self.blocks, result))


class SpanPage(ElevationPage):
    """It also takes every key that no other page claims."""

    keys = ("span", "length", "left_overhang", "spacing", "member", "isolated", "section", "bearing")

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        claimed = {*_ELSEWHERE, *(key for page in PAGES.values() for key in page.keys)}
        others = [entry.key for entry in entries(Girder) if entry.key not in claimed]
        _add_overhangs(sizes := _sizes(self, "span", "length", "spacing", "member", "isolated", "section"), self)
        inputs = stack(
            plain_label("Loads, steel and lifting points move with the supports.", "quiet"),
            sizes,
            heading("Bearings"),
            _block(self, "bearing"),
            Fold("More", lambda: self.form(*others)),
        )
        self.lay_out(self.view, scrolled(inputs))


class StirrupsPage(_WithPlots):
    keys = ("stirrups", "interface", "transverse_bars")
    shows = View("steel")

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        rows = self.follow(StirrupRows(document, self.name))
        inputs = stack(rows, heading("Interface and flange"), self.form("interface", "transverse_bars"))
        self.lay_out(self.above(self.plots, 0.4), scrolled(inputs))

    def blocks(self, result: Any) -> list[Block]:
        return _worst_plots([check for check in result.checks if check.model == "shear"], 1)


class LoadsPage(ElevationPage):
    keys = ("loads", "groups", "service")
    shows = View("loads")

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        rows, self.topics = LoadRows(document, self.name), TopicsView(document)
        rows.select(next((i for i, load in enumerate(self.girder.loads) if load.kind == "variable"), 0))
        hint = entry_of(Girder, "groups").shown.help
        groups = Fold(
            "Load groups",
            lambda: stack(plain_label(hint, "quiet"), GroupRows(document, self.name)),
            bool(self.girder.groups),
        )
        inputs = stack(
            self.follow(rows), heading("Span"), _sizes(self, "span", "spacing"), groups, self.form("service")
        )
        share = 0.35 + 0.07 * min(max(len(self.girder.loads) - 2, 0), 3)  # the loads are drawn one above the other
        self.lay_out(self.above(self.topics, share), scrolled(inputs))

    def show_results(self) -> None:
        topics = own_topics(self.document, self.path, lambda topic: topic.subject == "loads")
        self.topics.show_topics([*topics[1:], *topics[:1]])  # the diagrams before the list of actions


class HandlingPage(_WithPlots):
    keys = ("lifting_points", "handling", "storage")
    shows = View("handling")

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        handling = partial(ModelForm, document, (*path, "handling"), Handling)
        moving = [entry.key for entry in entries(Handling) if entry.key.count("transport") or "truck" in entry.key]
        erected = ("brace_spacing", "held_in_service")
        inputs = stack(
            heading("Lifting"),
            self.form("lifting_points"),
            handling(without=(*moving, *erected)),
            heading("Transport"),
            handling(only=moving),
            heading("Storage"),
            _block(self, "storage"),
            heading("In place"),
            handling(only=erected),
        )
        self.lay_out(self.above(self.plots, 0.4), scrolled(inputs))

    def blocks(self, result: Any) -> list[Block]:
        return _worst_plots([check for check in result.checks if check.group == "Handling"], 2)


class TestsPage(ElevationPage):
    keys, shows_runs = ("load_tests",), True

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        tests = self.follow(RowList(document, (*path, "load_tests"), entry_of(Girder, "load_tests")))
        self.topics = TopicsView(document)
        document.extra_added.connect(self.topics.show_topic)
        hint = plain_label(
            "A load test raises point loads until the girder fails, for comparison with a test.", "quiet"
        )
        inputs = stack(
            hint, tests, heading("Nonlinear analysis"), fe_buttons(self, document, path, lambda: tests.current)
        )
        self.lay_out(self.above(self.topics, 0.34), scrolled(inputs))

    def draw(self, project: Project) -> Drawing:
        test = self.rows and self.rows.current
        return elevation(project, self.name, str(test[-1]) if test and self.document.value(test) else None)

    def show_results(self) -> None:
        tests = own_topics(self.document, self.path, lambda topic: topic.subject == "tests")
        tests = [each._replace(build=partial(_without_drawings, each.build)) for each in tests]
        tests += run_topics(self.document, self.path)
        self.topics.setVisible(bool(tests))
        self.topics.show_topics(tests)


def _without_drawings(build: Callable[[], Sequence[Block]]) -> list[Block]:
    """The page has the elevation already."""
    return [block for block in build() if not isinstance(block, Drawing)]


def _worst_plots(checks: list[Check], count: int) -> list[Block]:
    from engine.results.girder.plots import demand_and_limit

    plots = (
        demand_and_limit(check, titled=True) for check in sorted(checks, key=lambda each: -(each.utilisation or 0))
    )
    return list(islice(filter(None, plots), count))


PAGES: dict[str, type[ElevationPage]] = {
    "span": SpanPage,
    "stirrups": StirrupsPage,
    "loads": LoadsPage,
    "ledges": LedgesPage,
    "daps": DapsPage,
    "openings": OpeningsPage,
    "stages": StagesPage,
    "handling": HandlingPage,
    "tests": TestsPage,
}
