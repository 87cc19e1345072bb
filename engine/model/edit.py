"""Edits, addressed by the keys of the file. Each returns a new, valid project or raises InputError."""

from collections.abc import Mapping
from typing import Any

from engine.calc.errors import InputError, KeyPath, describe_path, suggestion
from engine.model.parsing import project_from
from engine.model.project import Project
from engine.model.references import Use, targets, uses_in


def value_at(project: Project, path: KeyPath) -> Any:
    """The value at `path` as plain data, as the file would hold it."""
    return _follow(project.model_dump(mode="json"), path)


def edit(project: Project, changes: Mapping[KeyPath, Any]) -> Project:
    """Set several values at once. A new key adds an item; the position after a list's last entry appends one."""
    data = project.model_dump(mode="json")
    for path, value in changes.items():
        _put(data, path, value.model_dump(mode="json") if hasattr(value, "model_dump") else value)
    return project_from(data)


def remove(project: Project, path: KeyPath) -> Project:
    if users := uses_of(project, path):
        places = "; ".join(dict.fromkeys(describe_path(use.path[:3]) for use in users))
        raise InputError.at(path, f'"{users[0].name}" is still used by {places}.')
    data = project.model_dump(mode="json")
    _follow(data, path)
    del _follow(data, path[:-1])[path[-1]]
    return project_from(data)


def rename(project: Project, path: KeyPath, name: str) -> Project:
    """Rename the item at `path` (a material, section, part, stage…) and every reference to it."""
    data = project.model_dump(mode="json")
    for use in uses_of(project, path):
        _put(data, use.path, name)
    item, siblings = _follow(data, path), _follow(data, path[:-1])
    if isinstance(siblings, list):
        item["name"] = name
    elif name != path[-1] and name in siblings:
        raise InputError.at(path, f'The name "{name}" is taken.')
    else:
        _put(data, path[:-1], {name if key == path[-1] else key: value for key, value in siblings.items()})
    return project_from(data)


def duplicate(project: Project, path: KeyPath) -> tuple[Project, KeyPath]:
    """Copy a named item. Returns the copy's path too."""
    copy = (*path[:-1], free_name(f"{path[-1]} copy", value_at(project, path[:-1])))
    return edit(project, {copy: value_at(project, path)}), copy


def with_material(project: Project, name: str, material: dict[str, Any]) -> tuple[Project, str]:
    """Returns the name that it has there. The same material under the same name is not added twice."""
    free = free_name(name, project.materials)
    added = edit(project, {("materials", free): material})
    return (project, name) if project.materials.get(name) == added.materials[free] else (added, free)


def free_name(wanted: str, taken: Any) -> str:
    """`wanted`, numbered if it is among the names `taken`."""
    candidates = (wanted, *(f"{wanted} {number}" for number in range(2, len(taken) + 2)))
    return next(name for name in candidates if name not in taken)


def uses_of(project: Project, path: KeyPath) -> list[Use]:
    return [use for use in uses_in(project) if targets(project, use.kind, use.path).get(use.name) == path]


def _follow(data: Any, path: KeyPath) -> Any:
    for depth, key in enumerate(path):
        try:
            data = data[key]
        except (KeyError, IndexError, TypeError):
            hint = suggestion(str(key), data) if isinstance(data, dict) else ""
            raise InputError.at(path[: depth + 1], f"The project has nothing here. {hint}".strip()) from None
    return data


def _put(data: Any, path: KeyPath, value: Any) -> None:
    parent, key = _follow(data, path[:-1]), path[-1]
    if isinstance(parent, list) and key == len(parent):
        parent.append(value)
        return
    if not isinstance(parent, dict):
        _follow(data, path)
    parent[key] = value
