"""A field's text against the field's entry in a schema."""

import math
from collections.abc import Mapping
from typing import Any

Definition = Mapping[str, Any]

#: A field takes one of these words. In an IDF the engine accepts either, and in epJSON only the field's own.
_SIZING_WORDS = ("autosize", "autocalculate")


def keys_of(definition: Definition) -> list[str]:
    """Return the words that a field offers."""
    return [key for choice in _choices(definition) for key in choice.get("enum", ()) if isinstance(key, str) and key]


def is_allowed(text: str, definition: Definition) -> bool:
    """Say whether a field takes a value, which is not empty."""
    if _takes_any_text(definition) or _as_key(text, definition) is not None:
        return True
    number = _as_number(text)
    return number is not None and any(_takes_number(number, choice) for choice in _choices(definition))


def json_value(text: str, definition: Definition) -> str | float:
    """Return a value as epJSON needs it: a number as a number, and a key in the schema's letter case."""
    number = _as_number(text)
    if number is not None and any(_is_numeric(choice) for choice in _choices(definition)):
        is_whole = text.lstrip("+-").isdigit() or (definition.get("type") == "integer" and number.is_integer())
        return int(number) if is_whole else number
    return _as_key(text, definition) or text


def _choices(definition: Definition) -> list[Definition]:
    return list(definition.get("anyOf", [definition]))


def _is_numeric(choice: Definition) -> bool:
    return choice.get("type") in ("number", "integer")


def _takes_any_text(definition: Definition) -> bool:
    return any(not _is_numeric(choice) and "enum" not in choice for choice in _choices(definition))


def _as_key(text: str, definition: Definition) -> str | None:
    spellings = _SIZING_WORDS if text.casefold() in _SIZING_WORDS else (text.casefold(),)
    return next((key for key in keys_of(definition) if key.casefold() in spellings), None)


def _as_number(text: str) -> float | None:
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) and "_" not in text else None


def _takes_number(number: float, choice: Definition) -> bool:
    if not _is_numeric(choice) or number not in choice.get("enum", [number]):
        return False
    is_high_enough = _is_within(number, choice, "minimum", "exclusiveMinimum", sign=1)
    is_low_enough = _is_within(number, choice, "maximum", "exclusiveMaximum", sign=-1)
    return is_high_enough and is_low_enough


def _is_within(number: float, choice: Definition, limit: str, exclusive: str, sign: int) -> bool:
    """Older schemas mark a limit as exclusive with `true`. Newer ones give the exclusive limit itself."""
    mark = choice.get(exclusive, False)
    bound = choice.get(limit) if isinstance(mark, bool) else mark
    if bound is None:
        return True
    margin = sign * (number - bound)
    return bool(margin >= 0 if mark is False else margin > 0)
