"""The few functions of EnergyPlus's C interface that eaplugin calls.

Binding them here, and not through pyenergyplus, works with every installation, costs less at each step, and
leaves the prototypes of a user's own pyenergyplus untouched.
"""

from collections.abc import Callable
from ctypes import CDLL, CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_void_p
from typing import Any, TypeAlias

State: TypeAlias = int | c_void_p

_ON_STEP = CFUNCTYPE(None, c_void_p)
_ON_PROGRESS = CFUNCTYPE(None, c_int)


class Library:
    """A loaded engine."""

    def __init__(self, dll: CDLL) -> None:
        def bind(name: str, result: Any, *arguments: Any) -> Any:
            function = dll[name]  # indexing makes a new function object; an attribute would be shared
            function.restype, function.argtypes = result, arguments
            return function

        def number(name: str) -> Callable[[State], int]:
            function: Callable[[State], int] = bind(name, c_int, c_void_p)
            return function

        self._bind = bind
        self.version = bind("energyPlusVersion", c_char_p)
        self.new_state = bind("stateNew", c_void_p)
        self.set_root = bind("setEnergyPlusRootDirectory", None, c_void_p, c_char_p)
        self.set_console_output = bind("setConsoleOutputState", None, c_void_p, c_int)
        self.stop = bind("stopSimulation", None, c_void_p)
        self.issue_severe = bind("issueSevere", None, c_void_p, c_char_p)
        self.actuator = bind("getActuatorHandle", c_int, c_void_p, c_char_p, c_char_p, c_char_p)
        self.set_actuator = bind("setActuatorValue", None, c_void_p, c_int, c_double)
        self.reset_actuator = bind("resetActuator", None, c_void_p, c_int)
        self.kind_of_simulation, self.warming_up = number("kindOfSim"), number("warmupFlag")
        self.is_ready = number("apiDataFullyReady")
        self.file_year, self.calendar_year = number("year"), number("calendarYear")
        self.month, self.day, self.hour = number("month"), number("dayOfMonth"), number("hour")
        self.step_number, self.steps_an_hour = number("zoneTimeStepNum"), number("numTimeStepsInHour")
        self._run = bind("energyplus", c_int, c_void_p, c_int, POINTER(c_char_p))
        self._before_weather = bind("callbackBeginZoneTimestepBeforeSetCurrentWeather", None, c_void_p, _ON_STEP)
        self._before_gains = bind("callbackBeginZoneTimeStepBeforeInitHeatBalance", None, c_void_p, _ON_STEP)
        self._on_progress = bind("registerProgressCallback", None, c_void_p, _ON_PROGRESS)
        self._callbacks: list[Any] = []  # the engine holds bare pointers to these

    def ems_variables(self) -> tuple[Any, Any]:
        """Return the functions that find and set a variable of the EMS. Older engines have none."""
        find = self._bind("getEMSGlobalVariableHandle", c_int, c_void_p, c_char_p)
        return find, self._bind("setEMSGlobalVariableValue", None, c_void_p, c_int, c_double)

    def before_weather(self, state: State, callback: Callable[[int], None]) -> None:
        """Call back just before each step's weather is set. From any later point, values arrive a step late."""
        self._callbacks.append(_ON_STEP(callback))
        self._before_weather(state, self._callbacks[-1])

    def before_gains(self, state: State, callback: Callable[[int], None]) -> None:
        """Call back before each step's lights and other internal gains are worked out."""
        self._callbacks.append(_ON_STEP(callback))
        self._before_gains(state, self._callbacks[-1])

    def on_progress(self, state: State, callback: Callable[[int], None]) -> None:
        """Call back with the percentage done."""
        self._callbacks.append(_ON_PROGRESS(callback))
        self._on_progress(state, self._callbacks[-1])

    def run(self, state: State, arguments: list[str]) -> int:
        """Run the engine with command-line arguments, and return its exit status."""
        encoded = [argument.encode() for argument in ("energyplus", *arguments)]
        return int(self._run(state, len(encoded), (c_char_p * len(encoded))(*encoded)))
