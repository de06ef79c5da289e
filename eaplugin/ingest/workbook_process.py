"""A program that turns a workbook on its standard input into a JSON line for each sheet: its name, and its CSV text.

It has a process of its own because calamine holds a sheet as one rectangle of cells, and ends the whole process if a
damaged file asks for more memory than there is. It imports nothing of eaplugin, so that it starts at once.
"""

import csv
import ctypes
import datetime as dt
import io
import json
import sys
from contextlib import suppress

#: The exit status for a workbook that holds more text than the program's one argument allows.
TOO_LARGE = 3
_MOST_MEMORY = 4 * 2**30  # bytes
#: Excel counts days from here, so a time of 24:00 without a date falls on the next day.
_DAY_ZERO = dt.datetime(1899, 12, 31)
_JOB_OBJECT_EXTENDED_LIMIT_INFORMATION = 9
_JOB_OBJECT_LIMIT_PROCESS_MEMORY = 0x100


class _JobLimits(ctypes.Structure):
    """Windows' JOBOBJECT_EXTENDED_LIMIT_INFORMATION."""

    _fields_ = (
        ("user_times", ctypes.c_int64 * 2),
        ("limit_flags", ctypes.c_uint32),
        ("working_set_sizes", ctypes.c_size_t * 2),
        ("active_processes", ctypes.c_uint32),
        ("affinity", ctypes.c_size_t),
        ("priority_and_scheduling", ctypes.c_uint32 * 2),
        ("io_counters", ctypes.c_uint64 * 6),
        ("process_memory", ctypes.c_size_t),
        ("job_memory_and_peaks", ctypes.c_size_t * 3),
    )


def _limit_memory() -> None:
    """Limit this process to `_MOST_MEMORY`. If the system declines, as it does under a lower limit, go on."""
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        limits = _JobLimits(limit_flags=_JOB_OBJECT_LIMIT_PROCESS_MEMORY, process_memory=_MOST_MEMORY)
        kind = _JOB_OBJECT_EXTENDED_LIMIT_INFORMATION
        this_process = ctypes.c_void_p(-1)
        if kernel.SetInformationJobObject(job, kind, ctypes.byref(limits), ctypes.sizeof(limits)):
            kernel.AssignProcessToJobObject(job, this_process)
    else:
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))


def _as_text(cell: object) -> str:
    """Write a cell as a CSV file would have it, on one line."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, dt.datetime):
        if cell.year <= _DAY_ZERO.year + 1:
            return _as_text(cell - _DAY_ZERO)
        nearest_second = cell + dt.timedelta(seconds=0.5)
        return f"{nearest_second:%Y-%m-%d %H:%M:%S}"
    if isinstance(cell, dt.date) and cell.year <= _DAY_ZERO.year + 1:
        return _as_text(cell - _DAY_ZERO.date())
    if isinstance(cell, dt.time):
        return _as_text(dt.datetime.combine(_DAY_ZERO, cell))
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(cell).replace("\0", " ").splitlines())


def main() -> int:
    """Convert the workbook. Each row keeps its number as a line's, and empty columns at the left are left out."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    _limit_memory()
    characters_left = int(sys.argv[1])
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.start is None:
            continue
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        for row in sheet.iter_rows():
            characters_left -= writer.writerow(map(_as_text, row))
            if characters_left < 0:
                return TOO_LARGE
        sys.stdout.write(json.dumps([_as_text(about.name), text.getvalue()]) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
