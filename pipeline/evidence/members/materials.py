"""Where a material's strength comes from: its records, else its tests, else the year of construction (6.3)."""

from typing import NamedTuple

import polars as pl

from ...remarks import figure, remark_if
from ...rules import RuleSet
from ...schema import SOURCE
from ..ledger import Ledger, Problem, assuming, doubting
from ..selection import among, blank, given
from .defaults import stepped
from .kinds import CONCRETE, STEEL


class Material(NamedTuple):
    """`name` is that of `material_tests`, and `column` holds the strength in the rows that `needed` picks."""

    name: str
    column: str
    symbol: str
    history: str
    clause: str
    needed: pl.Expr


_HAS_BARS = given("bars") | (pl.col("stirrup_area_mm2") > 0)
MATERIALS = (
    Material("concrete", "fc_mpa", "f'c", "concrete", "6.3.1", CONCRETE),
    Material("deck_concrete", "deck_fc_mpa", "Deck f'c", "concrete", "6.3.1", pl.col("slab_depth") > 0),
    Material("reinforcement", "fy_mpa", "fy", "reinforcement", "6.3.2", CONCRETE & _HAS_BARS),
    Material("structural_steel", "fy_mpa", "fy", "structural_steel", "6.3.4", STEEL),
)
_GROUP = ["bridge_id", "material", "member_id", "bar_diameter_mm"]
_OF_BARS = pl.col("material") == "reinforcement"
_RESULTS = pl.format("the {} result(s) for {}", "count", pl.col("material").str.replace("_", " "))
_STATED, _SHOWN = pl.col("stated_mpa"), pl.coalesce("tested", "mean")

_NOT_OF_BARS = Problem(
    "bar_diameter_mm",
    "not_used",
    ~_OF_BARS & given("bar_diameter_mm"),
    "is not used, since the test is not of reinforcement.",
)
_NO_SUCH_SECTION = Problem(
    None,
    "not_used",
    pl.lit(True),
    _RESULTS + " are not used, because no section has their material, member_id and bar_diameter_mm."
    " Match them to a row of sections, or give the strength in the row that needs it.",
)
# Tests that cannot be used leave a blank strength unproven, and tests below a recorded one cast doubt on it.
_TOO_FEW = Problem(
    "strength_mpa",
    "tests_unusable",
    _STATED.is_null() & blank("tested"),
    _RESULTS + " are too few or too scattered to give a strength. Add tests, or state the strength.",
)
_BELOW_RECORDS = Problem(
    "strength_mpa",
    "tests_below_records",
    _SHOWN < _STATED,
    pl.format(
        "the tests give {} MPa, less than the {} MPa that is stated and used. Blank the stated strength to use them.",
        figure(_SHOWN, 1),
        figure(_STATED, 1),
    ),
)


def like_tests(tests: pl.DataFrame, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """The `count`, `mean` and `spread` of each group of like tests, on the bridges of these sections."""
    ledger.warn(tests, _NOT_OF_BARS)
    results = pl.col("strength_mpa").sort()
    groups = (
        tests.filter(among(rows))
        .with_columns(bar_diameter_mm=pl.when(_OF_BARS).then("bar_diameter_mm"))
        .sort("test_id")
        .group_by(_GROUP)
        .agg(pl.col(*SOURCE).first(), count=pl.len(), mean=results.mean(), spread=results.std())
    )
    for material in MATERIALS:
        if (own := groups.filter(material=material.name)).height:
            matched = _matches(rows.filter(material.needed), own)
            ledger.warn(own.join(matched, _GROUP, "anti", nulls_equal=True), _NO_SUCH_SECTION)
    return groups


def with_strength(
    rules: RuleSet, material: Material, groups: pl.DataFrame, rows: pl.DataFrame, ledger: Ledger
) -> pl.DataFrame:
    """Fill the material's column by year, keep it as `stated_mpa`, and add the figures of the tests that govern.

    `groups` have `k`, and the `tested` strength where they can give one. A member's own tests come before the bridge's,
    its own bar size before any, and then the weakest.
    """
    column, words, size = material.column, material.name.replace("_", " "), pl.col("bar_diameter_mm")
    rows = rows.with_columns(_row=pl.int_range(pl.len()), stated_mpa=column)
    used = (
        _matches(rows, groups.filter(material=material.name), "_row", "stated_mpa")
        .sort(blank("member_id"), (size == pl.col("_size")).is_null(), "tested", size, nulls_last=False)
        .unique("_row", keep="first", maintain_order=True)
    )
    ledger.reject(used, _TOO_FEW)
    ledger.warn(used, _BELOW_RECORDS)
    figures = {f"{column}_{name}": name for name in ("count", "mean", "spread", "k", "tested")}
    rows = rows.drop(figures, strict=False).join(used.select("_row", **figures), on="_row", how="left")
    historical = stepped(rules[f"materials.{material.history}_by_year"], pl.col("year_built"))
    era = pl.format("as built in {}", "year_built").fill_null("the lowest of any year")
    by_year = pl.format(f"{words.capitalize()} strength taken as {{}} MPa, {{}}", figure(historical), era)
    return doubting(
        assuming(rows, remark_if(_STATED.is_null() & blank(f"{column}_tested"), by_year)),
        pl.coalesce(f"{column}_tested", f"{column}_mean") < _STATED,
        f"{words.capitalize()} strength is taken as stated, though its tests give less",
        f"material_tests: enough tests to settle the {words} strength",
    ).with_columns(pl.col(column).fill_null(historical))


def _matches(rows: pl.DataFrame, groups: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """Each group beside these columns of every section that it could speak for. A blank member or size fits any."""
    member, size = pl.col("member_id"), pl.col("bar_diameter_mm")
    return (
        rows.select("bridge_id", *columns, _member=member, _size=size)
        .join(groups, on="bridge_id")
        .filter((member == pl.col("_member")).fill_null(True), (size == pl.col("_size")).fill_null(True))
    )
