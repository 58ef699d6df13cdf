"""What a table's declaration requires of its rows, as expectations with plain messages."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from ..errors import suggestion
from ..findings import as_typed
from ..schema import Column, Severity, Table
from .units import unit_hint

# Past this many different wrong words in a column, the nearest right one is not looked for.
_MOST_SUGGESTIONS = 200


@dataclass(frozen=True)
class Requirement:
    """One expectation on `values`, and the finding for a row that fails it.

    `drops` says that a failing value is blanked while its row is kept.
    """

    column: str
    values: pl.Expr
    expectation: str
    cause: str
    problem: pl.Expr
    arguments: Mapping[str, Any] = field(default_factory=dict)
    severity: Severity = "error"
    drops: bool = False


def must_hold(column: str, holds: pl.Expr, cause: str, problem: pl.Expr, severity: Severity = "error") -> Requirement:
    """A requirement that fails where `holds` is false, and passes where it is null."""
    values = holds.cast(pl.Float32)
    return Requirement(column, values, "ExpectColumnValuesToBeInSet", cause, problem, {"value_set": [1]}, severity)


def one_of(column: str, allowed: Iterable[str], severity: Severity = "error") -> Requirement:
    words = list(allowed)

    def nearest(typed: pl.Series) -> pl.Series:
        hints = {word: suggestion(word, words) for word in typed.drop_nulls().unique().sort().head(_MOST_SUGGESTIONS)}
        return typed.replace_strict(hints, default="", return_dtype=pl.String)

    hint = pl.col(column).map_batches(nearest, pl.String)
    fate = pl.lit(" It was left out." if severity == "warning" else "")
    problem = pl.format("{} is not one of {}.{}{}", column, pl.lit(", ".join(words)), hint, fate)
    arguments = {"value_set": words}
    expectation = "ExpectColumnValuesToBeInSet"
    values = pl.col(column)
    return Requirement(column, values, expectation, "unknown_word", problem, arguments, severity, severity == "warning")


def declared_requirements(table: Table) -> Iterator[Requirement]:
    for column in table.columns.values():
        if column.required:
            problem = pl.lit(f"is blank. Every row of {table.name} needs one.")
            given = pl.when(pl.col(column.name).is_not_null()).then(1.0)
            yield Requirement(column.name, given, "ExpectColumnValuesToNotBeNull", "missing", problem)
        if column.choices:
            yield one_of(column.name, column.choices, column.severity)
        if column.min is not None or column.max is not None:
            yield _in_range(column)
    for relation in table.relations:
        value = as_typed(pl.col(relation.column), table.columns[relation.column].dtype)
        problem = pl.concat_str(value, pl.lit(relation.message), separator=" ", ignore_nulls=True)
        need = must_hold(relation.column, pl.sql_expr(relation.holds), "inconsistent", problem, relation.severity)
        yield replace(need, drops=relation.drops)
    if table.key:
        yield _unique(table)


def _in_range(column: Column) -> Requirement:
    least, most = column.bounds
    value = pl.col(column.name)
    if column.type == "number_list":  # A list is judged by its largest value if that is too large, else its least.
        value = pl.when(value.list.max() > most).then(value.list.max()).otherwise(value.list.min())
    value = value.cast(pl.Float64).fill_nan(float("inf"))  # Great Expectations would take nan for a blank.
    limit = pl.when(value < least).then(pl.lit(f"under {least:.10g}")).otherwise(pl.lit(f"over {most:.10g}"))
    fate = " It was left out." if column.severity == "warning" else ""
    shown = as_typed(value, pl.Float64())
    problem = pl.format("{} is {}. {}{}", shown, limit, unit_hint(column, value), pl.lit(fate))
    bounds = {"min_value": column.min, "max_value": column.max}
    expectation = "ExpectColumnValuesToBeBetween"
    return Requirement(column.name, value, expectation, "out_of_range", problem, bounds, column.severity, bool(fate))


def same_key_as_last(table: Table) -> pl.Expr:
    """Whether a row has the key of the row before it."""
    same = (pl.col(name).eq_missing(pl.col(name).shift()) for name in table.key)
    return pl.all_horizontal(pl.int_range(pl.len()) > 0, *same)


def _unique(table: Table) -> Requirement:
    """No two rows share a key. Rows are in key order and identical ones are merged by now, so these disagree."""
    keyed = pl.all_horizontal(True, *(pl.col(name).is_not_null() for name in table.key if table.columns[name].required))
    key_number = pl.when(keyed).then((~same_key_as_last(table)).cum_sum())
    places = pl.format("{} row {}", "source_file", "source_row")
    other = pl.when(places == places.first().over(table.key)).then(places.last().over(table.key))
    problem = pl.format(
        "disagrees with {}, which has the same {}. Neither was used. Keep one, or tell them apart.",
        other.otherwise(places.first().over(table.key)),
        pl.lit(", ".join(table.key)),
    )
    return Requirement(table.key[0], key_number, "ExpectColumnValuesToBeUnique", "conflicting_rows", problem)
