"""Pieces of the sentences that go beside a result."""

import numpy as np
import polars as pl

from .arrays import as_lists


def remark_if(condition: pl.Expr, text: str | pl.Expr) -> pl.Expr:
    """`text` where the condition is true, else null."""
    return pl.when(condition).then(pl.lit(text) if isinstance(text, str) else text)


def sentences(*texts: pl.Expr) -> pl.Expr:
    """A list of the texts that are not null, such as a row's `assumptions`. A text holds no semicolon."""
    return pl.concat_arr([text.cast(pl.String) for text in texts]).arr.to_list().list.drop_nulls()


def listed(*texts: pl.Expr, separator: str = ", ") -> pl.Expr:
    """The texts that are not null, joined; null where there is none."""
    return pl.concat_str(texts, separator=separator, ignore_nulls=True).replace("", None)


def said_of(rows: pl.DataFrame, *texts: pl.Expr) -> list[pl.Series]:
    """A column for each text, for `in_turn`."""
    return rows.select(text.alias(str(number)) for number, text in enumerate(texts)).get_columns()


def in_turn(*parts: pl.Series) -> pl.Series:
    """Each row's texts from columns of texts or lists, as one list. Unlike `concat_list`, this copies no letters."""
    texts, places, ends = [pl.Series(dtype=pl.String)], [np.empty(0, np.int64)], np.zeros(len(parts[0]) + 1, np.int64)
    for part in parts:
        if part.null_count() < len(part):
            is_list = part.dtype == pl.List
            counts = (part.list.len().fill_null(0) if is_list else part.is_not_null()).cast(pl.Int64).to_numpy()
            found = part.explode(empty_as_null=False, keep_nulls=False) if is_list else part.drop_nulls()
            texts.append(found.cast(pl.String))
            places.append(np.repeat(np.arange(len(part)), counts))
            ends[1:] += counts
    ordered = pl.concat(texts, rechunk=True).gather(np.argsort(np.concatenate(places), kind="stable"))
    return as_lists("", ordered, ends.cumsum())


def once_each(rows: pl.DataFrame, text: pl.Expr) -> pl.Series:
    """`text` for every row, made once for all the rows that are alike in the columns that it reads."""
    read = rows[list(dict.fromkeys(text.meta.root_names()))]
    kinds = read.with_row_index("_row").group_by(read.columns).agg("_row")
    kind = np.empty(rows.height, np.uint32)
    kind[kinds["_row"].explode().to_numpy()] = np.repeat(np.arange(kinds.height), kinds["_row"].list.len())
    return kinds.select(text).to_series().gather(kind)


def figure(value: pl.Expr, decimals: int = 0) -> pl.Expr:
    """A number as text for a message."""
    rounded = value.cast(pl.Float64).round(decimals)
    return (rounded if decimals else rounded.cast(pl.Int64, strict=False)).cast(pl.String)
