"""The last step of every deck check: the deck capacity factor and the allowable axle load (6.5.2 c to 6.6.5 c)."""

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import common, decks

from ...rules import RuleSet
from ..calculation import calculate, evaluate, state
from ..load_cases import evaluation_loads
from ..outcome import verdict

LOW_ENDS = {"dcf": "dcf_low", "axle_raw_kg": "axle_low_kg"}


def deck_checks(rules: RuleSet, rows: pl.DataFrame, clause: str) -> pl.DataFrame:
    """A panel's checks with their results and labels, from rows that are ready for `with_results`."""
    return with_results(rules, rows, clause).with_columns(
        component=pl.lit("deck"),
        item_id="deck_id",
        clause=pl.lit(clause.split()[0]),
        outcome=verdict(pl.col("reserve")),
    )


def with_results(rules: RuleSet, rows: pl.DataFrame, clause: str) -> pl.DataFrame:
    """Add the demands, `dcf`, `axle_raw_kg` and `reserve`, which are null where no wheel reaches a sound section.

    `rows` have `capacity`, `posting_capacity`, `impact`, and `rating_effect` and `posting_effect` before impact.
    """
    demands = {
        case.demand: common.factored.of(factor="impact", value=f"{case.name}_effect")
        .called(f"{case.name.capitalize()} load effect with impact")
        .citing(clause)
        for case in evaluation_loads(rules)
    }
    axle = decks.allowable_axle.of(
        legal_kg=rules.reporting.legal_axle_kg, capacity="posting_capacity", demand="posting_demand"
    )
    dcf = common.ratio.of(capacity="capacity", demand="demand").called("DCF")
    rows = calculate(rows, where=None, **demands, dcf=dcf.citing(clause), axle_raw_kg=axle.citing(clause))
    spent = pl.col("capacity") == 0
    rows = state(rows, "Its dead load leaves no capacity for any wheel", where=spent)
    return with_reserve(
        rules, rows.with_columns(pl.when(~spent.fill_null(False)).then(pl.col(*LOW_ENDS)).otherwise(0.0))
    )


def with_wheel_capacities(rules: RuleSet, rows: pl.DataFrame, clause: str) -> pl.DataFrame:
    """Add each load case's capacity and factor, from `phi`, `rating_strength` and `posting_strength`."""
    for case in evaluation_loads(rules):
        capacity = decks.wheel_capacity.of(phi="phi", strength=f"{case.name}_strength", load_factor=case.load_factor)
        rows = calculate(rows, where=None, **{case.capacity: capacity.called(case.capacity_name).citing(clause)})
    return rows.with_columns(*load_factors(rules), strength="rating_strength", unit=pl.lit("kN"))


def load_factors(rules: RuleSet) -> list[pl.Expr]:
    """γo and γL (Table 6.3), as the columns of a check."""
    return [pl.lit(case.load_factor).alias(case.factor) for case in evaluation_loads(rules)]


def deck_phi(design_phi: float | str, condition: str = "condition_factor") -> Call:
    return decks.deck_phi.of(design_phi=design_phi, condition=pl.col(condition), loss_pct="section_loss_pct")


def with_reserve(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `axle_share`, of the legal axle load, and `reserve`: the lesser of that and the DCF, which judges a check."""
    rows = evaluate(rows, axle_share=common.ratio.of(capacity="axle_raw_kg", demand=rules.reporting.legal_axle_kg))
    return rows.with_columns(reserve=pl.min_horizontal("dcf", "axle_share"))


def falls_short(result: str) -> pl.Expr:
    """Whether one of `LOW_ENDS` is under full load."""
    return verdict(pl.col("dcf" if result == "dcf" else "axle_share")) == "fail"
