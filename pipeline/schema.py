"""The table declarations in `schemas/`, as objects."""

import math
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files
from typing import Literal

import polars as pl

_DTYPES: dict[str, pl.DataType] = {
    "text": pl.String(),
    "choice": pl.String(),
    "number": pl.Float64(),
    "integer": pl.Int64(),
    "boolean": pl.Boolean(),
    "date": pl.Date(),
    "number_list": pl.List(pl.Float64()),
    "text_list": pl.List(pl.String()),
}

# Every input row carries the file and the line that it came from.
SOURCE = pl.Schema({"source_file": pl.String(), "source_row": pl.Int64()})
# An accepted row also lists its columns that held a value which could not be used. The list is null if there is none.
UNREAD = pl.Schema({"unread": pl.List(pl.String())})

Severity = Literal["error", "warning"]


def was_unread(*columns: str) -> pl.Expr:
    """Whether any of these cells of a row is blank only because its value could not be used."""
    return pl.any_horizontal(pl.col("unread").list.contains(column) for column in columns).fill_null(False)


@dataclass(frozen=True)
class Column:
    """One column. A bad value rejects its row, unless `severity` is `warning`: then only the value is dropped.

    `safe_side` is what a rating takes in place of a dropped value, where a blank would flatter the bridge.
    """

    name: str
    type: str
    meaning: str
    unit: str = ""
    required: bool = False
    min: float | None = None
    max: float | None = None
    severity: Severity = "error"
    safe_side: bool | str | None = None
    aliases: list[str] = field(default_factory=list)
    choices: Mapping[str, list[str]] = field(default_factory=dict)  # each value, with its everyday words

    @property
    def dtype(self) -> pl.DataType:
        return _DTYPES[self.type]

    @property
    def bounds(self) -> tuple[float, float]:
        return -math.inf if self.min is None else self.min, math.inf if self.max is None else self.max


@dataclass(frozen=True)
class Relation:
    """A comparison between a row's columns, in SQL. A row where it is false fails; one where it is null passes.

    With `drops`, a row that fails loses the value in `column`.
    """

    column: str
    holds: str
    message: str
    severity: Severity = "error"
    drops: bool = False


@dataclass(frozen=True)
class Table:
    """One table. `component` is what cannot be shown as passing when a bridge loses one of these rows."""

    name: str
    about: str
    columns: Mapping[str, Column]
    key: list[str] = field(default_factory=list)
    component: Literal["main", "deck", "linkage", "inspection"] | None = None
    relations: list[Relation] = field(default_factory=list)

    @property
    def per_bridge(self) -> bool:
        """False for a table that serves the whole network, such as hazard points."""
        return "bridge_id" in self.columns

    @cached_property
    def dtypes(self) -> pl.Schema:
        return pl.Schema({name: column.dtype for name, column in self.columns.items()})

    def empty(self) -> pl.DataFrame:
        return self._empty.clone()

    @cached_property
    def _empty(self) -> pl.DataFrame:
        return pl.DataFrame(schema=self.dtypes)

    def conform(self, frame: pl.DataFrame, *, coded: bool = False) -> pl.DataFrame:
        """The declared columns of `frame`, in order and typed; those that it lacks are null.

        With `coded`, text that is held as an Enum stays so, as it is quicker to store.
        """
        typed = {column.name: column for column in self._typed(frame, coded)}
        return pl.DataFrame([typed[name] if name in typed else frame.get_column(name) for name in self.columns])

    def complete(self, frame: pl.DataFrame) -> pl.DataFrame:
        """As `conform`, and then the columns that are not declared."""
        return frame.with_columns(self._typed(frame)).select(*self.columns, pl.exclude(list(self.columns)))

    def to_rate(self, accepted: pl.DataFrame) -> pl.DataFrame:
        """The declared columns, `SOURCE` and `UNREAD`, with each column's safe side in place of an unread value."""
        rows = with_blanks(accepted, UNREAD).select(*self.columns, *SOURCE, *UNREAD)
        if rows["unread"].null_count() == rows.height:
            return rows
        return rows.with_columns(
            pl.when(was_unread(name)).then(pl.lit(column.safe_side)).otherwise(name).alias(name)
            for name, column in self.columns.items()
            if column.safe_side is not None
        )

    def _typed(self, frame: pl.DataFrame, coded: bool = False) -> Iterator[pl.Series]:
        for name, dtype in self.dtypes.items():
            column = frame.get_column(name, default=None)
            if column is None:
                yield blanks(name, dtype, frame.height)
            elif column.dtype != dtype and not (coded and column.dtype == pl.Enum):
                yield column.cast(dtype)


def blanks(name: str, dtype: pl.DataType, height: int) -> pl.Series:
    return pl.Series(name, [None], dtype).new_from_index(0, height)


def with_blanks(frame: pl.DataFrame, dtypes: Mapping[str, pl.DataType | type[pl.DataType]]) -> pl.DataFrame:
    """`frame`, with a null column for each of `dtypes` that it lacks."""
    return frame.with_columns(pl.lit(None, dtype).alias(name) for name, dtype in dtypes.items() if name not in frame)


def _load(folder: str) -> dict[str, Table]:
    tables = {}
    for entry in sorted(files("bridgescreen.schemas").joinpath(folder).iterdir(), key=lambda entry: entry.name):
        name = entry.name.removesuffix(".toml")
        declared = tomllib.loads(entry.read_text(encoding="utf-8"))
        usual = {"severity": declared.pop("severity", "error")}
        columns = {column: Column(column, **usual | facts) for column, facts in declared.pop("columns").items()}
        relations = [Relation(**facts) for facts in declared.pop("relations", [])]
        tables[name] = Table(name, columns=columns, relations=relations, **declared)
    return tables


@cache
def input_tables() -> Mapping[str, Table]:
    """The tables that a user may supply, `bridges` first."""
    tables = _load("inputs")
    return {"bridges": tables.pop("bridges"), **tables}


@cache
def result_tables() -> Mapping[str, Table]:
    """The tables that a run adds."""
    return _load("results")
