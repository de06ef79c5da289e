"""Expanding a model's `##` macros.

EPMacro works out definitions, conditions and arithmetic. The files are put together here, because EPMacro cannot read
Shift-JIS, takes backslashes only on Windows, and does not say in which file a fault lies.

Whether an `##include` is reached, and under which `##fileprefix`, can depend on conditions. So each such line goes to
EPMacro as a marker. The markers that come out say which files to insert, and that is repeated until nothing changes.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.engine.epmacro import Complaint, Output, run_epmacro
from eaplugin.energyplus.engine.included_files import find_included, written_path
from eaplugin.energyplus.engine.installation import advice
from eaplugin.energyplus.engine.programs import SECOND_PACKAGE, find_program, second_package_folder
from eaplugin.energyplus.model.long_lines import short_lines
from eaplugin.errors import InputError
from eaplugin.files import decode, unreadable
from eaplugin.messages import Message

_ANY_COMMAND = re.compile(r"(?:^|[\r\n])[ \t]*##")
_ARITHMETIC = re.compile(r"#(?:eval)?\[", re.IGNORECASE)
#: The commands that are carried out here. `##nowrite` would hide the markers, and `##nolist` the places of faults.
_OWN_COMMAND = re.compile(
    r"\s*##(includesilent|include|fileprefix|nowrite|write|nolist|list|nosilent)(?:\s+(.*))?$", re.IGNORECASE
)
_MARKER = "@eaplugin-line-"
_END_MARKER = "@eaplugin-end"
_MOST_ERRORS_SHOWN = 10

#: Where a line stands: the numbers of the `##include` lines that lead to its file, and then its own.
Position = tuple[int, ...]


class Expansion(NamedTuple):
    """A model's text without macros, the files that were included, and EPMacro's warnings."""

    text: str
    included: tuple[Path, ...]
    warnings: list[Message]


class _Line(NamedTuple):
    text: str
    file: Path
    position: Position
    #: The files whose `##include` lines lead to this one.
    outer_files: tuple[Path, ...]
    #: If the line is one of `_OWN_COMMAND`, its name in lower case, and its argument.
    command: str = ""
    argument: str = ""

    def place(self) -> Message:
        return Message("preprocessors.place", file=self.file, line=self.position[-1])


class _Reached(NamedTuple):
    """What one pass came to: the lines of the model, the file of each `##include`, and those that cannot be read."""

    lines: list[str]
    files: dict[Position, Path]
    errors: list[Message]


def has_macros(text: str, path: Path) -> bool:
    """Say whether a model's file needs `expand`."""
    return bool(_ANY_COMMAND.search(text) or (path.suffix.casefold() == ".imf" and _ARITHMETIC.search(text)))


def expand(path: Path, text: str, installation: Path | None) -> Expansion:
    """Expand the text of a model's file. `installation` is the first folder to look for EPMacro in."""
    files: dict[Position, Path] = {}
    while True:
        lines = list(_joined(path, text, None, files))
        output = _evaluate(lines, path, installation)
        reached = _follow_markers(output.lines, lines, path.parent)
        if reached.files == files:
            break
        files = reached.files
    faults = [_in_words(each, lines, path) for each in output.complaints if not each.is_warning]
    errors = reached.errors or faults  # a missing file is the cause of whatever else goes wrong
    if not errors and _END_MARKER not in map(str.strip, output.lines):
        errors = [Message("preprocessors.block_not_closed")]
    if errors:
        raise InputError(Message("preprocessors.macro_errors", model=path.name, errors=_one_a_line(errors)))
    warnings = [_in_words(each, lines, path) for each in output.complaints if each.is_warning]
    included = dict.fromkeys(file.resolve() for file in files.values())
    return Expansion("\n".join(reached.lines), tuple(included), warnings)


def _joined(file: Path, text: str, include: _Line | None, files: dict[Position, Path]) -> Iterator[_Line]:
    """Yield a file's lines, with each of `files` inserted after its `##include`. `include` is this file's."""
    leading_here = include.position if include else ()
    outer_files = (*include.outer_files, include.file) if include else ()
    for number, written in enumerate(re.split(r"\r\n|\r|\n", text.rstrip("\x1a")), start=1):
        position = (*leading_here, number)
        if command := _OWN_COMMAND.match(written):
            argument = re.sub(r"(^|\s)!.*", "", command[2] or "").strip().strip('"')
            line = _Line(written, file, position, outer_files, command[1].casefold(), argument)
            yield line
            if position in files:
                yield from _joined(files[position], _read(files[position]), line, files)
        else:
            yield from (_Line(part, file, position, outer_files) for part in short_lines(written))


def _read(file: Path) -> str:
    try:
        return decode(file.read_bytes())[0]
    except OSError as error:
        raise unreadable(Message("model.word_for_model"), file, error) from None


def _evaluate(lines: list[_Line], model: Path, installation: Path | None) -> Output:
    """Pass the lines through EPMacro. A model that only includes files does not need it."""
    texts = [f"{_MARKER}{index}" if line.command else line.text for index, line in enumerate(lines)]
    texts.append(_END_MARKER)
    first_macro = next((line for line in lines if _needs_epmacro(line)), None)
    if first_macro is None:
        return Output(texts, [])
    program = find_program("EPMacro", [installation, second_package_folder()])
    if program is None:
        other_way = advice(lambda engine: find_program("EPMacro", [engine.folder]) is not None)
        raise InputError(
            Message("preprocessors.no_epmacro", place=first_macro.place(), advice=other_way, package=SECOND_PACKAGE)
        )
    return run_epmacro(program, texts, model.name)


def _needs_epmacro(line: _Line) -> bool:
    code = line.text.partition("!")[0]
    return not line.command and bool(_ANY_COMMAND.match(code) or _ARITHMETIC.search(code) or "[]" in code)


def _follow_markers(output: list[str], lines: list[_Line], model_folder: Path) -> _Reached:
    """Carry out the commands whose markers EPMacro let through."""
    reached = _Reached([], {}, [])
    prefix = ""
    is_writing = True
    for text in output:
        if not text.strip().startswith(_MARKER):
            if is_writing and text.strip() != _END_MARKER:
                reached.lines.append(text)
            continue
        line = lines[int(text.strip().removeprefix(_MARKER))]
        if line.command == "fileprefix":
            prefix = line.argument
        elif line.command in ("write", "nowrite"):
            is_writing = line.command == "write"
        elif not line.command.startswith("include"):
            continue
        elif file := find_included(prefix, line.argument, [model_folder, line.file.parent]):
            if any(file.samefile(outer) for outer in (*line.outer_files, line.file)):
                reached.errors.append(Message("preprocessors.include_loop", place=line.place(), name=line.argument))
            else:
                reached.files[line.position] = file
        else:
            name = written_path(prefix, line.argument)
            folder = model_folder.absolute()
            reached.errors.append(
                Message("preprocessors.include_missing", place=line.place(), name=name, folder=folder)
            )
    return reached


def _in_words(complaint: Complaint, lines: list[_Line], model: Path) -> Message:
    if complaint.line is None or complaint.line >= len(lines):
        place: str = model.name
    else:
        place = lines[complaint.line].place()
    return Message("preprocessors.complaint", place=place, cause=complaint.cause, symbol=complaint.symbol)


def _one_a_line(errors: list[Message]) -> Message:
    first, *others = errors[:_MOST_ERRORS_SHOWN]
    return Message("preprocessors.lines", first=first, others=_one_a_line(others)) if others else first
