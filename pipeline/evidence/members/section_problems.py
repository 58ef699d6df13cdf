"""Sections that are incomplete or impossible. Each is refused, so that it cannot give a result that looks right.

The problems stand in the order in which a user would want to hear of them.
"""

import polars as pl

from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..condition import IS_DETERIORATED, with_condition
from ..ledger import Ledger, Problem, assuming, doubting
from ..network import Network
from ..selection import among, blank, given
from .kinds import (
    COMPOSITE,
    CONCRETE,
    HOGGING,
    PRESTRESSED,
    REINFORCED,
    ROUND,
    SAGGING,
    SHAREABLE,
    SHEAR,
    SLAB,
    STEEL,
    T_BEAM,
    TIMBER,
    WEIGHABLE,
)

# Units that touch may seem to overlap by this much, where their spacing is rounded.
_TOUCHING_MM = 10

_TOP_TENDONS = given("tendon_area_mm2") & (pl.col("tendon_depth_mm") < pl.col("half_depth"))


def _incomplete() -> list[Problem]:
    needs = {
        "width_mm": ~(SLAB | STEEL | ROUND),
        "web_thickness_mm": STEEL,
        "flange_width_mm": STEEL
        | (PRESTRESSED & given("flange_thickness_mm"))
        | (T_BEAM & SAGGING & blank("beam_count")),
        "flange_thickness_mm": STEEL
        | (PRESTRESSED & given("flange_width_mm"))
        | (T_BEAM & (pl.col("top_depth") == 0) & SAGGING),
        "bottom_flange_width_mm": PRESTRESSED & given("bottom_flange_thickness_mm"),
        "bottom_flange_thickness_mm": PRESTRESSED & given("bottom_flange_width_mm"),
        "effective_depth_mm": REINFORCED | (CONCRETE & given("bars")),
        "compression_bar_depth_mm": CONCRETE & (pl.col("compression_bar_area_mm2") > 0),
        "stirrup_spacing_mm": CONCRETE & (pl.col("stirrup_area_mm2") > 0),
        "stirrup_area_mm2": CONCRETE & given("stirrup_spacing_mm"),
        "tendon_area_mm2": PRESTRESSED & ~HOGGING,
        "tendon_depth_mm": PRESTRESSED & given("tendon_area_mm2"),
        "prestress_kn": PRESTRESSED & given("tendon_area_mm2"),
        "bending_strength_mpa": TIMBER & ~SHEAR,
        "shear_strength_mpa": TIMBER & SHEAR,
    }
    lacking = pl.format("is blank, and this {} section needs it. Take it from the drawings.", "kind")
    return [
        *(Problem(name, "section_incomplete", needed & blank(name), lacking) for name, needed in needs.items()),
        Problem(
            "bar_area_mm2",
            "section_incomplete",
            blank("bars") & ((REINFORCED & ~SHEAR) | (PRESTRESSED & HOGGING & ~_TOP_TENDONS)),
            "there are no tension bars. Give their area, or bar_diameter_mm with bar_count or bar_spacing_mm.",
        ),
    ]


