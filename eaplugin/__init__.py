"""Minute weather for building simulation.

The names in ``__all__`` are the whole public interface; the submodules may change at any time.
They load on first use, so that the command line and the engine's process start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eaplugin._version import __version__
from eaplugin.errors import EapluginError, InputError, SimulationError

if TYPE_CHECKING:
    from eaplugin.energyplus.coupling.attachment import attach
    from eaplugin.exporting import export
    from eaplugin.provider import WeatherProvider
    from eaplugin.sources.station_listing import stations
    from eaplugin.studies.comparison import compare
    from eaplugin.studies.single_run import RunResult, open_run, run
    from eaplugin.studies.sweep.sweeping import sweep
    from eaplugin.weather import Remark, Site, Weather

__all__ = [
    "EapluginError",
    "InputError",
    "Remark",
    "RunResult",
    "SimulationError",
    "Site",
    "Weather",
    "WeatherProvider",
    "__version__",
    "attach",
    "compare",
    "export",
    "open_run",
    "run",
    "stations",
    "sweep",
]

_HOMES = {
    "Remark": "weather",
    "RunResult": "studies.single_run",
    "Site": "weather",
    "Weather": "weather",
    "WeatherProvider": "provider",
    "attach": "energyplus.coupling.attachment",
    "compare": "studies.comparison",
    "export": "exporting",
    "open_run": "studies.single_run",
    "run": "studies.single_run",
    "stations": "sources.station_listing",
    "sweep": "studies.sweep.sweeping",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'eaplugin' has no attribute {name!r}")
    return getattr(import_module(f"eaplugin.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
