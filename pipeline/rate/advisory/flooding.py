"""Superstructures that a flood reaches (3rd edition 4.11)."""

from collections.abc import Iterator

import polars as pl

from rating_kernels.clauses.advisory import limited_share, upthrust
from rating_kernels.clauses.common import difference

from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..outcome import Outcome
from .advice import IS_CONCRETE, Check, advise, said, unused

_CLAUSE = "3rd edition 4.11"


def flooding(rules: RuleSet, rows: pl.DataFrame) -> Iterator[Outcome]:
    """Whether the flood reaches the soffit and, under a concrete deck, whether its upthrust exceeds the weight."""
    above = difference.of(first="flood_level_m", second="soffit_level_m")
    rows = calculate(rows, immersion=above.called("Flood above the soffit, in m").citing(_CLAUSE))
    vented, material, wet = pl.col("air_ducts").fill_null(False), pl.col("material"), pl.col("immersion") > 0
    remedies = [
        remark_if(material == "prestressed_concrete", "Check the stresses where upthrust adds to that of the tendons."),
        remark_if(material == "composite", "Check the steel that holds the deck down to the beams."),
        pl.lit("Check the superstructure and its hold-downs when submerged."),
        remark_if(~vented, "Form ducts high in the webs to release trapped air."),
    ]
    yield advise(
        rows.with_columns(capacity=0.0, demand="immersion"),
        Check("flood level", _CLAUSE, "m"),
        finding=said("The design flood is {demand} m above the soffit"),
        remedy=pl.concat_str(remedies, separator=" ", ignore_nulls=True),
    )

    lifted = wet & (IS_CONCRETE | material.eq_missing("composite")) & pl.col("superstructure_weight_kn").is_not_null()
    idle = {"air_ducts": ~wet, "superstructure_depth_m": ~lifted, "trapped_air_m3": ~lifted | vented}
    yield unused(rows, "flood_levels", idle)
    weights, depth_unknown = rules.advisory.flood_weights, pl.col("superstructure_depth_m").is_null()
    rows = rows.filter(lifted).with_columns(capacity="superstructure_weight_kn", submerged=1.0)
    rows = state(
        rows, "Its depth is not given, so the submerged share is taken as {submerged:.0f}", where=depth_unknown
    )
    share = limited_share.of(part="immersion", whole="superstructure_depth_m", most=1).called("Submerged share")
    lift = upthrust.of(
        water_kn_per_m3=weights["water_kn_per_m3"],
        submerged="submerged",
        weight_kn="superstructure_weight_kn",
        solid_kn_per_m3=weights["structure_kn_per_m3"],
        air_m3=pl.when(~vented).then("trapped_air_m3").fill_null(0.0),
    )
    yield advise(
        calculate(calculate(rows, where=~depth_unknown, submerged=share), demand=lift),
        Check("flood upthrust", _CLAUSE, "kN"),
        finding=said("Upthrust in the flood is {demand} kN, and the superstructure weighs {capacity} kN"),
        remedy="Vent the trapped air, and hold the spans down.",
        estimated=depth_unknown,
        lacking=remark_if(~vented & pl.col("trapped_air_m3").is_null(), "Give trapped_air_m3."),
    )
