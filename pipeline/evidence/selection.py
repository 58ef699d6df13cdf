"""Which bridges and rows a step applies to."""

import polars as pl

IS_ROAD_BRIDGE = pl.col("use").fill_null("road") == "road"


def among(rows: pl.DataFrame) -> pl.Expr:
    """Whether a row's bridge has one of `rows`."""
    return pl.col("bridge_id").is_in(rows["bridge_id"].implode())


def given(column: str) -> pl.Expr:
    return pl.col(column).is_not_null()


def blank(column: str) -> pl.Expr:
    return pl.col(column).is_null()
