"""Where a row lies on its bridge's line model, and the inspection that governs it there."""

import polars as pl

from ...remarks import remark_if
from ...schema import with_blanks
from ..condition import with_condition
from ..ledger import Problem, assuming
from ..network import Network
from ..selection import blank
from .kinds import HOGGING

# What every row carries beside its table's columns. `coverage` describes `wanted`, `trial` and `stands_for`.
CARRIED = pl.Schema({"assumptions": list[str], "wanted": str, "trial": str, "stands_for": str, "share_overload": float})

AT_ABUTMENT = (
    ((pl.col("span") == 1) & (pl.col("position") == 0))
    | ((pl.col("span") == pl.col("model_span_count")) & (pl.col("position") == 1))
).fill_null(False)

OFF_THE_BRIDGE = (
    Problem(
        None,
        "no_spans",
        blank("model_span_count"),
        "the bridge has no spans to load. Give spans_m in the bridges table.",
    ),
    Problem(
        "span",
        "span_beyond_bridge",
        pl.col("span") > pl.col("model_span_count"),
        pl.format("there is no span {}: the bridge has {}. Correct span, or spans_m.", "span", "model_span_count"),
    ),
)

CANNOT_HOG = (
    Problem(
        "effect",
        "hogging_on_simple_span",
        HOGGING & ~pl.col("model_continuous"),
        "a simply supported span does not hog. If it runs on over a pier, list the spans and set continuous to true.",
    ),
    Problem(
        "position",
        "hogging_at_end_support",
        HOGGING & AT_ABUTMENT,
        "there is no hogging at an end support. The first pier is span 1, position 1.",
    ),
)

# In kN or kN·m. A smaller effect of a whole lane is rounding error.
_NO_EFFECT = 1e-6

NO_LIVE_EFFECT = Problem(
    "position",
    "no_live_effect",
    pl.col("posting_demand").fill_null(0.0) < _NO_EFFECT * pl.col("share_lane_1"),
    pl.format("traffic causes no {} here. Move position (0.5 is midspan), or leave it blank for the worst.", "effect"),
)


def on_bridge(network: Network, rows: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """`rows` in an order of their own, with their bridge's line model and these other columns of it."""
    order = ["bridge_id", "member_id", "effect", "span", "position"]
    order += [name for name in ("beam", "test_id") if name in rows]
    model = ("model_spans_m", "model_span_count", "model_continuous", "lanes_loaded")
    return with_blanks(network.with_bridge(rows.sort(order), *model, *columns), CARRIED).with_columns(
        asked_span="span", assumptions=pl.lit([], CARRIED["assumptions"])
    )


def with_inspection(network: Network, rows: pl.DataFrame) -> pl.DataFrame:
    """Add what each member's governing inspection says."""
    return assuming(
        with_condition(rows, network["inspections"], "superstructure", "member_id"),
        remark_if(blank("condition"), "No inspection gives the members' condition, so it is taken as fair"),
    )


def on_each_span(rows: pl.DataFrame, where: pl.Expr) -> pl.DataFrame:
    """A row for each span in place of one whose span is blank, among the rows that `where` picks."""
    every = pl.int_ranges(1, pl.col("model_span_count") + 1)
    spans = pl.when(blank("span") & where).then(every).otherwise(pl.concat_list("span"))
    return rows.with_columns(span=spans).explode("span")


def clear_of_ends(span_share: float) -> pl.Expr:
    """Whether a row's position is at least this share of the span from both supports."""
    return pl.col("position").is_between(span_share, 1 - span_share)


def span_length(offset: int = 0) -> pl.Expr:
    """The length in m of a row's span, or of one `offset` spans further on; null where there is none."""
    index = pl.col("span") - 1 + offset
    return pl.col("model_spans_m").list.get(pl.when(index >= 0).then(index), null_on_oob=True)
