"""Notes, warnings and errors as data: a code, its values, and a text from the catalogue.

The catalogue is the folder `en`. The code "epw.bad_step" means the key `bad_step` in `en/epw.toml`, whose text names
its values in braces, as `str.format` does. Code that must know what a message is looks at its code, never at its words.
Words that follow a number have both forms, as in "{count} <count:row is|rows are>".
The folder `ja` has the same files and keys in Japanese. A message is translated only where it is shown.

Only the standard library is used, because the engine's process imports this too.
"""

import math
import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Self

from eaplugin.messages.languages import language
from eaplugin.messages.spacing import without_needless_spaces

__all__ = ["CATALOGUE", "Message", "language", "restored", "template", "translated"]

CATALOGUE = Path(__file__).with_name("en")
_LIST_SEPARATORS = {"en": ", ", "ja": "、"}
_ONE_OR_SEVERAL = re.compile(r"<(?P<count>\w+):(?P<one>[^<>|]*)\|(?P<several>[^<>|]*)>")


class Message(str):
    """An English text that keeps its code and its values. It can be used wherever a `str` can.

    A value is a number, a user's text, another `Message`, or a list or tuple of those, which is joined with commas.
    A value whose `str()` is a `Message`, such as a station, counts as that. An f-string, `join` or `+` gives plain
    English, which cannot be translated.
    """

    code: str
    values: Mapping[str, Any]

    def __new__(cls, code: str, /, **values: Any) -> Self:
        values = {name: _kept(value) for name, value in values.items()}
        message = super().__new__(cls, _text(code, values, "en"))
        message.code = code
        message.values = values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        """Let a message be copied, and sent to another process."""
        return (self.code,), dict(self.values)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """A message never changes, and pandas copies a table's `attrs` at every step."""
        return self

    def record(self) -> dict[str, Any]:
        """Return the code and the values in a form that JSON can hold."""
        return {"code": self.code, "values": {name: _recorded(value) for name, value in self.values.items()}}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        """Make a message again from its `record`."""
        return cls(record["code"], **{name: _value_from_record(value) for name, value in record["values"].items()})


def restored(text: str, record: Any) -> str:
    """Return a stored English text as the `Message` that it was, so that it can be translated.

    The text stays as it is if its record is absent, or gives other words because another version wrote it.
    """
    try:
        message = Message.from_record(record)
    except (KeyError, TypeError, ValueError, AttributeError):
        return text
    return message if message == text else text


def translated(text: str) -> str:
    """Return a `Message` in the user's language. Any other text is returned as it is."""
    return _text(text.code, text.values, language()) if isinstance(text, Message) else text


def template(code: str, in_language: str = "en") -> str:
    """Return the catalogue's text for a code, with its values still in braces. English stands in for a missing one."""
    subject, _, key = code.partition(".")
    return _texts_about(subject, in_language).get(key) or _texts_about(subject, "en")[key]


@cache
def _texts_about(subject: str, in_language: str) -> dict[str, str]:
    path = CATALOGUE.with_name(in_language) / f"{subject}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


def _kept(value: Any) -> Any:
    if type(value) in (list, tuple):
        return type(value)(map(_kept, value))
    if isinstance(value, str | int | float):
        return value
    text = str(value)
    return text if isinstance(text, Message) else value


def _text(code: str, values: Mapping[str, Any], in_language: str) -> str:
    shown = {name: _shown(value, in_language) for name, value in values.items()}
    text = _ONE_OR_SEVERAL.sub(
        lambda forms: forms["one"] if values[forms["count"]] == 1 else forms["several"], template(code, in_language)
    )
    return (without_needless_spaces(text, shown) if in_language == "ja" else text).format(**shown)


def _shown(value: Any, in_language: str) -> Any:
    if isinstance(value, Message):
        return _text(value.code, value.values, in_language)
    if type(value) in (list, tuple):
        return _LIST_SEPARATORS[in_language].join(str(_shown(each, in_language)) for each in value)
    return value


def _recorded(value: Any) -> Any:
    if isinstance(value, Message):
        return value.record()
    if type(value) in (list, tuple):
        return [_recorded(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):  # JSON has no NaN and no infinity
        return str(value)
    if value is None or isinstance(value, str | int | float):
        return value
    is_numpy_number = hasattr(value, "item") and getattr(value, "ndim", None) == 0
    return _recorded(value.item()) if is_numpy_number else str(value)


def _value_from_record(value: Any) -> Any:
    if isinstance(value, list):
        return [_value_from_record(each) for each in value]
    return Message.from_record(value) if isinstance(value, dict) else value
