"""The folders of a sweep's cases. Each gets its record last, so a folder with a record is whole."""

import dataclasses
import json
from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path
from typing import Any

from eaplugin.energyplus.record import about_notes
from eaplugin.messages import Message, restored
from eaplugin.studies.metrics import Metric
from eaplugin.studies.sweep.cases import Outcome

_RECORD = "case.json"
_FORMAT = {"format": "eaplugin-case", "format_version": 1}


def stored(folder: Path) -> Outcome | None:
    """Return the outcome of a case that has ended well, if its folder has one."""
    try:
        record = json.loads((folder / _RECORD).read_text(encoding="utf-8"))
        if record["error"] is not None or {key: record[key] for key in _FORMAT} != _FORMAT:
            return None
        metrics = [(name, unit, float(value)) for name, unit, value in record["metrics"]]
        described = [
            Metric(**each | {"title": Message.from_record(each["title"])}) for each in record.get("described", ())
        ]
        notes = [restored(*note) for note in zip_longest(record.get("notes", ()), record.get("note_codes", ()))]
        return Outcome(metrics, notes=notes, upgrade=record.get("upgrade"), described=described)
    except (OSError, ValueError, KeyError, TypeError):
        return None


def store(outcome: Outcome, about: Mapping[str, Any], folder: Path, scratch: Path) -> Outcome:
    """Move a case's files into its folder, and return the outcome without them. The record begins with `about`."""
    record = {
        **_FORMAT,
        **about,
        "error": outcome.error_line or None,
        "upgrade": outcome.upgrade,
        **about_notes(outcome.notes),
        "metrics": outcome.metrics,
        "described": [vars(metric) | {"title": metric.title.record()} for metric in outcome.described],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in {**outcome.files, _RECORD: json.dumps(record, indent=1).encode()}.items():
        (scratch / ".part").write_bytes(content)
        (scratch / ".part").replace(folder / Path(name).name)
    return dataclasses.replace(outcome, files={})
