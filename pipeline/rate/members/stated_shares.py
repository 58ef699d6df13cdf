"""Lane shares that no analysis gives: the defaults, and the relief of horizontal restraint."""

import polars as pl

from rating_kernels.clauses import load_sharing
from rating_kernels.clauses.common import factored, less_percent, ratio

from ...evidence.ledger import assuming
from ...evidence.members.kinds import SAGGING
from ...evidence.selection import blank
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import calculate

_LANE_SHARES = {
    "share_lane_1": "the most adverse lane",
    "share_lane_2": "the next lane",
    "share_more_lanes": "further lanes",
    "share_overload": "an overload",
}


def with_default_shares(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Fill the lane shares that are still blank. A loaded lane is never left off because its share is not known."""
    default, lanes = rules.members.default_shares, pl.col("lanes_loaded")
    first, second = pl.col("share_lane_1"), pl.col("share_lane_2")
    no_second, no_further = pl.col("_no_second"), blank("share_more_lanes") & (lanes > 2)
    usual = pl.max_horizontal(default["lane_1"], second)
    said = remark_if(first.is_null(), pl.format("Share of the most adverse lane taken as {}", figure(usual, 2)))
    rows = assuming(rows, said).with_columns(first.fill_null(usual), _no_second=second.is_null() & (lanes > 1))
    fall = ratio.of(capacity=default["lane_2"], demand=default["lane_1"]).citing("assumed")
    fall = fall.called("Each lane's share over that of the one before")
    rows = calculate(rows, where=no_second | no_further, share_fall=fall)
    next_lane = factored.of(factor="share_fall", value="share_lane_1").called("Share of the second lane")
    falling = "Share of each lane after the second taken as {} of the one before"
    rows = assuming(
        calculate(rows, where=no_second, share_lane_2=next_lane),
        remark_if(no_second, pl.format("Share of the second lane taken as {}", figure(second, 2))),
        remark_if(no_further, pl.format(falling, figure(pl.col("share_fall"), 2))),
    )
    lesser_share = pl.min_horizontal(first, second).clip(0)
    others = load_sharing.further_shares.of(second=lesser_share, fall="share_fall", lanes=lanes)
    return calculate(rows, where=no_further, share_more_lanes=others)


def with_restraint(rows: pl.DataFrame) -> pl.DataFrame:
    """Take from the shares the part of the live moment that horizontal restraint is stated to carry (6.4.4 h)."""
    restrained = SAGGING & (pl.col("restraint_relief_pct") > 0)
    relieved = {
        name: less_percent.of(value=pl.col(name), percent="restraint_relief_pct")
        .called(f"Share of {lane}, with horizontal restraint")
        .citing("6.4.4 h")
        for name, lane in _LANE_SHARES.items()
    }
    return assuming(
        calculate(rows, where=restrained, **relieved),
        remark_if(restrained, "Bearings and supports are taken to give the horizontal restraint that is stated"),
    )
