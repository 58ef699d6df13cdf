"""Whether the empirical method applies to a concrete panel (6.5.2 a), and its strength by the charts (6.5.2 b)."""

import numpy as np
import polars as pl

from rating_kernels.analysis.charts import read_chart
from rating_kernels.clauses import common, decks
from rating_kernels.compiling import Bools

from ...arrays import series
from ...evidence.decks.defaults import blank
from ...evidence.decks.panels import HAS_CHART_STRENGTH, IS_CANTILEVER, IS_CONCRETE, IS_UNVERIFIED, NEEDS_SUBSTITUTE
from ...remarks import listed, remark_if
from ...rules import RuleSet
from ..calculation import evaluate
from ..rounding import SLACK

# The order of interpolation, from chart to curve to point. More of each is stronger, but for the span.
_AXES = {
    "thickness_mm": "thickness",
    "fc_mpa": "concrete strength",
    "reinforcement_pct": "reinforcement",
    "span_m": "span",
}


def with_charted_strength(panels: pl.DataFrame, charts: pl.DataFrame) -> pl.DataFrame:
    """Add `charted_kn`, from the user's points of Figures 6.1 to 6.5.

    A panel beyond the chart takes the value at its edge. `beyond_chart` then names an axis on which the panel is the
    stronger, so that the value is safe, and `short_of_chart` one on which it is the weaker.
    """
    if charts.is_empty():
        nothing = pl.lit(None, pl.String)
        return panels.with_columns(charted_kn=pl.lit(None, pl.Float64), beyond_chart=nothing, short_of_chart=nothing)
    places = panels.with_columns(span_m="skew_span_m").select(*_AXES).to_numpy()
    strength, below, above = read_chart(charts.select(*_AXES).to_numpy(), charts["strength_kn"].to_numpy(), places)

    def first_axis(of_span: Bools, of_others: Bools) -> pl.Expr:
        outside = np.column_stack([of_others[:, :-1], of_span[:, -1]]).T
        return pl.coalesce(remark_if(pl.lit(own), name) for own, name in zip(outside, _AXES.values(), strict=True))

    return panels.with_columns(
        series("charted_kn", strength).round(6),
        beyond_chart=first_axis(below, above),
        short_of_chart=first_axis(above, below),
    )


def with_method(rules: RuleSet, panels: pl.DataFrame) -> pl.DataFrame:
    """Add `empirical`, `failed` (the criteria that fail, in words), `only_weak`, and `unverified` (taken to hold).

    Whoever read a chart strength judged that the method applies, so only a stated fact overrules that, and never a
    default. At the low end, a criterion that cannot be verified fails, and so does a substitute strength.
    """
    limits, least_steel = rules.decks.empirical_limits, rules.decks.substitute_least_steel_pct

    def known(name: str, value: str | None = None) -> pl.Expr:
        return pl.when(~(HAS_CHART_STRENGTH & blank(name))).then(value or name)

    span, thickness, beams = known("span_m", "skew_span_m"), known("thickness_mm"), known("beam_type")
    spacing, overhang = pl.col("diaphragm_spacing_m"), pl.col("overhang_m")
    kerb = pl.col("integral_kerb").fill_null(False)
    span_name = pl.when(span > pl.col("span_m")).then(pl.lit("skew span")).otherwise(pl.lit("span"))
    weak = [
        remark_if(known("fc_mpa") < limits["fc_mpa"], f"the concrete strength is under {limits['fc_mpa']:g} MPa"),
        remark_if(thickness < limits["thickness_mm"], f"the thickness is under {limits['thickness_mm']:g} mm"),
        remark_if(
            thickness < known("span_m", "least_thickness_mm") - SLACK,
            pl.format(f"the {{}} is over {limits['slenderness']:g} times the thickness", span_name),
        ),
        remark_if(
            NEEDS_SUBSTITUTE & (pl.col("least_steel_pct") < least_steel - SLACK),
            f"its steel is under the {least_steel:g}% that a substitute Ri needs",
        ),
        remark_if(
            pl.col("on_beams") & (pl.col("fill_depth_m") >= rules.loads.fill_spread["least_fill_m"]), "it is buried"
        ),
    ]
    others = [
        remark_if(IS_CANTILEVER, "it is a cantilever"),
        remark_if(~pl.col("on_beams"), "it is not carried by beams"),
        remark_if(pl.col("on_beams") & (beams == "timber"), "the beams are timber"),
        remark_if(~pl.col("has_diaphragms"), "there are no diaphragms"),
        remark_if(
            (pl.col("beam_type") != "concrete") & (spacing > limits["diaphragm_spacing_m"]),
            f"the diaphragms are over {limits['diaphragm_spacing_m']:g} m apart",
        ),
        remark_if(
            (pl.col("beam_type") == "concrete") & (pl.col("spans_apart") > rules.decks.span_allowance),
            "the diaphragms are further apart than the supports",
        ),
        remark_if(span > limits["span_m"] + SLACK, pl.format(f"the {{}} is over {limits['span_m']:g} m", span_name)),
        remark_if((overhang < limits["overhang_m"]) & ~kerb, f"the overhang is under {limits['overhang_m']:g} m"),
    ]
    at_supports = pl.col("has_diaphragms").is_not_null() | pl.col("spans_apart").is_not_null()
    diaphragms_known = pl.when(pl.col("beam_type") == "concrete").then(at_supports).otherwise(spacing.is_not_null())
    unverified = listed(
        remark_if(~diaphragms_known, "diaphragms"),
        remark_if(overhang.is_null() & ~kerb, "overhang"),
        remark_if(blank("beam_type") & (HAS_CHART_STRENGTH | pl.col("material").is_null()), "beam type"),
        *(
            remark_if(HAS_CHART_STRENGTH & blank(name), label)
            for name, label in [("span_m", "span"), ("thickness_mm", "thickness"), ("fc_mpa", "concrete strength")]
        ),
    )
    doubted = remark_if(pl.col("low_end") & IS_UNVERIFIED, "the empirical method is not verified")
    panels = evaluate(
        panels,
        least_thickness_mm=decks.thickness_for_span.of(span_m="skew_span_m", slenderness=limits["slenderness"]),
        spans_apart=common.ratio.of(capacity="diaphragm_spacing_m", demand="bridge_span_m"),
    )
    return (
        panels.with_columns(unverified=unverified, _weak=listed(*weak), _others=listed(*others))
        .with_columns(
            failed=listed(pl.col("_others"), pl.col("_weak"), doubted),
            only_weak=IS_CONCRETE & pl.col("_others").is_null() & pl.coalesce("_weak", doubted).is_not_null(),
        )
        .with_columns(empirical=IS_CONCRETE & pl.col("failed").is_null())
        .drop("_weak", "_others")
    )
