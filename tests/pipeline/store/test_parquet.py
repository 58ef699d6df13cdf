"""However text is held in memory, every reader finds plain text."""

import errno
from pathlib import Path

import duckdb
import polars as pl
import pyarrow.parquet as pq
import pytest

from bridgescreen.store.parquet import write_parquet


def test_enums_and_repeated_long_texts_are_stored_as_the_text_that_they_hold(tmp_path):
    # These begin alike and are as long as each other, and the last is the first again, from another source.
    long = ["x" * 99 + "a", "x" * 99 + "b", None, "x" * 99 + "a"]
    places = [3, 1, 0, 2, 1] * 160
    plain = pl.DataFrame({"formula": [long[n] for n in places], "outcome": ["pass", None, "fail", "pass"] * 200})[3:]
    formula = pl.concat([pl.Series("formula", long).gather(half) for half in (places[:400], places[400:])])
    held = plain.with_columns(formula[3:], pl.col("outcome").cast(pl.Enum(["fail", "unused", "pass"])))
    path = tmp_path / "part.parquet"
    write_parquet(held, str(path))
    assert pl.read_parquet(path).schema == plain.schema
    assert pl.read_parquet(path).rows() == plain.rows() == duckdb.read_parquet(str(path)).fetchall()
    assert pq.read_table(path).equals(plain.to_arrow())


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("height", [1, 100_000])
def test_a_full_disk_is_told_as_such_wherever_in_the_file_it_strikes(tmp_path, height):
    (tmp_path / "part.parquet").symlink_to("/dev/full")
    with pytest.raises(OSError, match="No space left") as raised:
        write_parquet(pl.select(row=pl.int_range(height)), str(tmp_path / "part.parquet"))
    assert raised.value.errno == errno.ENOSPC
