"""From the columns and times that a reader has found to a `Reading`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from eaplugin.formats.common.columns import FileColumn, as_elements
from eaplugin.formats.common.dates import Times
from eaplugin.formats.common.own_exports import OwnExport
from eaplugin.ingest.intervals import RowTimes, reading_on_step
from eaplugin.ingest.timeline import Reading
from eaplugin.ingest.understanding import UnderstoodColumn, clock_words
from eaplugin.provenance import Mark, Nature, Origin
from eaplugin.weather import MINUTES_A_DAY, Array, Site

#: What `inspect` shows for the quantities that are not in the glossary.
_ELEMENT_MADE_OF = {"humidity_ratio": "relative_humidity", "nocturnal": "longwave_down", "beam_horizontal": "ghi"}


@dataclass(frozen=True)
class Records:
    """A file's columns and times, and what its format says about them."""

    name: str
    credit: str
    series: Sequence[FileColumn]
    times: Times
    #: Where a stamp stands in the interval of the row's radiation. States hold at the stamp, unless it is the start:
    #: then the whole row belongs to the interval's end.
    stamps: Literal["end", "centre", "start"] = "end"
    #: The hours ahead of UTC of the stamps, or None for the place's standard time.
    zone: float | None = None
    #: Minutes by which the radiation lies later than `stamps` says.
    radiation_later: float = 0.0
    nature: Nature = "given"
    own: OwnExport | None = None

    def reading(self, site: Site, notes: Sequence[str] = ()) -> Reading:
        """Convert the units, move the rows to the site's standard time and onto a step, and describe all that."""
        interval = self.times.interval
        converted = {each.meaning.element: each.converted(self.name, interval) for each in self.series}
        values: Mapping[str, Array] = as_elements(converted, site.elevation)
        ends = self.times.stamps + (0 if self.zone is None else 60 * (site.utc_offset - self.zone))
        if self.stamps == "start":
            ends = ends + interval
        means_later = self.radiation_later + (interval / 2 if self.stamps == "centre" else 0)

        mark = self.own.mark if self.own else Mark(self.nature, self.times.typical)
        origin = Origin(
            self.name,
            mark.nature,
            self.own.credit if self.own else self.credit,
            typical=mark.typical or self.times.typical,
            japanese_holidays=site.country == "JPN",
            notes=tuple(notes),
        )
        year = _whole_year(self.times) if origin.typical else None
        if year is not None:
            ends, values = _with_ends_joined(ends, values, len(year))
        remarks = {element: np.full(len(ends), mark.least_remark, dtype=np.int8) for element in values}
        reading = reading_on_step(site, origin, RowTimes(ends, interval), values, remarks, means_later)
        if year is not None:
            reading = reading.within([int(np.datetime64(year.start, "m").item().year)])
        return reading.described(self._columns(), clock_words(self.zone, self.stamps))

    def _columns(self) -> list[UnderstoodColumn]:
        elements = [_ELEMENT_MADE_OF.get(each.meaning.element, each.meaning.element) for each in self.series]
        return [
            UnderstoodColumn(each.label, name, each.unit_in_words)
            for each, name in zip(self.series, elements, strict=True)
        ]


def _whole_year(times: Times) -> range | None:
    """Return the minutes of the calendar year that the rows fill, if they do."""
    middle = np.datetime64(int(np.median(times.stamps)), "m").astype("datetime64[Y]")
    start, stop = (int(year.astype("datetime64[m]").astype(np.int64)) for year in (middle, middle + 1))
    length = times.stamps[-1] - times.stamps[0] + times.interval
    return range(start, stop) if length == stop - start and abs(times.stamps[0] - start) < MINUTES_A_DAY else None


def _with_ends_joined(ends: Array, values: Mapping[str, Array], length: int) -> tuple[Array, dict[str, Array]]:
    """Repeat a typical year's last days before it and its first days after it, so that no shift loses a row."""
    last_days = np.flatnonzero(ends > ends[-1] - 2 * MINUTES_A_DAY)
    first_days = np.flatnonzero(ends < ends[0] + 2 * MINUTES_A_DAY)
    rows = np.concatenate([last_days, np.arange(len(ends)), first_days])
    joined = np.concatenate([ends[last_days] - length, ends, ends[first_days] + length])
    return joined, {element: column[rows] for element, column in values.items()}
