"""Lane shares that no analysis gives: the defaults, and the relief of horizontal restraint."""

import polars as pl

from rating_kernels.clauses import load_sharing
from rating_kernels.clauses.common import factored, less_percent, ratio

from ...evidence.ledger import assuming
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import calculate
from .placing import SAGGING

LANE_SHARES = {
    "share_lane_1": "the most adverse lane",
    "share_lane_2": "the next lane",
    "share_more_lanes": "further lanes",
    "share_overload": "an overload",
}


def with_default_shares(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Fill the lane shares that are still blank. A loaded lane is never left off because its share is not known."""
    default, lanes = rules.members.default_shares, pl.col("lanes_loaded")
    first, second, further = (pl.col(name) for name in ("share_lane_1", "share_lane_2", "share_more_lanes"))
    usual = pl.max_horizontal(default["lane_1"], second)
    rows = assuming(
        rows, remark_if(first.is_null(), pl.format("Share of the most adverse lane taken as {}", figure(usual, 2)))
    ).with_columns(first.fill_null(usual), _no_second=second.is_null() & (lanes > 1))
    wanting = further.is_null() & (lanes > 2)
    fall = ratio.of(capacity=default["lane_2"], demand=default["lane_1"])
    rows = calculate(
        rows,
        where=pl.col("_no_second") | wanting,
        share_fall=fall.called("Each lane's share over that of the one before").citing("assumed"),
    )
    next_lane = factored.of(factor="share_fall", value="share_lane_1").called("Share of the second lane")
    rows = calculate(rows, where=pl.col("_no_second"), share_lane_2=next_lane)
    rows = assuming(
        rows,
        remark_if(pl.col("_no_second"), pl.format("Share of the second lane taken as {}", figure(second, 2))),
        remark_if(
            wanting,
            pl.format(
                "Share of each lane after the second taken as {} of the one before", figure(pl.col("share_fall"), 2)
            ),
        ),
    )
    others = load_sharing.further_shares.of(
        second=pl.min_horizontal(first, second).clip(0), fall="share_fall", lanes=lanes
    )
    return calculate(rows, where=wanting, share_more_lanes=others).drop("_no_second")


def with_restraint(rows: pl.DataFrame) -> pl.DataFrame:
    """Take from the shares the part of the live moment that horizontal restraint is stated to carry (6.4.4 h)."""
    restrained = SAGGING & (pl.col("restraint_relief_pct") > 0)
    relieved = {
        name: less_percent.of(value=pl.col(name), percent="restraint_relief_pct")
        .called(f"Share of {lane}, with horizontal restraint")
        .citing("6.4.4 h")
        for name, lane in LANE_SHARES.items()
    }
    return assuming(
        calculate(rows, where=restrained, **relieved),
        remark_if(restrained, "Bearings and supports are taken to give the horizontal restraint that is stated"),
    )
