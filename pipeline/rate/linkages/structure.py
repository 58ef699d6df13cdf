"""Each bridge as a mass to be shaken: its hazard and weight, and how soon its linkages should be inspected."""

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses.common import ratio, total
from rating_kernels.clauses.seismic import deck_weight, design_hazard, inspection_priority, rising_factor

from ...evidence.ledger import Ledger, Problem
from ...remarks import figure
from ...rules import RuleSet
from ..calculation import calculate, evaluate, state


def with_shaking(rules: RuleSet, bridges: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Add `zr`, `width_m`, `linkage_priority`, and `weight_kn` where the bridge is `weighed`."""
    typical, stated = rules.seismic.typical_geometry, pl.col("weight_stated")
    zr = design_hazard.of(
        hazard_z="hazard_z", return_factor=pl.col("return_factor"), greatest=rules.seismic.greatest_zr
    )
    rows = calculate(bridges, zr=zr).with_columns(
        width_m=pl.col("deck_width_m").fill_null(typical["deck_width_m"]), weight_kn="superstructure_weight_kn"
    )
    by_carriageway = pl.col("deck_width_m").is_null() & pl.col("carriageway_width_m").is_not_null()
    with_kerbs = total.of(first="carriageway_width_m", second=typical["kerbs_m"]).called("Deck width in m, with kerbs")
    rows = state(rows, "Deck width = {width_m:.2f} m", where=~by_carriageway)
    rows = calculate(rows, where=by_carriageway, width_m=with_kerbs)
    rows = state(rows, "Superstructure weight, as stated = {weight_kn:.0f} kN")
    rows = state(
        rows, "It is {total_length_m:.1f} m long, and its longest span is {longest_span_m:.1f} m", where=~stated
    )
    rows = calculate(rows, where=~stated, weight_kn=_typical_weight(rules))

    # A stated weight so low that it may be in tonnes would pass linkages that fail.
    share = ratio.of(capacity="weight_kn", demand="typical_kn")
    problem = pl.format(
        "{} kN is far under the {} kN that a deck of this size weighs, and makes linkage demand as much too low."
        " If this is tonnes, or one span's weight, give all the spans' weight in kN.",
        figure(pl.col("weight_kn")),
        figure(pl.col("typical_kn")),
    )
    ledger.of("bridges").warn(
        evaluate(rows, where=stated, typical_kn=_typical_weight(rules), share=share),
        Problem("superstructure_weight_kn", "light_deck", pl.col("share") < rules.seismic.least_weight_share, problem),
    )
    return _with_priority(rules, rows)


def _typical_weight(rules: RuleSet) -> Call:
    kind = pl.when(pl.col("deck_type") == "timber").then(pl.lit("timber")).otherwise("material")

    def tabled(key: str) -> pl.Expr:
        by_kind = {name: float(row[key]) for name, row in rules.seismic.deck_weights.items()}
        return kind.replace_strict(by_kind, default=by_kind["reinforced_concrete"], return_dtype=pl.Float64)

    return deck_weight.of(
        length_m="total_length_m",
        width_m="width_m",
        base_kpa=tabled("base_kpa"),
        kpa_per_span_m=tabled("kpa_per_span_m"),
        span_m="longest_span_m",
        fill_m=pl.col("fill_depth_m").fill_null(0.0),
        fill_kn_per_m3=rules.materials.unit_weights_kn_per_m3["fill"],
    )


def _with_priority(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """Add `linkage_priority`, from 0 to 1. An undated bridge counts as old, and one with no stated skew as square."""
    factors, eras = rules.linkages.priority_factors, rules.linkages.priority_by_year
    newest_first = sorted(zip(eras["built_from"], eras["factor"], strict=True), reverse=True)
    skew = pl.col("skew_deg").fill_null(0.0)
    return evaluate(
        bridges,
        by_spans=rising_factor.of(least=factors["one_span"], amount="spans", start=1, full=factors["all_from_spans"]),
        by_skew=rising_factor.of(least=factors["square"], amount=skew, start=0, full=factors["all_from_skew_deg"]),
        linkage_priority=inspection_priority.of(
            zr="zr",
            greatest_zr=rules.seismic.greatest_zr,
            age=pl.coalesce(*(pl.when(pl.col("year_built") >= year).then(age) for year, age in newest_first), 1.0),
            spans="by_spans",
            continuity=pl.when("model_continuous").then(factors["continuous"]).otherwise(1.0),
            skew="by_skew",
        ),
    )
