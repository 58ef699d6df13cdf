"""The cells of a panel that were filled in, but that its method does not read."""

import polars as pl

from ...remarks import listed, remark_if
from .defaults import blank
from .panels import (
    IS_CANTILEVER,
    IS_CONCRETE,
    IS_FLAT,
    IS_HAUNCHED,
    IS_TIMBER,
    IS_UNVERIFIED,
    ON_STATED_STRENGTH,
    UNDER_FILL,
)

# Plate bending gives the result, or the low end of an empirical result that is not verified.
_PLATE = IS_CONCRETE & (~pl.col("empirical") | IS_UNVERIFIED)
_BETWEEN_BEAMS = IS_CONCRETE & pl.col("on_beams") & ~IS_CANTILEVER
_SPAN_FROM_BEAMS = ~pl.col("span_given") & pl.col("beam_spacing_m").is_not_null()
_STEEL = ("reinforcement_pct", "main_reinforcement_pct", "distribution_reinforcement_pct")
_CRITERIA = ("beam_type", "diaphragm_spacing_m", "has_diaphragms", "overhang_m", "integral_kerb")

_READ_WHERE = {
    **dict.fromkeys(("thickness_mm", "effective_depth_mm", "fc_mpa", "chart_strength_kn"), IS_CONCRETE),
    **dict.fromkeys(_CRITERIA, _BETWEEN_BEAMS),
    **dict.fromkeys(_STEEL, IS_CONCRETE & ~ON_STATED_STRENGTH),
    **dict.fromkeys(("fy_mpa", "continuous_ends"), _PLATE),
    **dict.fromkeys(("panel_length_m", "span_direction"), _PLATE & ~IS_CANTILEVER),
    **dict.fromkeys(("kerb_width_m", "edge_load_kn_per_m"), IS_CONCRETE & IS_CANTILEVER),
    **dict.fromkeys(("timber_type", "plank_width_mm", "bending_strength_mpa", "phi"), IS_TIMBER),
    "plank_thickness_mm": IS_TIMBER & (IS_FLAT | (pl.col("plank_thickness_mm") >= pl.col("plank_width_mm"))),
    "support": _PLATE | IS_TIMBER,
    "continuous": (_PLATE | IS_TIMBER) & blank("support"),
    "top_reinforcement_pct": _PLATE & ((pl.col("support") != "simple") | pl.col("continuous_ends").fill_null(False)),
    "surfacing_mm": _PLATE & ~UNDER_FILL,
    "fill_depth_m": _PLATE | IS_TIMBER | (pl.col("fill_depth_m") == 0),
    "skewed_bars": IS_CONCRETE & (pl.col("skew_deg") != 0).fill_null(False),
    "beam_spacing_m": _SPAN_FROM_BEAMS,
    **dict.fromkeys(("web_width_mm", "haunch_length_mm"), _SPAN_FROM_BEAMS & IS_CONCRETE),
    "flange_width_mm": _SPAN_FROM_BEAMS & IS_CONCRETE & ~IS_HAUNCHED,
}


def unused_cells() -> pl.Expr:
    names = listed(*(remark_if(~blank(name) & ~read, name) for name, read in _READ_WHERE.items()))
    return names + " not used by its method"
