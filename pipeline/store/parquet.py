"""Parquet on a local disk or at any fsspec URL."""

import io
import os
import sys
from contextlib import suppress
from pathlib import Path

import polars as pl
from fsspec.core import url_to_fs
from fsspec.implementations.local import LocalFileSystem


def write_bytes(url: str, data: bytes | memoryview) -> None:
    """Write a whole file, making its folder. A full disk raises OSError."""
    store, path = url_to_fs(url)
    store.makedirs(path.rpartition("/")[0], exist_ok=True)
    store.pipe_file(path, data if isinstance(store, LocalFileSystem) else bytes(data))


def write_parquet(frame: pl.DataFrame, url: str) -> None:
    buffer = io.BytesIO()
    frame.write_parquet(buffer, compression="snappy", statistics=False)
    write_bytes(url, buffer.getbuffer())
    _start_flushing(url)


def _start_flushing(url: str) -> None:
    """Have the system put a local file on the disk now, beside other work, and not while its run is being published."""
    store, path = url_to_fs(url)
    if sys.platform == "linux" and isinstance(store, LocalFileSystem):
        with suppress(OSError), open(path, "rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def scan_parquet(url: str) -> pl.LazyFrame:
    """A Parquet file, or a folder of parts in name order. Parts that are not on a local disk are fetched whole."""
    store, path = url_to_fs(url)
    parts = sorted(part for part in store.find(path) if part.endswith(".parquet"))
    if not parts:
        raise FileNotFoundError(url)
    if isinstance(store, LocalFileSystem):
        return pl.scan_parquet([Path(part) for part in parts], glob=False, hive_partitioning=False)
    return pl.scan_parquet([store.cat_file(part) for part in parts])
