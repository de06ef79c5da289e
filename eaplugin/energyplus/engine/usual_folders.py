"""Where EnergyPlus's installers, and people who unpack its archives, usually put it."""

import os
import shutil
import string
import sys
from collections.abc import Iterator
from pathlib import Path

#: Matches EnergyPlusV9-4-0 (Windows), EnergyPlus-9-4-0 (macOS and Linux) and EnergyPlus-25.2.0-HASH-SYSTEM (archives).
_PATTERN = "[Ee]nergy[Pp]lus*"
_WINDOWS_DRIVES = string.ascii_uppercase[2:5]  # C to E; later letters are often network drives, which may be slow


def usual_folders() -> list[Path]:
    """Return the folders that may hold an installation. Their names prove nothing: ask each for its version."""
    folders = [Path(named)] if (named := os.environ.get("ENERGYPLUS_DIR")) else []
    if on_path := shutil.which("energyplus"):
        folders.append(Path(on_path).resolve().parent)
    for parent in parents(sys.platform):
        try:
            folders.extend(sorted(path for path in parent.glob(_PATTERN) if path.is_dir()))
        except OSError:  # such as a drive without a disk
            continue
    return list(dict.fromkeys(folders))


def parents(system: str) -> Iterator[Path]:
    """Yield the folders that hold installations on a system, which is named as in `sys.platform`."""
    if system == "win32":
        yield from (Path(f"{drive}:/") for drive in _WINDOWS_DRIVES)
        yield from (Path(os.environ[name]) for name in ("PROGRAMFILES", "PROGRAMFILES(X86)") if name in os.environ)
    elif system == "darwin":
        yield from (Path("/Applications"), Path("/usr/local"), Path.home() / "Applications")
    else:
        yield from (Path("/usr/local"), Path("/opt"), Path.home() / ".local")
    yield Path.home()
