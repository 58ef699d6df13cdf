"""Sections that are incomplete or impossible. Each is refused, so that it cannot give a result that looks right."""

import polars as pl

from ...evidence.ledger import Problem
from ...remarks import figure
from ...rules import RuleSet
from .dead_load import WEIGHABLE
from .placing import HOGGING, SAGGING, SHEAR
from .shapes import COMPOSITE, CONCRETE, PRESTRESSED, REINFORCED, ROUND, SLAB, STEEL, T_BEAM, TIMBER
from .shares import SHAREABLE

# Units that touch may seem to overlap by this much, where their spacing is rounded.
_TOUCHING_MM = 10

_DEPTH = pl.col("depth_mm")
_HAS_BARS = pl.col("bars").is_not_null()
_TOP_TENDONS = pl.col("tendon_area_mm2").is_not_null() & (pl.col("tendon_depth_mm") < _DEPTH / 2)


def _given(column: str) -> pl.Expr:
    return pl.col(column).is_not_null()


def _incomplete() -> list[Problem]:
    needs = {
        "width_mm": ~(SLAB | STEEL | ROUND),
        "web_thickness_mm": STEEL,
        "flange_width_mm": STEEL
        | (PRESTRESSED & _given("flange_thickness_mm"))
        | (T_BEAM & SAGGING & ~_given("beam_count")),
        "flange_thickness_mm": STEEL
        | (PRESTRESSED & _given("flange_width_mm"))
        | (T_BEAM & (pl.col("top_depth") == 0) & SAGGING),
        "bottom_flange_width_mm": PRESTRESSED & _given("bottom_flange_thickness_mm"),
        "bottom_flange_thickness_mm": PRESTRESSED & _given("bottom_flange_width_mm"),
        "effective_depth_mm": REINFORCED | (CONCRETE & _HAS_BARS),
        "compression_bar_depth_mm": CONCRETE & (pl.col("compression_bar_area_mm2") > 0),
        "stirrup_spacing_mm": CONCRETE & (pl.col("stirrup_area_mm2") > 0),
        "stirrup_area_mm2": CONCRETE & _given("stirrup_spacing_mm"),
        "tendon_area_mm2": PRESTRESSED & ~HOGGING,
        "tendon_depth_mm": PRESTRESSED & _given("tendon_area_mm2"),
        "prestress_kn": PRESTRESSED & _given("tendon_area_mm2"),
        "bending_strength_mpa": TIMBER & ~SHEAR,
        "shear_strength_mpa": TIMBER & SHEAR,
    }
    blank = pl.format("is blank, and this {} section needs it. Take it from the drawings.", "kind")
    return [
        *(Problem(name, "section_incomplete", needed & ~_given(name), blank) for name, needed in needs.items()),
        Problem(
            "bar_area_mm2",
            "section_incomplete",
            ~_HAS_BARS & ((REINFORCED & ~SHEAR) | (PRESTRESSED & HOGGING & ~_TOP_TENDONS)),
            "there are no tension bars. Give their area, or bar_diameter_mm with bar_count or bar_spacing_mm.",
        ),
    ]


def _impossible(rules: RuleSet) -> list[Problem]:
    limits = rules.sections.proportions
    slenderness = 1000 * pl.col("span_m") / _DEPTH
    # Top bars over a pier may lie in the deck that is cast on a precast beam.
    overall = _DEPTH + pl.when(HOGGING).then(pl.col("deck_thickness_mm") * PRESTRESSED).fill_null(0.0)
    steel = pl.sum_horizontal("bars", "compression_bar_area_mm2", "tendon_area_mm2")
    outside = "puts steel outside the concrete. Check it against depth_mm, and that both are in millimetres."
    tendon_strength = pl.col("tendon_area_mm2") * pl.col("tendon_strength_mpa") / 1000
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
            CONCRETE & (pl.col("effective_depth_mm") >= overall),
            outside,
        ),
        Problem(
            "tendon_depth_mm", "steel_outside_concrete", PRESTRESSED & (pl.col("tendon_depth_mm") >= _DEPTH), outside
        ),
        Problem(
            "effective_depth_mm",
            "bars_on_compression_side",
            REINFORCED & (pl.col("effective_depth_mm") < _DEPTH / 3),
            "puts the tension bars near the compression face. Measure from that face: the soffit, on a hogging row.",
        ),
        Problem(
            "compression_bar_depth_mm",
            "bars_on_tension_side",
            CONCRETE & (pl.col("compression_bar_depth_mm") > _DEPTH / 2),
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
            ~SLAB & (widest > 1000 * pl.col("beam_spacing_m") + _TOUCHING_MM),
            "the beams are wider than their spacing. Check their widths, and beam_spacing_m in cross_sections.",
        ),
        Problem(
            "bar_area_mm2",
            "too_much_steel",
            CONCRETE & (steel > limits["greatest_steel_ratio"] * pl.col("web_width") * _DEPTH),
            "this much steel would not fit in the concrete. Give one beam's steel in mm², or a metre's for a slab.",
        ),
        Problem(
            "prestress_kn",
            "prestress_above_strength",
            PRESTRESSED & (pl.col("prestress_kn") > limits["greatest_prestress_share"] * tendon_strength),
            pl.format(
                "is too near the {} kN that breaks the tendons. Give the force after losses.", figure(tendon_strength)
            ),
        ),
    ]


def _without_its_deck() -> list[Problem]:
    acting_deck = pl.col("slab_depth") > 0
    own_weight = _given("dead_steel_precast") | _given("dead_in_situ")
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
            (COMPOSITE | acting_deck) & ~(acting_deck & _given("beam_count") & (pl.col("deck_type") == "concrete")),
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
            SLAB & ~SHAREABLE & ~_given("share_lane_1"),
            "a slab needs its width to share the lanes. Give carriageway_width_m in the bridges table.",
        ),
    ]


UNLOADED = Problem(
    None,
    "beam_not_loaded",
    pl.min_horizontal("share_lane_1", "share_overload").lt(0.001) & pl.col("trial").is_null(),
    "no lane loads this beam. Check the widths and carriageway_offset_m in cross_sections.",
)


def section_problems(rules: RuleSet) -> list[Problem]:
    """In the order in which a user would want to hear of them."""
    return [*_incomplete(), *_impossible(rules), *_without_its_deck()]
