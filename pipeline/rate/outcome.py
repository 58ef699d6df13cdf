"""What each part of the rating hands back."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

import polars as pl

from ..findings import gather_findings, no_findings
from ..schema import result_tables
from ..working import with_working
from .rounding import SLACK

# What a rater says of a flag. The rest of the table is filled when the flags are weighed.
_RAISED = ("bridge_id", "flag", "confidence", "reason", "action")


@cache
def _empty(table: str) -> pl.DataFrame:
    return result_tables()[table].empty()


@dataclass(frozen=True)
class Outcome:
    """`summary` has one row for each bridge that this part speaks for; the rest are rows of the result tables.

    An error among `findings` counts as a lost row, so its component is not shown as passing.
    """

    summary: pl.DataFrame = field(default_factory=lambda: pl.DataFrame(schema={"bridge_id": pl.String}))
    checks: pl.DataFrame = field(default_factory=lambda: _empty("checks"))
    flags: pl.DataFrame = field(default_factory=lambda: _empty("flags").select(_RAISED))
    findings: pl.DataFrame = field(default_factory=no_findings)
    load_ratings: pl.DataFrame = field(default_factory=lambda: _empty("load_ratings"))


def combine(outcomes: Iterable[Outcome]) -> Outcome:
    """The outcomes of different bridges as one."""
    parts = [Outcome(), *outcomes]
    loads = [part.load_ratings for part in parts if part.load_ratings.height] or [parts[0].load_ratings]
    return Outcome(
        pl.concat([part.summary for part in parts], how="diagonal_relaxed"),
        pl.concat([part.checks for part in parts]),
        pl.concat([part.flags for part in parts]),
        gather_findings(part.findings for part in parts),
        pl.concat(map(result_tables()["load_ratings"].conform, loads)) if loads[1:] else loads[0],
    )


def as_checks(rows: pl.DataFrame) -> pl.DataFrame:
    """Rows of `checks`, with the working that they carry.

    Unless given, `ratio` is capacity over demand and `outcome` passes from a ratio of 1.
    """
    checks = result_tables()["checks"].conform(with_working(rows))
    ratio = pl.coalesce("ratio", pl.when(pl.col("demand") > 0).then(pl.col("capacity") / pl.col("demand")))
    return checks.with_columns(ratio=ratio, outcome=pl.coalesce("outcome", verdict(ratio), pl.lit("unchecked")))


def verdict(ratio: pl.Expr) -> pl.Expr:
    """`pass` from a ratio of 1, `fail` below it, and null where there is none."""
    return pl.when(ratio >= 1 - SLACK).then(pl.lit("pass")).when(ratio < 1).then(pl.lit("fail"))
