"""Reading a file that may hold several others: a zip archive, or a workbook with its sheets."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from eaplugin.errors import InputError
from eaplugin.ingest.archives import files_in, is_zip
from eaplugin.ingest.reading import InputFile, Layout, NotWeatherError, OtherPlaceError, PlacelessError
from eaplugin.ingest.timeline import Reading
from eaplugin.ingest.workbooks import is_workbook, sheets_in
from eaplugin.messages import Message
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_input, with_path

MOST_NAMES_IN_NOTE = 5
_LONGEST_NOTES = 100  # rows of a sheet


def read_parts(path: Path, place: Place, layout: Layout) -> list[Reading]:
    """Read a file on disk: itself, or the weather among its files or sheets."""

    def read(file: InputFile) -> list[Reading]:
        return [read_input(file, place, layout)]

    def read_file_or_workbook(file: InputFile) -> list[Reading]:
        if not is_workbook(file):
            return read(file)
        # Beside its weather, a workbook often has sheets of daily sums or of notes.
        sheets = _with_notes_beside(sheets_in(file))
        return _without_summaries(_read_among(file.name, sheets, read, passed_over=InputError))

    file = InputFile.on_disk(path)
    if is_zip(file) and not is_workbook(file):
        members = files_in(file)
        # Weather sites pack an EPW with the same weather in other programs' formats.
        epws = [member for member in members if member.ending == ".epw"]
        readings = _read_among(file.name, epws or members, read_file_or_workbook, passed_over=NotWeatherError)
    else:
        readings = read_file_or_workbook(file)
    return [with_path(reading, path) for reading in readings]


def _with_notes_beside(sheets: Sequence[InputFile]) -> list[InputFile]:
    """Give each sheet the rows of the short sheets that hold no table. They count as a part of its title."""
    from eaplugin.formats.logger.table import has_rows_of_times  # a reader is imported when it is needed

    rows = []
    for sheet in sheets:
        with suppress(NotWeatherError):
            text = sheet.text
            if len(text.lines) <= _LONGEST_NOTES and not has_rows_of_times(text):
                rows += [text.fields(line) for line in range(len(text.lines))]
    return [replace(sheet, notes_beside=rows) for sheet in sheets] if rows else list(sheets)


def _without_summaries(readings: Sequence[Reading]) -> list[Reading]:
    """Leave out the sheets of a longer step, if those of the shortest have all their elements for the same period."""
    step = min(reading.step for reading in readings)
    finest = [reading for reading in readings if reading.step == step]
    others = [reading for reading in readings if reading.step != step]
    elements = {element for reading in finest for element in reading.values}
    first = min(reading.starts[0] for reading in finest)
    last = max(reading.starts[-1] for reading in finest)
    repeat_them = all(
        other.values.keys() <= elements
        and other.starts[0] >= first - other.step
        and other.starts[-1] <= last + other.step
        for other in others
    )
    if not others or not repeat_them:
        return list(readings)
    # The notes on the whole workbook are on its first sheet.
    on_workbook = [
        note
        for other in others
        for note in other.origin.notes
        if isinstance(note, Message) and note.code.startswith("containers.")
    ]
    note = Message("containers.finer_sheet", names=[other.origin.name for other in others], step=step)
    return [finest[0].noting(*on_workbook, note), *finest[1:]]


def _read_among(
    name: str, parts: Sequence[InputFile], read: Callable[[InputFile], list[Reading]], passed_over: type[InputError]
) -> list[Reading]:
    """Read the parts of the container `name`. Those of another place, or with a `passed_over` error, are left out."""
    readings = []
    errors: dict[str, InputError] = {}
    for part in parts:
        try:
            readings += read(part)
        except PlacelessError:
            raise
        except (passed_over, OtherPlaceError) as error:
            errors[part.name] = error

    unknown = [part for part, error in errors.items() if isinstance(error, NotWeatherError)]
    faults = [error for part, error in errors.items() if part not in unknown]
    if not readings:
        if faults:
            raise faults[0]
        if unknown:
            raise NotWeatherError(Message("containers.no_usable_part", name=name, cause=errors[unknown[0]].message))
        raise NotWeatherError(Message("containers.empty", name=name))

    notes = [
        Message("containers.part_not_used", name=name, cause=error.message)
        for error in faults
        if not isinstance(error, OtherPlaceError)
    ]
    if unknown:
        notes.append(Message("containers.unknown_parts", name=name, names=unknown[:MOST_NAMES_IN_NOTE]))
    return [readings[0].noting(*notes), *readings[1:]]
