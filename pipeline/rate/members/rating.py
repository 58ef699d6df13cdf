"""From a bridge's member rows to its checks and its least CLASS and GROSS."""

from functools import cache

import polars as pl

from rating_kernels.clauses.unchecked import weakened_capacity

from ...evidence import Network
from ...evidence.ledger import Ledger, Problem, stacked
from ...evidence.members.coverage import model_assumptions, open_trials, unchecked_parts
from ...evidence.members.placing import CARRIED
from ...evidence.members.unused import rows_without_sections
from ...evidence.selection import among, given
from ...findings import gather_findings
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ...schema import SOURCE, with_blanks
from ..calculation import calculate
from ..live_effects import with_live_working
from ..load_cases import evaluation_loads
from ..main_checks import as_main_checks, least_results, with_results
from ..outcome import Outcome
from .capacities import capacity_rows
from .proof_loads import with_proof_loads
from .sections import section_rows

_CALCULATED = {"members": capacity_rows, "sections": section_rows}
_TRIAL, _CEILING = given("trial"), pl.col("ceiling").fill_null(False)


def rate_members(network: Network) -> Outcome:
    """Rate the bridges that have rows in `members`, `sections` or `proof_loads`. The least check governs."""
    unread = rows_without_sections(network)
    if all(network[table].is_empty() for table in (*_CALCULATED, "proof_loads")):
        return Outcome(_no_bridges(), findings=unread)
    rules, ledger, rows = network.rules, Ledger("members"), _no_rows()
    for table, rows_of in _CALCULATED.items():
        if network[table].height and (found := rows_of(network, ledger.of(table))).height:
            ledger.of(table).warn(found.filter(~_TRIAL), *_implausible(rules))
            rows = stacked(rows, found)
    rows, trials, unused = rows.filter(~_TRIAL), rows.filter(_TRIAL), _no_rows()
    if network["proof_loads"].height:
        rows, unused = with_proof_loads(network, network["proof_loads"], rows, ledger.of("proof_loads"))
    rows, ceilings = rows.filter(~_CEILING), rows.filter(_CEILING)
    trials = open_trials(rules, rows, trials)
    parts = unchecked_parts(network, rows, trials)
    said = stacked(*(part.select("bridge_id", "assumptions") for part in (unused, rows, parts)))

    rows = stacked(rows, _governing(ceilings, rows), trials)
    if rows.height:
        rows = _with_low_ends(rules, with_results(rules, with_live_working(rules, rows), calculate), parts)
    checks, findings = _checks(rows), gather_findings([ledger.findings, unread])
    return Outcome(_summary(network, checks, rows, said, findings), checks, findings=findings)


def unused_proof_loads(network: Network) -> Outcome:
    """For bridges that are left to their other evidence: why, and the `class_ceiling` and `gross_ceiling` of a test."""
    tests = network["proof_loads"]
    if tests.is_empty() or (tests := tests.filter(~among(network[table]) for table in _CALCULATED)).is_empty():
        return Outcome()
    rows, said = with_proof_loads(network, tests, _no_rows(), Ledger("proof_loads"))
    limits = rows.group_by("bridge_id").agg(class_ceiling=pl.min("class_raw"), gross_ceiling=pl.min("gross_raw"))
    return Outcome(_distinct(said.filter(~among(rows.filter(~_CEILING)))).join(limits, on="bridge_id", how="left"))


def _implausible(rules: RuleSet) -> list[Problem]:
    gross = pl.col("gross_raw")
    return [
        Problem(
            None,
            "implausibly_strong",
            gross.min().over("bridge_id", *SOURCE) > rules.sections.implausible_gross_pct,
            pl.format("gives GROSS {}% in {}, more than a real member has. Check its units.", figure(gross), "effect"),
        ),
        Problem(
            None,
            "no_live_capacity",
            gross == 0,
            pl.format("has nothing left for traffic in {}. Check its strength and dead load.", "effect"),
        ),
    ]


