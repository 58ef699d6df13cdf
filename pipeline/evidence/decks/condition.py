"""A deck's condition and cracking as rows of Table 6.6, now and at an earlier evaluation or test."""

import polars as pl

from ...remarks import remark_if
from ...rules import RuleSet
from ..condition import IS_DETERIORATED, severity
from ..selection import among

# The deck of such a bridge is its main member.
IS_SLAB_OR_CULVERT = pl.col("form").is_in(["slab", "culvert"])


def deck_inspections(inspections: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """The inspections. Those of the superstructure of a culvert or slab bridge are of its deck too."""
    own = (pl.col("component") == "superstructure") & among(bridges.filter(IS_SLAB_OR_CULVERT))
    return inspections.with_columns(component=pl.when(~own).then("component"))


def is_worse_than_fair(rules: RuleSet) -> pl.Expr:
    """Whether a deck is below the first row of Table 6.6, by its condition or its cracks."""
    cracked = pl.col("crr_pct") > float(rules.decks.crack_factors["fair"]["crr_pct"])
    return IS_DETERIORATED | cracked.fill_null(False)


def cracking_of_condition(rules: RuleSet, when: str = "") -> pl.Expr:
    """The crack ratio of the condition's row in Table 6.6. An unknown condition is fair."""
    table = {name: float(row["crr_pct"]) for name, row in rules.decks.crack_factors.items()}
    return pl.col(f"condition{when}").replace_strict(table, default=table["fair"], return_dtype=pl.Float64)


def worst_cracking(rules: RuleSet, when: str = "") -> pl.Expr:
    """The greater of the crack ratio and that of the condition."""
    return pl.max_horizontal(cracking_of_condition(rules, when), f"crr_pct{when}")


def worst_condition(rules: RuleSet, when: str = "") -> pl.Expr:
    """The worse of the condition and the worst row of Table 6.6 that the crack ratio reaches."""
    rows = sorted(rules.decks.crack_factors.items(), key=lambda row: -row[1]["crr_pct"])
    stated = pl.col(f"condition{when}")
    cracked = pl.coalesce(remark_if(pl.col(f"crr_pct{when}") >= row["crr_pct"], name) for name, row in rows)
    return pl.when(severity(cracked) > severity(stated).fill_null(0)).then(cracked).otherwise(stated)


def section_loss(when: str = "") -> pl.Expr:
    return pl.col(f"section_loss_pct{when}").fill_null(0.0)


def has_cracked_more(rules: RuleSet) -> pl.Expr:
    """Whether a deck has moved down Table 6.6 since `with_condition_then`."""
    return worst_cracking(rules) > worst_cracking(rules, "_then")


HAS_LOST_MORE = section_loss() > section_loss("_then")
