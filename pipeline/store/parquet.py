"""Parquet on a local disk or at any fsspec URL."""

import io
from collections.abc import Iterator
from pathlib import Path

import polars as pl
import pyarrow as pa
from fsspec.core import url_to_fs
from fsspec.implementations.local import LocalFileSystem

from .sinks import new_file

_LONG_TEXT = 64  # Bytes, on average.
_SAMPLE = 500  # Rows.


def write_parquet(frame: pl.DataFrame, url: str) -> None:
    """An Enum is stored as plain text."""
    coded = list(_long_texts_coded(frame))
    frame = frame.with_columns(coded) if coded else frame
    types = _as_plain_text(frame) if pl.Enum in frame.dtypes else None
    with new_file(url) as file:
        frame.write_parquet(file, compression="snappy", statistics=False, metadata=types)


def _as_plain_text(frame: pl.DataFrame) -> dict[str, str]:
    """The metadata by which a reader takes each Enum for text."""
    plain = io.BytesIO()
    frame.clear().cast({pl.Enum: pl.String}).write_parquet(plain)
    return pl.read_parquet_metadata(plain.getvalue())


def _long_texts_coded(frame: pl.DataFrame) -> Iterator[pl.Series]:
    """Long texts, such as formulas, as Enums. Left to itself, the writer would hash every letter of every row.

    Rows that took a text from one source point to the same letters, so their pointers tell which are alike.
    """
    for column in frame if frame.height >= _SAMPLE else ():
        if column.dtype == pl.String and _is_long(column.gather_every(len(column) // _SAMPLE)):
            texts = column.rechunk().to_arrow(compat_level=pl.CompatLevel.newest())
            pointers = pa.Array.from_buffers(pa.binary(16), len(texts), texts.buffers()[:2], offset=texts.offset)
            kinds = pl.Series(pointers.dictionary_encode(null_encoding="encode").indices)
            words = column.gather(kinds.arg_unique())
            if len(words) < len(column) / 2:
                yield words.cast(pl.Enum(words.drop_nulls().unique(maintain_order=True))).gather(kinds)


def _is_long(texts: pl.Series) -> bool:
    return texts.str.len_bytes().sum() > _LONG_TEXT * len(texts)


def scan_parquet(url: str) -> pl.LazyFrame:
    """A Parquet file, or a folder of parts in name order. Parts that are not on a local disk are fetched whole."""
    store, path = url_to_fs(url)
    parts = sorted(part for part in store.find(path) if part.endswith(".parquet"))
    if not parts:
        raise FileNotFoundError(url)
    if isinstance(store, LocalFileSystem):
        return pl.scan_parquet([Path(part) for part in parts], glob=False, hive_partitioning=False)
    return pl.scan_parquet([store.cat_file(part) for part in parts])
