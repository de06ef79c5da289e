"""The table of file formats. A new format is one module and one row of `FORMATS`.

A row names its `Reader` (see ingest/reading.py) and its `Writer` (see writing.py) as "module:NAME". They are imported
when they are first used, so that the command's help can list the formats without loading pandas.
"""

import pkgutil
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from eaplugin.errors import check_choice
from eaplugin.messages import Message

if TYPE_CHECKING:
    from eaplugin.ingest.reading import Reader
    from eaplugin.writing import Writer


@dataclass(frozen=True)
class Format:
    """One row of the table."""

    #: What --format takes, and what `Reading.format` holds.
    name: str
    title: str
    #: An export to a name with one of these endings gets this format. The data folder is searched for them too.
    #: A file that the user names is recognised by its content, whatever its ending.
    endings: tuple[str, ...] = ()
    reader: str | None = None
    writer: str | None = None

    def load_reader(self) -> "Reader":
        """Import the reader of a row that has one."""
        return cast("Reader", pkgutil.resolve_name(f"eaplugin.{self.reader}"))

    def load_writer(self) -> "Writer":
        """Import the writer of a row that has one."""
        return cast("Writer", pkgutil.resolve_name(f"eaplugin.{self.writer}"))


#: A file is read by the first row whose reader recognises it.
FORMATS = (
    # Binary formats come first, because some binary files can be decoded as text.
    Format(
        "parquet",
        Message("format_title.parquet"),
        endings=(".parquet",),
        reader="formats.own_tables.parquet_file:READER",
        writer="formats.own_tables.parquet_file:WRITER",
    ),
    Format(
        "ea-binary", Message("format_title.ea_binary"), endings=(".wea", ".wea2"), reader="formats.ea.binary:READER"
    ),
    Format("jma-feed", Message("format_title.jma_feed"), reader="formats.jma.feed:READER"),
    # Text formats
    Format(
        "csv",
        Message("format_title.csv"),
        endings=(".csv",),
        reader="formats.own_tables.csv_file:READER",
        writer="formats.own_tables.csv_file:WRITER",
    ),
    Format("ea-csv", Message("format_title.ea_csv"), endings=(".csv", ".txt"), reader="formats.ea.reader:READER"),
    Format(
        "epw",
        Message("format_title.epw"),
        endings=(".epw",),
        reader="formats.epw.reader:READER",
        writer="formats.epw.writer:WRITER",
    ),
    Format("jma", Message("format_title.jma"), endings=(".csv", ".txt"), reader="formats.jma.reader:READER"),
    Format("open-meteo-json", "Open-Meteo JSON", reader="formats.service_json:OPEN_METEO"),
    Format("pvgis-json", "PVGIS JSON", reader="formats.service_json:PVGIS"),
    Format("nasa-power-json", Message("format_title.power_json"), reader="formats.service_json:NASA_POWER"),
    Format("hasp", "HASP", (".has", ".hash"), "formats.hasp.reader:READER", "formats.hasp.writer:WRITER"),
    Format("metpv", Message("format_title.metpv"), reader="formats.metpv:READER"),
    Format("bri", Message("format_title.bri"), reader="formats.bri:READER"),
    Format("arcclimate", "ArcClimate CSV", reader="formats.arcclimate:READER"),
    Format("tmy2", "TMY2", reader="formats.tmy2:READER"),
    Format("tmy3", "TMY3", reader="formats.tmy3:READER"),
    Format("pvgis", "PVGIS CSV", reader="formats.pvgis:READER"),
    Format("nasa-power", Message("format_title.power"), reader="formats.nasa_power:READER"),
    Format("open-meteo", "Open-Meteo CSV", reader="formats.open_meteo:READER"),
    # The NSRDB has SAM's layout, so its row comes first.
    Format("nsrdb", "NSRDB CSV", reader="formats.nsrdb:READER"),
    Format("sam", "System Advisor Model CSV", reader="formats.sam.reader:READER", writer="formats.sam.writer:WRITER"),
    Format("trnsys99", "TRNSYS Type 99", (".99", ".109"), "formats.type99_reader:READER", "trnsys.type99:WRITER"),
    Format(
        "modelica", Message("format_title.modelica"), (".mos",), "formats.modelica:READER", "formats.modelica:WRITER"
    ),
    # Formats that are only written. The row "ea-csv" reads the three EA formats.
    Format("ea-standard", "EA Standard Format", writer="formats.ea.writer:STANDARD_WRITER"),
    Format("ea-extended", "EA Extended Format", writer="formats.ea.writer:EXTENDED_WRITER"),
    Format("ea-detailed", "EA Detailed Format", writer="formats.ea.writer:DETAILED_WRITER"),
    Format("ddy", "EnergyPlus design days", endings=(".ddy",), writer="formats.ddy:WRITER"),
    Format("radiance", "Radiance weather file", endings=(".wea",), writer="formats.radiance:WRITER"),
    Format("sky", "Sky luminance for Radiance", endings=(".smx",), writer="formats.sky:LUMINANCE_WRITER"),
    Format("sky-radiance", "Sky radiance for Radiance", writer="formats.sky:RADIANCE_WRITER"),
    Format("sky-with-sun", "Sky luminance and the sun", writer="formats.sky:LUMINANCE_WITH_SUN_WRITER"),
    Format("sky-radiance-with-sun", "Sky radiance and the sun", writer="formats.sky:RADIANCE_WITH_SUN_WRITER"),
    Format("trnsys9", "TRNSYS Type 9", writer="trnsys.type9:WRITER"),
    Format("trnsys3157", "TRNSYS Type 3157", endings=(".py",), writer="trnsys.type3157:WRITER"),
    # Keep this row last: it takes any file that no other row has recognised.
    Format("table", Message("format_title.table"), reader="formats.logger.reader:READER"),
)


def readable() -> tuple[Format, ...]:
    """Return the formats that are read, in the order in which they are tried."""
    return tuple(row for row in FORMATS if row.reader)


def writable() -> tuple[Format, ...]:
    """Return the formats that are written, in the order of their names."""
    return tuple(sorted((row for row in FORMATS if row.writer), key=lambda row: row.name))


def writer_named(name: str) -> "Writer":
    """Return the writer of a format. Any other name is an error that lists the choices."""
    rows = {row.name: row for row in writable()}
    check_choice(Message("common.format"), name, rows)
    return rows[name].load_writer()
