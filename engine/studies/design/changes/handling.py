"""Changes to how a girder is lifted, hauled and braced."""

import math
from collections.abc import Iterator

from engine.calc.cure import Measure
from engine.model.rings import neat
from engine.studies.design.changes.request import Change, Makers, Request

# Of the length: past this, the overhangs of a hanging girder bend it more than its span.
MOST_INSET = 0.21


def _lifted(request: Request, sign: int) -> Iterator[Change]:
    girder = request.girder
    if len(points := sorted(girder.lifting_points)) != 2:
        return
    now, step = min(points[0], girder.length - points[1]), request.job.stock.up_to(50, 0.02 * girder.length)
    at = request.job.stock.up_to(50, now) + sign * step
    while 0.02 * girder.length <= at <= MOST_INSET * girder.length:
        yield request.of_girder(f"Lift it {at:g} mm from each end", lifting_points=(neat(at), neat(girder.length - at)))
        at += sign * step


def _closer_braces(request: Request) -> Iterator[Change]:
    girder = request.girder
    for bays in range(2, 9):
        spacing = request.job.stock.up_to(50, girder.span / bays)
        if spacing < (girder.handling.brace_spacing or math.inf):
            handling = girder.handling.model_copy(update={"brace_spacing": spacing})
            yield request.of_girder(f"Brace it against twisting every {spacing:g} mm", handling=handling)


def _better_hauled(request: Request) -> Iterator[Change]:
    """Supports further in cost nothing, so they come before another truck."""
    girder = request.girder
    if (supports := girder.transport_supports) is None or (stiffness := girder.handling.truck_stiffness) is None:
        return
    for more in (0.03, 0.06):
        if (inset := request.job.stock.up_to(50, supports[0] + more * girder.length)) <= 0.2 * girder.length:
            moved = girder.handling.model_copy(update={"transport_supports": inset, "right_transport_support": None})
            yield request.of_girder(f"Carry it {inset:g} mm from each end", handling=moved)
    for factor in (1.25, 1.6, 2, 3):
        stiffer = 1e8 * math.ceil(stiffness * factor / 1e8)
        handling = girder.handling.model_copy(update={"truck_stiffness": stiffer})
        yield request.of_girder(f"Use a truck of {stiffer / 1e6:g} kN·m for each radian of roll", handling=handling)


MAKERS: Makers = {
    Measure.LIFT_FURTHER_IN: lambda request: _lifted(request, 1),
    Measure.LIFT_FURTHER_OUT: lambda request: _lifted(request, -1),
    Measure.CLOSER_BRACES: _closer_braces,
    Measure.STIFFER_TRUCK: _better_hauled,
}
