"""Editing an IDF in place, so that every byte that is not edited stays as it was.

eppy would need an IDD, which pip's engine lacks, and it rewrites the whole file.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from eaplugin.energyplus.model import GROUPS, POSITIONS, Edit, Item, Model
from eaplugin.errors import InputError

_COMMENT, _LINE_BREAK = re.compile(r"![^\r\n]*"), re.compile(r"[\r\n]\s*")


class IdfItem(Item):
    """An object's text, from the end of the one before it to its semicolon."""

    def __init__(self, text: str, code: str) -> None:
        self.text = text
        self._code = code  # the text with blanks for its comments
        self.kind = code[:-1].partition(",")[0].strip()

    def __getitem__(self, field: str) -> str:
        cells = self._code[:-1].split(",")[1:]
        position = POSITIONS[self.kind][field]
        return _LINE_BREAK.sub(" ", cells[position].strip()) if position < len(cells) else ""

    def groups(self) -> list[tuple[str, ...]]:
        _, start, names = GROUPS[self.kind]
        cells = [cell.strip() for cell in self._code[:-1].split(",")[1 + start :]] + [""] * len(names)
        groups = (tuple(cells[at : at + len(names)]) for at in range(0, len(cells) - len(names), len(names)))
        return [group for group in groups if group[0]]

    def put(self, field: str, value: str | float) -> None:
        position = POSITIONS[self.kind][field] + 1
        self.pad(position)
        cells = self._code[:-1].split(",")
        cell = cells[position]
        end = len(",".join(cells[: position + 1]))
        if cell.strip():
            end -= len(cell) - len(cell.rstrip())
        self._replace(end - len(cell.strip()), end, str(value))

    def pad(self, fields: int) -> None:
        """Add empty fields until there are this many."""
        self._replace(len(self.text) - 1, len(self.text) - 1, "," * (fields - self._code.count(",")))

    def _replace(self, start: int, end: int, new: str) -> None:
        self.text, self._code = (text[:start] + new + text[end:] for text in (self.text, self._code))


class IdfModel(Model):
    """An IDF, with the encoding that its file had."""

    suffix = ".idf"

    def __init__(self, text: str, encoding: str, label: str, folder: Path) -> None:
        super().__init__(label, folder)
        self._encoding = encoding
        self._newline = "\r\n" if "\r\n" in text else "\n"
        code = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
        self._items, start = [], 0
        while (end := code.find(";", start) + 1) > 0:
            self._items.append(IdfItem(text[start:end], code[start:end]))
            start = end
        self._rest = text[start:]
        if not self._items or "\0" in text:
            raise InputError(f"{label} is not an EnergyPlus model: it holds no IDF objects.")

    def kinds(self) -> set[str]:
        return {item.kind.casefold() for item in self._items}

    def items(self, kind: str) -> Iterator[Item]:
        for item in self._items:
            if item.kind.casefold() == kind.casefold():
                item.kind = kind
                yield item

    def pad(self, fields: Mapping[str, int]) -> None:
        """Give the objects of some kinds (in lower case) a number of fields, adding empty ones."""
        for item in self._items:
            item.pad(fields.get(item.kind.casefold(), 0))

    def _append(self, kind: str, fields: Mapping[str, str | float], rest: Sequence[str]) -> None:
        line = ",".join([kind, *map(str, fields.values()), *rest])
        self._rest += f"{'' if self._rest.endswith(self._newline) else self._newline}{line};{self._newline}"

    def to_bytes(self) -> bytes:
        """Keep the encoding where the engine can bear it: it reads UTF-8, and skips comments whatever they hold."""
        text = "".join(item.text for item in self._items) + self._rest
        bearable = self._encoding in ("cp932", "latin-1") and _COMMENT.sub("", text).isascii()
        if not bearable and not self._encoding.startswith("utf-8"):
            self.edits.append(Edit("", "", "encoding", self._encoding, "utf-8", "EnergyPlus reads names as UTF-8."))
            self._encoding = "utf-8"
        return text.encode(self._encoding)
