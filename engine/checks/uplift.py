"""Whether the girder lifts off a support."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.calc.arrays import Array
from engine.calc.check import Case, Check, Identity
from engine.calc.cure import Cure, Measure
from engine.calc.formula import define, given, solved
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.checks.common import ULTIMATE, against, held
from engine.girder.actions import LoadEffects
from engine.girder.joined_loads import JoinedEffects
from engine.girder.state import GirderState, StageState
from engine.statics.actions import Imposed
from engine.statics.effects import reactions_of

UPLIFT = Identity.titled("uplift", "Uplift at a support")
# Below this share of the weight, as from the usual short overhang, what lifts a support is not worth a line.
_SLIGHT = 0.05


def uplift_checks(state: GirderState) -> Iterator[Check]:
    """On its bearings, whenever the loads change: a cantilever may be loaded before the span that holds it down."""
    stages = {stage.loads: stage for stage in state.acting if stage.index >= state.layout.girder.erection}
    reactions = {load: _reactions(load) for load in {load for loads in stages for load in loads}}
    for stage in stages.values():
        rules, by_load = stage.layout.rules, np.array([reactions[load] for load in stage.loads])
        code, combinations = rules.equilibrium_factors(), stage.combinations("ultimate")
        lifting, holding = (1.0, 1.0) if rules.on_mean_basis else (code.lifting, code.holding)
        own = np.array([[each.factors_on(load.source) for load in stage.loads] for each in combinations])
        usual = np.array([(each.unfavourable, each.favourable) for each in combinations])
        # Surfacing with factors of its own counts as so much more or less of the usual permanent load.
        shares = own / usual[:, None]
        factors = np.array([(lifting or each.unfavourable, holding) for each in combinations])
        # But never as less adverse than that, where equilibrium has factors of its own.
        adverse = np.clip(shares, (1 if lifting else 0, 0), (np.inf, 1))
        # What is imposed on a continuous line keeps its own factor.
        is_imposed = np.array([[isinstance(load.source, Imposed)] for load in stage.loads])
        weights = np.where(is_imposed, own / factors[:, None], adverse)
        yield from _at_each_support(stage, by_load, factors, weights, code.clause)
        # Nor may a reaction for the design of the bearing be a pull.
        yield from _at_each_support(stage, _by_source(stage), usual, shares, combinations[0].clause)


def _whole(load: LoadEffects) -> Array:
    """The largest and the least reaction. What only may be there holds nothing down."""
    if not isinstance(load, JoinedEffects):
        return load.reactions
    return load.on_supports * [[not load.is_bound], [1]]


def _reactions(load: LoadEffects) -> Array:
    """What presses on each support and what lifts it. Of a permanent load, the lengths that do either count apart."""
    if load.is_variable:
        return _whole(load)
    if isinstance(load, JoinedEffects):
        return np.minimum(_whole(load), 0) * [[0], [1]] if load.apart is None else load.apart
    return reactions_of(load.beam, replace(load.loading, pattern="adverse"))[:, [0, -1]]


def _by_source(stage: StageState) -> Array:
    """As `_reactions`, but each source of permanent load presses or lifts as a whole."""
    own = np.array([_whole(load) for load in stage.loads])
    for source in {load.source for load in stage.loads if load.is_borne}:
        kin = [load.source == source for load in stage.loads]
        lifts = own[kin, 0].sum(axis=0) < 0
        own[kin] *= np.array([~lifts, lifts])
    return own


def _at_each_support(
    stage: StageState, reactions: Array, factors: Array, shares: Array, clause: Clause
) -> Iterator[Check]:
    """In each combination, `factors` are those on permanent loads that lift and that hold; `shares` are by load too."""
    others = "restraint and other loads" if stage.is_continuous else "non-structural weight"
    weighted = f", with {others} in proportion to {'their' if stage.is_continuous else 'its'} own factor"
    weighted *= bool((shares != 1).any())
    combinations, is_variable = stage.combinations("ultimate"), np.array([load.is_variable for load in stage.loads])
    on_variable = np.array([each.variable for each in combinations])
    permanent = given("γ_G,dst", factors[:, 0], Unit.NONE, "factor on permanent loads that lift", Origin.CODE, clause)
    relief = given("γ_G,stb", factors[:, 1], Unit.NONE, "factor on those that hold", Origin.CODE, clause)
    for side, (presses, pulls) in zip(("left", "right"), reactions.transpose(2, 1, 0), strict=True):
        lifting, holding = shares[..., 0] @ (-pulls * ~is_variable), shares[..., 1] @ (presses * ~is_variable)
        by_weight = solved("G_dst", lifting, Unit.FORCE, f"uplift under permanent loads{weighted}")
        variable = on_variable @ -pulls[is_variable]
        uplift = permanent * by_weight + solved("Q_dst", variable, Unit.FORCE, "design uplift under variable loads")
        if uplift.value.max() > _SLIGHT * holding.min():
            weight = solved("G_stb", holding, Unit.FORCE, f"permanent load that holds the support down{weighted}")
            lifts = define("F_dst", uplift, Unit.FORCE, "design force that lifts it", clause)
            holds = define("F_stb", relief * weight, Unit.FORCE, "design force that holds it down", clause)
            cases = [Case(stage.name, each.name, detail=f"{side} support") for each in combinations]
            check = held(UPLIFT, ULTIMATE, against(lifts, holds), None, cases)
            advice = f"Tie the girder down at the {side} support, or "
            if stage.is_continuous:
                yield check.advised(f"{advice}use spans that differ less, or softer bearings on the piers.")
            else:
                yield check.advised(f"{advice}shorten the other overhang.", Cure(Measure.SHORTER_OVERHANG))
