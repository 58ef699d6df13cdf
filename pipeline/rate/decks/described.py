"""Decks that have rows of `decks`."""

import polars as pl

from ...evidence import Network
from ...evidence.bases import BY_MEMBERS
from ...evidence.decks.panels import possible_panels, stated_panels
from ...evidence.decks.unused import unused_cells
from ...evidence.selection import among
from ...remarks import remark_if, sentences
from ...rules import RuleSet
from ..outcome import Outcome, as_checks
from .dimensions import with_span
from .evaluation import LOW_ENDS, falls_short, with_reserve
from .panels import GOVERNS, LOW_END, RESULTS, rate_panels


def rate_described(network: Network, inspections: pl.DataFrame, main: pl.DataFrame) -> Outcome:
    """The summary has a row for each panel that is possible: its results, or the `reason` why it has none."""
    panels, findings = possible_panels(with_span(stated_panels(network["decks"], network.bridges)), inspections)
    unrated = panels.select("bridge_id", "deck_id", reason="unrated").drop_nulls("reason")
    if (panels := panels.filter(pl.col("unrated").is_null())).is_empty():
        return Outcome(unrated, findings=findings)
    results, made = rate_panels(network.rules, panels, network["deck_charts"])
    results = _within_tables(network.rules, results, main)
    said = results.select("panel", "deck_id", "assumptions").explode("assumptions", empty_as_null=False)
    said = said.group_by("panel").agg(assumptions=pl.format("Deck {}: {}", "deck_id", "assumptions"))
    results = results.select("panel", "bridge_id", "deck_id", "reason", *RESULTS).join(said, on="panel", how="left")

    unchecked = remark_if(pl.col("beyond_tables") & (pl.col("outcome") == "pass"), "unchecked")
    checks = [rows.filter(~LOW_END).with_columns(outcome=pl.coalesce(unchecked, "outcome")) for rows in made]
    # Other readers of `checks` take these columns as the bridge's results, so a low end leaves them blank.
    low_ends = [
        rows.filter(LOW_END & GOVERNS)
        .drop("capacity", "demand", "posting_capacity", "posting_demand", "outcome", *LOW_ENDS)
        .with_columns(
            check="low end by " + pl.col("check"),
            note=pl.lit("The working of the low end only, which takes the unfavourable side of what is not known"),
        )
        for rows in made
    ]
    return Outcome(
        pl.concat([results.drop("panel"), unrated], how="diagonal"),
        pl.concat(as_checks(rows) for rows in checks + low_ends if rows.height),
        findings=findings,
    )


def _within_tables(rules: RuleSet, results: pl.DataFrame, main: pl.DataFrame) -> pl.DataFrame:
    """A slab that is too long for the axle tables can show a failure, but no pass (6.5.3 b)."""
    beyond, main_slab = pl.col("beyond_tables"), ~pl.col("on_beams") & pl.col("longitudinal")
    limit = f"Tables 6.7 and 6.8 hold only to a span of {rules.decks.axle_tables_span_m:g} m (6.5.3 b)"
    as_member = main_slab & among(main.filter(BY_MEMBERS))
    cure = remark_if(main_slab, "Describe it in sections").fill_null("Assess it for all axle sets")
    said = pl.coalesce(
        remark_if(as_member, f"{limit}, so only its rating as a main member can pass it"),
        pl.lit("legal tandem and tri-axle sets are added, but other axle groups may be worse"),
    )
    return with_reserve(rules, results).with_columns(
        *(pl.when(~beyond | falls_short(name)).then(pl.col(name, low)) for name, low in LOW_ENDS.items()),
        reason=remark_if(
            beyond & ~as_member, pl.format(f"Deck not rated in full: for panel {{}}, {limit}. {{}}", "deck_id", cure)
        ),
        assumptions=pl.concat_list("assumptions", sentences(unused_cells(), remark_if(beyond, said))),
    )
