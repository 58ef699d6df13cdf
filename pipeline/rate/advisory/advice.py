"""How an advisory check becomes its rows of `checks` and `flags`."""

from collections.abc import Mapping
from string import Formatter
from typing import NamedTuple

import polars as pl

from ...evidence.unused import unused_values
from ...findings import as_typed
from ...remarks import remark_if
from ...working import refilled
from ..calculation import state
from ..outcome import Outcome, as_checks
from ..rounding import SLACK

IS_CONCRETE = pl.col("material").is_in(["reinforced_concrete", "prestressed_concrete"]).fill_null(False)
NOTHING = pl.lit(None, pl.String)


class Check(NamedTuple):
    name: str
    clause: str
    unit: str | None


def advise(
    rows: pl.DataFrame,
    check: Check,
    *lines: str,
    finding: pl.Expr,
    remedy: str | pl.Expr,
    estimated: pl.Expr | bool = False,
    lacking: pl.Expr = NOTHING,
    fails_outright: pl.Expr | bool = False,
) -> Outcome:
    """Check each row, which fails where its `demand` is more than its `capacity`. `lines` end its working.

    `finding` and `remedy` make the flag. `estimated` is true where a default stands in for the bridge's own data, so
    that a failure is only likely. `lacking` says what is missing where the demand is null or only a part of the
    whole: such a row can fail, but cannot pass.
    """
    if rows.is_empty():
        return Outcome()
    fails = (pl.col("demand") > pl.col("capacity") + SLACK) | fails_outright
    rows = state(rows, *lines).with_columns(
        component=pl.lit("advisory"),
        check=pl.lit(check.name),
        clause=pl.lit(check.clause),
        unit=pl.lit(check.unit, pl.String),
        basis=pl.when(estimated).then(pl.lit("estimated")).otherwise(pl.lit("given")),
        outcome=pl.coalesce(
            remark_if(fails, "fail"), remark_if(~fails & lacking.is_null(), "pass"), pl.lit("unchecked")
        ),
        note=pl.coalesce(remark_if(fails, remedy), lacking),
    )
    flags = rows.filter(fails).select(
        "bridge_id",
        flag=pl.lit("advisory"),
        confidence=pl.when(pl.col("basis") == "estimated").then(pl.lit("likely")).otherwise(pl.lit("confirmed")),
        reason=pl.concat_str(pl.col("item_id") + ": ", finding, pl.lit(f" ({check.clause})."), ignore_nulls=True),
        action="note",
    )
    return Outcome(checks=as_checks(rows), flags=flags)


def unused(rows: pl.DataFrame, table: str, idle: Mapping[str, pl.Expr]) -> Outcome:
    """A summary with a `note` for each bridge that gives a value in one of these columns where it is idle."""
    return Outcome(unused_values(rows, table, idle))


def said(sentence: str) -> pl.Expr:
    """Each gap names a column, and may give its decimals. A number has four figures at most, and no needless `.0`."""

    def number(column: str, spec: str | None) -> pl.Expr:
        value = pl.col(column).cast(pl.Float64)
        return as_typed((value.round(int(spec[1:-1])) if spec else value).round_sig_figs(4), pl.Float64())

    numbers = (number(column, spec) for _, column, spec, _ in Formatter().parse(sentence) if column)
    return pl.format(refilled(sentence, lambda *_: "{}"), *numbers)


def by_material(concrete: float, steel: float) -> pl.Expr:
    """The value for the bridge's `material`. Any that is not concrete takes steel's."""
    return pl.when(IS_CONCRETE).then(concrete).otherwise(steel)
