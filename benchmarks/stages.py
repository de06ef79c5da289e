"""Say where the time of one command goes. Prints the profiles of docs/speed.md.

    python benchmarks/stages.py run model.idf --weather tokyo.epw --step 1

The arguments are those of `eaplugin export` or `eaplugin run`. Each stage's time is on the clock, from its start to
the next one's. Python's own start, about 0.01 s, is not counted.
"""

import time

STARTS = {"importing": time.perf_counter()}

import sys  # noqa: E402
from functools import wraps  # noqa: E402
from itertools import pairwise  # noqa: E402

from eaplugin.cli.main import main  # noqa: E402
from eaplugin.cli.weather_options import WeatherFlags  # noqa: E402


def begins(stage: str, owner: object, name: str) -> None:
    """Let a stage begin when a function is first called."""
    function = getattr(owner, name)

    @wraps(function)
    def timed(*arguments: object, **keywords: object) -> object:
        STARTS.setdefault(stage, time.perf_counter())
        return function(*arguments, **keywords)

    setattr(owner, name, timed)


def watch_later_stages() -> None:
    """The command has imported these modules by now, so importing them here costs nothing."""
    if sys.argv[1] == "export":
        begins("the minutes and the file", sys.modules["eaplugin.exporting"], "export")
        return
    from eaplugin.energyplus import passes, weather_files
    from eaplugin.energyplus.results.folder import ResultFolder
    from eaplugin.studies import single_run

    begins("the model and its schema", single_run, "find_engine")
    begins("the minutes and the file", weather_files, "write_weather")
    begins("the engine", passes, "one_pass")
    begins("the checksums and the summary", ResultFolder, "publish")


def provider(flags: WeatherFlags, step: int, make=WeatherFlags.provider) -> object:
    STARTS["the hours"] = time.perf_counter()
    watch_later_stages()
    return make(flags, step)


if __name__ == "__main__":
    WeatherFlags.provider = provider
    try:
        main()
    finally:
        STARTS["end"] = time.perf_counter()
        for (stage, start), (_, end) in pairwise(STARTS.items()):
            print(f"{end - start:6.2f} s  {stage}", file=sys.stderr)
