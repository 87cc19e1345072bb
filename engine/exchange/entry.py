"""A value as an engineer types it in a field: with a unit, as a sum, or in feet and inches."""

import math
import re
import unicodedata
from typing import NamedTuple

from engine.calc.bar_sizes import diameter_of
from engine.calc.errors import InputError, Problem
from engine.calc.units import FOOT, INCH, KIP, LBF, Unit, UnitSystem
from engine.exchange.tables.numbers import reading_of
from engine.exchange.tables.unit_names import FORCES, LENGTHS, STRESSES


class _Value(NamedTuple):
    """In engine units. `powers` are those of force, of length, and of a field's own measure, such as time."""

    size: float
    powers: tuple[int, ...] = (0, 0, 0)

    def times(self, other: "_Value", power: int = 1) -> "_Value":
        powers = tuple(mine + power * its for mine, its in zip(self.powers, other.powers, strict=True))
        return _Value(self.size * other.size**power, powers)


_PLAIN, _OWN = (0, 0, 0), (0, 0, 1)
_SIZES: dict[tuple[int, ...], dict[str, float]] = {
    (0, 1, 0): LENGTHS | {"feet": FOOT},
    (1, 0, 0): FORCES | {"k": KIP},
    (1, 1, 0): {"nmm": 1, "nm": 1e3, "knm": 1e6, "mnm": 1e9},
    (1, -1, 0): {"plf": LBF / FOOT, "klf": KIP / FOOT},
    (1, -2, 0): STRESSES | {"psf": LBF / FOOT**2, "ksf": KIP / FOOT**2},
}
_MECHANICAL = {name: _Value(size, powers) for powers, sizes in _SIZES.items() for name, size in sizes.items()}
_POWERS = {
    "mm": (0, 1, 0),
    "mm²": (0, 2, 0),
    "mm³": (0, 3, 0),
    "mm⁴": (0, 4, 0),
    "mm²/mm": (0, 1, 0),
    "N": (1, 0, 0),
    "N·mm": (1, 1, 0),
    "N/mm": (1, -1, 0),
    "MPa": (1, -2, 0),
}
_HOURS = dict.fromkeys(("h", "hr", "hour", "hours"), 1) | dict.fromkeys(("d", "day", "days"), 24)
_HOURS |= dict.fromkeys(("week", "weeks"), 168) | dict.fromkeys(("month", "months"), 730)
_HOURS |= dict.fromkeys(("y", "yr", "year", "years"), 8760)
# By engine unit. A field's display units are always understood too.
_OTHERS: dict[str, dict[str, float]] = {
    "": {"%": 1e-2, "‰": 1e-3, "mm/m": 1e-3, "um/m": 1e-6, "uε": 1e-6, "microstrain": 1e-6},
    "days": {name: hours / 24 for name, hours in _HOURS.items()},
    "h": dict(_HOURS),
    "°": {"deg": 1, "degrees": 1, "rad": 180 / math.pi},
    "°C": {"c": 1},
    "kg": {"kg": 1},
    "kg/m³": {"t/m3": 1e3, "lb/ft3": Unit.DENSITY.size("US")},
}
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "’": "'", "′": "'", "”": '"', "″": '"', "μ": "u", "µ": "u"})
_NUMBER = re.compile(r"(?:\d{1,3}(?: \d{3})+(?![\d/])|(?=[.,]?\d))[\d.,]*(?:e[+-]?\d{1,3})?")
_INCHES = r"(?:(\d+)[ -](?=\d+/))?(\d+(?:[.,]\d+)?)(?:/(\d+))?"
_FEET_AND_INCHES = re.compile(rf"(?<![\d.,])(\d+) ?(?:'|ft)(?: ?- ?| ?){_INCHES}(?: ?(?:\"|in\b)|(?= *$))")
_MIXED_INCHES = re.compile(r"(?<![\d.,])(\d+)[ -](\d+/\d+)(?= ?(?:\"|in\b|$))")
_ATOM = r"[a-z]+(?:\^?[234](?![\d.,]))?"
_COMPOUND = re.compile(rf"{_ATOM}(?: ?[/·⋅*. -] ?(?!x\b){_ATOM})*")
_LONGEST = 200


class AmbiguousEntry(InputError):
    """`readings` are the texts that it may stand for."""

    def __init__(self, typed: str, readings: tuple[str, str]) -> None:
        super().__init__(Problem((), f'Does "{typed}" mean {readings[0]} or {readings[1]}?'))
        self.typed, self.readings = typed, readings


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SIGNS)).replace("⁄", "/").lower().split())


def _in_inches(found: re.Match[str]) -> str:
    feet, whole, inches, parts = found.groups()
    return f"({feet} ft + {whole or 0} in + ({inches}/{parts or 1}) in)"


