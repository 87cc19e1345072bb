"""The engine's blocks as reportlab's flowables, under numbered headings that are never left stranded."""

import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, cast

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, Flowable

from engine.calc.blocks import Block, Explorer, Facts, Heading, Table, Text, Working, facts_as_table
from engine.calc.check import Check
from engine.calc.drawing import Drawing
from engine.calc.plot import Plot
from engine.calc.rewording import reworded
from engine.calc.units import UnitSystem
from engine.calc.vocabulary import ENGINES_OWN, Vocabulary
from engine.calc.working import Step
from engine.report import typography as type_
from engine.report.checks import Workings, check_head, check_verdict, utilisation_plot
from engine.report.drafts import Drafts
from engine.report.drawings import DrawingFigure
from engine.report.plots import PlotFigure
from engine.report.shortening import LONG_TABLES, PLOTS, Need, Omissible, abridged
from engine.report.tables import Grid, grids_of, natural_width
from engine.results.restated import MEANING
from engine.results.steps import steps_of

# A table up to the first height stays on one page; of a taller one, the second height stays with its title.
_WHOLE_TABLE, _START_OF_A_TABLE = 110.0, 50.0
_WHOLE_CHECK = 90.0
_TONES = {"plain": type_.BODY, "note": type_.NOTE, "warning": type_.WARNING}
_FORMULA = re.compile(r": \w+ = [^:]*$")  # at the end of a title
_LEAST_HALVED_ROWS = 8
_GUTTER, _MOST_PAIRED_ROWS, _LEAST_PLOT_WIDTH = 12.0, 20, 220.0
# Heights of a plot's frame and of a drawing: in a standard report, and in a full one.
_PLOT, _DRAWING = (92.0, 135.0), (155.0, 215.0)


@dataclass(frozen=True)
class Entry:
    level: int
    title: str
    key: str
    page: int = 0  # given only for a chapter that is listed but not set


class Anchor(Flowable):
    """Where an entry of the contents stands."""

    def __init__(self, entry: Entry) -> None:
        super().__init__()
        self.entry = entry
        self.width = self.height = 0

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(self.entry.key, 0, 12)
        self.canv.addOutlineEntry(self.entry.title, self.entry.key, self.entry.level, closed=True)


