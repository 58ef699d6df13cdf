"""Punching shear under each wheel, on every concrete deck (6.5.1)."""

import numpy as np
import polars as pl

from rating_kernels.clauses import common, deck_slabs

from ...rules import RuleSet
from ..calculation import Run, calculate, evaluate, state
from .axles import USUAL_AXLES, Axle, deck_axles
from .evaluation import deck_checks, deck_phi, with_wheel_capacities


def punching_checks(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    rows = state(rows, "Effective depth {effective_depth_mm:.1f} mm, fc {fc_mpa:.1f} MPa")
    for case, wheels in _worst_wheels(rules, rows).items():
        wheel = f"{{{case}_effect:.2f}} kN on {{{case}_across_m:.3f}} m by {{{case}_along_m:.3f}} m"
        rows = state(rows.hstack(wheels), f"The worst wheel for {case} is {wheel} [Tables 6.7 and 6.8]")
        rows = with_punching_strength(rules, rows, case, calculate)
    rows = calculate(rows, phi=deck_phi(rules.members.phi["concrete"]["shear"]))
    rows = with_wheel_capacities(rules, rows, "6.5.1").with_columns(
        check=pl.lit("punching shear"), method=pl.lit("punching shear, which is checked on every concrete deck (6.5.1)")
    )
    return deck_checks(rules, rows, "6.5.1")


def wheel_of(axle: Axle) -> dict[str, float]:
    """The load and contact area of one of its wheels."""
    return {"effect": axle.wheel_kn, "across_m": axle.across_m, "along_m": axle.along_m}


def with_punching_strength(rules: RuleSet, rows: pl.DataFrame, wheel: str, run: Run) -> pl.DataFrame:
    """Add `<wheel>_strength`, under a wheel of `<wheel>_across_m` by `<wheel>_along_m` that spreads through fill."""
    law, perimeter, stress = rules.decks.punching, f"{wheel}_perimeter_mm", f"{wheel}_stress_mpa"
    sides = {side: f"{wheel}_{side}" for side in ("across_m", "along_m")}
    spread = {
        side: common.total.of(first=side, second="fill_growth_m").called("Side of the contact area under the fill")
        for side in sides.values()
    }
    slab = {"depth_mm": "effective_depth_mm", "perimeter_mm": perimeter}
    limits = {name: law[name] for name in ("greatest", "base", "shape")}
    steps = {
        perimeter: deck_slabs.punching_perimeter.of(**sides, depth_mm="effective_depth_mm"),
        stress: deck_slabs.punching_stress.of(**sides, **slab, **limits, fc_mpa="fc_mpa", short=law["perimeter"]),
        f"{wheel}_strength": deck_slabs.punching_strength.of(
            **slab, stress_mpa=stress, size_mm=law["size_mm"], least_size=law["least_size_factor"]
        ),
    }
    return run(run(rows, where=pl.col("fill_growth_m") > 0, **spread), **steps)


def _worst_wheels(rules: RuleSet, rows: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """For each load case, the load and contact area of the wheel that is nearest to punching each panel."""
    axles = deck_axles(rules)
    wheels = pl.DataFrame([wheel_of(axle) for axle in axles]).cast(pl.Float64)
    slabs = rows.select("effective_depth_mm", "fc_mpa", "fill_growth_m")
    trials = slabs.join(wheels.select(pl.all().name.prefix("trial_")), how="cross", maintain_order="left_right")
    trials = with_punching_strength(rules, trials, "trial", evaluate)
    reserves = evaluate(trials, reserve=common.ratio.of(capacity="trial_strength", demand="trial_effect"))["reserve"]
    by_axle = reserves.to_numpy().reshape(rows.height, len(axles))
    worst = {case: np.where([a.case == case for a in axles], by_axle, np.inf).argmin(axis=1) for case in USUAL_AXLES}
    return {case: wheels[chosen].select(pl.all().name.prefix(f"{case}_")) for case, chosen in worst.items()}
