"""The language in which the terminal and the pages speak. Files for programs, such as run.json, are always English."""

import os
import sys

LANGUAGES = ("en", "ja")
VARIABLE = "EAPLUGIN_LANG"

_WINDOWS_PRIMARY_LANGUAGE = 0x3FF  # the bits of a language identifier that leave out the region
_WINDOWS_JAPANESE = 0x11
#: Where other systems state the language of messages. The first that is set counts.
_LOCALE_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")

_chosen: str | None = None


def choose_language(name: str | None) -> None:
    """Use one of `LANGUAGES` in this process. With None, go back to the default."""
    global _chosen
    _chosen = name


def language() -> str:
    """Return the language that was chosen, or else the variable's, or else the system's."""
    if _chosen:
        return _chosen
    asked = os.environ.get(VARIABLE, "").strip() or _system_language()
    return "ja" if asked.lower().startswith("ja") else "en"


def _system_language() -> str:
    if sys.platform == "win32":
        import ctypes

        identifier = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        return "ja" if identifier & _WINDOWS_PRIMARY_LANGUAGE == _WINDOWS_JAPANESE else "en"
    return next((os.environ[name] for name in _LOCALE_VARIABLES if os.environ.get(name)), "en")
