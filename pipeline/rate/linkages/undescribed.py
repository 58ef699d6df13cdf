"""Bridges with no linkage rows: the force that their abutments need, and their place in the inspection list."""

import polars as pl

from ...evidence.ledger import Ledger
from ...evidence.linkages.assumptions import structure_notes
from ...evidence.linkages.joints import AT_ABUTMENT
from ...remarks import figure, remark_if, sentences
from ...rules import RuleSet
from ...working import WORKING
from ..outcome import Outcome, as_checks
from .demands import CLAUSE, at_worst_support, with_method, with_tension
from .push_over import diverged, with_push_over
from .structure import with_shaking
from .verdicts import unknown_flags


def rate_undescribed(rules: RuleSet, bridges: pl.DataFrame, supports: pl.DataFrame, ledger: Ledger) -> Outcome:
    """A short bridge's abutments are alike. A longer one is checked at the worse of them."""
    bridges = with_shaking(rules, bridges, ledger)
    facts = bridges.select("bridge_id", "zr", "soil_class", "weight_kn", "pushed_over", "model_continuous", WORKING)
    short = facts.filter(~pl.col("pushed_over"), pl.col("weight_kn").is_not_null())
    short = short.with_columns(location=pl.lit("abutment"), springs_note=pl.lit(None, pl.String))
    ends = [with_tension(rules, with_method(short))]
    if (long := with_push_over(rules, supports, bridges).filter(AT_ABUTMENT).join(facts, on="bridge_id")).height:
        ends.append(at_worst_support(with_tension(rules, with_method(long)), ("bridge_id",)))

    found = pl.concat(part.select("bridge_id", "demand", "diverged", "springs_note") for part in ends)
    bridges, demand = bridges.drop(WORKING).join(found, "bridge_id", "left", maintain_order="left"), pl.col("demand")
    ledger.of("bridges").warn(bridges, diverged(rules))
    why_not = remark_if(pl.col("diverged"), "The push-over did not converge")
    summary = bridges.select(
        *("bridge_id", "linkage_priority"),
        linkage_status=pl.lit("unknown"),
        linkage_demand_kn=demand,
        assumptions=sentences(*structure_notes(), pl.col("springs_note")),
        reason=remark_if(demand.is_null(), why_not.fill_null("No spans or weight give a linkage demand")),
    )
    needs = pl.format("No linkage is recorded, and each abutment needs one of about {} kN.", figure(demand))
    action = "Inspect the joints, and record their bars and seats in the linkages table."
    flags = unknown_flags(bridges, needs.fill_null("No linkage is recorded."), action)
    return Outcome(summary, pl.concat(map(_checks, ends)), flags)


def _checks(abutments: pl.DataFrame) -> pl.DataFrame:
    return as_checks(
        abutments.drop_nulls("demand").select(
            "bridge_id",
            "demand",
            WORKING,
            component=pl.lit("linkage"),
            item_id=pl.lit("abutments"),
            check=pl.lit("tension"),
            clause=CLAUSE,
            basis="method",
            unit=pl.lit("kN"),
            note=pl.lit("No linkage is recorded."),
        )
    )
