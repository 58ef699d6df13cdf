"""Deck joints (3rd edition 4.7.3) and elastomeric bearings (4.7.2 f)."""

from collections.abc import Iterator

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses.advisory import deck_movement, shear_strain
from rating_kernels.clauses.common import factored, total

from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate
from ..outcome import Outcome
from .advice import Check, advise, by_material, said, unused


def deck_joints(rules: RuleSet, rows: pl.DataFrame) -> Iterator[Outcome]:
    """The open gap at the ultimate limit state, and the spacing of the anchor bolts."""
    limits, gap, opening = rules.advisory.joint_limits_mm, pl.col("gap_mm"), pl.col("opening_mm")
    yield unused(rows, "deck_joints", {"expansion_length_m": opening.is_not_null()})
    gaps = rows.with_columns(estimated=opening.is_null() & pl.col("expansion_length_m").is_not_null())
    ultimate = factored.of(factor=_temperature(rules, "ultimate_factor"), value="movement_mm")
    gaps = calculate(
        gaps,
        where=pl.col("estimated"),
        movement_mm=_movement(rules, shortening=0),
        opening_mm=ultimate.called("Opening in mm, at the ultimate limit state").citing("3rd edition 4.7.3 c"),
    )
    widest = total.of(first=gap.fill_null(0.0), second=opening.fill_null(0.0)).called("Widest gap in mm")
    gaps = gaps.filter(gap.is_not_null() | opening.is_not_null()).with_columns(capacity=limits["gap"])
    yield advise(
        calculate(gaps, demand=widest),
        Check("joint gap", "3rd edition 4.7.3 a", "mm"),
        "Limit = {capacity:.0f} mm [3rd edition 4.7.3 a]",
        finding=said("The joint opens to {demand} mm, and the limit is {capacity} mm"),
        remedy="Reset the joint, cover it, or replace it with one that has more than one seal.",
        estimated=pl.col("estimated") & (gap.fill_null(0.0) <= limits["gap"]),
        lacking=pl.coalesce(
            remark_if(gap.is_null(), "Give gap_mm."),
            remark_if(opening.is_null(), "Give opening_mm or expansion_length_m."),
        ),
    )
    bolted = rows.drop_nulls("bolt_spacing_mm").with_columns(capacity=limits["bolt_spacing"], demand="bolt_spacing_mm")
    yield advise(
        bolted,
        Check("joint bolt spacing", "3rd edition 4.7.3 d", "mm"),
        "Bolts are {demand:.0f} mm apart, and the limit is {capacity:.0f} mm [3rd edition 4.7.3 d]",
        finding=said("The joint's bolts are {demand} mm apart, and the limit is {capacity} mm"),
        remedy="Check the joint for loose fixings at each inspection.",
    )


def bearings(rules: RuleSet, rows: pl.DataFrame) -> Iterator[Outcome]:
    """Shear strain in service and in the damage control earthquake."""
    stated = pl.col("service_movement_mm").is_not_null()
    still = pl.all_horizontal(pl.col("service_movement_mm", "seismic_movement_mm", "expansion_length_m").is_null())
    yield unused(rows, "bearings", {"expansion_length_m": stated, "rubber_thickness_mm": still})

    # Steel moves more with temperature but concrete shortens, so an unknown material takes the worse of each.
    by_kind, unknown = rules.advisory.shortening_microstrain, pl.col("material").fill_null("other") == "other"
    worked_out = _movement(rules, pl.when(unknown).then(max(by_kind.values())).otherwise(by_material(**by_kind)))
    cases = {
        "service": calculate(rows.with_columns(estimated=~stated), where=~stated, service_movement_mm=worked_out),
        "seismic": rows.with_columns(estimated=False),
    }
    for case, moved in cases.items():
        strain = shear_strain.of(movement_mm=f"{case}_movement_mm", rubber_mm="rubber_thickness_mm")
        strained = calculate(moved.with_columns(capacity=rules.advisory.bearing_strain_pct[case]), demand=strain)
        yield advise(
            strained.drop_nulls("demand"),
            Check(f"bearing shear strain, {case}", "3rd edition 4.7.2 f", "%"),
            "Limit = {capacity:.0f}% [3rd edition 4.7.2 f]",
            finding=said(f"The bearing's {case} shear strain is {{demand}}%, and the limit is {{capacity}}%"),
            remedy="Inspect it for splitting and walking. Reset it, or fit a thicker one.",
            estimated=pl.col("estimated"),
        )


def _movement(rules: RuleSet, shortening: pl.Expr | float) -> Call:
    return deck_movement.of(
        microstrain_per_c=_temperature(rules, "microstrain_per_c"),
        change_c=_temperature(rules, "change_c"),
        shortening=shortening,
        length_m="expansion_length_m",
    )


def _temperature(rules: RuleSet, key: str) -> pl.Expr:
    return by_material(**{material: row[key] for material, row in rules.advisory.temperature.items()})
