"""Each assumption behind a result, and how far it could move it."""

from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from ...rules import RuleSet
from ..condition import IS_DETERIORATED
from ..geometry import IS_CULVERT
from .basis import HAS_FLOOR_SYSTEM, HAS_OTHER_APPROACHES, HAS_UNREAD_CELL, IS_UNUSUAL
from .loadings import method_factor

MEMBER_DATA = "members or sections: the strength of the main members, from drawings or measurement"
_LOADING = "design_loading: the loading that it was designed or strengthened for"
_BURIED = "form: culvert, if it was built to carry its fill"
_UNREAD = "findings: the rating or depth of fill that could not be read"
_LOST_INSPECTION = "condition: the inspection row that was rejected"
_UNDATED = "recorded_on or recorded_condition: the date of the rating, or the condition that it allowed for"


class Doubt(NamedTuple):
    """A `low` and a `high` multiplier on a result, raised to the power of `weight`: true, false or a number.

    `cure` is the missing fact that would remove it. One without a cure lasts until the bridge is assessed.
    """

    name: str
    weight: pl.Expr
    multipliers: Mapping[str, float]
    cure: str | None = None


class TrialEnds(NamedTuple):
    """The results of a calculation that was made again at each end of an assumption; null where it was not."""

    low: pl.Expr
    high: pl.Expr
    cure: str | None = None


def of_estimate(rules: RuleSet) -> tuple[list[Doubt], list[TrialEnds]]:
    trials = [
        TrialEnds(pl.col("trials_low"), pl.col("trials_high")),
        TrialEnds(pl.col("gross_raw"), pl.col("no_fill"), _BURIED),
        TrialEnds(pl.col("loading_low"), pl.col("loading_high"), _LOADING),
    ]
    return [*_reserves(rules), *_unseen_weaknesses(rules), *_missing_facts(rules)], trials


def of_record(rules: RuleSet, measure: str) -> tuple[list[Doubt], list[TrialEnds]]:
    """The doubts of a recorded `gross` or `class`."""
    conversion, facts, record = rules.ranges.conversion, rules.ranges.facts, pl.col("record")
    converted, judged = record == "operating", pl.col("operating_rating_method").eq_missing("judgement")
    at_ceiling = pl.col("operating_rating_t") == rules.inventory.operating_rating["ceiling_t"]
    derived = record == ("class" if measure == "gross" else "gross")
    earlier = f"recorded_{measure}_pct: the {measure.upper()} of an earlier evaluation"
    undated = pl.col("recorded_on").is_null() & (pl.col("least_left") < pl.col("most_left"))
    doubts = [
        Doubt(f"{measure.upper()} not recorded", derived, conversion["other_measure"], earlier),
        Doubt("conversion", converted & ~judged, conversion["analysed"], MEMBER_DATA),
        Doubt("judged rating", converted & judged, conversion["judged"], MEMBER_DATA),
        Doubt("rating at its ceiling", converted & at_ceiling, conversion["ceiling"], MEMBER_DATA),
        Doubt("unread cell", HAS_UNREAD_CELL, facts["unread_cell"], _UNREAD),
        Doubt("lost inspection", pl.col("lost_inspection"), facts["lost_inspection"], _LOST_INSPECTION),
    ]
    return doubts, [
        TrialEnds(pl.when(where).then(f"{measure}_weakest"), pl.when(where).then(f"{measure}_strongest"), cure)
        for where, cure in ((undated, _UNDATED), (~undated, MEMBER_DATA))
    ]


def _reserves(rules: RuleSet) -> list[Doubt]:
    """What an assessment finds beyond the design margin."""
    limit_state = method_factor(rules, "loading", "limit_state") > 0
    buried = pl.col("is_culvert")
    kinds = {"buried": buried, "limit_state": ~buried & limit_state}
    return [
        Doubt("reserve", kinds.get(name, ~buried & ~limit_state & pl.col("model_material").eq(name)), reserve)
        for name, reserve in rules.ranges.reserve.items()
    ]


def _unseen_weaknesses(rules: RuleSet) -> list[Doubt]:
    """What an assessment often finds, and a line model of the design cannot."""
    ranges = rules.ranges
    below_highway_standard = {
        "minor_road": pl.col("road_class").is_in(["collector", "local"]),
        "local_owner": ~pl.col("state_highway"),
        "narrow": pl.col("carriageway_width_m") < ranges.sound["width_m"],
    }
    present = {
        "unusual": IS_UNUSUAL,
        "no_line_model": pl.col("no_line_model"),
        "approach_spans": HAS_OTHER_APPROACHES,
        "floor_system": HAS_FLOOR_SYSTEM,
        "light_deck": pl.col("model_deck").is_in(["timber", "steel"]) | (pl.col("model_material") == "timber"),
        **{
            name: pl.when(~IS_CULVERT).then(sign.cast(pl.Float64).fill_null(ranges.silent_weight))
            for name, sign in below_highway_standard.items()
        },
    }
    return [
        *(Doubt(name, weight, ranges.facts[name]) for name, weight in present.items()),
        *(
            Doubt(f"{name} steps", pl.col(f"{name}_steps"), {"low": by, "high": 1.0})
            for name, by in ranges.decay.items()
        ),
        Doubt("no design record", pl.col("loading_source") == "era", ranges.no_design_record),
    ]


def _missing_facts(rules: RuleSet) -> list[Doubt]:
    several = (pl.col("model_span_count") > 1) & ~IS_CULVERT
    rebuilt = (pl.col("year_reconstructed") > pl.col("year_built")) & (pl.col("loading_source") != "stated")
    missing = {
        "material": (pl.col("material_assumed"), "material: that of the main members"),
        "form": (pl.col("form").is_null(), "form: the structural form of the main spans"),
        "spans": (pl.col("spans_estimated") | ~pl.col("has_span"), "spans_m: the length of each span"),
        "continuity": (several & pl.col("continuous").is_null(), "continuous: whether the spans are continuous"),
        "width": (
            pl.col("carriageway_width_m").is_null() & ~IS_CULVERT,
            "carriageway_width_m: the width between kerbs",
        ),
        "fill": (IS_CULVERT & pl.col("fill_depth_m").is_null(), "fill_depth_m: the depth of fill over it"),
        "no_inspection": (pl.col("condition").is_null(), "condition: an inspection of the superstructure"),
        "lost_inspection": (pl.col("lost_inspection"), _LOST_INSPECTION),
        "unread_cell": (HAS_UNREAD_CELL, _UNREAD),
        "unmeasured_loss": (
            IS_DETERIORATED & pl.col("section_loss_pct").is_null(),
            "section_loss_pct: the measured loss of section of the main members",
        ),
        "reconstructed": (rebuilt, _LOADING),
    }
    return [Doubt(name, applies, rules.ranges.facts[name], cure) for name, (applies, cure) in missing.items()]
