"""What was appended to a report after a signature, revision by revision."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from pyhanko.pdf_utils import generic
from pyhanko.sign.diff_analysis import DEFAULT_DIFF_POLICY, SuspiciousModification

from engine.report.layout import Paper

# What signing and commenting may touch. Everything else is content.
_BESIDE_THE_CONTENT = {
    "/Catalog": {"/AcroForm", "/DSS", "/Extensions", "/Metadata", "/Perms", "/Version"},
    "/Page": {"/Annots"},
}
_HIDDEN = 2  # an annotation's flag


@dataclass(frozen=True)
class Addition:
    """An annotation leaves the content as it is, but can hide it."""

    revision: int
    kind: Literal["accepted", "annotation", "change"]
    text: str


def additions(reader: Any, pdf: bytes, signed_revision: int) -> Iterator[Addition]:
    """Signatures and document timestamps that hide nothing are left to the caller."""
    for revision in range(signed_revision + 1, reader.xrefs.total_revisions):
        old, new = (reader.get_historical_resolver(number) for number in (revision - 1, revision))
        before = {reference for _, reference, _ in _annotations(old)}
        added = [(page, each) for page, reference, each in _annotations(new) if reference not in before]
        try:
            DEFAULT_DIFF_POLICY.apply(old, new)
        except SuspiciousModification:
            if not _same(old.root, new.root, set()):
                yield Addition(revision, "change", "a change to the pages or the attached files")
                continue
            named = [f"an annotation ({each.get('/Subtype', '/')[1:]}) on page {page + 1}" for page, each in added]
            for text in named or ["a change to the annotations, form fields or document properties"]:
                yield Addition(revision, "annotation", text)
            continue
        for page, each in added:
            if _covers_print(pdf, page, each):
                yield Addition(revision, "annotation", f"a signature's picture over what is printed on page {page + 1}")
        if "/DSS" in new.root and not ("/DSS" in old.root and _same(old.root["/DSS"], new.root["/DSS"], set())):
            yield Addition(revision, "accepted", "validation data for long-term checking")


def _pages(node: Any) -> Iterator[Any]:
    if "/Kids" not in node:
        yield node
        return
    for kid in node["/Kids"]:
        yield from _pages(kid.get_object())


def _annotations(revision: Any) -> Iterator[tuple[int, object, Any]]:
    for number, page in enumerate(_pages(revision.root["/Pages"])):
        for each in page["/Annots"] if "/Annots" in page else ():  # noqa: SIM401 - `get` leaves references unresolved
            yield number, (number, getattr(each, "idnum", None) or repr(each)), each.get_object()


def _same(old: Any, new: Any, seen: set[tuple[int, int]]) -> bool:
    pending = [(old, new)]
    while pending:
        old, new = pending.pop()
        if isinstance(old, generic.IndirectObject) and isinstance(new, generic.IndirectObject):
            if (old.idnum, new.idnum) in seen:
                continue
            seen.add((old.idnum, new.idnum))
        old, new = old.get_object(), new.get_object()
        if getattr(old, "encoded_data", None) != getattr(new, "encoded_data", None):
            return False
        if isinstance(old, generic.DictionaryObject) and isinstance(new, generic.DictionaryObject):
            skipped = _BESIDE_THE_CONTENT.get(str(old.get("/Type")), set())
            if (keys := set(old) - skipped) != set(new) - skipped:
                return False
            pending += [(old.raw_get(key), new.raw_get(key)) for key in keys]
        elif isinstance(old, generic.ArrayObject) and isinstance(new, generic.ArrayObject) and len(old) == len(new):
            pending += [(old.raw_get(i), new.raw_get(i)) for i in range(len(old))]
        elif old != new:
            return False
    return True


def _covers_print(pdf: bytes, number: int, widget: Any) -> bool:
    """The foot of page one is there for signatures."""
    import pypdfium2  # a first signature has nothing before it to look at

    from engine.report.proofreading import PDFIUM

    x0, y0, x1, y1 = map(float, widget["/Rect"])
    if x0 == x1 or y0 == y1 or int(widget.get("/F", 0)) & _HIDDEN:
        return False
    with PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        page = document[number]
        width, height = page.get_size()
        pixels = np.array(page.render(draw_annots=False, may_draw_forms=False, grayscale=True).to_numpy())
    foot = 0 if number else Paper(width, height).front_foot
    rows = slice(max(round(height - max(y0, y1)), 0), max(round(height - max(min(y0, y1), foot)), 0))
    return bool((pixels[rows, max(round(min(x0, x1)), 0) : max(round(max(x0, x1)), 0)] < 200).any())
