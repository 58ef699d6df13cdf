"""What a joint's bars can carry (Wood 2012, 6.2 and 8.7)."""

import polars as pl

from rating_kernels.analysis.tables import read_table
from rating_kernels.clauses import linkage_bars as clauses
from rating_kernels.clauses.common import factored, less_percent, lesser
from rating_kernels.clauses.section_geometry import bar_area

from ...arrays import floats, series
from ...evidence.linkages.bars import BARS_COUNTED, BY_TEST, HAS_BARS, of_assembly
from ...rules import RuleSet
from ..calculation import Run, calculate, evaluate, state


def with_bar_strength(rules: RuleSet, joints: pl.DataFrame) -> pl.DataFrame:
    """Add `bar_kn`, the yield force of one sound bar, and `high_bar_kn`, were each default to prove too cautious."""
    pitches = rules.linkages.thread_pitches_mm
    pitch = series("pitch_mm", read_table(floats(joints, "thread_mm"), pitches["diameter"], pitches["pitch"]))
    sized = "The thread is {thread_mm:.1f} mm across, and the steel yields at {bar_yield_mpa:.0f} MPa"
    rows = _with_areas(rules, state(joints.with_columns(pitch), sized, where=~BY_TEST), calculate, ~BY_TEST)
    rows = _with_areas(rules, rows, evaluate, BY_TEST)
    specified, tested = (of_assembly(rules, "like", f"{kind}_yield_kn") for kind in ("specified", "tested"))
    by_test = lesser.of(first=specified, second=tested).called("One bar in kN, as specified or as tested")
    by_size = clauses.yield_force.of(yield_mpa="bar_yield_mpa", shank_mm2="shank_mm2", thread_mm2="thread_mm2")
    rows = calculate(rows, where=~BY_TEST, bar_kn=by_size)
    rows = calculate(rows, where=BY_TEST, bar_kn=by_test.citing("Wood Table 5"))
    return evaluate(
        rows.with_columns(high_bar_kn="bar_kn"),
        where=~BY_TEST,
        widest_mm2=bar_area.of(count=1, diameter=pl.coalesce("shank_diameter_mm", "thread_mm")),
        high_bar_kn=clauses.yield_force.of(yield_mpa="high_yield_mpa", shank_mm2="widest_mm2", thread_mm2="thread_mm2"),
    )


def with_capacity(joints: pl.DataFrame) -> pl.DataFrame:
    """Add `linkage_kn`, which is a lower bound where the bars are unknown, and null if nothing else is stated.

    `high_linkage_kn` is the most that it could be if each default proved too cautious.
    """
    other, failed = pl.coalesce("other_capacity_kn", pl.when(~HAS_BARS).then(0.0)), pl.col("failed")
    rows = joints.with_columns(linkage_kn=other, high_linkage_kn=other)
    rows = state(rows, "Capacity, counting no bars = {linkage_kn:.0f} kN [Wood 8.7]", where=~BARS_COUNTED & ~failed)
    rows = state(rows, "Loss of area = {loss_pct:.0f}% [Wood 8.1]", where=BARS_COUNTED & ~failed)
    rows = _with_bars_counted(rows, evaluate, BARS_COUNTED, "high_bar_kn", "bar_loss_pct", "high_linkage_kn")
    rows = _with_bars_counted(rows, calculate, BARS_COUNTED & ~failed, "bar_kn", "loss_pct", "linkage_kn").with_columns(
        linkage_kn=pl.when(failed).then(0.0).otherwise("linkage_kn"),
        high_linkage_kn=pl.when(failed & pl.col("bars_inspected")).then(0.0).otherwise("high_linkage_kn"),
    )
    return state(rows, "It is graded as failed, so its capacity is {linkage_kn:.0f} kN", where=failed)


def _with_areas(rules: RuleSet, rows: pl.DataFrame, run: Run, where: pl.Expr) -> pl.DataFrame:
    rolled = pl.col("rolled_share").is_not_null()
    shank = bar_area.of(count=1, diameter=pl.col("shank_mm")).called("Shank area")
    turned = factored.of(factor=rules.linkages.turned_diameter_share, value="thread_mm")
    unstated = where & pl.col("shank_diameter_mm").is_null() & (pl.col("turned_length_mm") > 0)
    rows = run(rows, where=unstated, shank_mm=turned.called("Turned-down shank in mm").citing("Wood 9"))
    rows = run(rows, where=where, shank_mm2=shank)
    rows = run(
        rows,
        where=where & rolled,
        nominal_mm2=bar_area.of(count=1, diameter="thread_mm").called("Nominal area"),
        thread_mm2=factored.of(factor=pl.col("rolled_share"), value="nominal_mm2").called("Rolled thread area in mm²"),
    )
    cut = clauses.cut_thread_area.of(diameter_mm="thread_mm", pitch_mm=pl.col("pitch_mm"))
    return run(rows, where=where & ~rolled, thread_mm2=cut)


def _with_bars_counted(rows: pl.DataFrame, run: Run, where: pl.Expr, bar: str, loss: str, total: str) -> pl.DataFrame:
    corroded = less_percent.of(value=bar, percent=loss).called("One bar in kN, less corrosion")
    anchored = lesser.of(first="held_kn", second="anchorage_capacity_kn").called("No more than its anchorage")
    other = pl.col("other_capacity_kn").fill_null(0.0)
    rows = run(rows, where=where, held_kn=corroded)
    rows = run(rows, where=where & pl.col("anchorage_capacity_kn").is_not_null(), held_kn=anchored.citing("Wood 8.7"))
    return run(
        rows, where=where, **{total: clauses.joint_capacity.of(bars="bar_count", each_kn="held_kn", other_kn=other)}
    )
