"""The one way from a user's options to weather at a step, in the order in which it happens.

    source, ingest           `read_sources`, with sources/choice.py
    complete                 `Pipeline.of`, with completion/
    minutes, derive, step    `Pipeline.blocks`, with minutes/
    file                     `Pipeline.export_job`, which a writer in formats/ turns into a file

`Pipeline` is what the rest of the package works with. Users have `WeatherProvider`, which holds one.
"""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from eaplugin import periods
from eaplugin._version import __version__
from eaplugin.completion.columns import Columns
from eaplugin.completion.complete import complete
from eaplugin.description import describe
from eaplugin.errors import InputError, check_choice
from eaplugin.formats.epw.header import Calendar
from eaplugin.formats.epw.writer import epw_of
from eaplugin.ingest.timeline import Reading
from eaplugin.ingest.understanding import FileAccount
from eaplugin.messages import Message
from eaplugin.minutes import chain
from eaplugin.minutes.donors import Donor
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.options import WeatherOptions
from eaplugin.physics.separation import MODELS, model_used
from eaplugin.provenance import Mark, with_files, with_notes
from eaplugin.sources import overlay
from eaplugin.sources.advice import options_without_effect, with_completing_option
from eaplugin.sources.choice import Choice, years_in
from eaplugin.sources.standard_year import standard_year
from eaplugin.sources.station_lookup import namesake_notes
from eaplugin.weather import MINUTES_AN_HOUR, Tally, Weather, check_step
from eaplugin.writing import ExportJob


class Sources(NamedTuple):
    """Ingested weather, still with its gaps."""

    main: Weather
    #: Fills the gaps and the missing elements of the main source.
    second: Weather | None = None
    #: Measured minutes whose fluctuations are applied to the main source.
    donor: Weather | None = None
    #: How the files of the main source were read.
    files: Sequence[FileAccount] = ()


def read_sources(options: WeatherOptions) -> Sources:
    """Read or make all the weather that the options ask for."""
    check_choice("separation", options.separation, MODELS)
    choice = Choice.of(options)
    readings = choice.readings()
    typical_year = None if readings else choice.typical_year()
    site = typical_year.site if typical_year else readings[0].site
    filling = choice.second_source(site, readings)
    donating = choice.donor(site, readings)
    second = filling.weather if filling else None

    if typical_year:
        main = typical_year
    elif options.overlay:
        main, second = _overlaid(readings, choice)
    elif options.standard_year:
        main = _standard_year(readings, choice, second)
        second = None  # it has filled the gaps of each year already
    else:
        main = choice.ingest(readings, choice.years)

    # The main source carries the notes and the file names of the others.
    all_readings = list(readings)
    for other in filter(None, (filling, donating)):
        main = with_files(with_notes(main, *other.weather.origin.notes), *other.weather.origin.files)
        all_readings += other.readings
    main = with_notes(main, *options_without_effect(options, all_readings, main, second))
    if not choice.has_own_weather:
        main = with_notes(main, *namesake_notes(choice.place.name))
    files = [FileAccount(reading.origin.name, reading.format, reading.understanding) for reading in readings]
    return Sources(main, second, donating.weather if donating else None, files)


def complete_if_possible(sources: Sources, options: WeatherOptions) -> tuple[Weather, str | None]:
    """Return the completed source and None; or, if it cannot be completed, the source as it is and the reason."""
    try:
        return _complete(sources.main, Synthesis(options.seed), sources.second, options.separation), None
    except InputError as error:
        return Columns(sources.main).weather(), error.message


def _overlaid(readings: Sequence[Reading], choice: Choice) -> tuple[Weather, Weather]:
    """Return the user's measurements as a year with gaps, and the completed year that fills those gaps."""
    options = replace(choice.options, files=None, frame=None, overlay=False, donor=None, donor_site=None)
    if options.station is None and options.site is None:
        options = replace(options, site=readings[0].site)  # the file states its place
    base = read_sources(options).main
    measured = with_files(overlay.widen(choice.ingest(readings), base), *base.origin.files)
    if base.origin.nature == "observed":  # its notes say which of its elements are estimates
        measured = with_notes(measured, *base.origin.notes)
    return measured, _completed(base, None, options)


def _standard_year(readings: Sequence[Reading], choice: Choice, second: Weather | None) -> Weather:
    """Join the most typical months of the whole years. Months can be compared only once their gaps are filled."""
    if any(reading.origin.typical for reading in readings):
        raise InputError(Message("choice.standard_year_of_typical", name=readings[0].origin.name))
    years = [choice.ingest(readings, [year]) for year in choice.years or years_in(readings)]
    whole_years = [_completed(year, second, choice.options) for year in years if periods.is_one_year(year)]
    left_out = [
        Message("choice.partial_year_left_out", year=year.first_day.year)
        for year in years
        if not periods.is_one_year(year)
    ]
    return with_notes(standard_year(whole_years), *left_out)


def _complete(weather: Weather, synthesis: Synthesis, second: Weather | None, separation: str) -> Weather:
    """Complete a source. If it lacks an element, the refusal gives the option that would supply it."""
    try:
        return complete(weather, synthesis, second, separation)
    except InputError as error:
        raise with_completing_option(error, weather, has_second_source=second is not None) from None


