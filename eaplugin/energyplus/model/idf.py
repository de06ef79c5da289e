"""Editing an IDF in place, so that every byte that is not edited stays as it was.

eppy would need an IDD, which pip's engine lacks, and it rewrites the whole file.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from eaplugin.energyplus.model.document import Edit, Item, Model, Value, in_groups
from eaplugin.energyplus.model.schema import Layout, parse_version
from eaplugin.errors import InputError
from eaplugin.messages import Message

_COMMENT = re.compile(r"![^\r\n]*")
_LINE_BREAK = re.compile(r"[\r\n]\s*")
#: An added object that is longer gets a line for each field, because ExpandObjects cuts long lines.
_LONGEST_LINE = 120


class ObjectText:
    """An object's text, from the end of the object before it to its own semicolon."""

    def __init__(self, text: str, without_comments: str) -> None:
        self.text = text
        self._code = without_comments  # as long as `text`, with blanks for its comments
        self._values: list[str] | None = None
        self.kind = without_comments[:-1].partition(",")[0].strip()

    @property
    def values(self) -> list[str]:
        """The object's fields, without its kind."""
        if self._values is None:
            self._values = [_LINE_BREAK.sub(" ", cell.strip()) for cell in self._code[:-1].split(",")[1:]]
        return self._values

    def put(self, position: int, value: Value) -> None:
        """Set the field at a position, counted from 0. The blanks and the comments around it stay."""
        self.pad(position + 1)
        cells = self._code[:-1].split(",")[: position + 2]
        old = cells[-1]
        end = len(",".join(cells))
        if old.strip():
            end -= len(old) - len(old.rstrip())
        self._replace(end - len(old.strip()), end, str(value))

    def pad(self, fields: int) -> None:
        """Add empty fields until there are this many."""
        semicolon = len(self.text) - 1
        self._replace(semicolon, semicolon, "," * (fields - self._code.count(",")))

    def _replace(self, start: int, end: int, new: str) -> None:
        self.text = self.text[:start] + new + self.text[end:]
        self._code = self._code[:start] + new + self._code[end:]
        self._values = None


class IdfItem(Item):
    """An object's text, with the layout that names its fields."""

    def __init__(self, layout: Layout, source: ObjectText) -> None:
        super().__init__(layout)
        self.source = source

    def _read(self, field: str) -> str:
        position = self.layout.fields.index(field)
        return self.source.values[position] if position < len(self.source.values) else ""

    def put(self, field: str, value: Value) -> None:
        self.source.put(self.layout.fields.index(field), value)

    def groups(self) -> list[tuple[str, ...]]:
        repeating = self.source.values[len(self.layout.fields) :]
        while repeating and not repeating[-1]:
            repeating.pop()
        return [tuple(map(str, group)) for group in in_groups(repeating, len(self.layout.group_fields))]

    def put_in_group(self, group: int, field: str, value: Value) -> None:
        group_start = len(self.layout.fields) + group * len(self.layout.group_fields)
        self.source.put(group_start + self.layout.group_fields.index(field), value)


class IdfModel(Model):
    """An IDF, with the encoding that its file had."""

    suffix = ".idf"

    def __init__(self, text: str, encoding: str, label: str, folder: Path) -> None:
        self.encoding = encoding
        self.newline = "\r\n" if "\r\n" in text else "\n"
        #: Every object, in the file's order.
        self.objects: list[ObjectText] = []
        self._by_kind: dict[str, list[ObjectText]] = {}
        self.tail = ""  # what follows the last semicolon
        self._read_objects(text)
        if not self.objects or "\0" in text:
            raise InputError(Message("model.no_idf_objects", model=label))
        versions = [each.values[0] for each in self._by_kind.get("version", ()) if each.values]
        super().__init__(label, folder, parse_version(versions[0]) if versions else None)

    def kinds(self) -> set[str]:
        return {kind for kind, objects in self._by_kind.items() if objects}

    def pad(self, fields: Mapping[str, int]) -> None:
        """Give the objects of some kinds (in lower case) a number of fields, adding empty ones."""
        for kind, count in fields.items():
            for each in self._by_kind.get(kind, ()):
                each.pad(count)

    def to_bytes(self) -> bytes:
        """Keep the encoding where the engine can bear it: it reads UTF-8, and skips comments whatever they hold."""
        text = "".join(each.text for each in self.objects) + self.tail
        only_in_comments = self.encoding in ("cp932", "latin-1") and _COMMENT.sub("", text).isascii()
        if not only_in_comments and not self.encoding.startswith("utf-8"):
            self.edits.append(Edit("", "", "encoding", self.encoding, "utf-8", Message("model.names_are_utf8")))
            self.encoding = "utf-8"
        return text.encode(self.encoding)

    def _read_objects(self, text: str) -> None:
        code = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
        start = 0
        while (end := code.find(";", start) + 1) > 0:
            found = ObjectText(text[start:end], code[start:end])
            self.objects.append(found)
            self._by_kind.setdefault(found.kind.casefold(), []).append(found)
            start = end
        self.tail = text[start:]

    def _items_of(self, layout: Layout) -> list[Item]:
        return [IdfItem(layout, each) for each in self._by_kind[layout.kind.casefold()]]

    def _append(self, layout: Layout, fields: Mapping[str, Value], repeating: Sequence[Value]) -> None:
        count = len(layout.fields) if repeating else max(map(layout.fields.index, fields), default=-1) + 1
        values = [fields.get(field, "") for field in layout.fields[:count]]
        cells = [layout.kind, *map(str, values), *map(str, repeating)]
        text = ",".join(cells)
        if len(text) > _LONGEST_LINE:
            text = f",{self.newline}    ".join(cells)
        line_end = "" if self.tail.endswith(self.newline) else self.newline
        self._read_objects(f"{self.tail}{line_end}{text};{self.newline}")

    def _delete(self, item: Item) -> None:
        assert isinstance(item, IdfItem)
        self.objects.remove(item.source)
        self._by_kind[item.kind.casefold()].remove(item.source)
