"""Where settings, logs and autosaves go. GEOGIRDER_HOME puts them all in one folder."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings


def folder(name: str) -> Path:
    path = Path(os.environ.get("GEOGIRDER_HOME") or platformdirs.user_data_dir("GeoGirder", appauthor=False)) / name
    path.mkdir(parents=True, exist_ok=True)
    return path


def safe_name(name: str) -> str:
    """As every file system takes it."""
    return "".join(c if c.isalnum() or c in " .-_" else "-" for c in name)[-80:]


def settings() -> QSettings:
    return QSettings(str(folder("settings") / "window.ini"), QSettings.Format.IniFormat)
