"""Taking a widget away. It is deleted later, as it may be the one whose signal is being handled."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QWidget


def _focus_in(widget: QWidget) -> QWidget | None:
    focused = widget.window().focusWidget()
    return focused if focused and widget.isAncestorOf(focused) else None


def discard(widget: QWidget) -> None:
    if focused := _focus_in(widget):
        focused.clearFocus()  # or it would pass to some other field, which would take what is typed next
    widget.hide()
    widget.deleteLater()


def replace_in(layout: QLayout, old: QWidget, new: QWidget) -> None:
    """The typing goes on in the field of the same name, if the new widget has one."""
    layout.replaceWidget(old, new)
    named = _focus_in(old)
    while named and named is not old and "/" not in named.objectName():
        named = named.parentWidget()
    if named and named is not old and (twin := new.findChild(QWidget, named.objectName())):
        new.show()
        twin.setFocus(Qt.FocusReason.TabFocusReason)
    discard(old)
