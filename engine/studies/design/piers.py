"""The steel over the piers of a continuous deck: hogging bars cut off in two steps, and the connection for sagging.

All piers get the same steel. One line steers the search, and the real checks of every line accept its result.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from engine.calc.check import UNBOUNDED, Check, Status
from engine.calc.errors import InputError
from engine.calc.formula import given
from engine.calc.progress import Progress, Update, silent
from engine.calc.units import Unit
from engine.checks.piers import Wanted, steel_wanted
from engine.checks.placing import surroundings
from engine.checks.running import checked_girder
from engine.continuity.deck import ContinuousDeck
from engine.deck.mirror import is_mirrored
from engine.girder.layout import Layout
from engine.model.continuity import ConnectionBars, Continuity, HoggingBars
from engine.model.deck_geometry import outline_of
from engine.model.edit import edit
from engine.model.project import Project
from engine.model.rings import neat
from engine.running.context import context_of
from engine.running.continuous import continuous_deck, distinct_lines, whole_line
from engine.studies.design.counting import Rising
from engine.studies.design.stock import Stock, bar_name

# Diameters with spacings, and diameters with counts, from the lightest.
_LAYERS = (
    (10, 200), (12, 200), (12, 150), (16, 200), (16, 150), (16, 125), (20, 150),
    (20, 125), (20, 100), (25, 125), (25, 100), (32, 125), (32, 100),
)  # fmt: skip
_CONNECTIONS = (
    (12, 2), (16, 2), (20, 2), (16, 4), (20, 4), (20, 6), (25, 4), (25, 6), (25, 8), (32, 6), (32, 8), (32, 12),
)  # fmt: skip
# Shares of the longest span that the hogging bars may reach. Beyond a half they lap with the next pier's, and the
# last is the whole girder.
_REACHES = (0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.65, 0.8, 2.0)
_EMBEDMENTS = (60, 90, 130)  # diameters
_GRID = 5.0
_NO_HELP = 0.002
_EACH_TRIAL = 0.12  # of the progress that is left


class _Choice(NamedTuple):
    """Positions in those lists."""

    layer: int = 0
    short: int = len(_REACHES) - 1
    long: int = len(_REACHES) - 1
    connection: int = -1  # none
    embedment: int = len(_EMBEDMENTS) - 1


class PierDesign(NamedTuple):
    project: Project
    words: str
    failing: tuple[Check, ...]  # those that more of this steel would mend, but for which there is no room


@dataclass(frozen=True, eq=False)
class _Designer:
    project: Project
    name: str
    rising: Rising

    @cached_property
    def deck(self) -> ContinuousDeck:
        return continuous_deck(context_of(self.project), self.name)[1]

    @cached_property
    def layouts(self) -> list[Layout]:
        return list({name: own for each in self.deck.sharings for name, own in each.structure.layouts.items()}.values())

    @property
    def stock(self) -> Stock:
        return Stock.of(self.project)

    @cached_property
    def steel(self) -> str:
        joints, girder = self.deck.deck.continuity, self.layouts[0].girder
        used = [row.material for row in joints.top_bars] + [row.material for row in self.layouts[0].section.bars]
        used += [zone.material for zone in girder.stirrups]
        if not (known := [*used, *(key for key, each in self.project.materials.items() if each.type == "rebar")]):
            raise InputError.at(("materials",), "The steel over the piers needs a reinforcing steel. Add one.")
        return known[0]

    def _needs(self, layout: Layout, index: int, size: float) -> tuple[float, float]:
        """In that part: the cover, with room for the bars that run across, and the clear gap."""
        part, girder, rules = layout.parts[index], layout.girder, self.deck.code.verification
        around, diameter = surroundings(part.part, self.deck.materials, girder), given("Ø", size, Unit.LENGTH, "")
        sizes = [zone.diameter for zone in girder.stirrups if zone.part == part.name]
        across = max([0.0, *sizes, *(row.diameter for row in girder.transverse_bars if row.part == part.name)])
        outer = float(rules.cover("stirrup", given("Ø", across or size, Unit.LENGTH, ""), around)) + across
        gap = max(float(rules.clear_spacing("bar", diameter, around, is_vertical)) for is_vertical in (False, True))
        return max(float(rules.cover("bar", diameter, around)), outer), gap

    def hogging(self, choice: _Choice) -> tuple[HoggingBars, ...]:
        size, spacing = self.stock.bar(_LAYERS[choice.layer][0]), self.stock.length(_LAYERS[choice.layer][1])
        depth = 0.0
        for layout in self.layouts:
            top = max(range(len(layout.parts)), key=lambda i: layout.parts[i].top)
            (cover, gap), part = self._needs(layout, top, size), layout.parts[top]
            depth = max(depth, cover + size / 2)
            # Below any bars of the topping's own that are in the way.
            for row in sorted(layout.section.bars, key=lambda row: -row.y):
                if abs(part.top - row.y - depth) < (clear := gap + (size + row.diameter) / 2):
                    depth = part.top - row.y + clear
        longest = max(each.girder.span for each in self.layouts)
        room = max(each.girder.length for each in self.layouts) + self.deck.deck.continuity.joint_length / 2
        reaches = {
            min(self.stock.up_to(100, _REACHES[i] * longest), math.floor(room)) for i in (choice.short, choice.long)
        }
        common = {"material": self.steel, "diameter": size, "depth": self.stock.up_to(5, depth)}
        return tuple(
            HoggingBars.model_validate(common | {"spacing": spacing * len(reaches), "reach": reach})
            for reach in sorted(reaches, reverse=True)
        )

    def connection(self, choice: _Choice) -> tuple[ConnectionBars, ...] | None:
        """In pairs, as low and as far out as the strands leave room. None if they do not fit."""
        if choice.connection < 0:
            return ()
        size, count = self.stock.bar(_CONNECTIONS[choice.connection][0]), _CONNECTIONS[choice.connection][1]
        first = outline_of(self.project, self.layouts[0].name)
        levels = first.bottom + np.arange(_GRID, (first.top - first.bottom) / 3, _GRID)
        y, reach = (
            each.ravel()
            for each in np.meshgrid(levels, np.arange(_GRID, max(first.precast_reach), _GRID)[::-1], indexing="ij")
        )
        is_free, widest = np.ones(len(y), dtype=bool), 0.0
        for layout in self.layouts:
            (cover, gap), strands = self._needs(layout, 0, size), layout.strands
            inside, widest = (
                outline_of(self.project, layout.name).precast.buffer(0.01 - cover - size / 2),
                max(widest, gap),
            )
            taken = [(x, row.y, row.diameter) for row in layout.section.bars for x in row.x]
            for row, steel in zip(strands.rows, strands.materials, strict=True):
                taken += [
                    (x, at, steel.spec.diameter) for x in row.x for at in {row.y, row.harp.y_end if row.harp else row.y}
                ]
            for x in (first.axis - reach, first.axis + reach):
                is_free &= shapely.contains_xy(inside, x, y)
                for across, level, diameter in taken:
                    is_free &= np.hypot(x - across, y - level) >= gap + (size + diameter) / 2
        is_free &= 2 * reach >= widest + size
        rows = dict[float, list[float]]()
        for _ in range(count // 2):
            if not is_free.any():
                return None
            i = int(is_free.argmax())
            rows.setdefault(neat(float(y[i])), []).extend(
                round(first.axis + side * reach[i], 1) + 0.0 for side in (-1, 1)
            )
            is_free &= np.hypot(reach - reach[i], y - y[i]) >= widest + size
        half = math.floor(min(each.girder.length for each in self.layouts) / 2)
        embedment = min(self.stock.up_to(100, _EMBEDMENTS[choice.embedment] * size), half)
        return tuple(
            ConnectionBars(
                material=self.steel, diameter=size, y=level, x=tuple(sorted(map(float, x))), embedment=embedment
            )
            for level, x in rows.items()
        )

    def joints(self, choice: _Choice) -> Continuity:
        steel = {"top_bars": self.hogging(choice), "bottom_bars": self.connection(choice) or ()}
        return self.deck.deck.continuity.model_copy(update=steel)

    def failures(self, choice: _Choice, lines: Sequence[int]) -> list[tuple[int, Wanted, Check]]:
        """Those that this steel answers for, each with its line."""
        joints = self.joints(choice)
        self.rising.rest(_EACH_TRIAL)(Update(1, f"Trying {in_words(joints)}"))
        decks = {self.name: self.deck.deck.model_copy(update={"continuity": joints})}
        context, deck = continuous_deck(
            context_of(self.project.model_copy(update={"decks": decks})), self.name, self.deck.sharings
        )
        found, count = [], len(deck.sharings)
        is_even = is_mirrored(context.project, deck.deck) and not deck.deck.skew  # else its image is another line
        for line in lines:
            whole = whole_line(context, deck, line)
            for span in range((count + 1) // 2 if is_even else count):
                own = checked_girder(
                    whole.line.project(span), deck.deck.girder_at(line, span), deck.materials, deck.code
                )
                failing = (check for check in own.checks if check.status is Status.FAIL)
                found += [(line, wanted, check) for check in failing if (wanted := steel_wanted(own.state, check))]
        return found

    def heavier(self, choice: _Choice, failures: Sequence[tuple[int, Wanted, Check]]) -> _Choice:
        """As far as the failures call for, and as there is room."""

        def next_of(now: int, areas: list[float], wanted: Wanted) -> int:
            if not (used := [check.utilisation or 1.0 for _, own, check in failures if own == wanted]):
                return now
            needed = bisect_right(areas, areas[now] * min(max(used), 4) ** 0.75) - 1 if now >= 0 else 0
            return min(max(needed, now + 1), len(areas) - 1)

        layer = next_of(choice.layer, [size**2 / spacing for size, spacing in _LAYERS], "hogging")
        wanted = next_of(choice.connection, [size**2 * count for size, count in _CONNECTIONS], "connection")
        order = (*range(wanted, len(_CONNECTIONS)), *range(wanted - 1, choice.connection - 1, -1))
        fitting = (i for i in order if self.connection(choice._replace(connection=i)) is not None)
        return choice._replace(layer=layer, connection=next(fitting, choice.connection))

    def strengthened(self, choice: _Choice, lines: Sequence[int]) -> tuple[_Choice, list[tuple[int, Wanted, Check]]]:
        """It ends where there is no more room, or where more steel is of no help."""

        def excess(failures: Sequence[tuple[int, Wanted, Check]]) -> float:
            return sum(math.log(min(check.utilisation or 1.0, UNBOUNDED)) for *_, check in failures)

        failures = self.failures(choice, lines)
        while failures and (heavier := self.heavier(choice, failures)) != choice:
            left = self.failures(heavier, lines)
            if abs(excess(left) - excess(failures)) < _NO_HELP and left and heavier.connection == choice.connection:
                break
            choice, failures = heavier, left
        return choice, failures

    def lightened(self, choice: _Choice, lines: Sequence[int]) -> _Choice:
        """The steps to heavier bars are long ones, and may have passed the lightest that do."""
        while choice.layer and not self.failures(lighter := choice._replace(layer=choice.layer - 1), lines):
            choice = lighter
        return choice

    def shortened(self, choice: _Choice, lines: Sequence[int]) -> _Choice:
        def least(most: int, changed: Callable[[int], _Choice]) -> _Choice:
            return changed(bisect_left(range(most), True, key=lambda i: not self.failures(changed(i), lines)))

        both = least(choice.long, lambda i: choice._replace(short=i, long=i))
        half = least(both.long, lambda i: both._replace(short=i))
        return least(half.embedment, lambda i: half._replace(embedment=i)) if half.connection >= 0 else half

    def designed(self) -> tuple[_Choice, list[Check]]:
        lines, choice = sorted(set(distinct_lines(self.deck))), _Choice()
        first = self.failures(choice, lines)
        steering = {max(first, key=lambda one: one[2].utilisation or 0)[0] if first else lines[0]}
        while True:
            choice, failures = self.strengthened(self.heavier(choice, first), sorted(steering))
            found = choice if failures else self.shortened(self.lightened(choice, sorted(steering)), sorted(steering))
            others = [line for line in lines if line not in steering]
            if failures or not (failures := self.failures(found, others)):
                return found, [check for *_, check in failures]
            steering, first = steering | {failures[0][0]}, []


def in_words(joints: Continuity) -> str:
    def rows() -> Iterator[str]:
        for row in joints.top_bars:
            spacing, reach = Unit.LENGTH.text(row.spacing), Unit.SPAN.text(row.reach)
            yield f"{bar_name(row.diameter)} at {spacing} for {reach} each side"
        if low := joints.bottom_bars:
            yield f"{sum(len(row.x) for row in low)} {bar_name(low[0].diameter)} at the bottom"

    return ", ".join(rows())


def design_piers(project: Project, deck: str, progress: Progress = silent) -> PierDesign:
    """With the girders as they are."""
    if project.decks[deck].continuous_from is None:
        raise InputError.at(("decks", deck, "continuous_from"), "Only continuous spans have steel over their piers.")
    designer = _Designer(project, deck, Rising(progress))
    choice, failing = designer.designed()
    joints = designer.joints(choice)
    designed = edit(project, {("decks", deck, "continuity"): joints.model_dump(mode="json")})
    return PierDesign(designed, in_words(joints), tuple(failing))
