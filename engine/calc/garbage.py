"""Python's search for garbage, held back while a long calculation makes many small objects that mostly stay alive."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def seldom_collected(objects: int = 20_000) -> Iterator[None]:
    """It waits for that many new objects, in place of the usual 700. The search took up to a tenth of the time."""
    before = gc.get_threshold()
    if is_raised := 0 < before[0] < objects:
        gc.set_threshold(objects)
    try:
        yield
    finally:
        if is_raised:
            gc.set_threshold(*before)
