"""The few sections at which a bridge without member data is checked, and the evaluation loads there."""

from dataclasses import replace

import numpy as np
import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import buried_spans
from rating_kernels.compiling import Floats

from ...arrays import numbers_of, series
from ...evidence import Network
from ...rules import RuleSet
from ..calculation import Run, calculate
from ..envelopes import EFFECTS
from ..factors import with_fill_growth
from ..live_effects import with_demands, with_live_effects, with_live_working
from ..load_cases import LaneLoad, evaluation_loads
from ..rounding import SLACK

IS_SPREAD = pl.col("fill_growth_m") > 0


def loaded_stations(network: Network, bridges: pl.DataFrame) -> pl.DataFrame:
    """A row for each station, from `with_live_effects`, in order of `row`, its bridge's place in `bridges`."""
    shares = network.rules.members.default_shares
    rows = _places(network.rules, bridges).with_columns(share_lane_1=shares["lane_1"], share_lane_2=shares["lane_2"])
    # Only a culvert's fill relieves it. A station's `bridge_id` is its `row`, as numbers join faster than names.
    modelled = bridges.with_columns(fill_depth_m="model_fill_m", bridge_id="row")
    return with_live_effects(replace(network, bridges=modelled), rows)


def with_facts(rows: pl.DataFrame, bridges: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """`rows`, with these columns of each one's bridge."""
    return rows.hstack(bridges[list(columns)][rows["row"]])


def governing_stations(rows: pl.DataFrame, *measures: str) -> pl.DataFrame:
    """Each bridge's `row`, the place in `rows` of its first `station` of least GROSS, and each least measure."""
    bridge, gross = rows["row"].to_numpy(), np.nan_to_num(numbers_of(rows["gross_raw"]), nan=np.inf)
    begins = np.diff(bridge, prepend=-1) > 0
    starts, place = np.flatnonzero(begins), begins.cumsum() - 1

    def least(values: Floats) -> Floats:
        found = np.full(len(starts), np.nan)
        np.fmin.at(found, place, values)
        return found

    # The stations of a record tie on paper, and the last bit must not choose between them.
    ties = np.flatnonzero(gross <= least(gross)[place] + SLACK)
    results = [series(measure, least(numbers_of(rows[measure]))) for measure in measures]
    return pl.DataFrame({"row": bridge[starts], "station": ties[np.searchsorted(ties, starts)]}).hstack(results)


def under_traffic(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """The stations' demands, once a culvert's fill has spread the axles (3rd edition 4.10.2).

    The relief goes into the lane shares, so that stored effects stay those of the line model.
    """
    rating, posting = evaluation_loads(rules)

    def relieved(share: str, load: LaneLoad, name: str) -> Call:
        return buried_spans.relieved_share.of(
            share=pl.col(share),
            lane_kn_per_m=load.train.lane_kn_per_m,
            unit_effect=pl.col("unit_effect"),
            effect=pl.col(load.effect),
            axle_share="axle_share",
        ).called(f"Share of {name} under fill")

    rows = run(
        with_axle_share(rules, rows, run),
        where=IS_SPREAD,
        share_overload=relieved(rating.first_share, rating.first_lane, "the overload"),
        share_lane_1=relieved(posting.first_share, posting.first_lane, "the most adverse lane"),
        share_lane_2=relieved("share_lane_2", posting.other_lanes, "the next lane"),
    )
    if run is calculate:
        return with_live_working(rules, rows)
    return with_demands(rules, rows) if (rows["axle_share"] < 1).any() else rows


def with_axle_share(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Add `axle_share`, which is 1 unless fill spreads the axles."""
    patch = buried_spans.patch_length.of(
        contact_m=rules.inventory.footprint_m["along"],
        growth_m="fill_growth_m",
        spacing_m=min(evaluation_loads(rules).posting.first_lane.train.spacings_m, default=pl.col("span_m")),
    )
    rows = with_fill_growth(rules, rows, pl.col("model_fill_m"), run).with_columns(axle_share=1.0)
    return run(rows, where=IS_SPREAD, patch_m=patch, axle_share=axle_share(rules, "lanes_loaded"))


def axle_share(rules: RuleSet, lanes: str) -> Call:
    """What fill leaves of an axle's effect, with as many lanes loaded as a column counts."""
    return buried_spans.axle_share.of(
        patch_m="patch_m",
        span_m=pl.col("span_m"),
        lanes=pl.col(lanes),
        lane_m=rules.loads.lane_width_m,
        track_m=rules.loads.wheel_track_m,
        contact_m=rules.inventory.footprint_m["across"],
        growth_m="fill_growth_m",
    )


def _places(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """Sagging, shear and any hogging of the longest span; and of the shortest, where listed spans are simple."""
    spans, span, placing = pl.col("model_spans_m"), pl.col("span"), rules.inventory.stations
    longest = bridges.select(
        *("row", "impact_factor", "model_fill_m", "lanes_loaded", "lanes_designed"),
        *("model_span_count", "spans_estimated"),
        bridge_id="row",
        span=spans.list.arg_max().cast(pl.Int64) + 1,
        span_m="longest_span_m",
        shortest=spans.list.arg_min().cast(pl.Int64) + 1,
        shortest_m=spans.list.min(),
        joined=pl.col("model_continuous") & ~pl.col("is_culvert"),
        as_simple_span=pl.col("model_continuous") & pl.col("is_culvert"),
    )
    shortest = longest.filter(
        ~pl.col("joined"),
        ~pl.col("spans_estimated"),
        pl.col("shortest_m") < placing["short_span_share"] * pl.col("span_m"),
    ).with_columns(span="shortest", span_m="shortest_m")
    chosen = pl.concat([longest, shortest])
    first, last = pl.col("joined") & (span == 1), pl.col("joined") & (span == pl.col("model_span_count"))
    peak = pl.when(first).then(placing["end_span_peak"]).when(last).then(1 - placing["end_span_peak"]).otherwise(0.5)
    support = pl.when(first).then(1.0).otherwise(0.0)
    places = [
        chosen.with_columns(effect=pl.lit("sagging", EFFECTS), position=peak),
        chosen.filter("joined").with_columns(effect=pl.lit("hogging", EFFECTS), position=support),
        chosen.with_columns(effect=pl.lit("shear", EFFECTS), position=support),
    ]
    unwanted = ("shortest", "shortest_m", "joined", "spans_estimated", "model_span_count")
    return pl.concat(places).drop(unwanted).sort("row", maintain_order=True)
