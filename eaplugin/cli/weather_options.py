"""The flags that say which weather to use, made from `eaplugin.options`. Every command that needs weather has them."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

from eaplugin.cli.arguments import pairs, whole_numbers
from eaplugin.cli.parameters import Option
from eaplugin.errors import InputError
from eaplugin.formats import registry
from eaplugin.messages import Message
from eaplugin.options import DEFAULTS, FLAGS, WeatherOptions

if TYPE_CHECKING:
    from eaplugin.provider import WeatherProvider

StepOption = Annotated[int, Option(metavar="MIN", help=Message("help.step"))]


@dataclass(frozen=True)
class WeatherFlags:
    """The values of the weather flags as they were typed, by the names of their options."""

    typed: Mapping[str, Any]

    def seeds(self) -> list[int]:
        """Return the numbers of --seed. Only a sweep takes more than one."""
        return whole_numbers("--seed", str(self.typed["seed"]))

    def options(self) -> WeatherOptions:
        """Return the options of one weather."""
        seeds = self.seeds()
        if len(seeds) != 1:
            raise InputError(Message("cli.several_seeds"))
        return replace(self.options_without_seed(), seed=seeds[0])

    def options_without_seed(self) -> WeatherOptions:
        """Return the options in the form that Python takes, with the default seed."""
        typed = self.typed
        converted = {
            "seed": DEFAULTS["seed"],
            "files": typed["files"] or None,
            "fill_from": typed["fill_from"] or None,
            "fluctuation": typed["fluctuation"].lower(),
            "separation": typed["separation"].lower(),
            "columns": pairs("--column", typed["columns"] or ()),
            "units": pairs("--unit", typed["units"] or ()),
        }
        return WeatherOptions(**{**typed, **converted})

    def provider(self, step: int) -> "WeatherProvider":
        """Return the weather at a step."""
        from eaplugin.provider import provider_for

        return provider_for(self.options(), step)


def with_weather_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command all the weather flags, and hand it their values as its argument `weather_flags`.

    A command's flags are read from its signature, so that is where they are added.
    """

    @wraps(command)
    def with_flags(**given: Any) -> None:
        typed = {name: given.pop(name) for name in FLAGS}
        command(weather_flags=WeatherFlags(typed), **given)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "weather_flags"]
    parameters = [*own, *map(_parameter, FLAGS)]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_flags


def _parameter(name: str) -> inspect.Parameter:
    flag = FLAGS[name]
    if name == "files":
        titles = [row.title for row in registry.readable()]
        flag = flag._replace(help=Message("help.with_formats", help=flag.help, titles=titles))
    option = Option(flag.name, metavar=flag.metavar, help=flag.help, heading=flag.heading, shows_default=False)
    annotation = Annotated[flag.typed_as | None, option]  # type: ignore[name-defined]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=DEFAULTS[name], annotation=annotation)
