"""Where a sweep's cases run: on this machine's cores, or on a Dask cluster.

Either way each weather is made once, and cases are drawn from their source only a little ahead of the work.
"""

import threading
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from eaplugin._version import __version__
from eaplugin.energyplus.runner import Progress
from eaplugin.energyplus.weather_files import Order
from eaplugin.errors import EapluginError, InputError
from eaplugin.messages import Message
from eaplugin.provider import WeatherProvider
from eaplugin.studies.pool import side_by_side
from eaplugin.studies.sweep.cases import Case, Files, Outcome, make_weather, run_case

_SECONDS_TO_CONNECT = 15
#: A cluster gets this many cases for each of its threads, so that none of them waits for the client.
_CASES_A_THREAD = 2
#: A cluster that grows with its queue must see one, even while it has no workers.
_FEWEST_CASES_SENT = 32


class Task(NamedTuple):
    """A case, and the files of its weather that it needs."""

    name: str
    case: Case
    order: Order

    @property
    def sharing(self) -> Hashable:
        """What is equal for the tasks of one weather that can share those files."""
        calendar = self.order.calendar._replace(days=tuple(self.order.calendar.days))  # a list cannot be a key
        return self.order._replace(calendar=calendar)


class Batch(NamedTuple):
    """The tasks on one weather, at one step and seed."""

    weather: WeatherProvider
    tasks: Sequence[Task]


class _SharedFiles:
    """Weather files that the first case to need them makes. They go when the last case that holds them has ended."""

    def __init__(self, make: Callable[[], Files]) -> None:
        self._make = make
        self._lock = threading.Lock()
        self._files: Files | None = None

    def __call__(self) -> Files:
        with self._lock:
            if self._files is None:
                self._files = self._make()
            return self._files


def on_cores(
    batches: Iterable[Batch], jobs: int, scratch: Path, progress: Callable[[float], None]
) -> Generator[tuple[str, Outcome], None, None]:
    """Yield each case's name and outcome as it ends. `progress` gets the number of cases done, with their fractions."""
    names: list[str] = []
    # One case more than `jobs` is under way, so that no core waits while weather is made or results are read.
    engine_turn = threading.Semaphore(jobs)

    def calls() -> Iterator[Callable[[Progress], Outcome]]:
        for weather, tasks in batches:
            files = {
                task.sharing: _SharedFiles(partial(make_weather, weather, task.order, packed=False, scratch=scratch))
                for task in tasks
            }
            for task in tasks:
                names.append(task.name)
                yield partial(run_case, task.case, weather, files[task.sharing], scratch, engine_turn=engine_turn)

    with closing(side_by_side(calls(), jobs + 1, progress)) as ended:
        for place, outcome in ended:
            yield names[place], outcome


def on_cluster(
    batches: Iterable[Batch], address: str, progress: Callable[[float], None]
) -> Generator[tuple[str, Outcome], None, None]:
    """Yield as `on_cores` does. The scheduler gives a lost worker's tasks to the others."""
    with _client_of(address) as client:
        from distributed import as_completed

        sent = as_completed(loop=client.loop)
        names: dict[Any, str] = {}
        done = 0

        def next_ended() -> tuple[str, Outcome]:
            nonlocal done
            future = next(sent)
            done += 1
            progress(done)
            return names.pop(future), _outcome_of(future)

        for batch in batches:
            most_sent = max(_CASES_A_THREAD * sum(client.nthreads().values()), _FEWEST_CASES_SENT)
            for name, future in _submit(client, batch):
                names[future] = name
                sent.add(future)
                while sent.has_ready() or len(names) >= most_sent:
                    yield next_ended()
        while names:
            yield next_ended()


def _submit(client: Any, batch: Batch) -> Iterator[tuple[str, Any]]:
    """The weather is sent as a task and not scattered, so that the scheduler can give it again if a worker is lost."""
    provider = client.submit(_same, batch.weather, pure=False)
    orders = {task.sharing: task.order for task in batch.tasks}
    files = {key: client.submit(make_weather, provider, each, packed=True, pure=False) for key, each in orders.items()}
    for task in batch.tasks:
        yield task.name, client.submit(run_case, task.case, provider, files[task.sharing], pure=False)


def _outcome_of(future: Any) -> Outcome:
    try:
        outcome: Outcome = future.result()
    except Exception as error:  # such as a case that killed each worker that tried it
        cause = error.message if isinstance(error, EapluginError) else str(error)
        return Outcome(error=Message("sweep.worker_failed", kind=type(error).__name__, cause=cause))
    return outcome


def _client_of(address: str) -> Any:
    """Connect to a cluster whose workers have this version of eaplugin."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(Message("sweep.needs_dask")) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(Message("sweep.no_scheduler", address=address, cause=str(error))) from None
    try:
        versions = set(client.run(_version).values())
    except Exception as error:  # whatever a worker without eaplugin raises
        refusal = Message("sweep.workers_lack_eaplugin", address=address, version=__version__, cause=repr(error))
    else:
        if versions <= {__version__}:
            return client
        refusal = Message("sweep.workers_differ", address=address, theirs=sorted(versions), version=__version__)
    client.close()
    raise InputError(refusal)


def _version() -> str:
    return __version__


def _same(weather: WeatherProvider) -> WeatherProvider:
    return weather
