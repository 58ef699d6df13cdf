"""Rows of `proof_loads`: capacity shown by test, in place of the calculated checks of what was tested (6.6)."""

from datetime import date

import polars as pl

from rating_kernels.clauses.common import factored
from rating_kernels.clauses.proof_loads import proved_capacity

from ...evidence import Network, with_condition
from ...evidence.condition import severity
from ...evidence.history import with_condition_then
from ...evidence.ledger import Ledger, Problem, assuming, stacked
from ...remarks import figure, remark_if, sentences
from ...rules import RuleSet
from ..calculation import calculate
from ..load_cases import evaluation_loads
from .placing import (
    CANNOT_HOG,
    OFF_THE_BRIDGE,
    loaded,
    on_bridge,
    span_length,
)
from .stated_shares import LANE_SHARES, with_default_shares
from .unused import LANE_COLUMNS, with_unused_said

_SHARES = list(LANE_SHARES)
_WHOLE_WIDTH = pl.col("member_id").is_null()

_STALE = "the condition is worse than any inspection showed before the test"

_NO_SPAN = Problem(
    "span",
    "span_not_named",
    pl.col("span").is_null() & (pl.col("model_span_count") > 1),
    "is blank, and the bridge has several spans. Give the one that was tested.",
)


def with_proof_loads(network: Network, calculated: pl.DataFrame, ledger: Ledger) -> tuple[pl.DataFrame, pl.DataFrame]:
    """`calculated` rows with the usable tests in place of those that they cover, and what to say of the other tests.

    A test from before the condition worsened proves nothing, but the bridge is no stronger now: it is a `ceiling`.
    """
    rules = network.rules
    tests = on_bridge(network, network["proof_loads"], "material")
    tests = ledger.reject(tests, *OFF_THE_BRIDGE, _NO_SPAN).with_columns(pl.col("span", "asked_span").fill_null(1))
    tests = ledger.reject(tests, *CANNOT_HOG).with_columns(_test=pl.int_range(pl.len()))
    tests = _with_conditions(network["inspections"], tests).with_columns(refusal=_refusal(rules, network.as_of))
    refused = pl.col("refusal").is_not_null()
    ledger.warn(tests, Problem(None, "proof_load_not_used", refused, pl.format("is not used, since {}.", "refusal")))
    name = pl.col("test_id").str.replace_all(";", ",")
    unused = tests.filter(refused).select(
        "bridge_id", assumptions=sentences(pl.format("Proof load {} is not used, since {}", name, "refusal"))
    )
    stale = pl.col("refusal").eq_missing(_STALE)
    tests = tests.filter(~refused | stale)
    if tests.is_empty():
        return calculated, unused
    tests = with_unused_said(
        tests, network["proof_loads"], "proof_loads", {name: LANE_COLUMNS[name] for name in _SHARES[1:3]}
    )

    calculated = calculated.with_columns(_check=pl.int_range(pl.len()))
    # Where a test acts is needed to find the checks that it covers, and their shares to find its load effects.
    placed = loaded(network, tests.with_columns(share_lane_1=1.0), ledger)
    tests = tests.join(placed, on="_test", how="semi")
    if tests.is_empty():
        return calculated, unused
    covered = _covered(rules, placed, calculated)
    tests = _with_shares(rules, tests, covered)
    tests = _with_capacities(rules, loaded(network, tests, ledger)).with_columns(
        basis=pl.lit("proof_load"), qualifier=pl.format("proof load {}", "test_id"), clause=pl.lit("6.6.5")
    )
    replaces = pl.format(
        "Proof load {} replaces calculated {} checks that give GROSS {}%", name, "effect", figure(pl.col("_gross"))
    )
    spent = covered.join(tests.filter(~stale), on="_test", how="semi")
    kept = calculated.filter(~pl.col("_check").is_in(spent["_check"].implode()))
    ceilings = tests.filter(stale).with_columns(ceiling=True, qualifier=pl.format("{}, as an upper limit", "qualifier"))
    return stacked(kept, assuming(tests.filter(~stale), replaces), ceilings), unused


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


def _covered(rules: RuleSet, tests: pl.DataFrame, calculated: pl.DataFrame) -> pl.DataFrame:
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


def _with_shares(rules: RuleSet, tests: pl.DataFrame, covered: pl.DataFrame) -> pl.DataFrame:
    """The whole width takes every lane in full; a member takes the greatest shares of the checks that it replaces."""
    known = covered.group_by("_test").agg(pl.col(_SHARES).max().name.prefix("_"), pl.col("_gross").min())
    further = (pl.col("lanes_loaded") - 2).clip(0)
    whole = {"share_lane_1": pl.lit(1.0), "share_lane_2": pl.lit(1.0), "share_more_lanes": further}
    tests = tests.join(known, on="_test", how="left", maintain_order="left").with_columns(
        *(
            pl.col(name).fill_null(pl.when(_WHOLE_WIDTH).then(all_of_it).otherwise(f"_{name}"))
            for name, all_of_it in whole.items()
        ),
        share_overload=pl.when(~_WHOLE_WIDTH & pl.col("share_lane_1").is_null()).then("_share_overload"),
    )
    return with_default_shares(rules, tests)


def _with_capacities(rules: RuleSet, tests: pl.DataFrame) -> pl.DataFrame:
    """R = the test's effect / (0.8 γ), with γ raised where failure could be sudden (6.6, 6.6.5 b)."""
    sudden, raised = pl.col("sudden_failure").fill_null(True), rules.proof_loads.sudden_failure_factor
    for case in evaluation_loads(rules):
        caution = factored.of(factor=raised, value=case.load_factor).citing("6.6")
        caution = caution.called(f"Load factor for {case.name}, where failure could be sudden")
        tests = calculate(tests.with_columns(**{case.factor: case.load_factor}), where=sudden, **{case.factor: caution})
        proved = proved_capacity.of(
            test_effect="test_effect", share=rules.proof_loads.load_factor_share, load_factor=pl.col(case.factor)
        )
        tests = calculate(tests, where=None, **{case.capacity: proved.called(case.capacity_name)})
    return assuming(
        tests,
        remark_if(pl.col("sudden_failure").is_null(), "Failure beyond the proof load is taken as sudden"),
        remark_if(pl.col("yield_pct").is_null(), "The proof load is taken to have kept within its share of yield"),
        remark_if(pl.col("offset_pct").is_null(), "The proof load is taken to have kept within its deflection offset"),
        remark_if(pl.col("cracks_remain"), "Cracks from the proof load call for regular inspection for corrosion"),
    )
