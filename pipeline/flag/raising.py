"""Rows of the `flags` table."""

import polars as pl

from ..schema import result_tables


def choices_of(column: str) -> pl.Enum:
    """A column of `flags` as a type that sorts in the declared order: the surest, or the most pressing, first."""
    return pl.Enum(list(result_tables()["flags"].columns[column].choices))


def confidence(*, fails: pl.Expr, own_data: pl.Expr, low_end_fails: pl.Expr) -> pl.Expr:
    """`confirmed`, `likely` or `possible`; null where there is nothing to flag."""
    return (
        pl.when(fails & own_data)
        .then(pl.lit("confirmed"))
        .when(fails)
        .then(pl.lit("likely"))
        .when(low_end_fails)
        .then(pl.lit("possible"))
    )


def by_confidence(confirmed: str | pl.Expr, likely: str | pl.Expr, possible: str | pl.Expr) -> pl.Expr:
    """One of three texts, by the `confidence` of the flag being raised."""
    texts = [pl.lit(text) if isinstance(text, str) else text for text in (confirmed, likely, possible)]
    sure = pl.col("confidence")
    return pl.when(sure == "confirmed").then(texts[0]).when(sure == "likely").then(texts[1]).otherwise(texts[2])


def raise_flag(
    rows: pl.DataFrame | pl.LazyFrame, flag: str, sure: pl.Expr, reason: pl.Expr, action: pl.Expr
) -> pl.DataFrame:
    """A flag for each of `rows` whose confidence, `sure`, is not null.

    It keeps `_row`, its bridge's place among the bridges, which is quicker to join on than an id.
    """
    flagged = rows.lazy().with_columns(confidence=sure).filter(pl.col("confidence").is_not_null())
    named = pl.lit(flag).alias("flag")
    return flagged.select("_row", "bridge_id", named, "confidence", reason=reason, action=action).collect()


def in_order(flags: pl.DataFrame) -> pl.DataFrame:
    return flags.sort("bridge_id", "flag", "reason")
