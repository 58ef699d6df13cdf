"""How an advisory check becomes its rows of `checks` and `flags`."""

from collections.abc import Mapping

import polars as pl

from ...evidence.unused import unused_values
from ...findings import as_typed
from ...remarks import remark_if
from ..outcome import Outcome, as_checks
from ..rounding import SLACK

IS_CONCRETE = pl.col("material").is_in(["reinforced_concrete", "prestressed_concrete"]).fill_null(False)


def advise(
    rows: pl.DataFrame,
    check: str,
    clause: str,
    *,
    unit: str | None,
    finding: pl.Expr,
    remedy: str | pl.Expr,
    item: str | None = None,
    estimated: pl.Expr | bool = False,
    lacking: pl.Expr | None = None,
    fails_outright: pl.Expr | bool = False,
) -> Outcome:
    """Check each row, which fails where its `demand` is more than its `capacity`. The column `item` names it.

    `finding` and `remedy` make the flag. `estimated` is true where a default stands in for the bridge's own data, so
    that a failure is only likely. `lacking` says what is missing where the demand is null or only a part of the
    whole: such a row can fail, but cannot pass.
    """
    if rows.is_empty():
        return Outcome()
    fails = (pl.col("demand") > pl.col("capacity") + SLACK) | fails_outright
    lacking = pl.lit(None, pl.String) if lacking is None else lacking
    rows = rows.with_columns(
        component=pl.lit("advisory"),
        item_id=pl.col(item) if item else pl.lit(None, pl.String),
        check=pl.lit(check),
        clause=pl.lit(clause),
        unit=pl.lit(unit, pl.String),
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
        reason=pl.concat_str(pl.col("item_id") + ": ", finding, pl.lit(f" ({clause})."), ignore_nulls=True),
        action="note",
    )
    return Outcome(checks=as_checks(rows), flags=flags)


def unused(rows: pl.DataFrame, table: str, idle: Mapping[str, pl.Expr]) -> Outcome:
    """A summary with a `note` for each bridge that gives a value in one of these columns where it is idle."""
    return Outcome(unused_values(rows, table, idle))


def said(template: str, *values: str | pl.Expr) -> pl.Expr:
    """A sentence whose gaps are numbers, each to four figures and without a needless `.0`."""
    numbers = [(pl.col(value) if isinstance(value, str) else value).cast(pl.Float64) for value in values]
    return pl.format(template, *(as_typed(number.round_sig_figs(4), pl.Float64()) for number in numbers))


def by_material(concrete: float, steel: float) -> pl.Expr:
    """The value for the bridge's `material`. Any that is not concrete takes steel's."""
    return pl.when(IS_CONCRETE).then(concrete).otherwise(steel)
