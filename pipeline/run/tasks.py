"""The tasks of a run's graph. Each may be run again after a worker is lost, and hands on its frames as parcels."""

import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from ..aside.expectations import load_great_expectations
from ..aside.learning import load_scikit_learn
from ..aside.process import begin_aside
from ..errors import NothingUsableError
from ..evidence.inspections import as_understood
from ..findings import gather_findings, no_findings
from ..flag.conclude import RECORDS, conclude, records_for_flags
from ..rank.calibration import Calibration, calibrate, examples, with_likelihood
from ..rank.likelihood import with_odds
from ..rank.priority import ranking_keys, ranks
from ..rate.assess import assess_tables
from ..rate.envelopes import line_models
from ..read import Piece, read_piece
from ..rules import RuleBook
from ..schema import SOURCE, input_tables
from ..settings import Settings
from ..store.parquet import write_parquet
from ..validate import validate_tables
from .scratch import Key, Parcel, by_partition, gathered, stash, without_blank_columns

_ERRORS_SHOWN = 5
_MOST_IN_MEMORY = 8  # Partitions.


@dataclass(frozen=True)
class Job:
    """What every task of one run knows."""

    settings: Settings
    book: RuleBook
    as_of: date
    folder: str
    scratch: str
    partitions: int
    on_cluster: bool

    def stash(self, frames: Mapping[Key, pl.DataFrame]) -> dict[Key, Parcel]:
        """Frames wait in memory only on one machine, and while the run has few partitions."""
        return stash(frames, self.scratch if self.on_cluster or self.partitions > _MOST_IN_MEMORY else None)


@dataclass
class Tally:
    """Rows stored in each table, and seconds spent in each stage."""

    rows: Counter[str] = field(default_factory=Counter)
    seconds: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[stage] = self.seconds.get(stage, 0.0) + time.perf_counter() - start

    def store(self, job: Job, table: str, part: int, rows: pl.DataFrame) -> None:
        """Write one part of a table. Part 0 is written even when empty, so that every table has its columns."""
        self.rows[table] += rows.height
        if rows.height or part == 0:
            with self.timing("store"):
                write_parquet(rows, f"{job.folder}/{table}.parquet/part-{part:05d}.parquet")


@dataclass(frozen=True)
class Done:
    """What every task returns."""

    tally: Tally


@dataclass(frozen=True)
class Read(Done):
    """One piece of the input, by table and partition, and the columns that no table declares."""

    parcels: Mapping[tuple[str, int], Parcel]
    extra_columns: Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Sorted(Done):
    """All the input: each partition's parcels by table, each table's columns, and the network-wide tables."""

    parcels: Sequence[Mapping[str, Sequence[Parcel]]]
    blanks: Mapping[str, pl.DataFrame]
    shared: Mapping[str, pl.DataFrame]
    findings: pl.DataFrame


@dataclass(frozen=True)
class Rated(Done):
    parcels: Mapping[str, Parcel]
    accepted: int
    first_errors: list[str]


@dataclass(frozen=True)
class Flagged(Done):
    parcels: Mapping[str, Parcel]


@dataclass(frozen=True)
class Learnt(Done):
    calibration: Calibration


@dataclass(frozen=True)
class Ranked(Done):
    places: Mapping[int, Parcel]


def start() -> None:
    """Load Great Expectations beside the reading."""
    if not begin_aside(load_great_expectations):
        load_great_expectations()


def read(job: Job, piece: Piece) -> Read:
    """Read and normalise one piece of the input, and split its rows by bridge."""
    tally = Tally()
    with tally.timing("read"):
        batch = read_piece(piece)
        frames = {
            (name, partition): rows
            for name, table in {**batch.tables, "findings": batch.findings}.items()
            if not table.is_empty()
            for partition, rows in by_partition(without_blank_columns(table), job.partitions).items()
        }
        extra = {
            name: [column for column in rows.columns if column not in {*input_tables()[name].columns, *SOURCE}]
            for name, rows in batch.tables.items()
        }
        return Read(tally, job.stash(frames), extra)


def sort_out(job: Job, pieces: Sequence[Read], columns_read: pl.DataFrame, findings: pl.DataFrame, _: None) -> Sorted:
    """Say where each partition's rows are, and validate the tables that serve the whole network."""
    tally = Tally()
    parcels: list[dict[str, list[Parcel]]] = [{} for _ in range(job.partitions)]
    for piece in pieces:
        for (name, partition), parcel in piece.parcels.items():
            parcels[partition].setdefault(name, []).append(parcel)
    blanks = {}
    for name, table in input_tables().items():
        extra = sorted({column for piece in pieces for column in piece.extra_columns.get(name, [])})
        blanks[name] = pl.DataFrame(schema={**table.dtypes, **dict.fromkeys(extra, pl.String), **SOURCE})

    wide = [name for name, table in input_tables().items() if not table.per_bridge]
    with tally.timing("validate"):
        earlier = gathered((parcel.load() for parcel in parcels[0].get("findings", [])), no_findings())
        tables = {name: _taken(parcels[0], name, blanks[name]) for name in wide}
        shared = validate_tables(tables, earlier, job.book.sets, job.as_of)
    for name, rows in shared.tables.items():
        tally.store(job, name, 0, rows)
    tally.store(job, "columns_read", 0, columns_read)
    # A cluster pickles these frames, and polars can hang on one whose columns are in unequal chunks.
    whole = {name: rows.rechunk() for name, rows in shared.tables.items()}
    return Sorted(tally, parcels, blanks, whole, gather_findings([findings, shared.findings]).rechunk())


