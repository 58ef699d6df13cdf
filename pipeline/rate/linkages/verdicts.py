"""Linkage checks with a reason, a remedy and a confidence, and the flags that are made from them."""

import polars as pl

from ...remarks import remark_if
from ..outcome import as_checks

FAILED, UNCHECKED = pl.col("outcome") == "fail", pl.col("outcome") == "unchecked"


def verdicts(rows: pl.DataFrame) -> pl.DataFrame:
    """Rows of `checks`, followed by `fault`, `remedy` and `certain`.

    `fault` and `remedy` speak for a failure, and `missing` for a row with no `outcome`. `certain` is true where a
    failure rests on no default.
    """
    note = (
        pl.when(FAILED).then(pl.format("{}. {}", "fault", "remedy")).when(pl.col("outcome").is_null()).then("missing")
    )
    checks = as_checks(rows.with_columns(component=pl.lit("linkage"), item_id="linkage_id", note=note))
    return checks.hstack(rows.select("fault", "remedy", pl.col("certain").fill_null(False)))


def deficiency_flags(checks: pl.DataFrame) -> pl.DataFrame:
    """One flag for a bridge. It gives each kind of deficiency at its worst joint, with the remedy."""
    kinds = (
        checks.filter(FAILED)
        .sort(pl.col("check") != "tension", "ratio", "check", "item_id", nulls_last=True)
        .group_by("bridge_id", "check", maintain_order=True)
        .agg(pl.col("item_id", "fault", "remedy").first(), pl.col("certain").any(), joints=pl.len())
    )
    among = remark_if(pl.col("joints") > 1, pl.format(" (worst of {} joints)", "joints")).fill_null("")
    place = pl.format("Joint {}{}: ", "item_id", among)
    doubt = remark_if(~pl.col("certain") & pl.col("certain").any(), ", on assumed values")
    said = pl.concat_str(
        remark_if(place.ne_missing(place.shift()), place), "fault", doubt, pl.lit("."), ignore_nulls=True
    )
    flags = kinds.group_by("bridge_id", maintain_order=True).agg(
        pl.col("certain").any(), reason=said.str.join(" "), action=pl.col("remedy").str.join(" ")
    )
    return flags.select(
        "bridge_id",
        flag=pl.lit("linkage_deficient"),
        confidence=pl.when("certain").then(pl.lit("confirmed")).otherwise(pl.lit("likely")),
        reason="reason",
        action=pl.when("certain").then("action").otherwise(pl.format("Confirm the assumed values first. {}", "action")),
    )


def unknown_flags(bridges: pl.DataFrame, reason: pl.Expr, action: str) -> pl.DataFrame:
    return bridges.select(
        "bridge_id", flag=pl.lit("linkage_unknown"), confidence=pl.lit("possible"), reason=reason, action=pl.lit(action)
    )
