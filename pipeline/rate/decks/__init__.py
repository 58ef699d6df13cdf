"""Decks (6.5): each bridge's deck capacity factor and allowable axle load, from its best evidence."""

from dataclasses import replace

import polars as pl

from ...evidence import Network
from ...evidence.decks.condition import deck_inspections
from ...evidence.decks.proof_loads import stated_tests, unproved
from ...evidence.decks.whole_decks import unused_record, whole_decks
from ...evidence.selection import among
from ...findings import gather_findings
from ...remarks import sentences
from ...rules import RuleSet
from ...schema import result_tables
from ..needs import DECKS
from ..outcome import Outcome, combine
from ..rounding import deck_grade
from .described import rate_described
from .evaluation import LOW_ENDS, falls_short, with_reserve
from .long_slabs import with_long_slabs_as_sections
from .proof_loads import rate_proof_loads
from .recorded import rate_by_design, rate_recorded
from .typical import rate_typical

__all__ = ["rate_decks", "with_long_slabs_as_sections"]

_SUMMARY = ["bridge_id", *sorted(DECKS.gives), "assumptions", "reason", "next_data"]
# Each kind of evidence gives some of these. `deck_id` is null for a whole deck.
_NO_RESULTS = pl.DataFrame(
    schema={name: result_tables()["ratings"].dtypes.get(name, pl.Boolean) for name in _SUMMARY}
    | {"deck_id": pl.String, "proves": pl.Boolean}
)


def rate_decks(network: Network, main: pl.DataFrame) -> Outcome:
    """A summary row for every bridge. `main` has the `bridge_id` and `basis` of its main members."""
    rules, inspections = network.rules, deck_inspections(network["inspections"], network.bridges)
    whole = whole_decks(network, inspections, main)
    parts = [Outcome(_NO_RESULTS)]
    if network["decks"].height:
        parts.append(rate_described(network, inspections, main))
    if whole.recorded.height:
        parts.append(rate_recorded(rules, whole.recorded))
    if whole.designed.height:
        parts.append(rate_by_design(whole.designed))
    if whole.typical.height:
        parts.append(rate_typical(rules, whole.typical, network["deck_charts"]))
    rated = combine([*parts, Outcome(whole.unrated)])
    if network["deck_proof_loads"].height:
        rated = _with_tests(rated, rate_proof_loads(rules, stated_tests(network, inspections)))

    decks, in_parts = rated.summary, among(network["decks"]) | among(network["deck_proof_loads"])
    if (panels := decks.filter(in_parts)).height:
        said = pl.concat_list("assumptions", sentences(unused_record(network)))
        least = _least_of_panels(rules, panels).with_columns(assumptions=said)
        decks = pl.concat([decks.filter(~in_parts), least], how="diagonal")
    summary = network.bridges.select("bridge_id").join(
        decks.select(_SUMMARY), "bridge_id", "left", maintain_order="left"
    )
    return replace(rated, summary=summary.with_columns(pl.col("deck_estimated").fill_null(False)))


def _with_tests(others: Outcome, tests: Outcome) -> Outcome:
    """A test that proves a panel or a deck replaces its other results and checks (6.6.5 c)."""
    results = pl.concat([others.summary, tests.summary], how="diagonal_relaxed")
    proved, rest = results.filter("proves"), results.filter(pl.col("proves").ne_missing(True))
    panel_id = pl.when(pl.col("basis").is_in(["section", "capacity"])).then("item_id")
    return Outcome(
        pl.concat([unproved(rest, proved, pl.col("deck_id")), proved]),
        pl.concat([tests.checks, unproved(others.checks, proved, panel_id)]),
        findings=gather_findings([others.findings, tests.findings]),
    )


def _least_of_panels(rules: RuleSet, panels: pl.DataFrame) -> pl.DataFrame:
    """Each bridge's least results. Where a panel was not rated, the others can show a failure but not a pass."""
    bridges = (
        with_reserve(rules, panels)
        .sort("reserve", pl.col("deck_basis").is_null(), "deck_id", "proves", nulls_last=True)
        .group_by("bridge_id")
        .agg(
            pl.col("deck_basis", "deck_method", "deck_estimated").first(),
            pl.col(*LOW_ENDS, *LOW_ENDS.values(), "axle_share").min(),
            pl.col("deck_grade", "next_data", "reason").first(ignore_nulls=True),
            pl.col("assumptions").list.explode(empty_as_null=False, keep_nulls=False),
        )
    )
    whole, grade = pl.col("reason").is_null(), pl.col("deck_grade")
    has_result = pl.any_horizontal(pl.col(*LOW_ENDS, "deck_grade").is_not_null())
    return bridges.with_columns(
        *(pl.col(low).clip(upper_bound=pl.col(name)) for name, low in LOW_ENDS.items()),
        *(pl.when(whole | falls_short(name)).then(name) for name in LOW_ENDS),
        deck_grade=pl.when(grade.is_not_null()).then(pl.max_horizontal(grade, deck_grade(pl.col("dcf"), rules))),
    ).with_columns(pl.when(has_result).then(pl.col("deck_basis", "deck_method", *LOW_ENDS.values())))
