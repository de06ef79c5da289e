"""Running simulations side by side. Each engine has a process of its own, so threads are enough to watch them."""

import os
import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, as_completed
from functools import partial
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
    tasks: Iterable[Callable[[Progress], Result]], jobs: int, progress: Callable[[float], None]
) -> Generator[tuple[int, Result], None, None]:
    """Yield each task's place and result as it ends. An exception, Ctrl-C included, stops the engines of the others.

    Tasks are drawn only as they are needed. `progress` gets the number of tasks done, with their fractions.
    """
    stop = threading.Event()
    shares_done: list[float] = []
    places: dict[Future[Result], int] = {}

    def report(place: int, stage: str, share: float) -> None:
        if stop.is_set():
            raise CancelledError
        if stage == "simulation":
            shares_done[place] = share
            progress(sum(shares_done))

    def next_ended() -> tuple[int, Result]:
        future = next(as_completed(places))
        return places.pop(future), future.result()

    with ThreadPoolExecutor(jobs) as pool:
        try:
            for place, task in enumerate(tasks):
                shares_done.append(0.0)
                places[pool.submit(task, partial(report, place))] = place
                while len(places) > jobs:  # one task waits, so that a core that comes free has work at once
                    yield next_ended()
            while places:
                yield next_ended()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def as_share_of(total: int, progress: Progress | None) -> Callable[[float], None]:
    """Return a function that takes a number of tasks done, and tells a user's `progress` their share."""

    def report(done: float) -> None:
        if progress:
            progress("simulation", done / total)

    return report
