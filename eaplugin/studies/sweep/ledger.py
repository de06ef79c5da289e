"""What a sweep knows of its cases: which there are, which were done before, and how each has ended."""

import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from eaplugin.energyplus.run_options import RunOptions
from eaplugin.errors import InputError
from eaplugin.messages import Message, translated
from eaplugin.provider import WeatherProvider
from eaplugin.studies.sweep.cases import Outcome, cause_of
from eaplugin.studies.sweep.entries import Entry
from eaplugin.studies.sweep.store import store, stored
from eaplugin.studies.sweep.workers import Task

#: The name, unit and value in the one row of a case that failed.
_NO_METRIC = ("", "", float("nan"))
_COMPLETE, _FAILED = Message("sweep.complete"), Message("sweep.failed")


class Ledger:
    """The cases by their names. It holds their figures, but neither their weather nor their files."""

    def __init__(self, cases_folder: Path, scratch: Path, options: RunOptions) -> None:
        self._cases_folder = cases_folder
        self._scratch = scratch
        self._options = options
        self._entries: dict[str, Entry] = {}
        self.outcomes: dict[str, Outcome] = {}
        #: How many cases an earlier sweep had done.
        self.kept = 0

    def tasks_for(self, entries: Mapping[str, Entry], weather: WeatherProvider) -> list[Task]:
        """Enter the cases on one weather, and plan those that must run. A model that cannot run on it fails alone."""
        tasks = []
        for name, entry in entries.items():
            if name in self._entries:
                continue
            self._entries[name] = entry
            if earlier := stored(self._cases_folder / name):
                self.outcomes[name] = earlier
                self.kept += 1
            elif isinstance(entry.case, str):
                self.outcomes[name] = Outcome(error=entry.case)
            else:
                try:
                    with tempfile.TemporaryDirectory(dir=self._scratch) as folder:
                        tasks.append(Task(name, entry.case, entry.case.prepare(weather, Path(folder)).order))
                except InputError as error:
                    self.outcomes[name] = Outcome(error=cause_of(error))
        return tasks

    def end(self, name: str, outcome: Outcome) -> None:
        """Write the folder of a case that has run."""
        about = {"case": self._entries[name].columns, **self._options.record()}
        self.outcomes[name] = store(outcome, about, self._cases_folder / name, self._scratch)

    def names(self) -> list[str]:
        """Return the cases in the order of the table: by model, and then as they were entered."""
        return sorted(self._entries, key=lambda name: self._entries[name].model_place)

    def cases(self) -> list[dict[str, Any]]:
        """Return each case's columns, status and error. Unlike the cells of a table, they can be translated."""
        return [
            {**entry.columns, "status": _FAILED if outcome.error else _COMPLETE, "error": outcome.error or ""}
            for entry, outcome in self._cases()
        ]

    def table(self, for_page: bool = False) -> pd.DataFrame:
        """Return a row for each case and metric. For the page, the cases are described in the user's language."""
        rows = []
        for entry, outcome in self._cases():
            case = {name: translated(value) if for_page else value for name, value in entry.columns.items()}
            case["status"] = "failed" if outcome.error else "complete"
            error = translated(outcome.error or "") if for_page else outcome.error_line
            for metric, unit, value in outcome.metrics or [_NO_METRIC]:
                rows.append({**case, "metric": metric, "unit": unit, "value": value, "error": error})
        return pd.DataFrame(rows)

    def upgrades(self) -> list[dict[str, Any]]:
        """Return the versions from and to which each model was upgraded."""
        by_model = {entry.columns["model"]: outcome.upgrade for entry, outcome in self._cases() if outcome.upgrade}
        return [{"model": model, **upgrade} for model, upgrade in by_model.items()]

    def notes(self) -> list[dict[str, Any]]:
        """Return each note once for each model, with the cases that it is about."""
        cases: dict[tuple[str, str], list[str]] = {}
        for entry, outcome in self._cases():
            for note in dict.fromkeys([*entry.weather_notes, *outcome.notes]):
                cases.setdefault((entry.columns["model"], note), []).append(entry.columns["case"])
        return [{"model": model, "note": note, "cases": names} for (model, note), names in cases.items()]

    def _cases(self) -> Iterator[tuple[Entry, Outcome]]:
        return ((self._entries[name], self.outcomes[name]) for name in self.names())
