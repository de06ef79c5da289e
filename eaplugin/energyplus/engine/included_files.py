"""Finding the file that an `##include` line means, also when the model was written on Windows and runs elsewhere."""

from collections.abc import Iterable
from pathlib import Path


def written_path(prefix: str, name: str) -> str:
    """Join the arguments of `##fileprefix` and `##include`, with a slash between them if neither has one."""
    has_slash = prefix.endswith(("/", "\\")) or name.startswith(("/", "\\"))
    return prefix + name if has_slash or not prefix else f"{prefix}/{name}"


def find_included(prefix: str, name: str, folders: Iterable[Path]) -> Path | None:
    """Return the file, looking for a relative path in each of the folders."""
    spellings = [prefix + name, written_path(prefix, name)]  # the prefix may be the start of the file's own name
    if Path(name).is_absolute():
        spellings.append(name)
    for folder in folders:
        for spelling in spellings:
            try:
                path = _in_any_case(folder / spelling.replace("\\", "/"))
                if path.is_file():
                    return path
            except (OSError, ValueError):  # the system allows no such name
                continue
    return None


def _in_any_case(path: Path) -> Path:
    """Windows ignores letter case, so a name that does not exist means the only one that differs just in case."""
    if path.exists() or path.parent == path:
        return path
    folder = _in_any_case(path.parent)
    if (folder / path.name).exists() or not folder.is_dir():
        return folder / path.name
    alike = [each for each in folder.iterdir() if each.name.casefold() == path.name.casefold()]
    return alike[0] if len(alike) == 1 else path
