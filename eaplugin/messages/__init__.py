"""Notes, warnings and errors as data: a code, its values, and a text from the catalogue.

The catalogue is the folder `en`. The code "epw.bad_step" means the key `bad_step` in `en/epw.toml`, whose text names
its values in braces, as `str.format` does. Code that must know what a message is looks at its code, never at its words.

Only the standard library is used, because the engine's process imports this too.
"""

import math
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Self

CATALOGUE = Path(__file__).with_name("en")


class Message(str):
    """An English text that keeps its code and its values. It can be used wherever a `str` can.

    A value is a number, a user's text, another `Message`, or a list or tuple of those, which is joined with commas.
    """

    code: str
    values: Mapping[str, Any]

    def __new__(cls, code: str, /, **values: Any) -> Self:
        shown = {name: _shown(value) for name, value in values.items()}
        message = super().__new__(cls, template(code).format(**shown))
        message.code = code
        message.values = values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        """Let a message be copied, and sent to another process."""
        return (self.code,), dict(self.values)

    def record(self) -> dict[str, Any]:
        """Return the code and the values in a form that JSON can hold."""
        return {"code": self.code, "values": {name: _recorded(value) for name, value in self.values.items()}}


def template(code: str) -> str:
    """Return the catalogue's text for a code, with its values still in braces."""
    subject, _, key = code.partition(".")
    return _texts_about(subject)[key]


@cache
def _texts_about(subject: str) -> dict[str, str]:
    return tomllib.loads((CATALOGUE / f"{subject}.toml").read_text(encoding="utf-8"))


def _shown(value: Any) -> Any:
    return ", ".join(map(str, value)) if type(value) in (list, tuple) else value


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
