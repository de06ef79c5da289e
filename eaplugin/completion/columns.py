"""A source's values and remarks while they are being completed."""

import numpy as np

from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.minutes.gaps import looks_like_fraction, out_of_range, valid_or_nan
from eaplugin.weather import ELEMENTS, Array, Codes, Mask, Remark, Weather, assemble

#: The elements that a source must have, because nothing can estimate them.
NEEDED = ("temp_air", "relative_humidity", "ghi", "wind_speed", "wind_direction")

#: The elements whose impossible values get a note.
_NOTED = (*NEEDED, "dni", "dhi", "pressure", "longwave_down")


class Columns:
    """A working copy of a source. It has every element of the glossary, with NaN where there is no usable value."""

    def __init__(self, source: Weather) -> None:
        self.source = source
        self.name = source.origin.name
        self.step = source.step
        self.rows_per_hour = 60 // source.step
        self.values: dict[str, Array] = {name: valid_or_nan(source, name) for name in ELEMENTS}
        self.remarks: dict[str, Codes] = {name: _given_remarks(source, name) for name in ELEMENTS}
        self.notes: list[Message] = _notes_on_unusable_values(source)
        # What is made from synthetic weather is synthetic too.
        self._least_remark = Remark.SYNTHESIZED if source.origin.nature == "synthetic" else Remark.OBSERVED

    def __getitem__(self, name: str) -> Array:
        """Return an element's present values. Later calls of `set` do not change the array that is returned."""
        return self.values[name]

    def missing(self, name: str) -> Mask:
        """Return the rows in which an element has no value."""
        return np.isnan(self.values[name])

    def has(self, name: str) -> bool:
        """Say whether an element has a value in any row."""
        return not self.missing(name).all()

    def discard(self, name: str) -> None:
        """Treat all values of an element as missing."""
        self.values[name] = np.full_like(self.values[name], np.nan)

    def set(
        self, name: str, rows: Mask, values: Array | float, remark: Codes | int, made_from: tuple[str, ...] = ()
    ) -> None:
        """Give new values to some rows, with the highest of `remark` and the remarks of the `made_from` elements."""
        if not rows.any():
            return
        remarks = np.maximum(remark, self._least_remark)
        for other in made_from:
            remarks = np.maximum(remarks, self.remarks[other])
        self.values[name] = np.where(rows, values, self.values[name])
        self.remarks[name] = np.where(rows, remarks, self.remarks[name]).astype(np.int8)

    def fill(self, name: str, values: Array | float, remark: Codes | int, made_from: tuple[str, ...] = ()) -> None:
        """Give values to the rows that have none. Where `values` is NaN, the row stays missing."""
        self.set(name, self.missing(name) & ~np.isnan(values), values, remark, made_from)

    def estimate(self, name: str, values: Array | float, made_from: tuple[str, ...] = ()) -> None:
        """Fill the missing rows with the result of a formula, and mark them as estimated."""
        self.fill(name, values, Remark.ESTIMATED, made_from)

    def correct(self, name: str, rows: Mask, values: Array | float) -> None:
        """Replace the values that failed a check, and mark them as corrected."""
        self.set(name, rows, values, Remark.CORRECTED, made_from=(name,))

    def weather(self) -> Weather:
        """Return the present values, remarks and notes as a `Weather`."""
        source = self.source
        origin = source.origin.noting(*self.notes)
        return assemble(source.site, origin, source.first_day, self.step, self.values, self.remarks, copy=False)


def _given_remarks(source: Weather, name: str) -> Codes:
    if name in source.remarks:
        return source.remarks[name].to_numpy(np.int8, copy=True)
    return np.full(len(source.table), Remark.OBSERVED, dtype=np.int8)


def _notes_on_unusable_values(source: Weather) -> list[Message]:
    """Tell the user about the values that `valid_or_nan` removes."""
    given = {
        name: source.table[name].to_numpy(np.float64) for name in ELEMENTS if name in _NOTED and name in source.table
    }
    notes = []
    for name, values in given.items():
        impossible = values[out_of_range(values, name)]
        # Many files put 0 in the fields that they do not use. That needs no note.
        if (impossible != 0).any():
            element = ELEMENTS[name]
            note = Message(
                "completion.out_of_range",
                source=source.origin.name,
                element=element_name(name),
                count=len(impossible),
                lowest=element.lowest,
                highest=element.highest,
                unit=element.unit,
            )
            notes.append(note)
    if "relative_humidity" in given and looks_like_fraction(given["relative_humidity"]):
        notes.append(
            Message("completion.not_percentages", source=source.origin.name, element=element_name("relative_humidity"))
        )
    return notes
