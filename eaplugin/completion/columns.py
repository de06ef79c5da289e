"""A source's columns and remarks while they are being completed."""

import numpy as np

from eaplugin.completion import gaps
from eaplugin.errors import InputError
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Codes, Mask, Remark, Weather, assemble

LONGEST_GAP_DAYS = 7

#: The elements without which there is no weather.
NEEDED = {
    "temp_air": "air temperature (気温)",
    "relative_humidity": "humidity (相対湿度)",
    "ghi": "solar radiation (日射量)",
    "wind_speed": "wind speed (風速)",
    "wind_direction": "wind direction (風向)",
}


class Columns:
    """Every element of the glossary, NaN where the source has no possible value."""

    def __init__(self, source: Weather) -> None:
        self.source, self.step, self.name = source, source.step, source.origin.name
        table, rows = source.table, len(source.table)
        self.values: dict[str, Array] = {
            name: table[name].to_numpy(np.float64, copy=True) if name in table else np.full(rows, np.nan)
            for name in ELEMENTS
        }
        self.remarks: dict[str, Codes] = {
            name: source.remarks[name].to_numpy(np.int8, copy=True)
            if name in source.remarks
            else np.zeros(rows, np.int8)
            for name in ELEMENTS
        }
        self.notes: list[str] = []
        self._floor = Remark.SYNTHESIZED if source.origin.nature == "synthetic" else Remark.OBSERVED
        for name, element in ELEMENTS.items():
            values = self.values[name]
            impossible = (values < element.lowest) | (values > element.highest)
            # Files put 0 for "none" in the fields that nobody uses, which deserves no note.
            if (impossible & (values != 0)).any() and name in (*NEEDED, "dni", "dhi", "pressure", "longwave_down"):
                self.notes.append(
                    f"{impossible.sum()} values of {name} in {self.name} lie outside {element.lowest:g} to "
                    f"{element.highest:g} {element.unit}, and count as missing."
                )
            values[impossible] = np.nan
        for name in ("ghi", "dni", "dhi"):
            self.values[name] = np.maximum(self.values[name], 0)  # sensors read a little below zero in the dark
        humidity = self.values["relative_humidity"]
        if self.has("relative_humidity") and np.nanmax(humidity) <= 1.1:
            self.notes.append(f"The values of relative_humidity in {self.name} are not percentages, and are not used.")
            humidity[:] = np.nan

    def missing(self, name: str) -> Mask:
        """Return the rows in which an element has no value."""
        return np.isnan(self.values[name])

    def has(self, name: str) -> bool:
        """Say whether an element has any value."""
        return not self.missing(name).all()

    def set(self, name: str, rows: Mask, values: Array | float, remark: Codes | int, *made_from: str) -> None:
        """Give some rows new values, and the highest of `remark` and the remarks of what they were made from."""
        if rows.any():
            codes = np.maximum(remark, self._floor)
            for other in made_from:
                codes = np.maximum(codes, self.remarks[other])
            self.values[name] = np.where(rows, values, self.values[name])
            self.remarks[name] = np.where(rows, codes, self.remarks[name]).astype(np.int8)

    def fill(self, name: str, values: Array | float, remark: Codes | int, *made_from: str) -> None:
        """Give values, where they are not NaN, to the rows that have none."""
        self.set(name, self.missing(name) & ~np.isnan(values), values, remark, *made_from)

    def estimate(self, name: str, values: Array | float, *made_from: str) -> None:
        """Fill an element with what a formula makes of others."""
        self.fill(name, values, Remark.ESTIMATED, *made_from)

    def require(self, name: str, missing: Mask) -> None:
        """Refuse an element that is absent, or whose gaps are too long to fill."""
        advice = "Give a file that has it, or complete it from a nearby station's with --fill-from."
        if missing.all():
            absent = [words for other, words in NEEDED.items() if other == name or self._beyond_help(other)]
            why = "".join(f" {note}" for note in (*self.source.origin.notes, *self.notes) if f" {name} " in note)
            raise InputError(f"{self.name} has no {' and no '.join(absent)}.{why} {advice}")
        days = gaps.gap_lengths(missing) * self.step / MINUTES_A_DAY
        if days.max() > LONGEST_GAP_DAYS:
            raise InputError(
                f"{self.name} lacks {NEEDED[name]} for {days.max():.1f} days from "
                f"{self.source.table.index[int(days.argmax())]:%m-%d %H:%M}. Gaps of more than {LONGEST_GAP_DAYS} "
                f"days are not filled. {advice}"
            )

    def _beyond_help(self, name: str) -> bool:
        stand_ins = {"relative_humidity": ("temp_dew",), "ghi": ("dni", "sunshine_duration")}.get(name, ())
        return not any(map(self.has, (name, *stand_ins)))

    def weather(self) -> Weather:
        """Return the columns as they are now."""
        source = self.source
        origin = source.origin.noting(*self.notes)
        return assemble(source.site, origin, source.first_day, self.step, self.values, self.remarks)
