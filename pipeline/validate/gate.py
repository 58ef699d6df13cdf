"""Sort the rows that were read into those accepted and those rejected."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

import polars as pl

from ..findings import INTERPRETED, NOT_IN_SERVICE, PLACEHOLDER, findings_on, gather_findings
from ..schema import SOURCE, UNREAD, Table, input_tables
from .coherence import bridge_requirements, has_a_bridge, inspection_requirements
from .requirements import Requirement, declared_requirements, same_key_as_last
from .suites import failing_rows

_PLACE = list(SOURCE)


@dataclass(frozen=True)
class Accepted:
    """The rows that passed, in key order, each with `unread`; the gate's findings; and the `bridge_id` and `name` of
    rejected bridges.
    """

    tables: Mapping[str, pl.DataFrame]
    findings: pl.DataFrame
    rejected: pl.DataFrame


def validate_tables(
    tables: Mapping[str, pl.DataFrame], findings: pl.DataFrame, rule_sets: Iterable[str], as_of: date
) -> Accepted:
    """Validate tables that hold all the rows of their bridges. `findings` are the readers' on those rows."""
    accepted: dict[str, pl.DataFrame] = {}
    found = []
    rejected = pl.DataFrame(schema={"bridge_id": pl.String, "name": pl.String, **SOURCE})
    left_out = rejected["bridge_id"]
    for name, table in input_tables().items():
        rows = tables.get(name)
        if rows is None:
            continue
        further: list[Requirement] = []
        if name == "bridges":
            further += bridge_requirements(rule_sets)
        elif table.per_bridge:
            rows, orphans = _without_rejected_bridges(name, rows, rejected)
            if len(left_out):
                rows = rows.filter(~pl.col("bridge_id").is_in(left_out.implode()).fill_null(False))
            found.append(orphans)
            further.append(has_a_bridge(accepted["bridges"]["bridge_id"]))
        if name == "inspections":
            further += inspection_requirements(as_of)
        accepted[name], own = _validate(table, rows, findings.filter(pl.col("table") == name), further)
        found.append(own)
        if name == "bridges":
            rejected = _rejected_bridges(rows, accepted[name], findings)
            left_out = findings.filter(cause=NOT_IN_SERVICE)["bridge_id"]
            left_out = left_out.filter(~left_out.is_in(rows["bridge_id"].implode())) if len(left_out) else left_out
    names = rejected.sort("bridge_id", "name", nulls_last=True).unique("bridge_id", keep="first", maintain_order=True)
    return Accepted(accepted, gather_findings(found), names.select("bridge_id", "name"))


