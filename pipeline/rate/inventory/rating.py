"""The steps from an inventory row to its result, range and checks."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from rating_kernels.clauses import common
from rating_kernels.compiling import Bools

from ...arrays import bools
from ...evidence import Network
from ...evidence.inventory import inventory_evidence
from ...evidence.inventory.assumptions import assumptions_of
from ...evidence.inventory.basis import CARRIES_NO_ROAD
from ...evidence.inventory.loadings import unknown_loadings
from ...evidence.inventory.typical import SECTION
from ...gross_scale import spread_of
from ...rules import RuleSet
from ...working import WORKING
from ..calculation import calculate, evaluate
from ..main_checks import as_main_checks, with_percentages, with_results
from ..outcome import Outcome, as_checks, verdict
from ..rounding import posting_limit
from .design_loads import with_line_effects
from .estimate import INPUTS, back_calculated, estimate_trials
from .ranges import ENDS, RECORD_FACTS, estimate_range, estimate_spread, record_range, with_joint_trials
from .recorded import TRIAL_ENDS, recorded_results, with_strength_left
from .stations import governing_stations, loaded_stations, under_traffic, with_facts

_RESULTS = ("class_raw", "gross_raw", "gross_30kmh_raw", "gross_10kmh_raw")
_RATED = pl.Schema(
    {
        "row": pl.UInt32,
        **dict.fromkeys(_RESULTS, float),
        "governing_check": str,
        **dict.fromkeys(ENDS, float),
        "next_data": str,
    }
)
_WHOLE_BRIDGE = "whole bridge"
# An estimate that is 0 over its whole range has no width, yet errors are measured in widths.
_LEAST_HALF_WIDTH = 0.01
# Until it is stored, the working of a bridge takes several times the room of its checks.
_BATCH = 20_000


def rate_inventory(network: Network) -> Outcome:
    """Every bridge's best result without member data.

    The `estimate_*` columns describe the back-calculation whatever the basis, and never draw on a rating. They rank
    the bridges that are not rated, and let `rank.calibration` compare estimates with known results.
    """
    rules = network.rules
    bridges, stations = gathered(network)
    bridges = with_estimate(rules, bridges, stations)
    bridges = bridges.hstack(estimate_spread(rules, bridges))
    on_record, worse = pl.col("record").is_not_null(), pl.col("left") < 1
    routes = [
        (pl.col("basis") == "inventory", _estimates),
        (on_record & ~worse, _records),
        (on_record & worse, _records),
    ]
    checks, results = [Outcome().checks], [pl.DataFrame(schema=_RATED)]
    for takes, route in routes:
        for batch in _batches(stations, bools(bridges, takes)):
            stored, rated = _stored(bridges, *route(rules, under_traffic(rules, batch, calculate), bridges))
            checks.append(stored)
            results.append(rated)
    summary = _summary(rules, bridges, pl.concat(results))
    return Outcome(summary, pl.concat(checks), findings=unknown_loadings(rules, bridges))


def gathered(network: Network) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The bridges with their evidence, and their stations with each load's effect on the line model."""
    bridges = with_strength_left(network.rules, inventory_evidence(network))
    return bridges, with_line_effects(network.rules, loaded_stations(network, bridges), bridges)


def with_estimate(rules: RuleSet, bridges: pl.DataFrame, stations: pl.DataFrame) -> pl.DataFrame:
    """Add the back-calculated `gross_raw` and its trials, with no working."""
    rows = with_facts(under_traffic(rules, stations, evaluate), bridges, *SECTION)
    rows = with_percentages(rules, back_calculated(rules, rows, bridges, evaluate))
    governing = rows.select(*INPUTS, "gross_raw", "design_kpa")[governing_stations(rows)["station"]]
    governing = evaluate(governing, design_ratio=common.ratio.of(capacity="design_live", demand="posting_demand"))
    numbers = governing.select("gross_raw", "design_ratio", "design_kpa", "demand", "posting_demand")
    return with_joint_trials(
        rules, bridges.hstack(numbers).hstack(estimate_trials(rules, governing, bridges)), evaluate
    )


