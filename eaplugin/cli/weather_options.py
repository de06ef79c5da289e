"""The options that say which weather to use. Every command that needs weather has them all."""

import dataclasses
import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eaplugin.errors import InputError

if TYPE_CHECKING:
    from eaplugin.provider import Options, WeatherProvider
    from eaplugin.sources.choice import Choice


def _option(panel: str, metavar: str | None, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


_WHICH, _HOW, _TABLES = "Weather", "Completing and synthesis", "Logger tables"


@dataclass(frozen=True)
class WeatherOptions:
    """Each field is an option."""

    station: Annotated[
        str | None,
        _option(
            _WHICH,
            "NAME",
            "A number or name (3630, Tokyo, 東京). Alone, its synthetic normal year; beside --weather, the "
            "place of a file.",
        ),
    ] = None
    year: Annotated[
        str | None,
        _option(_WHICH, "YEAR", "An observed year, or several (2016-2024): from the data folder, the cache or JMA."),
    ] = None
    weather: Annotated[
        list[Path] | None, _option(_WHICH, "FILE...", "Files or a folder: EPW, EA, JMA, a logger's CSV.")
    ] = None
    site: Annotated[
        str | None,
        _option(
            _WHICH,
            "LAT,LON[,M]",
            "A place or mesh code. Alone, its synthetic normal year; else the place of a file or a JMA number.",
        ),
    ] = None
    normals: Annotated[
        Path | None, _option(_WHICH, "FILE", "Your own twelve monthly rows, for a --site or --station.")
    ] = None
    standard_year: Annotated[
        bool, _option(_WHICH, None, "Join the typical months of the years.", "--standard-year")
    ] = False
    overlay: Annotated[
        bool, _option(_WHICH, None, "Lay --weather over the year of --station or --site.", "--overlay")
    ] = False
    data_dir: Annotated[
        Path | None, _option(_WHICH, "DIR", "Your EA and JMA files. Default: the variable EAPLUGIN_DATA.")
    ] = None
    seed: Annotated[str, _option(_HOW, "N", "Selects the random fluctuations. Default: 0.")] = "0"
    fluctuation: Annotated[str, _option(_HOW, "model|none", "none gives the smooth curve alone.")] = "model"
    donor: Annotated[
        Path | None, _option(_HOW, "FILE", "Your own minutes, to lend their fluctuations to hourly weather.")
    ] = None
    donor_site: Annotated[str | None, _option(_HOW, "LAT,LON,M", "The place of a --donor that gives none.")] = None
    fill_from: Annotated[
        list[Path] | None, _option(_HOW, "FILE...", "A second source, for long gaps and absent elements.")
    ] = None
    fill_site: Annotated[str | None, _option(_HOW, "LAT,LON,M", "The place of a --fill-from that gives none.")] = None
    separation: Annotated[str, _option(_HOW, "MODEL", "dirint (default), erbs, udagawa, nagata, watanabe.")] = "dirint"
    column: Annotated[
        list[str] | None, _option(_TABLES, "NAME=LABEL", "Name a column, as in temp_air=T1 or time=Stamp.")
    ] = None
    unit: Annotated[list[str] | None, _option(_TABLES, "NAME=UNIT", "Give a unit, as in ghi=kW/m2.")] = None
    time_zone: Annotated[
        str | None, _option(_TABLES, "ZONE", "Of the stamps: UTC, +9, Europe/Copenhagen. Default: local standard time.")
    ] = None
    stamps: Annotated[str | None, _option(_TABLES, "end|start", "Whether a stamp closes or opens its interval.")] = None
    anemometer: Annotated[float | None, _option(_TABLES, "M", "The height at which the wind was measured.")] = None

    def options(self) -> "Options":
        """Return the provider's options."""
        seeds = whole_numbers("--seed", self.seed)
        if len(seeds) != 1:
            raise InputError("--seed takes one number here; only sweep takes several.")
        return {
            "seed": seeds[0],
            "fluctuation": self.fluctuation.lower(),
            "donor": self.donor,
            "donor_site": self.donor_site,
            "fill_from": self.fill_from or None,
            "fill_site": self.fill_site,
            "separation": self.separation.lower(),
            "year": self.year,
            "standard_year": self.standard_year,
            "data_dir": self.data_dir,
            "normals": self.normals,
            "anemometer": self.anemometer,
            "overlay": self.overlay,
            "columns": pairs("--column", self.column or ()),
            "units": pairs("--unit", self.unit or ()),
            "time_zone": self.time_zone,
            "stamps": self.stamps,
        }

    def choice(self) -> "Choice":
        """Return the choice of a source."""
        from eaplugin.provider import choose

        return dataclasses.replace(choose(self.station, self.site, self.options()), files=self.weather or None)

    def provider(self, step: int) -> "WeatherProvider":
        """Return the weather."""
        from eaplugin.provider import WeatherProvider

        return WeatherProvider._of(self.choice(), step, self.options())

    def providers(self) -> list["WeatherProvider"]:
        """Return a sweep's weathers: one for each station and year, and for each file or folder."""
        from eaplugin.sources.choice import parse_years

        stations = [name.strip() for name in self.station.replace("、", ",").split(",")] if self.station else [None]
        years = [str(year) for year in parse_years(self.year)] if self.year and not self.standard_year else [self.year]
        files = [[path] for path in self.weather] if self.weather and not self.standard_year else [self.weather]
        return [
            dataclasses.replace(self, station=station, year=year, weather=paths, seed="0").provider(5)
            for station in stations
            for year in years
            for paths in files
        ]


def with_weather(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of `WeatherOptions` in place of its argument `source`."""
    fields = dataclasses.fields(WeatherOptions)

    @wraps(command)
    def spread_out(**given: Any) -> None:
        command(source=WeatherOptions(**{field.name: given.pop(field.name) for field in fields}), **given)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "source"]
    added = [
        inspect.Parameter(each.name, inspect.Parameter.KEYWORD_ONLY, default=each.default, annotation=each.type)
        for each in fields
    ]
    spread_out.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    spread_out.__annotations__ = {each.name: each.annotation for each in (*own, *added)}
    return spread_out


def whole_numbers(option: str, text: str) -> list[int]:
    """Read numbers with commas between them."""
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"{option} takes whole numbers, not {text!r}.") from None


def pairs(option: str, given: Iterable[str]) -> dict[str, str]:
    """Read options of the form NAME=VALUE."""
    found = {}
    for text in given:
        name, equals, value = text.partition("=")
        if not equals or name.strip() in found:
            raise InputError(f"{option} takes NAME=VALUE, each name once, not {text!r}.")
        found[name.strip()] = value.strip()
    return found