@dataclass(eq=False)
class Story:
    """With `is_full`, each check has its whole working and its plot. Otherwise a line stands once in a chapter."""

    units: UnitSystem
    width: float
    is_full: bool = False
    words: Vocabulary = ENGINES_OWN
    flowables: list[Flowable] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    absent_pages: int = 0
    omitted: frozenset[str] = frozenset()  # the keys of what is left out to keep it short
    optional: list[Omissible] = field(default_factory=list)  # what else could be
    ranks: Mapping[Hashable, tuple[Need, float]] = field(default_factory=dict)  # of checks whose working is optional
    drafts: Drafts = field(default_factory=Drafts)
    _waiting: list[Flowable] = field(default_factory=list)
    _numbers: tuple[int, int] = (0, 0)
    _tabled: dict[object, str] = field(default_factory=dict)  # where each table and note of this chapter stands

    def __post_init__(self) -> None:
        self._workings = Workings(self.units, self.width, self.is_full, self.drafts)

    def lead_in(self, flowable: Flowable) -> None:
        """It stays on the same page as the start of what follows."""
        self._waiting.append(flowable)

    def add(self, flowable: Flowable) -> None:
        if self._waiting:
            start = self.height_of([flowable]) - flowable.getSpaceAfter()
            if type(flowable) is Grid and start > _WHOLE_TABLE:
                start = _START_OF_A_TABLE
            self.flowables += [CondPageBreak(min(self.height_of(self._waiting) + start + 4, 500)), *self._waiting]
            self._waiting = []
        self.flowables.append(flowable)

    def height_of(self, flowables: Sequence[Flowable]) -> float:
        heights = self.drafts.heights
        for each in flowables:
            if each not in heights and not isinstance(each, CondPageBreak):
                heights[each] = each.wrap(self.width, 1e4)[1] + each.getSpaceBefore() + each.getSpaceAfter()
        return sum(heights.get(each, 0.0) for each in flowables)

    def length(self, page: float, start: float) -> float:
        """About how far it reaches on pages of that height, with what their breaks waste, from `start` down one."""
        reached, after = start, 0.0
        for each in self.flowables:
            room, height = page - reached % page, self.height_of([each])
            if isinstance(each, CondPageBreak):
                reached += room * (each.height > room) + 1e-6
                continue
            # The spaces between two flowables overlap.
            height, after = height - min(after, each.getSpaceBefore()), each.getSpaceAfter()
            if height - after > room:
                reached += min(room, _START_OF_A_TABLE / 2) if type(each) is Grid else room
            reached += height
        return reached

    @contextmanager
    def may_omit(self, key: str, rank: tuple[Need, float] | None, share: float = 1.0) -> Iterator[None]:
        """What is added meanwhile is optional, if it has a rank."""
        start = len(self.flowables)
        yield
        if rank is not None:
            self.optional.append(Omissible(key, rank, self.flowables[start:], share))

    def to_omit(self, height: float) -> frozenset[str]:
        """What is omitted already, and enough more to save that height, as far as there is any."""
        keys, counted = set(self.omitted), set[Flowable]()
        # Of equal ranks, the tallest goes first.
        for each in sorted(self.optional, key=lambda each: (each.rank, -self.height_of(each.flowables))):
            if height > 0 or each.key in keys:
                keys.add(each.key)
                height -= each.share * self.height_of([one for one in each.flowables if one not in counted])
                counted.update(each.flowables)
        return frozenset(keys)

    def _keep_whole(self, start: int) -> None:
        """What was added from `start` on stays on one page, if it is short."""
        added = [each for each in self.flowables[start:] if not isinstance(each, CondPageBreak)]
        if (height := self.height_of(added)) <= _WHOLE_CHECK:
            self.flowables[start:] = [CondPageBreak(height + 4), *added]

    def heading(self, level: int, title: str) -> None:
        title = self.words.text(title)
        chapter, topic = self._numbers = (
            (self._numbers[0] + 1, 0) if level == 0 else (self._numbers[0], self._numbers[1] + 1)
        )
        if level == 0:
            self._tabled.clear()
            self._workings = Workings(self.units, self.width, self.is_full, self.drafts)
        self.entries.append(
            entry := Entry(level, f"{chapter}{f'.{topic}' * level}  {title}", f"entry{len(self.entries)}")
        )
        self.lead_in(Anchor(entry))
        self.lead_in(self._paragraph(entry.title, type_.HEADINGS[level]))

    @property
    def _place(self) -> str:
        return self.entries[-1].title.split()[0] if self.entries else "above"

    def table(self, table: Table) -> None:
        """It is never abridged."""
        self._figure(cast(Table, self._reworded(table)))

    def topic(self, blocks: Sequence[Block]) -> None:
        """Checks that need one of its tables or notes refer to it."""
        self.blocks(blocks)
        for block in map(self._reworded, blocks):
            if isinstance(block, Text) or (isinstance(block, Table) and LONG_TABLES not in self.omitted):
                self._tabled.setdefault(block.text if isinstance(block, Text) else self._identity(block), self._place)

    def blocks(self, blocks: Sequence[Block]) -> None:
        waiting = self._as_printed(blocks)
        while waiting:
            block = waiting.pop(0)
            if isinstance(block, Heading):
                self.lead_in(self._paragraph(block.text, type_.HEADINGS[2]))
            elif isinstance(block, Text):
                text = self._paragraph(block.worded(self.units), _TONES[block.tone])
                (self.lead_in if self._waiting and waiting and len(block.text) < 500 else self.add)(text)
            elif isinstance(block, Check):
                self.check(block)
            elif isinstance(block, Explorer):
                waiting[:0] = self._as_printed(self.drafts.known(block, block.at_defaults))
            elif waiting and not self.is_full and (pair := self._side_by_side(block, waiting[0])):
                plots = isinstance(block, Plot) + isinstance(waiting.pop(0), Plot)
                with self.may_omit(PLOTS, (Need.PLOT, 0) if plots else None, plots / 2):
                    self.add(pair)
            elif isinstance(block, Table):
                saved = 1 - len(abridged(block).rows) / max(len(block.rows), 1)
                with self.may_omit(LONG_TABLES, (Need.LONG_TABLE, 0) if 0 < saved < 1 else None, saved):
                    self._figure(block)
            else:
                with self.may_omit(PLOTS, (Need.PLOT, 0) if isinstance(block, Plot) else None):
                    self._figure(block)

    def _figure(self, block: Table | Facts | Working | Plot | Drawing) -> None:
        for flowable in self._caption(block):
            self.lead_in(flowable)
        halves = self._in_halves(block) if isinstance(block, Table) else None
        for flowable in [halves] if halves else self._body(block, self.width):
            self.add(flowable)

    def _as_printed(self, blocks: Sequence[Block]) -> list[Block]:
        """A standard report restates the input without the help that the forms give."""
        found: list[Block] = []
        for each in map(self._reworded, blocks):
            block = facts_as_table(each) if isinstance(each, Facts) else each
            if isinstance(block, Table) and MEANING in block.columns and not self.is_full:
                block = block.with_columns([i for i, column in enumerate(block.columns) if column != MEANING])
            if isinstance(block, Table) and LONG_TABLES in self.omitted:
                block = abridged(block)
            if not (isinstance(block, Plot) and PLOTS in self.omitted):
                found.append(block)
        return found

    def _in_halves(self, table: Table) -> Grid | None:
        """A long, narrow table takes two columns."""
        if len(table.rows) < _LEAST_HALVED_ROWS or self.is_full:
            return None
        cut = (len(table.rows) + 1) // 2
        halves = (Table("", table.columns, rows) for rows in (table.rows[:cut], table.rows[cut:]))
        # Of a list of names and values, a few long ones may wrap.
        is_list = len(table.columns) == 2 and cut >= _LEAST_HALVED_ROWS
        return self._side_by_side(*halves, widest=(self.width - _GUTTER) / 2 - 2 if is_list else None)

    def _caption(self, block: Table | Facts | Working | Plot | Drawing) -> list[Flowable]:
        return [self._paragraph(block.title, type_.CAPTION)] if block.title else []

    def _body(self, block: Table | Facts | Working | Plot | Drawing, width: float) -> Sequence[Flowable]:
        if isinstance(block, Working):
            return self._workings.lines(self._steps(block), {symbol.name for symbol in block.symbols}, self._place)
        return self.drafts.typeset((block, width), partial(self._drawn, block, width))

    def _drawn(self, block: Table | Facts | Plot | Drawing, width: float) -> Sequence[Flowable]:
        if isinstance(block, Plot):
            return [PlotFigure(block, self.units, _PLOT[self.is_full])]
        if isinstance(block, Drawing):
            return [DrawingFigure(block, self.units, _DRAWING[self.is_full])]
        table = facts_as_table(block) if isinstance(block, Facts) else block
        return (
            grids_of(table.without_empty_columns(), self.units, width)
            if table.rows
            else [type_.paragraph("None.", type_.NOTE)]
        )

    def _side_by_side(self, *blocks: Block, widest: float | None = None) -> Grid | None:
        """Two plots, two short tables or one of each, if there is room."""
        return self.drafts.typeset((blocks, widest), partial(self._paired, blocks, widest))

    def _paired(self, blocks: Sequence[Block], widest: float | None) -> Grid | None:
        widths: list[float | None] = []
        for block in blocks:
            if isinstance(block, Table) and 0 < len(block.rows) <= _MOST_PAIRED_ROWS:
                widths.append(natural_width(block.without_empty_columns(), self.units, widest or self.width) + 1)
            elif isinstance(block, Plot):
                widths.append(None)
            else:
                return None
        room, plots = self.width - _GUTTER - sum(filter(None, widths)), widths.count(None)
        if room < _LEAST_PLOT_WIDTH * plots:
            return None
        share = room / (plots or 2)
        sizes = [share if width is None else width + share * (not plots) for width in widths]
        titled: Any = blocks
        cells = [
            [*[type_.paragraph(block.title, type_.CAPTION)] * bool(block.title), *self._drawn(block, size)]
            for block, size in zip(titled, sizes, strict=True)
        ]
        style: list[Any] = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "BOTTOM")]
        style += [("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONT", (0, 0), (-1, -1), type_.PLAIN, type_.SMALL)]
        return _Pair(
            [[cells[0], "", cells[1]]], [sizes[0], _GUTTER, sizes[1]], style=style, hAlign="LEFT", spaceAfter=3
        )

    def _once(self, make: Callable[[Check, UnitSystem], Flowable], check: Check) -> Flowable:
        return self.drafts.typeset((make, check), partial(make, check, self.units))

    def _paragraph(self, text: str, style: ParagraphStyle) -> Flowable:
        return self.drafts.typeset((text, style), partial(type_.paragraph, text, style))

    def _reworded(self, block: Block) -> Block:
        return self.drafts.known((reworded, block), partial(reworded, block, self.words))

    def _identity(self, table: Table) -> object:
        return self.drafts.known((_in_three_figures, table), partial(_in_three_figures, table))

    def _steps(self, working: Working) -> Sequence[Step]:
        return self.drafts.known(working, working.steps)

    def check(self, check: Check, derivation: Sequence[Block] = ()) -> None:
        """`derivation` shows where its demand comes from."""
        start = len(self.flowables)
        self.lead_in(self._once(check_head, check))
        is_repeated, above = False, dict[str, str]()
        for block in map(self._reworded, derivation):
            if title := getattr(block, "title", ""):
                key = self._identity(block) if isinstance(block, Table) else title
                if is_repeated := key in self._tabled and not self.is_full:
                    self.lead_in(self._paragraph(f"{_FORMULA.sub('', title)}: see {self._tabled[key]}.", type_.NOTE))
                self._tabled.setdefault(key, f'{self._place}, "{check.title}"')
            elif isinstance(block, Working):
                is_repeated = False
            # A note belongs to the table before it.
            if isinstance(block, Text):
                # A note of tone "note" explains a kind of table, which once in a chapter is enough.
                is_known = block.tone == "note" and block.text in self._tabled and not self.is_full
                if not (is_repeated or is_known):
                    self.add(self._paragraph(block.text, type_.NOTE))
                    self._tabled.setdefault(block.text, self._place)
            elif isinstance(block, Working):
                steps, results = self._steps(block), {symbol.name for symbol in block.symbols}
                for line in self._workings.lines(steps, results, self._place, again=False, above=above):
                    self.add(line)
            elif not is_repeated:
                self.blocks([block])
        wanted = {symbol.name for symbol in (check.demand, check.limit, check.datum) if symbol is not None}
        lines = self._workings.lines(steps_of(check), wanted, self._place, check.clause, above=above)
        # The last line waits, so that a verdict never starts a page.
        for line in lines:
            (self.lead_in if line is lines[-1] else self.add)(line)
        self.add(self._once(check_verdict, check))
        if self.is_full or (check.is_exceeded and PLOTS not in self.omitted):
            for plot in utilisation_plot(check, self.units):
                with self.may_omit(PLOTS, (Need.PLOT, 0)):
                    self.add(plot)
        self._keep_whole(start)


def _in_three_figures(table: Table) -> object:
    """Two tables that differ by less, as at stations a hair apart, are one."""
    cells = (f"{cell:.3g}" if isinstance(cell, float) else cell for row in table.rows for cell in row)
    return table.title, table.columns, tuple(cells)


class _Pair(Grid):
    """It is never split over pages."""
