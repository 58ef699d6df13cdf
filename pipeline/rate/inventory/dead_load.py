"""The dead load of the typical bridge, and its effect on one main member."""

import polars as pl

from rating_kernels.clauses import back_calculation, common

from ...rules import RuleSet
from ..calculation import Run, stated


def with_typical_weights(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Add `members_kpa`, `fill_kpa`, and `per_kpa`, the effect of 1 kPa, to stations that have their `SECTION`."""
    strip, culvert = rules.inventory.lane_strip_m, pl.col("is_culvert")
    by_width = ~culvert & pl.col("carriageway_width_m").is_not_null()
    rows = rows.with_columns(
        strip_m=pl.when(culvert).then(rules.loads.lane_width_m).otherwise(strip["typical"]), fill_kpa=0.0
    )
    rows = stated(run, rows, "Effect of 1 kN/m on every span of the line model = {unit_effect:.3f}")
    rows = stated(run, rows, "Width of deck for each lane = {strip_m:.2f} m [assumed]", where=~by_width)
    width = back_calculation.lane_strip.of(
        width_m="carriageway_width_m", lanes=pl.col("lanes_fitting"), least_m=strip["least"], most_m=strip["most"]
    )
    fill = back_calculation.fill_weight.of(
        kn_per_m3=rules.inventory.fill["weight_kn_per_m3"], depth_m=pl.col("carried_fill_m")
    )
    rows = run(run(rows, where=by_width, strip_m=width), where=pl.col("carried_fill_m") > 0, fill_kpa=fill)
    return run(
        rows,
        per_kpa=back_calculation.effect_of_unit_pressure.of(
            strip_m="strip_m", **design_shares(rules), unit_effect="unit_effect"
        ),
        members_kpa=back_calculation.member_weight.of(
            base_kpa=pl.col("base_kpa"),
            kpa_per_m=pl.col("kpa_per_m"),
            span_m=pl.col("longest_span_m"),
            most_kpa=pl.col("most_kpa"),
        ),
    )


def with_dead_effects(rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Add the dead load effects by the kinds of Table 6.4. Fill counts as in situ."""

    def parts(*, factory: bool) -> dict[str, pl.Expr]:
        return {
            f"{part}_kpa": pl.when(pl.col(f"factory_{part}") == factory).then(f"{part}_kpa").otherwise(0.0)
            for part in ("members", "deck")
        }

    effect = back_calculation.dead_load_effect
    return run(
        rows,
        dead_steel_precast=effect.of(**parts(factory=True), fill_kpa=0.0, per_kpa="per_kpa").called("Steel or precast"),
        dead_in_situ=effect.of(**parts(factory=False), fill_kpa=pl.col("fill_kpa"), per_kpa="per_kpa").called(
            "In situ"
        ),
        dead_surfacing=common.factored.of(factor=pl.col("surfacing_kpa"), value="per_kpa")
        .called("Surfacing")
        .citing("typical weights"),
    )


def design_shares(rules: RuleSet, lanes: str = "lanes_designed") -> dict[str, float | pl.Expr]:
    """The member's `first_share` and `second_share` of as many lanes as a column counts."""
    shares = rules.members.default_shares
    second = pl.when(pl.col(lanes) > 1).then(min(shares.values())).otherwise(0.0)
    return {"first_share": max(shares.values()), "second_share": second}
