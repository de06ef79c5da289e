"""Where a sweep's cases run: on this machine's cores, or on a Dask cluster. Either way each weather is made once."""

import threading
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from eaplugin._version import __version__
from eaplugin.energyplus.runner import Progress
from eaplugin.energyplus.weather_files import Order
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.provider import WeatherProvider
from eaplugin.studies.pool import side_by_side
from eaplugin.studies.sweep.cases import Case, Files, Outcome, make_weather, run_case


class Task(NamedTuple):
    """A case, its weather, and the files of that weather which it needs."""

    case: Case
    weather: WeatherProvider
    order: Order

    @property
    def sharing(self) -> Hashable:
        """What is equal for the tasks that can share those files."""
        calendar = self.order.calendar._replace(days=tuple(self.order.calendar.days))  # a list cannot be a key
        return id(self.weather), self.order._replace(calendar=calendar)


def on_cores(
    tasks: Sequence[Task], jobs: int, scratch: Path, progress: Progress | None
) -> Iterator[tuple[int, Outcome]]:
    """Yield each task's place and outcome as it ends. Weather files are held only while cases wait for them."""
    waiting = Counter(task.sharing for task in tasks)
    locks = {key: threading.Lock() for key in waiting}
    made: dict[Hashable, Files] = {}

    def files(task: Task) -> Files:
        key = task.sharing
        with locks[key]:
            if key not in made:
                made[key] = make_weather(task.weather, task.order, packed=False, scratch=scratch)
            waiting[key] -= 1
            return made[key] if waiting[key] else made.pop(key)

    groups = list(waiting)
    order = sorted(range(len(tasks)), key=lambda place: groups.index(tasks[place].sharing))
    calls: list[Callable[[Progress], Outcome]] = [
        partial(run_case, tasks[place].case, tasks[place].weather, partial(files, tasks[place]), scratch)
        for place in order
    ]
    return ((order[place], outcome) for place, outcome in side_by_side(calls, jobs, progress))


def on_cluster(tasks: Sequence[Task], address: str, progress: Progress | None) -> Iterator[tuple[int, Outcome]]:
    """Yield each task's place and outcome as it ends. The scheduler gives a lost worker's tasks to the others."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError(Message("sweep.needs_dask")) from None
    try:
        client = Client(address, timeout=15, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(Message("sweep.no_scheduler", address=address, cause=str(error))) from None
    with client:
        try:
            versions = set(client.run(_version).values())
        except Exception as error:  # whatever a worker without eaplugin raises
            raise InputError(
                Message("sweep.workers_lack_eaplugin", address=address, version=__version__, cause=repr(error))
            ) from None
        if versions - {__version__}:
            raise InputError(
                Message("sweep.workers_differ", address=address, theirs=sorted(versions), version=__version__)
            )
        # As tasks and not scattered, so that the scheduler can make them again when their worker is lost.
        weathers = {id(task.weather): task.weather for task in tasks}
        providers = {key: client.submit(_same, weather, pure=False) for key, weather in weathers.items()}
        one_of_each = {task.sharing: task for task in tasks}
        files = {
            key: client.submit(make_weather, providers[id(task.weather)], task.order, packed=True, pure=False)
            for key, task in one_of_each.items()
        }
        places = {
            client.submit(run_case, task.case, providers[id(task.weather)], files[task.sharing], pure=False): place
            for place, task in enumerate(tasks)
        }
        del files
        for done, future in enumerate(as_completed(list(places), loop=client.loop), 1):
            try:
                outcome = future.result()
            except Exception as error:  # such as a case that killed each worker that tried it
                outcome = Outcome(error=Message("sweep.worker_failed", kind=type(error).__name__, cause=str(error)))
            yield places.pop(future), outcome
            if progress:
                progress("simulation", done / len(tasks))


def _version() -> str:
    return __version__


def _same(weather: WeatherProvider) -> WeatherProvider:
    return weather
