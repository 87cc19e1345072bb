"""Taking a widget away. It is deleted later, as it may be the one whose signal is being handled."""

from PySide6.QtWidgets import QLayout, QWidget


def discard(widget: QWidget) -> None:
    widget.hide()
    widget.deleteLater()


def replace_in(layout: QLayout, old: QWidget, new: QWidget) -> None:
    layout.replaceWidget(old, new)
    discard(old)
