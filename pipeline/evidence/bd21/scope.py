"""Which bridges and beams the BD 21 checks can speak for."""

from collections.abc import Iterable

import polars as pl

from ...findings import findings_on
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..condition import with_condition
from ..ledger import Ledger, Problem
from ..network import Network
from ..selection import among, blank, given

TABLE = "bd21_beams"
NZ_TABLES = "members sections cross_sections material_tests proof_loads decks deck_proof_loads linkages supports"


def reason_not_rated(network: Network) -> pl.Expr:
    """Why a row of `network.bridges` cannot be rated; null where it can."""
    nz_rows = among(network["members"]) | given("recorded_gross_pct")
    besides = remark_if(nz_rows, ", and does not read NZ member rows or ratings").fill_null("")
    covered = "The BD 21 checks cover simply supported steel beams, and its {} is {}"
    return (
        pl.when(~pl.col("material").is_in(["steel", "composite"]))
        .then(pl.format(covered, pl.lit("material"), "material"))
        .when(~pl.col("form").is_in(["beam", "other"]))
        .then(pl.format(covered, pl.lit("form"), "form"))
        .when("model_continuous")
        .then(pl.format(covered, pl.lit("deck"), pl.lit("continuous")))
        .when(~among(network[TABLE]) & ~pl.col("lost_main"))
        .then(f"BD 21 needs its beams in the table {TABLE}" + besides)
    )


def beams_in_scope(network: Network, bridges: pl.DataFrame, columns: Iterable[str]) -> pl.DataFrame:
    """The beams of those `bridges` that have no `reason`, with their spans, inspections and these bridge columns."""
    beams = network[TABLE].filter(among(bridges.filter(blank("reason"))))
    beams = network.with_bridge(beams.sort("bridge_id", "beam_id"), *columns)
    return with_condition(beams, network["inspections"], "superstructure", "beam_id").with_columns(
        span_m=pl.coalesce("effective_span_m", "longest_span_m"), item_id="beam_id", basis=pl.lit("section")
    )


def uncovered_beams(rules: RuleSet) -> list[Problem]:
    """Spans that the rules do not cover, and plates that are wider than the limits which a beam has beside them."""
    shortest, longest = rules.bd21.loaded_lengths_m
    span = pl.col("span_m")
    outside = f"is {{}} m, and HA loading applies from {shortest:g} to {longest:g} m. Have an engineer assess the beam."
    slender = "is too thin to reach yield before it buckles ({} mm wide, limit {} mm). Have an engineer assess it."

    def too_thin(column: str, part: str) -> Problem:
        width, limit = pl.col(f"{part}_mm"), pl.col(f"{part}_limit_mm")
        return Problem(column, "not_covered", width > limit, pl.format(slender, figure(width), figure(limit)))

    no_span = "is blank, and the bridge has no span. Give one or the other."
    return [
        Problem("effective_span_m", "not_covered", span.is_null(), no_span),
        Problem(
            "effective_span_m", "not_covered", ~span.is_between(shortest, longest), pl.format(outside, figure(span, 2))
        ),
        too_thin("flange_thickness_mm", "outstand"),
        too_thin("web_thickness_mm", "half_web"),
    ]


def warn_of_unread(network: Network, bridges: pl.DataFrame, ledger: Ledger) -> None:
    """Warnings for the rows that only the NZ method reads, and the beams of `bridges` that have a `reason`."""
    problem = f"is not used, because its bridge is rated by {network.rules.name}, which reads {TABLE} in its place."
    for table in NZ_TABLES.split():
        if network[table].height:
            ledger.of(table).warn(network[table], Problem(None, "not_used", pl.lit(True), problem))
    beams = network[TABLE].join(bridges.select("bridge_id", "reason"), on="bridge_id", maintain_order="left")
    ledger.warn(beams, Problem(None, "not_used", given("reason"), pl.format("is not used. {}.", "reason")))


def unread_beams(network: Network) -> pl.DataFrame:
    """Warnings for the BD 21 beams of bridges that another method rates."""
    problem = f"is not used, because its bridge is rated by {network.rules.name}. Set the bridge's rules to uk-bd21."
    return findings_on(network[TABLE], TABLE, "beam_id", problem, cause="not_used", severity="warning")
