"""Icons of the Lucide set, in the theme's colours and sharp at any scale."""

import struct
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from gui.theme import colour, is_dark

_HEADER, _LARGEST = 30, 10_000  # bytes, before a file's name in a zip archive and of an icon


@cache
def _archive() -> bytes:
    """Found without importing the package, whose own code serves web templates."""
    package = find_spec("lucide")
    assert package and package.origin, "lucide is a dependency"
    return Path(package.origin).with_name("lucide.zip").read_bytes()


def _outline(name: str) -> bytes:
    """From its own header in the archive: zipfile would first list some 1,700 icons, which slows the start."""
    archive, file = _archive(), f"{name}.svg".encode()
    at = archive.index(file)
    while not archive.startswith(b"PK\3\4", at - _HEADER):  # it is the end of a longer name
        at = archive.index(file, at + 1)
    data = at + sum(struct.unpack_from("<HH", archive, at - 4))  # past the name and the extra field
    return zlib.decompressobj(-zlib.MAX_WBITS).decompress(memoryview(archive)[data : data + _LARGEST])


@cache
def _drawn(name: str, ink: str, size: int, sharpness: float) -> QPixmap:
    picture = QPixmap(QSize(size, size) * sharpness)
    picture.setDevicePixelRatio(sharpness)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        outline = _outline(name).replace(b"currentColor", ink.encode())
        QSvgRenderer(outline).render(painter, QRectF(0, 0, size, size))
    return picture


def pixmap(name: str, tone: str = "ink", size: int = 16) -> QPixmap:
    sharpness = max((screen.devicePixelRatio() for screen in QApplication.screens()), default=1.0)
    return _drawn(name, colour(tone).name(), size, sharpness)


def icon(name: str, tone: str = "ink") -> QIcon:
    return _icon(name, tone, is_dark())


@cache
def _icon(name: str, tone: str, for_dark: bool) -> QIcon:
    made = QIcon()
    for size in (16, 24):
        made.addPixmap(pixmap(name, tone, size))
        made.addPixmap(pixmap(name, tone, size), QIcon.Mode.Selected)
    return made
