"""Frames that pass between a run's tasks. On a large network they go through files, so that memory stays bounded."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar
from uuid import uuid4

import polars as pl
from fsspec.core import url_to_fs

from ..distinct import coded
from ..store.sinks import new_file

Key = TypeVar("Key", bound=Hashable)

_TALL, _SAMPLE = 20_000, 1000  # Rows.


@dataclass(frozen=True)
class _Filed:
    """Where one frame lies within a scratch file."""

    url: str
    start: int
    end: int

    def load(self) -> pl.DataFrame:
        store, path = url_to_fs(self.url)
        return pl.read_ipc(store.cat_file(path, start=self.start, end=self.end))

    take = load  # A cluster may run a task again, so its file stays.


class _Held:
    """A frame in memory. Of a tall one, a column that is blank or repeats a few words is kept as those words."""

    def __init__(self, frame: pl.DataFrame) -> None:
        self._columns = [_packed(column) if frame.height > _TALL else (column, None) for column in frame]

    def load(self) -> pl.DataFrame:
        return pl.DataFrame([values if places is None else values.gather(places) for values, places in self._columns])

    def take(self) -> pl.DataFrame:
        """Load it for the last time. The graph keeps a parcel for longer than its memory can be spared."""
        frame = self.load()
        del self._columns
        return frame


def _packed(column: pl.Series) -> tuple[pl.Series, pl.Series | None]:
    """Values, and each row's place among them if they are not the column itself."""
    if not column.count():
        return column.clear(1), pl.zeros(len(column), pl.UInt8, eager=True)
    if column.dtype != pl.String or column.head(_SAMPLE).n_unique() > _SAMPLE / 2:
        return column, None
    places, words = coded(column)
    return pl.Series(column.name, words), places.shrink_dtype()


Parcel = _Filed | _Held


def stash(frames: Mapping[Key, pl.DataFrame], scratch: str | None) -> dict[Key, Parcel]:
    """Write frames to one file in the scratch folder or, with no folder, keep them in memory.

    The file's name is new each time, so a task that is run again disturbs no reader.
    """
    if scratch is None:
        return {key: _Held(frame) for key, frame in frames.items()}
    url = f"{scratch}/{uuid4().hex}.arrow"
    parcels: dict[Key, Parcel] = {}
    with new_file(url, lasting=False) as file:
        for key, frame in frames.items():
            start = file.tell()
            frame.write_ipc(file, compression="lz4")
            parcels[key] = _Filed(url, start, file.tell())
    return parcels


def without_blank_columns(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.select(column.name for column in frame if column.null_count() < frame.height)


def by_partition(rows: pl.DataFrame, partitions: int) -> dict[int, pl.DataFrame]:
    """Rows split so that all those of one bridge, from whatever table or file, fall in the same partition.

    Rows that name no bridge go to partition 0.
    """
    if partitions == 1 or "bridge_id" not in rows:
        return {0: rows}
    bridge = pl.col("bridge_id")
    numbered = rows.with_columns(_partition=pl.when(bridge.is_null()).then(0).otherwise(bridge.hash() % partitions))
    parts = numbered.partition_by("_partition", as_dict=True, include_key=False)
    return {number: part for (number,), part in parts.items()}


def gathered(frames: Iterable[pl.DataFrame], like: pl.DataFrame) -> pl.DataFrame:
    """The frames of some parcels as one, with the columns of `like`."""
    return pl.concat([like, *frames], how="diagonal", rechunk=True)
