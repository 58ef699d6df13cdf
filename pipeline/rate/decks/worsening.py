"""The factor on a cracked deck (Table 6.6), and the share of an earlier result that a worsening leaves."""

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import common, decks

from ...evidence.decks.condition import HAS_LOST_MORE, has_cracked_more, section_loss, worst_condition, worst_cracking
from ...rules import RuleSet
from ..calculation import calculate, state
from ..factors import by_measurement, condition_factor


def crack_factor(rules: RuleSet, cracks: pl.Expr) -> Call:
    """Table 6.6, between the two rows that a crack ratio lies between."""
    best, middle, worst = sorted(rules.decks.crack_factors.values(), key=lambda row: row["crr_pct"])

    def either(early: float | pl.Expr, late: float | pl.Expr) -> pl.Expr:
        return pl.when(cracks <= middle["crr_pct"]).then(early).otherwise(late)

    return decks.crack_factor.of(
        cracks=cracks,
        better_crr=either(best["crr_pct"], middle["crr_pct"]),
        worse_crr=either(middle["crr_pct"], worst["crr_pct"]),
        better=either(by_measurement(best), by_measurement(middle)),
        worse=either(by_measurement(middle), by_measurement(worst)),
    )


def with_share_left(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `phi`, the share of an earlier result that is left. A deck that may be concrete falls by Table 6.6."""
    rows = rows.with_columns(
        _now=worst_condition(rules), _then=worst_condition(rules, "_then"), phi=1.0, _fell=has_cracked_more(rules)
    )
    rows = state(rows, "Its condition is no worse than it was: share left = {phi:.3f}", where=~pl.col("_fell"))
    by_condition = decks.share_left_by_condition.of(
        now=condition_factor(rules, "_now"), then=condition_factor(rules, "_then")
    )
    by_cracks = decks.share_left_by_condition.of(now="crack_now", then="crack_then")
    rows = calculate(rows, where=pl.col("_fell"), phi=by_condition.called("Share left by its condition"))
    rows = calculate(
        rows,
        where=pl.col("_fell") & ~pl.col("deck_type").is_in(["timber", "steel"]).fill_null(False),
        crack_then=crack_factor(rules, worst_cracking(rules, "_then")).called("Crack factor then"),
        crack_now=crack_factor(rules, worst_cracking(rules)).called("Crack factor now"),
        by_cracks=by_cracks.called("Share left by its cracking").citing("Table 6.6"),
        phi=common.lesser.of(first="phi", second="by_cracks").called("Share left"),
    )
    by_section = decks.share_left_by_section.of(share="phi", now_pct=section_loss(), then_pct=section_loss("_then"))
    return calculate(rows, where=HAS_LOST_MORE, phi=by_section.called("Share left after section loss"))
