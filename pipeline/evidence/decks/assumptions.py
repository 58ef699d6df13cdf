"""What a panel's result rests on: the defaults that its method took, and the next fact to find."""

import polars as pl

from ...remarks import figure, remark_if
from ..geometry import IS_CULVERT
from .defaults import STEEL_UNKNOWN, blank
from .panels import (
    BY_PLATE,
    FROM_TABLE,
    HAS_CHART_STRENGTH,
    IS_CANTILEVER,
    IS_CONCRETE,
    IS_FLAT,
    IS_TIMBER,
    MAY_END_AT_A_JOINT,
    NEEDS_SUBSTITUTE,
    ON_STATED_STRENGTH,
    UNDER_FILL,
)

_EMPIRICAL = pl.col("empirical")
_SUBSTITUTED, _TABLED = _EMPIRICAL & NEEDS_SUBSTITUTE, _EMPIRICAL & FROM_TABLE
_SKEW_ASSUMED = blank("skewed_bars") & (pl.col("skew_span_m") > pl.col("span_m"))
_SUPPORT_ASSUMED = blank("support") & blank("continuous")


def missing_fact() -> pl.Expr:
    """The first column whose typical value stands in for a fact that sets the panel's strength."""
    needed = {
        "thickness_mm": IS_CONCRETE & blank("effective_depth_mm"),
        "plank_thickness_mm": IS_TIMBER & IS_FLAT,
        "span_m": pl.lit(True),
        "plank_width_mm": IS_TIMBER,
        "bending_strength_mpa": IS_TIMBER,
        "top_reinforcement_pct": IS_CANTILEVER & STEEL_UNKNOWN,
        "reinforcement_pct": ((BY_PLATE & ~IS_CANTILEVER) | _TABLED) & STEEL_UNKNOWN,
    }
    typical = pl.coalesce(remark_if(used & blank(name), name) for name, used in needed.items())
    return pl.coalesce(pl.col("unread").list.first(), remark_if(~ON_STATED_STRENGTH, typical))


def unconfirmed_fact() -> pl.Expr:
    """Facts that were taken at the favourable end, and could change the method or the span."""
    return pl.coalesce(
        remark_if(_EMPIRICAL & ~HAS_CHART_STRENGTH, pl.col("unverified")),
        remark_if(BY_PLATE & _SKEW_ASSUMED, "skewed_bars"),
        remark_if(_SUBSTITUTED, "chart_strength_kn"),
    )


def panel_assumptions() -> list[pl.Expr]:
    """Every sentence, each null where it does not hold."""
    uninspected = pl.col("condition").is_null() & pl.col("crr_pct").is_null()
    return [
        _taken_as("span_m", "span", " m", 2),
        *(remark_if(IS_CONCRETE, text) for text in _of_slabs()),
        remark_if(uninspected, "not inspected, so taken as fair"),
        *_of_the_empirical_method(),
        *(remark_if(BY_PLATE, text) for text in _of_plate_bending()),
        *(remark_if(IS_TIMBER, text) for text in _of_planks()),
        pl.format("{} could not be read, and is taken as blank", pl.col("unread").list.join(", ").replace("", None)),
    ]


def _of_slabs() -> list[pl.Expr]:
    undated = remark_if(pl.col("year_built").is_null(), " for an undated bridge")
    return [
        _taken_as("thickness_mm", "thickness", " mm"),
        _taken_as("effective_depth_mm", "effective depth", " mm"),
        _taken_as("fc_mpa", "concrete strength", " MPa") + undated.fill_null(" by year"),
        remark_if(IS_CULVERT & blank("fill_depth_m"), "no fill is taken to lie on it"),
    ]


def _of_the_empirical_method() -> list[pl.Expr]:
    as_ceiling = remark_if(pl.col("only_weak"), ", except as a ceiling").fill_null("")
    return [
        remark_if(_EMPIRICAL, pl.format("the criteria of 6.5.2(a) taken to hold for {}", "unverified")),
        remark_if(
            IS_CONCRETE & pl.col("on_beams") & _SKEW_ASSUMED,
            "bars taken as parallel with the skew for 6.5.2, and as square to the beams in bending",
        ),
        remark_if(HAS_CHART_STRENGTH, pl.format("chart_strength_kn not used, as {}{}", "failed", as_ceiling)),
        remark_if(_SUBSTITUTED, "Ri is a substitute for Figures 6.1 to 6.5, from membrane and punching strength"),
        remark_if(
            _SUBSTITUTED, pl.format("its {} is outside the chart table, which is not extrapolated", "short_of_chart")
        ),
        remark_if(
            _SUBSTITUTED & pl.col("least_steel_pct").is_null(), "its steel is taken as enough for that substitute"
        ),
        remark_if(_TABLED, pl.format("its {} is beyond the chart table, so Ri is that of the edge", "beyond_chart")),
        remark_if(_TABLED & STEEL_UNKNOWN, _taken_as("reinforcement_pct", "reinforcement", "%", 2)),
        remark_if(_EMPIRICAL & pl.col("cracks_flatter"), "its crack ratio sets φ, and its worse condition the low end"),
    ]


def _of_plate_bending() -> list[pl.Expr]:
    steel = (figure(pl.col(f"{way}_reinforcement_pct"), 2) for way in ("main", "distribution"))
    return [
        remark_if(STEEL_UNKNOWN, _taken_as("reinforcement_pct", "reinforcement", "%", 2)),
        _taken_as("fy_mpa", "bar strength", " MPa"),
        remark_if(_SUPPORT_ASSUMED, "taken as simply supported"),
        remark_if(blank("panel_length_m") & ~IS_CANTILEVER, "taken as a long panel"),
        remark_if(
            blank("distribution_reinforcement_pct"),
            pl.format("bottom steel taken as {}% along the span and {}% square to it", *steel),
        ),
        remark_if(pl.col("support") != "simple", _taken_as("top_reinforcement_pct", "top steel", "%", 2)),
        remark_if(~UNDER_FILL, _taken_as("surfacing_mm", "surfacing", " mm")),
        remark_if(IS_CANTILEVER, _taken_as("kerb_width_m", "kerb width", " m", 2)),
        remark_if(IS_CANTILEVER, _taken_as("edge_load_kn_per_m", "edge load", " kN/m", 1)),
        remark_if(MAY_END_AT_A_JOINT, "checked away from deck joints, and its low end beside one"),
        remark_if(~pl.col("on_beams"), "one-way shear, and any walls and base, are not checked"),
    ]


def _of_planks() -> list[pl.Expr]:
    return [
        remark_if(blank("timber_type"), "planks taken as laid flat, without running planks"),
        remark_if(_SUPPORT_ASSUMED, "planks taken as simply supported"),
        _taken_as("plank_width_mm", "plank width", " mm"),
        remark_if(IS_FLAT, _taken_as("plank_thickness_mm", "plank thickness", " mm")),
        _taken_as("bending_strength_mpa", "bending strength", " MPa", 1),
        _taken_as("phi", "φ", "", 2),
        remark_if(pl.col("fill_depth_m") > 0, "it carries the weight of the fill, through which no wheel is spread"),
    ]


def _taken_as(name: str, label: str, unit: str = "", decimals: int = 0) -> pl.Expr:
    """The sentence for a number that was blank, else null."""
    return remark_if(blank(name), pl.format(f"{label} taken as {{}}{unit}", figure(pl.col(name), decimals)))
