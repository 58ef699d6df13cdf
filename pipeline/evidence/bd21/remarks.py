"""What a BD 21 result rests on."""

import polars as pl

from ...remarks import remark_if, sentences
from ...rules import RuleSet
from ..bases import EARLIER_RATINGS
from ..selection import blank


def remarks(rules: RuleSet, beams: pl.DataFrame) -> pl.DataFrame:
    """Each bridge's `assumptions` and `next_data`.

    `beams` have `same_span_m`, `notional_lanes`, `failed`, `inspected_factor` and `fill_kn_per_m` from their checks.
    """
    unjudged = blank("condition_factor") & blank("condition")
    inspected = blank("condition_factor") | (pl.col("inspected_factor") < pl.col("condition_factor"))
    unchecked_span = pl.col("span_m").max() < pl.col("same_span_m")
    by_depth = (pl.col("fill_kn_per_m") > pl.col("dead_fill_kn_per_m").fill_null(0.0)).fill_null(False)
    recorded = pl.any_horizontal(pl.col(*EARLIER_RATINGS, "design_loading").is_not_null())
    restraint_assumed = blank("restrained") & blank("limiting_stress_mpa")
    curves = (
        "as the user's rule set has it" if rules.rules["bd21.levels"].tag == "U" else "assumed, not read from BD 21"
    )
    always = [
        f"The K that each weight needs is {curves}",
        "Only the listed beams are assessed, not the deck or supports",
    ]
    defaults = [
        (unchecked_span, "No listed beam is as long as the bridge's longest span"),
        (blank("effective_span_m"), "The effective span is taken as the bridge's longest span"),
        (blank("continuous") & (pl.col("model_span_count") > 1), "Spans are taken as simply supported"),
        (blank("carriageway_width_m"), "No carriageway width is given, so lanes are taken at their widest"),
        (blank("lane_share"), "A beam takes the HA load on the strip of deck over it"),
        (blank("yield_mpa"), f"Yield stress is taken as {rules.bd21.steel['yield_mpa']:g} MPa"),
        (restraint_assumed, "The deck is taken to hold the compression flange"),
        (
            pl.col("restrained") & ~blank("limiting_stress_mpa"),
            "A restrained beam is still held to its limiting stress",
        ),
        (blank("dead_steel_kn_per_m"), "The weight of steel is that of the bare I-section"),
        (blank("dead_fill_kn_per_m") & ~by_depth, "No fill, parapet or service load is given, so none is carried"),
        (by_depth, "The weight of fill is that of the bridge's depth of fill, less its surfacing"),
        ((pl.col("fill_depth_m") > 0) & ~by_depth, "The depth of fill is not used, as the stated loads weigh more"),
        (blank("wheel_spread_mm"), "Wheel loads do not spread through the deck"),
        (unjudged, "No condition factor or inspection is given, so the condition is taken as fair"),
        (inspected & ~blank("condition"), "The condition factor comes from the inspection, by NZ Table 6.5"),
        (pl.col("failed") & blank("failed_part"), "A beam is graded as failed, and is taken to carry nothing"),
        (
            ~blank("lane_share") & (pl.col("marked_lanes") > pl.col("notional_lanes")),
            "Marked lanes are not used for a beam whose share is stated",
        ),
        (pl.col("skew_deg") != 0, "Skew is not used, though it raises the shear at an obtuse corner"),
        (pl.col("unusual"), "What is unusual about it is not allowed for"),
        (~blank("impact_factor"), "The measured impact is not used, as HA loading includes its own"),
        (recorded, "Its design loading and earlier ratings are not used under BD 21"),
        (~blank("hazard_z"), "Its seismic hazard is not used, as linkages are not assessed under BD 21"),
    ]
    wanted = [
        (restraint_assumed & pl.col("deck_type").is_in(["timber", "none"]), "restrained"),
        (unjudged, "condition_factor"),
        (blank("yield_mpa"), "yield_mpa"),
        (blank("lane_share"), "lane_share"),
    ]
    said = {f"_{place}": remark_if(holds.any(), text) for place, (holds, text) in enumerate(defaults)}
    next_data = pl.coalesce(remark_if(holds.any(), column) for holds, column in wanted)
    bridges = beams.group_by("bridge_id").agg(**said, next_data=next_data)
    return bridges.select("bridge_id", "next_data", assumptions=sentences(*map(pl.lit, always), *map(pl.col, said)))