def _completed(weather: Weather, second: Weather | None, options: WeatherOptions) -> Weather:
    return _complete(weather, Synthesis(options.seed, options.fluctuation), second, options.separation)


@dataclass(frozen=True, eq=False)
class Pipeline:
    """A completed source, and how to make any of its days at a step. Days are positions, as in `periods`."""

    #: At its own step, with its gaps filled.
    source: Weather
    step: int
    synthesis: Synthesis
    separation: str
    #: The shares of the source's values that are "observed", "filled" and "synthesized".
    shares: Mapping[str, float]
    #: The sources before completion. They are kept only if another seed would fill their gaps differently.
    with_gaps: Sources | None

    @classmethod
    def from_options(cls, options: WeatherOptions, step: int) -> Self:
        """Read, ingest and complete the weather that the options ask for."""
        step = check_step(step)
        synthesis = Synthesis(options.seed, options.fluctuation)
        return cls.of(read_sources(options), step, synthesis, options.separation)

    @classmethod
    def of(cls, sources: Sources, step: int, synthesis: Synthesis, separation: str) -> Self:
        """Complete ingested weather."""
        main = sources.main
        if sources.donor is not None:
            if main.step != MINUTES_AN_HOUR:
                raise InputError(Message("choice.donor_needs_hourly", name=main.origin.name, step=main.step))
            synthesis = replace(synthesis, donor=Donor(sources.donor))
        source = _complete(main, synthesis, sources.second, separation)

        tally = Tally()
        tally.add(source)
        shares = tally.shares()
        filled_at_random = main.step < MINUTES_AN_HOUR and shares["observed"] < 1
        return cls(source, step, synthesis, separation, shares, sources if filled_at_random else None)

    def whole_days(self, start: periods.When | None, end: periods.When | None) -> list[int]:
        """Return the days from `start` to `end` for a file, which cannot hold part of a day."""
        moments = [None if when is None else periods.parse(when, self.source) for when in (start, end)]
        if any(moment and moment.minutes is not None for moment in moments):
            raise InputError(Message("dates.file_needs_whole_days"))
        return periods.days_between(self.source, *moments)

    def blocks(self, days: Sequence[int]) -> Iterator[Weather]:
        """Make the minutes of some days, derive the other elements, and yield them at the step, in blocks of days."""
        return (block for (block,) in self.blocks_at(days, [self.step]))

    def blocks_at(self, days: Sequence[int], steps: Sequence[int], centred: bool = False) -> Iterator[list[Weather]]:
        """Yield each block at several steps, all from the same minutes.

        With `centred`, radiation and sunshine are those of the interval around each stamp, as in the EA formats.
        """
        return chain.blocks(self.source, days, steps, self.synthesis, centred)

    def export_job(self, days: Sequence[int]) -> ExportJob:
        """Return what a format's writer needs to write some days."""

        def make_blocks(days: Sequence[int], centred: bool) -> Iterator[Weather]:
            return (block for (block,) in self.blocks_at(days, [self.step], centred))

        return ExportJob(self.source, self.source.origin, days, self.step, self.statement, self.mark, make_blocks)

    def epw(self, calendar: Calendar, blocks: Iterable[Weather]) -> Iterator[bytes]:
        """Yield the bytes of the EPW of a run, which has its own calendar and has made the blocks already."""
        job = replace(self.export_job(calendar.days), make_blocks=lambda days, centred: iter(blocks))
        return epw_of(job, calendar)

    def with_step(self, step: int) -> Self:
        """Return the same weather at another step."""
        return replace(self, step=check_step(step))

    def with_seed(self, seed: int) -> Self:
        """Return the same source with other random fluctuations."""
        if seed == self.synthesis.seed:
            return self
        synthesis = replace(self.synthesis, seed=seed)
        if self.with_gaps is None:
            return replace(self, synthesis=synthesis)
        source = complete(self.with_gaps.main, synthesis, self.with_gaps.second, self.separation)
        return replace(self, synthesis=synthesis, source=source)

    @property
    def description(self) -> Message:
        """Where the weather came from, and how much of it is synthesized."""
        return describe(self.source, self.shares, self.step, self.synthesis)

    @property
    def statement(self) -> str:
        """The description and the program's version for a file's header, without the last full stop."""
        return f"{self.description} Written by eaplugin {__version__}"

    @property
    def mark(self) -> Mark:
        """What a file must say about this weather if it has no remark for each value."""
        has_values_between_source_rows = self.step % self.source.step != 0
        synthesized = has_values_between_source_rows or self.shares["synthesized"] > 0
        return Mark(self.source.origin.nature, self.source.origin.typical, synthesized)

    @property
    def facts(self) -> dict[str, Any]:
        """What a record of results, such as run.json, says about this weather."""
        origin = self.source.origin
        return {
            "name": origin.name,
            "path": str(origin.files[0]) if origin.files else None,
            "nature": origin.nature,
            "description": self.description,
            "credit": origin.credit,
            "step": self.source.step,
            "site": dataclasses.asdict(self.source.site),
            "fluctuation": self.synthesis.fluctuation,
            "donor": self.synthesis.donor.name if self.synthesis.donor else None,
            "separation": model_used(self.separation, self.source.step),
        }
