"""Running EnergyPlus's EPMacro program on some lines, and reading its complaints."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.engine.programs import last_words, run_program
from eaplugin.errors import InputError
from eaplugin.messages import Message

#: EPMacro ends with status 0 whatever it found, and appends an object like this to its output for each fault.
_COMPLAINT = re.compile(
    r"^ *Output:PreprocessorMessage, *EPMacro, *(?P<severity>\w+),\s*"
    r"at approximately input line number=(?P<line>[^:]*):[^\n]*\n"
    r"(?P<cause>[^\n]*),\n"
    r"(?: *symbol=(?P<symbol>[^\n]*),\n)?"
    r" *refer to <file>[^\n]*\n?",
    re.MULTILINE,
)


#: In audit.out, the echo of a line with its number (asterisks from 10,000 on), and the line that reports a fault.
_ECHO = re.compile(r"[ \d.]{6}[*#] *(\d+|\*{4}) ?[*#]")
_FAULT = re.compile(r" *\*(ERROR|WARNING)\*")


class Complaint(NamedTuple):
    """A fault in EPMacro's words. `line` is counted from 0. It is None if EPMacro does not tell it."""

    line: int | None
    cause: str
    symbol: str
    is_warning: bool


class Output(NamedTuple):
    """The lines that EPMacro wrote, and its complaints."""

    lines: list[str]
    complaints: list[Complaint]


def run_epmacro(program: Path, lines: Sequence[str], model: str) -> Output:
    """Expand lines that include no files. `model` names them in errors."""
    with tempfile.TemporaryDirectory(prefix="eaplugin-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        (folder / "in.imf").write_text("\n".join(lines) + "\n", encoding="utf-8")
        done = run_program(program, folder)
        if done.returncode or not (folder / "out.idf").is_file():
            raise InputError(
                Message("preprocessors.epmacro_failed", model=model, status=done.returncode, words=last_words(done))
            )
        text = (folder / "out.idf").read_text(encoding="utf-8", errors="replace")
        found = list(_COMPLAINT.finditer(text))
        echoed = _lines_before_faults(folder / "audit.out") if found else []
    if len(echoed) != len(found):
        echoed = [""] * len(found)
    complaints = [_complaint(each, line) for each, line in zip(found, echoed, strict=True)]
    return Output(_COMPLAINT.sub("", text).split("\n"), complaints)


def _lines_before_faults(audit: Path) -> list[str]:
    """A fault in arithmetic is reported at line -1. The line that was echoed last is the one that has it."""
    numbers = []
    last_echoed = ""
    with audit.open(encoding="latin-1") as lines:
        for line in lines:
            if echo := _ECHO.match(line):
                last_echoed = echo[1]
            elif _FAULT.match(line):
                numbers.append(last_echoed)
    return numbers


def _complaint(found: re.Match[str], last_echoed: str) -> Complaint:
    numbers = (found["line"].strip(), last_echoed)
    index = next((int(number) - 1 for number in numbers if number.isdigit() and int(number) > 0), None)
    symbol = (found["symbol"] or "").strip()
    return Complaint(index, found["cause"].strip(), symbol, found["severity"] == "Warning")
