"""The pages: their frames, running heads, contents and signature fields."""

import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from reportlab.lib import pagesizes
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFObjectReference, PDFString, xObjectName
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BalancedColumns,
    BaseDocTemplate,
    Flowable,
    Frame,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
)

from engine import __version__
from engine.calc.progress import Progress, Update
from engine.codes.registry import design_code
from engine.model.project import Project
from engine.report import typography as type_
from engine.report.archive import PRINTED, add_to_catalog, make_archival
from engine.report.story import Anchor, Entry, Story
from engine.report.typography import BOLD, PLAIN, SIZE, SMALL, paragraph, shortened

SIGNERS = ("Engineer", "Checker")
_SIDE, _HEAD, _FOOT, _BOX = 52, 48, 46, 52
_BODY_FOOT = 39


@dataclass(frozen=True)
class Paper:
    width: float
    height: float

    @classmethod
    def named(cls, name: str) -> "Paper":
        return cls(*(pagesizes.A4 if name == "A4" else pagesizes.LETTER))

    @property
    def text_width(self) -> float:
        return self.width - 2 * _SIDE

    @property
    def front_foot(self) -> float:
        """Below this level, page one has only its signatures and its footer."""
        return _FOOT + _BOX + 12

    @property
    def front_height(self) -> float:
        return self.height - _HEAD - _FOOT - _BOX - 4

    @property
    def body_height(self) -> float:
        return self.height - _HEAD - _BODY_FOOT

    def signature_box(self, signer: str) -> tuple[int, int, int, int]:
        """Left, bottom, right and top."""
        half = int(self.text_width / 2) - 5
        left = _SIDE + SIGNERS.index(signer) * (half + 10)
        return left, _FOOT, left + half, _FOOT + _BOX


class _ContentsLine(Flowable):
    """Its page number is a form that is filled in at the end, so that one pass is enough."""

    def __init__(self, entry: Entry) -> None:
        super().__init__()
        self._entry = entry

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.height = width, 9.2 if self._entry.level else 11
        return self.width, self.height

    def draw(self) -> None:
        canvas, entry = self.canv, self._entry
        font, left = (PLAIN, 14) if entry.level else (BOLD, 0)
        canvas.setFont(font, SIZE - 0.8)
        canvas.drawString(left, 2, title := shortened(entry.title, self.width - 60, SIZE - 0.8, font))
        canvas.setStrokeColor(type_.RULE)
        canvas.setDash([0.5, 2.5])
        canvas.line(left + type_.width_of(title, SIZE - 0.8, font) + 4, 2, self.width - 20, 2)
        if not entry.page:
            canvas.linkRect("", entry.key, (0, 0, self.width, self.height), relative=1, thickness=0, F=PRINTED)
        canvas.translate(self.width - 30, 0)
        canvas.doForm(entry.key)


