"""Setting the power of Lights objects at every step. Standard library only: it runs in the engine's process."""

from collections.abc import Callable, Mapping, Sequence

from eaplugin.energyplus.coupling.library import Library, State
from eaplugin.errors import SimulationError
from eaplugin.messages import Message

_RUN_PERIOD = 3  # the kind of simulation


class LightDriver:
    """Plays back powers that were worked out for the `days` of an earlier run of the same model.

    `lights` gives each name its EMS variable (`daylighting.relays`), or none.
    `rows_of` takes a day's place among those, its number of steps, and the number of lights. Warm-up repeats the day
    that comes next. Sizing periods, which all come before the RunPeriods, are left to the engine.
    """

    def __init__(
        self,
        library: Library,
        state: State,
        lights: Mapping[str, str],
        days: Sequence[Sequence[int]],
        rows_of: Callable[[int, int, int], Sequence[Sequence[float]]],
        on_failure: Callable[[BaseException], None],
    ) -> None:
        self._library, self._lights, self._days = library, lights, days
        self._rows_of, self._on_failure = rows_of, on_failure
        self._handles: list[tuple[Callable[[int, int, float], None], int, float]] = []
        self._rows: Sequence[Sequence[float]] = ()
        self._next_day = 0
        self._last_row = 1 << 30  # beyond any row, so that the first step begins a day
        library.before_gains(state, self._step)

    def _step(self, state: int) -> None:
        try:
            library = self._library
            if not library.is_ready(state):
                return
            row = library.hour(state) * library.steps_an_hour(state) + library.step_number(state) - 1
            if row <= self._last_row:
                self._begin_day(state)
            self._last_row = row
            if self._rows:
                for (put, handle, extra), watts in zip(self._handles, self._rows[row], strict=True):
                    put(state, handle, watts + extra)
        except BaseException as error:  # ctypes would print it and carry on
            self._on_failure(error)

    def _begin_day(self, state: int) -> None:
        library = self._library
        if not self._handles:
            self._handles = [self._handle(state, name, relay) for name, relay in self._lights.items()]
        self._rows = ()
        if library.kind_of_simulation(state) != _RUN_PERIOD:
            return
        place = self._next_day
        if not library.warming_up(state):
            if list(self._days[place]) != [library.month(state), library.day(state)]:
                raise SimulationError(Message("lighting.other_days"))
            self._next_day += 1
        self._rows = self._rows_of(place, 24 * library.steps_an_hour(state), len(self._lights))

    def _handle(self, state: int, name: str, relay: str) -> tuple[Callable[[int, int, float], None], int, float]:
        """Return what sets the lights' power, its handle, and what to add to the power."""
        if relay:
            find, put = self._library.ems_variables()
            handle = find(state, relay.encode())
        else:
            put = self._library.set_actuator
            handle = self._library.actuator(state, b"Lights", b"Electricity Rate", name.encode())
        if handle <= 0:
            raise SimulationError(Message("lighting.no_actuator", name=name))
        return put, handle, 1.0 if relay else 0.0
