"""Rows of `proof_loads`: capacity shown by test, in place of the calculated checks of what was tested (6.6)."""

import polars as pl

from rating_kernels.clauses.common import factored
from rating_kernels.clauses.proof_loads import proved_capacity

from ...evidence import Network
from ...evidence.ledger import Ledger, assuming, stacked
from ...evidence.members.proof_loads import TEST_NAME, covered_checks, usable_tests, with_covered_shares
from ...remarks import figure
from ...rules import RuleSet
from ..calculation import calculate
from ..load_cases import evaluation_loads
from ..main_checks import with_percentages
from .capacities import loaded
from .stated_shares import with_default_shares


def with_proof_loads(
    network: Network, tests: pl.DataFrame, calculated: pl.DataFrame, ledger: Ledger
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """`calculated` rows with the usable tests in place of those that they cover, and what to say of the other tests."""
    rules, (tests, unused) = network.rules, usable_tests(network, tests, ledger)
    # Where a test acts is needed to find the checks that it covers, and their shares to find its load effects.
    placed = loaded(network, tests.with_columns(share_lane_1=1.0), ledger)
    if placed.is_empty():
        return calculated, unused
    calculated = calculated.with_columns(_check=pl.int_range(pl.len()))
    covered = covered_checks(rules, placed, calculated)
    tests = with_default_shares(rules, with_covered_shares(tests.join(placed, on="_test", how="semi"), covered))
    tests = with_percentages(rules, _with_capacities(rules, loaded(network, tests, ledger))).with_columns(
        basis=pl.lit("proof_load"), qualifier=pl.format("proof load {}", "test_id"), clause=pl.lit("6.6.5")
    )
    ceilings = tests.filter("ceiling").with_columns(qualifier=pl.format("{}, as an upper limit", "qualifier"))
    replaces = "Proof load {} replaces calculated {} checks that give GROSS {}%"
    proofs = assuming(tests.filter(ceiling=False), pl.format(replaces, TEST_NAME, "effect", figure(pl.col("_gross"))))
    spent = covered.join(proofs, on="_test", how="semi")
    return stacked(calculated.join(spent, on="_check", how="anti", maintain_order="left"), proofs, ceilings), unused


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
    return tests
