"""What a user is told of the options: those that had no effect, and those that would complete a source."""

from collections.abc import Iterator, Sequence

from eaplugin.errors import InputError
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.options import DEFAULTS, FLAGS, WeatherOptions
from eaplugin.sources.positions import Position, parse_site
from eaplugin.weather import ELEMENTS, Site, Weather, distance_km

_FOR_TABLES = ("columns", "units", "time_zone", "stamps")
_SAME_POSITION = 1  # km
_SAME_ELEVATION = 5  # m
_ASSUMED_ELEVATIONS = {"place.elevation_of_station", "place.elevation_zero"}
#: The codes with which completion refuses a source that lacks an element.
_ABSENCES = ("completion.absent", "completion.absent_with_cause")


def options_without_effect(
    options: WeatherOptions, readings: Sequence[Reading], main: Weather, second: Weather | None
) -> Iterator[Message]:
    """Yield a note for each option that was given and that neither a reader nor the source obeyed."""
    obeyed = {flag for reading in readings for flag in reading.understanding.options}
    if options.stamps == "end" and readings:  # with it, no file is moved to fit its sun
        obeyed.add("--stamps")
    name = main.origin.name
    for option in _FOR_TABLES:
        flag = FLAGS[option].name
        if getattr(options, option) and flag not in obeyed:
            if option == "time_zone":
                yield Message("choice.time_zone_without_effect", name=name)
            else:
                yield Message("choice.table_option_without_effect", name=name, flag=flag)
    if options.anemometer is not None and "--anemometer" not in obeyed and options.normals is None:
        yield Message("choice.anemometer_without_effect", name=name)

    has_own_weather = options.files is not None or options.frame is not None
    needs_no_folder = (has_own_weather and not options.overlay) or options.normals is not None
    if options.data_dir is not None and needs_no_folder:
        yield Message("choice.data_folder_without_effect", name=name)
    has_direct_part = any(part in main.table and main.table[part].notna().all() for part in ("dni", "dhi"))
    if options.separation != DEFAULTS["separation"] and has_direct_part:
        yield Message("choice.separation_without_effect", name=name)
    if has_own_weather and not options.overlay and options.site is not None and not _is_at(options.site, main.site):
        site = main.site
        position = f"{site.latitude:.3f},{site.longitude:.3f},{site.elevation:g}"
        yield Message("choice.site_without_effect", name=name, position=position, zone=site.utc_offset)
    if options.fill_from is not None and second is not None and _has_nothing_to_take(main, second):
        yield Message("choice.fill_from_without_effect", name=name)


def _is_at(position: Position, site: Site) -> bool:
    """Say whether a site is where a position says. What the position leaves out does not count."""
    asked, notes = parse_site(position)
    assumed = {note.code for note in notes if isinstance(note, Message)}
    is_near = distance_km(site, asked.latitude, asked.longitude) < _SAME_POSITION
    is_as_high = abs(site.elevation - asked.elevation) < _SAME_ELEVATION or bool(assumed & _ASSUMED_ELEVATIONS)
    return is_near and is_as_high and (site.utc_offset == asked.utc_offset or "place.zone_assumed" in assumed)


def _has_nothing_to_take(main: Weather, second: Weather) -> bool:
    """Say whether the main source has a possible value in every row of each element that the second one has."""
    offered = [str(element) for element in second.table if second.table[element].notna().any()]
    return all(
        element in main.table and main.table[element].between(ELEMENTS[element].lowest, ELEMENTS[element].highest).all()
        for element in offered
    )


def with_completing_option(error: InputError, source: Weather, has_second_source: bool) -> InputError:
    """Add to the refusal of a source that lacks an element the option that would complete it at its own place."""
    if error.code not in _ABSENCES:
        return error
    site = source.site
    if has_second_source:
        return InputError(Message("choice.second_lacks_it_too", cause=error.message))
    if site.country != "JPN":
        return InputError(Message("choice.complete_with_file", cause=error.message))
    if source.origin.typical:  # no real year has the weather of its days
        return InputError(Message("choice.complete_typical_with_overlay", cause=error.message))
    return InputError(Message("choice.complete_with_overlay", cause=error.message))
