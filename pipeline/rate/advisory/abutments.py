"""Integral abutments (3rd edition 4.8.2) and settlement slabs (4.12.2)."""

from collections.abc import Iterator

import polars as pl

from rating_kernels.clauses.common import factored

from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..outcome import Outcome
from .advice import NOTHING, Check, advise, by_material, said, unused

_INTEGRAL = pl.col("abutment_type").is_in(["integral", "semi_integral"])
_LENGTH = pl.max_horizontal("length_m", "total_length_m")
_LENGTH_CLAUSE, _SLAB_CLAUSE = "3rd edition 4.8.2 a", "3rd edition 4.12.2"


def integral_length(rules: RuleSet, bridges: pl.DataFrame, abutments: pl.DataFrame) -> Iterator[Outcome]:
    """One check a bridge, on its longest length. A monolithic bridge is integral unless its abutments say otherwise."""
    stated = abutments.group_by("bridge_id").agg(_INTEGRAL.max(), pl.max("integral_length_m", "intermediate_joint"))
    rows = bridges.join(stated, on="bridge_id", how="left", maintain_order="left")
    uncovered = pl.col("form").is_in(["culvert", "arch"]) | pl.col("material").is_in(["timber", "masonry"])
    applies = pl.coalesce("abutment_type", "monolithic", False) & ~uncovered.fill_null(False)
    yield unused(rows, "abutments", {"integral_length_m": ~applies, "intermediate_joint": ~applies})

    length, limit = pl.coalesce("integral_length_m", _LENGTH), by_material(**rules.advisory.integral_length_m)
    rows = state(
        rows.filter(applies).with_columns(demand=length, capacity=limit, item_id=NOTHING).drop_nulls("demand"),
        f"Length between the abutments = {{demand:.1f}} m [{_LENGTH_CLAUSE}]",
        f"Limit for its material = {{capacity:.0f}} m [{_LENGTH_CLAUSE}]",
    )
    jointed = factored.of(factor=rules.advisory.jointed_length_factor, value="capacity").citing(_LENGTH_CLAUSE)
    yield advise(
        calculate(rows, where=pl.col("intermediate_joint"), capacity=jointed.called("Limit in m, with a deck joint")),
        Check("integral length", _LENGTH_CLAUSE, "m"),
        finding=said("It is integral over {demand} m, and the limit is {capacity} m"),
        remedy="Have the piles analysed for the deck's change of length, and inspect the approaches.",
        estimated=pl.col("material").fill_null("other") == "other",
    )


def settlement_slabs(rules: RuleSet, rows: pl.DataFrame) -> Iterator[Outcome]:
    """Whether there is one where it is needed, and its length, depth and ties."""
    slab, absent = rules.advisory.settlement_slab, pl.col("settlement_slab").eq_missing(False)
    idle = {"slab_waived": ~absent | _INTEGRAL, "slab_sliding_kn": pl.col("slab_tie_strength_kn").is_null()}
    yield unused(rows, "abutments", idle)
    yield _presence(rows, rules.advisory.least_cover_m)

    needed = pl.when(slab["long_bridge_m"] < _LENGTH).then(slab["long_bridge_length_m"]).otherwise(slab["length_m"])
    yield advise(
        rows.drop_nulls("slab_length_m").with_columns(capacity="slab_length_m", demand=needed),
        Check("settlement slab length", _SLAB_CLAUSE, "m"),
        f"A slab needs {slab['length_m']:g} m, or {slab['long_bridge_length_m']:g} m on a bridge longer than"
        f" {slab['long_bridge_m']:g} m [{_SLAB_CLAUSE}]",
        "This one needs {demand:.1f} m and has {capacity:.2f} m",
        finding=said("The settlement slab is {capacity} m long, and needs {demand} m"),
        remedy="Watch the approach for a step, and lengthen the slab when it is next rebuilt.",
        lacking=remark_if(_LENGTH.is_null(), "The bridge's length is not given."),
    )
    yield advise(
        rows.drop_nulls("slab_depth_m").with_columns(capacity="slab_depth_m", demand=slab["depth_m"]),
        Check("settlement slab depth", _SLAB_CLAUSE, "m"),
        f"The slab is {{capacity:.2f}} m below the road, and needs {{demand:.2f}} m [{_SLAB_CLAUSE}]",
        finding=said("The settlement slab is {capacity} m below the road, and needs {demand} m"),
        remedy="Watch the surfacing for cracks at the slab's far end.",
    )
    tied = rows.drop_nulls("slab_tie_strength_kn").with_columns(capacity="slab_tie_strength_kn")
    sliding = factored.of(factor=slab["tie_factor"], value="slab_sliding_kn").citing(_SLAB_CLAUSE)
    tied = state(tied, "The ties hold {capacity:.0f} kN")
    tied = calculate(tied, demand=sliding.called("Needed against sliding, in kN"))
    untied = pl.col("capacity") == 0
    yield advise(
        tied,
        Check("settlement slab ties", _SLAB_CLAUSE, "kN"),
        finding=pl.when(untied)
        .then(pl.lit("The settlement slab is not tied to the structure"))
        .otherwise(said("The settlement slab's ties hold {capacity} kN, and need {demand} kN")),
        remedy="Tie the slab to the structure, so that it cannot be pulled off its seat.",
        lacking=remark_if(pl.col("slab_sliding_kn").is_null(), "Give slab_sliding_kn."),
        fails_outright=untied,
    )


def _presence(rows: pl.DataFrame, least_cover_m: float) -> Outcome:
    """An integral abutment always needs a slab. A buried structure needs one only under shallow cover (4.10.1)."""
    buried = (pl.col("form") == "culvert") | pl.col("cover_m").is_not_null()
    deep = (buried & (pl.coalesce("cover_m", "fill_depth_m") >= least_cover_m)).fill_null(False)
    needed = ~deep & (_INTEGRAL.fill_null(False) | ~pl.col("slab_waived").fill_null(False))
    described = pl.any_horizontal(pl.col("slab_length_m", "slab_depth_m", "slab_tie_strength_kn").is_not_null())
    present = pl.coalesce("settlement_slab", pl.when(described).then(True))
    rows = rows.with_columns(capacity=present.cast(pl.Float64), demand=needed.cast(pl.Float64)).drop_nulls("capacity")
    return advise(
        rows,
        Check("settlement slab", _SLAB_CLAUSE, None),
        "It needs {demand:.0f} slab, and has {capacity:.0f} [3rd edition 4.12.2, 4.8.2 c, 4.10.1]",
        finding=pl.when(_INTEGRAL)
        .then(pl.lit("There is no settlement slab, and an integral abutment needs one"))
        .otherwise(pl.lit("There is no settlement slab")),
        remedy="Watch the approach for settlement, and add a slab when it is next rebuilt.",
    )
