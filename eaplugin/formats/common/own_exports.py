"""Knowing eaplugin's own exports again, so that their values never come back as observed."""

import re
from typing import NamedTuple

from eaplugin import provenance
from eaplugin.provenance import Mark


class OwnExport(NamedTuple):
    """What eaplugin wrote into a header: the mark, the credit, and the facts of `ExportJob.lost_facts`."""

    mark: Mark
    credit: str
    elevation: float | None
    year: int | None
    #: Without a year: whether the days are counted in a leap year.
    is_leap_year: bool
    #: Whether that year starts again within the file, and reaches its 29 February.
    has_leap_day_after_new_year: bool


def own_export(name: str, header: str) -> OwnExport | None:
    """Return what a header says if it has a mark. A spreadsheet may have changed the letter case."""
    mark = provenance.read(name, header.lower())
    if mark is None:
        return None
    credit = re.search(r"Credit: (.*?)\s*(?:Elevation -?[\d.]+ m\.|\[eaplugin-|DATA PERIODS,)", header, re.IGNORECASE)
    facts = re.findall(
        r"Elevation (-?\d+(?:\.\d+)?) m\.(?: First year ((?:1[7-9]|2[01])\d\d)\.|( Leap year\.))?",
        header,
        re.IGNORECASE,
    )
    elevation, year, leap_year = facts[-1] if facts else ("", "", "")
    return OwnExport(
        mark,
        credit[1] if credit else "",
        float(elevation) if elevation else None,
        int(year) if year else None,
        bool(leap_year),
        bool(leap_year) and "leap year. 29 february follows new year." in header.lower(),
    )
