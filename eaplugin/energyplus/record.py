"""The parts of `run.json`, the record of what was run and how it ended."""

import dataclasses
import platform
from collections.abc import Sequence
from typing import Any

from eaplugin._version import __version__
from eaplugin.energyplus.engine.installation import Engine
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.loading import Loaded
from eaplugin.energyplus.passes import Simulated
from eaplugin.messages import Message


def about_engine(engine: Engine) -> dict[str, Any]:
    """Return the versions, and which part of which installation ran."""
    return {
        "versions": {"eaplugin": __version__, "energyplus": engine.version, "python": platform.python_version()},
        "engine": {"folder": str(engine.folder), "ran": "program" if engine.uses_program else "library"},
    }


def about_model(loaded: Loaded, copy: Model, ran: str) -> dict[str, Any]:
    """Return where the model came from, and how its copy differs. `ran` names the file that the engine read."""
    upgrade = None
    if copy.upgrade is not None:
        changes = [dataclasses.asdict(change) for change in copy.upgrade.changes]
        upgrade = {"from": str(copy.upgrade.original_version), "to": str(copy.version), "changes": changes}
    return {
        "model": {
            "name": copy.label,
            "path": loaded.path and str(loaded.path),
            "sha256": loaded.sha256,
            "included": [str(path) for path in loaded.included],
            "ran": ran,
        },
        "upgrade": upgrade,
        "edits": [dataclasses.asdict(edit) for edit in copy.edits],
    }


def about_notes(notes: Sequence[str]) -> dict[str, Any]:
    """Return the notes' texts, and in the same order their codes and values."""
    codes = [note.record() if isinstance(note, Message) else {"code": None, "values": {}} for note in notes]
    return {"notes": list(notes), "note_codes": codes}


def about_ending(simulated: Simulated) -> dict[str, Any]:
    """Return what the engine counted, and why it failed, if it did."""
    failure = simulated.failure
    return {
        "warnings": simulated.log.warnings,
        "severe_errors": simulated.log.severe_errors,
        "error": failure,
        "error_code": None if failure is None else failure.code,
    }
