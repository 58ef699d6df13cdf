"""Decks by load test (6.6.4 b, 6.6.5 c)."""

import polars as pl

from rating_kernels.clauses import common, decks

from ...evidence.decks.panels import IS_TIMBER
from ...evidence.decks.proof_loads import proof_assumptions, with_objections
from ...evidence.geometry import IS_CULVERT
from ...findings import findings_on
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ...schema import was_unread
from ...working import WORKING
from ..calculation import calculate, evaluate, state
from ..factors import with_impact
from ..load_cases import evaluation_loads
from ..outcome import Outcome, as_checks, verdict
from ..rounding import SLACK
from .axles import USUAL_AXLES, deck_axles
from .evaluation import LOW_ENDS, load_factors, with_results
from .worsening import with_share_left


def rate_proof_loads(rules: RuleSet, tests: pl.DataFrame) -> Outcome:
    """The summary has the newest results of each tested panel, with a null `deck_id` for a whole deck.

    Where a row `proves` them, they replace the deck's other evidence. Otherwise they can only lower it: a test that
    is older than a worsening is scaled down as a record is, and one beyond the limits of 6.6.4(b) gives a low end.
    """
    tests = with_objections(_with_results(rules, _with_limits(rules, tests))).with_columns(
        component=pl.lit("deck"),
        item_id=pl.col("deck_id").fill_null("deck"),
        check=pl.concat_str(
            pl.lit("proof load"), pl.col("tested_on").cast(pl.String), separator=" ", ignore_nulls=True
        ),
        clause=pl.lit("6.6.5"),
        basis=pl.lit("proof_load"),
        unit=pl.lit("kN"),
    )
    counted, low_end = (
        tests.filter(pl.col("refused").is_null()),
        pl.col("void").is_null() & pl.col("overloaded").is_not_null(),
    )
    summary = counted.group_by("bridge_id", "deck_id", "proves").agg(
        pl.col(*LOW_ENDS).drop_nulls().last(),
        assumptions=proof_assumptions(USUAL_AXLES).last(),
        deck_basis=pl.lit("proof_load"),
        deck_method=pl.lit("proof load (6.6.5 c)"),
        deck_estimated=pl.lit(False),
    )
    lows = tests.filter(low_end).select("bridge_id", "deck_id", **{v: k for k, v in LOW_ENDS.items()}, proves=False)
    labels = ["bridge_id", "component", "item_id", "check", "clause", "basis"]
    checks = [
        counted.with_columns(outcome=verdict(pl.col("reserve")), note="Only an upper limit, as " + pl.col("objection")),
        tests.filter(low_end).select(*labels, WORKING, note="Only a low end, as " + pl.col("refused")),
        tests.filter(~low_end).drop_nulls("refused").select(*labels, note="Not used, as " + pl.col("refused")),
    ]
    problem = pl.format("the test is not relied on, as {}. The deck is rated on its other evidence.", "objection")
    doubted = tests.filter(~pl.col("proves"))
    return Outcome(
        pl.concat([summary, lows], how="diagonal"),
        pl.concat(map(as_checks, checks)),
        findings=findings_on(
            doubted, "deck_proof_loads", None, problem, cause="proof_load_not_used", severity="warning"
        ),
    )


def _with_limits(rules: RuleSet, tests: pl.DataFrame) -> pl.DataFrame:
    """Add `overloaded`: how a test broke the limits of 6.6.4(b), or null."""
    offsets = {name: float(limit) for name, limit in rules.decks.proof_offset_pct.items()}
    offset = pl.col("deck_type").replace_strict(offsets, default=min(offsets.values()), return_dtype=pl.Float64)
    share, greatest = rules.decks.proof_load["yield_share"], pl.max_horizontal("rating_test_kn", "posting_test_kn")
    return evaluate(tests, of_yield=common.ratio.of(capacity=greatest, demand="yield_load_kn")).with_columns(
        overloaded=pl.coalesce(
            remark_if(pl.col("of_yield") > share + SLACK, f"it went beyond {share:.0%} of the yield load (6.6.4 b)"),
            remark_if(
                pl.col("offset_pct") > offset,
                pl.format("its deflection was more than {}% off the linear response (6.6.4 b)", figure(offset)),
            ),
            remark_if(
                was_unread("offset_pct", "yield_load_kn", "posting_axle"), "its axle or its limits could not be read"
            ),
        ),
    )


def _with_results(rules: RuleSet, tests: pl.DataFrame) -> pl.DataFrame:
    law, fill, stale = rules.decks.proof_load, pl.when(IS_CULVERT).then("fill_depth_m"), pl.col("stale")
    tests = with_impact(rules, tests.with_columns(load_factors(rules)), calculate, timber=IS_TIMBER, fill_m=fill)
    tests = pl.concat([tests.filter(~stale), with_share_left(rules, tests.filter(stale))], how="diagonal")
    for case in evaluation_loads(rules):
        test, effect = f"{case.name}_test_kn", f"{case.name}_effect"
        made, level = pl.col(test).is_not_null(), case.name.capitalize()
        sudden = common.factored.of(factor=law["sudden_failure"], value=case.load_factor).citing("6.6")
        proved = decks.proved_load.of(test_kn=test, divisor=law["divisor"], load_factor=pl.col(case.factor))
        left = common.factored.of(factor="phi", value=case.capacity).called(f"{case.capacity_name} now")
        tests = state(
            tests.with_columns(pl.when(made).then(_table_load(rules, case.name)).alias(effect)),
            f"{level} load that the test stands for = {{{effect}:.2f}} kN [Tables 6.7 and 6.8]",
        )
        tests = calculate(
            tests,
            where=made & pl.col("sudden_failure").fill_null(True),
            **{case.factor: sudden.called(f"{level} load factor where failure could be sudden")},
        )
        tests = calculate(tests, where=made, **{case.capacity: proved.called(case.capacity_name)})
        tests = calculate(tests, where=stale, **{case.capacity: left})
    return with_results(rules, tests, "6.6.5 c")


def _table_load(rules: RuleSet, case: str) -> pl.Expr:
    axles = [axle for axle in deck_axles(rules) if axle.case == case]
    name = pl.col(f"{case}_axle").fill_null(USUAL_AXLES[case])
    wheel = name.replace_strict({axle.name: axle.wheel_kn for axle in axles}, return_dtype=pl.Float64)
    whole = name.replace_strict({axle.name: float(axle.load_kn) for axle in axles}, return_dtype=pl.Float64)
    return pl.when(pl.col("applied_as") == "wheel").then(wheel).otherwise(whole)
