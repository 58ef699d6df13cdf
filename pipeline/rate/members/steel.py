"""Strength of steel I-beams, alone or composite with a concrete deck (6.4.2 a, 6.4.4 b, d and e)."""

import math

import polars as pl

from rating_kernels.analysis.steel_sections import buckling_moments, plastic_moments
from rating_kernels.clauses import steel_beams as steel
from rating_kernels.clauses.common import (
    factored,
    lesser,
)

from ...arrays import floats, series
from ...evidence.ledger import assuming, only_where
from ...evidence.members.kinds import COMPOSITE, HOGGING, SAGGING
from ...evidence.selection import blank
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..rounding import SLACK
from .capacities import with_sound_part
from .shapes import BEAM, KERB_ACTS, from_compression_face, matrix, stack, with_properties

_FY, _WHOLE = pl.col("fy_mpa"), pl.lit(math.inf)
_STEEL_ALONE = (
    "Steel alone: plastic moment {plastic_moment:.1f} kN·m about an axis {axis:.1f} mm from the compression face;"
    " I {steel_inertia:.5g} mm⁴ about one at {steel_centroid:.1f} mm [6.4.4 d]"
)


def steel_shear(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `strength` in kN: the web's yield, less for buckling. Stiffeners are not counted."""
    laws = rules.sections
    web = {"fy": "fy_mpa", "depth": "web_depth", "thickness": "web_width", "reference": laws.steel_reference_mpa}
    yielding = laws.steel_slenderness["shear"]["yielding"]
    rows = calculate(
        with_sound_part(rows, "web_width", "Sound web, in mm"),
        web_slenderness=steel.shear_slenderness.of(**web),
        strength=steel.web_shear_strength.of(
            yield_share=laws.steel_shear_yield,
            fy="fy_mpa",
            depth="web_depth",
            thickness="web_width",
            yielding=yielding,
            slenderness="web_slenderness",
        ),
    )
    slender = pl.col("web_slenderness") > yielding
    return assuming(rows, remark_if(slender, "A slender web is taken to have no stiffeners"))


def steel_flexure(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `strength` in kN·m, and `ductile` where it is the plastic moment. Corrosion thins every plate alike."""
    web = steel.corroded_web_depth.of(depth="web_depth", top="top_depth", bottom="bottom_depth", sound="sound")
    rows = calculate(rows, where=pl.col("sound") < 1, web_depth=web)
    for column, plate in (("top_depth", "top flange"), ("web_width", "web"), ("bottom_depth", "bottom flange")):
        rows = with_sound_part(rows, column, f"Sound {plate}, in mm")
    rows = with_properties(rows, from_compression_face(BEAM), "steel")
    rows = only_where(rows, COMPOSITE & SAGGING, lambda own: _composite(rules, own))
    return only_where(rows, ~(COMPOSITE & SAGGING), lambda own: _buckled(rules, _bare_section(rules, own)))


def _bare_section(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """`section_moment`: that of the steel alone where it cannot move sideways (6.4.4 d)."""
    plates, limits = from_compression_face(BEAM), rules.sections.steel_slenderness
    (flange_width, flange), yielding = plates[0], matrix(rows, [_FY] * 3)
    moments, axes = plastic_moments(
        *stack(rows, plates), pushing=yielding, pulling=yielding, stable_depths=matrix(rows, [_WHOLE] * 3)
    )
    rows = state(rows.with_columns(series("plastic_moment", moments), series("axis", axes)), _STEEL_ALONE)
    grade = {"fy": "fy_mpa", "reference": rules.sections.steel_reference_mpa}
    by_plate = {
        f"{plate}_moment": steel.section_moment.of(
            plastic="plastic_moment",
            first_yield="yield_moment",
            slenderness=f"{plate}_slenderness",
            compact=limits[plate]["plastic"],
            yielding=limits[plate]["yielding"],
            power=power,
        ).called(f"Moment that the {plate} allows")
        for plate, power in (("flange", 1), ("web", 2))
    }
    return calculate(
        assuming(rows, remark_if(COMPOSITE, "The steel alone takes hogging in a composite beam")),
        where=None,
        yield_moment=steel.yield_moment.of(
            fy="fy_mpa",
            inertia="steel_inertia",
            centroid="steel_centroid",
            top="top_depth",
            web="web_depth",
            bottom="bottom_depth",
        ),
        flange_slenderness=steel.flange_slenderness.of(width=flange_width, web="web_width", thickness=flange, **grade),
        web_slenderness=steel.web_slenderness.of(
            depth="web_depth", axis="axis", flange=flange, thickness="web_width", **grade
        ),
        **by_plate,
        section_moment=lesser.of(first="flange_moment", second="web_moment").called("Ms").citing("NZS 3404 5.2"),
    )


def _buckled(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Lateral buckling, unless a fastened deck holds the compression flange (6.4.4 d, e)."""
    law, modulus = rules.sections.steel_buckling, rules.materials.moduli_mpa["steel"]
    held, braced = SAGGING & pl.col("deck_fastened"), pl.col("restraint_spacing_m") < pl.col("span_m")
    length = factored.of(
        factor=pl.when(SAGGING).then(law["top_flange_load"]).otherwise(1.0),
        value=pl.min_horizontal("restraint_spacing_m", "span_m"),
    )
    rows = calculate(rows, where=~held, effective_length=length.called("Effective length, in m").citing("NZS 3404 5.6"))
    elastic = buckling_moments(
        *stack(rows, from_compression_face(BEAM)),
        lengths_m=floats(rows, "effective_length"),
        modulus=modulus,
        shear_ratio=rules.materials.shear_modulus_ratios["steel"],
    )
    rows = rows.with_columns(series("buckling_moment", elastic), strength="section_moment")
    rows = state(rows, "Elastic buckling moment over that length, Mo = {buckling_moment:.1f} kN·m [NZS 3404 5.6]")
    rows = state(rows, "The fastened deck holds the top flange, so Ri = {strength:.1f} kN·m [6.4.4 d, e]", where=held)
    whole_span = pl.when(HOGGING).then(law["whole_span_hogging"]).otherwise(law["whole_span_sagging"])
    rows = calculate(
        rows,
        where=~held,
        slenderness_factor=steel.slenderness_factor.of(
            section="section_moment",
            buckling="buckling_moment",
            factor=law["curve_factor"],
            constant=law["curve_constant"],
        ),
        strength=steel.member_moment.of(
            gradient=pl.when(braced).then(1.0).otherwise(whole_span),
            slenderness="slenderness_factor",
            section="section_moment",
        ),
    )
    return assuming(
        rows.with_columns(ductile=pl.col("strength") >= pl.col("plastic_moment") * (1 - SLACK)),
        remark_if(SAGGING & ~held, "The deck is not shown to be fastened, so it does not hold the top flanges"),
        remark_if(~held & blank("restraint_spacing_m"), "Steel beams are taken to be braced at their supports only"),
    )


def _composite(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The plastic moment with full shear connection. A web counts in compression only as deep as it is compact."""
    laws, kerbed = rules.sections, pl.col("kerb_depth") > 0
    block = factored.of(factor=laws.stress_block["alpha"]["greatest"], value="deck_fc_mpa").citing("NZS 3404 13.4")
    rows = calculate(
        state(rows, "Area of sound steel = {steel_area:.0f} mm²"),
        block_stress=block.called("Stress in the deck, in MPa"),
        stable_depth=steel.stable_web_depth.of(
            compact=laws.steel_slenderness["web"]["plastic"],
            thickness="web_width",
            fy="fy_mpa",
            reference=laws.steel_reference_mpa,
        ),
    )
    kerb = steel.kerb_stress.of(
        block="block_stress", fy="fy_mpa", area="steel_area", width="kerb_width", depth="kerb_depth"
    )
    rows = calculate(state(rows, KERB_ACTS, where=kerbed), where=kerbed, kerb_stress=kerb)
    concrete = [(pl.col(f"{part}_width"), pl.col(f"{part}_depth")) for part in ("kerb", "slab")]
    moments, axes = plastic_moments(
        *stack(rows, [*concrete, *BEAM]),
        pushing=matrix(rows, [pl.col("kerb_stress").fill_null(0.0), pl.col("block_stress"), _FY, _FY, _FY]),
        pulling=matrix(rows, [pl.lit(0.0), pl.lit(0.0), _FY, _FY, _FY]),
        stable_depths=matrix(rows, [_WHOLE, _WHOLE, _WHOLE, pl.col("stable_depth"), _WHOLE]),
    )
    rows = rows.with_columns(series("strength", moments), series("axis", axes), ductile=True)
    return state(
        assuming(rows, pl.lit("Shear connectors are taken to develop the full composite strength")),
        "Plastic moment about an axis {axis:.1f} mm below the top, Ri = {strength:.1f} kN·m [NZS 3404 13.4]",
    )
