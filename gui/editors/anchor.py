"""An anchor in plan and section, beside its inputs."""

from PySide6.QtWidgets import QGridLayout, QWidget

from engine.calc.errors import KeyPath
from engine.model.anchor import Anchor
from engine.results.anchor import AnchorResult
from engine.results.anchor.drawing import anchor_drawings
from gui.document import Document
from gui.editors.base import Editor
from gui.editors.fe_buttons import fe_buttons
from gui.forms.form import ModelForm
from gui.forms.layout import scrolled, stack
from gui.theme import plain_label
from gui.widgets.drawing_view import DrawingView


class AnchorEditor(Editor):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.views = [(plain_label(bold=True), DrawingView()) for _ in range(2)]
        picture = QWidget()
        grid = QGridLayout(picture)
        for column, (title, view) in enumerate(self.views):
            grid.addWidget(title, 0, column)
            grid.addWidget(view, 1, column)
            grid.setColumnStretch(column, 1)
        grid.setRowStretch(1, 1)
        for column, button in enumerate(fe_buttons(self, document, path)):
            grid.addWidget(button, 2, column)
        self.lay_out(picture, scrolled(stack(ModelForm(document, path, Anchor))))

    def show_results(self) -> None:
        if isinstance(result := self.document.result(self.path), AnchorResult):
            for (title, view), drawing in zip(self.views, anchor_drawings(result.design), strict=True):
                title.setText(drawing.title)
                view.show_drawing(drawing, self.document.units)
