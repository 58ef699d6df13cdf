"""The kinds of row and of section, each as a condition on a row."""

import polars as pl

from ..selection import blank, given

SAGGING, HOGGING, SHEAR = (pl.col("effect") == effect for effect in ("sagging", "hogging", "shear"))

SLAB, T_BEAM, PRESTRESSED, COMPOSITE, ROUND = (
    pl.col("kind") == kind for kind in ("slab", "t_beam", "prestressed", "composite", "round_timber")
)
REINFORCED = pl.col("kind").is_in(["slab", "rectangle", "t_beam"])
CONCRETE = REINFORCED | PRESTRESSED
STEEL = pl.col("kind").is_in(["steel", "composite"])
TIMBER = pl.col("kind").is_in(["sawn_timber", "round_timber"])
FACTORY_MADE = STEEL | PRESTRESSED
OUTER = pl.col("beam") == "outer"

DEAD_LOADS = ("dead_steel_precast", "dead_in_situ", "dead_surfacing")
DECK_THICKNESS = pl.coalesce("deck_thickness_mm", pl.when(T_BEAM).then("top_depth"))

# Whether the row's geometry is enough to weigh everything that the member carries, and to place lanes on it.
WEIGHABLE = SLAB | (
    given("overhang_m") & (DECK_THICKNESS.is_not_null() | given("deck_weight_kpa") | (pl.col("deck_type") == "none"))
)
SHAREABLE = given("road_m") & (SLAB | given("beam_count"))

# The loads that are worked out from that geometry, since their effects are not stated.
DECK_WEIGHED, SURFACING_WEIGHED = WEIGHABLE & blank("dead_in_situ"), WEIGHABLE & blank("dead_surfacing")
MEMBER_WEIGHED = WEIGHABLE & pl.when(FACTORY_MADE).then(blank("dead_steel_precast")).otherwise(blank("dead_in_situ"))
