"""Design rules of the 3rd edition's section 4, applied to existing bridges. They advise, and never post."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ...evidence import Network
from ...evidence.selection import among
from ...schema import input_tables
from ..needs import ADVISORIES
from ..outcome import Outcome, combine
from .abutments import integral_length, settlement_slabs
from .advice import NOTHING
from .buried import buried_structures
from .cracks import crack_widths
from .fatigue import fatigue
from .flooding import flooding
from .movement import bearings, deck_joints

_CHECKS = {
    "deck_joints": deck_joints,
    "bearings": bearings,
    "cracks": crack_widths,
    "fatigue_details": fatigue,
    "flood_levels": flooding,
}


def check_advisories(network: Network) -> Outcome:
    """Every advisory check whose data are given, with an `advisory` flag for each that fails.

    The summary's `assumptions` name the values that no check read.
    """
    if not (outcomes := list(_outcomes(network))):
        return Outcome()
    whole = combine(outcomes)
    return replace(whole, summary=whole.summary.group_by("bridge_id").agg(assumptions="note"))


def _outcomes(network: Network) -> Iterator[Outcome]:
    rules, abutments, buried = network.rules, network["abutments"], network["buried_structures"]
    bridges = network.bridges[["bridge_id", *sorted(ADVISORIES.bridges)]]

    def items(table: str) -> pl.DataFrame:
        """A table's rows with their bridge's columns, each named in `item_id`."""
        named = network[table].with_columns(item_id=pl.coalesce(*input_tables()[table].key[1:], NOTHING))
        return named.join(bridges, on="bridge_id", maintain_order="left")

    if abutments.height or bridges["monolithic"].any():
        yield from integral_length(rules, bridges.filter(among(abutments) | pl.col("monolithic")), abutments)
    if abutments.height:
        yield from settlement_slabs(rules, items("abutments").join(buried, "bridge_id", "left", maintain_order="left"))
    for table, checks in _CHECKS.items():
        if network[table].height:
            yield from checks(rules, items(table))
    if buried.height or bridges["fill_depth_m"].count():
        under_fill = (pl.col("form") == "culvert") & pl.col("fill_depth_m").is_not_null()
        if (culverts := bridges.filter(among(buried) | under_fill).with_columns(item_id=NOTHING)).height:
            yield from buried_structures(rules, culverts.join(buried, "bridge_id", "left", maintain_order="left"))
