"""Seismic linkages: whether an earthquake could pull a span off its seat (Wood 2012, sections 6 to 9)."""

from dataclasses import replace

import polars as pl

from ...evidence import Network
from ...evidence.ledger import Ledger
from ...evidence.linkages import linkage_evidence
from ...evidence.unused import with_notes
from ...schema import result_tables
from ..needs import LINKAGES
from ..outcome import Outcome, combine
from .described import rate_described
from .undescribed import rate_undescribed

_NO_RESULTS = result_tables()["ratings"].empty().select("bridge_id", *sorted(LINKAGES.gives))


def rate_linkages(network: Network) -> Outcome:
    """Every bridge's linkage status, with the checks, flags and findings behind it."""
    rules, ledger = network.rules, Ledger("linkages")
    known = linkage_evidence(network, ledger)
    parts = [Outcome(_NO_RESULTS), Outcome(known.set_aside)]
    if known.described.height:
        parts.append(rate_described(rules, known.described, known.joints, known.supports, ledger))
    if known.undescribed.height:
        parts.append(rate_undescribed(rules, known.undescribed, known.supports, ledger))
    whole, findings = combine(parts), ledger.findings
    said = pl.format("Values in its {} rows are not used: see the findings", "table")
    unused = findings.filter(pl.col("cause").is_in(["not_used", "no_hazard"])).select("bridge_id", note=said)
    return replace(whole, summary=with_notes(whole.summary, unused), findings=findings)
