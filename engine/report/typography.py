"""The report's font, and text that prints as it was typed."""

import unicodedata
from functools import cache, lru_cache
from html import escape
from typing import Any

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.platypus.paragraph import cleanBlockQuotedText

import resources
from engine.calc.notation import symbol_markup
from engine.report.fonts import AnyScriptFont

PLAIN, BOLD, ITALIC = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSans-Oblique"
SIZE, SMALL = 8.0, 6.9
GREY, RULE, SHADE = colors.Color(0.33, 0.33, 0.33), colors.Color(0.7, 0.7, 0.7), colors.Color(0.93, 0.93, 0.93)
RED = colors.Color(0.68, 0.08, 0.05)

_FONTS = [AnyScriptFont(name, resources.ROOT / "fonts" / f"{name}.ttf") for name in (PLAIN, BOLD, ITALIC)]
for _font in _FONTS:
    pdfmetrics.registerFont(_font)
pdfmetrics.registerFontFamily(PLAIN, PLAIN, BOLD, ITALIC, BOLD)

BODY = ParagraphStyle("body", fontName=PLAIN, fontSize=SIZE, leading=10.4, spaceAfter=4, bulletFontName=PLAIN)
NOTE = ParagraphStyle("note", BODY, fontSize=7.0, leading=8.8, spaceAfter=3, textColor=GREY)
WARNING = ParagraphStyle("warning", BODY, fontSize=7.3, leading=9.2, leftIndent=11, spaceAfter=1.5, bulletFontSize=7.3)
CELL = ParagraphStyle("cell", BODY, fontSize=7.1, leading=8.6, spaceAfter=0)
CAPTION = ParagraphStyle("caption", BODY, fontName=BOLD, fontSize=7.4, leading=9.2, spaceBefore=5, spaceAfter=2)
HEADINGS = (
    ParagraphStyle("chapter", BODY, fontName=BOLD, fontSize=12, leading=15, spaceBefore=11, spaceAfter=2),
    ParagraphStyle("topic", BODY, fontName=BOLD, fontSize=9.8, leading=12.5, spaceBefore=8, spaceAfter=2),
    ParagraphStyle("heading", BODY, fontName=BOLD, fontSize=8.4, leading=11, spaceBefore=6, spaceAfter=2),
)


@lru_cache(maxsize=512)
def _parsed(text: str, style: ParagraphStyle) -> Any:
    return platypus.Paragraph(text, style).frags


class Paragraph(platypus.Paragraph):
    """It reads each markup once, and breaks its lines once, however often it is measured."""

    _broken_for: float | None = None

    def __init__(self, text: str | None, style: ParagraphStyle, bulletText: Any = None, frags: Any = None) -> None:
        if text and frags is None and (text := cleanBlockQuotedText(text)):
            is_plain = "<" not in text and "&" not in text
            frags = [_parsed("x", style)[0].clone(text=text)] if is_plain else [f.clone() for f in _parsed(text, style)]
        super().__init__(text, style, bulletText, frags)  # type: ignore[arg-type]

    def wrap(self, availWidth: float, availHeight: float) -> tuple[float, float]:
        if availWidth != self._broken_for or not hasattr(self, "blPara"):
            self._size, self._broken_for = super().wrap(availWidth, availHeight), availWidth
        return self._size

    def split(self, availWidth: float, availHeight: float) -> list[platypus.Flowable]:
        self._broken_for = None
        return super().split(availWidth, availHeight)


def is_bundled(text: str) -> bool:
    """Whether it prints alike on every machine."""
    return all(map(_FONTS[0].is_plain, set(text)))


@cache
def _has_glyph(character: str) -> bool:
    if unicodedata.category(character) == "Cc":
        return character in "\n\t"
    if _FONTS[0].is_plain(character):
        return True
    from engine.report.scripts import font_for

    return font_for(character) is not None


def lacking_notice(text: str, where: str) -> list[str]:
    if not (characters := sorted(character for character in set(text) if not _has_glyph(character))):
        return []
    points = ", ".join(f"U+{ord(character):04X}" for character in characters[:8]) + ", …" * (len(characters) > 8)
    return [
        f"No font on this computer has {len(characters)} of the characters {where} ({points}). "
        "Each is printed as its code. Install a font that has them."
    ]


def printable(text: str) -> str:
    """A character that no font has is printed as its code point."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(c if _has_glyph(c) else f"[U+{ord(c):04X}]" for c in text.replace("\t", " "))


def markup(text: str) -> str:
    return escape(printable(text), quote=False).replace("\n", "<br/>")


def symbol(name: str) -> str:
    """As markup. reportlab's own subscripts hang too low."""
    return symbol_markup(printable(name)).replace("<sub>", '<sub rise="1.6" size="5.6">')


def paragraph(text: str, style: ParagraphStyle = BODY) -> Paragraph:
    return Paragraph(markup(text), style, bulletText="⚠" if style is WARNING else None)


@lru_cache(maxsize=8192)
def width_of(text: str, size: float = SIZE, font: str = PLAIN) -> float:
    return pdfmetrics.stringWidth(text, font, size)


def shortened(text: str, width: float, size: float, font: str = PLAIN) -> str:
    """On one line, for running heads and the contents; the whole text stands elsewhere."""
    text = " ".join(printable(text).split())
    if width_of(text, size, font) <= width:
        return text
    while text and width_of(f"{text}…", size, font) > width:
        text = text[:-1]
    return f"{text}…"
