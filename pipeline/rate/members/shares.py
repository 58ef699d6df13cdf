"""Each beam's share of the loaded lanes, from the stiffness of its cross-section (6.4.3)."""

from functools import partial

import numpy as np
import polars as pl

from rating_kernels.analysis.lane_shares import Stiffness, lane_shares
from rating_kernels.clauses import load_sharing
from rating_kernels.clauses.common import difference, factored, in_proportion, ratio
from rating_kernels.compiling import Floats

from ...arrays import bools, floats, ints, series
from ...evidence.ledger import assuming, only_where
from ...evidence.members.kinds import (
    DECK_THICKNESS,
    OUTER,
    REINFORCED,
    ROUND,
    SHAREABLE,
    SHEAR,
    SLAB,
    STEEL,
    T_BEAM,
    TIMBER,
)
from ...evidence.selection import blank
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, evaluate, state
from ..load_cases import LaneLoad, evaluation_loads
from .shapes import BEAM, with_properties

# A slab is analysed as strips about this wide, in m.
_STRIP_M = 0.5
_LEAST_STRIPS, _MOST_STRIPS = 4, 60

_LANES = pl.col("lanes_loaded")
_TOTALS = ("one_lane", "two_lanes", "all_lanes")
_GRILLAGE = (
    "Grillage of {strips:.0f} members at {strip_m:.3f} m over {sharing_span:.2f} m: EI {beam_ei:.0f} and GJ"
    " {beam_gj:.0f} kN·m², with a deck of EI {deck_ei:.0f} and GJ {deck_gj:.0f} kN·m² per m [6.4.3]"
)
_PLACED = (
    "At their most adverse place on {road_m:.2f} m, an overload gives this member a share of {overload_lane:.3f}, one"
    " lane {one_lane:.3f}, two if loaded {two_lanes:.3f}, and all that are loaded {all_lanes:.3f} [6.4.3]"
)


