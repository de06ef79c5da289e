"""The observed minutes that the fits use, and the coarser sources made of them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

import eaplugin
from eaplugin.completion.complete import complete
from eaplugin.minutes.day_block import DayBlock
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Mask, Remark, Site, Weather, assemble

#: The record of each site that the fits use. Every other record is kept for checking.
FOR_FITTING = {
    "abashiri": "abashiri_2023_odd_months",
    "cachoeira_paulista": "cachoeira_paulista_2017",
    "brasilia": "brasilia_2015_11",
    "lyngby": "lyngby_2016",
    "los_angeles": "los_angeles_2012",
}
IRRADIANCES = ["ghi", "dni", "dhi"]

_RENAMED_COLUMNS = {"rh": "relative_humidity", "wind_dir": "wind_direction", "pressure_hpa": "pressure"}
_USED = [*IRRADIANCES, "temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction"]
#: For the elements that a record lacks altogether. They are never scored, and this wind tells the cloud model nothing.
_PLACEHOLDERS = {"wind_speed": 3.0, "wind_direction": 180.0}
_SUNSHINE_THRESHOLD = 120  # W/m2 of direct normal irradiance
#: An hour of this much global irradiance [W/m2] with less than this much direct shows that the tracker lost the sun.
_BRIGHT_GHI = 750
_LEAST_DNI_IF_BRIGHT = 50

#: The fits that leave something out, by name: the site, and its months. Abashiri is also left out by halves.
ALL_MONTHS = tuple(range(1, 13))
LEFT_OUT = {site: (site, ALL_MONTHS) for site in FOR_FITTING} | {
    "abashiri_jan_may_sep": ("abashiri", (1, 5, 9)),
    "abashiri_mar_jul_nov": ("abashiri", (3, 7, 11)),
}
#: The fits write into the package that Python imports. leave_out.py gives them a copy.
PACKAGE = Path(eaplugin.__file__).parent


def read_records(data: Path, left_out: str | None = None) -> dict[str, "FittingRecord"]:
    """Return the record of each site, without what the entry `left_out` of `LEFT_OUT` names."""
    left_site, left_months = LEFT_OUT[left_out] if left_out else ("", ())
    return {
        site: FittingRecord(data, name, left_months if site == left_site else ())
        for site, name in FOR_FITTING.items()
        if (site, ALL_MONTHS) != (left_site, left_months)
    }


class FittingRecord:
    """Up to a year of observed minutes. `observed` has NaN where an instrument failed."""

    def __init__(self, data: Path, name: str, without_months: tuple[int, ...] = ()) -> None:
        path = data / "minute" / f"{name}.csv.gz"
        self.name = name
        first_line = pd.read_csv(path, nrows=0, sep="\t", quoting=3).columns[0]
        self.site = Site(**json.loads(first_line.lstrip("# ")))

        table = pd.read_csv(path, skiprows=1, index_col=0, parse_dates=True).rename(columns=_RENAMED_COLUMNS)
        table.index = table.index.tz_localize(None) + pd.Timedelta(hours=self.site.utc_offset)
        self._first_midnight = table.index[0].floor("D")
        whole_days = pd.date_range(self._first_midnight, table.index[-1].ceil("D"), freq="min")[1:]
        table = table.reindex(whole_days, columns=_USED)
        table["pressure"] *= 100  # from hPa
        table["relative_humidity"] = table["relative_humidity"].clip(1, 100)
        table[IRRADIANCES] = table[IRRADIANCES].clip(lower=0)
        table.loc[_days_with_tracker_fault(table), ["dni", "dhi"]] = np.nan
        table.loc[whole_days.month.isin(without_months)] = np.nan
        self.observed = {name: table[name].to_numpy() for name in _USED}
        self._without_gaps = table.interpolate(limit_direction="both").fillna(_PLACEHOLDERS)

    def as_block(self, step: int = 60, direct: bool = True, sunshine: bool = False, wind_minutes: int = 1) -> DayBlock:
        """Return `as_source`, completed, as one block of days."""
        source = complete(self.as_source(step, direct, sunshine, wind_minutes))
        return DayBlock(source, range(source.days), seed=0)

    def as_source(self, step: int, direct: bool, sunshine: bool, wind_minutes: int = 1) -> Weather:
        """Reduce the record to a coarser source, with or without direct irradiance and sunshine duration.

        Its wind speed is the mean of the last `wind_minutes` before each stamp.
        """
        rows = {name: self._without_gaps[name].to_numpy().reshape(-1, step) for name in _USED}
        values: dict[str, Array] = {}
        for name, minutes in rows.items():
            values[name] = minutes.mean(axis=1) if ELEMENTS[name].kind == "mean" else minutes[:, -1]
        values["wind_speed"] = rows["wind_speed"][:, -wind_minutes:].mean(axis=1)
        values["temp_air"] = values["temp_air"].round(1)  # as weather files give it
        if sunshine:
            sunny_share = np.round((rows["dni"] > _SUNSHINE_THRESHOLD).mean(axis=1), 1)  # JMA gives tenths of an hour
            values["sunshine_duration"] = sunny_share * step * 60
        # Lines across a tracker's long gaps would contradict the global irradiance, so those parts are estimated.
        lacks_direct = np.isnan(self.observed["dni"]).reshape(-1, step).all(axis=1)
        for name in {"dni", "dhi", "sunshine_duration"} & set(values):
            values[name][lacks_direct] = np.nan
        values["dhi"][np.isnan(self.observed["dhi"]).reshape(-1, step).all(axis=1)] = np.nan
        if not direct:
            del values["dni"], values["dhi"]
        origin = Origin(self.name, "observed", "", wind_minutes=wind_minutes)
        return assemble(self.site, origin, self._first_midnight.date(), step, values, Remark.OBSERVED)


def _days_with_tracker_fault(table: pd.DataFrame) -> Mask:
    """Mark the minutes of each day on which the direct sensor looked past the sun, as it did at Cachoeira Paulista."""
    ghi, dni = (table[name].to_numpy().reshape(-1, 24, 60).mean(axis=2) for name in ("ghi", "dni"))
    is_faulty = ((ghi > _BRIGHT_GHI) & (dni < _LEAST_DNI_IF_BRIGHT)).any(axis=1)
    return is_faulty.repeat(MINUTES_A_DAY)
