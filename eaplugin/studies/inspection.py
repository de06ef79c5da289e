"""What a source holds, and what is doubtful about it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from eaplugin import periods
from eaplugin.formats.registry import FORMATS
from eaplugin.ingest.understanding import FileAccount, UnderstoodColumn
from eaplugin.marked_files import write_marked
from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.studies.report.checking import site_line
from eaplugin.studies.report.inspection_page import inspection_page
from eaplugin.weather import ELEMENTS, MAIN_ELEMENTS, Array, Remark, Weather


class Inspection(NamedTuple):
    """A source, completed if it can be; and if it cannot, why."""

    source: Weather
    obstacle: str | None
    files: Sequence[FileAccount] = ()

    def facts(self) -> list[tuple[str, str]]:
        """Return labelled lines."""
        source = self.source
        period: str = periods.coverage(source)
        if source.origin.typical:
            period = Message("inspection.typical_year", period=period)
        lines: list[tuple[str, str]] = [
            (Message("inspection.source_label"), source.origin.name),
            *self._formats_and_clocks(),
            (Message("label.values"), self._nature()),
            (Message("inspection.site_label"), site_line(asdict(source.site))),
            (Message("inspection.period_label"), period),
            (Message("inspection.interval_label"), Message("inspection.interval", minutes=source.step)),
            (Message("inspection.credit_label"), source.origin.credit),
            *((Message("label.note"), note) for note in source.origin.notes),
        ]
        if self.obstacle:
            lines.append((Message("inspection.unusable_label"), self.obstacle))
        return lines

    def _formats_and_clocks(self) -> Iterator[tuple[str, str]]:
        titles = {row.name: row.title for row in FORMATS}
        for name in dict.fromkeys(file.format for file in self.files):
            yield Message("inspection.format_label"), titles.get(name, name)
        for clock in dict.fromkeys(file.understanding.clock for file in self.files):
            if clock:
                yield Message("inspection.clock_label"), clock

    def column_tables(self) -> list[list[list[str]]]:
        """Return a table, its header first, for each layout among the files: each column's meaning and unit."""
        first_of_layout: dict[tuple[UnderstoodColumn, ...], str] = {}
        for file in self.files:
            first_of_layout.setdefault(file.understanding.columns, file.name)
        tables: list[list[list[str]]] = []
        for columns, name in first_of_layout.items():
            heading = Message("inspection.file_column", name=name)
            header: list[str] = [heading, Message("inspection.meaning_column"), Message("label.unit")]
            if columns:
                tables.append([header, *map(list, columns)])
        return tables

    def _nature(self) -> Message:
        nature = self.source.origin.nature
        remarks = self.source.remarks[list(MAIN_ELEMENTS)].to_numpy()
        synthesized = float((remarks == Remark.SYNTHESIZED).mean())
        if nature == "synthetic" or synthesized == 1:
            return Message("inspection.synthetic")
        rest = Message("inspection.observed") if nature == "observed" else Message("inspection.given")
        if nature == "modelled":
            rest = Message("inspection.modelled")
        return Message("inspection.partly_synthesized", share=synthesized, rest=rest) if synthesized else rest

    def elements(self) -> list[list[str]]:
        """Return a table, its header first: each element's shares and range."""
        rows = [_table_header()]
        for name, element in ELEMENTS.items():
            values = self.source.table[name].to_numpy()
            if name in MAIN_ELEMENTS or not np.isnan(values).all():
                remarks = self.source.remarks[name].to_numpy()
                least, mean, most = _least_mean_and_most(values)
                if name == "wind_direction":  # the mean of 350 and 10 degrees is not south
                    mean = "-"
                rows.append([element_name(name), element.unit, *_shares(values, remarks), least, mean, most])
        return rows

    def draw(self, path: Path) -> None:
        """Write a page of the series, and of the mean day's irradiance against its sun."""
        write_marked({path: [inspection_page(self.source, self.facts())]}, self.source.origin.files)


def _table_header() -> list[str]:
    return [
        Message("inspection.element_column"),
        Message("label.unit"),
        Message("inspection.observed_column"),
        Message("inspection.filled_column"),
        Message("inspection.synthesized_column"),
        Message("inspection.missing_column"),
        Message("inspection.least_column"),
        Message("inspection.mean_column"),
        Message("inspection.most_column"),
    ]


def _shares(values: Array, remarks: Array) -> list[str]:
    """Return the shares of observed, filled, synthesized and missing values."""
    missing = np.isnan(values)
    observed = ~missing & (remarks == Remark.OBSERVED)
    synthesized = ~missing & (remarks == Remark.SYNTHESIZED)
    filled = ~(missing | observed | synthesized)
    return [f"{rows.mean():.1%}" for rows in (observed, filled, synthesized, missing)]


def _least_mean_and_most(values: Array) -> list[str]:
    known = values[~np.isnan(values)]
    if len(known) == 0:
        return ["-", "-", "-"]
    return [f"{figure:.1f}" for figure in (known.min(), known.mean(), known.max())]
