"""Rows and values that change no result are named, so that none is ignored in silence."""

import polars as pl

from ...findings import findings_on, gather_findings
from ...schema import SOURCE
from ..ledger import assuming
from ..network import Network
from ..selection import blank, given
from ..unused import unused_values
from .kinds import (
    COMPOSITE,
    CONCRETE,
    DECK_WEIGHED,
    MEMBER_WEIGHED,
    PRESTRESSED,
    REINFORCED,
    ROUND,
    SAGGING,
    SHAREABLE,
    SHEAR,
    SLAB,
    STEEL,
    SURFACING_WEIGHED,
    T_BEAM,
    TIMBER,
    WEIGHABLE,
)

_HAS_BARS = CONCRETE & given("bars")
_COUNTED = CONCRETE & blank("bar_area_mm2") & given("bars")
_STIRRUPS = CONCRETE & SHEAR & (pl.col("stirrup_area_mm2") > 0)
_TOP_BARS = CONCRETE & ~SHEAR & (pl.col("compression_bar_area_mm2") > 0)
_MAY_BUCKLE = (STEEL | TIMBER) & ~ROUND & ~SHEAR & ~(COMPOSITE & SAGGING)
_SHARED = SHAREABLE & (blank("share_lane_1") | blank("share_lane_2"))

_LANES = {"share_lane_2": pl.col("lanes_loaded") > 1, "share_more_lanes": pl.col("lanes_loaded") > 2}
_MEMBERS = {**_LANES, "restraint_relief_pct": SAGGING}
_SECTIONS = {
    "beam": ~SLAB,
    "analysis": SAGGING,
    "width_mm": ~(SLAB | STEEL | ROUND),
    "web_thickness_mm": STEEL,
    "flange_width_mm": STEEL | PRESTRESSED | (T_BEAM & (pl.col("top_width") == pl.col("flange_width_mm"))),
    "flange_thickness_mm": STEEL | PRESTRESSED | T_BEAM,
    **dict.fromkeys(["bottom_flange_width_mm", "bottom_flange_thickness_mm"], STEEL | PRESTRESSED),
    "bar_area_mm2": CONCRETE,
    "bar_count": _COUNTED & (~SLAB | blank("bar_spacing_mm")),
    "bar_diameter_mm": _COUNTED | (_HAS_BARS & blank("fy_mpa") & pl.col("bars_tested")),
    "bar_spacing_mm": _COUNTED & SLAB,
    "effective_depth_mm": REINFORCED | _HAS_BARS,
    **dict.fromkeys(["compression_bar_area_mm2", "compression_bar_depth_mm"], _TOP_BARS),
    **dict.fromkeys(["stirrup_area_mm2", "stirrup_spacing_mm", "stirrup_fy_mpa"], _STIRRUPS),
    **dict.fromkeys(["tendon_area_mm2", "tendon_depth_mm", "tendon_strength_mpa", "prestress_kn"], PRESTRESSED),
    "tendon_diameter_mm": PRESTRESSED & blank("tendon_strength_mpa"),
    **dict.fromkeys(["rating_tension_mpa", "posting_tension_mpa"], PRESTRESSED & SAGGING),
    "fc_mpa": CONCRETE,
    "fy_mpa": STEEL | _HAS_BARS | (_STIRRUPS & blank("stirrup_fy_mpa")),
    "bending_strength_mpa": TIMBER & ~SHEAR,
    "shear_strength_mpa": TIMBER & SHEAR,
    "restraint_spacing_m": _MAY_BUCKLE & ~(SAGGING & pl.col("deck_fastened")),
    "extra_dead_kn_per_m": MEMBER_WEIGHED,
    **_MEMBERS,
}

_CROSS_SECTIONS = {
    **dict.fromkeys(["beam_count", "beam_spacing_m", "deck_thickness_mm"], ~SLAB),
    "carriageway_offset_m": _SHARED | WEIGHABLE,
    "deck_type": ~(SLAB | T_BEAM),
    "deck_fc_mpa": pl.col("slab_depth") > 0,
    "deck_weight_kpa": DECK_WEIGHED & ~SLAB,
    "deck_fastened": PRESTRESSED | (_MAY_BUCKLE & SAGGING) | COMPOSITE,
    "deck_stiffness_knm2_per_m": _SHARED,
    "surfacing_mm": SURFACING_WEIGHED,
    **dict.fromkeys(["kerb_width_mm", "kerb_height_mm"], DECK_WEIGHED | (pl.col("kerb_depth") > 0)),
    "kerb_integral": (pl.col("kerb_depth") > 0) & SAGGING,
    "edge_load_kn_per_m": DECK_WEIGHED,
}

# Where each column of a table has a part in a check. One that is not listed always has.
_USES = {"members": _MEMBERS, "proof_loads": _LANES, "sections": _SECTIONS, "cross_sections": _CROSS_SECTIONS}

_WITHOUT_SECTIONS = {
    "cross_sections": "Describe its beams or slab there, or give dead loads and shares in members.",
    "material_tests": "Describe the tested members there, or put the tested strength in members or decks.",
}


def rows_without_sections(network: Network) -> pl.DataFrame:
    """Cross-sections and material tests speak only through rows of `sections`."""
    return gather_findings(
        findings_on(
            network[table].join(network["sections"], on="bridge_id", how="anti", maintain_order="left"),
            table,
            None,
            f"is not used, because its bridge has no usable row in sections. {cure}",
            cause="not_used",
            severity="warning",
        )
        for table, cure in _WITHOUT_SECTIONS.items()
        if not network[table].is_empty()
    )


def with_unused_said(network: Network, rows: pl.DataFrame, table: str) -> pl.DataFrame:
    """Name, among the assumptions, the values in a table that none of the `rows` that came from them uses.

    Sections have their shapes, and their blanks are not yet filled.
    """
    inputs, key = network[table], ["bridge_id"] if table == "cross_sections" else ["bridge_id", *SOURCE]
    stated = {name: use for name, use in _USES[table].items() if inputs[name].null_count() < inputs.height}
    if not stated:
        return rows
    used = rows.select(*key, **{f"_{name}": use for name, use in stated.items()}).group_by(key).agg(pl.all().any())
    # A zero or a no says only that there is nothing to use.
    idle = {name: ~pl.col(f"_{name}") & pl.col(name).cast(pl.Float64, strict=False).ne_missing(0) for name in stated}
    notes = unused_values(inputs.join(used, on=key), table, idle)
    return assuming(rows, pl.col("bridge_id").replace_strict(*notes, default=None)) if notes.height else rows
