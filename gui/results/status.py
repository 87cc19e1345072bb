"""How checks are sorted, grouped and marked. A status is never told by colour alone."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from engine.calc.check import Check, Status, severity
from engine.calc.errors import KeyPath
from engine.model.project import Project
from engine.model.references import targets, uses_in
from gui.document import Document
from gui.theme import colour
from gui.widgets.working_text import STATUS_TONE

STATUS_ICON = {
    Status.PASS: "check",
    Status.FAIL: "circle-x",
    Status.ADVICE: "lightbulb",
    Status.NOT_CHECKED: "circle-question-mark",
    Status.NOT_APPLICABLE: "minus",
}
_FULL_BAR = 1.25


class Found(NamedTuple):
    """A check, with the item that it is of."""

    path: KeyPath
    label: str
    check: Check

    @property
    def key(self) -> tuple[KeyPath, str]:
        return self.path, self.check.id


def _users_of(project: Project, path: KeyPath) -> set[KeyPath]:
    """The item, what uses it, and what uses that."""
    uses = [(targets(project, use.kind, use.path).get(use.name), use.path[:2]) for use in uses_in(project)]
    users = {path}
    while more := {user for used, user in uses if used in users} - users:
        users |= more
    return users


def checks_for(document: Document, path: KeyPath) -> list[Found]:
    """The worst first.

    An item with no checks of its own, such as a material, shows those of the members that are made of it.
    """
    item, analysis = document.result(path), document.analysis
    if item and (
        path[0] in ("girders", "decks", "anchors") or any(check.utilisation is not None for check in item.checks)
    ):
        found = [Found(path, check.title, check) for check in item.checks]
    elif analysis is None or path[:1] in (("girders",), ("decks",), ("anchors",)):
        found = []
    else:
        is_a_part = path[:1] in (("sections",), ("materials",))
        users = _users_of(document.project, path) if is_a_part else None
        items = [(g, each) for g, each in analysis.items() if each.checks and (not users or (g, each.name) in users)]
        is_named = len(items) > 1 or (is_a_part and any((group, each.name) != path for group, each in items))
        found = [
            Found((group, each.name), f"{each.name}: {check.title}" if is_named else check.title, check)
            for group, each in items
            for check in each.checks
        ]
    return sorted(found, key=lambda each: rank(each.check))


def rank(check: Check) -> tuple[float, ...]:
    """Advice that is met, and a ratio that only spares an analysis, say little of what governs."""
    status, *rest = severity(check)
    is_met = check.status is Status.PASS
    return is_met and check.is_advisory, status, is_met and check.is_screening, *rest


def counts(check: Check) -> bool:
    """Towards the verdict."""
    return check.status in (Status.FAIL, Status.PASS) and not check.is_advisory


def _group_of(check: Check) -> str:
    group = check.words.text(check.group) or "Other checks"
    return group[0].upper() + group[1:]


def groups_of(found: Sequence[Found], order: Iterable[Check]) -> dict[str, list[Found]]:
    """The checks that count towards the verdict, by group, in the `order` in which they were made."""
    groups: dict[str, list[Found]] = {_group_of(check): [] for check in order}
    for each in found:
        if counts(each.check):
            groups.setdefault(_group_of(each.check), []).append(each)
    return {name: members for name, members in groups.items() if members}


def tone_of(status: Status, document: Document) -> str:
    return "quiet" if status is Status.PASS and not document.may_be_green else STATUS_TONE[status]


def paint_bar(painter: QPainter, track: QRectF, utilisation: float, tone: str) -> None:
    """With a tick at the limit."""
    painter.fillRect(track, colour("quiet", 45))
    filled = track.width() * min(utilisation / _FULL_BAR, 1)
    painter.fillRect(QRectF(track.left(), track.top(), filled, track.height()), colour(tone))
    painter.fillRect(
        QRectF(track.left() + track.width() / _FULL_BAR, track.top() - 2, 1, track.height() + 4), colour("ink", 170)
    )
