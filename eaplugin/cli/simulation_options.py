"""The arguments and flags that `run`, `compare` and `sweep` share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from eaplugin.cli.parameters import Argument, Option
from eaplugin.messages import Message


class Mode(StrEnum):
    """How the weather gets into EnergyPlus."""

    AUTO = "auto"
    EPW = "epw"
    INJECT = "inject"


class Illuminance(StrEnum):
    """Whose illuminance the daylighting controls follow."""

    ENGINE = "engine"
    WEATHER = "weather"


class DesignDays(StrEnum):
    """Whose design days size the equipment."""

    MODEL = "model"
    STATION = "station"


class SeriesFormat(StrEnum):
    """The format in which a run also writes its outputs."""

    CSV = "csv"
    PARQUET = "parquet"


ModelArgument = Annotated[Path, Argument(help=Message("help.model"))]
ModeOption = Annotated[Mode, Option(help=Message("help.mode"))]
IlluminanceOption = Annotated[Illuminance, Option(help=Message("help.illuminance"))]
DesignDaysOption = Annotated[DesignDays, Option(help=Message("design.help"))]
EngineOption = Annotated[Path | None, Option(metavar="DIR", help=Message("help.energyplus"))]
StartOption = Annotated[str | None, Option(metavar="MM-DD", help=Message("help.start"))]
EndOption = Annotated[str | None, Option(metavar="MM-DD", help=Message("help.end"))]
JobsOption = Annotated[int | None, Option(metavar="N", help=Message("help.jobs"))]
