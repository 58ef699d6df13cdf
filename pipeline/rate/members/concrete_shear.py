"""Shear strength of reinforced and prestressed concrete (6.4.2 a): the concrete's part and the stirrups'."""

import polars as pl

from rating_kernels.clauses import concrete_beams as concrete

from ...evidence.ledger import assuming
from ...evidence.members.defaults import stepped
from ...evidence.members.kinds import PRESTRESSED, SLAB
from ...evidence.members.placing import clear_of_ends
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import calculate
from ..rounding import SLACK
from .capacities import with_sound_part
from .concrete import with_sound_steel

_DEPTH = pl.col("shear_depth")


def concrete_shear(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `strength` in kN."""
    law, limit = rules.sections.prestressed_shear, rules.sections.greatest_shear_stress
    rows = with_sound_steel(rows, calculate, ["bar", "tendon"])
    lever = concrete.shear_depth.of(
        lever_share=law["lever_share"],
        steel_depth=pl.col("steel_depth"),
        depth_share=law["least_depth_share"],
        depth="depth_mm",
        slab_depth=pl.col("slab_depth"),
    )
    rows = calculate(rows.with_columns(shear_depth="bar_depth"), where=PRESTRESSED, shear_depth=lever)
    rows = _with_prestressed_stress(rules, _with_reinforced_stress(rules, _with_stirrups(rules, rows)))
    strength = concrete.shear_strength.of(
        concrete="concrete_stress",
        stirrups=pl.col("stirrup_stress").fill_null(0.0),
        fc="fc_mpa",
        share_of_fc=limit["share_of_fc"],
        greatest=limit["mpa"],
        width="web_width",
        depth=_DEPTH,
    )
    return calculate(rows, strength=strength)


def _with_stirrups(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `stirrup_stress`, where the stirrups are close enough for a crack to cross one."""
    area, strength = pl.col("stirrup_area_mm2"), pl.col("stirrup_fy_mpa")
    usual = pl.min_horizontal("fy_mpa", stepped(rules.materials.reinforcement_by_year, pl.col("year_built")))
    crossing = pl.col("stirrup_spacing_mm") <= _DEPTH
    rows = assuming(
        rows,
        remark_if(area.is_null() & ~SLAB, "No stirrups are given, so the concrete alone takes shear"),
        remark_if((area > 0) & ~crossing, "Stirrups further apart than the effective depth are not counted"),
        remark_if((area > 0) & strength.is_null(), pl.format("Stirrup strength taken as {} MPa", figure(usual))),
    )
    rows = with_sound_part(rows, "stirrup_area_mm2", "Sound stirrups, in mm²", where=crossing)
    stress = concrete.stirrup_shear_stress.of(
        area="stirrup_area_mm2", fy=strength.fill_null(usual), width="web_width", spacing="stirrup_spacing_mm"
    )
    return calculate(rows, where=crossing, stirrup_stress=stress)


def _with_reinforced_stress(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """`concrete_stress` grows with the tension steel, and falls with depth where there are few stirrups."""
    law = rules.sections.concrete_shear
    limits = {name: law[name] for name in ("base", "per_steel_ratio", "least", "greatest")}
    basic = concrete.concrete_shear_stress.of(
        bars=pl.col("bar_area"), width="web_width", depth=_DEPTH, fc="fc_mpa", **limits
    )
    rows = calculate(rows, where=~PRESTRESSED, concrete_stress=basic)
    deep = ~PRESTRESSED & (law["size_mm"] < _DEPTH)
    least = concrete.root_stress.of(factor=law["least_stirrups"], fc="fc_mpa").citing("NZS 3101 9.3.9.4")
    rows = calculate(rows, where=deep, confining_stress=least.called("Least vs that offsets the depth"))
    unconfined = pl.col("stirrup_stress").fill_null(0.0) < pl.col("confining_stress")
    lowered = concrete.deep_member_shear_stress.of(stress="concrete_stress", size=law["size_mm"], depth=_DEPTH)
    return calculate(rows, where=unconfined, concrete_stress=lowered)


def _with_prestressed_stress(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """`concrete_stress` is that of web shear near the end of a simple span, and else the floor on flexure-shear."""
    law, end = rules.sections.prestressed_shear, rules.sections.prestressed_end
    floor = concrete.root_stress.of(factor=law["root_factor"], fc="fc_mpa").called("vc").citing("3rd edition 4.2.1 g")
    inside = clear_of_ends(end["span_share"] - SLACK).fill_null(False)
    return calculate(
        calculate(rows, where=PRESTRESSED, concrete_stress=floor),
        where=PRESTRESSED & ~pl.col("model_continuous") & ~inside,
        concrete_stress=concrete.web_shear_stress.of(
            stress="concrete_stress",
            factor=law["prestress_factor"],
            transferred=end["transferred"],
            force="prestress_kn",
            sound=pl.col("sound"),
            beam_area="beam_area",
            slab_width=pl.col("slab_width"),
            slab_depth=pl.col("slab_depth"),
        ),
    )
