"""The typical bridge that stands for what an inventory row does not say."""

from collections.abc import Mapping
from typing import Any

import polars as pl

from ...remarks import remark_if
from ...rules import RuleSet
from ...schema import was_unread
from ..bases import MAIN_RECORDS
from ..condition import with_condition
from ..geometry import IS_CULVERT, lanes_that_fit
from ..network import Network

# The columns that its dead load follows from.
SECTION = (
    *("longest_span_m", "base_kpa", "kpa_per_m", "most_kpa", "deck_kpa", "surfacing_kpa", "factory_members"),
    *("factory_deck", "is_culvert", "carried_fill_m", "carriageway_width_m", "lanes_fitting"),
)


def looked_up(column: str, table: Mapping[str, Mapping[str, Any]], field: str) -> pl.Expr:
    """One number from the entry of a rule table that a column names."""
    entry = pl.col(column).cast(pl.Enum(list(table)), strict=False).to_physical()
    return pl.lit(pl.Series([float(values[field]) for values in table.values()])).gather(entry)


def described(network: Network) -> pl.DataFrame:
    """The bridges, with a stand-in span where `has_span` is false, and each component's grade."""
    span = network.rules.inventory.stand_in["span_m"]
    bridges = network.bridges.with_columns(
        pl.col("model_spans_m").fill_null(pl.lit([float(span)])),
        pl.col("longest_span_m").fill_null(span),
        pl.col("model_span_count").fill_null(1),
        pl.col("spans_estimated").fill_null(False),
        row=pl.int_range(pl.len(), dtype=pl.UInt32),
        has_span=pl.col("longest_span_m").is_not_null(),
        # Any of these cells could have held what lowers the result.
        has_unread_cell=was_unread(*MAIN_RECORDS, "fill_depth_m"),
        year_unread=was_unread("year_built"),
        superstructure_grade=_grade(network.rules),
    )
    for component in ("substructure", "deck"):
        inspected = with_condition(bridges.select("bridge_id"), network["inspections"], component)
        bridges = bridges.hstack(inspected.select(_grade(network.rules).alias(f"{component}_grade")))
    return bridges


def with_typical_section(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """Add `model_material`, `model_deck`, `model_fill_m` (of a culvert), `lanes_designed` and the rest of `SECTION`."""
    usual, members, decks = (
        rules.inventory.typical_material,
        rules.inventory.member_weights,
        rules.inventory.deck_weights,
    )
    material, short = pl.col("model_material"), pl.col("longest_span_m") <= usual["short_up_to_m"]
    slab = IS_CULVERT | pl.col("form").is_in(["slab", "frame"]).fill_null(False)
    # Markings add load and no strength, so they count only where they are all that tells the width.
    designed = pl.when(pl.col("carriageway_width_m").is_null()).then("marked_lanes").otherwise("lanes_fitting")

    def weight(field: str) -> pl.Expr:
        of_slab, of_beam = (looked_up("model_material", members, f"{kind}_{field}") for kind in ("slab", "beam"))
        return pl.when(slab).then(of_slab).otherwise(of_beam)

    return (
        bridges.with_columns(
            model_material=pl.coalesce(
                pl.when(pl.col("material").is_in(list(members))).then("material"),
                remark_if(short & pl.col("form").ne_missing("truss"), usual["short"]),
                pl.lit(usual["long"]),
            ).cast(pl.Enum(list(members))),
            model_fill_m=pl.when(IS_CULVERT).then(
                pl.col("fill_depth_m").fill_null(rules.inventory.fill["unknown_depth_m"])
            ),
            material_assumed=~pl.col("material").is_in(list(members)).fill_null(False),
            lanes_fitting=lanes_that_fit(rules),
            is_culvert=IS_CULVERT,
        )
        .with_columns(
            model_deck=pl.coalesce(
                remark_if(slab, "none"), "deck_type", remark_if(material == "timber", "timber"), pl.lit("concrete")
            ).cast(pl.Enum(list(decks)))
        )
        .with_columns(
            base_kpa=weight("kpa"),
            kpa_per_m=weight("kpa_per_m"),
            most_kpa=looked_up("model_material", members, "most_kpa"),
            deck_kpa=looked_up("model_deck", decks, "deck_kpa"),
            surfacing_kpa=pl.when(IS_CULVERT).then(0.0).otherwise(looked_up("model_deck", decks, "surfacing_kpa")),
            factory_members=~material.is_in(["reinforced_concrete", "timber"]),
            factory_deck=pl.col("model_deck") == "steel",
            carried_fill_m=pl.coalesce("model_fill_m", "fill_depth_m"),
            lanes_designed=designed.fill_null(2).clip(upper_bound=2),
        )
    )


def _grade(rules: RuleSet) -> pl.Expr:
    typical = pl.col("condition").replace_strict(rules.ranges.typical_grades, default=None, return_dtype=pl.Float64)
    return pl.coalesce("condition_grade", typical)
