"""The format of eplusout.eso and eplusout.mtr.

A file begins with a dictionary that gives each output a code. Each line of data after it begins with a code too:

    1,RUN PERIOD 1,35.69,139.75,9.00,25.20    an environment begins: its title, and the place
    2,1, 7,21, 0, 1, 0.00, 5.00,Friday        a step or an hour: day of the run, month, day, summer time, hour,
                                              from and to minute
    3,1, 7,21, 0,Friday                       a day
    4,31, 7                                   a month: day of the run, month
    5,31                                      the whole environment: its days
    6,2017                                    a year
    7,26.4                                    the value of output 7 at the time above it

A year of minutes makes a file of gigabytes, so it is read in parts.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.messages import Message
from eaplugin.weather import Array, Mask

ESO, METERS = "eplusout.eso", "eplusout.mtr"
#: By the file's words for them. "detailed" is each of the HVAC system's own steps, whose length varies.
FREQUENCIES = {
    "TimeStep": "timestep",
    "Each Call": "detailed",
    "Hourly": "hourly",
    "Daily": "daily",
    "Monthly": "monthly",
    "Annual": "annual",
    "RunPeriod": "runperiod",
}
#: The columns of `OutputRows.times`, which are the cells of a line of time. A year's line has the year as DAY_OF_RUN.
DAY_OF_RUN, MONTH, DAY, HOUR, LAST_MINUTE = 0, 1, 2, 4, 6

_LAST_CODE_OF_TIME = 6
_CELLS = {"code": pl.Int32} | {f"cell {place}": pl.Float64 for place in range(LAST_MINUTE + 1)}
_HEADER = ",".join(_CELLS).encode() + b"\n"
_BYTES_AT_ONCE = 8 * 1024 * 1024
_END = b"End of Data"
#: A meter has no key. The name of a schedule follows if the output is reported only while that is on.
_DICTIONARY_LINE = re.compile(
    r"(?P<code>\d+),\d+,(?:(?P<key>.*),)?(?P<name>[^,]*?) ?\[(?P<unit>[^\]]*)\]"
    rf" !(?P<frequency>{'|'.join(FREQUENCIES)})(?: +\[[^\]]*\])?(?P<schedule>,.*)?\s*"
)
#: The titles of the environments that Output:Diagnostics adds, by ReportDuringWarmup and its like.
_DIAGNOSTIC_TITLE = re.compile(r"^Warmup \{\d+\} | HVAC Sizing Pass \d+$")


class Output(NamedTuple):
    """An entry of the dictionary. A meter's key is "", and so is the schedule of an output that has none."""

    code: int
    key: str
    name: str
    unit: str
    frequency: str
    schedule: str
    #: Counts the entries that are alike in all but the code. The engine gives some different outputs one name.
    number: int = 1


class Environment(NamedTuple):
    """A sizing period or a RunPeriod. Each kind is counted from 0."""

    title: str
    is_sizing: bool
    number: int


class OutputRows(NamedTuple):
    """Some times of one environment and one frequency, and a column for each output. NaN is "not reported"."""

    environment: Environment
    frequency: str
    times: Array
    values: Array


def read_dictionary(path: Path) -> list[Output]:
    """Return the outputs of a file. A file that does not exist has none."""
    if not path.exists():
        return []
    with _opened(path) as stream:
        return _dictionary(stream)


def read_rows(
    path: Path, outputs: Mapping[str, Sequence[Output]], sizing_titles: Collection[str]
) -> Iterator[OutputRows]:
    """Yield the values of some outputs, given by frequency. Warm-up days and HVAC sizing passes are left out."""
    with _opened(path) as stream:
        _dictionary(stream)
        # A part may end within a time, so the last row of each frequency waits for the next part.
        waiting: dict[str, OutputRows] = {}
        for environment, cells in _parts(path, stream, sizing_titles):
            for frequency, own in outputs.items():
                rows = OutputRows(environment, frequency, *_spread(cells, [output.code for output in own]))
                if len(rows.times) == 0:
                    continue
                if (before := waiting.get(frequency)) is not None:
                    if before.environment == environment and _same_times(before.times, rows.times[:1]).all():
                        rows.values[0] = np.fmax(before.values[0], rows.values[0])
                    else:
                        yield before
                waiting[frequency] = rows._replace(times=rows.times[-1:], values=rows.values[-1:].copy())
                if len(rows.times) > 1:
                    yield rows._replace(times=rows.times[:-1], values=rows.values[:-1])
        yield from waiting.values()


