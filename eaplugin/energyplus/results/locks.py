"""Keeping runs that share a folder out of each other's way. The system frees a lock when its process dies."""

import hashlib
import os
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

CLAIM = ".claim"


class Claim:
    """A lock in a run's working folder, by which others see that the run is alive. Some network drives have none."""

    def __init__(self, folder: Path) -> None:
        from filelock import FileLock

        self._path = folder / CLAIM
        self._lock = FileLock(self._path, thread_local=False)
        with suppress(OSError, NotImplementedError):
            self._lock.acquire(timeout=0)

    def give_up(self) -> None:
        """Free the lock."""
        self._lock.release()
        self._path.unlink(missing_ok=True)


def is_claimed(folder: Path) -> bool:
    """Say whether a living run works in a folder. One that was killed leaves its folder, but no claim."""
    from filelock import FileLock, Timeout

    try:
        if (folder / CLAIM).is_file():
            with FileLock(folder / CLAIM, timeout=0):
                pass
    except Timeout:
        return True
    except (OSError, NotImplementedError):
        pass
    return False


@contextmanager
def turn(folder: Path) -> Iterator[None]:
    """Let one run at a time enter a folder, move its files into it, or leave it."""
    from filelock import FileLock

    # Named by the folder but kept elsewhere, since a lock's file cannot be removed while another run may wait for it.
    # 256 names for each user bound the files that stay behind.
    place, user = (hashlib.sha256(os.fsencode(path)).hexdigest() for path in (folder.resolve(), Path.home()))
    with FileLock(Path(tempfile.gettempdir()) / f"eaplugin-{place[:2]}-{user[:8]}.lock"):
        yield


@contextmanager
def without_interruption() -> Iterator[None]:
    """Put off Ctrl-C until the block has ended. Only the main thread gets that signal."""
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(signal.SIGINT) is None:
        yield
        return
    pressed: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed:
        signal.raise_signal(signal.SIGINT)
