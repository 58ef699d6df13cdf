"""The guard's watch on the input: tables and columns that fed the last run, and are now gone or mostly empty."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from ..normalise.cells import BY_ALIAS
from ..normalise.headers import match_header
from ..schema import Table
from ..settings import Guard
from ..store.runs import StoredRun
from .records import differing_tables
from .shares import Share

# Fewer bridges than this are ordinary editing, unless they are most of a small network.
FEW_BRIDGES = 5

_ROWS = "bridge_id"
_NAMES_SHOWN = 5


@dataclass(frozen=True)
class Loss:
    """Of those that had something in the run before, how many now lack it."""

    lost: int
    had: int

    @property
    def pct(self) -> float:
        return 100 * self.lost / self.had if self.had else 0.0

    def is_over(self, limit_pct: float, network: int) -> bool:
        return self.pct > limit_pct and (self.lost >= FEW_BRIDGES or self.lost > max(1, network / 2))


def emptied(shares: list[Share], before: StoredRun, after: StoredRun, guard: Guard) -> Iterator[str]:
    """A sentence for each such table, and for each such column of a table that is still there."""
    network = before.rows_in("bridges")
    old, new = (run.scan("columns_read").collect() for run in (before, after))
    for table, columns in differing_tables(before, after):
        if not before.rows_in(table.name):
            continue
        losses = _losses(shares, table, columns, before, after)
        was, now = (headers.filter(table=table.name) for headers in (old, new))
        if reason := _lost_rows(table, losses.pop(_ROWS), guard, network, absent=was.height > 0 and now.is_empty()):
            yield reason
            continue
        for column, loss in losses.items():
            headers = _headers(was.filter(column=column)) - _headers(now.filter(column=column))
            gone = bool(headers) and loss.pct > guard.emptied_column_pct
            if gone or loss.is_over(guard.emptied_column_pct, network):
                cause = _renamed(headers, was, now) if gone else "Its cells are blank or cannot be used (see findings)."
                yield (
                    f"The column {column} of {table.name} is {'gone' if gone else 'mostly empty'}: {loss.lost:,} of "
                    f"the {loss.had:,} {'bridges' if table.per_bridge else 'rows'} that had a value have none. {cause}"
                )
            elif headers and loss.had and (guessed := _guessed(now.filter(column=column), was)):
                yield (
                    f"The column {column} of {table.name} has lost its header {_listed(headers)}. It is now read from "
                    f"{_listed(guessed)}, which only resembles one of its names. Check that it means the same."
                )


def _lost_rows(table: Table, rows: Loss, guard: Guard, network: int, *, absent: bool) -> str | None:
    """Without its inspections or members a bridge falls back on an estimate, which can clear a confirmed flag."""
    limit = guard.lost_bridges_pct
    if not table.per_bridge:
        if rows.pct <= max(limit, guard.emptied_column_pct):
            return None
        left = "is now missing or empty" if rows.lost == rows.had else f"has lost {rows.lost:,} of {rows.had:,} rows"
        return f"The {table.name} table {left}."
    if not ((absent and rows.pct > limit) or rows.is_over(limit, network)):
        return None
    cause = "that table is no longer in the input" if absent else f"guard.lost_bridges_pct allows {limit:g}%"
    return (
        f"{rows.lost:,} of the {rows.had:,} bridges that had rows in {table.name} ({rows.pct:.1f}%) now have none; "
        f"{cause}."
    )


def _losses(
    shares: list[Share], table: Table, columns: list[str], before: StoredRun, after: StoredRun
) -> dict[str, Loss]:
    """For the table's rows, among bridges that both runs have; and for each column, among those that keep rows."""
    if not table.per_bridge:
        old, new = (
            run.scan(table.name).select(pl.len().alias(_ROWS), pl.col(columns).count()).collect()
            for run in (before, after)
        )
        return {name: Loss(max(old[name].item() - new[name].item(), 0), old[name].item()) for name in old.columns}
    had, lost = Counter[str](), Counter[str]()
    for share in shares:
        old, new = (_filled(share, run, table, columns) for run in (before, after))
        both = old.join(new, on="bridge_id", suffix=" now")
        if table.name != "bridges":
            kept = old.join(share.read(after, "bridges", []), on="bridge_id", how="semi").height
            had[_ROWS] += kept
            lost[_ROWS] += kept - both.height
        for name in columns:
            had[name] += int(both[name].sum())
            lost[name] += int((both[name] & ~both[f"{name} now"]).sum())
    return {name: Loss(lost[name], had[name]) for name in (_ROWS, *columns)}


def _filled(share: Share, run: StoredRun, table: Table, columns: list[str]) -> pl.DataFrame:
    """Whether each bridge has a value in each column."""
    rows = share.read(run, table.name, [pl.col(name).is_not_null() for name in columns])
    return rows if table.name == "bridges" else rows.group_by("bridge_id").agg(pl.all().any())


def _headers(columns_read: pl.DataFrame) -> set[str]:
    return set(columns_read["header"].drop_nulls())


def _guessed(now: pl.DataFrame, was: pl.DataFrame) -> set[str]:
    """New headers that were matched by their words alone. On a first run a person checks such a match."""
    unmapped = now.filter(pl.col("how").str.starts_with(BY_ALIAS)).select("header", "table")
    matches = {header: match_header(header, table) for header, table in unmapped.iter_rows()}
    return {header for header, match in matches.items() if match and match.is_by_words} - _headers(was)


def _renamed(headers: set[str], was: pl.DataFrame, now: pl.DataFrame) -> str:
    unused = _headers(now.filter(pl.col("column").is_null())) - _headers(was)
    cure = f" New headers that were not recognised: {_listed(unused)}. A column map can name them." if unused else ""
    return f"It was read from the header {_listed(headers)}.{cure}"


def _listed(names: set[str]) -> str:
    return ", ".join(repr(name[:60]) for name in sorted(names)[:_NAMES_SHOWN])