def _batches(stations: pl.DataFrame, chosen: Bools) -> Iterator[pl.DataFrame]:
    """The stations of the chosen bridges, `_BATCH` bridges at a time."""
    batch = np.where(chosen, (chosen.cumsum() - 1) // _BATCH, -1)[stations["row"].to_numpy()]
    return (stations.filter(batch == number) for number in range(batch.max(initial=-1) + 1))


def _estimates(rules: RuleSet, stations: pl.DataFrame, bridges: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rated stations, and their bridges with a range."""
    rows = back_calculated(rules, with_facts(stations, bridges, *SECTION), bridges, calculate)
    rows = with_results(rules, rows, calculate).with_columns(
        basis=pl.lit("inventory"),
        item_id=pl.lit("typical member"),
        note=pl.format("Design loading taken as {}", "design_loading"),
    )
    return rows, estimate_range(rules, _with_least(bridges, rows, *_RESULTS))


def _records(rules: RuleSet, stations: pl.DataFrame, bridges: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """As `_estimates`, for recorded and design ratings."""
    rows = recorded_results(rules, stations, bridges)
    return rows, record_range(
        rules, _with_least(bridges.select("has_span", *RECORD_FACTS), rows, *_RESULTS, *TRIAL_ENDS)
    )


def _with_least(bridges: pl.DataFrame, rows: pl.DataFrame, *measures: str) -> pl.DataFrame:
    least = governing_stations(rows, *measures)
    return bridges[least["row"], [name for name in bridges.columns if name not in least]].hstack(least)


def _stored(bridges: pl.DataFrame, rows: pl.DataFrame, rated: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The checks, with each bridge's range worked at its governing station; and each bridge's result."""
    rows, station = rows.with_columns(bridges["bridge_id"].gather(rows["row"])), rated["station"]
    place = pl.repeat(None, rows.height, dtype=pl.UInt32, eager=True)
    place = place.scatter(station, pl.int_range(rated.height, eager=True))
    rows = rows.hstack(rated.select("doubts", WORKING).select(pl.all().gather(place)))
    note = pl.coalesce(pl.concat_str("note", "doubts", separator=". "), "note", "doubts")
    checks = as_main_checks(rows.with_columns(note=note))
    names = checks.select("item_id", "check")[station].with_columns(
        check=pl.when(rated["has_span"]).then("check").otherwise(pl.lit(_WHOLE_BRIDGE))
    )
    if not rated["has_span"].all():
        # Only its results hold beyond the stand-in span, so a bridge with no span keeps one check and no capacity.
        unplaced = rated.filter(~pl.col("has_span"))
        whole = checks[unplaced["station"]].select(
            "bridge_id", "component", "item_id", "clause", "basis", "note", "formula", "terms"
        )
        whole = whole.hstack(unplaced.select(_RESULTS)).with_columns(
            check=pl.lit(_WHOLE_BRIDGE), outcome=verdict(pl.min_horizontal("class_raw", "gross_raw") / 100)
        )
        checks = pl.concat([checks.filter(~rows["row"].is_in(unplaced["row"].implode())), as_checks(whole)])
    governing = names.select(governing_check=pl.concat_str("item_id", "check", separator=": "))
    return checks, rated.with_columns(governing).select(_RATED.names())


def _summary(rules: RuleSet, bridges: pl.DataFrame, results: pl.DataFrame) -> pl.DataFrame:
    on_road = ~CARRIES_NO_ROAD
    rated = bridges.select("row", "bridge_id", "status", "basis", "reason")
    rated = rated.join(results, on="row", how="left", maintain_order="left")
    estimates = bridges.select(
        assumptions=assumptions_of(rules, bridges),
        estimate_gross=pl.when(on_road).then("gross_raw"),
        estimate_centre=pl.when(on_road).then("gross_centre"),
        estimate_spread=pl.col("gross_half_width").clip(_LEAST_HALF_WIDTH) * spread_of(pl.lit(rules.ranges.coverage)),
        estimate_coverage=rules.ranges.coverage,
        estimate_limit_pct=posting_limit(rules),
        estimate_legal_axle_kg=rules.reporting.legal_axle_kg,
        estimate_design_ratio="design_ratio",
        estimate_loading=pl.when(pl.col("loading_source") == "stated")
        .then(pl.col("loading").cast(pl.String))
        .otherwise(pl.col("loading_source").cast(pl.String)),
        estimate_superstructure_grade="superstructure_grade",
        estimate_substructure_grade="substructure_grade",
        estimate_deck_grade="deck_grade",
    )
    return rated.drop("row").hstack(estimates)
