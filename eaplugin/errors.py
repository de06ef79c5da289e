"""The errors that users are meant to see. Each message names the place, the cause and what to do."""

from collections.abc import Collection

from eaplugin.messages import Message


class EapluginError(Exception):
    """Base of every error that eaplugin raises on purpose. Its argument is a `Message`."""

    @property
    def message(self) -> str:
        """The `Message` that the error was raised with, or its plain text."""
        return self.args[0] if self.args and isinstance(self.args[0], Message) else str(self)

    @property
    def code(self) -> str:
        """The message's code, such as "common.cannot_read". It is empty if the error was raised with a plain text."""
        return self.message.code if isinstance(self.message, Message) else ""


class InputError(EapluginError, ValueError):
    """A file, an argument or the installation cannot be used. The command line exits with status 2."""


class SimulationError(EapluginError, RuntimeError):
    """EnergyPlus did not finish. The command line exits with status 1."""


def check_choice(what: str, given: object, choices: Collection[str]) -> None:
    """Refuse anything but one of some words."""
    if not isinstance(given, str) or given not in choices:
        raise InputError(Message("common.not_a_choice", what=what, choices=list(choices), given=given))
