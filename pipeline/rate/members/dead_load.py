"""Dead load on one beam, or on a metre of slab, from its geometry (Table 6.4)."""

import polars as pl

from rating_kernels.clauses import dead_loads
from rating_kernels.clauses.common import factored, ratio, total

from ...arrays import series
from ...evidence.ledger import assuming
from ...evidence.members.defaults import with_surfacing_said
from ...evidence.members.kinds import (
    DEAD_LOADS,
    DECK_THICKNESS,
    DECK_WEIGHED,
    FACTORY_MADE,
    MEMBER_WEIGHED,
    OUTER,
    PRESTRESSED,
    SAGGING,
    SLAB,
    STEEL,
    SURFACING_WEIGHED,
    T_BEAM,
    TIMBER,
    WEIGHABLE,
)
from ...evidence.selection import blank, given
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..envelopes import UNIT_DEAD_LOAD, Stations

LOAD_NAMES = {"load_steel_precast": "Steel or precast", "load_in_situ": "In-situ", "load_surfacing": "Surfacing"}
_CARRIED = pl.col("carried_m").fill_null(1.0)


def with_line_loads(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `load_steel_precast`, `load_in_situ` and `load_surfacing` in kN/m, where the effect is not stated.

    A beam carries the deck half way to its neighbours. The outer beam carries all of its kerb and rail, and an inner
    beam an equal share as well, so that neither errs low.
    """
    carried = total.of(first="inside_m", second=pl.col("outside_m")).called("Width of deck on the beam, in m")
    rows = _with_own_weight(rules, calculate(rows, where=WEIGHABLE & ~SLAB, carried_m=carried))
    return _with_surfacing(rules, _with_in_situ_load(rules, rows))


def _with_own_weight(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    weights, fittings = rules.materials.unit_weights_kn_per_m3, rules.sections.fittings_share
    material = pl.when(STEEL).then(weights["steel"]).when(TIMBER).then(weights["timber"])
    stem = factored.of(factor="web_width", value="web_depth").called("Area below the deck, in mm²")
    rows = calculate(rows, where=MEMBER_WEIGHED & T_BEAM, stem_area=stem)
    area = pl.coalesce("stem_area", "beam_area")
    own = dead_loads.own_weight.of(unit_weight=material.otherwise(weights["concrete"]), area=area)
    rows = calculate(rows, where=MEMBER_WEIGHED, member_load=own)
    allowed = MEMBER_WEIGHED & blank("extra_dead_kn_per_m") & ~SLAB
    rows = assuming(rows, remark_if(allowed, f"Diaphragms and bracing taken as {fittings:.0%} of the beams' weight"))
    allowance = factored.of(factor=fittings, value="member_load").called("Diaphragms and bracing, in kN/m")
    rows = calculate(rows, where=allowed, extra_dead_kn_per_m=allowance.citing("assumed"))
    whole = total.of(first="member_load", second="extra_dead_kn_per_m").called("Member with its fittings, in kN/m")
    rows = calculate(rows, where=given("extra_dead_kn_per_m"), member_load=whole)
    return rows.with_columns(load_steel_precast=pl.when(FACTORY_MADE).then("member_load").when(WEIGHABLE).then(0.0))


def _with_in_situ_load(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    weights = rules.materials.unit_weights_kn_per_m3
    unit_weight = pl.col("deck_type").replace_strict({**weights, "none": 0.0}, return_dtype=pl.Float64)
    deck = dead_loads.layer_weight.of(unit_weight=unit_weight, thickness=DECK_THICKNESS).called("Deck")
    rows = calculate(rows, where=DECK_WEIGHED & ~SLAB & blank("deck_weight_kpa"), deck_weight_kpa=deck)
    sharers = pl.when(SLAB).then("deck_width_m").when(~OUTER).then("beam_count")
    return calculate(
        rows,
        where=DECK_WEIGHED,
        edge_load=dead_loads.edge_load.of(
            unit_weight=weights["concrete"],
            width=pl.col("kerb_width_mm").fill_null(0.0),
            height=pl.col("kerb_height_mm").fill_null(0.0),
            rail=pl.col("rail_kn_per_m"),
        ),
        edge_share=ratio.of(capacity=2, demand=sharers).called("Equal share of the two edges"),
        load_in_situ=dead_loads.in_situ_load.of(
            member=pl.when(FACTORY_MADE).then(0.0).otherwise("member_load"),
            deck=pl.when(~SLAB).then("deck_weight_kpa").fill_null(0.0),
            carried=_CARRIED,
            edge="edge_load",
            edge_share=pl.when(OUTER).then(1.0).otherwise("edge_share").fill_null(0.0),
        ),
    )


def _with_surfacing(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    weights = rules.materials.unit_weights_kn_per_m3
    surfaced = dead_loads.surfaced_width.of(
        carried="carried_m", deck="deck_width_m", road=pl.col("road_m"), offset="carriageway_offset_m"
    )
    seal = dead_loads.layer_weight.of(unit_weight=weights["surfacing"], thickness=pl.col("seal_mm"))
    load = factored.of(factor="surfacing_kpa", value=pl.coalesce("surfaced_m", _CARRIED))
    rows = calculate(
        calculate(rows, where=SURFACING_WEIGHED & OUTER, surfaced_m=surfaced),
        where=SURFACING_WEIGHED,
        surfacing_kpa=seal.called("Surfacing"),
        seal_load=load.called("Surfacing load, in kN/m"),
    )
    filled = dead_loads.fill_load.of(
        unit_weight=weights["fill"], depth="fill_depth_m", carried=_CARRIED, surfacing="seal_load"
    )
    rows = rows.with_columns(load_surfacing="seal_load")
    rows = calculate(rows, where=pl.col("fill_depth_m") > 0, load_surfacing=filled)
    return with_surfacing_said(rows, buried=pl.col("load_surfacing") > pl.col("seal_load"))


def with_dead_effects(bridges: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """Fill each blank dead load effect from its line load. Dead load that would relieve the section counts as none.

    Prestressed beams sag as simple spans under all but their surfacing, since continuity is made after the deck.
    """
    erected = rows.with_columns(as_simple_span=pl.col("as_simple_span") | (PRESTRESSED & SAGGING))
    rows = rows.with_columns(
        series("unit_effect", Stations(bridges, rows).effects(UNIT_DEAD_LOAD)).clip(0),
        series("erected_effect", Stations(bridges, erected).effects(UNIT_DEAD_LOAD)).clip(0),
    )
    staged = WEIGHABLE & (pl.col("erected_effect") != pl.col("unit_effect"))
    rows = state(rows, "Effect of 1 kN/m on the line model = {unit_effect:.3f}", where=WEIGHABLE)
    rows = state(rows, "Effect of 1 kN/m before the spans are joined = {erected_effect:.3f}", where=staged)
    for load, name in LOAD_NAMES.items():
        dead, unit = load.replace("load", "dead"), "unit_effect" if load == "load_surfacing" else "erected_effect"
        effect = factored.of(factor=pl.col(load), value=pl.col(unit)).called(f"{name} effect").citing("Table 6.4")
        rows = calculate(rows, where=pl.col(dead).is_null() & (pl.col(load) > 0), **{dead: effect})
    return rows.with_columns(pl.col(DEAD_LOADS).fill_null(pl.when(WEIGHABLE).then(0.0)))
