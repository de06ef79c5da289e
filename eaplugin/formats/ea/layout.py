"""The columns of the minute CSVs (Akasaka 2023, table 11.1). Each format is the beginning of the next."""

from typing import NamedTuple

from eaplugin.physics.wind import DEGREES_A_POINT

KJ_M2H = 3.6  # kJ/(m2 h) for each W/m2


class Column(NamedTuple):
    """One of the columns after the five that give the time."""

    #: Its name and unit in the file's header.
    label: str
    unit: str
    #: Its name in `Weather`, or in writer.py if only these formats have it.
    name: str
    #: The file's number is ours times this.
    factor: float = 1.0
    decimals: int = 0


#: Month, day, hour, minute, and weekday or holiday.
TIME_LABELS = ("月", "日", "時刻", "分", "曜日・祝日")
COLUMNS = (
    Column("太陽高度", "度", "altitude", decimals=1),
    Column("太陽方位角", "度", "azimuth", decimals=1),
    Column("現地気圧", "hPa", "pressure", 0.01, 1),
    Column("外気温", "℃", "temp_air", decimals=1),
    Column("相対湿度", "%", "relative_humidity", decimals=1),
    Column("絶対湿度", "g/kg", "humidity_ratio", decimals=1),
    Column("全天日射量", "kJ/(m2h)", "ghi", KJ_M2H),
    Column("直達日射量", "kJ/(m2h)", "dni", KJ_M2H),
    Column("天空日射量", "kJ/(m2h)", "dhi", KJ_M2H),
    Column("大気放射量", "kJ/(m2h)", "longwave_down", KJ_M2H),
    Column("夜間放射量", "kJ/(m2h)", "nocturnal_radiation", KJ_M2H),
    Column("風向", "16方位", "wind_direction", 1 / DEGREES_A_POINT),
    Column("風速", "m/s", "wind_speed", decimals=1),
    Column("降水量", "mm", "precipitation", decimals=3),
    Column("日照時間", "s", "sunshine_duration"),
    Column("大気外法線面日射量", "kJ/(m2h)", "extra_normal", KJ_M2H),
    Column("大気外水平面日射量", "kJ/(m2h)", "extra_horizontal", KJ_M2H),
    Column("露点温度", "℃", "frost_point", decimals=1),
    Column("全天照度", "lx", "global_illuminance"),
    Column("直達照度", "lx", "direct_illuminance"),
    Column("天空照度", "lx", "diffuse_illuminance"),
    Column("天頂輝度", "cd/m2", "zenith_luminance"),
    Column("可降水量", "mm", "precipitable_water", 10, 1),
    Column("全雲量", "0～10", "total_sky_cover"),
    Column("積雪深", "cm", "snow_depth"),
    Column("全天PAR", "μmol/(m2s)", "par_global", decimals=1),
    Column("直達PAR", "μmol/(m2s)", "par_direct", decimals=1),
    Column("天空PAR", "μmol/(m2s)", "par_diffuse", decimals=1),
    Column("全天UVA", "kJ/(m2h)", "uva_global", KJ_M2H, 1),
    Column("直達UVA", "kJ/(m2h)", "uva_direct", KJ_M2H, 1),
    Column("天空UVA", "kJ/(m2h)", "uva_diffuse", KJ_M2H, 1),
    Column("全天UVB", "J/(m2h)", "uvb_global", 1000 * KJ_M2H),
    Column("直達UVB", "J/(m2h)", "uvb_direct", 1000 * KJ_M2H),
    Column("天空UVB", "J/(m2h)", "uvb_diffuse", 1000 * KJ_M2H),
)


class Kind(NamedTuple):
    """A format's name in the title, the start of its files' names, and how many of `COLUMNS` it has."""

    title: str
    prefix: str
    columns: int

    @property
    def has_spectrum(self) -> bool:
        """Whether it has the last columns: PAR, UV-A and UV-B."""
        return self.columns == len(COLUMNS)


KINDS = {
    "ea-standard": Kind("Standard", "StnEA", 15),
    "ea-extended": Kind("Extended", "ExtEA", 25),
    "ea-detailed": Kind("Detailed", "DetEA", 34),
}