class _Reader:
    """Sums of products of numbers, each of which may have a unit."""

    def __init__(self, typed: str, unit: Unit, system: UnitSystem) -> None:
        self._typed, self._unit, self._system = typed, unit, system
        self._powers = _POWERS.get(unit.engine_label, _OWN)
        own = {_folded(unit.label(each)): unit.size(each) for each in ("SI", "US") if unit.label(each)}
        self._own = _OTHERS.get(unit.engine_label, {}) | own if self._powers == _OWN else {}
        self._has_units = False
        text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", typed.replace("''", '"'))
        text = _FEET_AND_INCHES.sub(_in_inches, _folded(text).lstrip("=ø⌀"))
        text = _MIXED_INCHES.sub(r"(\1+\2)", text).replace('"', " in ")
        text = re.sub(r"(?<=\d)'(?!\d)", " ft ", text)
        # "1/2 in" is half an inch, and not one over two inches.
        self._rest = re.sub(r"(?<![\w.,/^])([\d.,]+/[\d.,]+)(?![\d.,])(?= ?(?!e[+-]?\d)[a-w])", r"(\1)", text).strip()

    def read(self) -> float:
        value = self._sum()
        if self._rest:
            raise self._not_a_number()
        if value.powers == _PLAIN and not (self._has_units and self._unit is not Unit.NONE):
            return value.size * self._unit.size(self._system)
        if value.powers != self._powers:
            raise self._wrong_unit()
        return value.size

    def _take(self, *signs: str) -> str:
        sign = next((sign for sign in signs if self._rest.startswith(sign)), "")
        self._rest = self._rest[len(sign) :].lstrip()
        return sign

    def _sum(self) -> _Value:
        total = self._product()
        while sign := self._take("+", "-"):
            term = self._product()
            if term.powers != total.powers:
                raise InputError.at((), "Give every term of the sum a unit of the same kind, or give none a unit.")
            total = _Value(total.size + (term.size if sign == "+" else -term.size), total.powers)
        return total

    def _product(self) -> _Value:
        product = self._factor()
        while sign := self._take("*", "x", "·", "/"):
            product = product.times(self._factor(), -1 if sign == "/" else 1)
        return product

    def _factor(self) -> _Value:
        if sign := self._take("+", "-"):
            return self._factor().times(_Value(1 if sign == "+" else -1))
        if self._take("("):
            value = self._sum()
            if not self._take(")"):
                raise self._not_a_number()
        else:
            value = _Value(self._number())
        return value.times(self._its_unit())

    def _number(self) -> float:
        found = _NUMBER.match(self._rest)
        if not (found and (reading := reading_of(found[0]))):
            raise self._not_a_number()
        text = self._take(found[0])
        value = reading.under(None if "," in text else ".")
        if value is None:
            raise AmbiguousEntry(text, (text.replace(",", ""), text.replace(",", ".").rstrip("0").rstrip(".")))
        return value

    def _its_unit(self) -> _Value:
        if name := self._take(*sorted(self._own, key=len, reverse=True)):
            return _Value(self._own[name], _OWN)
        if self._rest.startswith("x") or not (found := _COMPOUND.match(self._rest)):
            return _Value(1)
        unit, self._has_units = _Value(1), True
        for sign, name, power in re.findall(r"(/?) ?([a-z]+)\^?(\d?)", self._take(found[0])):
            if name not in _MECHANICAL:
                raise self._wrong_unit()
            unit = unit.times(_MECHANICAL[name], int(power or 1) * (-1 if sign else 1))
        return unit

    def _not_a_number(self) -> InputError:
        return InputError.at((), f'"{self._typed[:40]}" is not a number.')

    def _wrong_unit(self) -> InputError:
        label = self._unit.label(self._system)
        wanted = f"cannot be converted to {label}" if label else "has a unit, but this is a plain number"
        return InputError.at((), f'"{self._typed[:40]}" {wanted}.')


def read_entry(text: str, unit: Unit, system: UnitSystem) -> float:
    """In engine units. A number without a unit is in the display unit."""
    text = text.strip()
    if len(text) > _LONGEST:
        raise InputError.at((), "This is too long for a number.")
    if unit is Unit.LENGTH and (diameter := diameter_of(text, system)):
        return diameter
    if unit is Unit.TEMPERATURE and (fahrenheit := re.fullmatch(r"(.+?) ?°? ?[fF]", text)):
        return round((read_entry(fahrenheit[1], Unit.NONE, system) - 32) / 1.8, 6)
    if (unit, system) == (Unit.SPAN, "US") and (pair := re.fullmatch(r"(\d+)-(\d|1[01])", text)):
        raise AmbiguousEntry(text, (f"{pair[1]}'-{pair[2]}\"", str(int(pair[1]) - int(pair[2]))))
    try:
        value = _Reader(text, unit, system).read()
    except (ZeroDivisionError, OverflowError):
        value = math.inf
    if not math.isfinite(value):
        raise InputError.at((), f'"{text[:40]}" has no finite value.')
    return float(f"{value:.12g}")


def read_entries(text: str, unit: Unit, system: UnitSystem) -> list[float]:
    """Separated by semicolons. Plain numbers may also be separated by spaces."""
    parts = [part.strip() for part in re.split(r";|,\s", text)]
    are_plain = re.compile(r"[-−]?[\d.,]+(?:\s+[-−]?[\d.,]+)*").fullmatch
    words = [word for part in parts for word in (part.split() if are_plain(part) else [part]) if word]
    return [read_entry(word, unit, system) for word in words]


def feet_and_inches(length: float) -> str | None:
    """Such as 59'-6 1/2", if the length is a whole number of sixteenths of an inch and no whole number of feet."""
    sixteenths = round(16 * length / INCH)
    if abs(16 * length / INCH - sixteenths) > 1e-6 or sixteenths <= 0 or not sixteenths % 192:
        return None
    feet, inches, rest = sixteenths // 192, sixteenths % 192 // 16, sixteenths % 16
    common = math.gcd(rest, 16)
    return f"{feet}'-{inches}{f' {rest // common}/{16 // common}' if rest else ''}\""
