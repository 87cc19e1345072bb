"""A design code's own words.

The engine is written in one vocabulary, close to the Eurocodes'. Each other code lists what it calls those things in
its `words.py`, and the list is applied where text leaves the engine: to checks, warnings, blocks and forms.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from engine.calc.prose import joined


@dataclass(frozen=True, eq=False)
class Vocabulary:
    # One that ends in an underscore, as σ_, stands for that letter with any index.
    symbols: Mapping[str, str] = field(default_factory=dict)
    # Whole words and phrases. The longest that fits is taken, and one in lower case also fits with a capital.
    terms: Mapping[str, str] = field(default_factory=dict)
    # Words that have other senses before a noun, as in "characteristic resistance": taken only where no word follows.
    alone: Mapping[str, str] = field(default_factory=dict)
    # By the key of an input, then by the file's keyword: what its list of choices says.
    choices: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # Its own exposure class for each of EN 206. Empty where those are its own.
    exposures: Mapping[str, str] = field(default_factory=dict)
    release_strength: str = ""  # its symbol, where the code has one
    spared: frozenset[str] = frozenset()

    def sparing(self, typed: Iterable[str]) -> Self:
        """What the user has typed stands as it is, wherever it is printed. So does all that is in quotes."""
        spared = (
            frozenset(text for text in typed if self._pattern.search(text.replace('"', " "))) if self.terms else None
        )
        return replace(self, spared=spared) if spared else self

    def released_on(self, day: float) -> Self:
        """The strength at that age is the one at release."""
        if not self.release_strength:
            return self
        return replace(self, symbols={**self.symbols, f"f'_c({day:g})": self.release_strength})

    def symbol(self, name: str) -> str:
        """One at an age, as f_cm(3), follows the symbol without it."""
        if name in self.symbols:
            return self.symbols[name]
        bare, bracket, age = name.partition("(")
        letter, under, index = bare.partition("_")
        return (self.symbols.get(bare) or self.symbols.get(letter + under, letter + under) + index) + bracket + age

    def text(self, sentence: str) -> str:
        if not (self.terms and sentence):
            return sentence
        said = self._pattern.sub(lambda found: self._said.get(found[0], found[0]), sentence)
        return sentence if said == sentence else joined(said, sentence)

    @cached_property
    def _said(self) -> dict[str, str]:
        terms = {**self.exposures, **self.alone, **self.terms}
        headed = {_headed(term): _headed(own) for term, own in terms.items()}
        stress = {"σ": self.symbols["σ"]} if "σ" in self.symbols else {}
        return headed | terms | stress | {text: text for text in self.spared}

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        alone = {*self.alone, *map(_headed, self.alone)}
        longest_first = sorted(self._said, key=len, reverse=True)
        listed = "|".join(re.escape(term) + r"(?![ -]\w)" * (term in alone) for term in longest_first)
        # A name may hold an inch mark, which would end its quotes early.
        quoted = "".join(re.escape(f'"{text}"') + "|" for text in self.spared if '"' in text)
        stress = "|σ" * ("σ" in self.symbols)  # also with an index, as in σbot
        return re.compile(rf'{quoted}"[^"]*"|(?<![\w-])(?:{listed})(?!\w){stress}')


def _headed(text: str) -> str:
    return text[:1].upper() + text[1:] if text[:1].isascii() else text


ENGINES_OWN = Vocabulary()
