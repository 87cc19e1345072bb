"""Independent tasks on all cores."""

import gc
import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from typing import TypeVar

from engine.calc.progress import Progress, Update

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
# A worker takes about a second to start, and about 100 MB.
_LEAST_TASKS_EACH = 2
_POLL_SECONDS = 0.2
_OBJECTS_BETWEEN_COLLECTIONS = 10_000


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else min(os.cpu_count() or 1, 60)  # Windows waits on 61 at most


def _run_in_worker(function: Callable[[_Task], _Result], task: _Task) -> _Result:
    """A search for garbage would look through every module each time, so what outlives a first task is let be."""
    result = function(task)
    if not gc.get_freeze_count():
        gc.collect()
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    return result


def mapped(
    function: Callable[[_Task], _Result], tasks: Sequence[_Task], what: str, progress: Progress, workers: int | None
) -> list[_Result]:
    """The results in the order of the tasks. `workers` None uses all cores; tasks and results must pickle."""

    def tell(done: int) -> None:
        progress(Update(done / len(tasks), f"{done} of {len(tasks)} {what}"))

    workers = min(workers or cores(), len(tasks) // _LEAST_TASKS_EACH)
    if workers < 2 or multiprocessing.current_process().daemon:
        results = []
        for done, task in enumerate(tasks):
            tell(done)
            results.append(function(task))
        return results
    # Spawned on every system, since a fork of the window's threads can hang.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))
    try:
        futures = [pool.submit(_run_in_worker, function, task) for task in tasks]
        waiting = set(futures)
        while waiting:
            tell(len(tasks) - len(waiting))
            finished, waiting = wait(waiting, _POLL_SECONDS, FIRST_COMPLETED)
            for future in finished:
                future.result()
        return [future.result() for future in futures]
    finally:
        pool.shutdown(cancel_futures=True)
