"""The columns of the tables that pvlib.iotools makes of EPW, TMY3 and TMY2 files: labels, units and missing codes."""

from typing import NamedTuple

import numpy as np

from eaplugin.formats.epw.fields import FIELDS


class PvlibColumn(NamedTuple):
    """One of our elements, how many of the table's units make one of ours, and the lowest code for no value."""

    element: str
    factor: float = 1.0
    missing: float = np.inf


#: pvlib's labels for an EPW's fields, where they differ from the glossary's.
EPW_LABELS = {
    "atmospheric_pressure": "pressure",
    "etr": "ghi_extra",
    "etrn": "dni_extra",
    "ghi_infrared": "longwave_down",
    "global_hor_illum": "global_illuminance",
    "direct_normal_illum": "direct_illuminance",
    "diffuse_horizontal_illum": "diffuse_illuminance",
    "liquid_precipitation_depth": "precipitation",
}
EPW = {
    label: PvlibColumn(name, FIELDS[name].factor, FIELDS[name].missing)
    for label, name in ({name: name for name in FIELDS} | EPW_LABELS).items()
}
#: The field of data sources, in which an EPW that eaplugin wrote has its remarks.
EPW_REMARKS = "data_source_unct"
#: Wilcox and Marion (2008), Users Manual for TMY3 Data Sets, table 1-3; also by the names that pvlib gives them.
#: The illuminances are left out, because the files have some in lx and some in hundreds of lx.
TMY3 = {
    label: column
    for own_label, column in {
        "ETR (W/m^2)": PvlibColumn("ghi_extra"),
        "ETRN (W/m^2)": PvlibColumn("dni_extra"),
        "GHI (W/m^2)": PvlibColumn("ghi"),
        "DNI (W/m^2)": PvlibColumn("dni"),
        "DHI (W/m^2)": PvlibColumn("dhi"),
        "TotCld (tenths)": PvlibColumn("total_sky_cover"),
        "OpqCld (tenths)": PvlibColumn("opaque_sky_cover"),
        "Dry-bulb (C)": PvlibColumn("temp_air"),
        "Dew-point (C)": PvlibColumn("temp_dew"),
        "RHum (%)": PvlibColumn("relative_humidity"),
        "Pressure (mbar)": PvlibColumn("pressure", 0.01),
        "Wdir (degrees)": PvlibColumn("wind_direction"),
        "Wspd (m/s)": PvlibColumn("wind_speed"),
        "Hvis (m)": PvlibColumn("visibility", 1000),
        "CeilHgt (m)": PvlibColumn("ceiling_height"),
        "Pwat (cm)": PvlibColumn("precipitable_water"),
        "Lprecip depth (mm)": PvlibColumn("precipitation"),
    }.items()
    for label in (own_label, column.element)
}
TMY3_MISSING = -9900
TMY3_DATE = "Date (MM/DD/YYYY)"
TMY3_TIME = "Time (HH:MM)"
#: Marion and Urban (1995), User's Manual for TMY2s, table 3-2.
TMY2 = {
    "ETR": PvlibColumn("ghi_extra"),
    "ETRN": PvlibColumn("dni_extra"),
    "GHI": PvlibColumn("ghi"),
    "DNI": PvlibColumn("dni"),
    "DHI": PvlibColumn("dhi"),
    "GHillum": PvlibColumn("global_illuminance", 0.01),
    "DNillum": PvlibColumn("direct_illuminance", 0.01),
    "DHillum": PvlibColumn("diffuse_illuminance", 0.01),
    "Zenithlum": PvlibColumn("zenith_luminance", 0.1),
    "TotCld": PvlibColumn("total_sky_cover"),
    "OpqCld": PvlibColumn("opaque_sky_cover"),
    "DryBulb": PvlibColumn("temp_air", 10),
    "DewPoint": PvlibColumn("temp_dew", 10),
    "RHum": PvlibColumn("relative_humidity"),
    "Pressure": PvlibColumn("pressure", 0.01),
    "Wdir": PvlibColumn("wind_direction"),
    "Wspd": PvlibColumn("wind_speed", 10),
    "Hvis": PvlibColumn("visibility", 10, 9999),
    "CeilHgt": PvlibColumn("ceiling_height", 1, 99999),
    "Pwat": PvlibColumn("precipitable_water", 10),
    "SnowDepth": PvlibColumn("snow_depth", 1, 999),
}
