"""Setting the power of Lights objects at every step. Standard library only: it runs in the engine's process."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from eaplugin.energyplus.coupling.library import RUN_PERIOD, Library, State
from eaplugin.errors import SimulationError
from eaplugin.messages import Message

#: A relay's variable holds the power plus this many watts, so that 0 can mean that the model's program is left alone.
RELAY_OFFSET = 1


class _Target(NamedTuple):
    """An actuator or a relay's variable: the function that sets it, its handle, and the watts to add."""

    set_value: Callable[[int, int, float], None]
    handle: int
    offset: float


class LightDriver:
    """Plays back powers that were worked out for the `days` of an earlier run of the same model.

    `lights` gives each name the variable of its relay (`light_relays`), or "".
    `rows_of` takes a day's place among the days, its number of steps, and the number of lights. Warm-up repeats the
    day that comes next. Sizing periods, which all come before the RunPeriods, are left to the engine.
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
        self._library = library
        self._each_step = library.each_step(state)
        self._lights = lights
        self._days = days
        self._rows_of = rows_of
        self._on_failure = on_failure
        self._targets: list[_Target] = []
        self._rows_of_today: Sequence[Sequence[float]] = ()
        self._next_day = 0
        self._previous_step: int | None = None
        library.before_gains(state, self._at_step)

    def _at_step(self, state: int) -> None:
        try:
            if not self._library.is_ready(state):
                return
            step = self._each_step.step_of_day()
            if self._previous_step is None or step <= self._previous_step:
                self._begin_day(state)
            self._previous_step = step
            if self._rows_of_today:
                for target, watts in zip(self._targets, self._rows_of_today[step], strict=True):
                    target.set_value(state, target.handle, watts + target.offset)
        except BaseException as error:  # ctypes would print it and carry on
            self._on_failure(error)

    def _begin_day(self, state: int) -> None:
        library = self._library
        if not self._targets:
            self._targets = [self._target(state, name, relay) for name, relay in self._lights.items()]
        self._rows_of_today = ()
        if library.kind_of_simulation(state) != RUN_PERIOD:
            return
        today = self._next_day
        if not library.warming_up(state):
            if list(self._days[today]) != [library.month(state), library.day(state)]:
                raise SimulationError(Message("lighting.other_days"))
            self._next_day += 1
        self._rows_of_today = self._rows_of(today, 24 * library.steps_an_hour(state), len(self._lights))

    def _target(self, state: int, name: str, relay: str) -> _Target:
        if relay:
            find_variable, set_variable = self._library.ems_variables()
            target = _Target(set_variable, find_variable(state, relay.encode()), RELAY_OFFSET)
        else:
            handle = self._library.actuator(state, b"Lights", b"Electricity Rate", name.encode())
            target = _Target(self._library.set_actuator, handle, 0)
        if target.handle <= 0:
            raise SimulationError(Message("lighting.no_actuator", name=name))
        return target
