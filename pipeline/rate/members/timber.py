"""Strength of sawn and round timber beams (6.3.5, 6.4.2 a). Decay is taken evenly from the outside."""

import polars as pl

from rating_kernels.clauses import timber_beams as timber

from ...evidence.ledger import assuming
from ...evidence.members.kinds import ROUND, SAGGING
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate


def timber_flexure(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `strength` in kN·m. A sawn beam loses strength with depth, and to buckling where its edge is free."""
    law, sizes = rules.sections.timber_stability, {"width": "width_mm", "depth": "depth_mm"}
    sound = {
        size: timber.sound_size.of(size=size, sound="sound").called(f"Sound {name}") for name, size in sizes.items()
    }
    rows = calculate(rows, where=pl.col("sound") < 1, **sound)
    rows = calculate(rows, where=ROUND, modulus_e6=timber.round_modulus.of(diameter="depth_mm"))
    rows = calculate(
        rows,
        where=~ROUND,
        modulus_e6=timber.sawn_modulus.of(**sizes),
        size_factor=timber.size_factor.of(depth="depth_mm", **rules.sections.timber_size),
    )
    rows = calculate(
        rows,
        where=~ROUND & ~(SAGGING & pl.col("deck_fastened")),
        slenderness=timber.slenderness.of(
            factor=law["slenderness_factor"], free=pl.min_horizontal("restraint_spacing_m", "span_m"), **sizes
        ),
        stability=timber.stability_factor.of(slenderness="slenderness", stable=law["stable"], elastic=law["elastic"]),
    )
    strength = timber.bending_strength.of(
        duration=rules.sections.timber_duration_factor,
        size=pl.col("size_factor").fill_null(1.0),
        stability=pl.col("stability").fill_null(1.0),
        strength="bending_strength_mpa",
        modulus="modulus_e6",
    )
    return assuming(
        calculate(rows.with_columns(ductile=False), strength=strength),
        remark_if(pl.col("stability") < 1, "No fastened deck holds the timber beams against buckling"),
    )


def timber_shear(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `strength` in kN, from the peak elastic shear stress."""
    strength = timber.shear_strength.of(
        duration=rules.sections.timber_duration_factor,
        strength="shear_strength_mpa",
        area="beam_area",
        sound=pl.col("sound"),
        peak=pl.when(ROUND).then(timber.ROUND_PEAK_SHEAR).otherwise(timber.SAWN_PEAK_SHEAR),
    )
    return calculate(rows, strength=strength)
