"""Rows of `sections`: from what the drawings show to strength, dead load and lane shares (6.3, 6.4)."""

from functools import partial

import polars as pl

from rating_kernels.clauses.common import greater

from ...evidence import Network, with_condition
from ...evidence.condition import IS_DETERIORATED
from ...evidence.ledger import Ledger, assuming, doubting, only_where, stacked
from ...remarks import remark_if
from ...schema import with_blanks
from ..calculation import calculate
from .capacities import at_ultimate
from .concrete import concrete_flexure, with_bars, with_tendons
from .concrete_shear import concrete_shear
from .cross_section import on_each_beam, with_cross_section
from .dead_load import with_dead_effects, with_line_loads
from .implied import at_critical_sections, for_each_effect, with_and_without_fill, with_hinged_piers
from .materials import with_strengths
from .placing import (
    HOGGING,
    OFF_THE_BRIDGE,
    SAGGING,
    SHEAR,
    loaded,
    on_bridge,
    on_each_span,
    span_length,
    with_inspection,
)
from .redistribution import redistributed
from .section_problems import UNLOADED, section_problems
from .service_stress import at_service
from .shapes import CONCRETE, MATERIALS, PRESTRESSED, ROUND, SLAB, STEEL, TIMBER, with_shape
from .shares import with_lane_shares
from .stated_shares import with_default_shares, with_restraint
from .steel import steel_flexure, steel_shear
from .timber import timber_flexure, timber_shear
from .unused import with_unused_said
from .used_columns import CROSS_SECTION_COLUMNS, SECTION_COLUMNS

_STRENGTHS = (
    (CONCRETE & ~SHEAR, concrete_flexure),
    (CONCRETE & SHEAR, concrete_shear),
    (STEEL & ~SHEAR, steel_flexure),
    (STEEL & SHEAR, steel_shear),
    (TIMBER & ~SHEAR, timber_flexure),
    (TIMBER & SHEAR, timber_shear),
)
_OF_STRENGTH = pl.Schema({"strength": float, "ductile": bool, "limit_state": str})
# A section that is wholly lost keeps this much, so that its plates still have a slenderness.
_LEAST_SOUND = 1e-6


def section_rows(network: Network, ledger: Ledger) -> pl.DataFrame:
    """A row for each check that the usable sections give, with its net capacities and live load effects."""
    rules = network.rules
    rows = _described(network, ledger)
    if rows.is_empty():
        return rows
    rows = with_strengths(rules, network["material_tests"], rows, ledger)
    rows = with_lane_shares(rules, with_line_loads(rules, rows))
    rows = with_restraint(ledger.reject(with_default_shares(rules, rows), UNLOADED))
    in_service = rows.filter(PRESTRESSED & SAGGING).with_columns(in_service=True)
    for chosen, strength in _STRENGTHS:
        rows = only_where(rows, chosen, partial(strength, rules))
    rows = with_blanks(stacked(rows, in_service), _OF_STRENGTH).with_columns(pl.col("in_service").fill_null(False))
    rows = loaded(network, with_hinged_piers(redistributed(network, rows, ledger)), ledger)
    if rows.is_empty():
        return rows
    rows = only_where(with_dead_effects(network.bridges, rows), ~pl.col("in_service"), partial(at_ultimate, rules))
    return only_where(rows, pl.col("in_service"), partial(at_service, rules)).with_columns(
        basis=pl.lit("section"),
        qualifier=pl.concat_str(
            pl.coalesce(pl.format("{} beam", "beam"), remark_if(SLAB, "a metre of slab"), pl.lit("section")),
            remark_if(pl.col("as_simple_span"), "as a simple span"),
            remark_if(pl.col("bare"), "without its fill"),
            "limit_state",
            separator=", ",
            ignore_nulls=True,
        ),
    )


def _described(network: Network, ledger: Ledger) -> pl.DataFrame:
    """The sections that can be rated, each on one span and one beam and for one effect, with its shape."""
    rules = network.rules
    rows = on_bridge(network, network["sections"], "year_built", "form", "fill_depth_m")
    rows = ledger.reject(rows, *OFF_THE_BRIDGE)
    tested = network["material_tests"].filter(material="reinforcement")["bridge_id"]
    rows = on_each_span(rows, pl.lit(True)).with_columns(
        material=pl.col("kind").replace_strict(MATERIALS, return_dtype=pl.String),
        timber=TIMBER,
        span_m=span_length(),
        bars_tested=pl.col("bridge_id").is_in(tested.implode()),
    )
    rows = on_each_beam(with_cross_section(network, with_bars(rows), ledger.of("cross_sections")))
    rows = with_inspection(network, at_critical_sections(rules, for_each_effect(rules, rows)))
    trace = greater.of(first="sound", second=_LEAST_SOUND).called("Share kept, so that the section has a shape")
    rows = with_shape(rules, calculate(rows, where=pl.col("sound") < _LEAST_SOUND, sound=trace))
    rows = with_unused_said(rows, network["sections"], "sections", SECTION_COLUMNS)
    rows = with_unused_said(rows, network["cross_sections"], "cross_sections", CROSS_SECTION_COLUMNS, ["bridge_id"])
    rows = with_tendons(rules, rows)
    loose_deck = PRESTRESSED & (pl.col("deck_thickness_mm") > 0) & (pl.col("slab_depth") == 0)
    rows = assuming(
        rows,
        remark_if(loose_deck, "The deck is not shown to be fastened, so it does not act with the prestressed beams"),
    )
    rows = doubting(
        rows,
        PRESTRESSED & HOGGING & pl.col("tendon_area_mm2").is_not_null(),
        "Service stresses over the piers are not checked",
        "members: the capacity in service over the piers",
    )
    rows = _with_fastenings_doubted(network["inspections"], rows)
    return with_and_without_fill(ledger.reject(rows, *section_problems(rules)))


def _with_fastenings_doubted(inspections: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """A timber deck holds its beams only while its fastenings are sound (6.4.4 e)."""
    of_decks = inspections.filter(pl.col("component") == "deck")
    poor = with_condition(rows.select("bridge_id").unique(), of_decks, "deck").filter(IS_DETERIORATED)
    holds = pl.col("deck_fastened") & (pl.col("deck_type") == "timber") & SAGGING & ~CONCRETE & ~ROUND
    return doubting(
        rows,
        holds & pl.col("bridge_id").is_in(poor["bridge_id"].implode()),
        "The timber deck is taken to hold the beams, though it is deteriorated",
        "deck_fastened: whether the deck's fastenings are still sound",
    )
