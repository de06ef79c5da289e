"""The names of the weather elements, for use in other messages."""

from eaplugin.messages import Message

_NAMES = (
    Message("element.temp_air"),
    Message("element.temp_dew"),
    Message("element.relative_humidity"),
    Message("element.pressure"),
    Message("element.ghi"),
    Message("element.dni"),
    Message("element.dhi"),
    Message("element.longwave_down"),
    Message("element.ghi_extra"),
    Message("element.dni_extra"),
    Message("element.global_illuminance"),
    Message("element.direct_illuminance"),
    Message("element.diffuse_illuminance"),
    Message("element.zenith_luminance"),
    Message("element.wind_speed"),
    Message("element.wind_direction"),
    Message("element.total_sky_cover"),
    Message("element.opaque_sky_cover"),
    Message("element.precipitable_water"),
    Message("element.precipitation"),
    Message("element.sunshine_duration"),
    Message("element.snow_depth"),
    Message("element.solar_elevation"),
    Message("element.solar_azimuth"),
    Message("element.visibility"),
    Message("element.ceiling_height"),
    Message("element.aerosol_optical_depth"),
    Message("element.albedo"),
)


def element_name(column: str) -> str:
    """Return a column's name as a message, which in Japanese also says what it is. Another name stays as it is."""
    return next((name for name in _NAMES if name == column), column)
