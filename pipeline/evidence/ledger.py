"""What a row gathers on its way to becoming a check: its assumptions and doubts, and any findings against it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from ..arrays import bools, column_of
from ..findings import findings_on, gather_findings
from ..remarks import in_turn, remark_if
from ..schema import SOURCE, Severity
from ..working import with_series


def assuming(rows: pl.DataFrame, *texts: pl.Expr) -> pl.DataFrame:
    """Add to each row's assumptions. A text that is null for a row is left out of them."""
    said = [column for text in texts if (column := column_of(rows, text)).null_count() < rows.height]
    return with_series(rows, in_turn(rows["assumptions"], *said).alias("assumptions")) if said else rows


def doubting(rows: pl.DataFrame, when: pl.Expr, assumption: str, wanted: str) -> pl.DataFrame:
    """Add an assumption that may be unsafe, so that it lowers the low end. `wanted` would settle it."""
    if not bools(rows, when).any():
        return rows
    rows = assuming(rows, remark_if(when, assumption))
    return rows.with_columns(wanted=pl.coalesce("wanted", remark_if(when, wanted)))


def stacked(*parts: pl.DataFrame) -> pl.DataFrame:
    """Rows that took different paths, together again. A column that a path did not add is null for its rows."""
    return pl.concat(parts, how="diagonal_relaxed")


def only_where(rows: pl.DataFrame, chosen: pl.Expr, stage: Callable[[pl.DataFrame], pl.DataFrame]) -> pl.DataFrame:
    """`rows`, with the chosen ones put through `stage`. It is not called if there are none."""
    picked = bools(rows, chosen)
    return stacked(rows.filter(~picked), stage(rows.filter(picked))) if picked.any() else rows


class Problem(NamedTuple):
    """Something wrong with the rows where `when` is true. `message` gives the cause and the cure."""

    column: str | None
    cause: str
    when: pl.Expr
    message: str | pl.Expr


@dataclass(frozen=True)
class Ledger:
    """Findings, and the input table against which new ones are entered."""

    table: str
    _found: list[pl.DataFrame] = field(default_factory=list)

    def of(self, table: str) -> "Ledger":
        """The same ledger, open at another table."""
        return Ledger(table, self._found)

    def reject(self, rows: pl.DataFrame, *problems: Problem) -> pl.DataFrame:
        """The rows that have none of the problems. Each of the others gets an error, for the first that it has."""
        numbered = (pl.when(problem.when).then(index) for index, problem in enumerate(problems))
        first = column_of(rows, pl.coalesce(numbered))
        if first.null_count() == rows.height:
            return rows
        for index in first.drop_nulls().unique().sort():
            self._report(rows.filter(first == index), problems[index], "error")
        # Every check that came from a refused input row goes with it.
        return rows.filter(first.is_null()).join(
            rows.filter(first.is_not_null()), on=["bridge_id", *SOURCE], how="anti", maintain_order="left"
        )

    def warn(self, rows: pl.DataFrame, *problems: Problem) -> None:
        """A warning for each problem that a row has."""
        for problem in problems:
            if (found := bools(rows, problem.when)).any():
                self._report(rows.filter(found), problem, "warning")

    @property
    def findings(self) -> pl.DataFrame:
        """One finding of each cause for an input row, however many checks that row became."""
        found = gather_findings(self._found)
        key = ["bridge_id", "table", "file", "row", "column", "cause"]
        return found.unique(key, keep="first", maintain_order=True) if self._found else found

    def _report(self, rows: pl.DataFrame, problem: Problem, severity: Severity) -> None:
        column, cause, _, message = problem
        self._found.append(findings_on(rows, self.table, column, message, cause=cause, severity=severity))
