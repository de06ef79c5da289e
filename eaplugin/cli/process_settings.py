"""Settings of the whole Python process that make a command quicker. The Python interface leaves them to its caller."""

import atexit
import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

#: Python looks for unused objects after each 700 new ones. Importing the libraries makes 200,000, all of which stay.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
#: Linux's allocator returns each large array's memory to the system, which is slow to hand it out again. Once it has
#: freed a block of some size, up to 32 MiB, it keeps all smaller blocks for reuse (see "man mallopt").
_LARGEST_REUSED_BLOCK = 16 * 2**20  # bytes


@contextmanager
def tuned_process() -> Iterator[None]:
    """Run a command. Enter this before NumPy and polars are imported."""
    # The matrices are small, and blocks of days share the cores already. More threads would only wait, and use a core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # polars keeps freed memory for 1.5 s, which would add a large file's cells to the peak of the work that follows.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:100,muzzy_decay_ms:0")
    bytes(_LARGEST_REUSED_BLOCK)  # made only to be freed
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # spares the last search, for memory that the system takes back anyway
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
