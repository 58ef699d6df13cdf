"""Concrete decks by elastic plate bending (6.5.3)."""

import polars as pl

from rating_kernels.analysis.plate_lattice import SUPPORTS, Loading, Panels, cross_beam_moments, panel_moments
from rating_kernels.analysis.plates import ACROSS, ALONG, HOGGING
from rating_kernels.clauses import common
from rating_kernels.compiling import Floats

from ...arrays import floats, ints
from ...evidence.decks.defaults import blank
from ...evidence.decks.panels import IS_CANTILEVER, MAY_END_AT_A_JOINT
from ...rules import RuleSet
from ..calculation import calculate, evaluate, state
from ..rounding import SLACK
from .axles import USUAL_AXLES, Axle, axle_sets, deck_axles, worst_axles
from .evaluation import deck_checks
from .slab_capacity import with_dead_moments, with_service_capacities, with_service_moment, with_ultimate_capacities

_ONE_WAY = "sagging as a one-way slab"
_SQUARE = "sagging square to the span"
_CROSS_BEAM = "hogging over the cross beam"


def plate_checks(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """A check in service at each critical location. At a described panel's low end, also one at the ultimate state."""
    rows = _with_action(rules, rows)
    loadings = [
        (rows.filter(~pl.col("beyond_tables")), deck_axles(rules)),
        (rows.filter(pl.col("beyond_tables")), [*deck_axles(rules), *axle_sets(rules)]),
    ]
    rows = pl.concat(place for own, axles in loadings if not own.is_empty() for place in _locations(rules, own, axles))
    rows = state(
        rows,
        "The plate has span {plate_span_m:.3f} m, thickness {thickness_mm:.1f} mm, d {effective_depth_mm:.1f} mm and"
        " steel {steel_pct:.3f}%",
        "Thin-plate moments, each axle at its worst place: rating {rating_effect:.2f}, posting {posting_effect:.2f};"
        " under 1 kPa {moment_per_kpa:.4f} kN·m/m [6.5.3 b]",
    )
    beside_joint = {
        f"{case}_effect": common.factored.of(factor=rules.decks.cantilever_end_factor, value=f"{case}_effect").called(
            f"{case.capitalize()} moment beside a joint"
        )
        for case in USUAL_AXLES
    }
    kind = pl.when(pl.col("one_way") | pl.col("as_one_way")).then(pl.lit("one-way")).otherwise(pl.lit("two-way"))
    method = pl.format("plate bending ({}, {}), as {} (6.5.2 a)", kind, "support", "failed")
    rows = with_dead_moments(rules, calculate(rows, where=pl.col("low_end") & MAY_END_AT_A_JOINT, **beside_joint))
    rows = rows.with_columns(method=method, note=pl.format("By {}. {}", method, "note"), unit=pl.lit("kN·m/m"))
    limit_states = [
        ("plate bending: ", rows, with_service_capacities),
        ("ultimate bending: ", rows.filter(pl.col("low_end") & ~pl.col("typical")), with_ultimate_capacities),
    ]
    checks = [
        deck_checks(rules, with_capacities(rules, own).with_columns(check=name + pl.col("place")), "6.5.3 c")
        for name, own, with_capacities in limit_states
        if not own.is_empty()
    ]
    return _better_action(pl.concat(checks, how="diagonal"))


def _with_action(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `plate_span_m`, `long`, and `one_way` where moments square to the span may be ignored (6.5.3 a)."""
    limits, slab = rules.decks.one_way, ("effective_depth_mm", "fc_mpa", "fy_mpa")
    bars = pl.concat(rows.select(*slab, steel_pct=f"{way}_reinforcement_pct") for way in ("main", "distribution"))
    moments = with_service_moment(rules, bars, evaluate)["strength"]
    rows = evaluate(
        rows.with_columns(main_moment=moments[: rows.height], other_moment=moments[rows.height :]),
        aspect=common.ratio.of(capacity="panel_length_m", demand="span_m"),
        other_share=common.ratio.of(capacity="other_moment", demand="main_moment"),
    )
    long = (pl.col("aspect") >= limits["aspect"] - SLACK).fill_null(True) & ~IS_CANTILEVER
    skewed = pl.col("skewed_bars") & (pl.col("low_end") | ~blank("skewed_bars"))
    return rows.with_columns(
        plate_span_m=pl.when(skewed).then("skew_span_m").otherwise("span_m"),
        long=long,
        one_way=long & (pl.col("other_share") >= limits["capacity_share"]),
    )


def _locations(rules: RuleSet, rows: pl.DataFrame, axles: list[Axle]) -> list[pl.DataFrame]:
    """The panels at each critical location: sagging each way, and hogging over each support that takes it."""
    loading = Loading(tuple(axles), float(rules.loads.lane_width_m), float(rules.decks.elasticity["poisson"]))
    moments, long, two_way = panel_moments(_shapes(rows), loading), pl.col("long"), ~pl.col("one_way")
    main, other, top = (pl.col(f"{bars}_reinforcement_pct") for bars in ("main", "distribution", "top"))

    def at(place: str, own: pl.DataFrame, moments: Floats, steel: pl.Expr, where: pl.Expr) -> pl.DataFrame | None:
        if not (chosen := own.select(where).to_series()).any():
            return None
        effects = moments[chosen.to_numpy()]
        # A long panel carries its dead load by the span alone, so cracking releases any moment square to it.
        released = (long | IS_CANTILEVER) & (place == _SQUARE)
        return own.filter(chosen).with_columns(
            *worst_axles(axles, effects[:, :-1]),
            moment_per_kpa=pl.when(released).then(0.0).otherwise(pl.Series(effects[:, -1])),
            place=pl.lit(place),
            steel_pct=steel,
            at_root=place == "hogging at the root",
            as_one_way=place == _ONE_WAY,
        )

    across, along, hogging = (moments[:, :, kind] for kind in (ACROSS, ALONG, HOGGING))
    places = [
        at("sagging in the span", rows, across, main, ~IS_CANTILEVER),
        at(_SQUARE, rows, along, other, two_way),
        at(_ONE_WAY, rows, across, other, long & two_way),
        at("hogging over the support", rows, hogging, top, pl.col("support").is_in(["continuous", "fixed"])),
        at("hogging at the root", rows, hogging, top, IS_CANTILEVER),
    ]
    running_on = pl.col("continuous_ends") & two_way & ~IS_CANTILEVER
    if not (ends := rows.filter(running_on)).is_empty():
        moments = cross_beam_moments(_shapes(ends), loading)
        places.append(at(_CROSS_BEAM, ends, moments, pl.min_horizontal(top, other), running_on))
    return [place for place in places if place is not None]


def _shapes(rows: pl.DataFrame) -> Panels:
    return Panels(
        support=ints(rows, pl.col("support").replace_strict(SUPPORTS, return_dtype=pl.Int64)),
        longitudinal=ints(rows, pl.col("longitudinal").cast(pl.Int64)),
        span_m=floats(rows, "plate_span_m"),
        length_m=floats(rows, "panel_length_m"),
        kerb_m=floats(rows, "kerb_width_m"),
        spread_m=floats(rows, "fill_growth_m"),
    )


def _better_action(checks: pl.DataFrame) -> pl.DataFrame:
    """A long slab with light distribution steel is no weaker than the one-way slab that has less main steel.

    So each of its results comes from the better of that slab and its own checks square to the span.
    """
    one_way, square = pl.col("check").str.ends_with(_ONE_WAY), pl.col("check").str.contains_any([_SQUARE, _CROSS_BEAM])
    if checks.filter(one_way).is_empty():
        return checks

    def counts(result: pl.Expr) -> pl.Expr:
        better = (pl.when(one_way).then(result).min() > pl.when(square).then(result).min()).over("panel", "low_end")
        return pl.when(better).then(~square).otherwise(~one_way)

    rates, posts = pl.col("_rates"), pl.col("_posts")
    checks = checks.with_columns(_rates=counts(pl.col("dcf")), _posts=counts(pl.col("axle_raw_kg")))
    return (
        checks.filter(rates | posts)
        .with_columns(
            pl.when(rates).then(pl.col("dcf", "capacity")),
            pl.when(posts).then(pl.col("axle_raw_kg", "axle_share", "posting_capacity")),
        )
        .with_columns(reserve=pl.min_horizontal("dcf", "axle_share"))
        .drop("_rates", "_posts")
    )
