"""A file for polars to write, on a local disk or at any fsspec URL."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from fsspec.core import url_to_fs
from fsspec.implementations.local import LocalFileSystem


class _Relay(io.RawIOBase):
    """Passes bytes on to a file, and keeps any error, which polars would turn into one that has no number."""

    def __init__(self, file: io.BufferedWriter) -> None:
        self._file = file
        self.error: OSError | None = None

    def tell(self) -> int:
        return self._file.tell()

    def write(self, data: Any) -> int:
        try:
            return self._file.write(data)
        except OSError as error:
            self.error = error
            raise


@contextmanager
def new_file(url: str, *, lasting: bool = True) -> Iterator[Any]:
    """Makes its folder too. A full disk raises OSError. An object store is sent the file whole, at the end."""
    store, path = url_to_fs(url)
    store.makedirs(path.rpartition("/")[0], exist_ok=True)
    if not isinstance(store, LocalFileSystem):
        yield (buffer := io.BytesIO())
        store.pipe_file(path, buffer.getvalue())
        return
    with open(path, "wb") as file:
        relay = _Relay(file)
        try:
            yield relay
        finally:
            if relay.error:
                raise relay.error
        file.flush()
        if lasting and sys.platform == "linux":
            # The system then puts it on the disk now, beside other work, and not while its run is being published.
            with suppress(OSError):
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
