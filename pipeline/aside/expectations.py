"""Columns of values, put to Great Expectations as a suite."""

import logging
import os
import threading
import warnings
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from .process import aside

# A context keeps the batch that it is validating, so only one thread may use it at a time.
_TURN = threading.Lock()

_EVERY_INDEX = {
    "result_format": "COMPLETE",
    "partial_unexpected_count": 0,
    "return_unexpected_index_query": False,
    "exclude_unexpected_values": True,
}


class Probe(NamedTuple):
    """An array with a value for each row, and what is expected of it.

    A blank is nan. With `words`, each value is a place among them, and a blank is -1.
    """

    column: str
    values: Any
    words: Sequence[str] | None
    expectation: str
    arguments: Mapping[str, Any]


def load_great_expectations() -> None:
    """Start Great Expectations, which takes seconds."""
    with _TURN:
        _batches()


def hasten_great_expectations() -> None:
    """Start it, and spare it work that no verdict needs. This alters its classes, so it is for the second process."""
    load_great_expectations()
    from great_expectations.execution_engine import pandas_execution_engine
    from great_expectations.expectations.expectation import Expectation

    # It would take a fingerprint of every batch, which nothing reads.
    pandas_execution_engine.HASH_THRESHOLD = 0
    # It builds an expectation's configuration anew each time it looks at it, some eighty times in a validation.
    build = vars(Expectation)["configuration"].fget
    last: list[Any] = [None, None]

    def configuration(expectation: Any) -> Any:
        if last[0] is not expectation:
            last[:] = expectation, build(expectation)
        return last[1]

    Expectation.configuration = property(configuration)  # type: ignore[method-assign, assignment]


@aside
def unexpected_rows(table: str, probes: Mapping[str, Probe]) -> dict[str, list[int]]:
    """For each probe that fails its expectation, the positions of the rows that do."""
    # Listing the rows that fail costs twice as much as a verdict, so it is asked only of the expectations that do.
    verdicts = _validated(table, probes, "BOOLEAN_ONLY")
    failed = {name: probes[name] for name, verdict in verdicts.items() if not verdict.success}
    positions = {}
    for name, verdict in _validated(table, failed, _EVERY_INDEX).items():
        positions[name] = verdict.result.get("unexpected_index_list")
        if not positions[name]:
            raise RuntimeError(f"Could not check {table}.{probes[name].column}: {verdict.exception_info}")
    return positions


def _validated(table: str, probes: Mapping[str, Probe], detail: Any) -> dict[str, Any]:
    """The result of each probe's expectation."""
    if not probes:
        return {}
    with _TURN:
        batches = _batches()
        import great_expectations as gx
        import pandas as pd

        columns = {
            name: probe.values
            if probe.words is None
            else pd.Categorical.from_codes(probe.values, pd.Index(probe.words))
            for name, probe in probes.items()
        }
        batch = batches.get_batch({"dataframe": pd.DataFrame(columns, copy=False)})
        expectations = [
            getattr(gx.expectations, probe.expectation)(column=name, **probe.arguments)
            for name, probe in probes.items()
        ]
        verdicts = batch.validate(gx.ExpectationSuite(table, expectations=expectations), result_format=detail)
    return {verdict.expectation_config.kwargs["column"]: verdict for verdict in verdicts.results}


@cache
def _batches() -> Any:
    """A definition of batches that are whole data frames, in a context that stores and sends nothing."""
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    with warnings.catch_warnings(action="ignore"):
        import great_expectations as gx
        from great_expectations.data_context.types.base import ProgressBarsConfig
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    context: Any = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    asset = context.data_sources.add_pandas("bridgescreen").add_dataframe_asset("rows")
    return asset.add_batch_definition_whole_dataframe("partition")
