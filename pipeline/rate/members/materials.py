"""Material strengths, and the characteristic strength of a group of tests (6.3)."""

from functools import partial

import numpy as np
import polars as pl

from rating_kernels.analysis.tolerance_limits import tolerance_factors
from rating_kernels.clauses.section_geometry import characteristic_strength

from ...arrays import floats, series
from ...evidence.ledger import Ledger, only_where
from ...evidence.members.materials import MATERIALS, Material, like_tests, with_strength
from ...evidence.selection import blank, given
from ...rules import RuleSet
from ..calculation import calculate, evaluate, state


def with_strengths(rules: RuleSet, tests: pl.DataFrame, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Fill `fc_mpa`, `deck_fc_mpa` and `fy_mpa` wherever the section needs them."""
    groups = _with_tested_strength(rules, like_tests(tests, rows, ledger))
    for material in MATERIALS:
        rows = only_where(rows, material.needed, partial(_of_material, rules, material, groups, ledger))
    return rows


def _with_tested_strength(rules: RuleSet, groups: pl.DataFrame) -> pl.DataFrame:
    """Add each group's `k`, and its `tested` strength, which is null where the group cannot give one."""

    def by_family(concrete: float, steel: float) -> pl.Expr:
        return pl.when(pl.col("material").str.ends_with("concrete")).then(concrete).otherwise(steel)

    concrete, steel = rules.materials.tolerance["concrete"], rules.materials.tolerance["steel"]
    levels = (floats(groups, by_family(concrete[level], steel[level])) for level in ("proportion", "confidence"))
    factors = tolerance_factors(floats(groups, "count"), *levels) if groups.height else np.empty(0)
    tested = characteristic_strength.of(mean="mean", factor="k", deviation="spread")
    credible = pl.col("tested") >= by_family(**rules.materials.least_tested_mpa)
    return evaluate(groups.with_columns(series("k", factors)), tested=tested).with_columns(
        pl.when(credible).then("tested")
    )


def _of_material(
    rules: RuleSet, material: Material, groups: pl.DataFrame, ledger: Ledger, rows: pl.DataFrame
) -> pl.DataFrame:
    rows, column = with_strength(rules, material, groups, rows, ledger), material.column
    value, tested = f"{material.symbol} = {{{column}:.1f}} MPa", blank("stated_mpa") & given(f"{column}_tested")
    rows = state(rows, f"{value}, from records [{material.clause} a]", where=given("stated_mpa"))
    rows = state(rows, f"{value}, by year [{material.clause} b]", where=blank("stated_mpa") & ~tested)
    results = (
        f"{material.name.replace('_', ' ').capitalize()}: {{{column}_count:.0f}} tests, with mean {{{column}_mean:.1f}}"
        f" and s {{{column}_spread:.2f}} MPa, take k = {{{column}_k:.3f}} [Table 6.2]"
    )
    strength = characteristic_strength.of(mean=f"{column}_mean", factor=f"{column}_k", deviation=f"{column}_spread")
    return calculate(state(rows, results, where=tested), where=tested, **{column: strength.called(material.symbol)})
