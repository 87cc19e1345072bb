"""What the project's code asks about a girder's exposure, besides its class."""

from engine.codes.words import durability_keys
from engine.model.exposure import Durability
from gui.document import Document
from gui.forms.form import ModelForm
from gui.slices import later


class DurabilityForm(ModelForm):
    """Another code's field stays in view while it holds a value, so that it can be cleared."""

    def __init__(self, document: Document, girder: str) -> None:
        self._path = ("girders", girder, "durability")
        super().__init__(document, self._path, Durability)
        self._document = document
        later(self._follow)

    def _follow(self) -> None:
        self._show_what_counts()
        self._document.changed.connect(self._show_what_counts)

    def _show_what_counts(self) -> None:
        asked, values = durability_keys(self._document.words), self._document.value(self._path) or {}
        self.show_rows(lambda key: key in asked or values.get(key) != Durability.model_fields[key].default)
