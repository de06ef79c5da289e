"""The options that say which weather to use, each declared once: its name, type, default and help.

The command line makes its flags from `WeatherOptions`. The `from_*` methods of `WeatherProvider` spell the same options
out, so that an editor can show them, and a test holds those signatures to this class.

To add an option: add a field here, its text in messages/en/option.toml, and the parameter to the four `from_*` methods.
This module does not import pandas, so that `eaplugin --help` answers at once.
"""

# ruff: noqa: RUF009  (`_option` returns a dataclass field)

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from eaplugin.messages import Message

if TYPE_CHECKING:
    import pandas as pd

    from eaplugin.sources.file_sets import PathLike, Paths
    from eaplugin.sources.positions import Position

Years: TypeAlias = int | str | Iterable[int]

# The headings under which `--help` lists the options.
_WHICH = Message("option.heading_weather")
_HOW = Message("option.heading_synthesis")
_TABLES = Message("option.heading_tables")


class Flag(NamedTuple):
    """How an option is written on the command line, and its help for both the command line and Python."""

    name: str
    #: The word that stands for the value in `--help`. A switch has none.
    metavar: str | None
    help: Message
    heading: Message
    #: The type in which the command line hands the value over. A list means that the flag may be repeated.
    typed_as: Any = str


def _option(flag: Flag, default: Any = None) -> Any:
    return field(default=default, metadata={"flag": flag})


@dataclass(frozen=True, eq=False)
class WeatherOptions:
    """What a user asks for, not yet checked."""

    station: int | str | None = _option(Flag("--station", "NAME", Message("option.station"), _WHICH))
    year: Years | None = _option(Flag("--year", "YEAR", Message("option.year"), _WHICH))
    files: Paths | None = _option(Flag("--weather", "FILE...", Message("option.files"), _WHICH, list[Path]))
    #: A table in place of files. Only Python can give one.
    frame: pd.DataFrame | None = None
    site: Position | None = _option(Flag("--site", "LAT,LON[,M]", Message("option.site"), _WHICH))
    normals: PathLike | None = _option(Flag("--normals", "FILE", Message("option.normals"), _WHICH, Path))
    standard_year: bool = _option(Flag("--standard-year", None, Message("option.standard_year"), _WHICH, bool), False)
    overlay: bool = _option(Flag("--overlay", None, Message("option.overlay"), _WHICH, bool), False)
    data_dir: PathLike | None = _option(Flag("--data-dir", "DIR", Message("option.data_dir"), _WHICH, Path))

    seed: int = _option(Flag("--seed", "N", Message("option.seed"), _HOW), 0)
    fluctuation: str = _option(Flag("--fluctuation", "model|none", Message("option.fluctuation"), _HOW), "model")
    donor: Paths | None = _option(Flag("--donor", "FILE", Message("option.donor"), _HOW, Path))
    donor_site: Position | None = _option(Flag("--donor-site", "LAT,LON,M", Message("option.donor_site"), _HOW))
    fill_from: Paths | None = _option(Flag("--fill-from", "FILE...", Message("option.fill_from"), _HOW, list[Path]))
    fill_site: Position | None = _option(Flag("--fill-site", "LAT,LON,M", Message("option.fill_site"), _HOW))
    separation: str = _option(Flag("--separation", "MODEL", Message("option.separation"), _HOW), "learned")

    columns: Mapping[str, str] | None = _option(
        Flag("--column", "NAME=LABEL", Message("option.columns"), _TABLES, list[str])
    )
    units: Mapping[str, str] | None = _option(Flag("--unit", "NAME=UNIT", Message("option.units"), _TABLES, list[str]))
    time_zone: str | None = _option(Flag("--time-zone", "ZONE", Message("option.time_zone"), _TABLES))
    stamps: str | None = _option(Flag("--stamps", "end|start", Message("option.stamps"), _TABLES))
    anemometer: float | None = _option(Flag("--anemometer", "M", Message("option.anemometer"), _TABLES, float))


#: The default of every option, and the flag of each that has one, by the option's name.
DEFAULTS: Mapping[str, Any] = {option.name: option.default for option in fields(WeatherOptions)}
FLAGS: Mapping[str, Flag] = {
    option.name: option.metadata["flag"] for option in fields(WeatherOptions) if option.metadata
}


def options_among(arguments: Mapping[str, Any]) -> WeatherOptions:
    """Pick the weather options out of all the arguments of a function."""
    return WeatherOptions(**{name: value for name, value in arguments.items() if name in DEFAULTS})
