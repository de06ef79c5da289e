"""Reading what users type, where Click does not do it by itself."""

import sys
from collections.abc import Iterable
from pathlib import Path

from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.messages.languages import LANGUAGES

_COMMANDS_WITH_A_MODEL = ("run", "compare", "sweep")
_FLAGS_WITH_SEVERAL_FILES = ("--weather", "--fill-from")
_MODEL_ENDINGS = (".idf", ".imf", ".epjson")
_WEATHER_ENDINGS = (".csv", ".epw")


def take_language(arguments: list[str]) -> tuple[str | None, list[str]]:
    """Return the value of --lang, which may stand before or after the command's name, and the other arguments."""
    language = None
    others = []
    words = iter(arguments)
    for word in words:
        flag, equals, value = word.partition("=")
        if flag != "--lang":
            others.append(word)
            continue
        language = (value if equals else next(words, "")).lower()
        if language not in LANGUAGES:
            raise InputError(Message("usage.not_a_choice", flag=flag, choices=LANGUAGES))
    return language, others


def prepare_arguments(arguments: list[str]) -> list[str]:
    """Give every value a flag of its own, as Click needs.

    `--weather a.csv b.csv`, which a shell makes of `--weather *.csv`, becomes `--weather a.csv --weather b.csv`.
    `--plot page.html` becomes `--plot --out page.html`.
    """
    model_comes_later = len(arguments) > 1 and arguments[0] in _COMMANDS_WITH_A_MODEL and arguments[1].startswith("-")
    words = [word for argument in arguments for word in _expand_wildcard(argument)]
    prepared: list[str] = []
    for word in words:
        if not word.startswith("-"):
            follows_a_file = len(prepared) > 1 and prepared[-2] in _FLAGS_WITH_SEVERAL_FILES
            if prepared and prepared[-1] == "--plot":
                prepared.append("--out")
            elif follows_a_file and not _is_the_model(word, model_comes_later):
                prepared.append(prepared[-2])
        prepared.append(word)
    return prepared


def _is_the_model(word: str, model_comes_later: bool) -> bool:
    """Say whether a word after a weather file is the model, and not one more weather file."""
    if word.lower().endswith(_MODEL_ENDINGS):
        return True
    return model_comes_later and not word.lower().endswith(_WEATHER_ENDINGS)


def _expand_wildcard(argument: str) -> list[str]:
    """Replace a name with a * by the files that match it. On Windows the shell leaves that to the program."""
    path = Path(argument)
    if sys.platform == "win32" and path.name.count("*") == 1:
        return [str(found) for found in sorted(path.parent.glob(path.name))] or [argument]
    return [argument]


def whole_numbers(flag: str, text: str) -> list[int]:
    """Read numbers with commas between them."""
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise InputError(Message("cli.not_whole_numbers", flag=flag, given=text)) from None


def pairs(flag: str, given: Iterable[str]) -> dict[str, str]:
    """Read values of the form NAME=VALUE."""
    found = {}
    for text in given:
        name, equals, value = text.partition("=")
        if not equals or name.strip() in found:
            raise InputError(Message("cli.not_a_pair", flag=flag, given=text))
        found[name.strip()] = value.strip()
    return found
