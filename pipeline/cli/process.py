"""Settings of the whole process, which the command line may change and a library may not."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..aside.expectations import hasten_great_expectations
from ..aside.process import begin_aside, second_process


def tune_process() -> None:
    """Suit the interpreter and the allocator to a batch job. Call it before polars is imported."""
    # Imports make a million lasting objects. Sweeping them again and again, and once more at exit, takes seconds.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    # A thread that leaves polars for a moment would otherwise wait 5 ms for one that is running Python.
    sys.setswitchinterval(0.0005)
    # Each partition needs the memory that the last one freed, so polars should keep it and not ask for it again.
    # This is set, not defaulted: a parent process that imported polars has left polars' own default here.
    os.environ["_RJEM_MALLOC_CONF"] = "dirty_decay_ms:10000,oversize_threshold:0,narenas:1"
    # No matrix here is large enough to share out, and idle threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":
        os.environ.setdefault("POLARS_THP", "1")


@contextmanager
def libraries_aside(words: Sequence[str]) -> Iterator[None]:
    """Start Great Expectations in a second process, if the command with these words will validate on this machine.

    A small run waits for little else, so this does not wait for the words to be parsed. A wrong guess only costs time.
    """
    elsewhere = any(word.startswith(("--help", "--scheduler")) for word in words)
    if not {"demo", "run", "validate"} & set(words[:1]) or elsewhere or "great_expectations" in sys.modules:
        yield
        return
    with second_process():
        begin_aside(hasten_great_expectations)
        yield
