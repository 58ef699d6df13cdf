"""A frame comes back from a parcel just as it went in."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from bridgescreen.run.scratch import stash


@pytest.mark.parametrize("height", [0, 3, 70_000])
@pytest.mark.parametrize("filed", [False, True])
def test_blank_repeated_and_distinct_columns_come_back_whole(tmp_path, height, filed):
    row = pl.int_range(height)
    frame = pl.select(
        bridge_id=row.cast(pl.String),
        basis=pl.when(row % 3 == 1).then(pl.lit("recorded")).when(row % 3 == 2).then(pl.lit("")),
        # Its first rows are alike, and it has more words than two bytes can count.
        name=(row - 2000).clip(0).cast(pl.String),
        gross_raw=row / 7,
    ).with_columns(reason=pl.lit(None, pl.String), spans_m=pl.lit(None, pl.List(pl.Float64)))
    parcel = stash({"first": frame.head(2), "rows": frame}, str(tmp_path) if filed else None)["rows"]
    assert_frame_equal(parcel.load(), frame, check_exact=True)
    assert_frame_equal(parcel.take(), frame, check_exact=True)
