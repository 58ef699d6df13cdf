"""Timber decks of planks that span between the main beams (6.5.4)."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from rating_kernels.analysis.planks import plank_moments
from rating_kernels.clauses import decks

from ...arrays import floats
from ...evidence.decks.panels import IS_FLAT
from ...rules import RuleSet
from ..calculation import calculate, state
from ..factors import by_measurement
from ..load_cases import evaluation_loads
from .axles import deck_axles, worst_axles
from .evaluation import deck_checks, deck_phi, load_factors


def timber_checks(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    axles, spans = deck_axles(rules), floats(rows, "span_m")
    moments = [
        plank_moments(spans, float(a.load_kn), a.wheels, float(a.wheel_spacing_m), float(a.across_m)) for a in axles
    ]
    rows = state(
        _with_capacities(rules, _with_nominal_width(rules, rows)).hstack(worst_axles(axles, np.transpose(moments))),
        "Midspan moments on a simple span of {span_m:.3f} m, each axle at its worst place: rating {rating_effect:.2f},"
        " posting {posting_effect:.2f} kN·m [6.5.4 b]",
    ).with_columns(
        *load_factors(rules),
        check=pl.lit("timber bending"),
        method=pl.format("timber planks, {} (6.5.4)", pl.col("timber_type").str.replace_all("_", " ")),
        unit=pl.lit("kN·m"),
    )
    return deck_checks(rules, rows, "6.5.4 c")


def _with_nominal_width(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The width of deck that carries one axle (6.5.4 a)."""

    def by_type(table: Mapping[str, float]) -> pl.Expr:
        numbers = {name: float(value) for name, value in table.items()}
        return pl.col("timber_type").replace_strict(numbers, default=None, return_dtype=pl.Float64)

    planks = {"contact_m": rules.decks.timber_contact_m, "plank_mm": "plank_width_mm"}
    flat = decks.flat_nominal_width.of(**planks, extra_planks=by_type(rules.decks.flat_extra_planks))
    on_edge = decks.laminated_nominal_width.of(**planks, spread=by_type(rules.decks.laminated_spread), span_m="span_m")
    return calculate(calculate(rows, where=IS_FLAT, nominal_mm=flat), where=~IS_FLAT, nominal_mm=on_edge)


def _with_capacities(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The deck's own weight is neglected (6.5.4 a), but not that of fill."""
    strength = decks.plank_strength.of(
        continuity=pl.when(pl.col("support") == "simple").then(1.0).otherwise(rules.decks.timber_continuity),
        bending_mpa="bending_strength_mpa",
        width_mm="nominal_mm",
        depth_mm=pl.when(IS_FLAT).then("plank_thickness_mm").otherwise("plank_width_mm"),
    )
    fill = decks.fill_moment_on_planks.of(
        factor=by_measurement(rules.members.dead_load_factors["surfacing"]),
        weight=rules.decks.unit_weights["fill"],
        fill_m="fill_depth_m",
        width_mm="nominal_mm",
        span_m="span_m",
    )
    rows = calculate(rows, strength=strength, phi=deck_phi("phi"))
    rows = calculate(rows, where=pl.col("fill_depth_m") > 0, dead_factored=fill)
    section = {"phi": "phi", "strength": "strength", "dead": pl.col("dead_factored").fill_null(0.0)}
    capacities = {
        case.capacity: decks.moment_capacity.of(**section, load_factor=case.load_factor)
        .called(case.capacity_name)
        .citing("6.5.4 a")
        for case in evaluation_loads(rules)
    }
    return calculate(rows, where=None, **capacities)
