"""The steps that every main member check shares (6.4.2, 6.4.3, 6.4.5), whatever gave its strength."""

import polars as pl

from rating_kernels.clauses import main_members

from ..remarks import figure, once_each
from ..rules import RuleSet
from .calculation import Run, evaluate
from .factors import SLOW_SPEEDS_KMH, by_measurement, condition_factor, slowed_impact
from .live_effects import IS_MOMENT
from .load_cases import evaluation_loads
from .outcome import as_checks, verdict

_DEAD_LOADS = {kind: f"dead_{kind}" for kind in ("steel_precast", "in_situ", "surfacing")}


def with_net_capacities(rules: RuleSet, rows: pl.DataFrame, run: Run = evaluate) -> pl.DataFrame:
    """Add `capacity` for overloads and `posting_capacity` for legal loads, with the numbers behind them (6.4.2 a).

    `rows` have `strength` (after any section loss), `design_phi`, `condition`, `measured`, `dead_steel_precast`,
    `dead_in_situ`, `dead_surfacing` and `other_factored`. A null load is none.
    """
    cases, least = evaluation_loads(rules), rules.members.least_gravity_factor
    given = rows.select(_DEAD_LOADS.values())
    factors = {f"{kind}_factor": _dead_load_factor(rules, kind) for kind in _DEAD_LOADS}
    section = {"strength": "reduced_strength", "other": "other_factored", "dead": "dead"}
    rows = run(
        rows.with_columns(pl.col(*given.columns, "other_factored").fill_null(0.0)),
        phi=main_members.strength_reduction.of(
            design_phi=pl.col("design_phi"), condition_factor=condition_factor(rules)
        ),
        reduced_strength=main_members.reduced_strength.of(phi="phi", strength="strength"),
        dead=main_members.dead_effect.of(**_DEAD_LOADS),
        dead_factored=main_members.factored_dead_effect.of(**_DEAD_LOADS, **factors),
        **{
            case.capacity: main_members.net_capacity.of(
                **section, factored_dead="dead_factored", live_factor=case.load_factor, least_factor=least
            ).called(case.capacity_name)
            for case in cases
        },
    )
    return rows.with_columns(*given, **{case.factor: case.load_factor for case in cases})


def with_percentages(rules: RuleSet, rows: pl.DataFrame, run: Run = evaluate) -> pl.DataFrame:
    """Add `class_raw` and `gross_raw` (6.4.5), to rows that have their capacities and demands."""
    return run(rows, **{case.result: case.percent() for case in evaluation_loads(rules)})


def with_results(rules: RuleSet, rows: pl.DataFrame, run: Run = evaluate) -> pl.DataFrame:
    """As `with_percentages`, and GROSS under each speed limit."""
    posting, rows = evaluation_loads(rules).posting, with_percentages(rules, rows, run)
    for speed in SLOW_SPEEDS_KMH:
        slowed = f"impact_{speed}kmh"
        gross = main_members.slowed_percent.of(percent=posting.result, impact="impact", slowed_impact=slowed)
        gross = gross.called(f"{posting.result_name} at {speed} km/h")
        rows = run(rows, **{slowed: slowed_impact(rules, speed), f"gross_{speed}kmh_raw": gross})
    return rows


def as_main_checks(rows: pl.DataFrame) -> pl.DataFrame:
    """Rows from `with_results` as `checks`. They have `item_id` and `basis`, and may have `check`, `clause`, `note`."""
    at = pl.when(pl.col("position").is_not_null()).then(pl.format(" at {}", figure(pl.col("position"), 2)))
    place = pl.concat_str("effect", pl.format(", span {}", "span"), at, ignore_nulls=True)
    rated = rows.with_columns(
        check="check" if "check" in rows else once_each(rows, place),
        clause="clause" if "clause" in rows else pl.lit("6.4.5"),
        component=pl.lit("main"),
        unit=pl.when(IS_MOMENT).then(pl.lit("kN·m")).otherwise(pl.lit("kN")),
    )
    least = pl.min_horizontal("class_raw", "gross_raw")
    return as_checks(rated.with_columns(outcome=verdict(least / 100)))


def least_results(checks: pl.DataFrame) -> pl.DataFrame:
    """Each bridge's least CLASS and GROSS, with the `basis` and `governing_check` of the check that gave GROSS."""
    results = ("class_raw", "gross_raw", "gross_30kmh_raw", "gross_10kmh_raw")
    least = (
        checks.select("bridge_id", *results)
        .with_row_index("_row")
        .drop_nulls("gross_raw")
        .group_by("bridge_id", maintain_order=True)
        .agg(pl.col(results).min(), pl.col("_row").get(pl.col("gross_raw").round(9).arg_min()))
    )
    governing = checks.select("basis", "item_id", "check")[least["_row"]]
    name = pl.concat_str("item_id", "check", separator=": ", ignore_nulls=True)
    return least.drop("_row").hstack(governing.select("basis", governing_check=name))


def _dead_load_factor(rules: RuleSet, kind: str) -> float | pl.Expr:
    factors = rules.members.dead_load_factors[kind]
    return factors["drawings"] if factors["drawings"] == factors["measured"] else by_measurement(factors)
