"""Setting the engine's weather actuators at every step. Standard library only: the engine's process uses it too."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from eaplugin.energyplus.coupling.library import Library, State
from eaplugin.errors import SimulationError
from eaplugin.messages import Message

#: Our columns and their actuators. Pressure, longwave, rain and snow have none, and come from the EPW.
ACTUATORS = {
    "temp_air": b"Outdoor Dry Bulb",
    "temp_dew": b"Outdoor Dew Point",
    "relative_humidity": b"Outdoor Relative Humidity",
    "dni": b"Direct Solar",
    "dhi": b"Diffuse Solar",
    "wind_speed": b"Wind Speed",
    "wind_direction": b"Wind Direction",
}
_DESIGN_DAYS = (1, 4)  # kinds of simulation: a design day, and one repeated for HVAC sizing


class EngineDay(NamedTuple):
    """The day that the engine is on, with the EPW's year and the RunPeriod's, and the minutes of its step."""

    file_year: int
    calendar_year: int
    month: int
    day: int
    step: int


RowsOf: TypeAlias = Callable[[EngineDay], Sequence[Sequence[float]]]


class Injector:
    """Feeds one run. `rows_of` gives a day's rows in the order of `ACTUATORS`; `on_failure` gets any exception.

    The date and step are asked of the engine each time, never counted: warm-up repeats days, and the engine may
    skip 29 February. Its clock in minutes is stale at this calling point, but its hour and step number are right.
    """

    def __init__(
        self,
        library: Library,
        state: State,
        rows_of: RowsOf,
        on_failure: Callable[[BaseException], None],
    ) -> None:
        self._library = library
        self._client: tuple[RowsOf, Callable[[BaseException], None]] | None = rows_of, on_failure
        self._handles: list[int] = []
        self._rows: Sequence[Sequence[float]] = ()
        self._steps_an_hour = 0
        self._last_row = 1 << 30
        library.before_weather(state, self._step)

    def detach(self) -> None:
        """Do nothing from now on, and let go of the weather. The engine has no way to remove a callback."""
        self._client, self._rows = None, ()

    def _step(self, state: int) -> None:
        if self._client is None:
            return
        rows_of, on_failure = self._client
        try:
            library = self._library
            row = library.hour(state) * self._steps_an_hour + library.step_number(state) - 1
            if row <= self._last_row:
                self._begin_day(state, rows_of)
                row = library.hour(state) * self._steps_an_hour + library.step_number(state) - 1
            self._last_row = row
            if self._rows:
                for handle, value in zip(self._handles, self._rows[row], strict=True):
                    library.set_actuator(state, handle, value)
        except BaseException as error:  # ctypes would print it and carry on
            on_failure(error)

    def _begin_day(self, state: int, rows_of: RowsOf) -> None:
        library = self._library
        self._steps_an_hour = library.steps_an_hour(state)
        if not self._handles:
            self._handles = [self._handle(state, name) for name in ACTUATORS.values()]
        self._rows = ()
        if library.kind_of_simulation(state) in _DESIGN_DAYS:
            for handle in self._handles:
                library.reset_actuator(state, handle)
            return
        years = library.file_year(state), library.calendar_year(state)
        self._rows = rows_of(EngineDay(*years, library.month(state), library.day(state), 60 // self._steps_an_hour))

    def _handle(self, state: int, name: bytes) -> int:
        handle = int(self._library.actuator(state, b"Weather Data", name, b"Environment"))
        if handle < 0:
            raise SimulationError(Message("attach.no_actuator", name=name.decode()))
        return handle
