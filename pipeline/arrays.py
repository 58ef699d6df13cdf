"""Frame columns as the arrays that kernels take.

Each is a writable, contiguous array of one type, so that a kernel is compiled once and not once for each layout.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import polars as pl
import pyarrow as pa

if TYPE_CHECKING:  # Stored runs are read without Numba.
    from rating_kernels.compiling import Bools, Floats, Ints


def floats(rows: pl.DataFrame, column: str | pl.Expr) -> Floats:
    """A column or expression as numbers; null becomes nan."""
    return np.array(numbers_of(column_of(rows, column)))


def numbers_of(column: pl.Series) -> Floats:
    """As `floats`, with no copy where none is needed, and so not to be written to."""
    values = column if column.dtype == pl.Float64 else column.cast(pl.Float64)
    return (values.fill_null(np.nan) if values.has_nulls() else values).to_numpy()  # Quicker than leaving it the nulls.


def ints(rows: pl.DataFrame, column: str | pl.Expr) -> Ints:
    """A column or expression as whole numbers; null becomes -1."""
    return _filled(rows, column, pl.Int64, -1).to_numpy(writable=True)


def bools(rows: pl.DataFrame, column: str | pl.Expr) -> Bools:
    """A column or expression as truth values; null becomes false."""
    truths = _filled(rows, column, pl.Boolean, False).to_arrow()
    bits = np.unpackbits(np.frombuffer(truths.buffers()[1], np.uint8), bitorder="little")
    return bits[truths.offset :][: len(truths)].view(np.bool_)


def ragged(rows: pl.DataFrame, column: str | pl.Expr) -> tuple[Floats, Ints]:
    """A list column as values and offsets: row i is `values[offsets[i]:offsets[i + 1]]`. Null is an empty list."""
    lists = column_of(rows, column).cast(pl.List(pl.Float64))
    offsets = np.zeros(rows.height + 1, np.int64)
    np.cumsum(lists.list.len().fill_null(0).to_numpy(), out=offsets[1:])
    return lists.explode(empty_as_null=False, keep_nulls=False).to_numpy(writable=True), offsets


def as_lists(name: str, values: pl.Series, offsets: Ints) -> pl.Series:
    """The reverse of `ragged`, with no copy of the values."""
    items = values.to_arrow(compat_level=pl.CompatLevel.newest())
    buffers = [None, pa.py_buffer(offsets)]
    return pl.Series(
        name, pa.Array.from_buffers(pa.large_list(items.type), len(offsets) - 1, buffers, children=[items])
    )


def series(name: str, values: Floats) -> pl.Series:
    """A kernel's result as a column; nan becomes null."""
    return pl.Series(name, values, nan_to_null=bool(np.isnan(values).any()))


def column_of(rows: pl.DataFrame, value: str | pl.Expr) -> pl.Series:
    """A column, or an expression's value on every row. A query takes longer to plan the wider its frame is."""
    if isinstance(value, str):
        return rows.get_column(value)
    if value.meta.is_column():
        return rows.get_column(value.meta.output_name())
    names = value.meta.root_names()
    if not names or value.meta.has_multiple_outputs():
        return rows.with_columns(_values=value).get_column("_values")
    return rows[list(dict.fromkeys(names))].with_columns(_values=value).get_column("_values")


def _filled(rows: pl.DataFrame, column: str | pl.Expr, dtype: type[pl.DataType], blank: int) -> pl.Series:
    if isinstance(column, pl.Expr) and not column.meta.is_column():
        return column_of(rows, column.cast(dtype).fill_null(blank))
    values = column_of(rows, column).cast(dtype)
    return values.fill_null(blank) if values.has_nulls() else values
