"""Finite element runs with default settings, each in a process of its own so that its memory can be read."""

import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor

from engine.results.fe.runs import run_anchor, run_load_test
from tests.benchmarks.measure import Figure
from tests.support import project

CASES = (
    ("Flexural load test", run_load_test, "test-girder", ("test girder", "flexure"), {}, 20),
    ("Shear load test", run_load_test, "test-girder", ("test girder", "shear"), {}, 20),
    ("Flexural load test, preview", run_load_test, "test-girder", ("test girder", "flexure"), {"preview": True}, 10),
    ("Anchor, 40 mm", run_anchor, "anchors", ("geopolymer 40x35",), {}, 5),
)


def timed(run, example, names, options):
    """Seconds of processor time, and the process's peak memory in MB where the system tells it."""
    start = time.process_time()
    run(project(example), *names, **options)
    elapsed = time.process_time() - start
    if sys.platform == "win32":
        return elapsed, None
    import resource

    return elapsed, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def figures():
    for label, *case, limit in CASES:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            elapsed, memory = pool.submit(timed, *case).result()
        yield Figure(f"Finite elements: {label}", elapsed, "s", at_most=limit)
        if memory:
            yield Figure(f"Finite elements: {label}, memory", memory, "MB", at_most=1000)