def _governing(ceilings: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """The ceilings that lie below their bridge's least CLASS or GROSS."""
    results = ["class_raw", "gross_raw"]
    least = rows.group_by("bridge_id").agg(pl.col(results).min().name.suffix("_least"))
    beside = ceilings.join(least, on="bridge_id")
    return beside.filter(pl.any_horizontal(pl.col(name) < pl.col(f"{name}_least") for name in results))


def _with_low_ends(rules: RuleSet, rows: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """Add `class_low`, `gross_low` and `next_data` to the rated trials, and to the rows of a bridge with `wanted`."""
    rows = rows.join(parts.select("bridge_id", _wanted="wanted"), on="bridge_id", how="left", maintain_order="left")
    rows = rows.with_columns(
        class_low=pl.when(_TRIAL).then("class_raw"),
        gross_low=pl.when(_TRIAL).then("gross_raw"),
        next_data=pl.coalesce("trial", "_wanted"),
    )
    for case in evaluation_loads(rules):
        weakened = weakened_capacity.of(
            capacity=case.capacity,
            share=rules.members.unchecked_strength_share,
            factored_dead=pl.col("dead_factored").fill_null(0.0),
            live_factor=case.load_factor,
        )
        capacity = f"{case.capacity}_low"
        steps = {
            capacity: weakened.called(f"{case.capacity_name} of a weaker part that is not checked"),
            case.result.replace("raw", "low"): case.percent(capacity).called(f"{case.result_name} at the low end"),
        }
        rows = calculate(rows, where=~_TRIAL & given("next_data"), **steps)
    return rows


def _checks(rows: pl.DataFrame) -> pl.DataFrame:
    """A trial is stored as `unchecked`, with its working and no result, so that nothing takes it for a check."""
    place = pl.concat_str(
        pl.format("span {}", "span"), figure(pl.col("position"), 2), separator=" at ", ignore_nulls=True
    )
    low_end = remark_if(_TRIAL, "for the low end")
    labelled = rows.with_columns(
        pl.col("clause").fill_null("6.4.5"),
        item_id="member_id",
        check=pl.concat_str("effect", place, "qualifier", low_end, separator=", ", ignore_nulls=True),
        note=pl.format("Tried on the worst terms, for want of {}", "trial"),
    )
    checks, tried = as_main_checks(labelled), given("note")
    kept = ("bridge_id", "component", "item_id", "check", "clause", "basis", "unit", "note", "formula", "terms")
    trials = checks.filter(tried).select(*kept, outcome=pl.lit("unchecked"))
    return stacked(checks.filter(~tried), trials).sort(
        "bridge_id", "item_id", "check", "gross_raw", maintain_order=True
    )


def _summary(
    network: Network, checks: pl.DataFrame, rows: pl.DataFrame, said: pl.DataFrame, findings: pl.DataFrame
) -> pl.DataFrame:
    """A row for each bridge that has a check or has lost one. Its `next_data` is that behind the low end of GROSS."""
    least, rated, ranged = least_results(checks), given("gross_raw"), given("gross_raw") & given("next_data")
    lows = rows.select("bridge_id", "class_low", "gross_low", "next_data").drop_nulls("next_data")
    lows = lows.sort("gross_low", "next_data", nulls_last=True)
    lows = lows.group_by("bridge_id").agg(pl.min("class_low", "gross_low"), pl.first("next_data"))
    causes = pl.col("cause").unique().sort().str.replace_all("_", " ").str.join(", ")
    errors = findings.filter(severity="error").group_by("bridge_id").agg(causes)
    bridges = network.bridges.filter(among(least) | among(errors)).sort("bridge_id")
    for part in (least, lows, _distinct(said), errors):
        bridges = bridges.join(part, on="bridge_id", how="left", maintain_order="left")
    assumptions = pl.concat_list(model_assumptions(), pl.col("assumptions").fill_null([]))
    return bridges.select(
        *least.columns,
        class_low=pl.when(ranged).then(pl.min_horizontal("class_low", "class_raw")),
        gross_low=pl.when(ranged).then(pl.min_horizontal("gross_low", "gross_raw")),
        class_high=pl.when(ranged).then("class_raw"),
        gross_high=pl.when(ranged).then("gross_raw"),
        next_data=pl.when(ranged).then("next_data"),
        assumptions=pl.when(rated).then(assumptions).otherwise([]),
        reason=remark_if(~rated, pl.format("No main member row could be used ({}): see the findings", "cause")),
    )


def _distinct(said: pl.DataFrame) -> pl.DataFrame:
    each = said.explode("assumptions", empty_as_null=False, keep_nulls=False)
    return each.group_by("bridge_id").agg(pl.col("assumptions").unique().sort())


@cache
def _no_rows() -> pl.DataFrame:
    """The columns that later steps read, whichever tables gave rows."""
    labels = pl.Schema({"member_id": str, "beam": str, "qualifier": str, "asked_span": int, "worst_position": float})
    lows = pl.Schema({"class_low": float, "gross_low": float, "next_data": str, "ceiling": bool})
    return with_blanks(Outcome().checks.drop("check", "formula", "terms"), {**CARRIED, **labels, **lows})


@cache
def _no_bridges() -> pl.DataFrame:
    return with_blanks(least_results(Outcome().checks), pl.Schema({"assumptions": list[str], "reason": str}))
