"""Running simulations side by side. Each engine has a process of its own, so threads are enough to watch them."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from typing import TypeVar

from eaplugin.energyplus.runner import Progress
from eaplugin.errors import InputError
from eaplugin.messages import Message

Result = TypeVar("Result")


def usable_cores(jobs: int | None) -> int:
    """Return the number of simulations to run at once."""
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise InputError(Message("studies.bad_jobs", given=jobs))
    if jobs is not None:
        return jobs
    if hasattr(os, "sched_getaffinity"):  # Linux, where a job on a cluster may have only some of the cores
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def side_by_side(
    tasks: Sequence[Callable[[Progress], Result]], jobs: int, progress: Progress | None
) -> Iterator[tuple[int, Result]]:
    """Yield each task's place and result as it ends. An exception, Ctrl-C included, stops the engines of the others."""
    stop = threading.Event()
    done = [0.0] * len(tasks)

    def watched(place: int) -> Result:
        def report(stage: str, share: float) -> None:
            if stop.is_set():
                raise CancelledError
            if stage == "simulation" and progress:
                done[place] = share
                progress(stage, sum(done) / len(done))

        return tasks[place](report)

    with ThreadPoolExecutor(jobs) as pool:
        try:
            places = {pool.submit(watched, place): place for place in range(len(tasks))}
            for future in as_completed(places):
                yield places[future], future.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
