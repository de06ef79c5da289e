"""The sheets of an Excel workbook, each as the CSV file that it would be saved as. So any text format may be in one."""

import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from eaplugin.errors import InputError
from eaplugin.ingest import workbook_process
from eaplugin.ingest.archives import is_zip, opened_archive
from eaplugin.ingest.packing import MIB, unpacked_limit
from eaplugin.ingest.reading import InputFile, NotWeatherError
from eaplugin.messages import Message

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = ("xl/workbook.xml", "xl/workbook.bin")
_LARGEST_WORKBOOK = 256 * MIB
#: From a sheet's first cell to its last. A year of minutes with 50 columns has 26 million, which take about 1 GiB.
_MOST_CELLS = 30_000_000
_MOST_TEXT = 512 * MIB
_LONGEST_WAIT = 600  # s
_CELL_WITH_CONTENT = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]{0,80}\s)?r=["']([A-Z]{1,7})(\d{1,12})["'][^<>/]{0,80}>""")


def is_workbook(file: InputFile) -> bool:
    """Say whether a file is a workbook: .xlsx, .xlsm, .xlsb or .xls."""
    if not is_zip(file):
        return file.head.startswith(_XLS_SIGNATURE)
    with opened_archive(file) as archive:
        return any(name.lower() in _WORKBOOK_PARTS for name in archive.namelist())


def sheets_in(file: InputFile) -> list[InputFile]:
    """Return the sheets that have cells. A sheet is named as in "roof.xlsx [July]", and its rows are its lines."""
    with file.open() as stream:
        content = stream.read(_LARGEST_WORKBOOK + 1)
    if len(content) > _LARGEST_WORKBOOK:
        raise InputError(Message("containers.workbook_too_large", name=file.name, limit=_LARGEST_WORKBOOK // MIB))
    if is_zip(file):
        with opened_archive(file) as archive:
            if any(_cells_spanned(archive, entry) > _MOST_CELLS for entry in archive.infolist()):
                raise InputError(Message("containers.too_many_cells", name=file.name, limit=_MOST_CELLS))

    most_text = min(unpacked_limit(len(content)), _MOST_TEXT)
    command = [_python(), "-P", workbook_process.__file__, str(most_text)]
    unreadable = NotWeatherError(Message("containers.workbook_unreadable", name=file.name))
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_LONGEST_WAIT, check=False)
    except (subprocess.TimeoutExpired, OSError):
        raise unreadable from None
    if done.returncode == workbook_process.TOO_LARGE:
        raise InputError(Message("containers.too_much_text", name=file.name, limit=most_text // MIB))
    if done.returncode != 0:
        raise unreadable
    sheets = map(json.loads, done.stdout.splitlines())
    return [InputFile.in_memory(f"{file.name} [{name}]", text.encode(errors="replace")) for name, text in sheets]


def _cells_spanned(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> int:
    """Return the rows times the columns of one part of an .xlsx file, which is 0 if it is no sheet."""
    last_letters = b""
    last_row = 0
    with archive.open(entry) as stream:
        while chunk := stream.read(MIB):
            cells = _CELL_WITH_CONTENT.findall(chunk)
            last_letters = max({last_letters, *(letters for letters, _ in cells)}, key=_column_order)
            last_row = max([last_row, *(int(row) for _, row in cells)])
    last_column = 0
    for letter in last_letters:
        last_column = last_column * 26 + letter - ord("A") + 1
    return last_row * last_column


def _column_order(letters: bytes) -> tuple[int, bytes]:
    return len(letters), letters


def _python() -> str:
    """Return Python's own program. Within TRNSYS, `sys.executable` is TRNSYS."""
    if sys.platform == "win32" and not Path(sys.executable).name.lower().startswith("python"):
        return str(Path(sys.exec_prefix) / "python.exe")
    return sys.executable
