"""The observed minutes that the fits use, and the coarser sources made of them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from eaplugin.completion.complete import complete
from eaplugin.minutes.day_block import DayBlock
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, Array, Remark, Site, assemble

#: Every other record is kept for checking.
FOR_FITTING = ("lyngby_2016", "los_angeles_2012")
IRRADIANCES = ["ghi", "dni", "dhi"]

_RENAMED_COLUMNS = {"rh": "relative_humidity", "wind_dir": "wind_direction", "pressure_hpa": "pressure"}
_USED = [*IRRADIANCES, "temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction"]
_PLACEHOLDER = 3.0  # for an element that a record lacks altogether, such as Lyngby's wind; it is never scored
_SUNSHINE_THRESHOLD = 120  # W/m2 of direct normal irradiance


class FittingRecord:
    """A year of observed minutes. `observed` has NaN where an instrument failed."""

    def __init__(self, data: Path, name: str) -> None:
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
        self.observed = {name: table[name].to_numpy() for name in _USED}
        self._without_gaps = table.interpolate(limit_direction="both").fillna(_PLACEHOLDER)

    def as_source(self, step: int = 60, direct: bool = True, sunshine: bool = False, wind_minutes: int = 1) -> DayBlock:
        """Reduce the year to a coarser source, with or without direct irradiance and sunshine duration.

        Its wind speed is the mean of the last `wind_minutes` before each stamp.
        """
        rows = {name: self._without_gaps[name].to_numpy().reshape(-1, step) for name in _USED}
        values: dict[str, Array] = {}
        for name, minutes in rows.items():
            values[name] = minutes.mean(axis=1) if ELEMENTS[name].kind == "mean" else minutes[:, -1]
        values["wind_speed"] = rows["wind_speed"][:, -wind_minutes:].mean(axis=1)
        if sunshine:
            sunny_share = np.round((rows["dni"] > _SUNSHINE_THRESHOLD).mean(axis=1), 1)  # JMA gives tenths of an hour
            values["sunshine_duration"] = sunny_share * step * 60
        if not direct:
            del values["dni"], values["dhi"]
        origin = Origin(self.name, "observed", "", wind_minutes=wind_minutes)
        source = complete(assemble(self.site, origin, self._first_midnight.date(), step, values, Remark.OBSERVED))
        return DayBlock(source, range(source.days), seed=0)
