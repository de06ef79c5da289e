"""Setting the engine's weather actuators at every step. Standard library only: the engine's process uses it too."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from eaplugin.energyplus.coupling.library import DESIGN_DAY, HVAC_SIZING_DESIGN_DAY, Library, State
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
    skip 29 February.
    """

    def __init__(
        self,
        library: Library,
        state: State,
        rows_of: RowsOf,
        on_failure: Callable[[BaseException], None],
    ) -> None:
        self._library = library
        self._each_step = library.each_step(state)
        self._rows_of: RowsOf | None = rows_of
        self._on_failure: Callable[[BaseException], None] | None = on_failure
        self._handles: list[int] = []
        self._rows_of_today: Sequence[Sequence[float]] = ()
        self._previous_step: int | None = None
        library.before_weather(state, self._at_step)

    def detach(self) -> None:
        """Do nothing from now on, and let go of the weather. The engine has no way to remove a callback."""
        self._rows_of = None
        self._on_failure = None
        self._rows_of_today = ()

    def _at_step(self, state: int) -> None:
        if self._rows_of is None or self._on_failure is None:
            return
        try:
            step = self._each_step.step_of_day()
            if self._previous_step is None or step <= self._previous_step:
                self._begin_day(state, self._rows_of)
            self._previous_step = step
            if self._rows_of_today:
                self._each_step.set_actuators(self._handles, self._rows_of_today[step])
        except BaseException as error:  # ctypes would print it and carry on
            self._on_failure(error)

    def _begin_day(self, state: int, rows_of: RowsOf) -> None:
        """Fetch the day's rows. A design day has none, and keeps its own weather."""
        library = self._library
        if not self._handles:
            self._handles = [self._handle(state, name) for name in ACTUATORS.values()]
        self._rows_of_today = ()
        if library.kind_of_simulation(state) in (DESIGN_DAY, HVAC_SIZING_DESIGN_DAY):
            for handle in self._handles:
                library.reset_actuator(state, handle)
            return
        today = EngineDay(
            file_year=library.file_year(state),
            calendar_year=library.calendar_year(state),
            month=library.month(state),
            day=library.day(state),
            step=60 // library.steps_an_hour(state),
        )
        self._rows_of_today = rows_of(today)

    def _handle(self, state: int, name: bytes) -> int:
        handle = int(self._library.actuator(state, b"Weather Data", name, b"Environment"))
        if handle < 0:
            raise SimulationError(Message("attach.no_actuator", name=name.decode()))
        return handle