def _opened(path: Path) -> BinaryIO:
    try:
        return path.open("rb")
    except OSError as error:
        raise unreadable(Message("results.word_for_results"), path, error) from None


def _dictionary(stream: BinaryIO) -> list[Output]:
    outputs = []
    alike: Counter[tuple[str, ...]] = Counter()
    for line in stream:
        if line.startswith(_END):
            break
        found = _DICTIONARY_LINE.fullmatch(line.decode(errors="replace"))
        if found is None:
            continue
        key = found["key"] or ""
        frequency = FREQUENCIES[found["frequency"]]
        if frequency == "detailed" and not key:  # a meter comes once in a step, whatever was asked for
            frequency = "timestep"
        schedule = (found["schedule"] or "").removeprefix(",").strip()
        entry = (key, found["name"], found["unit"], frequency, schedule)
        alike[entry] += 1
        outputs.append(Output(int(found["code"]), *entry, alike[entry]))
    return outputs


def _parts(path: Path, stream: BinaryIO, sizing_titles: Collection[str]) -> Iterator[tuple[Environment, pl.DataFrame]]:
    """Yield the lines of data as cells. Each part is of one environment, and begins with a line of time."""
    environment = None
    sizing_count = run_count = 0
    last_time = pl.DataFrame(schema=_CELLS)
    has_ended = False
    while not has_ended and (text := stream.read(_BYTES_AT_ONCE) + stream.readline()):
        text, end, _ = (b"\n" + text).partition(b"\n" + _END)
        has_ended = bool(end)
        for place, lines in enumerate(text.split(b"\n1,")):
            if place > 0:
                heading, _, lines = lines.partition(b"\n")
                title = heading.decode(errors="replace").rsplit(",", 4)[0].strip()
                if _DIAGNOSTIC_TITLE.search(title):
                    environment = None
                elif title in sizing_titles and run_count == 0:
                    environment = Environment(title, True, sizing_count)
                    sizing_count += 1
                else:
                    environment = Environment(title, False, run_count)
                    run_count += 1
            if environment is not None:
                cells = pl.concat([last_time, _cells(lines)])
                last_time = cells.filter(pl.col("code") <= _LAST_CODE_OF_TIME).tail(1)
                yield environment, cells
    if not has_ended:
        raise InputError(Message("results.cut_short", path=path))


def _cells(lines: bytes) -> pl.DataFrame:
    """Read each line's code and its first cells. Those that are absent, or are no numbers, are null."""
    return pl.read_csv(
        _HEADER + lines,
        schema=_CELLS,
        quote_char=None,
        truncate_ragged_lines=True,
        ignore_errors=True,
        encoding="utf8-lossy",
    )


def _spread(cells: pl.DataFrame, codes: Sequence[int]) -> tuple[Array, Array]:
    """Return the times at which some outputs have values, and a column of values for each."""
    code = cells["code"].fill_null(np.iinfo(np.int32).max).to_numpy()
    column_of_code = np.full(max(codes) + 2, -1, dtype=np.int32)
    column_of_code[codes] = np.arange(len(codes))
    column = column_of_code.take(code, mode="clip")
    lines = np.flatnonzero(column >= 0)
    if len(lines) == 0:
        return np.empty((0, LAST_MINUTE + 1)), np.empty((0, len(codes)))

    is_time = code <= _LAST_CODE_OF_TIME
    time_of_line = np.cumsum(is_time, dtype=np.int32)[lines] - 1
    is_first_at_its_time = np.diff(time_of_line, prepend=-1) > 0
    times = cells.filter(is_time).drop("code").to_numpy()[time_of_line[is_first_at_its_time]]
    # The engine repeats a line of time, for one, after the HVAC system's own steps.
    is_new = np.append(True, ~_same_times(times[1:], times[:-1]))
    row_of_time = np.cumsum(is_new) - 1
    row_of_line = row_of_time[np.cumsum(is_first_at_its_time) - 1]
    values = np.full((is_new.sum(), len(codes)), np.nan)
    values[row_of_line, column[lines]] = cells["cell 0"].to_numpy()[lines]
    return times[is_new], values


def _same_times(first: Array, second: Array) -> Mask:
    """Compare rows of times. A cell that the lines lack is NaN, and so neither less nor more than the other."""
    return np.asarray(~((first < second) | (first > second)).any(axis=1))


def minute_of_day(times: Array) -> Array:
    """Return the minute of the day at which steps or hours end. The engine counts the hours of a day from 1."""
    return (times[:, HOUR] - 1) * 60 + times[:, LAST_MINUTE]
