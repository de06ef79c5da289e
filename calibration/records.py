"""The observed minutes that the fits use, and the coarser sources made of them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from eaplugin.completion.complete import complete
from eaplugin.minutes.window import Window
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, Array, Remark, Site, assemble

#: Every other record is kept for checking.
FOR_FITTING = ("lyngby_2016", "los_angeles_2012")

_COLUMNS = {"rh": "relative_humidity", "wind_dir": "wind_direction", "pressure_hpa": "pressure"}
_USED = ["ghi", "dni", "dhi", "temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction"]


class Record:
    """A year of observed minutes. `seen` has NaN where an instrument failed."""

    def __init__(self, data: Path, name: str) -> None:
        path = data / "minute" / f"{name}.csv.gz"
        self.name = name
        self.site = Site(**json.loads(pd.read_csv(path, nrows=0, sep="\t", quoting=3).columns[0].lstrip("# ")))
        table = pd.read_csv(path, skiprows=1, index_col=0, parse_dates=True).rename(columns=_COLUMNS)
        table.index = table.index.tz_localize(None) + pd.Timedelta(hours=self.site.utc_offset)
        self._first = table.index[0].floor("D")
        table = table.reindex(pd.date_range(self._first, table.index[-1].ceil("D"), freq="min")[1:], columns=_USED)
        table["pressure"] *= 100
        table["relative_humidity"] = table["relative_humidity"].clip(1, 100)
        table[["ghi", "dni", "dhi"]] = table[["ghi", "dni", "dhi"]].clip(lower=0)
        self.seen = {name: table[name].to_numpy() for name in _USED}
        self._whole = table.interpolate(limit_direction="both").fillna(3.0)  # Lyngby has no wind

    def window(self, step: int = 60, direct: bool = True, sunshine: bool = False, wind_minutes: int = 1) -> Window:
        """Reduce the year to a source with or without direct irradiance and sunshine, and with wind as a mean."""
        rows = {name: self._whole[name].to_numpy().reshape(-1, step) for name in _USED}
        values: dict[str, Array] = {
            name: x.mean(axis=1) if ELEMENTS[name].kind == "mean" else x[:, -1] for name, x in rows.items()
        }
        values["wind_speed"] = rows["wind_speed"][:, -wind_minutes:].mean(axis=1)
        if sunshine:
            values["sunshine_duration"] = np.round((rows["dni"] > 120).mean(axis=1), 1) * step * 60
        if not direct:
            del values["dni"], values["dhi"]
        origin = Origin(self.name, "observed", "", wind_minutes=wind_minutes)
        source = complete(assemble(self.site, origin, self._first.date(), step, values, Remark.OBSERVED))
        return Window(source, range(source.days), seed=0)
