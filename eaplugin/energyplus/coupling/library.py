"""The few functions of EnergyPlus's C interface that eaplugin calls.

Binding them here, and not through pyenergyplus, works with every installation, costs less at each step, and
leaves the prototypes of a user's own pyenergyplus untouched.
"""

import re
from collections.abc import Callable, Sequence
from ctypes import CDLL, CFUNCTYPE, POINTER, PyDLL, c_char_p, c_double, c_int, c_void_p
from typing import Any, TypeAlias

from eaplugin.messages import Message

State: TypeAlias = int | c_void_p

# What `kind_of_simulation` returns.
DESIGN_DAY = 1
RUN_PERIOD = 3
HVAC_SIZING_DESIGN_DAY = 4

_ON_STEP = CFUNCTYPE(None, c_void_p)
_ON_PROGRESS = CFUNCTYPE(None, c_int)


class MissingFunctionError(AttributeError):
    """The library is too old to have a function."""

    def __init__(self, function: str) -> None:
        super().__init__(Message("engine.no_function", function=function))
        self.function = function


class BasicLibrary:
    """A loaded engine, as far as it is needed to run a model on an EPW."""

    def __init__(self, dll: CDLL) -> None:
        self._dll = dll
        self._callbacks: list[Any] = []  # the engine holds bare pointers to these
        self.new_state = self._bind("stateNew", c_void_p)
        self.set_root = self._bind("setEnergyPlusRootDirectory", None, c_void_p, c_char_p)
        self.set_console_output = self._bind("setConsoleOutputState", None, c_void_p, c_int)
        self._version = self._bind("energyPlusVersion", c_char_p)
        self._run = self._bind("energyplus", c_int, c_void_p, c_int, POINTER(c_char_p))
        self._on_progress = self._bind("registerProgressCallback", None, c_void_p, _ON_PROGRESS)

    def version_number(self) -> str:
        """Return the engine's version, such as "25.2.0"."""
        return str(re.findall(r"\d+\.\d+\.\d+", self._version().decode())[0])

    def on_progress(self, state: State, callback: Callable[[int], None]) -> None:
        """Call back with the percentage done."""
        self._callbacks.append(_ON_PROGRESS(callback))
        self._on_progress(state, self._callbacks[-1])

    def run(self, state: State, arguments: list[str]) -> int:
        """Run the engine with command-line arguments, and return its exit status."""
        encoded = [argument.encode() for argument in ("energyplus", *arguments)]
        return int(self._run(state, len(encoded), (c_char_p * len(encoded))(*encoded)))

    def _bind(self, name: str, result: Any, *arguments: Any) -> Any:
        try:
            function = self._dll[name]  # indexing makes a new function object; an attribute would be shared
        except AttributeError:
            raise MissingFunctionError(name) from None
        function.restype = result
        function.argtypes = arguments
        return function


class Library(BasicLibrary):
    """A loaded engine that can be read and steered at each step. That takes version 23.2 or later."""

    def __init__(self, dll: CDLL) -> None:
        super().__init__(dll)
        bind = self._bind

        def number(name: str) -> Callable[[State], int]:
            function: Callable[[State], int] = bind(name, c_int, c_void_p)
            return function

        self.stop = bind("stopSimulation", None, c_void_p)
        self.issue_severe = bind("issueSevere", None, c_void_p, c_char_p)
        self.actuator = bind("getActuatorHandle", c_int, c_void_p, c_char_p, c_char_p, c_char_p)
        self.set_actuator = bind("setActuatorValue", None, c_void_p, c_int, c_double)
        self.reset_actuator = bind("resetActuator", None, c_void_p, c_int)
        self.kind_of_simulation = number("kindOfSim")
        self.warming_up = number("warmupFlag")
        self.is_ready = number("apiDataFullyReady")
        self.file_year = number("year")
        self.calendar_year = number("calendarYear")
        self.month = number("month")
        self.day = number("dayOfMonth")
        self.steps_an_hour = number("numTimeStepsInHour")
        self._before_weather = bind("callbackBeginZoneTimestepBeforeSetCurrentWeather", None, c_void_p, _ON_STEP)
        self._before_gains = bind("callbackBeginZoneTimeStepBeforeInitHeatBalance", None, c_void_p, _ON_STEP)

    def each_step(self, state: State) -> "EachStep":
        """Return the functions that a run calls at every step."""
        return EachStep(self._dll, state)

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


class EachStep:
    """The calls of every step of one run, which a one-minute year makes five million times.

    They take half the time of `Library`'s, because they keep the interpreter's lock and declare no argument types.
    So each argument is converted here to the C type that the engine expects, by that type's `from_param`.
    """

    def __init__(self, dll: CDLL, state: State) -> None:
        with_lock = PyDLL(dll._name, handle=dll._handle)
        self._state = c_void_p.from_param(state)
        self._hour = with_lock["hour"]
        self._step_number = with_lock["zoneTimeStepNum"]
        self._steps_an_hour = with_lock["numTimeStepsInHour"]
        self._set_actuator = with_lock["setActuatorValue"]
        self._set_actuator.restype = None

    def step_of_day(self) -> int:
        """Return the step's place in its day, from 0. The engine's clock in minutes is stale as a step begins."""
        state = self._state
        step: int = self._hour(state) * self._steps_an_hour(state) + self._step_number(state) - 1
        return step

    def set_actuators(self, handles: Sequence[int], values: Sequence[float]) -> None:
        """Give each actuator its value."""
        state = self._state
        set_actuator = self._set_actuator
        as_double = c_double.from_param
        for place, handle in enumerate(handles):
            set_actuator(state, handle, as_double(values[place]))