class _Pages(BaseDocTemplate):
    def __init__(self, file: io.BytesIO, project: Project, paper: Paper, progress: Progress) -> None:
        super().__init__(file, pagesize=(paper.width, paper.height), initialFontName=PLAIN)
        self._project, self._paper, self._progress = project, paper, progress
        self.fields: list[PDFObjectReference] = []
        self.places: dict[str, int] = {}
        frames = ((paper.front_foot, paper.front_height), (_BODY_FOOT, paper.body_height))
        self.addPageTemplates(
            [
                PageTemplate(name, Frame(_SIDE, y, paper.text_width, height, 0, 0, 0, 0, name), onPage=self._decorate)
                for name, (y, height) in zip(("front", "body"), frames, strict=True)
            ]
        )

    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, Anchor):
            self.places[flowable.entry.key] = self.page

    def _decorate(self, canvas: Canvas, _: object) -> None:
        paper, settings, right = self._paper, self._project.report, self._paper.width - _SIDE
        self._progress(Update(0.95 - 0.35 * 0.97**self.page, f"Setting page {self.page}"))
        canvas.saveState()
        canvas.setFont(PLAIN, SMALL)
        canvas.setFillColor(type_.GREY)
        canvas.setStrokeColor(type_.RULE)
        canvas.setLineWidth(0.4)
        if self.page == 1:
            self._signature_boxes(canvas)
        else:
            canvas.drawString(_SIDE, paper.height - 38, shortened(self._project.title, 0.68 * paper.text_width, SMALL))
            job = ", ".join(filter(None, (settings.job, settings.revision and f"revision {settings.revision}")))
            canvas.drawRightString(right, paper.height - 38, shortened(job, 0.3 * paper.text_width, SMALL))
            canvas.line(_SIDE, paper.height - 43, right, paper.height - 43)
        # The same words whether signed or not: any tool may sign later, and none can then change a page.
        state = "Valid only if digitally signed"
        code = f"{design_code(self._project.code, units=settings.units).title}, {self._project.basis} basis"
        canvas.drawString(_SIDE, 28, f"GeoGirder {__version__} · {code} · {state}")
        canvas.drawRightString(right - 12, 28, f"Page {self.page} of")
        canvas.translate(right - 9.8, 26)
        canvas.doForm("pages")
        canvas.restoreState()

    def _signature_boxes(self, canvas: Canvas) -> None:
        for signer in SIGNERS:
            left, bottom, right, top = self._paper.signature_box(signer)
            canvas.rect(left, bottom, right - left, top - bottom)
            canvas.drawString(left, top + 3, f"{signer}'s digital signature")
            field = {
                "Type": PDFName("Annot"),
                "Subtype": PDFName("Widget"),
                "FT": PDFName("Sig"),
                "T": PDFString(signer),
                "TU": PDFString(f"{signer}'s digital signature"),
                "F": PRINTED,
                "Rect": PDFArray([left, bottom, right, top]),
                "P": canvas._doc.thisPageRef(),  # type: ignore[attr-defined]
                "AP": PDFDictionary({"N": PDFObjectReference(xObjectName(signer))}),
            }
            canvas._addAnnotation(widget := PDFDictionary(field), signer)  # type: ignore[attr-defined]
            self.fields.append(canvas._doc.Reference(widget))  # type: ignore[attr-defined]


def _empty_fields(canvas: Canvas, paper: Paper) -> None:
    """What a field shows is no part of the page, and goes when it is signed."""
    for signer in SIGNERS:
        left, bottom, right, top = paper.signature_box(signer)
        canvas.beginForm(signer, 0, 0, right - left, top - bottom)
        canvas.setFont(PLAIN, SMALL)
        canvas.setFillColor(type_.GREY)
        canvas.drawCentredString((right - left) / 2, _BOX / 2 - 2, "No signature in this box")
        canvas.endForm()


def _fill_in(canvas: Canvas, name: str, text: str, size: float, right_aligned: bool) -> None:
    canvas.beginForm(name, 0, 0, 40, 14)
    canvas.setFont(PLAIN, size)
    canvas.drawString(30 - type_.width_of(text, size) if right_aligned else 0, 2, text)
    canvas.endForm()


def set_pages(
    project: Project,
    front: Sequence[Flowable],
    story: Story,
    attachments: Callable[[Mapping[str, int], int], Mapping[str, bytes]],
    progress: Progress,
) -> tuple[bytes, int]:
    """The PDF and its number of pages. `attachments` is told each entry's page, and that number."""
    paper = Paper.named(project.report.paper)
    pages = _Pages(file := io.BytesIO(), project, paper, progress)
    flowables = [NextPageTemplate("body"), Anchor(Entry(0, "Summary", "summary")), *front]
    if story.entries:
        flowables += [
            PageBreak(),
            paragraph("Contents", type_.HEADINGS[0]),
            BalancedColumns(list(map(_ContentsLine, story.entries)), 2, innerPadding=16, leftPadding=0, rightPadding=0),
            *story.flowables,
        ]

    class FinishingCanvas(Canvas):
        def save(self) -> None:
            document: Any = self._doc  # type: ignore[attr-defined]
            _fill_in(self, "pages", str(pages.page + story.absent_pages), SMALL, right_aligned=False)
            for entry in story.entries:
                _fill_in(self, entry.key, str(entry.page or pages.places[entry.key]), SIZE - 0.8, right_aligned=True)
            _empty_fields(self, paper)
            add_to_catalog(document, AcroForm=PDFDictionary({"Fields": PDFArray(pages.fields)}))
            files = attachments(pages.places, pages.page)
            make_archival(document, project.title, project.report.author, "Calculation report", files)
            super().save()

    pages.build(flowables, canvasmaker=FinishingCanvas)
    return file.getvalue(), pages.page
