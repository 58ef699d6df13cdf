"""Which earlier rating or design rating a bridge has, and the condition that it allowed for."""

import polars as pl

from ...remarks import remark_if
from ...rules import RuleSet
from ..history import with_condition_when_rated
from .loadings import loading_type


def with_record(rules: RuleSet, bridges: pl.DataFrame, inspections: pl.DataFrame) -> pl.DataFrame:
    """Add `record` (its kind), `stated_class`, `stated_gross`, `operating_loading` and `earlier_condition`."""
    full, operating = rules.design.full_capacity, rules.inventory.operating_rating
    design, recorded = pl.col("basis") == "design", pl.col("basis") == "recorded"
    has_class, has_gross = pl.col("recorded_class_pct").is_not_null(), pl.col("recorded_gross_pct").is_not_null()
    against = pl.when(pl.col("operating_rating_load") == "hl93").then(pl.lit(operating["lrfr_loading"]))
    return _with_earlier_condition(bridges, inspections).with_columns(
        record=pl.coalesce(
            remark_if(design, "design"),
            remark_if(recorded & has_class & has_gross, "both"),
            remark_if(recorded & has_class, "class"),
            remark_if(recorded & has_gross, "gross"),
            remark_if(recorded, "operating"),
        ),
        stated_class=pl.when(design).then(float(full["class_pct"])).otherwise("recorded_class_pct"),
        stated_gross=pl.when(design).then(float(full["gross_pct"])).otherwise("recorded_gross_pct"),
        operating_loading=pl.when("converted").then(
            against.otherwise(pl.lit(operating["loading"])).cast(loading_type(rules))
        ),
        loss_now=pl.col("section_loss_pct").fill_null(0.0),
    )


def _with_earlier_condition(bridges: pl.DataFrame, inspections: pl.DataFrame) -> pl.DataFrame:
    """The condition that a rating allowed for: as stated, or as last inspected by its date, or else fair.

    An undated rating is as old as the first inspection, if there is a later one. A US operating rating is kept up with
    the inspections, so it has no earlier condition unless they show one.
    """
    then = with_condition_when_rated(
        bridges.select("bridge_id", pl.when(pl.col("basis") == "recorded").then(pl.col("recorded_on", "condition_on"))),
        inspections,
        "superstructure",
    )
    unknown = remark_if(pl.col("recorded_on").is_not_null() | ~pl.col("converted") | pl.col("lost_inspection"), "fair")
    return bridges.with_columns(
        loss_then=then["section_loss_pct_then"].fill_null(0.0),
        earlier_condition=pl.when(pl.col("basis") == "recorded").then(
            pl.coalesce("recorded_condition", then["condition_then"], unknown)
        ),
    )
