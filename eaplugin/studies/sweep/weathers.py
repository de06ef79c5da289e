"""The weathers of a sweep. They are taken one at a time, so that 900 stations need no more memory than one."""

from collections.abc import Iterator, Sequence
from typing import Any

from eaplugin.options import WeatherOptions
from eaplugin.provider import (
    WeatherProvider,
    check_provider,
    options_of,
    pipeline_of,
    provider_for,
    with_seed,
    with_step,
)
from eaplugin.studies.sweep.labels import Labels
from eaplugin.weather import MINUTES_AN_HOUR, check_step


class Weathers:
    """Providers that exist already, or the options from which each is made when its turn comes."""

    def __init__(
        self,
        given: Sequence[WeatherProvider | WeatherOptions],
        steps: Sequence[int] | None,
        seeds: Sequence[int] | None,
    ) -> None:
        """Without `steps` or `seeds`, each provider keeps its own."""
        self._given = given
        self._steps = steps
        self._seeds = seeds
        self.providers = [each for each in given if not isinstance(each, WeatherOptions)]
        for provider in self.providers:
            check_provider(provider)
        for step in steps or ():
            check_step(step)
        #: Of each weather that has had its turn: the options that made it, and what a record says about it.
        self.options: list[WeatherOptions | None] = []
        self.facts: list[dict[str, Any]] = []
        #: The step and the seed of each weather that was yielded.
        self.draws: list[tuple[int, int]] = []

    def __len__(self) -> int:
        """Count every weather at every step and seed."""
        steps, seeds = (1 if each is None else len(each) for each in (self._steps, self._seeds))
        return len(self._given) * steps * seeds

    def __iter__(self) -> Iterator[tuple[WeatherProvider, str]]:
        """Yield each weather at each seed and step, with its label."""
        labels = Labels(map(_name_and_path, self.providers))
        first_step = self._steps[0] if self._steps else MINUTES_AN_HOUR
        for each in self._given:
            provider = provider_for(each, first_step) if isinstance(each, WeatherOptions) else each
            self.options.append(options_of(provider))
            self.facts.append(pipeline_of(provider).facts | {"notes": provider.notes})
            for draw in self._draws_of(provider):
                self.draws.append((draw.step, draw.seed))
                yield draw, labels.of(*_name_and_path(provider))

    def _draws_of(self, provider: WeatherProvider) -> Iterator[WeatherProvider]:
        for seed in [provider.seed] if self._seeds is None else self._seeds:
            seeded = with_seed(provider, seed)
            for step in [provider.step] if self._steps is None else self._steps:
                yield with_step(seeded, step)


def _name_and_path(weather: WeatherProvider) -> tuple[str, str]:
    origin = weather.source.origin
    return origin.name, str(origin.files[0]) if origin.files else ""
