"""The sections that legal loads are tried on: the main member checks of each bridge that has a result."""

import polars as pl

from rating_kernels.clauses import common, legal_loads

from ...evidence import Network
from ...evidence.geometry import IS_CULVERT
from ...rules import RuleSet
from ...schema import result_tables
from ..calculation import Run, calculate, stated
from ..envelopes import EFFECTS
from ..load_cases import evaluation_loads
from ..stored_checks import PLACE, SHARES, at_every_place
from .effects import IS_SIMPLE
from .vehicles import is_us_law

CONVERTED = pl.col("operating_rating_factor").is_not_null()
WITHOUT_MEMBERS = ["recorded", "design", "inventory"]
BASES = pl.Enum(list(result_tables()["ratings"].columns["basis"].choices))

_OF_CHECK = (
    *("bridge_id", "item_id", "check", "basis", *PLACE, *SHARES, "impact", "impact_measured", "posting_capacity"),
    *("strength", "phi", "design_phi", "condition", "dead", "dead_surfacing", "other_factored", "live_load_factor"),
    *("operating_rating_factor", "gross_raw", "capacity"),
)
_SHARES = (
    "Shares of the lanes: most adverse {share_lane_1:.3f}, next {share_lane_2:.3f}, the rest {share_more_lanes:.3f}"
)


def legal_sections(network: Network, checks: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Rows with `bridge`, their row of `network.bridges`, and with `span_m` and the `lanes` that they carry.

    An operating rating is for a whole lane, and is taken to be that of the worst place on a simple span.
    """
    bridges = network.bridges
    usable = pl.col("component").eq("main") & pl.col("gross_raw").is_not_null() & pl.col("span").is_not_null()
    rows = at_every_place(network, checks.lazy().filter(usable).select(_OF_CHECK).collect())
    facts = bridges.select(
        *("bridge_id", "model_continuous", "model_span_count"),
        bridge=pl.int_range(pl.len()),
        first_span=pl.col("model_span_count").fill_null(0).cum_sum() - pl.col("model_span_count"),
        fill_m=pl.when(IS_CULVERT).then("fill_depth_m"),
    ).filter(bridges["gross_raw"].is_not_null())
    lengths = bridges["model_spans_m"].explode(empty_as_null=False, keep_nulls=False)
    placed = rows.select("bridge_id").join(facts, on="bridge_id", how="left", maintain_order="left")
    rows = rows if run is calculate else rows.drop("item_id", "check")
    rows = rows.drop("bridge_id").rechunk().hstack(placed.drop("bridge_id")).drop_nulls("bridge")
    rows = rows.with_columns(
        pl.col("effect").cast(EFFECTS, strict=False),
        pl.col("basis").cast(BASES),
        pl.col("share_lane_2", "share_more_lanes", "dead_surfacing", "other_factored").fill_null(0.0),
        pl.when(pl.lit(is_us_law(network.rules))).then(pl.col("operating_rating_factor")),
        span_m=pl.lit(lengths).gather(pl.col("first_span") + pl.col("span") - 1),
    )
    anywhere = CONVERTED & IS_SIMPLE & (pl.col("effect") == "sagging")
    rows = stated(run, rows.with_columns(pl.when(~anywhere).then("position"), lanes=1.0), _SHARES, where=~CONVERTED)
    lanes = legal_loads.lanes_carried.of(first="share_lane_1", second="share_lane_2", further="share_more_lanes")
    return _as_designed(network.rules, run(rows, where=~CONVERTED, lanes=lanes), run)


def _as_designed(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """6.1.3 b gives a design rating its CLASS, and so the factored capacity that the overload needs.

    Its GROSS is only a floor, by which a bridge built for HN and HO could seem short of a legal vehicle.
    """
    rating, posting = evaluation_loads(rules)
    designed = pl.col("basis") == "design"
    capacity = common.in_proportion.of(value="capacity", own=rating.load_factor, reference=posting.load_factor)
    rows = stated(run, rows, "From the check: overload capacity {capacity:.1f} [6.1.3 b]", where=designed)
    return run(rows, where=designed, posting_capacity=capacity.called(posting.capacity_name))
