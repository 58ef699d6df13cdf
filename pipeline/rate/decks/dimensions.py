"""The dimensions of a panel that follow from others, and the low end of those that are typical."""

from collections.abc import Mapping

import polars as pl

from rating_kernels.clauses import common, deck_slabs, decks

from ...evidence.decks.defaults import STEEL_UNKNOWN, blank, of_era
from ...evidence.decks.panels import IS_CANTILEVER, IS_CONCRETE, IS_FLAT, IS_HAUNCHED, IS_MAIN_SLAB, IS_TIMBER
from ...rules import RuleSet
from ..calculation import calculate, evaluate
from ..rounding import SLACK

_MAIN, _OTHER, _MEAN = "main_reinforcement_pct", "distribution_reinforcement_pct", "reinforcement_pct"


def with_span(panels: pl.DataFrame) -> pl.DataFrame:
    """A blank span is Ls between the beams, or the centres of beams that carry planks, or the bridge's own span.

    Also adds the proportions by which `possible_panels` judges a row.
    """
    web, wanted = pl.col("web_width_mm").fill_null(0.0), ~pl.col("span_given") & IS_CONCRETE
    beams = {"spacing_m": "beam_spacing_m", "web_mm": web}
    to_haunches = decks.span_between_haunches.of(**beams, haunch_mm="haunch_length_mm")
    to_beams = decks.span_between_beams.of(**beams, flange_mm=pl.col("flange_width_mm").fill_null(web))
    rows = calculate(panels, where=wanted & IS_HAUNCHED, span_m=to_haunches)
    rows = calculate(rows, where=wanted & ~IS_HAUNCHED, span_m=to_beams)
    own = pl.when(IS_MAIN_SLAB & ~IS_CANTILEVER).then("bridge_span_m")
    return evaluate(
        rows.with_columns(span_m=pl.coalesce("span_m", "beam_spacing_m", own)),
        aspect=common.ratio.of(capacity="panel_length_m", demand="span_m"),
        steel_beside_main=deck_slabs.steel_from_mean.of(mean_pct=_MEAN, other_pct=_MAIN),
        steel_beside_distribution=deck_slabs.steel_from_mean.of(mean_pct=_MEAN, other_pct=_OTHER),
    )


def with_dimensions(rules: RuleSet, panels: pl.DataFrame) -> pl.DataFrame:
    """Fill the blanks that `with_defaults` leaves, taking the low end of each typical value where `low_end` is true.

    Adds `skew_span_m`, `least_steel_pct` (of what is stated), and whether the span is `beyond_tables`: too long for
    the single axles of Tables 6.7 and 6.8 to stand for all traffic (6.5.3 b).
    """
    rows = _at_low_end(rules, panels, "span_m", "Span", blank("span_m"))
    rows = calculate(
        rows.with_columns(
            skew_span_m="span_m", beyond_tables=pl.col("span_m") > rules.decks.axle_tables_span_m + SLACK
        ),
        where=IS_CONCRETE & pl.col("skewed_bars") & (pl.col("skew_deg") != 0),
        skew_span_m=decks.skew_span.of(span_m="span_m", skew_deg="skew_deg"),
    )
    return _with_planks(rules, _with_bars(rules, _with_slab(rules, rows)))


def _with_slab(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """A guessed thickness is the typical one, or more where the span calls for it."""
    usual = rules.decks.panel_defaults
    inset, no_thickness = usual["bar_inset_mm"], IS_CONCRETE & blank("thickness_mm")
    guessed, lone = no_thickness & blank("effective_depth_mm"), ~pl.col("on_beams") | IS_CANTILEVER
    of_lone_slab = pl.when(lone).then(usual["lone_slab_span_over_thickness"])
    slenderness = of_lone_slab.otherwise(rules.decks.empirical_limits["slenderness"])
    over_bars = common.total.of(first="effective_depth_mm", second=inset).called("Thickness, with cover to the bars")
    by_span = decks.thickness_for_span.of(span_m="span_m", slenderness=slenderness).citing("")
    typical = common.greater.of(first=of_era(rules, "concrete", "thickness_mm"), second="thickness_mm")
    depth = deck_slabs.effective_depth.of(thickness_mm="thickness_mm", inset_mm=inset)
    rows = calculate(rows, where=no_thickness & ~guessed, thickness_mm=over_bars)
    rows = calculate(rows, where=guessed, thickness_mm=by_span)
    rows = calculate(rows, where=guessed, thickness_mm=typical.called("Thickness, at least that of its era"))
    rows = _at_low_end(rules, rows, "thickness_mm", "Thickness", guessed)
    return calculate(rows, where=IS_CONCRETE & blank("effective_depth_mm"), effective_depth_mm=depth)


def _with_bars(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Any two of the main steel, the distribution steel and their mean give the third."""
    for name, given, label in [(_MAIN, _OTHER, "Main steel"), (_OTHER, _MAIN, "Distribution steel")]:
        third = deck_slabs.steel_from_mean.of(mean_pct=_MEAN, other_pct=given).called(label)
        rows = calculate(rows, where=blank(name) & ~blank(given) & ~blank(_MEAN), **{name: third})
    share = common.factored.of(factor=rules.decks.panel_defaults["distribution_share"], value=_MAIN)
    rows = calculate(
        rows.with_columns(least_steel_pct=pl.min_horizontal(_MEAN, _OTHER, pl.when(~STEEL_UNKNOWN).then(_MAIN))),
        where=blank(_OTHER) & blank(_MEAN) & ~blank(_MAIN),
        distribution_reinforcement_pct=share.called("Distribution steel"),
    )
    rows = _at_low_end(rules, rows, _MAIN, "Main steel", IS_CONCRETE & STEEL_UNKNOWN, _MEAN)
    return calculate(
        rows.with_columns(pl.col(_OTHER, _MEAN, "top_reinforcement_pct").fill_null(pl.col(_MAIN))),
        where=blank(_MEAN) & (pl.col(_MAIN) != pl.col(_OTHER)),
        reinforcement_pct=deck_slabs.mean_steel.of(main_pct=_MAIN, distribution_pct=_OTHER),
    )


def _with_planks(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The larger dimension of a plank on edge is its width, in whichever column it was given (6.5.4 a)."""
    width, thickness, strength = "plank_width_mm", "plank_thickness_mm", "bending_strength_mpa"
    flat, on_edge = IS_TIMBER & IS_FLAT, IS_TIMBER & ~IS_FLAT
    rows = _at_low_end(rules, rows, width, "Plank width", flat & blank(width))
    rows = _at_low_end(rules, rows, width, "Depth of the planks", on_edge & blank(width), thickness)
    rows = _at_low_end(rules, rows, thickness, "Plank thickness", flat & blank(thickness))
    return _at_low_end(rules, rows, strength, "Bending strength", IS_TIMBER & blank(strength)).with_columns(
        pl.when(IS_FLAT).then(width).otherwise(pl.max_horizontal(width, thickness)),
        pl.when(IS_FLAT).then(pl.min_horizontal(thickness, width)).otherwise(thickness),
    )


def _at_low_end(
    rules: RuleSet, rows: pl.DataFrame, column: str, label: str, typical: pl.Expr, multiplier: str | None = None
) -> pl.DataFrame:
    """Move a column to its unfavourable end, on the low-end rows where it holds a typical value."""
    factors: Mapping[str, float] = rules.decks.low_end
    lowered = common.factored.of(factor=factors[multiplier or column], value=column).called(f"{label} at the low end")
    return calculate(rows, where=pl.col("low_end") & typical, **{column: lowered})
