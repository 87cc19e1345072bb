"""Starting the window, and what holds for the whole application."""

from __future__ import annotations

import builtins
import gc
import logging
import sys
from importlib import import_module
from types import ModuleType, TracebackType
from typing import TYPE_CHECKING

import shiboken6
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

import resources
from engine import __version__
from gui.folders import folder

if TYPE_CHECKING:
    from gui.window import MainWindow

_COLLECT_EVERY, _IDLE_FROM = 700, 1500  # ms
_LOADED_WHEN_IDLE = (
    "gui.girder.pages",
    "gui.editors.section",
    "gui.editors.steel",
    "gui.editors.material",
    "gui.editors.proposal",
    "gui.widgets.plot_view",
    "gui.report.editor",
)


def _do_without_import_hook() -> None:
    """PySide6 reads the source of every module that is imported after it, to look for an option that is not used here.

    Any other hook, such as a debugger's or that of a PySide6 that works differently, stays.
    """
    plain = getattr(builtins, "__orig_import__", None)
    if callable(plain) and getattr(builtins.__import__, "__name__", "") == "__feature_import__":
        builtins.__import__ = plain


def application() -> QApplication:
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    _do_without_import_hook()
    app = QApplication(["geogirder"])
    app.setApplicationName("GeoGirder")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("geogirder")
    app.setStyle("Fusion")
    app.setWindowIcon(QIcon(str(resources.ROOT / "icons" / "geogirder.svg")))
    return app


def share_the_interpreter(app: QApplication) -> None:
    """Keep the UI thread quick and safe beside the thread that analyses."""
    sys.setswitchinterval(0.0001)
    # A collection that happened to run on the other thread would destroy widgets there, which Qt does not survive.
    gc.disable()
    gc.freeze()
    modules = 0

    def collect() -> None:
        nonlocal modules
        gc.collect(1 if gc.get_count()[2] < 30 else 2)
        if modules != len(sys.modules):  # what was just imported stays, and would make each full collection stall
            modules = len(sys.modules)
            gc.freeze()

    timer = QTimer(app, interval=_COLLECT_EVERY, timerType=Qt.TimerType.CoarseTimer)
    timer.timeout.connect(collect)
    timer.start()


class FaultReporter:
    """An unexpected error is logged and shown, and the user's work is kept."""

    def __init__(self, window: MainWindow) -> None:
        self._window, self._is_showing = window, False
        self.log = folder("logs") / "geogirder.log"

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        from logging.handlers import RotatingFileHandler

        from gui.dialogs import message

        handler = RotatingFileHandler(self.log, maxBytes=1_000_000, backupCount=2, encoding="utf-8", delay=True)
        handler.setFormatter(logging.Formatter(f"%(asctime)s GeoGirder {__version__} %(message)s"))
        handler.handle(logging.makeLogRecord({"msg": "unexpected error", "exc_info": (kind, error, trace)}))
        handler.close()
        self._window.recovery.save()
        if not self._is_showing:
            self._is_showing = True
            text = (
                f"GeoGirder met an error of its own: {kind.__name__}: {str(error)[-300:]}\n\n"
                f"Your work is kept, and you can undo the last edit or save. The details are in\n{self.log}"
            )
            message(self._window, "Unexpected error", text, icon=QMessageBox.Icon.Critical)
            self._is_showing = False


def _load_ahead() -> None:
    from engine.section.shapes.catalogue import catalogue

    for module in _LOADED_WHEN_IDLE:
        import_module(module)
    catalogue()


def _do_without_plugins() -> None:
    """To look for its plugins, pydantic would load importlib.metadata and the email package, and search every path.

    A pydantic that asks its loader for anything else gets the real one.
    """
    stand_in = ModuleType("pydantic.plugin._loader")

    def from_the_real_one(name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(stand_in.__name__) is stand_in:
            del sys.modules[stand_in.__name__]
        return getattr(import_module(stand_in.__name__), name)

    vars(stand_in).update(get_plugins=lambda *_, **__: (), __getattr__=from_the_real_one)
    sys.modules.setdefault(stand_in.__name__, stand_in)


def start(file: str | None) -> MainWindow:
    # Nearly all that loading makes is there to stay, so to look for garbage in it would only slow the start.
    was_collecting = gc.isenabled()
    gc.disable()
    _do_without_plugins()
    from gui.background import Latest
    from gui.files import first_file
    from gui.window import MainWindow

    path = first_file(file)
    window = MainWindow(awaits_file=path is not None)
    window.show()
    gc.freeze()
    if was_collecting:
        gc.enable()
    QTimer.singleShot(0, window, lambda: window.begin(path))
    # The other editors take a quarter of a second to load, which is better spent off the UI thread, and unseen.
    loader = Latest(window)
    QTimer.singleShot(_IDLE_FROM, window, lambda: loader.start(_load_ahead))
    return window


def run(file: str | None) -> int:
    app = application()
    window = start(file)
    sys.excepthook = FaultReporter(window)
    share_the_interpreter(app)
    status = app.exec()
    # Left to the interpreter's exit, widgets would be destroyed in any order, and after the application.
    shiboken6.delete(window)
    return status
