"""Effects from sampled influence lines, against the exact ones."""

import numpy as np
import polars as pl
import pytest

from bridgescreen.rate.envelopes import Stations
from bridgescreen.rate.legal.vehicles import legal_loads
from bridgescreen.rules.shipped import shipped_rule_set


def test_the_us_trucks_are_within_one_percent_on_the_longest_span():
    rng = np.random.default_rng(1)
    layouts = [rng.uniform(6, 60) * rng.uniform(0.4, 1, rng.integers(2, 9)) for _ in range(150)]
    bridges = pl.DataFrame({"model_spans_m": [spans.tolist() for spans in layouts]}).with_columns(
        bridge_id=pl.int_range(pl.len()), model_continuous=True, span_stiffness=pl.lit(None, pl.List(pl.Float64))
    )
    longest = bridges.select("bridge_id", span=pl.col("model_spans_m").list.arg_max().cast(pl.Int64) + 1)
    pier = pl.when(span=1).then(1.0).otherwise(0.0)
    places = [("sagging", pl.lit(0.4)), ("hogging", pier), ("shear", pl.lit(0.0)), ("shear", pl.lit(1.0))]
    rows = pl.concat(longest.with_columns(effect=pl.lit(effect), position=position) for effect, position in places)
    every = np.ones(rows.height, np.bool_)
    close, exact = Stations(bridges, rows, approximate=every), Stations(bridges, rows)
    for load in legal_loads(shipped_rule_set("us")):
        for vehicle in load.vehicles:
            applies = (rows["effect"] == "hogging").to_numpy() if vehicle.at_piers else every
            found, expected = close.effects(vehicle.train)[applies], exact.effects(vehicle.train)[applies]
            assert found == pytest.approx(expected, rel=0.01), vehicle.name
