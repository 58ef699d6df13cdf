"""Print the processor time of the deck rater on synthetic panels: `python -m benchmarks.panels`."""

import time
from datetime import date

import numpy as np
import polars as pl

from bridgescreen.evidence import Network, resolve
from bridgescreen.findings import no_findings
from bridgescreen.rate.decks import rate_decks
from bridgescreen.rate.needs import DECKS
from bridgescreen.rules import shipped_rule_set
from bridgescreen.schema import input_tables
from bridgescreen.settings import Settings

COUNT = 100_000
RNG = np.random.default_rng(0)


def network(count: int, bridges: dict[str, object], decks: dict[str, object] | None = None) -> Network:
    """Bridges with one inspection each and, given `decks`, one panel each."""
    ids = {"bridge_id": [f"B{number}" for number in range(count)]}
    conditions = RNG.choice(["good", "fair", "deteriorated", "seriously_deteriorated"], count, p=[0.5, 0.4, 0.08, 0.02])
    given = {"bridges": pl.DataFrame(ids | bridges), "inspections": pl.DataFrame(ids | {"condition": conditions})}
    if decks:
        given["decks"] = pl.DataFrame(ids | decks | {"deck_id": "P1"})
    tables = {
        name: table.conform(given.get(name, table.empty())).with_columns(
            source_file=pl.lit(name), source_row=pl.int_range(pl.len())
        )
        for name, table in input_tables().items()
    }
    return resolve(tables, no_findings(), shipped_rule_set("nz-2004"), Settings(), date(2026, 1, 1))


def slabs(count: int) -> dict[str, object]:
    """No two alike: every dimension and strength is drawn from a continuous range."""
    span, thickness = RNG.uniform(0.8, 4.5, count), RNG.uniform(120, 260, count)
    return {
        "span_m": span,
        "panel_length_m": span * RNG.uniform(0.8, 8, count),
        "thickness_mm": thickness,
        "effective_depth_mm": thickness - RNG.uniform(30, 50, count),
        "fc_mpa": RNG.uniform(14, 45, count),
        "fy_mpa": RNG.uniform(210, 500, count),
        "reinforcement_pct": RNG.uniform(0.4, 1.5, count),
        "support": RNG.choice(["simple", "continuous", "fixed", "cantilever"], count, p=[0.3, 0.5, 0.1, 0.1]),
        "diaphragm_spacing_m": RNG.uniform(3, 10, count),
        "overhang_m": RNG.uniform(0.6, 1.5, count),
    }


def cases(count: int) -> dict[str, Network]:
    culverts = {"form": "culvert", "fill_depth_m": RNG.uniform(0, 3, count)}
    long_panels = {"panel_length_m": None, "support": RNG.choice(["simple", "continuous", "fixed"], count)}
    planks = {"span_m": RNG.uniform(0.4, 2, count), "plank_width_mm": RNG.uniform(150, 300, count)}
    planks |= {"plank_thickness_mm": RNG.uniform(50, 150, count), "bending_strength_mpa": RNG.uniform(15, 60, count)}
    stock = {"year_built": RNG.integers(1900, 2025, count), "deck_type": RNG.choice(["concrete", "timber"], count)}
    return {
        "Concrete panels, all by plate bending": network(count, {}, slabs(count) | {"beam_type": "timber"}),
        "Concrete panels, each by its own method": network(count, {}, slabs(count) | {"beam_type": "steel"}),
        "Culvert top slabs under fill": network(count, culverts, slabs(count) | long_panels),
        "Timber panels": network(count, {}, planks),
        "Bridges with no panel data": network(count, stock),
    }


def seconds_to_rate(bridges: Network) -> float:
    main = bridges.bridges.select("bridge_id", status=pl.lit("rated"), basis=pl.lit("inventory"))
    start = time.process_time()
    outcome = rate_decks(bridges.only(DECKS), main)
    seconds = time.process_time() - start
    assert outcome.checks["bridge_id"].n_unique() == bridges.bridges.height
    return seconds


def main() -> None:
    for warm_up in cases(20).values():
        seconds_to_rate(warm_up)
    for name, bridges in cases(COUNT).items():
        seconds = seconds_to_rate(bridges)
        print(f"{name}: {seconds:.2f} s for {COUNT:,}, {1e6 * seconds / COUNT:.1f} µs each")


if __name__ == "__main__":
    main()
