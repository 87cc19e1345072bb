"""Sheets as a PDF/A, one to a page."""

import io
from collections.abc import Sequence

from reportlab.lib.colors import black
from reportlab.pdfgen.canvas import Canvas

from engine.production.paper import Sheet
from engine.report.archive import make_archival
from engine.report.drawings import DrawingPrinter
from engine.report.typography import BOLD, PLAIN, RED, printable


def pdf_of(sheets: Sequence[Sheet], title: str) -> bytes:
    content = io.BytesIO()
    canvas = Canvas(content, initialFontName=PLAIN)  # type: ignore[arg-type]
    write = {"left": canvas.drawString, "centre": canvas.drawCentredString, "right": canvas.drawRightString}
    for number, sheet in enumerate(sheets):
        canvas.setPageSize(sheet.size)
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(sheet.name, str(number))
        for view in sheet.views:
            DrawingPrinter(canvas, view.lettering, view.origin).draw(view.drawing)
        for rule in sheet.rules:
            canvas.setStrokeColor(RED if rule.layer == "STATUS" else black)
            canvas.setLineWidth(rule.weight)
            canvas.lines([(*a, *b) for a, b in zip(rule.points, rule.points[1:], strict=False)])
        for words in sheet.words:
            canvas.setFillColor(RED if words.layer == "STATUS" else black)
            canvas.setFont(BOLD if words.is_bold else PLAIN, words.size)
            write[words.align](*words.at, printable(words.text))
        canvas.showPage()
    make_archival(canvas._doc, title, "", "Production sheets", {})  # type: ignore[attr-defined]
    canvas.save()
    return content.getvalue()
