"""Rows and values that change no result are named, so that none is ignored in silence."""

from collections.abc import Mapping, Sequence

import polars as pl

from ...evidence import Network
from ...evidence.ledger import assuming
from ...evidence.unused import unused_values
from ...findings import findings_on, gather_findings
from ...schema import SOURCE
from .placing import SAGGING

# Where each of these columns has a part in a check.
LANE_COLUMNS = {
    "share_lane_2": pl.col("lanes_loaded") > 1,
    "share_more_lanes": pl.col("lanes_loaded") > 2,
    "restraint_relief_pct": SAGGING,
}

_WITHOUT_SECTIONS = {
    "cross_sections": "Describe its beams or slab there, or give dead loads and shares in members.",
    "material_tests": "Describe the tested members there, or put the tested strength in members or decks.",
}


def rows_without_sections(network: Network) -> pl.DataFrame:
    """Cross-sections and material tests speak only through rows of `sections`."""
    return gather_findings(
        findings_on(
            network[table].join(network["sections"], on="bridge_id", how="anti", maintain_order="left"),
            table,
            None,
            f"is not used, because its bridge has no usable row in sections. {cure}",
            cause="not_used",
            severity="warning",
        )
        for table, cure in _WITHOUT_SECTIONS.items()
        if not network[table].is_empty()
    )


def with_unused_said(
    rows: pl.DataFrame,
    given: pl.DataFrame,
    table: str,
    uses: Mapping[str, pl.Expr],
    key: Sequence[str] = ("bridge_id", *SOURCE),
) -> pl.DataFrame:
    """Name, among the assumptions, the values in `given` that none of the `rows` with the same key uses."""
    stated = {name: use for name, use in uses.items() if given[name].null_count() < given.height}
    if not stated:
        return rows
    used = rows.select(*key, **{f"_{name}": use for name, use in stated.items()}).group_by(key).agg(pl.all().any())
    # A zero or a no says only that there is nothing to use.
    idle = {name: ~pl.col(f"_{name}") & pl.col(name).cast(pl.Float64, strict=False).ne_missing(0) for name in stated}
    notes = unused_values(given.join(used, on=key), table, idle).rename({"note": "_unused"})
    return assuming(rows.join(notes, on="bridge_id", how="left", maintain_order="left"), pl.col("_unused")).drop(
        "_unused"
    )
