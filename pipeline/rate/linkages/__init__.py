"""Seismic linkages: whether an earthquake could pull a span off its seat (Wood 2012, sections 6 to 9)."""

from dataclasses import replace

import polars as pl

from ...evidence import Network
from ...evidence.selection import among
from ...evidence.unused import with_notes
from ...findings import findings_on, gather_findings
from ...remarks import remark_if
from ..outcome import Outcome, combine
from .bars import matching_assemblies
from .corrosion import corroded_joints, with_corrosion
from .described import rate_described
from .hazard import with_hazard
from .placing import placed
from .structure import HAS_NO_SEATS, TAKEN_AS_MONOLITHIC, light_weight_findings, with_spans
from .supports import unread_springs, with_method
from .undescribed import rate_undescribed

__all__ = ["rate_linkages"]

_USED = (
    *("bridge_id", "source_file", "source_row", "unread", "latitude", "longitude", "hazard_z", "soil_class"),
    *("year_built", "form", "form_detail", "material", "deck_type", "monolithic", "failed_part", "skew_deg"),
    *("superstructure_weight_kn", "fill_depth_m", "deck_width_m", "carriageway_width_m", "span_count"),
    *("total_length_m", "longest_span_m", "model_spans_m", "model_span_count", "model_continuous", "spans_estimated"),
)
_NO_HAZARD = "No seismic hazard factor: give hazard_z, hazard_points near the bridge, or the seismic.hazard_z setting"


def rate_linkages(network: Network) -> Outcome:
    """Every bridge's linkage status, with the checks, flags and findings behind it.

    The summary has `linkage_status`, `linkage_ratio`, `linkage_check`, `linkage_demand_kn`, `linkage_priority`,
    `assumptions` and `reason`. A bridge that has linkage rows is checked whatever its form.
    """
    rules, seismic = network.rules, network.settings.seismic
    listed = {table: network[table] for table in ("linkages", "supports")}
    corroded = corroded_joints(rules, network["inspections"], listed["linkages"])
    joints = pl.concat([listed["linkages"], corroded], how="diagonal")
    bridges = with_hazard(rules, network.bridges.select(_USED), network["hazard_points"], seismic).with_columns(
        has_no_seats=HAS_NO_SEATS, exempt=HAS_NO_SEATS & ~among(joints)
    )
    shaken = pl.col("hazard_z").is_not_null() & ~pl.col("exempt")
    parts = [_set_aside(bridges.lazy().filter(~shaken), listed)]
    if (bridges := bridges.filter(shaken)).height:
        bridges = with_spans(bridges, joints).with_columns(return_factor=seismic.return_period_factor)
        stated, misplaced_supports = placed(listed["supports"], "supports", bridges)
        joints, misplaced_joints = placed(joints, "linkages", bridges)
        joints, mismatched = matching_assemblies(rules, joints)
        bridges = with_method(rules, bridges, stated)
        queried = light_weight_findings(rules, bridges), unread_springs(bridges, stated, joints)
        parts.append(Outcome(findings=gather_findings([misplaced_supports, misplaced_joints, mismatched, *queried])))
        if joints.height:
            inspected = with_corrosion(rules, joints, network["inspections"])
            parts.append(rate_described(rules, bridges.filter(among(joints)), inspected, stated))
        if (rest := bridges.filter(~among(joints))).height:
            parts.append(rate_undescribed(rules, rest, stated))

    whole = combine(parts)
    unused = whole.findings.filter(pl.col("cause").is_in(["not_used", "no_hazard"]))
    said = pl.format("Values in its {} rows are not used: see the findings", "table")
    return replace(whole, summary=with_notes(whole.summary, unused.select("bridge_id", note=said)))


def _set_aside(bridges: pl.LazyFrame, tables: dict[str, pl.DataFrame]) -> Outcome:
    """Bridges with no span to unseat, or no hazard to shake them with, and a warning for each of their rows."""
    exempt, nothing = pl.col("exempt"), pl.lit(None, pl.Float64)
    monolithic = ["A frame or arch is taken to be monolithic, with no span to unseat"]
    summary = bridges.select(
        "bridge_id",
        linkage_status=pl.when(exempt).then(pl.lit("not_applicable")).otherwise(pl.lit("not_assessed")),
        linkage_ratio=nothing,
        linkage_check=pl.lit(None, pl.String),
        linkage_demand_kn=nothing,
        linkage_priority=nothing,
        assumptions=pl.when(exempt & TAKEN_AS_MONOLITHIC).then(monolithic).otherwise(pl.lit([], pl.List(pl.String))),
        reason=remark_if(~exempt, _NO_HAZARD),
    ).collect()
    no_seats = "is not used, because its bridge is taken to have no span to unseat. If it has, add rows to linkages."
    warnings = {
        "no_hazard": (pl.col("reason").is_not_null(), f"is not assessed. {_NO_HAZARD}."),
        "not_used": (pl.col("reason").is_null(), no_seats),
    }
    reasons = summary.select("bridge_id", "reason")
    set_aside = {
        table: rows.join(reasons, on="bridge_id", maintain_order="left")
        for table, rows in tables.items()
        if rows.height
    }
    findings = gather_findings(
        findings_on(rows.filter(applies), table, None, problem, cause=cause, severity="warning")
        for table, rows in set_aside.items()
        for cause, (applies, problem) in warnings.items()
    )
    return Outcome(summary, findings=findings)
