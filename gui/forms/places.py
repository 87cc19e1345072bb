"""Problems in the window's words: the engine names a place by the file's keys, which nobody sees here."""

from dataclasses import replace

from engine.calc.check import Notice
from engine.calc.errors import InputError, KeyPath, Problem, describe_path
from engine.calc.units import with_display_units
from engine.model.contents import Contents
from engine.model.edit import remove, uses_of
from engine.model.fields import Model, input_of, models_in
from engine.model.project import Project
from gui.forms.source import Source

_ITEMS = {"materials": "Material", "sections": "Section", "girders": "Girder", "decks": "Deck"}
_ITEMS |= {"anchors": "Anchor", "studies": "Study"}
_WITHOUT_LABEL = {"fe": "Finite elements", "report": "Report", "annex": "National annex", "parameters": "Parameters"}


def _labels(path: KeyPath) -> list[str]:
    """One for each key. A field is known by its label, a row by its number, and a name by itself."""
    models: list[type[Model]] = [Contents]
    labels, is_name = [], False
    for key in path:
        fields = [field for each in models for name, field in each.model_fields.items() if (field.alias or name) == key]
        if isinstance(key, int):
            labels.append(f"row {key + 1}")
        elif is_name or not fields:
            labels.append(f'"{key}"')
            is_name = False
        else:
            shown = next(filter(None, map(input_of, fields)), None)
            labels.append(shown.label if shown else _WITHOUT_LABEL.get(key, key.replace("_", " ").capitalize()))
            models = [model for field in fields for model in models_in(field.annotation)]
            is_name = getattr(fields[0].annotation, "__origin__", None) is dict
    return labels


def place_in_words(path: KeyPath, source: Source, start: int = 0) -> str:
    """From the key at `start` on. A place outside the project, such as a line of a table, stays as it is."""
    if not path or path[0] not in Contents.model_fields:
        keys = [str(key) for key in path[start:]]
        if all(key.isidentifier() and key.islower() for key in keys):  # those of a shape, or of a dialog's own form
            return ", ".join(key.replace("_", " ").capitalize() for key in keys)
        return describe_path(path[start:])
    labels = [label if label.startswith('"') else source.words.text(label) for label in _labels(path)]
    if start == 0 and len(path) > 1 and path[0] in _ITEMS:
        labels[:2] = [f"{_ITEMS[str(path[0])]} {labels[1]}"]
    return ", ".join(labels[start:])


def problem_in_words(problem: Problem, source: Source, start: int = 0) -> str:
    cause = with_display_units(problem.displayed(source.units).cause, source.units)
    return f"{place}: {cause}" if (place := place_in_words(problem.path, source, start)) else cause


def in_words(error: InputError, source: Source | None) -> str:
    return "\n".join(problem_in_words(each, source) for each in error.problems) if source else str(error)


def notice_in_words(notice: Notice, source: Source) -> str:
    return str(replace(notice, subject=place_in_words(notice.path, source)) if notice.path else notice)


def without(project: Project, path: KeyPath, source: Source) -> Project:
    """Refuses what is still in use, and says where."""
    if uses := uses_of(project, path):
        places = "; ".join(dict.fromkeys(place_in_words(use.path[:3], source) for use in uses))
        raise InputError.at((), f'"{uses[0].name}" is still used by {places}. Choose another there first.')
    return remove(project, path)
