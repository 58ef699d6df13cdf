"""A joint's bars: what its row states, what the assembly that it names adds, and what a blank means."""

import polars as pl

from ...remarks import figure
from ...rules import RuleSet
from ..ledger import Ledger, Problem

HAS_BARS = pl.col("bar_count").ne_missing(0)
BY_TEST = HAS_BARS & pl.col("assembly").is_not_null() & pl.col("yield_mpa").is_null()
BARS_COUNTED = pl.col("bar_count").is_not_null() & pl.col("thread_mm").is_not_null()
# A row that gives a capacity and says nothing of bars has stated all that it has.
_ONLY_OTHER = pl.col("other_capacity_kn").is_not_null() & pl.all_horizontal(
    pl.col("bar_count", "thread_mm", "bar_type").is_null()
)
BARS_UNKNOWN = HAS_BARS & ~BARS_COUNTED & ~_ONLY_OTHER & ~pl.col("failed")
# Only a shank weaker than the thread draws the yielding away from it.
TURNED_DOWN = pl.col("shank_diameter_mm").is_not_null() & (pl.col("shank_mm2") < pl.col("thread_mm2"))


def matching_assemblies(rules: RuleSet, joints: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Joints with their blanks filled from the assembly that they name. One that contradicts it gets an error."""
    sizes, tolerance = ("diameter_mm", "shank_diameter_mm"), rules.linkages.shank_tolerance_mm
    tested = {name: of_assembly(rules, "assembly", name) for name in ("bar_type", *sizes, "turned_length_mm")}
    differs = pl.any_horizontal(
        pl.col("bar_type") != tested["bar_type"],
        *(~pl.col(name).is_close(tested[name], abs_tol=tolerance, rel_tol=0) for name in sizes),
    )
    problem = pl.format(
        "{} is {} with a {} mm thread and a {} mm shank, which this row is not. Leave assembly blank for other bars.",
        *("assembly", tested["bar_type"]),
        *(figure(tested[name]) for name in sizes),
    )
    joints = ledger.reject(joints, Problem("assembly", "other_assembly", differs, problem))
    return joints.with_columns(pl.coalesce(name, value) for name, value in tested.items())


def with_bar_defaults(rules: RuleSet, joints: pl.DataFrame) -> pl.DataFrame:
    """Add the bars' sizes and steel, and the tested assembly that they are `like`.

    `high_yield_mpa` is the most that the steel could be. It is `tough_to_c`, and the site needs it to be at `site_c`.
    """
    types, kind = rules["linkages.bar_types"], pl.col("bar_type")

    def of_type(key: str) -> pl.Expr:
        return kind.replace_strict({name: row[key] for name, row in types.items()}, default=None)

    rolled = kind.replace_strict(rules.linkages.rolled_thread_shares, default=None, return_dtype=pl.Float64)
    tough_to = kind.replace_strict(rules.linkages.toughness_c, default=None, return_dtype=pl.Float64)
    # A test of the bar cannot clear Reidbar, whose cast nuts are the brittle part.
    with_nuts = pl.when(kind == "reidbar").then(pl.max_horizontal(tough_to, "charpy_27j_c"))
    threaded = pl.col("assembly").is_in(rules.linkages.threaded_assemblies).fill_null(False)
    strongest = max(row["high_yield_mpa"] for row in types.values())
    return joints.with_columns(
        thread_mm=pl.when(HAS_BARS).then(pl.coalesce("diameter_mm", "shank_diameter_mm")),
        shank_mm=pl.when(HAS_BARS).then(pl.coalesce("shank_diameter_mm", "diameter_mm")),
        least_mm=pl.min_horizontal("diameter_mm", "shank_diameter_mm"),
        rolled_share=rolled,
        threaded_throughout=rolled.is_not_null() | threaded,
        bar_yield_mpa=pl.coalesce("yield_mpa", of_type("yield_mpa"), types["mild_steel"]["yield_mpa"]),
        high_yield_mpa=pl.coalesce("yield_mpa", of_type("high_yield_mpa"), strongest),
        like=pl.coalesce("assembly", of_type("like"), pl.lit(types["mild_steel"]["like"])),
        tough_to_c=pl.coalesce(with_nuts, "charpy_27j_c", tough_to),
        site_c=pl.col("cold_zone").replace_strict(
            rules.linkages.toughness_needed_c, default=None, return_dtype=pl.Float64
        ),
    ).with_columns(elongation_pct=pl.when(kind.is_not_null()).then(of_assembly(rules, "like", "elongation_pct")))


def of_assembly(rules: RuleSet, column: str, key: str) -> pl.Expr:
    """A property of the tested assembly that a column names."""
    values = {assembly: row[key] for assembly, row in rules["linkages.assemblies"].items()}
    return pl.col(column).replace_strict(
        values, default=None, return_dtype=pl.String if key == "bar_type" else pl.Float64
    )
