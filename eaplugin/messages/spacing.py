"""Spaces in Japanese, which sets them around Latin words and numbers, and nowhere else."""

import re
from collections.abc import Mapping
from typing import Any

#: Japanese punctuation, kana and kanji, and full-width forms.
WIDE_LETTERS = "\u3000-\u9fff\uff00-\uff60"

_WIDE = re.compile(f"[{WIDE_LETTERS}]")
_SPACE_AND_VALUE = re.compile(rf"(?<=[{WIDE_LETTERS}]) \{{(\w+)\}}")
_VALUE_AND_SPACE = re.compile(rf"\{{(\w+)\}} (?=[{WIDE_LETTERS}])")


def without_needless_spaces(text: str, values: Mapping[str, Any]) -> str:
    """Return a text of the catalogue without the spaces around those of its values that are Japanese too."""

    def closed_up(found: re.Match[str], edge: slice) -> str:
        return found[0].strip() if _WIDE.match(str(values[found[1]])[edge]) else found[0]

    text = _SPACE_AND_VALUE.sub(lambda found: closed_up(found, slice(None, 1)), text)
    return _VALUE_AND_SPACE.sub(lambda found: closed_up(found, slice(-1, None)), text)
