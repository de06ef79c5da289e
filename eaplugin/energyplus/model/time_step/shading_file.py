"""The file of Schedule:File:Shading, which has a header and one row of sunlit fractions for each step of a year."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.linked_files import find_linked_file
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.time_step.change import StepChange
from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.messages import Message

_HOURS_OF_A_YEAR = (8760, 8784)
_FIRST_ROW_LINE = 2
#: These look for the file's columns in the wrong letter case, and find none (EnergyPlus pull request 11445).
_VERSIONS_THAT_IMPORT_NOTHING = (Version(25, 2), Version(26, 1))


def resample(model: Model, change: StepChange) -> None:
    """Give the copy a file with a row for each new step, which holds the means of the user's rows over that step."""
    for item in model.items("Schedule:File:Shading")[:1]:  # the engine reads only the first
        path = find_linked_file(model, item["file_name"])
        if path is None:
            continue  # the search for linked files will name it
        lines = _read_lines(path)
        rows = lines[1:]
        file_step = _step_of(path, len(rows))
        if file_step == change.new:
            continue
        name = f"shading-{change.new}min.csv"
        model.made_files[name] = b"\n".join([lines[0], *_resampled(path, rows, file_step, change.new), b""])
        model.edit(item, "file_name", name, Message("time_step.shading_resampled", old=file_step, new=change.new))


def warn_if_ignored(model: Model) -> None:
    """Say so if the engine will read the file and then leave every surface in full sun."""
    if model.version not in _VERSIONS_THAT_IMPORT_NOTHING or "schedule:file:shading" not in model.kinds():
        return
    if any(item.says("shading_calculation_method", "Imported") for item in model.items("ShadowCalculation")):
        model.notes.append(Message("time_step.shading_ignored", version=str(model.version)))


def _read_lines(path: Path) -> list[bytes]:
    """Return the lines of a CSV file. The engine also takes JSON, with a list of names and a list of columns."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise unreadable(Message("time_step.word_for_shading_file"), path, error) from None
    if not content.lstrip().startswith(b"{"):
        return [line for line in content.splitlines() if line.strip()]
    try:
        table = json.loads(content)
        return [",".join(map(str, row)).encode() for row in (table["header"], *zip(*table["values"], strict=True))]
    except (ValueError, KeyError, TypeError):
        raise InputError(Message("time_step.shading_json", file=str(path))) from None


def _step_of(path: Path, rows: int) -> int:
    for hours in _HOURS_OF_A_YEAR:
        rows_an_hour, remainder = divmod(rows, hours)
        if rows_an_hour and not remainder and 60 % rows_an_hour == 0:
            return 60 // rows_an_hour
    raise InputError(Message("time_step.shading_rows", file=str(path), rows=rows))


def _resampled(path: Path, rows: Sequence[bytes], old: int, new: int) -> Iterator[bytes]:
    for start in range(0, len(rows) * old, new):  # minutes since New Year
        end = start + new
        overlapping = range(start // old, (end - 1) // old + 1)
        minutes = [min(end, (row + 1) * old) - max(start, row * old) for row in overlapping]
        fractions = [rows[row].partition(b",")[2] for row in overlapping]
        try:
            mean = fractions[0] if len(set(fractions)) == 1 else _weighted_mean(fractions, minutes)
        except ValueError:
            first, last = overlapping[0] + _FIRST_ROW_LINE, overlapping[-1] + _FIRST_ROW_LINE
            raise InputError(Message("time_step.shading_values", file=str(path), first=first, last=last)) from None
        # The engine does not read the stamp. It gives people the step's end.
        date = rows[overlapping[0]].partition(b",")[0].strip().partition(b" ")[0]
        hour, minute = divmod(start % 1440 + new, 60)
        yield b" %s %02d:%02d,%s" % (date, hour, minute, mean)


def _weighted_mean(rows: Sequence[bytes], weights: Sequence[int]) -> bytes:
    """Average some rows cell by cell. The engine ends its own rows with a comma, which stays."""
    means = []
    for cells in zip(*(row.split(b",") for row in rows), strict=True):
        if len(set(cells)) == 1:
            means.append(cells[0])
        else:
            total = sum(float(cell) * weight for cell, weight in zip(cells, weights, strict=True))
            means.append(b"%.6f" % (total / sum(weights)))
    return b",".join(means)
