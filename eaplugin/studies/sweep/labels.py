"""What a sweep's table calls its models and its weathers."""

from collections import Counter
from collections.abc import Iterable


class Labels:
    """A file goes by its name, or by its path if another file has that name too."""

    def __init__(self, names_and_paths: Iterable[tuple[str, str]]) -> None:
        """What is not from a file has the path ""."""
        self._files_by_name = Counter(name for name, _ in set(names_and_paths))

    def of(self, name: str, path: str) -> str:
        """Return the label of one file."""
        return path if path and self._files_by_name[name] > 1 else name
