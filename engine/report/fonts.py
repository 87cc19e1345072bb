"""The bundled font, extended to every script, so that any code that draws a string can draw any name."""

import unicodedata
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFZCompress
from reportlab.pdfbase.ttfonts import TTFont

if TYPE_CHECKING:
    from engine.report.scripts import Cluster

# Shaped clusters go into Type 3 fonts, which reportlab takes for further subsets of this one.
_FIRST_SUBSET = 1000
_MOST_WIDTHS = 50_000
_FIRST_CODE, _CODES = 33, 200  # word spacing would act on code 32


class AnyScriptFont(TTFont):
    def __init__(self, name: str, file: Path) -> None:
        super().__init__(name, file)
        self._is_bold = "Bold" in name
        self._clusters = WeakKeyDictionary[Any, dict["Cluster", int]]()
        self._codes = WeakKeyDictionary[Any, dict[str, list[tuple[int, bytes]]]]()
        self.is_plain = cache(self._is_plain)

    def _is_plain(self, character: str) -> bool:
        """Whether this font's glyph serves as it stands, whatever is beside it."""
        return character < " " or (
            bool(self.face.charToGlyph.get(ord(character)))
            and unicodedata.bidirectional(character) not in ("R", "AL", "AN")
            and unicodedata.category(character) not in ("Mn", "Mc", "Cf")
        )

    def _needs_shaping(self, text: str | bytes) -> bool:
        return isinstance(text, str) and not text.isascii() and not all(map(self.is_plain, text))

    def _pieces(self, text: str) -> Iterator["str | Cluster"]:
        from engine.report.scripts import shape, visual_runs

        for run, is_backward in visual_runs(text):
            words = ["".join(word) for _, word in groupby(run, str.isspace)]
            for word in words[:: -1 if is_backward else 1]:
                if all(map(self.is_plain, word)) and (word.isspace() or not is_backward):
                    yield word
                    continue
                parts = self._by_script(word)
                for part in parts[:: -1 if is_backward else 1]:
                    is_plain = not is_backward and all(map(self.is_plain, part))
                    yield from (part,) if is_plain else shape(part, self._is_bold, is_backward)

    def _by_script(self, word: str) -> list[str]:
        """Plain stretches apart from the rest. A mark or a joiner stays with the letter before it."""
        letters: list[str] = []
        for character in word:
            if letters and unicodedata.category(character) in ("Mn", "Mc", "Cf"):
                letters[-1] += character
            else:
                letters.append(character)
        return ["".join(part) for _, part in groupby(letters, lambda letter: all(map(self.is_plain, letter)))]

    def stringWidth(self, text: Any, size: float, encoding: str = "utf8") -> float:
        """A report asks for the same words thousands of times."""
        if (key := (text, size, encoding)) not in self._widths:
            if len(self._widths) > _MOST_WIDTHS:
                self._widths.clear()
            self._widths[key] = self._width_of(text, size, encoding)
        return self._widths[key]

    @cached_property
    def _widths(self) -> dict[tuple[Any, float, str], float]:
        return {}

    def _width_of(self, text: Any, size: float, encoding: str) -> float:
        plain = super().stringWidth
        if not self._needs_shaping(text):
            return float(plain(text, size, encoding))
        return sum(
            plain(each, size) if isinstance(each, str) else each.advance * size / 1000 for each in self._pieces(text)
        )

    def splitString(self, text: Any, doc: Any, encoding: str = "utf-8") -> list[tuple[int, bytes]]:
        """A document's codes for a text never change, and it prints the same words over and over."""
        if text not in (known := self._codes.setdefault(doc, {})):
            known[text] = self._split(text, doc, encoding)
        return known[text]

    def _split(self, text: Any, doc: Any, encoding: str) -> list[tuple[int, bytes]]:
        if not self._needs_shaping(text):
            return super().splitString(text, doc, encoding)
        chunks, numbers = [], self._clusters.setdefault(doc, {})
        for piece in self._pieces(text):
            if isinstance(piece, str):
                chunks += super().splitString(piece, doc)
            else:
                subset, code = divmod(numbers.setdefault(piece, len(numbers)), _CODES)
                chunks.append((_FIRST_SUBSET + subset, bytes([_FIRST_CODE + code])))
        return [(subset, b"".join(codes for _, codes in run)) for subset, run in groupby(chunks, lambda each: each[0])]

    def getSubsetInternalName(self, subset: int, doc: Any) -> str:
        if subset < _FIRST_SUBSET:
            return str(super().getSubsetInternalName(subset, doc))
        super().splitString(" ", doc)  # so that the document knows of this font
        return f"{super().getSubsetInternalName(0, doc)}+{subset}"

    def addObjects(self, doc: Any) -> None:
        clusters = list(self._clusters.pop(doc, ()))
        for subset, start in enumerate(range(0, len(clusters), _CODES), _FIRST_SUBSET):
            name = self.getSubsetInternalName(subset, doc)[1:]
            doc.idToObject["BasicFonts"].dict[name] = doc.Reference(_type_3(clusters[start : start + _CODES]))
        super().addObjects(doc)


def _type_3(clusters: list["Cluster"]) -> PDFDictionary:
    """Its map to Unicode keeps the text searchable."""
    coded = list(enumerate(clusters, _FIRST_CODE))
    box = [-2000, -1500, 2000 + max(cluster.advance for cluster in clusters), 2000]
    characters = "".join(
        f"1 beginbfchar <{code:02X}> <{cluster.text.encode('utf-16-be').hex()}> endbfchar\n" for code, cluster in coded
    )
    to_unicode = (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n1 begincodespacerange <00> <FF> endcodespacerange\n"
        f"{characters}endcmap CMapName currentdict /CMap defineresource pop end end"
    )
    glyphs = {
        f"g{code}": PDFStream(None, f"{each.advance} 0 {' '.join(map(str, box))} d1\n{each.outline}", [PDFZCompress])
        for code, each in coded
    }
    return PDFDictionary(
        {
            "Type": PDFName("Font"),
            "Subtype": PDFName("Type3"),
            "FontBBox": PDFArray(box),
            "FontMatrix": PDFArray([0.001, 0, 0, 0.001, 0, 0]),
            "CharProcs": PDFDictionary(glyphs),
            "Encoding": PDFDictionary({"Differences": PDFArray([_FIRST_CODE, *map(PDFName, glyphs)])}),
            "FirstChar": _FIRST_CODE,
            "LastChar": coded[-1][0],
            "Widths": PDFArray([cluster.advance for cluster in clusters]),
            "Resources": PDFDictionary({}),
            "ToUnicode": PDFStream(None, to_unicode, [PDFZCompress]),
        }
    )
