"""`complete`: the order in which a source is completed."""

from eaplugin.completion import estimates, sunlight
from eaplugin.completion.columns import Columns
from eaplugin.completion.hourly_form import hourly_form
from eaplugin.completion.hourly_gaps import fill_hourly_gaps
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.long_gaps import fill_long_gaps, has_long_gaps
from eaplugin.completion.required import require_presence
from eaplugin.completion.second_source import SecondSource
from eaplugin.completion.short_gaps import fill_short_gaps
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.weather import ELEMENTS, Remark, Weather


def complete(
    source: Weather, synthesis: Synthesis | None = None, fill_from: Weather | None = None, separation: str = "learned"
) -> Weather:
    """Return the source, at its own step, with a value in every row of each element that a simulation needs.

    `synthesis` chooses the fluctuations in the long gaps of a sub-hourly source. `fill_from` is a second source, such
    as a nearby station. `separation` names the model that splits global irradiance into direct and diffuse.
    """
    if source.origin.finished and fill_from is None:
        return source
    second = SecondSource.absent(source) if fill_from is None else SecondSource.of(fill_from, source)
    columns = _completed_columns(source, synthesis or Synthesis(), second, separation)
    if second.note:
        columns.notes.append(second.note)
    return columns.weather()


def _completed_columns(source: Weather, synthesis: Synthesis, second: SecondSource, separation: str) -> Columns:
    columns = Columns(source)
    sun = IntervalSun.of(source)
    given_ghi = columns["ghi"]

    # First, what follows from other values of the same row.
    estimates.humidity_from_dew_point(columns)
    _give_calms_a_direction(columns)
    sunlight.global_from_parts(columns, sun)

    # Then the gaps in the elements that stations observe.
    if source.step == 60:
        fill_hourly_gaps(columns, second, sun)
    else:
        fill_short_gaps(columns, sun)
        if has_long_gaps(columns, second):
            require_presence(columns, second.values)
            hours = _completed_columns(hourly_form(columns, second, sun), synthesis, second, separation)
            columns.notes += hours.notes
            fill_long_gaps(columns, hours.weather(), second, sun, synthesis)

    # Last, the elements that are estimated from those.
    estimates.fill_moist_air(columns)
    sunlight.fill_direct_and_diffuse(columns, sun, separation)
    sunlight.limit_irradiance(columns, sun, given_ghi)
    sunlight.fill_sunshine(columns, sun)
    estimates.fill_cloud(columns, sun)
    estimates.fill_longwave(columns)
    estimates.fill_snow(columns)

    # What is still missing, such as illuminance, is estimated later for each minute if there is a model for it.
    for name in ELEMENTS:
        columns.remarks[name][columns.missing(name)] = Remark.ESTIMATED
    return columns


def _give_calms_a_direction(columns: Columns) -> None:
    """A calm has no direction, but that is not a gap. It gets 0 degrees, as in EPW files."""
    calm = columns.missing("wind_direction") & (columns["wind_speed"] == 0)
    columns.set("wind_direction", calm, 0.0, Remark.OBSERVED, made_from=("wind_speed",))
