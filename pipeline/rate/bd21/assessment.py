"""From a bridge's beams to its K and weight limit."""

import polars as pl

from rating_kernels.clauses.common import factored

from ...evidence import Network
from ...evidence.bd21.remarks import remarks
from ...evidence.bd21.scope import TABLE, beams_in_scope, reason_not_rated, uncovered_beams, warn_of_unread
from ...evidence.ledger import Ledger
from ...evidence.needs import CONDITION
from ...evidence.network import with_losses
from ...remarks import remark_if
from ...rules import RuleSet
from ...schema import result_tables
from ..calculation import evaluate
from ..needs import BD21, NOT_IN_BD21
from ..outcome import Outcome, as_checks
from .beams import with_condition_factor, with_dead_load, with_plate_limits, with_resistance, with_section
from .levels import accidental_checks, ha_checks, levels, wheel_checks
from .loading import UNITS, notional_lanes

_RESULTS = ["bridge_id", "live_load_ratio", "weight_limit_t", "governing_check", "assumptions", "next_data"]
# A beam has an inspection of its own.
_OF_THE_BRIDGE = sorted(((BD21 | NOT_IN_BD21).bridges - CONDITION.gives) | {"failed_part"})


def rate_bd21(network: Network) -> Outcome:
    """Every bridge's K and weight limit, or why it has none. A limit of 0 means that it carries no level."""
    rules, ledger, has_result = network.rules, Ledger(TABLE), pl.col("live_load_ratio").is_not_null()
    bridges = network.bridges.select("bridge_id", "lost_main", "failed_part", reason=reason_not_rated(network))
    if (beams := beams_in_scope(network, bridges, _OF_THE_BRIDGE)).height:
        beams = ledger.reject(with_plate_limits(rules, with_section(rules, beams), evaluate), *uncovered_beams(rules))
    warn_of_unread(network, bridges, ledger)
    rated = _rated(rules, beams) if beams.height else Outcome(result_tables()["ratings"].empty()[_RESULTS])
    summary = with_losses(bridges, ledger.findings).join(rated.summary, "bridge_id", "left", maintain_order="left")
    failure = remark_if(has_result, pl.format("{} graded as failed", "failed_part"))
    summary = summary.select(
        *("bridge_id", "reason", "weight_limit_t", "next_data"),
        pl.col("assumptions").fill_null([]),
        # The beam that was lost may have been the weakest.
        live_load_ratio=pl.when(~pl.col("lost_main")).then("live_load_ratio"),
        governing_check=pl.coalesce(failure, "governing_check"),
        status=remark_if(has_result, "rated").fill_null("not_rated"),
        basis=remark_if(has_result, "section"),
    )
    return Outcome(summary, rated.checks, rated.flags, ledger.findings)


def _rated(rules: RuleSet, beams: pl.DataFrame) -> Outcome:
    beams = beams.with_columns(notional_lanes=notional_lanes(rules), live_load_factor=rules.bd21.load_factors["live"])
    beams = with_dead_load(rules, with_condition_factor(rules, beams))
    resisting = {action: with_resistance(rules, beams, action) for action in UNITS}
    limiting = pl.concat(
        check(rules, rows, action) for check in (ha_checks, wheel_checks) for action, rows in resisting.items()
    )
    results = _least(rules, limiting)
    exposed = resisting["bending"].filter(pl.col("accidental_wheels").fill_null(True))
    accidental = accidental_checks(rules, exposed.join(results.filter(pl.col("allowed_t") > 0), on="bridge_id"))
    beams = evaluate(beams, same_span_m=factored.of(factor=rules.bd21.same_span_share, value="longest_span_m"))
    summary = results.join(remarks(rules, beams), on="bridge_id").select(_RESULTS)
    return Outcome(summary, pl.concat([as_checks(limiting), accidental.checks]), accidental.flags)


def _least(rules: RuleSet, checks: pl.DataFrame) -> pl.DataFrame:
    """Each bridge's least K and weight. Of the checks that give that weight, the one with the least K governs."""
    allowed = pl.col("allowed_t")
    return (
        checks.sort("carried_t", "k", "ratio", "item_id", "check", nulls_last=True)
        .group_by("bridge_id", maintain_order=True)
        .agg(
            live_load_ratio=pl.col("k").min(),
            allowed_t=pl.col("carried_t").first(),
            governing_check=pl.format("{}: {}", "item_id", "check").first(),
        )
        .with_columns(weight_limit_t=pl.when(allowed < levels(rules)[0]["weight_t"]).then(allowed))
    )
