"""Which proof loads may be relied on, and which calculated checks each stands in for (6.6)."""

from datetime import date

import polars as pl

from ...remarks import figure, remark_if, sentences
from ...rules import RuleSet
from ..condition import severity, with_condition
from ..history import with_condition_then
from ..ledger import Ledger, Problem, assuming, stacked
from ..network import Network
from ..selection import blank, given
from .placing import CANNOT_HOG, OFF_THE_BRIDGE, on_bridge, span_length
from .unused import with_unused_said

_SHARES = ["share_lane_1", "share_lane_2", "share_more_lanes", "share_overload"]
_WHOLE_WIDTH = blank("member_id")

_STALE = "the condition is worse than any inspection showed before the test"

_NO_SPAN = Problem(
    "span",
    "span_not_named",
    blank("span") & (pl.col("model_span_count") > 1),
    "is blank, and the bridge has several spans. Give the one that was tested.",
)
TEST_NAME = pl.col("test_id").str.replace_all(";", ",")


def usable_tests(network: Network, tests: pl.DataFrame, ledger: Ledger) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Those of `tests` that count, each numbered as `_test`, and the `assumptions` that say why the others do not.

    A test from before the condition worsened proves nothing, but the bridge is no stronger now: it is a `ceiling`.
    """
    tests = ledger.reject(on_bridge(network, tests, "material"), *OFF_THE_BRIDGE, _NO_SPAN)
    tests = ledger.reject(tests.with_columns(pl.col("span", "asked_span").fill_null(1)), *CANNOT_HOG)
    tests = _with_conditions(network["inspections"], tests.with_columns(_test=pl.int_range(pl.len())))
    tests, refused = tests.with_columns(refusal=_refusal(network.rules, network.as_of)), given("refusal")
    ledger.warn(tests, Problem(None, "proof_load_not_used", refused, pl.format("is not used, since {}.", "refusal")))
    why = sentences(pl.format("Proof load {} is not used, since {}", TEST_NAME, "refusal"))
    usable = tests.with_columns(ceiling=pl.col("refusal").eq_missing(_STALE)).filter(~refused | pl.col("ceiling"))
    usable = assuming(
        with_unused_said(network, usable, "proof_loads"),
        remark_if(blank("sudden_failure"), "Failure beyond the proof load is taken as sudden"),
        remark_if(blank("yield_pct"), "The proof load is taken to have kept within its share of yield"),
        remark_if(blank("offset_pct"), "The proof load is taken to have kept within its deflection offset"),
        remark_if(pl.col("cracks_remain"), "Cracks from the proof load call for regular inspection for corrosion"),
    )
    return usable, tests.filter(refused).select("bridge_id", assumptions=why)


def _with_conditions(inspections: pl.DataFrame, tests: pl.DataFrame) -> pl.DataFrame:
    """Add the governing inspection, and the condition and section loss that were known on the day of the test."""
    parts = [(tests.filter(_WHOLE_WIDTH), None), (tests.filter(~_WHOLE_WIDTH), "member_id")]
    now = [(with_condition(rows, inspections, "superstructure", item), item) for rows, item in parts]
    then = (with_condition_then(rows, inspections, "superstructure", "tested_on", item) for rows, item in now)
    return stacked(*then).sort("_test")


def _refusal(rules: RuleSet, as_of: date) -> pl.Expr:
    """Why a test may not be relied on (6.6.1 b, 6.6.4 a), or null."""
    span, yielding = rules.proof_loads.greatest_span_m, rules.proof_loads.greatest_yield_pct
    offsets = rules.proof_loads.greatest_offset_pct
    offset = pl.col("material").replace_strict(offsets, default=min(offsets.values()), return_dtype=pl.Float64)
    # Good and fair are one row of Table 6.5.
    now, then = (severity(pl.col(name).fill_null("fair")).clip(1) for name in ("condition", "condition_then"))
    return pl.coalesce(
        remark_if(pl.col("tested_on") > as_of, "it is dated after the as-of date"),
        remark_if(span_length() > span, f"the span is over {span:.0f} m (6.6.1 b)"),
        remark_if(pl.col("yield_pct") > yielding, f"it passed {yielding:.0f}% of the yield load (6.6.4 a)"),
        remark_if(
            pl.col("offset_pct") > offset, pl.format("its deflection offset passed {}% (6.6.4 a)", figure(offset))
        ),
        remark_if(
            (now > then) | (pl.col("section_loss_pct") > pl.col("section_loss_pct_then").fill_null(0.0)),
            _STALE,
        ),
    )


def covered_checks(rules: RuleSet, tests: pl.DataFrame, calculated: pl.DataFrame) -> pl.DataFrame:
    """Pairs of a `_test` and a calculated `_check` of its member and effect near its place, with its shares."""
    place = pl.col("span") + pl.col("worst_position")
    checks = calculated.select(
        "bridge_id", "effect", "_check", *_SHARES, _gross="gross_raw", _member="member_id", _span="span", _place=place
    )
    # Hogging and a reaction belong to their support, from whichever span it is named.
    on_support = pl.col("effect").is_in(["hogging", "reaction"])
    return (
        tests.select("bridge_id", "effect", "_test", "member_id", "span", "worst_position")
        .join(checks, on=["bridge_id", "effect"])
        .filter(
            _WHOLE_WIDTH | (pl.col("member_id") == pl.col("_member")),
            on_support | (pl.col("span") == pl.col("_span")),
            (place - pl.col("_place")).abs() <= rules.proof_loads.reach_span_share,
        )
    )


def with_covered_shares(tests: pl.DataFrame, covered: pl.DataFrame) -> pl.DataFrame:
    """The whole width takes every lane in full; a member takes the greatest shares of the checks that it replaces."""
    known = covered.group_by("_test").agg(pl.col(_SHARES).max().name.prefix("_"), pl.col("_gross").min())
    further = (pl.col("lanes_loaded") - 2).clip(0)
    whole = {"share_lane_1": pl.lit(1.0), "share_lane_2": pl.lit(1.0), "share_more_lanes": further}
    return tests.join(known, on="_test", how="left", maintain_order="left").with_columns(
        *(
            pl.col(name).fill_null(pl.when(_WHOLE_WIDTH).then(all_of_it).otherwise(f"_{name}"))
            for name, all_of_it in whole.items()
        ),
        share_overload=pl.when(~_WHOLE_WIDTH & blank("share_lane_1")).then("_share_overload"),
    )
