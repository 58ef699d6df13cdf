"""Run requirements as a Great Expectations suite."""

from collections.abc import Sequence

import polars as pl

from ..aside.expectations import Probe, unexpected_rows
from ..distinct import coded
from .requirements import Requirement


def failing_rows(name: str, rows: pl.DataFrame, requirements: Sequence[Requirement]) -> list[list[int]]:
    """For each requirement, the positions of the rows that fail its expectation."""
    columns = rows.select(need.values.alias(str(number)) for number, need in enumerate(requirements))
    # A blank can fail only the expectation that it is not blank, so a wholly blank column is spared the others.
    probes = {
        values.name: _probe(values, need)
        for values, need in zip(columns, requirements, strict=True)
        if values.null_count() < len(values) or need.cause == "missing"
    }
    positions = unexpected_rows(name, probes)
    return [positions.get(column, []) for column in columns.columns]


def _probe(values: pl.Series, need: Requirement) -> Probe:
    words = None
    if values.dtype == pl.String:  # As categories, words are compared once each, and not once a row.
        places, words = coded(values)
        values = places.cast(pl.Int32).fill_null(-1)
    return Probe(need.column, values.to_numpy(), words, need.expectation, need.arguments)
