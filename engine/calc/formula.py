"""Formulas that are written once: arithmetic on named values gives the number and keeps the expression.

    fck = given("f_ck", 45, Unit.STRESS, "characteristic strength")
    fctm = define("f_ctm", 0.30 * fck ** ratio(2, 3), Unit.STRESS, "mean tensile strength", TABLE_3_1)

A value is a scalar or an array over stations (or cases by stations), in N, mm and MPa. In a symbol's name,
everything after the underscore is the subscript. `working.py` turns the expression into printed lines.
"""

from __future__ import annotations

import operator
import threading
from collections.abc import Callable
from contextvars import Context
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from engine.calc.arrays import Array, Index, pick
from engine.calc.sources import Clause, Origin
from engine.calc.units import KSI, PSI, Unit, format_number

# Angles are in degrees, as the codes print them.
OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "−": operator.sub,
    "·": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "abs": np.abs,
    "√": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log": np.log10,
    "sin": lambda angle: np.sin(np.radians(angle)),
    "cos": lambda angle: np.cos(np.radians(angle)),
    "tan": lambda angle: np.tan(np.radians(angle)),
    "cot": lambda angle: 1 / np.tan(np.radians(angle)),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "where": np.where,
}


class _Unwarned(threading.local):
    """Both branches of a `where` are evaluated at every station, so an undefined value is no cause for a warning.

    One that is used stays nan, and no check passes on it. `np.errstate` would take longer than the arithmetic.
    """

    def __init__(self) -> None:
        self.run = Context().run
        self.run(np.seterr, all="ignore")


_unwarned = _Unwarned()

# What is zero on paper, such as the shear at midspan, would print as 7×10⁻¹² N.
_ROUND_OFF = {Unit.FORCE: 1e-6, Unit.MOMENT: 1e-3, Unit.STRESS: 1e-9, Unit.LENGTH: 1e-9}
_IN_KSI = {PSI: KSI, PSI**0.5: KSI**0.5}


class Expr:
    __slots__ = ("value",)
    # An array must be named with `given` before it enters a formula, or the printed line could not show it.
    __array_ufunc__ = None

    value: Array

    def at(self, index: Index) -> float:
        return pick(self.value, index)

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __add__(self, other: Term) -> Expr:
        return _binary("+", self, other)

    def __radd__(self, other: Term) -> Expr:
        return _binary("+", other, self)

    def __sub__(self, other: Term) -> Expr:
        return _binary("−", self, other)

    def __rsub__(self, other: Term) -> Expr:
        return _binary("−", other, self)

    def __mul__(self, other: Term) -> Expr:
        return _binary("·", self, other)

    def __rmul__(self, other: Term) -> Expr:
        return _binary("·", other, self)

    def __truediv__(self, other: Term) -> Expr:
        return _binary("/", self, other)

    def __rtruediv__(self, other: Term) -> Expr:
        return _binary("/", other, self)

    def __pow__(self, other: Term) -> Expr:
        return _binary("^", self, other)

    def __rpow__(self, other: Term) -> Expr:
        return _binary("^", other, self)

    def __neg__(self) -> Expr:
        return Operation("neg", self)

    def __abs__(self) -> Expr:
        return Operation("abs", self)

    def __lt__(self, other: Term) -> Expr:
        return _binary("<", self, other)

    def __le__(self, other: Term) -> Expr:
        return _binary("≤", self, other)

    def __gt__(self, other: Term) -> Expr:
        return _binary(">", self, other)

    def __ge__(self, other: Term) -> Expr:
        return _binary("≥", self, other)


Term: TypeAlias = Expr | float


def _as_values(value: ArrayLike) -> Array:
    # Scalars become numpy scalars, which give inf or nan where Python's floats would raise or turn complex.
    values: Any = np.float64(value) if isinstance(value, (float, int)) else np.asarray(value, dtype=np.float64)[()]
    return values  # type: ignore[no-any-return]


class Number(Expr):
    """A constant, printed as it stands."""

    __slots__ = ("_text",)

    def __init__(self, value: float, text: str = "") -> None:
        self.value = np.float64(value)  # type: ignore[assignment]
        self._text = text

    @property
    def text(self) -> str:
        return self._text or format_number(float(self.value), 10)


class Constant(Number):
    """A constant that has units. `us_size` is the size in the engine's units of one of it in lb, in and psi.

    `kip_size` is that in kip, in and ksi, where it differs and is not that of a stress or its root.
    """

    __slots__ = ("kip_size", "us_size")

    def __init__(self, value: float, us_size: float, kip_size: float | None = None) -> None:
        super().__init__(value, format_number(value, 7))
        self.us_size, self.kip_size = us_size, kip_size or _IN_KSI.get(us_size, us_size)


