"""Units as people write them in table headings."""

import re
import unicodedata

from engine.calc.units import FOOT, INCH, KIP, KSI, LBF, PSI, Unit

LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": INCH, "inch": INCH, "inches": INCH, "ft": FOOT}
FORCES = {"n": 1.0, "kn": 1e3, "mn": 1e6, "lb": LBF, "lbf": LBF, "lbs": LBF, "kip": KIP, "kips": KIP}
_AREA = {f"{name}2": size**2 for name, size in LENGTHS.items()} | {"sqin": INCH**2}
_MOMENT = {
    name: FORCES[force] * LENGTHS[length]
    for force in FORCES
    for length in LENGTHS
    for name in (force + length, *([length + force] if length in ("in", "ft") else []))
}
STRESSES = {"mpa": 1.0, "gpa": 1e3, "kpa": 1e-3, "pa": 1e-6, "psi": PSI, "ksi": KSI}
_FORCE_PER_AREA = {
    f"{force}/{area}": FORCES[force] / _AREA[area] for force in ("n", "kn", "mn") for area in ("mm2", "cm2", "m2")
}
_PER_LENGTH = {f"{force}/{length}": FORCES[force] / LENGTHS[length] for force in FORCES for length in LENGTHS}
_RATIO = {
    **dict.fromkeys(("-", "1", "fraction", "mm/mm", "m/m", "in/in"), 1.0),
    **dict.fromkeys(("%", "percent", "percentage", "pct", "vol%"), 1e-2),
    **dict.fromkeys(("‰", "permille", "mm/m", "10-3", "1e-3", "e-3"), 1e-3),
    **dict.fromkeys(
        ("um/m", "uin/in", "ue", "uε", "ustrain", "microstrain", "microstrains", "10-6", "1e-6", "e-6"), 1e-6
    ),
}
_TIME = {
    **dict.fromkeys(("d", "day", "days"), 1.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1 / 24),
    **dict.fromkeys(("week", "weeks"), 7.0),
    **dict.fromkeys(("month", "months"), 365 / 12),
    **dict.fromkeys(("yr", "year", "years"), 365.0),
}
_BY_ENGINE_UNIT = {
    "mm": LENGTHS,
    "mm²": _AREA,
    "mm²/mm": {f"{area}/{length}": _AREA[area] / LENGTHS[length] for area in _AREA for length in LENGTHS},
    "N": FORCES,
    "N·mm": _MOMENT,
    "MPa": STRESSES | _FORCE_PER_AREA,
    "N/mm": _PER_LENGTH | {"j/m2": 1e-3},
    "": _RATIO,
    "days": _TIME,
}


def _spelling(text: str) -> str:
    folded = unicodedata.normalize("NFKC", text).lower().replace("μ", "u").replace("−", "-").replace("–", "-")
    compact = re.sub(r"[\s()\[\]^·⋅*×.]", "", folded)
    return re.sub(r"^x(?=1)|(?<=[a-z])-(?=[a-z])", "", compact)


def size_of_unit(text: str, unit: Unit) -> float | None:
    """One such unit in engine units, or None if `text` names no unit of that kind."""
    return _BY_ENGINE_UNIT.get(unit.engine_label, {}).get(_spelling(text))


def is_unit(text: str) -> bool:
    return any(_spelling(text) in sizes for sizes in _BY_ENGINE_UNIT.values())
