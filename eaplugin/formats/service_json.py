"""The JSON that Open-Meteo, PVGIS and NASA POWER give. It holds what their CSV does, and is read by the same rules."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import pandas as pd

from eaplugin.errors import InputError
from eaplugin.formats import nasa_power, open_meteo, pvgis
from eaplugin.formats.common.place import StatedPlace
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.table import Table, table_from_frame
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message

_LARGEST_MEBIBYTES = 100  # parsed, a document takes about ten times its size
_UTF8_MARK = b"\xef\xbb\xbf"
_LONGEST_CAUSE = 100  # characters


def _having(*words: bytes) -> Callable[[InputFile], bool]:
    """Return the test for a JSON file with some words near its start."""

    def recognises(file: InputFile) -> bool:
        is_json = file.head.removeprefix(_UTF8_MARK).lstrip().startswith((b"{", b"["))
        return is_json and all(word in file.head for word in words)

    return recognises


@contextmanager
def _document(file: InputFile) -> Iterator[Any]:
    """Give a file's JSON. A part that is absent or of another type, when it is asked for, refuses the file."""
    with file.open() as stream:
        content = stream.read(_LARGEST_MEBIBYTES * 2**20 + 1)
    if len(content) > _LARGEST_MEBIBYTES * 2**20:
        raise InputError(Message("formats.json_too_large", name=file.name, mebibytes=_LARGEST_MEBIBYTES))
    try:
        yield json.loads(content.decode("utf-8-sig", "replace"))
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(Message("formats.json_damaged", name=file.name, line=error.lineno, at=error.colno)) from None
    except KeyError as error:
        raise InputError(Message("formats.json_lacks", name=file.name, part=str(error)[:_LONGEST_CAUSE])) from None
    except (AttributeError, IndexError, OverflowError, RecursionError, TypeError, ValueError):
        raise InputError(Message("formats.json_other_layout", name=file.name)) from None


def _table(name: str, columns: Any) -> Table:
    """Return a table of numbers and text. Anything else in a cell becomes text, which a reader refuses as a number."""
    frame = pd.DataFrame(columns)
    has_other = [label for label, kind in frame.dtypes.items() if not pd.api.types.is_numeric_dtype(kind)]
    return table_from_frame(frame.assign(**{str(label): frame[label].astype("string") for label in has_other}), name)


def _optional(facts: Mapping[str, Any], key: str) -> float | None:
    return None if facts.get(key) is None else float(facts[key])


def _read_open_meteo(file: InputFile, request: Request) -> Reading:
    with _document(file) as document:
        answers = document if isinstance(document, list) else [document]
        facts = [{key: answer[key] for key in open_meteo.PLACE_LABELS if key in answer} for answer in answers]
        places = _table(file.name, facts)
        row = open_meteo.chosen_place(places, request)
        answer = answers[row]
        kinds = [kind for kind in ("hourly", "minutely_15") if kind in answer] or ["hourly"]
        kind = max(kinds, key=lambda each: len(answer[each]))
        units = {**answer.get(f"{kind}_units", {}), "time": ""}
        labelled = {f"{key} ({units.get(key, '')})": column for key, column in answer[kind].items() if key != "time"}
        table = _table(file.name, {"time": answer[kind]["time"], **labelled})
    return open_meteo.reading_of(places, row, table, len(kinds), request)


def _read_pvgis(file: InputFile, request: Request) -> Reading:
    with _document(file) as document:
        inputs, outputs = document["inputs"], document["outputs"]
        place = inputs["location"]
        stated = StatedPlace(float(place["latitude"]), float(place["longitude"]), _optional(place, "elevation"))
        slope = inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value")
        facts = pvgis.Facts(stated, _optional(place, "irradiance_time_offset"), is_horizontal=slope == 0)
        table = _table(file.name, outputs.get("tmy_hourly") or outputs["hourly"])
    return pvgis.reading_of(table, facts, request)


def _read_power(file: InputFile, request: Request) -> Reading:
    with _document(file) as document:
        longitude, latitude, *elevation = map(float, document["geometry"]["coordinates"])
        units = {label: str(facts["units"]) for label, facts in document["parameters"].items()}
        clock = str(document["header"].get("time_standard", ""))
        facts = nasa_power.Facts(StatedPlace(latitude, longitude, elevation[0] if elevation else None), clock, units)
        frame = pd.DataFrame(document["properties"]["parameter"]).sort_index()
        stamps = frame.index.str.extract(r"^(?P<YEAR>\d{4})(?P<MO>\d\d)(?P<DY>\d\d)(?P<HR>\d\d)$")
        if stamps["HR"].isna().all():
            raise InputError(Message("formats.power_not_hourly", name=file.name))
        table = _table(file.name, pd.concat([stamps, frame.reset_index(drop=True)], axis=1))
    return nasa_power.reading_of(table, facts, request)


OPEN_METEO = Reader(_having(b'"utc_offset_seconds"', b'"latitude"'), _read_open_meteo)
PVGIS = Reader(_having(b'"inputs"', b'"radiation_db"'), _read_pvgis)
NASA_POWER = Reader(_having(b'"coordinates"', b'"parameter"'), _read_power)
