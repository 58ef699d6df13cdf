"""Saying which of a bridge's stated values no check read."""

from collections.abc import Mapping

import polars as pl

from ..remarks import remark_if


def unused_values(rows: pl.DataFrame, table: str, idle: Mapping[str, pl.Expr]) -> pl.DataFrame:
    """A `note` for each bridge that gives a value in one of these columns, on a row where its condition holds."""
    found = rows.with_columns((pl.col(name).is_not_null() & holds).alias(f"_{name}") for name, holds in idle.items())
    anywhere = found.group_by("bridge_id").agg(pl.col(f"_{name}").any() for name in idle)
    names = pl.concat_str((remark_if(pl.col(f"_{name}"), name) for name in idle), separator=", ", ignore_nulls=True)
    said = pl.format(f"Values in its {table} rows are not used, as no check needs them there: {{}}", names)
    return anywhere.filter(names != "").select("bridge_id", note=said)


def with_notes(summary: pl.DataFrame, notes: pl.DataFrame) -> pl.DataFrame:
    """Add each `note` to the end of its bridge's `assumptions`."""
    if notes.is_empty():
        return summary
    listed = notes.unique(maintain_order=True).group_by("bridge_id").agg("note")
    return (
        summary.join(listed, on="bridge_id", how="left", maintain_order="left")
        .with_columns(assumptions=pl.concat_list(pl.col("assumptions", "note").fill_null([])))
        .drop("note")
    )
