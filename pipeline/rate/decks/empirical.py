"""Concrete decks by the empirical method (6.5.2 b and c)."""

import polars as pl

from rating_kernels.clauses import common, deck_slabs

from ...evidence.decks.condition import worst_cracking
from ...evidence.decks.panels import FROM_TABLE, HAS_CHART_STRENGTH, NEEDS_SUBSTITUTE
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from .axles import usual_axle
from .evaluation import deck_checks, deck_phi, with_wheel_capacities
from .punching import wheel_of, with_punching_strength
from .worsening import crack_factor


def empirical_checks(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """A check of each panel that the method covers, and a ceiling on each that misses it only by being weak.

    The ceiling keeps a weaker or more heavily loaded slab from earning a better result by plate bending.
    """
    rating, posting = usual_axle(rules, "rating"), usual_axle(rules, "posting")
    rows = rows.with_columns(
        **{f"rating_{name}": value for name, value in wheel_of(rating).items()}, posting_effect=posting.wheel_kn
    )
    rows = state(
        rows,
        "The rating wheel is {rating_effect:.2f} kN on {rating_across_m:.3f} m by {rating_along_m:.3f} m, and the"
        " posting wheel {posting_effect:.2f} kN [Tables 6.7 and 6.8]",
    )
    cracks = pl.when("low_end").then(worst_cracking(rules)).otherwise(pl.coalesce("crr_pct", "condition_crr_pct"))
    for_posting = common.factored.of(factor=rules.decks.posting_strength_share, value="rating_strength")
    rows = calculate(
        _with_strength(rules, rows).with_columns(crack_pct=cracks),
        posting_strength=for_posting.called("Ri for posting").citing("6.5.2 b"),
        crack_factor=crack_factor(rules, pl.col("crack_pct")),
        phi=deck_phi(rules.decks.empirical_phi, "crack_factor").citing("Table 6.6"),
    )
    source = pl.coalesce(
        remark_if(HAS_CHART_STRENGTH, "the stated Ri"),
        remark_if(FROM_TABLE, "Ri from the chart table"),
        pl.lit("a substitute Ri"),
    )
    method = pl.coalesce(
        pl.format("plate bending, as {} (6.5.2 a), but held to the empirical result with {}", "failed", source),
        pl.format("empirical method with {}, as no criterion of 6.5.2(a) fails", source),
    )
    check = remark_if(pl.col("empirical"), "empirical method").fill_null("weak slab ceiling")
    rows = with_wheel_capacities(rules, rows, "6.5.2 c").with_columns(check=check, method=method, note=method)
    return deck_checks(rules, rows, "6.5.2 c")


def _with_strength(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `rating_strength`, which is Ri, from the first of its three sources."""
    rows = rows.with_columns(rating_strength=pl.coalesce("chart_strength_kn", "charted_kn"))
    slab = "span {skew_span_m:.3f} m, thickness {thickness_mm:.1f} mm, fc {fc_mpa:.1f} MPa"
    rows = state(rows, "Ri = {rating_strength:.1f} kN, from Figures 6.1 to 6.5 [6.5.2 b]", where=HAS_CHART_STRENGTH)
    tabled = f"Ri = {{rating_strength:.1f}} kN, from the chart table at {slab}, q {{reinforcement_pct:.3f}}% [6.5.2 b]"
    rows = state(rows, tabled, where=FROM_TABLE)
    lacking = rows.filter(NEEDS_SUBSTITUTE)
    if lacking.is_empty():
        return rows
    substituted = _with_substitute(rules, state(lacking, f"The slab has {slab}, d {{effective_depth_mm:.1f}} mm"))
    return pl.concat([rows.filter(~NEEDS_SUBSTITUTE), substituted], how="diagonal")


def _with_substitute(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The lesser of code punching strength and a share of the membrane model, under the charts' wheel."""
    law = rules.decks.membrane
    strain = dict(zip(("constant", "linear", "square"), law["strain"], strict=True))
    curve = dict(zip(("scale", "level", "fall", "offset", "slope"), law["arching"], strict=True))
    slab = {"fc_mpa": "fc_mpa", "depth_mm": "effective_depth_mm"}
    wheel = {"across_m": "rating_across_m", "along_m": "rating_along_m"}
    rows = calculate(
        with_punching_strength(rules, rows, "rating", calculate),
        arching=deck_slabs.arching_parameter.of(
            span_m="skew_span_m", thickness_mm="thickness_mm", fc_mpa="fc_mpa", **strain, greatest=law["greatest_r"]
        ),
        arching_moment=deck_slabs.arching_moment.of(arching="arching", **curve),
        arching_steel=deck_slabs.arching_steel.of(
            moment="arching_moment", steel_mpa=law["steel_mpa"], thickness_mm="thickness_mm", **slab
        ),
        membrane_kn=deck_slabs.membrane_strength.of(
            coefficient=law["punching"], steel_pct="arching_steel", **wheel, **slab
        ),
        rating_strength=deck_slabs.substitute_strength.of(
            share=rules.decks.membrane_share, membrane_kn="membrane_kn", punching_kn="rating_strength"
        ),
    )
    edge = common.lesser.of(first="rating_strength", second=pl.col("charted_kn"))
    low = common.factored.of(factor=rules.decks.substitute_low_share, value="rating_strength")
    rows = calculate(
        rows,
        where=pl.col("charted_kn").is_not_null(),
        rating_strength=edge.called("Ri, at most the chart table's edge"),
    )
    return calculate(rows, where=pl.col("low_end"), rating_strength=low.called("Ri at the low end"))
