"""The whole run as a Dask graph: read, validate, rate, learn, flag, rank, store."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from dask.delayed import Delayed, delayed

from ..read import ReadPlan
from ..rules import RuleBook
from ..settings import Settings
from . import tasks
from .scheduling import OnProgress, compute


@dataclass(frozen=True)
class Built:
    """Rows in each table, seconds in each stage (added over tasks that ran side by side), and what was learnt."""

    row_counts: dict[str, int]
    stage_seconds: dict[str, float]
    calibration: dict[str, Any]


def build_tables(
    plan: ReadPlan,
    settings: Settings,
    book: RuleBook,
    as_of: date,
    *,
    folder: str,
    scratch: str,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> Built:
    """Write every table but `changes` into `folder`. Tasks may pass rows to each other through `scratch`."""
    needed = math.ceil(plan.bridge_rows / settings.partition_bridges)
    partitions = needed + needed % 2 if needed > 1 else 1  # An odd one out would run alone.
    job = tasks.Job(settings, book, as_of, folder, scratch, partitions, on_cluster=scheduler is not None)
    built: Built = compute(run_graph(plan, job), scheduler, on_progress)
    return built


def run_graph(plan: ReadPlan, run: tasks.Job) -> Delayed:
    job, each = _whole(run), range(run.partitions)
    started = delayed(tasks.start)()
    pieces = [delayed(tasks.read)(job, _whole(piece)) for piece in plan.pieces]
    rows = delayed(tasks.sort_out)(job, pieces, _whole(plan.columns_read), _whole(plan.findings), started)
    rated = [delayed(tasks.rate)(job, number, rows) for number in each]
    learnt = delayed(tasks.learn)(job, rated)
    flagged = [delayed(tasks.flag)(job, number, rated[number], learnt) for number in each]
    ranked = delayed(tasks.rank)(job, flagged)
    stored = [delayed(tasks.store_ratings)(job, number, flagged[number], ranked) for number in each]
    tallies = [task.tally for task in (*pieces, rows, *rated, learnt, *flagged, ranked, *stored)]
    whole: Delayed = delayed(add_up)(tallies, learnt)
    return whole


def add_up(tallies: Sequence[tasks.Tally], learnt: tasks.Learnt) -> Built:
    rows: Counter[str] = Counter()
    seconds: dict[str, float] = {}
    for tally in tallies:
        rows.update(tally.rows)
        for stage, spent in tally.seconds.items():
            seconds[stage] = round(seconds.get(stage, 0.0) + spent, 3)
    return Built(dict(sorted(rows.items())), seconds, learnt.calibration.skill)


def _whole(value: object) -> Delayed:
    """A value that Dask passes on as it is, without looking inside it for tasks."""
    wrapped: Delayed = delayed(value, traverse=False)
    return wrapped