def _impossible(rules: RuleSet) -> list[Problem]:
    limits = rules.sections.proportions
    slenderness = pl.col("span_to_depth")
    outside = "puts steel outside the concrete. Check it against depth_mm, and that both are in millimetres."
    widest = pl.max_horizontal("web_width", "bottom_width", pl.when(~T_BEAM).then("top_width"))
    narrow = pl.any_horizontal(
        (pl.col(f"{part}_depth") > 0) & (pl.col(f"{part}_width") < pl.col("web_width")) for part in ("top", "bottom")
    )
    return [
        Problem(
            "depth_mm",
            "depth_out_of_proportion",
            ~slenderness.is_between(limits["least_span_to_depth"], limits["greatest_span_to_depth"]),
            pl.format("the span is {} times this depth. Check that it is in millimetres.", figure(slenderness, 1)),
        ),
        Problem(
            "effective_depth_mm",
            "steel_outside_concrete",
            CONCRETE & (pl.col("effective_depth_mm") >= pl.col("overall_depth")),
            outside,
        ),
        Problem(
            "tendon_depth_mm",
            "steel_outside_concrete",
            PRESTRESSED & (pl.col("tendon_depth_mm") >= pl.col("depth_mm")),
            outside,
        ),
        Problem(
            "effective_depth_mm",
            "bars_on_compression_side",
            REINFORCED & (pl.col("effective_depth_mm") < pl.col("third_depth")),
            "puts the tension bars near the compression face. Measure from that face: the soffit, on a hogging row.",
        ),
        Problem(
            "compression_bar_depth_mm",
            "bars_on_tension_side",
            CONCRETE & (pl.col("compression_bar_depth_mm") > pl.col("half_depth")),
            "puts the compression bars in the tension half. Measure from the compression face.",
        ),
        Problem(
            "flange_thickness_mm",
            "flanges_leave_no_web",
            pl.col("web_depth") <= 0,
            "the flanges fill the whole depth. Check their thicknesses and depth_mm.",
        ),
        Problem(
            "flange_width_mm",
            "flange_narrower_than_web",
            narrow,
            "a flange is narrower than the web. Check the widths, and the spacing of the beams.",
        ),
        Problem(
            None,
            "beams_overlap",
            ~SLAB & (widest > pl.col("beam_spacing_mm") + _TOUCHING_MM),
            "the beams are wider than their spacing. Check their widths, and beam_spacing_m in cross_sections.",
        ),
        Problem(
            "bar_area_mm2",
            "too_much_steel",
            CONCRETE & (pl.col("steel_ratio") > limits["greatest_steel_ratio"]),
            "this much steel would not fit in the concrete. Give one beam's steel in mm², or a metre's for a slab.",
        ),
        Problem(
            "prestress_kn",
            "prestress_above_strength",
            PRESTRESSED & (pl.col("prestress_kn") > pl.col("greatest_prestress_kn")),
            pl.format(
                "is too near the {} kN that breaks the tendons. Give the force after losses.",
                figure(pl.col("breaking_kn")),
            ),
        ),
    ]


def _without_its_deck() -> list[Problem]:
    acting_deck = pl.col("slab_depth") > 0
    own_weight = given("dead_steel_precast") | given("dead_in_situ")
    return [
        Problem(
            "beam",
            "no_inner_beam",
            (pl.col("beam") == "inner") & (pl.col("beam_count") == 2),
            "a deck on two beams has no inner one. Write outer, or correct beam_count.",
        ),
        Problem(
            "kind",
            "no_composite_deck",
            (COMPOSITE | acting_deck) & ~(acting_deck & given("beam_count") & (pl.col("deck_type") == "concrete")),
            "a composite beam needs a concrete deck. Give its beams and deck_thickness_mm in cross_sections.",
        ),
        Problem(
            None,
            "no_dead_load",
            ~WEIGHABLE & ~own_weight,
            "its dead load cannot be worked out. Give the beams, deck thickness and width in cross_sections, or state"
            " the dead load effects.",
        ),
        Problem(
            None,
            "no_width",
            SLAB & ~SHAREABLE & blank("share_lane_1"),
            "a slab needs its width to share the lanes. Give carriageway_width_m in the bridges table.",
        ),
    ]


UNLOADED = Problem(
    None,
    "beam_not_loaded",
    pl.min_horizontal("share_lane_1", "share_overload").lt(0.001) & blank("trial"),
    "no lane loads this beam. Check the widths and carriageway_offset_m in cross_sections.",
)


def usable_sections(network: Network, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """The sections that can be rated. `rows` have their shapes, and the proportions that `_impossible` compares."""
    rows = ledger.reject(rows, *_incomplete(), *_impossible(network.rules), *_without_its_deck())
    loose_deck = PRESTRESSED & (pl.col("deck_thickness_mm") > 0) & (pl.col("slab_depth") == 0)
    loose = "The deck is not shown to be fastened, so it does not act with the prestressed beams"
    rows = doubting(
        assuming(rows, remark_if(loose_deck, loose)),
        PRESTRESSED & HOGGING & given("tendon_area_mm2"),
        "Service stresses over the piers are not checked",
        "members: the capacity in service over the piers",
    )
    return _with_fastenings_doubted(network["inspections"], rows)


def _with_fastenings_doubted(inspections: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """A timber deck holds its beams only while its fastenings are sound (6.4.4 e)."""
    of_decks = inspections.filter(pl.col("component") == "deck")
    poor = with_condition(rows.select("bridge_id").unique(), of_decks, "deck").filter(IS_DETERIORATED)
    holds = pl.col("deck_fastened") & (pl.col("deck_type") == "timber") & SAGGING & ~CONCRETE & ~ROUND
    return doubting(
        rows,
        holds & among(poor),
        "The timber deck is taken to hold the beams, though it is deteriorated",
        "deck_fastened: whether the deck's fastenings are still sound",
    )
