"""A web's principal tension in service, and the shear stress from which its ends need struts and ties."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.calc.check import Check, Identity, not_applicable, not_checked
from engine.calc.cure import Cure, Measure
from engine.calc.formula import define, solved, sqrt
from engine.calc.units import Unit
from engine.checks.common import SERVICE, ULTIMATE, against, cases_at, held
from engine.checks.loaded import Loaded
from engine.checks.principal import UncrackedWeb
from engine.checks.sheared import Sheared
from engine.codes.highway import HighwayRules

PRINCIPAL = Identity.titled("principal-tension", "Principal tension in the web")
END_REGION = Identity.titled("end-region-struts-and-ties", "Struts and ties at the ends")


def principal_tension_check(sheared: Sheared, rules: HighwayRules) -> Check:
    stage = sheared.stage
    if (limit := rules.principal_tension(stage.parts[0].properties)) is None:
        return not_applicable(PRINCIPAL, "A pretensioned girder of this strength is spared it.", group=SERVICE)
    loaded = Loaded.in_design(stage, "frequent")
    net = np.abs(loaded.shear - stage.prestress_shear())
    fibre = UncrackedWeb(sheared.anatomy, loaded, net, sheared.uncracked.from_face).weakest_fibre(float(limit), "web")
    force = solved("V_s", net, Unit.FORCE, "shear in service, less what harped strands carry")
    shear = define("τ", force / (fibre.lever * fibre.width), Unit.STRESS, "shear stress there")
    half = fibre.compression / 2
    tension = define("f_1", sqrt(half**2 + shear**2) - half, Unit.STRESS, "principal tension", limit.clause)
    rule = against(tension, limit, sheared.beyond_critical & sheared.in_span)
    check = held(PRINCIPAL, SERVICE, rule, sheared.x, cases_at(stage, loaded.names))
    return check.advised(
        "Widen the web, or harp strands.", Cure(Measure.LARGER_SECTION), Cure(Measure.STRONGER_CONCRETE)
    )


def end_region_checks(sheared: Sheared, rules: HighwayRules) -> Iterator[Check]:
    assert sheared.resistance.truss is not None
    stations, limit = sheared.stage.layout.stations, rules.strut_and_tie_stress(sheared.web.concrete)
    critical = [stations.index_of(side.critical) for side in sheared.sides if side.is_in_span]
    rule = against(sheared.resistance.truss.stress, limit, np.isin(np.arange(len(sheared.x)), critical))
    check = held(END_REGION, ULTIMATE, rule, sheared.x, sheared.cases)
    if check.is_exceeded:
        reason = "The shear stress is so high that an end which is not built in must be designed by struts and ties."
        yield replace(not_checked(END_REGION, reason, limit.clause, ULTIMATE), is_undecided=True)
    else:
        yield not_applicable(
            END_REGION, "The shear stress is low enough to design them by sections.", limit.clause, ULTIMATE
        )
