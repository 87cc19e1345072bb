"""The one interface behind which every design code stands."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, cast

from engine.calc.editions import Edition
from engine.calc.parameters import Basis, Parameter, Rules
from engine.calc.units import UnitSystem
from engine.codes.bridges import BridgeInfo

if TYPE_CHECKING:
    from engine.codes.interface.struts import StrutRules
    from engine.codes.interface.torsion import TorsionRules
    from engine.codes.provisions import Coverage
    from engine.codes.verification import VerificationRules
    from engine.girder.rules import GirderRules
    from engine.materials.rules import MaterialRules
    from engine.section.rules import SectionRules


@dataclass(frozen=True)
class CodeInfo:
    """What a code's folder says of itself, as `INFO`. A clause of any standard but its own prints as borrowed."""

    title: str
    own_standards: frozenset[str]
    anchor_standard: Literal["EN 1992-4", "ACI 318-19"]
    caveat: str = ""  # printed as a warning wherever the code is used
    has_us_edition: bool = False  # its rules have inch-pound constants too


@dataclass(frozen=True)
class DesignCode:
    """A code on one basis, with a project's parameters.

    Its folder holds a module for each class of rules, and its list of provisions. They are imported on
    first use, which keeps the codes that a project does not use off the start-up path.
    """

    key: str
    package: str
    basis: Basis
    overrides: Mapping[str, float]
    units: UnitSystem = "SI"  # of the report
    on_deck: bool = False  # its rules for bridges replace those for buildings

    @cached_property
    def info(self) -> CodeInfo:
        return cast(CodeInfo, import_module(self.package).INFO)

    @property
    def title(self) -> str:
        return self.info.title + " (inch-pound)" * (self.edition.system == "US")

    @property
    def edition(self) -> Edition:
        return Edition(self.units if self.info.has_us_edition else "SI")

    @property
    def own_standards(self) -> frozenset[str]:
        return self.info.own_standards | self.bridges.standards if self.on_deck else self.info.own_standards

    @cached_property
    def _for_bridges(self) -> ModuleType | None:
        name = f"{self.package}.bridges"
        return import_module(name) if find_spec(name) else None

    @property
    def bridges(self) -> BridgeInfo:
        return cast(BridgeInfo, getattr(self._for_bridges, "INFO", BridgeInfo()))

    def _member(self, module: str, name: str) -> Any:
        own = getattr(self._for_bridges, name, None) if self.on_deck else None
        return own or getattr(import_module(f"{self.package}.{module}"), name)

    @cached_property
    def materials(self) -> MaterialRules:
        return cast("MaterialRules", self._rules("materials", "Materials"))

    @cached_property
    def sections(self) -> SectionRules:
        return cast("SectionRules", self._rules("sections", "Sections"))

    @cached_property
    def girders(self) -> GirderRules:
        return cast("GirderRules", self._rules("girders", "Girders"))

    @cached_property
    def verification(self) -> VerificationRules:
        return cast("VerificationRules", self._rules("verification", "Verification"))

    @cached_property
    def torsion(self) -> TorsionRules:
        return cast("TorsionRules", self._member("torsion", "Torsion")(self.verification))

    @cached_property
    def struts(self) -> StrutRules:
        return cast("StrutRules", self._rules("struts", "Struts"))

    @cached_property
    def coverage(self) -> Coverage:
        return cast("Coverage", self._member("provisions", "COVERAGE"))

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """Everything that a project may override under this code."""
        sides = (self.materials, self.sections, self.girders, self.verification)
        return {parameter.key: parameter for rules in sides for parameter in rules.parameters}

    @property
    def bridge_parameters(self) -> dict[str, Parameter]:
        """What it may override besides, for the lines of its decks."""
        code = replace(self, on_deck=True)
        sides = (code.materials, code.girders, code.verification)
        return {parameter.key: parameter for rules in sides for parameter in rules.bridge_parameters}

    def parameters_of(self, has_decks: bool) -> dict[str, Parameter]:
        return self.parameters | self.bridge_parameters if has_decks else self.parameters

    def _rules(self, module: str, name: str) -> Rules:
        rules: type[Rules] = self._member(module, name)
        return rules(self.basis, self.overrides, self.edition)
