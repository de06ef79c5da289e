"""`attach`: injecting a provider's weather into a user's own pyenergyplus script."""

import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from eaplugin import periods
from eaplugin.energyplus.coupling.epw_check import doubt_about_epw
from eaplugin.energyplus.coupling.injection import ACTUATORS, EngineDay, Injector
from eaplugin.energyplus.coupling.library import Library
from eaplugin.errors import EapluginError
from eaplugin.messages import Message, translated
from eaplugin.provider import WeatherProvider, check_provider, pipeline_of
from eaplugin.weather import MINUTES_A_DAY, Array

_DAYS_AHEAD = 32

#: The attachment that waits for a run, by the address of its state.
_waiting: dict[int, "_Attachment"] = {}
#: The engine calls bare pointers for as long as a state lives, so a callback is emptied after its run but never freed.
_kept: list[Library] = []
#: What stops the run on each thread that is inside one.
_running: dict[int, Callable[[BaseException], None]] = {}
_hook_lock = threading.Lock()
_usual_hook = sys.unraisablehook


def attach(api: Any, state: Any, weather: WeatherProvider) -> None:
    """Give the next run of `state` the provider's weather, at whatever time step the model has.

    Call it before `api.runtime.run_energyplus`. Pressure, longwave, rain, snow and the sun's position cannot be
    injected, so run on the hourly EPW of the same weather (a provider with `step=60`, and `to_epw`). A run on
    another EPW ends with a warning. The model is not edited, so the engine's sun stays at the end of each step.

    An exception in any callback of that run, Ctrl-C included, stops it, and `run_energyplus` raises it.
    """
    check_provider(weather)
    if earlier := _waiting.get(_address(state)):
        earlier.injector.detach()
    _waiting[_address(state)] = _Attachment(api, state, weather)
    if getattr(api.runtime.run_energyplus, "func", None) is not _run_and_raise:
        api.runtime.run_energyplus = partial(_run_and_raise, api.runtime.run_energyplus)


def _address(state: Any) -> int:
    return int(getattr(state, "value", state))


class _Attachment:
    """One provider's injection into one run."""

    def __init__(self, api: Any, state: Any, weather: WeatherProvider) -> None:
        self._library = Library(api.api)
        self._state = state
        self._exchange = api.exchange
        self._weather = weather
        self._days: dict[int, Array] = {}
        self.failure: BaseException | None = None
        self._epw: Path | None = None
        self._days_run: dict[int, EngineDay] = {}
        self.injector = Injector(self._library, state, self._rows_of, self.fail)
        _kept.append(self._library)

    def fail(self, error: BaseException) -> None:
        """Stop the run. The engine will still end its log with "Completed", so put the cause above that."""
        if self.failure is None:
            self.failure = error
            cause = error.message if isinstance(error, EapluginError) else str(error)
            message = Message("attach.stopped", kind=type(error).__name__, cause=cause)
            self._library.issue_severe(self._state, message.encode(errors="replace"))
            self._library.stop(self._state)

    def doubt(self) -> Message | None:
        """Return what the user should know after the run."""
        if not self._days_run:
            return Message("attach.unused")
        return doubt_about_epw(self._epw, self._weather.source, self._days_run) if self._epw else None

    def _rows_of(self, day: EngineDay) -> list[list[float]]:
        if not self._days:
            self._epw = self._path_of_epw()
        position = self._position(day)
        self._days_run[position] = day
        if position not in self._days:
            ahead = range(position, min(position + _DAYS_AHEAD, self._weather.source.days))
            pipeline = pipeline_of(self._weather).with_step(day.step)
            table = next(pipeline.blocks(ahead)).table[list(ACTUATORS)]
            days = table.to_numpy().reshape(-1, MINUTES_A_DAY // day.step, len(ACTUATORS))
            self._days = dict(zip(ahead, days, strict=True))
        rows: list[list[float]] = self._days[position].tolist()
        return rows

    def _position(self, day: EngineDay) -> int:
        """Among several years, take the EPW's year, or else the RunPeriod's."""
        source = self._weather.source
        if not periods.is_several_years(source):
            return periods.locate(source, periods.Moment(None, day.month, day.day))
        position = periods.find(source, periods.Moment(day.file_year, day.month, day.day))
        if position is None:
            position = periods.locate(source, periods.Moment(day.calendar_year, day.month, day.day))
        return position

    def _path_of_epw(self) -> Path | None:
        try:
            return Path(self._exchange.get_weather_file_path(self._state)).absolute()
        except AttributeError:  # older engines cannot name their weather file
            return None


def _run_and_raise(run_energyplus: Callable[[Any, Any], int], state: Any, command_line_args: Any) -> int:
    """Stand in for `run_energyplus`, which drops exceptions in callbacks and returns 0."""
    attachment = _waiting.pop(_address(state), None)
    if attachment is None:
        return run_energyplus(state, command_line_args)
    try:
        with _callbacks_stop_run(attachment.fail):
            status = run_energyplus(state, command_line_args)
    finally:
        attachment.injector.detach()
    if attachment.failure is not None:
        raise attachment.failure
    if status == 0 and (doubt := attachment.doubt()):
        warnings.warn(translated(doubt), stacklevel=2)
    return status


@contextmanager
def _callbacks_stop_run(fail: Callable[[BaseException], None]) -> Iterator[None]:
    """Catch what ctypes would print and drop. Callbacks run on the thread that started the engine."""
    global _usual_hook
    with _hook_lock:
        if not _running:
            _usual_hook, sys.unraisablehook = sys.unraisablehook, _on_unraisable
        _running[threading.get_ident()] = fail
    try:
        yield
    finally:
        with _hook_lock:
            del _running[threading.get_ident()]
            if not _running:
                sys.unraisablehook = _usual_hook


def _on_unraisable(unraisable: "sys.UnraisableHookArgs") -> None:
    fail = _running.get(threading.get_ident())
    if fail and unraisable.exc_value is not None and "calling ctypes callback" in (unraisable.err_msg or ""):
        fail(unraisable.exc_value)
    else:
        _usual_hook(unraisable)
