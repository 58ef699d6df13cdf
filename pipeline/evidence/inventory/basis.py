"""Which evidence governs a bridge that has no member data, or why none does."""

import polars as pl

from ...remarks import remark_if
from ...rules import RuleSet
from ..condition import IS_DETERIORATED
from ..geometry import IS_CULVERT, lanes_that_fit
from ..selection import IS_ROAD_BRIDGE

_CURE = "Give member capacities or a recorded rating"

CARRIES_NO_ROAD = ~IS_ROAD_BRIDGE
IS_METAL_CULVERT = IS_CULVERT & pl.col("material").is_in(["steel", "composite", "other"]).fill_null(False)
# Only a culvert is taken as built for its fill.
HAS_ADDED_FILL = ~IS_CULVERT & (pl.col("fill_depth_m") > 0).fill_null(False)
HAS_OTHER_APPROACHES = pl.col("approach_material").is_not_null() & pl.col("approach_material").ne_missing(
    pl.col("material")
)
HAS_UNREAD_CELL = pl.col("has_unread_cell")
IS_UNUSUAL = (pl.col("unusual") | pl.col("temporary")).fill_null(False)
HAS_FLOOR_SYSTEM = (
    pl.col("form").is_in(["truss", "arch"]) | pl.col("form_detail").is_in(["girder_floorbeam", "movable"])
).fill_null(False) & ~pl.col("no_line_model")
HAS_RECORD = pl.col("recorded_class_pct").is_not_null() | pl.col("recorded_gross_pct").is_not_null()
# The NBI codes 0 for a bridge that is shored or bypassed, whatever the temporary works can carry.
ZERO_BY_CONVENTION = ((pl.col("operating_rating_t") == 0) & pl.col("temporary")).fill_null(False)
HAS_OPERATING_RATING = (
    pl.col("operating_rating_t").is_not_null()
    & pl.col("operating_rating_method").ne_missing("none")
    & ~ZERO_BY_CONVENTION
    & pl.col("has_span")
)


def with_basis(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """Add `status`, `basis`, `reason`, `no_line_model`, and `converted` where an operating rating governs."""
    damaged = IS_DETERIORATED | (pl.col("section_loss_pct") > 0).fill_null(False) | pl.col("lost_inspection")
    limits = rules.inventory.exemption
    # A mean of several cells says nothing of the longest.
    span_known = pl.col("has_span") & (~pl.col("spans_estimated") | pl.col("max_span_m").is_not_null())
    exempt = (
        IS_CULVERT
        & span_known
        & (pl.col("longest_span_m") < limits["span_under_m"])
        & (pl.col("fill_depth_m") > limits["fill_over_m"])
        & pl.col("condition").is_not_null()
        & ~damaged
        & ~is_unsound(rules, "substructure")
        & ~is_unsound(rules, "deck")
        & pl.col("unusual").eq_missing(False)
        & ~IS_UNUSUAL
        & ~HAS_UNREAD_CELL
    )
    beyond_design = HAS_ADDED_FILL | is_crowded(rules) | (pl.col("impact_factor") > rules.loads.impact["short"])
    barred = damaged | IS_UNUSUAL | HAS_UNREAD_CELL | beyond_design.fill_null(False)
    design = stated_full_capacity(rules) & ~barred & _special_form().is_null()
    unfit_form = pl.coalesce(_special_form(), _other_form())
    undated = (
        pl.col("year_built").is_null() & ~pl.col("year_unread") & pl.col("loading_source").is_in(["era", "unlisted"])
    )
    obstacle = pl.coalesce(
        unfit_form,
        remark_if(~pl.col("has_span"), "No span is known. Give spans_m, or max_span_m, or span_count with length_m"),
        remark_if(undated, "Its design loading cannot be told. Give year_built or a known design_loading"),
    )
    basis = pl.coalesce(
        remark_if(CARRIES_NO_ROAD, "exempt"),
        remark_if(HAS_RECORD | HAS_OPERATING_RATING, "recorded"),
        remark_if(design, "design"),
        remark_if(exempt, "exempt"),
        remark_if(pl.col("reason").is_null(), "inventory"),
    )
    governs = pl.col("basis")
    return (
        bridges.lazy()
        .with_columns(reason=obstacle, no_line_model=unfit_form.is_not_null())
        .with_columns(basis=basis, converted=HAS_OPERATING_RATING & ~HAS_RECORD & ~CARRIES_NO_ROAD)
        .with_columns(
            status=pl.coalesce(
                remark_if(governs.is_null(), "not_rated"), remark_if(governs == "exempt", "exempt"), pl.lit("rated")
            ),
            reason=pl.when(governs.is_null())
            .then("reason")
            .otherwise(remark_if(CARRIES_NO_ROAD, "It carries no road traffic, so it is not rated for it")),
        )
        .collect()
    )


def is_crowded(rules: RuleSet) -> pl.Expr:
    """Whether more lanes are loaded than its width was designed for."""
    return pl.col("carriageway_width_m").is_not_null() & (pl.col("lanes_loaded") > lanes_that_fit(rules))


def is_unsound(rules: RuleSet, component: str) -> pl.Expr:
    """Whether the deck or the substructure was found worse than fair."""
    return (pl.col(f"{component}_grade") < float(rules.condition.least_grades["fair"])).fill_null(False)


def stated_full_capacity(rules: RuleSet) -> pl.Expr:
    """Whether the row itself names the loading that 6.1.3 b rates on its design capacity."""
    return (pl.col("loading_source") == "stated") & pl.col("loading").cast(pl.String).eq(
        rules.design.full_capacity["loading"]
    )


def _special_form() -> pl.Expr:
    """Forms that need member data or a recorded rating, whatever they were designed for."""
    kinds = {
        "earth_filled_arch": "an earth-filled arch",
        "suspension": "a suspension bridge",
        "cable_stayed": "a cable-stayed bridge",
        "tunnel": "a tunnel",
    }
    reasons = {detail: f"A line model cannot rate {kind}. {_CURE}" for detail, kind in kinds.items()}
    return pl.coalesce(
        pl.col("form_detail").replace_strict(reasons, default=None, return_dtype=pl.String),
        remark_if(pl.col("material") == "masonry", f"A line model cannot rate masonry. {_CURE}"),
    )


def _other_form() -> pl.Expr:
    """Forms that may be among those, for all that the row says."""
    open_arch = pl.col("form_detail").eq_missing("through_arch") | pl.col("material").is_in(
        ["steel", "composite", "timber"]
    ).fill_null(False)
    return pl.coalesce(
        remark_if(
            IS_METAL_CULVERT,
            "A metal culvert carries load by ring compression, which needs its wall thickness, corrugation and"
            " backfill. It is ranked on its condition. Give a recorded rating",
        ),
        remark_if(
            (pl.col("form") == "arch") & (~open_arch | HAS_ADDED_FILL),
            f"A line model cannot rate an arch that may be filled. {_CURE}",
        ),
        remark_if(
            (pl.col("form") == "other") & pl.col("form_detail").is_null(),
            f"Its form is 'other', which a line model may not fit. {_CURE}",
        ),
    )
