"""Telling the user's own comments in an IDF from the names of fields, which editors write after "!-"."""

import re
from collections.abc import Mapping

from eaplugin.energyplus.model.idf import IdfModel, ObjectText
from eaplugin.energyplus.model.schema import Version, field_labels, layout_of
from eaplugin.energyplus.model.upgrade.draft import DraftObject

_LINE_END = re.compile(r"\r\n|\r|\n")
_END_OF_LABEL = re.compile(r"[}!]")


def keep_comments(model: IdfModel, objects: Mapping[ObjectText, DraftObject], version: Version) -> None:
    """Give each object the comments that stand above it, inside it and beside its last field."""
    following = [*(source.text for source in model.objects[1:]), model.tail]
    heading: list[str] = []
    for place, (source, after) in enumerate(zip(model.objects, following, strict=True)):
        lines = _LINE_END.split(source.text + _comment_beside_end(after))
        if place > 0 and _comment_beside_end(source.text):
            del lines[0]
        item = objects.get(source)
        separators = 0
        for line in lines:
            code, mark, comment = line.partition("!")
            separators += code.count(",") + code.count(";")
            if not mark:
                continue
            if item is None or separators <= 1:
                heading.append(f"!{comment.rstrip()}")
            else:
                _keep_beside_field(item, separators - 2, comment, version)
        if item is not None:
            item.heading = heading
            heading = []


def closing_comments(model: IdfModel) -> list[str]:
    """Return the lines after the last object. An object without its semicolon stays, for the engine to report."""
    rest = model.tail.removeprefix(_comment_beside_end(model.tail))
    return [line for line in _LINE_END.split(rest) if line.strip()]


def group_field_key(field: str, group: int) -> str:
    """Return the key in `DraftObject.comments` of a field of a group, which is counted from 0."""
    return f"{field} {group + 1}"


def _comment_beside_end(following: str) -> str:
    """Return the comment that starts the text after a semicolon, if it is on the semicolon's line."""
    line = _LINE_END.split(following, maxsplit=1)[0]
    return line if line.lstrip().startswith("!") else ""


def _keep_beside_field(item: DraftObject, position: int, comment: str, version: Version) -> None:
    layout = layout_of(version, item.kind)
    key = ""
    label = ""
    if layout is not None and position < len(layout.fields):
        key = layout.fields[position]
        label = field_labels(version, item.kind)[key]
    elif layout is not None and layout.group_fields:
        group, place = divmod(position - len(layout.fields), len(layout.group_fields))
        key = group_field_key(layout.group_fields[place], group)
    if own := _own_words(comment, label):
        item.comments[key] = f"{item.comments[key]} ! {own}" if key in item.comments else own


def _own_words(comment: str, label: str) -> str:
    """Return a comment without the field's name and unit. Words that are not English are always the user's."""
    if not comment.startswith("-"):
        return comment.strip()
    text = comment[1:].strip()
    if end := _END_OF_LABEL.search(text):
        return text[end.end() :].strip(" \t!")
    if label and text.casefold().startswith(label.casefold()):
        return text[len(label) :].strip()
    return "" if text.isascii() else text