_constant = lru_cache(maxsize=4096)(Number)


class Operation(Expr):
    __slots__ = ("operands", "operator")

    def __init__(self, name: str, *operands: Term) -> None:
        self.operator = name
        self.operands = terms = [term if isinstance(term, Expr) else _constant(term) for term in operands]
        self.value = _unwarned.run(OPERATIONS[name], *[term.value for term in terms])


def _binary(name: str, left: Term, right: Term) -> Operation:
    """As `Operation`, without its loops: a girder takes thousands."""
    made = object.__new__(Operation)
    if not isinstance(left, Expr):
        left = _constant(left)
    if not isinstance(right, Expr):
        right = _constant(right)
    made.operator, made.operands = name, [left, right]
    made.value = _unwarned.run(OPERATIONS[name], left.value, right.value)
    return made


class Symbol(Expr):
    """A named value: either given, or defined by a formula."""

    __slots__ = ("clause", "formula", "meaning", "name", "origin", "unit")

    def __init__(
        self,
        name: str,
        value: Array,
        unit: Unit,
        meaning: str,
        origin: Origin,
        clause: Clause | None = None,
        formula: Expr | None = None,
    ) -> None:
        self.name = name
        self.value = value
        self.unit = unit
        self.meaning = meaning
        self.origin = origin
        self.clause = clause
        self.formula = formula

    def renamed(self, name: str, meaning: str = "") -> Symbol:
        """The same value and derivation under another name, such as a code's own symbol."""
        return Symbol(name, self.value, self.unit, meaning or self.meaning, self.origin, self.clause, self.formula)

    def __repr__(self) -> str:
        return f"{self.name} = {self.value} {self.unit.engine_label}".strip()


def given(
    name: str, value: ArrayLike, unit: Unit, meaning: str, origin: Origin = Origin.INPUT, clause: Clause | None = None
) -> Symbol:
    """An input, a measurement, or a value read from a code's table."""
    return Symbol(name, _as_values(value), unit, meaning, origin, clause)


def solved(name: str, value: ArrayLike, unit: Unit, meaning: str, clause: Clause | None = None) -> Symbol:
    """A value from geometry, statics or a solver's converged state, which has no one-line formula."""
    values: Any = _as_values(value)
    if (noise := _ROUND_OFF.get(unit)) and values.ndim:
        values = values.copy()
        values[abs(values) < noise] = 0.0
    elif noise and abs(values) < noise:
        values = np.float64(0)
    return Symbol(name, values, unit, meaning, Origin.CALCULATED, clause)


def define(name: str, formula: Term, unit: Unit, meaning: str, clause: Clause | None = None) -> Symbol:
    """Name a formula's result. It prints as one line of the working."""
    expression = formula if isinstance(formula, Expr) else Number(formula)
    origin = Origin.CALCULATED if clause is None else Origin.CODE if clause.is_code else Origin.RESEARCH
    return Symbol(name, expression.value, unit, meaning, origin, clause, expression)


PI = Number(np.pi, "π")


def ratio(numerator: int, denominator: int) -> Expr:
    """A fraction that prints as one, such as the exponent 2/3."""
    return Operation("/", numerator, denominator)


def sqrt(term: Term) -> Expr:
    return Operation("√", term)


def exp(term: Term) -> Expr:
    return Operation("exp", term)


def ln(term: Term) -> Expr:
    return Operation("ln", term)


def log10(term: Term) -> Expr:
    return Operation("log", term)


def sin(degrees: Term) -> Expr:
    return Operation("sin", degrees)


def cos(degrees: Term) -> Expr:
    return Operation("cos", degrees)


def tan(degrees: Term) -> Expr:
    return Operation("tan", degrees)


def cot(degrees: Term) -> Expr:
    return Operation("cot", degrees)


def minimum(*terms: Term) -> Expr:
    return Operation("min", *terms)


def maximum(*terms: Term) -> Expr:
    return Operation("max", *terms)


def clamp(term: Term, low: Term, high: Term) -> Expr:
    return minimum(maximum(term, low), high)


def total(*terms: Term) -> Expr:
    """The sum of the terms, with no leading zero in print."""
    expressions = [term if isinstance(term, Expr) else Number(term) for term in terms]
    return reduce(operator.add, expressions) if expressions else Number(0)


def where(condition: Expr, then: Term, otherwise: Term) -> Expr:
    """A choice made at each station. The working shows the branch taken there, with its condition."""
    return Operation("where", condition, then, otherwise)
