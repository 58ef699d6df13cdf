"""From a bridge's member rows to its checks and its least CLASS and GROSS."""

from dataclasses import replace

import polars as pl

from ...evidence import Network
from ...evidence.ledger import Ledger, Problem, stacked
from ...findings import gather_findings
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ...schema import SOURCE, with_blanks
from ..calculation import calculate
from ..live_effects import with_live_working
from ..main_checks import as_main_checks, least_results, with_percentages, with_results
from ..outcome import Outcome
from .capacities import capacity_rows
from .placing import CARRIED
from .proof_loads import with_proof_loads
from .sections import section_rows
from .summary import summarise
from .unchecked import lowest_ends, open_trials, unchecked_parts, with_low_ends
from .unused import rows_without_sections

_CALCULATED = {"members": capacity_rows, "sections": section_rows}
_TRIAL, _CEILING = pl.col("trial").is_not_null(), pl.col("ceiling").fill_null(False)
_RANGE = pl.Schema({"class_low": float, "gross_low": float, "next_data": str})
_REMARKS = {"assumptions": pl.List(pl.String), "reason": pl.String()}


def rate_members(network: Network) -> Outcome:
    """Rate the bridges that have rows in `members`, `sections` or `proof_loads`. The least check governs."""
    unread = rows_without_sections(network)
    if all(network[table].is_empty() for table in (*_CALCULATED, "proof_loads")):
        return Outcome(pl.DataFrame(schema={**least_results(Outcome().checks).schema, **_REMARKS}), findings=unread)
    rules, ledger, rows = network.rules, Ledger("members"), _no_rows()
    for table, rows_of in _CALCULATED.items():
        if not network[table].is_empty() and not (found := rows_of(network, ledger.of(table))).is_empty():
            found = with_percentages(rules, found)
            ledger.of(table).warn(found.filter(~_TRIAL), *_implausible(rules))
            rows = stacked(rows, found)
    rows, trials, unused = rows.filter(~_TRIAL), rows.filter(_TRIAL), rows.clear()
    if not network["proof_loads"].is_empty():
        rows, unused = with_proof_loads(network, rows, ledger.of("proof_loads"))
        rows = with_percentages(rules, rows)
    rows, ceilings = rows.filter(~_CEILING), rows.filter(_CEILING)
    trials = open_trials(rules, rows, trials)
    parts = unchecked_parts(network, rows, trials)
    assumptions = stacked(*(part.select("bridge_id", "assumptions") for part in (unused, rows, parts)))

    rows = stacked(rows, _governing(ceilings, rows), trials)
    if not rows.is_empty():
        rows = with_low_ends(rules, with_results(rules, with_live_working(rules, rows), calculate), parts)
    checks, findings = _checks(rows), gather_findings([ledger.findings, unread])
    return Outcome(summarise(network, checks, assumptions, lowest_ends(rows), findings), checks, findings=findings)


def unused_proof_loads(network: Network) -> Outcome:
    """For bridges that are left to their other evidence: why, and the `class_ceiling` and `gross_ceiling` of a test."""
    tests = network["proof_loads"]
    for table in _CALCULATED:
        tests = tests.join(network[table], on="bridge_id", how="anti")
    if tests.is_empty():
        return Outcome()
    alone = replace(network, tables={**network.tables, "proof_loads": tests})
    rows, said = with_proof_loads(alone, _no_rows(), Ledger("proof_loads"))
    tested = with_percentages(network.rules, rows).group_by("bridge_id")
    limits = tested.agg(class_ceiling=pl.col("class_raw").min(), gross_ceiling=pl.col("gross_raw").min())
    said = said.join(rows.filter(~_CEILING), on="bridge_id", how="anti")
    said = said.group_by("bridge_id").agg(pl.col("assumptions").list.first().unique().sort())
    return Outcome(said.join(limits, on="bridge_id", how="left"))


def _governing(ceilings: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """The ceilings that lie below their bridge's least CLASS or GROSS."""
    results = ["class_raw", "gross_raw"]
    least = rows.group_by("bridge_id").agg(pl.col(results).min().name.suffix("_least"))
    beside = ceilings.join(least, on="bridge_id")
    return beside.filter(pl.any_horizontal(pl.col(name) < pl.col(f"{name}_least") for name in results))


def _no_rows() -> pl.DataFrame:
    """The columns that later steps read, whichever tables gave rows."""
    labels = pl.Schema({"member_id": str, "beam": str, "qualifier": str, "asked_span": int, "worst_position": float})
    checks = Outcome().checks.drop("check", "formula", "terms")
    return with_blanks(checks, {**CARRIED, **labels, **_RANGE, "ceiling": pl.Boolean})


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
    checks, tried = as_main_checks(labelled), pl.col("note").is_not_null()
    kept = ("bridge_id", "component", "item_id", "check", "clause", "basis", "unit", "note", "formula", "terms")
    trials = checks.filter(tried).select(*kept, outcome=pl.lit("unchecked"))
    return stacked(checks.filter(~tried), trials).sort(
        "bridge_id", "item_id", "check", "gross_raw", maintain_order=True
    )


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
