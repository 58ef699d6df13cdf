"""Deck panels for tests, and their ratings."""

import polars as pl

from bridgescreen.rate.decks import rate_decks
from bridgescreen.rate.needs import DECKS
from tests.networks import network_of
from tests.printed import unexplained_numbers, untrue_lines

# Meets every criterion of 6.5.2(a).
SLAB = {
    "deck_id": "P1",
    "deck_type": "concrete",
    "span_m": 2.0,
    "continuous": True,
    "thickness_mm": 180,
    "effective_depth_mm": 140,
    "fc_mpa": 25,
    "fy_mpa": 275,
    "reinforcement_pct": 1.0,
    "beam_type": "steel",
    "diaphragm_spacing_m": 6.0,
    "overhang_m": 0.9,
}
PLANKS = {
    "deck_id": "T1",
    "deck_type": "timber",
    "span_m": 0.9,
    "continuous": True,
    "timber_type": "flat",
    "plank_width_mm": 200,
    "plank_thickness_mm": 100,
    "bending_strength_mpa": 30,
    "phi": 0.8,
}


def rate(basis="inventory", **rows):
    """The decks of a network whose main members all have this basis. Their working must be true and whole."""
    network = network_of(**rows).only(DECKS)
    outcome = rate_decks(network, network.bridges.select("bridge_id", basis=pl.lit(basis)))
    samples = outcome.checks.unique("formula", keep="first")
    assert untrue_lines(samples) + unexplained_numbers(samples) == []
    return outcome


class Deck:
    """One bridge's deck: the summary's columns as attributes, with `checks` by name and `said`, its assumptions."""

    def __init__(self, *panels, bridge=None, inspection=None, **more):
        if inspection:
            more["inspections"] = [inspection]
        outcome = rate(bridges=[bridge or {}], decks=list(panels), **more)
        vars(self).update(outcome.summary.row(0, named=True))
        self.checks = {check["check"]: check for check in outcome.checks.to_dicts()}
        self.low_ends = {name: self.checks.pop(name) for name in list(self.checks) if name.startswith("low end")}
        self.findings = outcome.findings.to_dicts()
        self.said = " | ".join(self.assumptions or [])


def rate_each(bridges, **more):
    """Many decks at once. Each bridge is a mapping that may have `bridge`, its facts, and its rows of other tables."""
    tables = {"bridges": []}
    for number, own in enumerate(bridges):
        name = {"bridge_id": f"B{number:04}"}
        tables["bridges"].append(own.get("bridge", {}) | name)
        for table in own.keys() - {"bridge"}:
            tables.setdefault(table, []).extend(row | name for row in own[table])
    return rate(**tables, **more)
