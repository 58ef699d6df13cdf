"""Material strengths: from records, else from tests, else by the year of construction (6.3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from rating_kernels.analysis.tolerance_limits import tolerance_factors
from rating_kernels.clauses.section_geometry import characteristic_strength

from ...arrays import floats, series
from ...evidence.ledger import Ledger, Problem, assuming, doubting, only_where
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import calculate, evaluate, state
from .shapes import CONCRETE, STEEL


@dataclass(frozen=True)
class _Material:
    """`name` is that of `material_tests`, and `column` holds the strength in the rows that `needed` picks."""

    name: str
    column: str
    symbol: str
    history: str
    clause: str
    needed: pl.Expr


_HAS_BARS = pl.col("bars").is_not_null() | (pl.col("stirrup_area_mm2") > 0)
_MATERIALS = (
    _Material("concrete", "fc_mpa", "f'c", "concrete", "6.3.1", CONCRETE),
    _Material("deck_concrete", "deck_fc_mpa", "Deck f'c", "concrete", "6.3.1", pl.col("slab_depth") > 0),
    _Material("reinforcement", "fy_mpa", "fy", "reinforcement", "6.3.2", CONCRETE & _HAS_BARS),
    _Material("structural_steel", "fy_mpa", "fy", "structural_steel", "6.3.4", STEEL),
)
_GROUP = ["bridge_id", "material", "member_id", "bar_diameter_mm"]
_NO_SUCH_SECTION = Problem(
    None,
    "not_used",
    pl.lit(True),
    pl.format(
        "the {} result(s) for {} are not used, because no section has their material, member_id and bar_diameter_mm."
        " Match them to a row of sections, or give the strength in the row that needs it.",
        "count",
        pl.col("material").str.replace("_", " "),
    ),
)


def stepped(table: Mapping[str, Sequence[float]], key: pl.Expr) -> pl.Expr:
    """The strength in MPa for a year or a diameter, from a rule's `until` and `mpa`. A blank key takes the least."""
    bands = [pl.when(key <= until).then(mpa) for until, mpa in zip(table["until"], table["mpa"], strict=False)]
    return pl.coalesce(*bands, pl.when(key.is_not_null()).then(table["mpa"][-1]), min(table["mpa"])).cast(pl.Float64)


