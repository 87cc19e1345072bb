"""Choosing a profile, and remembering it for the projects to come."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent

from engine.calc.errors import InputError
from engine.codes.registry import code_of
from engine.model.project import Project
from gui.folders import settings
from gui.widgets.chooser import Chooser

if TYPE_CHECKING:
    from engine.studies.profiles import Profile

OWN = "My own"
_NONE = "None"


def _named(name: str) -> Profile | None:
    """None also where what was kept can no longer be read."""
    from engine.studies.profiles import USUAL, Profile, usual_profile, with_profile

    if name != OWN:
        return usual_profile(name) if name in USUAL else None
    try:
        profile = Profile.model_validate_json(str(settings().value("own profile", "")))
        code_of(with_profile(Project(), profile))
    except (ValueError, InputError) as error:
        logging.getLogger(__name__).warning("The own profile cannot be read: %s", error)
        return None
    return profile


def remembered() -> Profile | None:
    return _named(str(name)) if (name := settings().value("profile")) else None


def remember(profile: Profile | None) -> None:
    saved = settings()
    saved.setValue("profile", profile.name if profile else "")
    if profile:
        saved.setValue("units", profile.units)
    if profile and profile.name == OWN:
        saved.setValue("own profile", profile.model_dump_json())


def blank_project() -> Project:
    """As the remembered profile sets it up."""
    if (profile := remembered()) is None:
        return Project()
    from engine.studies.profiles import with_profile

    return with_profile(Project(), profile)


class ProfileChooser(Chooser):
    """What is chosen is remembered."""

    chosen = Signal(object)  # a profile, or None

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Profile")
        self.setToolTip("Sets the code, annex, units, paper and materials of new projects, and is remembered.")
        self.activated.connect(self._choose)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        from engine.studies.profiles import USUAL

        self.clear()
        self.addItems([_NONE, *[OWN] * settings().contains("own profile"), *USUAL])
        self.setMaxVisibleItems(self.count())
        self.setCurrentText(profile.name if (profile := remembered()) else _NONE)

    def _choose(self) -> None:
        remember(profile := _named(self.currentText()))
        self.chosen.emit(profile)