def with_lane_shares(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Fill the blank shares of `SHAREABLE` rows; a slab's are for each metre of its width.

    `share_lane_1` is the most that one lane of traffic can give, and the next two are what further lanes can add to
    the total. `share_overload` is the most that an overload can give, on any of its kinds of wheel.
    """
    lacking = blank("share_lane_1") | blank("share_lane_2") | (blank("share_more_lanes") & (_LANES > 2))
    return only_where(rows, SHAREABLE & lacking, partial(_shared, rules))


def _shared(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    cases = evaluation_loads(rules)
    rows = state(_with_beam_stiffness(rules, _with_deck_stiffness(rules, _as_grillage(rules, rows))), _GRILLAGE)
    traffic = _greatest_shares(rules, rows, cases.posting.first_lane, _LANES)
    overload = _greatest_shares(rules, rows, cases.rating.first_lane, pl.lit(1))
    totals = (series(name, traffic[:, index]) for index, name in enumerate(_TOTALS))
    rows = state(rows.with_columns(*totals, series("overload_lane", overload[:, 0])), _PLACED)
    rows = state(rows, "The member is a metre of the slab's width", where=SLAB)

    first, second, further = (pl.col(name) for name in ("share_lane_1", "share_lane_2", "share_more_lanes"))
    # A stated first share does not lower the total of two lanes.
    added = difference.of(first="two_lanes", second=pl.min_horizontal("one_lane", first))
    rows = calculate(rows, where=second.is_null() & (_LANES > 1), share_lane_2=added.called("Share of the second lane"))
    added = difference.of(first="all_lanes", second="two_lanes").called("Share of further lanes")
    return assuming(
        calculate(rows, where=further.is_null() & (_LANES > 2), share_more_lanes=added),
        remark_if(pl.col("deck_ei") == 0, "Lanes are shared by the lever rule"),
        remark_if(SLAB & SHEAR, "A wheel at a slab's support is taken to spread only through the slab's depth"),
    ).with_columns(first.fill_null(pl.col("one_lane")), share_overload=pl.when(first.is_null()).then("overload_lane"))


def _as_grillage(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the count of `strips`, their spacing `strip_m`, the `sharing_span`, and how far a wheel spreads."""
    rows = evaluate(rows, strips=ratio.of(capacity="deck_width_m", demand=_STRIP_M))
    strips = pl.col("strips").round().clip(_LEAST_STRIPS, _MOST_STRIPS)
    rows = rows.with_columns(
        strips=pl.when(SLAB).then(strips).otherwise("beam_count"), strip_m="beam_spacing_m", sharing_span="span_m"
    )
    width = ratio.of(capacity="deck_width_m", demand=pl.col("strips")).called("Width of each strip of slab, in m")
    spread = in_proportion.of(value=rules.sections.slab_shear_spread, own="effective_depth_mm", reference=1000)
    rows = calculate(rows, where=SLAB, strip_m=width)
    rows = calculate(rows, where=SLAB & SHEAR, wheel_spread_m=spread.called("Spread to each side of a wheel, in m"))
    share = pl.col("effect").replace_strict(rules.sections.continuous_span_shares, return_dtype=pl.Float64)
    span = factored.of(factor=share, value=pl.col("span_m")).called("Simple span that shares load alike, in m")
    return calculate(rows, where=pl.col("model_continuous"), sharing_span=span.citing("assumed"))


def _with_deck_stiffness(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """`deck_ei` and `deck_gj`. Twisting only moves load between the bearings, so it earns nothing in shear."""
    moduli, cracked = rules.materials.moduli_mpa, rules.sections.cracked_stiffness
    thickness = pl.when(SLAB).then("depth_mm").otherwise(DECK_THICKNESS)
    timber = pl.when(pl.col("deck_type") == "timber").then(cracked["timber_deck"])
    concrete, own = SLAB | (pl.col("deck_type") == "concrete"), pl.col("deck_stiffness_knm2_per_m")
    bending = load_sharing.deck_stiffness.of(
        cracked=pl.when(concrete).then(cracked["deck"]).otherwise(timber),
        modulus=pl.when(concrete).then(moduli["concrete"]).otherwise(moduli["timber"]),
        thickness=thickness,
    )
    torsion = load_sharing.deck_torsion.of(
        cracked=cracked["torsion"],
        shear_ratio=rules.materials.shear_modulus_ratios["concrete"],
        modulus=moduli["concrete"],
        thickness=thickness,
    )
    rows = calculate(rows.with_columns(deck_ei=own), where=own.is_null(), deck_ei=bending)
    rows = calculate(rows, where=concrete & own.ne_missing(0) & ~SHEAR, deck_gj=torsion)
    return rows.with_columns(pl.col("deck_ei", "deck_gj").fill_null(0.0))


def _with_beam_stiffness(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """`beam_ei` and `beam_gj`. Reinforced concrete is cracked, and a beam's own torsion needs a deck cast with it."""
    moduli, cracked = rules.materials.moduli_mpa, rules.sections.cracked_stiffness
    family = pl.when(STEEL).then(pl.lit("steel")).when(TIMBER).then(pl.lit("timber")).otherwise(pl.lit("concrete"))
    modulus, composite = family.replace_strict(moduli, return_dtype=pl.Float64), pl.col("slab_depth") > 0
    as_steel = in_proportion.of(value="slab_width", own=moduli["concrete"], reference=moduli["steel"])
    as_steel = as_steel.called("Width of the deck as steel, in mm")
    rows = calculate(rows.with_columns(acting_width="slab_width"), where=STEEL & composite, acting_width=as_steel)
    rows = with_properties(rows, [(pl.col("acting_width"), pl.col("slab_depth")), *BEAM], "acting")
    rows = state(rows, "With its deck, I = {acting_inertia:.5g} mm⁴", where=composite)
    joined = T_BEAM | composite
    rows = state(rows, "Torsion constant of the beam, J = {beam_torsion:.5g} mm⁴", where=joined & ~SHEAR)
    bending = load_sharing.beam_stiffness.of(
        cracked=pl.when(REINFORCED).then(cracked["beam"]).otherwise(1.0),
        modulus=modulus,
        inertia=pl.col("acting_inertia"),
        scale=pl.when(SLAB).then("strip_m").when(ROUND).then(load_sharing.ROUND_INERTIA).otherwise(1.0),
    )
    torsion = load_sharing.beam_torsion.of(
        cracked=pl.when(STEEL).then(1.0).otherwise(cracked["torsion"]),
        shear_ratio=family.replace_strict(rules.materials.shear_modulus_ratios, return_dtype=pl.Float64),
        modulus=modulus,
        constant=pl.when(joined).then("beam_torsion").otherwise(0.0),
        deck=pl.when(T_BEAM).then(0.0).otherwise("deck_gj"),
        width=pl.col("strip_m"),
    )
    twists = ~SHEAR & (joined | (pl.col("deck_gj") > 0))
    rows = calculate(calculate(rows, beam_ei=bending), where=twists, beam_gj=torsion)
    return rows.with_columns(pl.col("beam_gj").fill_null(0.0))


def _greatest_shares(rules: RuleSet, rows: pl.DataFrame, load: LaneLoad, lanes: pl.Expr) -> Floats:
    """The greatest share of one lane of this load, of two together, and of `lanes` together.

    A load stands on each kind of wheel that is named for it, or on every kind if none is.
    """
    kinds = rules.sections.wheels_m
    own = [wheels for name, wheels in kinds.items() if name.partition("_")[0] == load.name.lower()]
    on_wheels = partial(
        lane_shares,
        beams=ints(rows, "strips"),
        spacing=floats(rows, "strip_m"),
        span=floats(rows, "sharing_span"),
        shear=bools(rows, SHEAR),
        per_metre=bools(rows, SLAB),
        stiffness=Stiffness(*(floats(rows, name) for name in Stiffness._fields)),
        first_beam=ints(rows, pl.when(SLAB | OUTER).then(0).otherwise(1)),
        stride=ints(rows, pl.when(OUTER).then(pl.col("strips") - 1).otherwise(1)),
        offset=floats(rows, "carriageway_offset_m"),
        carriageway=floats(rows, "road_m"),
        lanes=ints(rows, lanes),
        wheel_spread=floats(rows, pl.col("wheel_spread_m").fill_null(0.0)),
        lane_width=float(rules.loads.lane_width_m),
        axles=np.array(load.train.axles_kn, np.float64),
        places=np.cumsum([0.0, *load.train.spacings_m]),
        lane_load=float(load.train.lane_kn_per_m),
    )
    totals = [on_wheels(track=float(kind["track"]), wheel=float(kind["width"])) for kind in own or kinds.values()]
    return np.asarray(np.max(totals, axis=0))