def _validate(
    table: Table, rows: pl.DataFrame, earlier: pl.DataFrame, further: list[Requirement]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The accepted rows of one table, and new findings on it."""
    rows = rows.with_columns(unread=pl.lit(None, UNREAD["unread"]))
    if rows.is_empty():
        return rows, gather_findings([])
    rows = _with_unread(table, rows, earlier)
    unreadable = earlier.filter(pl.col("severity") == "error").select("column", source_file="file", source_row="row")
    rows, merged = _merge_identical(table, rows.sort(*table.key, *_PLACE, maintain_order=True), unreadable)

    requirements = [*declared_requirements(table), *further]
    found, failed, kept = [merged], list[int](), rows
    for need, positions in zip(requirements, failing_rows(table.name, rows, requirements), strict=True):
        if not positions:
            continue
        failing = rows[positions]
        if need.cause == "missing":  # A cell that could not be read is blank now, and has its finding already.
            failing = failing.join(unreadable.filter(pl.col("column") == need.column), on=_PLACE, how="anti")
        found.append(
            findings_on(failing, table.name, need.column, need.problem, cause=need.cause, severity=need.severity)
        )
        if need.severity == "error":
            failed += positions
        elif need.drops:
            kept = kept.with_columns(pl.when(~_at(positions)).then(pl.col(need.column)))
    if failed:
        kept = kept.filter(~_at(failed))
    if not unreadable.is_empty():
        kept = kept.join(unreadable, on=_PLACE, how="anti", maintain_order="left")
    findings = gather_findings(found)
    return _with_unread(table, kept, findings), findings


def _with_unread(table: Table, rows: pl.DataFrame, findings: pl.DataFrame) -> pl.DataFrame:
    """Add to `unread` each cell that has a warning and is now blank. A bridge may have had several lines."""
    lost = (pl.col("severity") == "warning") & ~pl.col("cause").is_in([PLACEHOLDER, INTERPRETED])
    place = ["bridge_id"] if table.name == "bridges" else _PLACE
    named = findings.filter(lost, pl.col("column").is_in(list(table.columns)))
    named = named.rename({"file": "source_file", "row": "source_row"}).select("column", *place)
    if named.is_empty():
        return rows
    columns = named["column"].unique().to_list()
    is_blank = pl.any_horizontal((pl.col("column") == name) & pl.col(name).is_null() for name in columns)
    cells = (
        rows.select(*{*place, *columns}, "unread").with_row_index("_position").join(named, on=place).filter(is_blank)
    )
    listed = cells.group_by("_position").agg("column", pl.col("unread").first())
    listed = listed.select("_position", unread=pl.col("unread").fill_null([]).list.set_union("column").list.sort())
    joined = rows.select(_position=pl.int_range(pl.len(), dtype=pl.UInt32)).join(
        listed, on="_position", how="left", maintain_order="left"
    )
    return rows.with_columns(unread=pl.coalesce(joined["unread"], "unread"))


def _at(positions: list[int]) -> pl.Expr:
    return pl.int_range(pl.len()).is_in(pl.Series(positions, dtype=pl.Int64).implode())


def _merge_identical(table: Table, rows: pl.DataFrame, unreadable: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Keep the first of rows that say the same thing, with a warning on each of the others.

    The rows are in key order. A table with no key holds repeatable measurements, so its rows are never merged.
    """
    if not table.key or not rows.select(same_key_as_last(table).any()).item():
        return rows, gather_findings([])
    content = [name for name in rows.columns if name not in SOURCE]
    sound = rows.with_row_index("_position").join(unreadable, on=_PLACE, how="anti", maintain_order="left")
    repeats = (
        sound.filter(pl.struct(table.key).is_duplicated())
        .with_columns(pl.col("_position", *_PLACE).first().over(content).name.prefix("_first_"))
        .filter(pl.col("_position") != pl.col("_first__position"))
    )
    problem = pl.format("repeats {} row {}. They were merged.", "_first_source_file", "_first_source_row")
    warnings = findings_on(repeats, table.name, table.key[0], problem, cause="repeated_row", severity="warning")
    return rows.filter(~_at(repeats["_position"].to_list())), warnings


def _rejected_bridges(rows: pl.DataFrame, accepted: pl.DataFrame, findings: pl.DataFrame) -> pl.DataFrame:
    """The rows of bridges that have none accepted, with those whose line was too damaged to give a row."""
    damaged = findings.filter((pl.col("table") == "bridges") & (pl.col("severity") == "error")).select(
        "bridge_id", name=pl.lit(None, pl.String), source_file="file", source_row="row"
    )
    lost = rows.clear() if accepted.height == rows.height else rows
    named = pl.concat([lost.select(damaged.columns), damaged]).drop_nulls("bridge_id")
    return named.join(accepted.select("bridge_id"), on="bridge_id", how="anti")


def _without_rejected_bridges(
    name: str, rows: pl.DataFrame, rejected: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Set aside the rows of rejected bridges. One that shares its bridge's line needs no finding of its own."""
    if rejected.is_empty() or rows.is_empty():
        return rows, gather_findings([])
    orphaned = pl.col("bridge_id").is_in(rejected["bridge_id"].implode()).fill_null(False)
    elsewhere = rows.filter(orphaned).join(rejected, on=_PLACE, how="anti")
    problem = pl.format("was not used, because bridge {} was rejected. Mend that bridge's row.", "bridge_id")
    return rows.filter(~orphaned), findings_on(
        elsewhere, name, "bridge_id", problem, cause="bridge_rejected", severity="error"
    )
