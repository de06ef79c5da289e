"""The errors that users are meant to see. Each message names the place, the cause and the way out."""

from collections.abc import Collection


class EapluginError(Exception):
    """Base of every error that eaplugin raises on purpose."""


class InputError(EapluginError, ValueError):
    """A file, an argument or the installation cannot be used. The command line exits with status 2."""


class SimulationError(EapluginError, RuntimeError):
    """EnergyPlus did not finish. The command line exits with status 1."""


def check_choice(what: str, given: object, choices: Collection[str]) -> None:
    """Refuse anything but one of some words."""
    if not isinstance(given, str) or given not in choices:
        raise InputError(f"The {what} must be one of {', '.join(choices)}, not {given!r}.")
