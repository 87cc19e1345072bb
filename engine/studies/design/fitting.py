"""The best girder with a given count of strands or bars: relief, stirrups, flange bars and lifting points."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from engine.calc.check import Check
from engine.calc.cure import Measure
from engine.checks.running import unchecked_girder
from engine.checks.splitting import END_ZONE
from engine.girder.state import GirderState
from engine.model.project import Project
from engine.model.rings import neat
from engine.model.section import BarRow
from engine.section.shapes.steel import host_of
from engine.studies.design.changes import Change, Request, changes_for
from engine.studies.design.changes.handling import MOST_INSET
from engine.studies.design.copies import with_girder, with_section
from engine.studies.design.counting import OnTrial
from engine.studies.design.grid import Grid, Pattern, centroid_of, count_of
from engine.studies.design.job import Job
from engine.studies.design.patience import OUT_OF_REACH, Patience
from engine.studies.design.reach import is_too_weak
from engine.studies.design.stirrups import stirrups_for
from engine.studies.design.top_bars import part_for_top_bars
from engine.studies.design.trial import FITTED, WANTING, Trial, is_of_cracks, loaded, need_of, verified
from engine.studies.design.young import Allowance, YoungGirder

_MOST_PATTERNS = 8
_MOST_FINE = 60
_MOST_ROUNDS = 6
_SEED_COUNT = 10
_NEAR_MISS = 1.03
# Shares of the length. Prestress wants the lifting points far out; a reinforced beam is best balanced.
_FIRST_INSET = {True: 0.05, False: 0.15}
_INSET_STEP = 0.025
_LIFTING = (Measure.LIFT_FURTHER_IN, Measure.LIFT_FURTHER_OUT)
_AT_RELEASE = (Measure.LESS_TOP_TENSION, Measure.LESS_SOFFIT_COMPRESSION, Measure.MORE_TOP_STEEL)
_WHATEVER_THE_STIRRUPS = (Measure.MORE_BOTTOM_STEEL, Measure.LESS_STEEL, Measure.LESS_CAMBER, None)
_STEPS_FOR_ADVICE = 4
# One change serves all the checks that call for it. Hangers make up what the stirrups lack, so they come after those.
_ONCE_A_ROUND = (
    *(Measure.STEEL_AT_CUTS, Measure.CLOSED_STIRRUPS, Measure.MORE_HANGERS, Measure.MORE_LEDGE_TIES),
    *(Measure.TORSION_TOP_BARS, Measure.TORSION_BOTTOM_BARS),
)
_FITTED_KEYS = ("stirrups", "transverse_bars", "ledge_bars", "bearing", "daps", "openings")


class Verdict(Enum):
    PASSES = auto()
    TOO_FEW = auto()
    TOO_MANY = auto()
    HOPELESS = auto()


class Attempt(NamedTuple):
    verdict: Verdict
    trial: Trial | None  # None where the quick model alone ruled the count out
    pattern: Pattern = ()


def _over(checks: list[Check]) -> float:
    return min(max((check.utilisation or 1.0 for check in checks), default=1.0), 2.0)


class Fitter:
    """Stirrups, flange bars and lifting points carry over from one attempt to the next, as first guesses."""

    def __init__(self, job: Job, on_trial: OnTrial = lambda _: None) -> None:
        self.job, self._on_trial, girder = job, on_trial, job.girder
        self.patience = Patience(job.patience)
        self.has_waited = False  # for top bars, where it would otherwise have tried top strands
        self._changes: dict[str, Any] = {}
        self._others = tuple(zone for zone in girder.stirrups if zone.part != job.part.name)
        if job.designs_stirrups:
            self._changes["stirrups"] = (job.stirrup, *self._others)
        self._in_toppings: tuple[BarRow, ...] | None = None
        self._inset: float | None = None
        self._young: dict[float | None, YoungGirder] = {}  # by the inset of the lifting points
        self._too_few: list[Attempt] = []
        self._stopped: dict[Pattern, Trial] = {}  # they lack bottom steel, whatever their stirrups
        self._unconfirmed: dict[Trial, Project] = {}  # passing trials, each with the stirrups that were fitted to it
        if job.designs_lifting_points and not (job.keeps_steel and girder.lifting_points):
            self._lift_at(_FIRST_INSET[bool(job.strand)])

    @property
    def grid(self) -> Grid:
        assert self.job.grid is not None
        return self.job.grid

    @cached_property
    def seed(self) -> GirderState:
        """The girder with a few strands or bars, for its loads, bond lengths and limits."""
        job = self.job
        counts = range(min(_SEED_COUNT, self.grid.capacity), 0, -1)
        pattern = next(plain[0] for count in (*counts, 2) if (plain := self.grid.plain(count)))
        own, _ = loaded(replace(job.context, project=job.built(pattern, self._changes)), job.name)
        return unchecked_girder(own.project, job.name, own.materials, own.code)

    def _lift_at(self, inset: float) -> None:
        length = self.job.girder.length
        self._inset, at = inset, self.job.stock.up_to(50, inset * length)
        self._changes["lifting_points"] = (at, neat(length - at))

    def verify(self, pattern: Pattern | None, may_stop: bool = False) -> Trial:
        if may_stop and pattern in self._stopped:
            return self._stopped[pattern]
        project = self.job.built(pattern, self._changes)
        if self._in_toppings is not None:
            bars = (*self._bars_in(project, is_precast=True), *self._in_toppings)
            project = with_section(project, self.job.name, bars=bars)
        trial = self._verified(project, may_stop)
        if pattern and trial.make_the_rest:
            self._stopped[pattern] = trial
        return trial

    def _bars_in(self, project: Project, is_precast: bool) -> tuple[BarRow, ...]:
        section = project.sections[self.job.girder.section]
        return tuple(
            row for row in section.bars if (section.parts[host_of(section, row)] == self.job.part) == is_precast
        )

    def _is_of_a_topping(self, check: Check) -> bool:
        """Whether it calls for bars in a topping, which are fitted since they leave the main steel its room."""
        return need_of(check) is Measure.MORE_TOP_STEEL and part_for_top_bars(self.job, check) != self.job.part

    def _verified(self, project: Project, may_stop: bool = False) -> Trial:
        self._on_trial(self.patience.distance == 0)
        return verified(self.job.context, project, self.job.name, self.job.peaks, may_stop)

    def pattern(self, count: int, allowance: Allowance) -> Pattern | None:
        """The most eccentric that the quick model allows."""
        job, least_top = self.job, max(allowance.least_top, self.job.least_top * bool(self.grid.top))
        if not job.strand:
            return next(iter(self.grid.plain(count, least_top)), None)
        if allowance.only_plain or job.girder.design.plain_rows:
            patterns = self.grid.plain(count, least_top)
        else:
            patterns = (self.grid.from_soffit if allowance.is_fine else self.grid.patterns)(count, least_top)
        patterns = [one for one in patterns if centroid_of(one) >= allowance.lowest_centroid]
        patterns = [one for one in patterns if not (allowance.from_soffit and self.grid.skips_a_row(one))]
        return next(self.relieved(patterns[:_MOST_FINE] if allowance.is_fine else patterns, allowance), None)

    def relieved(self, patterns: Sequence[Pattern], allowance: Allowance) -> Iterator[Pattern]:
        """Those that the quick model allows, each with its debonding or harping."""
        if (young := self._young.get(self._inset)) is None:
            girder, code = self.job.girder.model_copy(update=self._changes), self.job.context.code
            young = self._young[self._inset] = YoungGirder(self.seed, girder, code, self.grid, self.job.stock)
        return young.relieved(patterns, allowance)

    def attempt(self, count: int, allowance: Allowance | None = None) -> Attempt:
        """Starts from the most eccentric pattern that the quick model allows, and gives way to each failing check."""
        allowance, last = allowance or Allowance(), Attempt(Verdict.TOO_MANY, None)
        tried: dict[tuple[Pattern, float | None], Trial] = {}
        for _ in range(_MOST_PATTERNS):
            pattern = self.pattern(count, allowance)
            if pattern is None:
                return last
            if known := self._as_weak_as(pattern):
                return last if last.verdict is Verdict.TOO_FEW else known
            trial = tried[pattern, self._inset] = tried.get((pattern, self._inset)) or self.tried(pattern)
            verdict, learnt = self._judged(trial, pattern, allowance)
            # Having debonded less for the sake of the ends, a count that then fails at release is still too few.
            last = last if last.verdict is Verdict.TOO_FEW and learnt else Attempt(verdict, trial, pattern)
            if learnt is None or self.patience.is_spent:
                break
            allowance = learnt
        if last.verdict is Verdict.TOO_FEW:
            self._too_few.append(last)
        return last

    def _as_weak_as(self, pattern: Pattern) -> Attempt | None:
        """An earlier attempt which shows that these strands are too few."""
        earlier = (one for one in self._too_few if one.trial and is_too_weak(pattern, one.pattern, one.trial))
        return next(earlier, None) if self.job.strand else None

    def _judged(self, trial: Trial, pattern: Pattern, allowance: Allowance) -> tuple[Verdict, Allowance | None]:
        """The verdict so far, and how to try this count again if that could help."""
        if not trial.failures:
            return Verdict.PASSES, None
        debonded, girder = count_of([group for group in pattern if group.debond]), self.job.girder
        short = trial.calling_for(*WANTING)
        if short and trial.calling_for(Measure.LESS_STEEL):
            return Verdict.HOPELESS, None
        is_far_short = _over([check for check in short if not is_of_cracks(check)]) > OUT_OF_REACH
        if self.grid.skips_a_row(pattern) and any(map(is_of_cracks, short)) and not is_far_short:
            lower = replace(allowance, from_soffit=True)  # steel nearer the face keeps cracks finer
            is_too_coarse = all(map(is_of_cracks, short)) and not self.pattern(count_of(pattern), lower)
            return Verdict.TOO_FEW, allowance.like(pattern) if is_too_coarse else lower
        if short:
            near_ends = all(
                check.x is not None and abs(check.x - girder.midspan) > 0.2 * girder.length for check in short
            )
            could_do = debonded and near_ends and _over(short) < 1 + 2 * debonded / count_of(pattern)
            return Verdict.TOO_FEW, replace(allowance, most_debonded=debonded - 1) if could_do else None
        if trial.calling_for(Measure.LESS_STEEL):
            return Verdict.TOO_MANY, None
        if self.job.awaits_top_bars and not all(map(self._is_of_a_topping, trial.calling_for(Measure.MORE_TOP_STEEL))):
            self.has_waited = True
            return Verdict.HOPELESS, None
        if bowed := trial.calling_for(Measure.LESS_CAMBER):
            return Verdict.TOO_MANY, replace(allowance, lowest_centroid=self._raised(pattern, _over(bowed)))
        if debonded and trial.calling_for(Measure.LESS_DEBONDING):
            return Verdict.TOO_MANY, replace(allowance, most_debonded=debonded - 1)
        if trial.calling_for(None):
            return Verdict.HOPELESS, None
        pulled = trial.calling_for(Measure.LESS_TOP_TENSION)
        pressed = trial.calling_for(Measure.LESS_SOFFIT_COMPRESSION)
        bare = trial.calling_for(Measure.MORE_TOP_STEEL)
        # A topping's bars are not fitted until the stresses at release pass.
        if bare := [check for check in bare if not ((pulled or pressed) and self._is_of_a_topping(check))]:
            if self.job.awaits_top_bars:
                self.has_waited = True
                return Verdict.HOPELESS, None
            at_top = count_of([group for group in pattern if self.grid.top and group.y == self.grid.top.y])
            if at_top and self.job.strand and any(check.limit is None for check in bare):
                return Verdict.HOPELESS, None  # it cracks out to the ends, where strands have no bond
            return Verdict.TOO_FEW, replace(allowance, least_top=at_top + 1)
        if (pulled or pressed) and self.job.strand:
            return Verdict.TOO_MANY, self._tightened(allowance, pulled, pressed)
        if trial.calling_for(Measure.LIFT_FURTHER_IN):
            if self._inset is None or self._inset + _INSET_STEP > MOST_INSET:
                return Verdict.HOPELESS, None
            self._lift_at(self._inset + _INSET_STEP)
            return Verdict.HOPELESS, allowance
        # Without stirrups to add, only more steel can raise the resistance to shear.
        return Verdict.HOPELESS if self.job.designs_stirrups else Verdict.TOO_FEW, None

    def _raised(self, pattern: Pattern, over: float) -> float:
        """Camber is what the self-weight leaves of the prestress's bow, so it falls faster than the eccentricity."""
        centroid = centroid_of(pattern)
        return centroid + max((self.grid.middle - centroid) * (1 - 1 / over) / 2, 1.0)

    @staticmethod
    def _tightened(allowance: Allowance, pulled: list[Check], pressed: list[Check]) -> Allowance:
        is_modelled = all(check.id.endswith("-tension") for check in pulled)
        # The model knows no crack widths or least steel, so a wide miss of those says little of the stress.
        is_telling = is_modelled or _over(pulled) < _NEAR_MISS
        # Where steel takes the tension, the utilisation is less than that of the stress. So the steps grow.
        tension = min(0.975, allowance.tension**2, 1 / _over(pulled)) if is_telling else 0.75
        return replace(
            allowance,
            tension=allowance.tension * (tension if pulled else 1),
            compression=allowance.compression * (0.995 / _over(pressed) if pressed else 1),
            may_crack=allowance.may_crack and is_modelled,
        )

    def completed(self, pattern: Pattern | None) -> Trial:
        """That main steel (None: as drawn), with the stirrups and other bars that it needs, unless it fails anyway."""
        return self._fitted(self.verify(pattern), not self.job.designs_stirrups, is_drawn=pattern is None)

    def tried(self, pattern: Pattern) -> Trial:
        """Likewise, but with no more checks than tell whether it passes. Its own stirrups wait until it is `chosen`."""
        trial = self.verify(pattern, may_stop=True)
        if trial.failures or not self.job.designs_stirrups:
            return self._fitted(trial, not self.job.designs_stirrups)
        if (project := self._with_stirrups(trial)) != trial.project:
            self._unconfirmed[trial] = project
            self._changes["stirrups"] = project.girders[self.job.name].stirrups
        self.patience.note(trial)
        return trial

    def chosen(self, trial: Trial) -> Trial:
        """The trial of an attempt that passes, with its own stirrups if it passes with those too."""
        if trial not in self._unconfirmed:
            return trial
        fitted = self._fitted(self._verified(self._unconfirmed[trial]), True)
        return trial if fitted.failures else fitted

    def _fitted(self, trial: Trial, is_fitted: bool, is_drawn: bool = False) -> Trial:
        """`is_fitted` if its stirrups are its own, and no first guess."""
        for _ in range(_MOST_ROUNDS):
            if trial.calling_for(*_WHATEVER_THE_STIRRUPS) or (is_fitted and not trial.failures):
                break
            early = trial.calling_for(*_AT_RELEASE, *() if is_drawn else _LIFTING)
            in_topping = [check for check in trial.failures if self._is_of_a_topping(check)]
            if len(early) > len(in_topping) and not trial.calling_for(Measure.MORE_STEEL_AT_ENDS):
                break
            project = trial.project if is_fitted else self._with_stirrups(trial)
            once = [check for need in _ONCE_A_ROUND for check in trial.calling_for(need)[:1]]
            wanting = trial.calling_for(*FITTED, *_LIFTING if is_drawn else ())
            for check in (*(one for one in wanting if need_of(one) not in _ONCE_A_ROUND), *once, *in_topping[:1]):
                if is_fitted or need_of(check) not in (Measure.MORE_STIRRUPS, Measure.MORE_STIRRUP_LEGS):
                    change = next(self._changes_for(project, check, trial.allowed(check)), None)
                    project = change.project if change else project
            if in_topping:
                self._stopped.clear()
                self._in_toppings = self._bars_in(project, is_precast=False)
            if (girder := project.girders[self.job.name]) != trial.project.girders[self.job.name]:
                self._changes |= {key: getattr(girder, key) for key in _FITTED_KEYS}
            elif is_fitted and project.sections == trial.project.sections:
                break
            trial, is_fitted = trial if project == trial.project else self._verified(project), True
        self.patience.note(trial)
        return trial

    def _with_stirrups(self, trial: Trial) -> Project:
        job, end_zone = self.job, trial.check(END_ZONE.id)
        splitting = float(end_zone.demand) / trial.allowed(end_zone) if end_zone and end_zone.demand else 0.0
        zones = stirrups_for(trial.state, job.context.code, job.stirrup, job.stock, splitting, 1 / trial.target)
        return with_girder(trial.project, job.name, stirrups=(*zones, *self._others))

    def _changes_for(self, project: Project, check: Check, allowed: float = 1.0) -> Iterator[Change]:
        """Those of its need, unless the design rules keep what they would change."""
        job, rules, need = self.job, self.job.girder.design, need_of(check)
        is_free = {
            Measure.MORE_STIRRUPS: job.designs_stirrups,
            Measure.MORE_STIRRUP_LEGS: job.designs_stirrups,
            Measure.CLOSED_STIRRUPS: job.designs_stirrups,
            **dict.fromkeys((Measure.MORE_HANGERS, Measure.MORE_LEDGE_TIES), True),
            **dict.fromkeys(
                (Measure.TORSION_BARS, Measure.TORSION_TOP_BARS, Measure.TORSION_BOTTOM_BARS), not rules.keep_main_steel
            ),
            Measure.MORE_TRANSVERSE_BARS: not rules.keep_transverse_bars,
            Measure.MORE_TOP_STEEL: rules.top_bars and not rules.keep_main_steel and self._is_of_a_topping(check),
            Measure.SIDE_FACE_BARS: not rules.keep_main_steel,
            Measure.STEEL_AT_CUTS: True,
            Measure.LONGER_BEARING: not rules.keep_bearings,
            **dict.fromkeys(_LIFTING, job.designs_lifting_points),
        }
        if need is not None and is_free.get(need):
            cure = next(cure for cure in check.cures if cure.measure is need)
            yield from changes_for(Request(project, job.name, check, cure, allowed))

    def heeding_advice(self, trial: Trial) -> Trial:
        """A design that meets more of the advice, where that takes no more main steel and makes nothing fail."""
        for check_id in [check.id for check in trial.advice]:
            check = trial.check(check_id)
            changes = self._changes_for(trial.project, check) if check and check.is_exceeded else ()
            for change in islice(changes, _STEPS_FOR_ADVICE):
                now = (changed := self._verified(change.project)).check(check_id)
                if changed.failures:
                    break
                if not (now and now.is_exceeded):
                    trial = changed
                    break
        return trial
