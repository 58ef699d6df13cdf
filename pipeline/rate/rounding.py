"""Results as the manual records them."""

import math

import polars as pl

from ..rules import RuleSet

# Keeps a value that is exact on paper, such as 75, from falling on the wrong side through floating-point error.
SLACK = 1e-9

GRADES = ["A", "B", "C", "D", "E"]


def class_pct(raw: pl.Expr, rules: RuleSet) -> pl.Expr:
    """Whole percent, rounded down, at most the cap (6.4.5)."""
    return whole_percent(raw.clip(upper_bound=rules.reporting.class_cap_pct))


def whole_percent(raw: pl.Expr) -> pl.Expr:
    return (raw + SLACK).floor().cast(pl.Int64)


def gross_pct(raw: pl.Expr, rules: RuleSet) -> pl.Expr:
    """To the nearest step, a tie going down (6.4.5)."""
    return _nearest(raw, rules.reporting.gross_step_pct)


def posting_limit(rules: RuleSet) -> float:
    """The greatest GROSS that is rounded to under 100."""
    step = rules.reporting.gross_step_pct
    return (math.ceil(100 / step) - 0.5) * step


def axle_kg(raw: pl.Expr, rules: RuleSet) -> pl.Expr:
    """To the nearest step, a tie going down (6.5.3 c)."""
    return _nearest(raw, rules.reporting.axle_step_kg)


def deck_grade(dcf: pl.Expr, rules: RuleSet) -> pl.Expr:
    """Table 6.9."""
    least = rules.reporting.grades
    earned = [pl.when(dcf + SLACK >= least[grade]).then(pl.lit(grade)) for grade in GRADES[:-1]]
    return pl.coalesce(*earned, pl.when(dcf.is_not_null()).then(pl.lit(GRADES[-1])))


def _nearest(raw: pl.Expr, step: float) -> pl.Expr:
    return ((raw / step - 0.5 - SLACK).ceil() * step).cast(pl.Int64)