def rate(job: Job, partition: int, rows: Sorted) -> Rated:
    """Validate, store and rate one partition's bridges."""
    tally = Tally()
    parcels = rows.parcels[partition]
    with tally.timing("validate"):
        own = [name for name in rows.blanks if name not in rows.shared]
        tables = {name: _taken(parcels, name, rows.blanks[name]) for name in own}
        earlier = _taken(parcels, "findings", no_findings())
        accepted = validate_tables(tables, earlier, job.book.sets, job.as_of)
        tables = dict(accepted.tables)
        tables["inspections"] = as_understood(tables["inspections"], tables["bridges"], job.book)
    if job.settings.calibration.enabled:
        begin_aside(load_scikit_learn)  # It loads while the bridges are rated.
    for name, table in tables.items():
        tally.store(job, name, partition, table)

    with tally.timing("rate"):
        findings = gather_findings([earlier, accepted.findings])
        outcome = assess_tables({**tables, **rows.shared}, findings, job.book, job.settings, job.as_of)
        findings = gather_findings([findings, outcome.findings, *([rows.findings] if partition == 0 else [])])
        findings = findings.unique().sort("file", "row", "table", "column", "message", "bridge_id")
    tally.store(job, "findings", partition, findings)
    tally.store(job, "checks", partition, outcome.checks)
    tally.store(job, "load_ratings", partition, outcome.load_ratings)
    tally.store(job, "line_models", partition, line_models(outcome.summary))

    with tally.timing("rank"):
        assessed = with_odds(outcome.summary, job.book, job.as_of)
        frames = {"assessed": assessed, "flags": outcome.flags, "rejected": accepted.rejected}
        frames |= records_for_flags(tables, job.as_of)
        if not assessed.is_empty():
            frames["examples"] = examples(assessed)
        errors = findings.filter(pl.col("severity") == "error")["message"].head(_ERRORS_SHOWN).to_list()
        return Rated(tally, job.stash(frames), outcome.summary.height, errors)


def _taken(parcels: Mapping[str, Sequence[Parcel]], table: str, like: pl.DataFrame) -> pl.DataFrame:
    return gathered((parcel.take() for parcel in parcels.get(table, [])), like)


def learn(job: Job, partitions: Sequence[Rated]) -> Learnt:
    """Learn from the rated bridges of the whole network. Refuse a network that has no usable bridge."""
    if not any(partition.accepted for partition in partitions):
        errors = [message for partition in partitions for message in partition.first_errors][:_ERRORS_SHOWN]
        cause = "\n".join(["These are the first of its faults:", *errors]) if errors else "It has no rows of bridges."
        raise NothingUsableError(f"The input holds no usable bridge. {cause}")
    tally = Tally()
    with tally.timing("rank"):
        samples = [partition.parcels["examples"].take() for partition in partitions if partition.accepted]
        return Learnt(tally, calibrate(samples, job.settings))


def flag(job: Job, partition: int, rated: Rated, learnt: Learnt) -> Flagged:
    """Give one partition's bridges their likelihood, flags and priority."""
    tally = Tally()
    with tally.timing("flag"):
        assessed, raised, rejected = (rated.parcels[name].take() for name in ("assessed", "flags", "rejected"))
        if rated.accepted:
            assessed = with_likelihood(assessed, learnt.calibration)
        records = {name: rated.parcels[name].take() for name in RECORDS}
        ratings, flags = conclude(assessed, raised, rejected, job.book, job.settings, job.as_of, records)
        parcels = job.stash({"ratings": ratings, "keys": ranking_keys(ratings)})
    tally.store(job, "flags", partition, flags)
    return Flagged(tally, parcels)


def rank(job: Job, partitions: Sequence[Flagged]) -> Ranked:
    """Rank the whole network, and hand each partition its places."""
    tally = Tally()
    with tally.timing("rank"):
        keys = [partition.parcels["keys"].load() for partition in partitions]
        places, start, shares = ranks(pl.concat(keys)), 0, {}
        for number, own in enumerate(keys):
            shares[number] = places.slice(start, own.height)
            start += own.height
        return Ranked(tally, job.stash(shares))


def store_ratings(job: Job, partition: int, flagged: Flagged, ranked: Ranked) -> Done:
    tally = Tally()
    with tally.timing("rank"):
        ratings = flagged.parcels["ratings"].take().with_columns(ranked.places[partition].load())
        ratings = ratings.sort("rank", "bridge_id", nulls_last=True)
    tally.store(job, "ratings", partition, ratings)
    return Done(tally)
