"""Fatigue of steel details by the damage equivalent factors (3rd edition 4.3.3 l)."""

from collections.abc import Iterator

import polars as pl

from rating_kernels.analysis.tables import read_table
from rating_kernels.clauses import advisory as clauses
from rating_kernels.clauses.common import factored, greater, ratio

from ...arrays import floats, series
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..outcome import Outcome
from .advice import Check, advise, said, unused

_CLAUSE = "3rd edition 4.3.3 l"
_TWO_LANES = pl.col("lanes_loaded") > 1


def fatigue(rules: RuleSet, rows: pl.DataFrame) -> Iterator[Outcome]:
    """The equivalent stress range at 2 million cycles, against the detail's category."""
    given = "Fatigue stress ranges are taken as given, so the loss of section is not used for them"
    yield Outcome(rows.filter(pl.col("section_loss_pct") > 0).select("bridge_id", note=pl.lit(given)).unique())
    rows = _with_factors(rules, _with_second_lane(rules, _with_traffic(rows)))
    yield unused(rows, "fatigue_details", {"second_lane_per_day": pl.col("kb") == 0})

    phi = rules.advisory.fatigue_phi
    redundant = pl.when(~pl.col("fracture_critical")).then(phi["low_consequence"])
    strength = factored.of(factor=pl.coalesce("phi", redundant, phi["high_consequence"]), value="detail_category_mpa")
    rows = calculate(
        rows,
        demand=clauses.equivalent_range.of(
            kt=pl.col("concentration_factor").fill_null(1.0),
            range_mpa="stress_range_mpa",
            **{f"lambda_{letter}": f"lambda_{letter}" for letter in "cslrmy"},
        ),
        capacity=strength.called("Fatigue strength in MPa, φ times the category").citing(_CLAUSE),
    )
    yield advise(
        rows,
        Check("fatigue", _CLAUSE, "MPa"),
        finding=said(
            "The equivalent stress range over {years} years is {demand:.1f} MPa,"
            " against a fatigue strength of {capacity:.1f} MPa"
        ),
        remedy="Inspect the detail for cracks, and have its remaining life assessed.",
        estimated=pl.any_horizontal(pl.col("heavy_vehicles_per_day", "route_type", "effective_span_m").is_null()),
        lacking=remark_if(
            pl.col("vehicles").is_null(), "Give heavy_vehicles_per_day, or the bridge's aadt and heavy_pct."
        ),
    )


def _with_traffic(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `vehicles`. The bridge's traffic is shared equally by two lanes, or all takes a single one."""
    stated = pl.col("heavy_vehicles_per_day")
    rows = state(rows.with_columns(vehicles=stated), "Heavy vehicles a day = {vehicles:.0f}")
    shared = clauses.lane_traffic.of(aadt="aadt", heavy_pct="heavy_pct", lanes=pl.when(_TWO_LANES).then(2).otherwise(1))
    return calculate(rows, where=stated.is_null(), vehicles=shared)


def _with_second_lane(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `traffic_ratio`, `kb` and `kbz`, each as stated or else by default."""
    shares, kb, kbz = rules.members.default_shares, pl.col("second_lane_ratio"), pl.col("simultaneous_factor")
    counted = pl.col("second_lane_per_day").is_not_null() & (pl.col("vehicles") > 0).fill_null(False)
    rows = rows.with_columns(traffic_ratio=1.0, kb=kb.fill_null(0.0), kbz=kbz)
    rows = state(rows, "N2/N1 is taken as {traffic_ratio:.0f}", where=~counted)
    second = ratio.of(capacity="second_lane_per_day", demand="vehicles").called("N2/N1")
    rows = calculate(rows, where=counted, traffic_ratio=second)
    rows = state(rows, "Kb = {kb:.2f}", where=kb.is_not_null() | ~_TWO_LANES)
    by_shares = ratio.of(capacity=shares["lane_2"], demand=shares["lane_1"]).called("Kb, from the default lane shares")
    rows = calculate(rows, where=kb.is_null() & _TWO_LANES, kb=by_shares)
    side_by_side = factored.of(factor=rules.advisory.fatigue_side_by_side, value="kb").called("Z times Kb")
    at_least_one = greater.of(first="side_by_side", second=1).called("Kb·Z").citing("Bridge Manual 3.2.6 d")
    return calculate(state(rows, "Kb·Z = {kbz:.2f}"), where=kbz.is_null(), side_by_side=side_by_side, kbz=at_least_one)


def _with_factors(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the six λ factors. A detail with no span takes the most cycles for each vehicle."""
    cycles, life = rules.advisory.fatigue_cycles, rules.advisory.fatigue_life
    types = rules.advisory.fatigue_stress_types

    def of_type(key: str) -> pl.Expr:
        return pl.col("stress_type").fill_null("normal").replace_strict({name: row[key] for name, row in types.items()})

    rows = rows.with_columns(
        slope=of_type("slope"),
        lambda_s=of_type("factor"),
        span_m=pl.coalesce("effective_span_m", pl.col("model_spans_m").list.min()),
        span_cycles=cycles["most"],
        route_factor=pl.col("route_type").fill_null("heavy_freight").replace_strict(rules.advisory.fatigue_routes),
        years=pl.col("life_years").fill_null(life["years"][0]),
    )
    rows = state(
        rows.with_columns(series("tabled", read_table(floats(rows, "years"), life["years"], life["factors"]))),
        f"For its kind of stress, the fatigue curve's slope is {{slope:.0f}} and λS is {{lambda_s:.2f}} [{_CLAUSE} ii]",
        "Route factor = {route_factor:.2f} [3rd edition Table 4.7]",
        "Factor for a life of {years:.0f} years = {tabled:.3f} [3rd edition Table 4.8]",
        "Effective span = {span_m:.1f} m",
    )
    spanned = pl.col("span_m").is_not_null()
    rows = state(rows, "With no span, each vehicle is taken to give {span_cycles:.1f} cycles", where=~spanned)
    by_span = clauses.span_cycles.of(
        span_m="span_m", reference_m=cycles["span_m"], fewest=cycles["fewest"], most=cycles["most"]
    )
    return calculate(
        calculate(rows, where=spanned, span_cycles=by_span),
        traffic_cycles=factored.of(factor=cycles["per_daily_vehicle"], value="vehicles").called("Traffic factor"),
        lambda_c=clauses.damage_factor.of(cycles="traffic_cycles", slope="slope").called("λC").citing(f"{_CLAUSE} i"),
        lambda_l=clauses.damage_factor.of(cycles="span_cycles", slope="slope").called("λL").citing(f"{_CLAUSE} iii"),
        lambda_r=clauses.damage_factor.of(cycles="route_factor", slope="slope").called("λR").citing(f"{_CLAUSE} iv"),
        lambda_m=clauses.multiple_lane_factor.of(traffic_ratio="traffic_ratio", kb="kb", kbz="kbz", slope="slope"),
        lambda_y=clauses.life_factor.of(tabled="tabled", tabled_slope=types["normal"]["slope"], slope="slope"),
    )