def with_strengths(rules: RuleSet, tests: pl.DataFrame, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Fill `fc_mpa`, `deck_fc_mpa` and `fy_mpa` wherever the section needs them."""
    groups = _test_groups(rules, tests.join(rows, on="bridge_id", how="semi"))
    sized = (pl.col("material") != "reinforcement") & pl.col("bar_diameter_mm").is_not_null()
    unused = Problem("bar_diameter_mm", "not_used", sized, "is not used, since the test is not of reinforcement.")
    ledger.of("material_tests").warn(tests, unused)
    for material in _MATERIALS:
        own = groups.filter(pl.col("material") == material.name)
        if not own.is_empty():
            matched = _matches(rows.filter(material.needed), own)
            ledger.of("material_tests").warn(own.join(matched, _GROUP, "anti", nulls_equal=True), _NO_SUCH_SECTION)
        rows = only_where(rows, material.needed, partial(_with_strength, rules, material, own, ledger))
    return rows


def _test_groups(rules: RuleSet, tests: pl.DataFrame) -> pl.DataFrame:
    """Each group of like tests with its `tested` strength, which is null where the group cannot give one."""
    results = pl.col("strength_mpa").sort()
    groups = (
        tests.with_columns(bar_diameter_mm=pl.when(pl.col("material") == "reinforcement").then("bar_diameter_mm"))
        .sort("test_id")
        .group_by(_GROUP)
        .agg(pl.col("source_file", "source_row").first(), count=pl.len(), mean=results.mean(), spread=results.std())
    )

    def by_family(concrete: float, steel: float) -> pl.Expr:
        return pl.when(pl.col("material").str.ends_with("concrete")).then(concrete).otherwise(steel)

    limits = rules.materials.tolerance
    levels = [
        floats(groups, by_family(limits["concrete"][level], limits["steel"][level]))
        for level in ("proportion", "confidence")
    ]
    factors = tolerance_factors(floats(groups, "count"), *levels) if groups.height else np.empty(0)
    groups = evaluate(
        groups.with_columns(series("k", factors)),
        tested=characteristic_strength.of(mean="mean", factor="k", deviation="spread"),
    )
    return groups.with_columns(
        pl.when(pl.col("tested") >= by_family(**rules.materials.least_tested_mpa)).then("tested")
    )


def _matches(rows: pl.DataFrame, groups: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """Each group beside these columns of every section that it could speak for. A blank member or size fits any."""
    member, size = pl.col("member_id"), pl.col("bar_diameter_mm")
    return (
        rows.select("bridge_id", *columns, _member=member, _size=size)
        .join(groups, on="bridge_id")
        .filter((member == pl.col("_member")).fill_null(True), (size == pl.col("_size")).fill_null(True))
    )


def _governing_groups(rows: pl.DataFrame, groups: pl.DataFrame) -> pl.DataFrame:
    """For each `_row`, its member's own tests before the bridge's, its own bar size before any, then the weakest."""
    member, size = pl.col("member_id"), pl.col("bar_diameter_mm")
    return (
        _matches(rows, groups, "_row", "_stated")
        .sort(member.is_null(), (size == pl.col("_size")).is_null(), "tested", size, nulls_last=False)
        .unique("_row", keep="first", maintain_order=True)
    )


def _with_strength(
    rules: RuleSet, material: _Material, groups: pl.DataFrame, ledger: Ledger, rows: pl.DataFrame
) -> pl.DataFrame:
    column, stated, tested = material.column, pl.col("_stated"), pl.col(f"{material.column}_tested")
    rows = rows.with_columns(_row=pl.int_range(pl.len()), _stated=column)
    used = _governing_groups(rows, groups)
    _question(used, ledger.of("material_tests"))
    figures = {f"{column}_{name}": name for name in ("count", "mean", "spread", "k", "tested")}
    rows = rows.drop(figures, strict=False).join(used.select("_row", **figures), on="_row", how="left")
    historical = stepped(rules[f"materials.{material.history}_by_year"], pl.col("year_built"))
    by_year = stated.is_null() & tested.is_null()
    era = pl.format("as built in {}", "year_built").fill_null("the lowest of any year")
    words = material.name.replace("_", " ").capitalize()
    rows = assuming(
        rows, remark_if(by_year, pl.format(f"{words} strength taken as {{}} MPa, {{}}", figure(historical), era))
    )
    rows = doubting(
        rows,
        pl.coalesce(tested, f"{column}_mean") < stated,
        f"{words} strength is taken as stated, though its tests give less",
        f"material_tests: enough tests to settle the {words.lower()} strength",
    )
    rows = rows.with_columns(pl.coalesce(stated, historical).alias(column))
    value, from_tests = f"{material.symbol} = {{{column}:.1f}} MPa", stated.is_null() & tested.is_not_null()
    rows = state(rows, f"{value}, from records [{material.clause} a]", where=stated.is_not_null())
    rows = state(rows, f"{value}, by year [{material.clause} b]", where=by_year)
    results = (
        f"{words}: {{{column}_count:.0f}} tests, with mean {{{column}_mean:.1f}} and s {{{column}_spread:.2f}} MPa"
    )
    rows = state(rows, f"{results}, take k = {{{column}_k:.3f}} [Table 6.2]", where=from_tests)
    strength = characteristic_strength.of(mean=f"{column}_mean", factor=f"{column}_k", deviation=f"{column}_spread")
    return calculate(rows, where=from_tests, **{column: strength.called(material.symbol)})


def _question(used: pl.DataFrame, ledger: Ledger) -> None:
    """Tests that cannot be used leave a blank strength unproven, and tests below a recorded one cast doubt on it."""
    stated = pl.col("_stated")
    too_few = pl.format(
        "the {} result(s) for {} are too few or too scattered to give a strength. Add tests, or state the strength.",
        "count",
        pl.col("material").str.replace("_", " "),
    )
    ledger.reject(
        used, Problem("strength_mpa", "tests_unusable", stated.is_null() & pl.col("tested").is_null(), too_few)
    )
    lower = pl.format(
        "the tests give {} MPa, less than the {} MPa that is stated and used. Blank the stated strength to use them.",
        figure(pl.coalesce("tested", "mean"), 1),
        figure(stated, 1),
    )
    ledger.warn(used, Problem("strength_mpa", "tests_below_records", pl.coalesce("tested", "mean") < stated, lower))
