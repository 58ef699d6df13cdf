"""Dead load on one beam, or on a metre of slab, from its geometry (Table 6.4)."""

import polars as pl

from rating_kernels.clauses import dead_loads
from rating_kernels.clauses.common import factored, ratio, total

from ...arrays import series
from ...evidence.ledger import assuming, doubting
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..envelopes import UNIT_DEAD_LOAD, Stations
from .capacities import with_fill_stated
from .placing import SAGGING
from .shapes import OUTER, PRESTRESSED, SLAB, STEEL, T_BEAM, TIMBER

_DECK_THICKNESS = pl.coalesce("deck_thickness_mm", pl.when(T_BEAM).then("top_depth"))

# Whether the row's geometry is enough to weigh everything that the member carries.
WEIGHABLE = SLAB | (
    pl.col("overhang_m").is_not_null()
    & (_DECK_THICKNESS.is_not_null() | pl.col("deck_weight_kpa").is_not_null() | (pl.col("deck_type") == "none"))
)

LOAD_NAMES = {"load_steel_precast": "Steel or precast", "load_in_situ": "In-situ", "load_surfacing": "Surfacing"}

_FACTORY_MADE = STEEL | PRESTRESSED
_TIMBER_DECK = (pl.col("deck_type") == "timber") & ~SLAB
_CARRIED = pl.col("carried_m").fill_null(1.0)


def _weighed(kind: str) -> pl.Expr:
    return WEIGHABLE & pl.col(f"dead_{kind}").is_null()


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
    weighed = pl.when(_FACTORY_MADE).then(_weighed("steel_precast")).otherwise(_weighed("in_situ"))
    unit_weight = (
        pl.when(STEEL).then(weights["steel"]).when(TIMBER).then(weights["timber"]).otherwise(weights["concrete"])
    )
    stem = factored.of(factor="web_width", value="web_depth").called("Area below the deck, in mm²")
    rows = calculate(rows, where=weighed & T_BEAM, stem_area=stem)
    own = dead_loads.own_weight.of(unit_weight=unit_weight, area=pl.coalesce("stem_area", "beam_area"))
    rows = calculate(rows, where=weighed, member_load=own)
    allowed = weighed & pl.col("extra_dead_kn_per_m").is_null() & ~SLAB
    rows = assuming(rows, remark_if(allowed, f"Diaphragms and bracing taken as {fittings:.0%} of the beams' weight"))
    allowance = factored.of(factor=fittings, value="member_load").called("Diaphragms and bracing, in kN/m")
    rows = calculate(rows, where=allowed, extra_dead_kn_per_m=allowance.citing("assumed"))
    whole = total.of(first="member_load", second="extra_dead_kn_per_m").called("Member with its fittings, in kN/m")
    rows = calculate(rows, where=pl.col("extra_dead_kn_per_m").is_not_null(), member_load=whole)
    return rows.with_columns(
        load_steel_precast=pl.when(_FACTORY_MADE).then("member_load").when(WEIGHABLE).then(0.0),
    )


def _with_in_situ_load(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    weights, rails = rules.materials.unit_weights_kn_per_m3, rules.sections.default_edge_load_kn_per_m
    weighed, rail = _weighed("in_situ"), pl.col("edge_load_kn_per_m")
    usual_rail = (
        pl.when(_TIMBER_DECK)
        .then(rails["on_timber"])
        .when(pl.col("kerb_width_mm") > 0)
        .then(rails["with_kerb"])
        .otherwise(rails["without_kerb"])
    )
    rows = assuming(
        rows, remark_if(weighed & rail.is_null(), pl.format("Each handrail taken as {} kN/m", figure(usual_rail, 1)))
    )
    unit_weight = pl.col("deck_type").replace_strict({**weights, "none": 0.0}, return_dtype=pl.Float64)
    deck = dead_loads.layer_weight.of(unit_weight=unit_weight, thickness=_DECK_THICKNESS).called("Deck")
    rows = calculate(rows, where=weighed & ~SLAB & pl.col("deck_weight_kpa").is_null(), deck_weight_kpa=deck)
    sharers = pl.when(SLAB).then("deck_width_m").when(~OUTER).then("beam_count")
    return calculate(
        rows,
        where=weighed,
        edge_load=dead_loads.edge_load.of(
            unit_weight=weights["concrete"],
            width=pl.col("kerb_width_mm").fill_null(0.0),
            height=pl.col("kerb_height_mm").fill_null(0.0),
            rail=rail.fill_null(usual_rail),
        ),
        edge_share=ratio.of(capacity=2, demand=sharers).called("Equal share of the two edges"),
        load_in_situ=dead_loads.in_situ_load.of(
            member=pl.when(_FACTORY_MADE).then(0.0).otherwise("member_load"),
            deck=pl.when(~SLAB).then("deck_weight_kpa").fill_null(0.0),
            carried=_CARRIED,
            edge="edge_load",
            edge_share=pl.when(OUTER).then(1.0).otherwise("edge_share").fill_null(0.0),
        ),
    )


def _with_surfacing(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    weights, seals = rules.materials.unit_weights_kn_per_m3, rules.sections.default_surfacing_mm
    weighed, given, fill = _weighed("surfacing"), pl.col("surfacing_mm"), pl.col("fill_depth_m")
    usual = pl.when(_TIMBER_DECK).then(seals["on_timber"]).otherwise(seals["on_other"])
    surfaced = dead_loads.surfaced_width.of(
        carried="carried_m", deck="deck_width_m", road=pl.col("road_m"), offset="carriageway_offset_m"
    )
    seal = dead_loads.layer_weight.of(unit_weight=weights["surfacing"], thickness=given.fill_null(usual))
    load = factored.of(factor="surfacing_kpa", value=pl.coalesce("surfaced_m", _CARRIED))
    rows = calculate(
        calculate(rows, where=weighed & OUTER, surfaced_m=surfaced),
        where=weighed,
        surfacing_kpa=seal.called("Surfacing"),
        seal_load=load.called("Surfacing load, in kN/m"),
    )
    filled = dead_loads.fill_load.of(
        unit_weight=weights["fill"], depth="fill_depth_m", carried=_CARRIED, surfacing="seal_load"
    )
    rows = calculate(rows.with_columns(load_surfacing="seal_load"), where=fill > 0, load_surfacing=filled)
    buried = pl.col("load_surfacing") > pl.col("seal_load")
    rows = assuming(
        with_fill_stated(rows, ~weighed),
        remark_if(given.is_not_null() & buried, "The depth of fill is taken to include the surfacing"),
        remark_if(given.is_null() & ~buried, pl.format("Surfacing taken as {} mm", figure(usual))),
        remark_if(~WEIGHABLE & pl.col("dead_surfacing").is_null(), "No surfacing load is given or allowed for"),
    )
    unknown_fill = weighed & (pl.col("form") == "culvert") & fill.is_null()
    return doubting(rows, unknown_fill, "No fill is given or allowed for", "fill_depth_m")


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
        rows = rows.with_columns(pl.col(dead).fill_null(pl.when(WEIGHABLE).then(0.0)))
    return rows
