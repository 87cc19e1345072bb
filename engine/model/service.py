"""A girder's own limits in service."""

from typing import Annotated, Literal

from pydantic import Field

from engine.calc.units import Unit
from engine.model.fields import Input, Model, Name, Real

_SpanRatio = Annotated[Real, Field(ge=50, le=5000)]
_BY_CODE = "Empty: by the code."


class Service(Model):
    """What is left empty is the code's."""

    total_deflection: Annotated[_SpanRatio | None, Input("Long-term deflection: span over", help=_BY_CODE)] = None
    later_deflection: Annotated[_SpanRatio | None, Input("Deflection after finishes: span over", help=_BY_CODE)] = None
    variable_deflection: Annotated[
        _SpanRatio | None, Input("Deflection under variable loads: span over", help=_BY_CODE)
    ] = None
    long_term: Annotated[
        Literal["time steps", "multipliers"],
        Input(
            "Long-term deflection by",
            help="Multipliers, under ACI alone: 24.2.4 for a reinforced beam, and PCI's for a prestressed one.",
        ),
    ] = "time steps"
    finishes_from: Annotated[
        Name | None, Input("Finishes fixed at", help='Empty: the first "load" stage.', refers_to="stage")
    ] = None
    crack_width: Annotated[
        Annotated[Real, Field(ge=0.05, le=1)] | None, Input("Crack width", Unit.LENGTH, _BY_CODE)
    ] = None
    least_frequency: Annotated[
        Real,
        Field(ge=0.1, le=100),
        Input("Minimum natural frequency", Unit.FREQUENCY, "The default is advice; any other value binds."),
    ] = 3
