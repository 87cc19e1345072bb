"""Input printed back from the model's own fields, so that a new field cannot be forgotten in the report."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from engine.calc.blocks import Cell, Column, Quantity, Table
from engine.calc.units import Unit, UnitSystem, with_display_units
from engine.model.fields import Input, Model, input_of

# Results are rounded to four figures, but a checker must be able to type the input in again.
DIGITS = 6
MEANING = Column("Meaning")


def exact(label: str, unit: Unit = Unit.NONE, symbol: str = "") -> Column:
    return Column(label, unit, symbol, DIGITS)


def listed(values: Iterable[float], unit: Unit, system: UnitSystem) -> str:
    return "; ".join(unit.number(value, system, DIGITS) for value in values)


def restated(
    title: str,
    model: Model,
    system: UnitSystem,
    but: Collection[str] = (),
    named: Mapping[str, Mapping[str, str]] | None = None,
) -> Table:
    """Every field that has a value. `but` names those printed elsewhere or of no effect, such as "bed.length".

    `named` holds a code's own words for the choices of a field.
    """
    own = {key: words.get(value, value) for key, words in (named or {}).items() if (value := getattr(model, key, ""))}
    model = model.model_copy(update=own)
    rows = tuple(
        (label, value, with_display_units(_meaning(shown), system))
        for label, value, shown in _values(model, system, but, "")
    )
    return Table(title, (Column("Input"), exact("Value"), MEANING), rows)


def side_by_side(title: str, models: Mapping[str, Model], system: UnitSystem) -> Table:
    """Models of one kind, each in a column under its name."""
    values = [{label: cell for label, cell, _ in _values(model, system, (), "")} for model in models.values()]
    labels = [
        shown.label for one in models.values() for shown in map(input_of, type(one).model_fields.values()) if shown
    ]
    rows = ((label, *(own.get(label) for own in values)) for label in dict.fromkeys(labels))
    kept = tuple(row for row in rows if any(cell is not None for cell in row[1:]))
    return Table(title, (Column("Input"), *map(exact, models)), kept)


def _meaning(shown: Input) -> str:
    """The form's help, without what it says of a field that is left empty."""
    return shown.help.partition("Empty:")[0].strip()


def _values(model: Model, system: UnitSystem, but: Collection[str], prefix: str) -> Iterator[tuple[str, Cell, Input]]:
    for name, field in type(model).model_fields.items():
        value, shown = getattr(model, name), input_of(field)
        if shown is None or name in but or value in (None, "", ()):
            continue
        label = f"{prefix}: {shown.label[0].lower()}{shown.label[1:]}" if prefix else shown.label
        if isinstance(value, Model):
            yield from _values(value, system, [key.removeprefix(f"{name}.") for key in but if "." in key], label)
        elif isinstance(value, tuple) and isinstance(value[0], Model):
            for number, row in enumerate(value, 1):
                yield from _values(row, system, (), f"{label} {number}")
        elif isinstance(value, dict):
            yield from ((f"{label}: {key}", _cell(each, shown, system), shown) for key, each in value.items())
        else:
            yield label, _cell(value, shown, system), shown


def _cell(value: Any, shown: Input, system: UnitSystem) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, tuple):
        return value if isinstance(value, str) else Quantity(value, shown.unit)
    if isinstance(value[0], str):
        return ", ".join(value)
    if not shown.columns:
        return f"{listed(value, shown.unit, system)} {shown.unit.label(system)}"
    (_, first), (_, second) = shown.columns
    return "; ".join(f"{first.text(a, system, DIGITS)}: {second.text(b, system, DIGITS)}" for a, b in value)
