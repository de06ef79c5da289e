"""The command line that repeats a study, whether it was started from a terminal or from Python."""

import os
import re
import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from eaplugin.energyplus.run_options import RunOptions
from eaplugin.options import DEFAULTS, FLAGS, WeatherOptions
from eaplugin.provider import WeatherProvider, options_of
from eaplugin.sources.choice import parse_years
from eaplugin.studies.metrics import MIN_AIR_CHANGES
from eaplugin.weather import Site

#: Words that both cmd and PowerShell take as they are, and the letters that one of them reads even in double quotes.
_PLAIN_ON_WINDOWS = re.compile(r"[\w./:\\-]+")
_SPECIAL_IN_DOUBLE_QUOTES = re.compile('["$`\u201c-\u201e]|%.*%|\\\\$')
_POWERSHELL_SINGLE_QUOTES = re.compile("['\u2018-\u201b]")
#: The options of which a sweep takes several.
_SWEPT = ("station", "year", "files")


def of_comparison(model: Any, weather: WeatherProvider, run: RunOptions, settings: Mapping[str, Any]) -> str:
    """Return the command of a comparison. `settings` are its `seeds`, `causes` and `min_air_changes`."""
    seeds = settings["seeds"]
    threshold = settings["min_air_changes"]
    flags = {
        "--step": weather.step,
        "--seed": seeds[0],
        "--seeds": len(seeds) if len(seeds) > 1 else None,
        "--causes": bool(settings["causes"]),
        "--min-air-changes": None if threshold == MIN_AIR_CHANGES else threshold,
    }
    return command_line("compare", [model], [options_of(weather)], flags | _run_flags(run))


def of_sweep(
    models: Sequence[Any],
    options: Sequence[WeatherOptions | None],
    draws: Sequence[tuple[int, int]],
    vary: Mapping[str, Sequence[object]],
    run: RunOptions,
) -> str:
    """Return the command of a sweep. `options` are its weathers', and `draws` the steps and seeds of them all."""
    steps = dict.fromkeys(step for step, _ in draws)
    seeds = dict.fromkeys(seed for _, seed in draws)
    is_every_combination = len(draws) >= len(options) * len(steps) * len(seeds)
    if not is_every_combination or any(each and _would_be_split(each) for each in options):
        return ""
    flags = {
        "--step": _listed(steps),
        "--seed": _listed(seeds),
        "--vary": [f"{field}={_listed(values)}" for field, values in vary.items()],
    }
    return command_line("sweep", models, options, flags | _run_flags(run))


def _would_be_split(options: WeatherOptions) -> bool:
    """Tell whether one weather has several files or years, of which the sweep's command makes a weather each."""
    typed = _weather_flags(options)
    has_several_years = options.year is not None and len(parse_years(options.year)) > 1
    return not options.standard_year and (has_several_years or len(typed["--weather"] or ()) > 1)


def _run_flags(run: RunOptions) -> dict[str, Any]:
    given = [field.name for field in fields(run) if getattr(run, field.name) != field.default]
    return {"--" + name.replace("_", "-"): getattr(run, name) for name in given}


def _listed(values: Iterable[object]) -> str:
    return ",".join(map(str, values))


def command_line(
    name: str, models: Sequence[Any], weathers: Sequence[WeatherOptions | None], flags: Mapping[str, Any]
) -> str:
    """Return the command, or "" if an input was a Python object that no command can name.

    `flags` are the study's own, such as {"--step": 5}. True is a switch, None and False are left out, and a list
    repeats its flag. The seed is among them, because a provider's may differ from that of its options.
    """
    options = _as_one(weathers)
    if options is None or not all(isinstance(model, str | os.PathLike) for model in models):
        return ""
    words = ["eaplugin", name, *(_path(model) for model in models)]
    for flag, value in (_weather_flags(options) | dict(flags)).items():
        words += _words(flag, value)
    return quoted(words, on_windows=sys.platform == "win32")


def quoted(words: Iterable[str], on_windows: bool) -> str:
    """Join words so that the system's shell gives them back unchanged."""
    return " ".join(map(_quoted_for_windows if on_windows else shlex.quote, words))


def _quoted_for_windows(word: str) -> str:
    """Double quotes suit cmd and PowerShell alike. Where they do not, write for PowerShell."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    if not _SPECIAL_IN_DOUBLE_QUOTES.search(word):
        return f'"{word}"'
    doubled = _POWERSHELL_SINGLE_QUOTES.sub(r"\g<0>\g<0>", word)
    return f"'{doubled}'"


def _as_one(weathers: Sequence[WeatherOptions | None]) -> WeatherOptions | None:
    """Join a sweep's weathers, if they are every combination of some stations, years and files."""
    known = [options for options in weathers if options is not None and _can_be_typed(options)]
    if len(known) < len(weathers):
        return None
    if len(known) == 1:
        return known[0]
    typed = [_weather_flags(options) for options in known]
    joined: dict[str, Any] = {}
    combinations = 1
    for name, flag in FLAGS.items():
        values = list({repr(each[flag.name]): each[flag.name] for each in typed}.values())
        if len(values) == 1:
            continue
        if name not in _SWEPT or None in values or known[0].standard_year:
            return None
        joined[name] = [path for paths in values for path in paths] if name == "files" else values
        combinations *= len(joined[name])
    return replace(known[0], **joined) if combinations == len(known) else None


def _can_be_typed(options: WeatherOptions) -> bool:
    has_a_site_object = any(isinstance(getattr(options, name), Site) for name in FLAGS)
    return options.frame is None and not has_a_site_object


def _weather_flags(options: WeatherOptions) -> dict[str, Any]:
    typed: dict[str, Any] = {}
    for name, flag in FLAGS.items():
        value = getattr(options, name)
        if value is None or name == "seed" or (isinstance(value, str | bool) and value == DEFAULTS[name]):
            typed[flag.name] = None
        elif isinstance(value, bool):
            typed[flag.name] = value
        elif isinstance(value, Mapping):
            typed[flag.name] = [f"{key}={each}" for key, each in value.items()]
        elif flag.typed_as in (Path, list[Path]):
            typed[flag.name] = [_path(path) for path in ([value] if isinstance(value, str | os.PathLike) else value)]
        elif isinstance(value, Iterable) and not isinstance(value, str):
            typed[flag.name] = _listed(value)
        else:
            typed[flag.name] = str(value)
    return typed


def _words(flag: str, value: Any) -> Iterator[str]:
    if value is True:
        yield flag
    elif value is not None and value is not False:
        for each in value if isinstance(value, list) else [value]:
            yield from (flag, str(each))


def _path(path: str | os.PathLike[str]) -> str:
    """Return a path as it was given, but never so that it looks like a flag."""
    text = os.fspath(path)
    return f"./{text}" if text.startswith("-") else text
