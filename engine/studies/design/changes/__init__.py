"""A check's cure, turned into changes of the project. Nothing here judges a change: the real checks do."""

from collections.abc import Iterator
from contextlib import suppress

from engine.calc.errors import InputError
from engine.studies.design.changes import bars, handling, member, stirrups, strands, torsion
from engine.studies.design.changes.request import Change, Request

__all__ = ["Change", "Request", "changes_for"]

_MAKERS = [pair for module in (strands, bars, stirrups, torsion, member, handling) for pair in module.MAKERS.items()]


def changes_for(request: Request) -> Iterator[Change]:
    """From the smallest that is likely to do. They end where the project would no longer be valid."""
    for measure, maker in _MAKERS:
        if measure is request.cure.measure:
            with suppress(InputError):
                yield from maker(request)
