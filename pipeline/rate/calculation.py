"""Run clauses over columns. The working comes from the same call as the result, so the two cannot differ."""

from collections.abc import Callable, Mapping

import numpy as np
import polars as pl

from rating_kernels.clause import Call
from rating_kernels.compiling import Bools, Floats

from ..arrays import bools, column_of, numbers_of, series
from ..schema import blanks
from ..working import RESULT, gaps, refilled, with_line, with_series

# `calculate` or `evaluate`, for a step that serves both the stored checks and the trials.
Run = Callable[..., pl.DataFrame]


def calculate(rows: pl.DataFrame, *, where: pl.Expr | None = None, **calls: Call) -> pl.DataFrame:
    """Add a column for each call, in order, and write its line of working.

    An argument is bound to a column's name, to a number, or to an expression that chooses a value and does no
    arithmetic. A row with a null argument, or with no finite result, gets null and no line. Rows outside `where` keep
    the value that they had.
    """
    return _run(rows, calls, where, written=True)


def evaluate(rows: pl.DataFrame, *, where: pl.Expr | None = None, **calls: Call) -> pl.DataFrame:
    """As `calculate`, with no working: for trial values, and for rows that will not be stored."""
    return _run(rows, calls, where, written=False)


def state(rows: pl.DataFrame, *lines: str, where: pl.Expr | None = None) -> pl.DataFrame:
    """Write lines that hold no arithmetic: an input, a value from a table, or what an analysis found.

    Each gap names a column, as in `"HN effect on the line model = {hn_effect:.1f} [6.4.3]"`. A row on which one of
    them is null gets no line.
    """
    chosen = _chosen(rows, where)
    for line in lines if chosen.any() else ():
        numbers = {gap: _numbers(rows, gap) for gap in gaps(line)}
        applies = chosen
        for column in numbers.values():
            applies = applies & ~np.isnan(column)
        rows = with_line(rows, line, numbers, applies)
    return rows


def stated(run: Run, rows: pl.DataFrame, *lines: str, where: pl.Expr | None = None) -> pl.DataFrame:
    """`state`, where `run` writes working."""
    return state(rows, *lines, where=where) if run is calculate else rows


def _run(rows: pl.DataFrame, calls: Mapping[str, Call], where: pl.Expr | None, *, written: bool) -> pl.DataFrame:
    chosen = _chosen(rows, where)
    everywhere, somewhere = chosen.all(), chosen.any()
    for name, call in calls.items():
        before = rows.get_column(name, default=None)
        if not somewhere:
            if before is None or before.dtype != pl.Float64:
                rows = with_series(
                    rows, blanks(name, pl.Float64(), rows.height) if before is None else before.cast(float)
                )
            continue
        columns = {key: _numbers(rows, value) for key, value in call.bound.items() if isinstance(value, str | pl.Expr)}
        arrays = [columns[key] if key in columns else np.array([value]) for key, value in call.bound.items()]
        values = call.clause.over(arrays, rows.height, chosen)
        if written:
            text, numbers = _line(name, call, columns)
            rows = with_line(rows, text, {**numbers, RESULT + name: values}, ~np.isnan(values))
        if before is not None and not everywhere and before.null_count() < rows.height:
            values = np.where(chosen, values, _numbers(rows, name))
        rows = with_series(rows, series(name, values))
    return rows


def _chosen(rows: pl.DataFrame, where: pl.Expr | None) -> Bools:
    return np.ones(rows.height, np.bool_) if where is None else bools(rows, where)


def _numbers(rows: pl.DataFrame, value: str | pl.Expr) -> Floats:
    return numbers_of(column_of(rows, value))


def _line(name: str, call: Call, columns: Mapping[str, Floats]) -> tuple[str, dict[str, Floats]]:
    """The call's text, with its fixed numbers written in, and the columns for the gaps that are left."""
    named = {key: value if isinstance(value := call.bound[key], str) else f"{name}__{key}" for key in columns}

    def fill(gap: str, spec: str) -> str:
        if gap == "result":
            return f"{{{RESULT}{name}:{spec}}}"
        if gap in named:
            return f"{{{named[gap]}:{spec}}}"
        fixed = float(call.bound[gap])
        return format(fixed, spec if float(format(fixed, spec)) == fixed else ".8g")

    cited = f" [{call.reference}]" if call.reference else ""
    return refilled(call.printed, fill) + cited, {named[key]: column for key, column in columns.items()}
