"""Tables that fit the page's width and repeat their header on every page."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle

from engine.calc.blocks import SYMBOLS, Column, Table, Utilisation, cell_text
from engine.calc.units import UnitSystem
from engine.report.typography import BOLD, CELL, PLAIN, RED, RULE, SHADE, Paragraph, markup, printable, symbol, width_of

_PADDING = 3.0
_MOST_LINES = 12  # a taller cell may run on over a page break
_HEAD = ParagraphStyle("head", CELL, fontName=BOLD, fontSize=6.6, leading=8.0)
_HEAD_RIGHT = ParagraphStyle("head right", _HEAD, alignment=2)


class Grid(platypus.Table):
    """It measures its rows once, however often it is asked."""

    _size: tuple[float, float] | None = None

    def wrap(self, availWidth: float, availHeight: float) -> tuple[float, float]:
        if self._size is None:
            self._size = super().wrap(availWidth, 1e6)
        return self._size


def _heading(column: Column, units: UnitSystem) -> tuple[str, list[str]]:
    """As markup, and as the words that must each fit."""
    unit = f"[{label}]" if (label := column.unit.label(units)) else ""
    words = [*printable(column.label).split(), column.symbol.replace("_", ""), unit]
    return " ".join(filter(None, (markup(column.label), symbol(column.symbol), markup(unit)))), words


def _widths(least: Sequence[float], cells: Sequence[float], headings: Sequence[float], room: float) -> list[float]:
    """From the widths at which nothing is cut, no cell wraps and no heading wraps. Headings give way first."""
    for share in (1, 0.8, 0.6, 0):
        wanted = [max(cell, share * heading, low) for cell, heading, low in zip(cells, headings, least, strict=True)]
        if sum(wanted) <= room:
            return wanted
    cap = room
    while sum(widths := [max(low, min(high, cap)) for low, high in zip(least, wanted, strict=True)]) > room:
        cap *= 0.96
    return widths


class _Fitted(NamedTuple):
    table: Table
    texts: list[list[str]]
    numeric: list[bool]
    headings: list[str]
    widths: list[float]


def natural_width(table: Table, units: UnitSystem, room: float) -> float:
    return sum(sum(each.widths) for each in _fitted(table, units, room))


def grids_of(table: Table, units: UnitSystem, room: float) -> list[Grid]:
    return [_grid(*each) for each in _fitted(table, units, room)]


@lru_cache(maxsize=16)  # a table is measured before it is set
def _fitted(table: Table, units: UnitSystem, room: float) -> list[_Fitted]:
    """A table too wide for the page is cut in two, each with the first column."""
    columns, size = table.columns, CELL.fontSize
    texts = [
        [printable(cell_text(cell, column, units)) for cell, column in zip(row, columns, strict=True)]
        for row in table.rows
    ]
    numeric = [
        not any(isinstance(row[c], str) and len(str(row[c])) > 3 for row in table.rows)
        and any(not isinstance(row[c], str) for row in table.rows)
        for c in range(len(columns))
    ]
    headings = [_heading(column, units) for column in columns]
    least, whole_cells, whole_headings = [], [], []
    for c, (_, words) in enumerate(headings):
        cells = {row[c] for row in texts}
        widest = max((width_of(text, size) for text in cells), default=0.0) * (
            1.12 if any(isinstance(row[c], Utilisation) for row in table.rows) else 1
        )
        word = (
            widest
            if numeric[c]
            else min(max((width_of(w, size) for text in cells for w in text.split()), default=0.0), 90)
        )
        least.append(max(word, *(min(width_of(w, _HEAD.fontSize, BOLD), 90) for w in words)) + 2 * _PADDING + 1)
        whole_cells.append(widest + 2 * _PADDING + 4)
        whole_headings.append(min(width_of(" ".join(words), _HEAD.fontSize, BOLD), 75) + 2 * _PADDING)
    if sum(least) > room and len(columns) > 2:
        cut = (len(columns) + 1) // 2
        halves = (range(cut), (0, *range(cut, len(columns))))
        return [each for half in halves for each in _fitted(table.with_columns(half), units, room)]
    widths = _widths(least, whole_cells, whole_headings, room)
    return [_Fitted(table, texts, numeric, [text for text, _ in headings], widths)]


def _grid(table: Table, texts: list[list[str]], numeric: list[bool], headings: list[str], widths: list[float]) -> Grid:
    columns, size = table.columns, CELL.fontSize

    def cell(c: int, text: str) -> Any:
        if columns[c] is SYMBOLS:
            return Paragraph(f"<i>{symbol(text)}</i>", CELL)
        fits = "\n" not in text and width_of(text, size) <= widths[c] - 2 * _PADDING
        return text if fits or numeric[c] else Paragraph(markup(text), CELL)

    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), PLAIN, size, CELL.leading),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("BACKGROUND", (0, 0), (-1, 0), SHADE),
        ("LINEBELOW", (0, 0), (-1, -1), 0.25, RULE),
        *(
            (f"{side}PADDING", (0, 0), (-1, -1), pad)
            for side, pad in (("LEFT", _PADDING), ("RIGHT", _PADDING), ("TOP", 0.6), ("BOTTOM", 0.9))
        ),
        *(("ALIGN", (c, 1), (c, -1), "RIGHT") for c in range(len(columns)) if numeric[c]),
    ]
    for r, row in enumerate(table.rows, 1):
        for c, value in enumerate(row):
            if isinstance(value, Utilisation) and (value.value or 0) > 1:
                style += [("FONTNAME", (c, r), (c, r), BOLD), ("TEXTCOLOR", (c, r), (c, r), RED)]
    header = [Paragraph(text, _HEAD_RIGHT if right else _HEAD) for text, right in zip(headings, numeric, strict=True)]
    rows = [header, *([cell(c, text) for c, text in enumerate(row)] for row in texts)]
    is_tall = any(
        width_of(text, size) > _MOST_LINES * width or text.count("\n") > _MOST_LINES
        for row in texts
        for text, width in zip(row, widths, strict=True)
    )
    splitting: dict[str, Any] = {"splitInRow": 30} if is_tall else {"rowSplitRange": (3, -2)}
    return Grid(rows, widths, style=style, repeatRows=1, hAlign="LEFT", spaceAfter=4, **splitting)
