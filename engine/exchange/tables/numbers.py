"""Numbers as people type them: decimal commas or points, and thousands separators."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

DecimalMark: TypeAlias = Literal[".", ","]

_PLAIN_FORMS = str.maketrans("−–０１２３４５６７８９．，－\u00a0\u202f\u2009’", "--0123456789.,-   '")
_NUMBER = re.compile(r"([+-]?) ?([0-9.,](?:[0-9.,']| (?=[0-9]{3}))*)([eE][+-]?[0-9]{1,3})? *([^0-9.,].*)?")
_WITH_MARK = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})+)(?:[{mark}][0-9]*)?")
    for mark, other in ((".", ","), (",", "."))
}


class Reading(NamedTuple):
    """What a text means if the decimal mark is a point, and if it is a comma, and what follows the number."""

    with_point: float | None
    with_comma: float | None
    suffix: str

    def under(self, mark: DecimalMark | None) -> float | None:
        """Its value. None if it has two and no mark decides between them."""
        if self.with_point is None or self.with_comma is None:
            return self.with_comma if self.with_point is None else self.with_point
        if self.with_point == self.with_comma or mark == ".":
            return self.with_point
        return self.with_comma if mark == "," else None


@lru_cache(maxsize=65536)
def reading_of(text: str) -> Reading | None:
    """None if the text does not begin with a number."""
    match = _NUMBER.fullmatch(text.translate(_PLAIN_FORMS).strip()) if len(text) < 100 else None
    if not match or not any(character.isdigit() for character in match[2]):
        return None
    sign, digits, exponent, suffix = match.groups("")

    def value(mark: str) -> float | None:
        if not _WITH_MARK[mark].fullmatch(digits):
            return None
        whole, _, fraction = digits.partition(mark)
        if exponent and not (whole.isdigit() or not whole):
            return None
        number = float(f"{sign}{re.sub('[^0-9]', '', whole)}.{fraction}{exponent}")
        return number if math.isfinite(number) else None

    reading = Reading(value("."), value(","), suffix)
    return None if reading.with_point is None and reading.with_comma is None else reading


def decimal_marks(texts: Iterable[str]) -> set[DecimalMark]:
    """The marks used by those texts that can be read in only one way."""
    readings = [reading for text in set(texts) if (reading := reading_of(text))]
    marks: set[DecimalMark] = set()
    if any(reading.with_comma is None for reading in readings):
        marks.add(".")
    if any(reading.with_point is None for reading in readings):
        marks.add(",")
    return marks
