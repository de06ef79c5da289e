"""The errors that users are meant to see. Each message names the place, the cause and what to do."""

import errno
from collections.abc import Collection

from eaplugin.messages import Message, translated

_SYSTEM_CAUSES: dict[int | None, Message] = {
    errno.ENOENT: Message("system.not_found"),
    errno.EACCES: Message("system.not_allowed"),
    errno.ENOSPC: Message("system.disk_full"),
    errno.EROFS: Message("system.read_only"),
    errno.EEXIST: Message("system.exists"),
    errno.EISDIR: Message("system.is_a_folder"),
    errno.ENOTDIR: Message("system.not_a_folder"),
    errno.ENAMETOOLONG: Message("system.name_too_long"),
}


class EapluginError(Exception):
    """Base of every error that eaplugin raises on purpose. Its argument is a `Message`."""

    def __str__(self) -> str:
        """Return the message in the user's language. For a file, or for another message, use `message`."""
        return translated(self.args[0]) if self.code else super().__str__()

    @property
    def message(self) -> str:
        """The `Message` that the error was raised with, or its plain text."""
        return self.args[0] if self.args and isinstance(self.args[0], Message) else super().__str__()

    @property
    def code(self) -> str:
        """The message's code, such as "common.cannot_read". It is empty if the error was raised with a plain text."""
        return self.message.code if isinstance(self.message, Message) else ""


class InputError(EapluginError, ValueError):
    """A file, an argument or the installation cannot be used. The command line exits with status 2."""


class SimulationError(EapluginError, RuntimeError):
    """EnergyPlus did not finish. The command line exits with status 1."""


def system_cause(error: OSError) -> str:
    """Return why the system refused a file, without the file's name. The common causes can be translated."""
    if getattr(error, "winerror", None) and error.strerror:  # Windows says more, and in the user's language
        return error.strerror
    return _SYSTEM_CAUSES.get(error.errno) or error.strerror or str(error)


def system_cause_and_file(error: OSError) -> str:
    """Return why the system refused a file, and which one if it says so."""
    cause = system_cause(error)
    return Message("system.with_file", cause=cause, file=str(error.filename)) if error.filename else cause


def check_choice(what: str, given: object, choices: Collection[str]) -> None:
    """Refuse anything but one of some words."""
    if not isinstance(given, str) or given not in choices:
        raise InputError(Message("common.not_a_choice", what=what, choices=list(choices), given=given))
