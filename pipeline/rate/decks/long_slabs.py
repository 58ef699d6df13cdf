"""A slab that is the bridge's own span, and too long for the deck loads, is a main member (6.5.3 b)."""

from dataclasses import replace

import polars as pl

from rating_kernels.clauses.common import ratio
from rating_kernels.clauses.deck_slabs import steel_area

from ...evidence import Network
from ...evidence.decks.condition import IS_SLAB_OR_CULVERT
from ...evidence.decks.defaults import STEEL_UNKNOWN, blank, with_defaults
from ...evidence.decks.panels import IS_CONCRETE, IS_MAIN_SLAB, possible_panels, stated_panels
from ...evidence.selection import among
from ...schema import SOURCE, input_tables
from ..calculation import evaluate
from .dimensions import with_dimensions, with_span


def with_long_slabs_as_sections(network: Network) -> Network:
    """The network for the main members' rater, with a row of `sections` for each such panel that is described in full.

    A bridge that has main member rows of its own keeps to those.
    """
    if network["decks"].is_empty():
        return network
    rules = network.rules
    slabs = network.bridges.filter(
        among(network["decks"]) & IS_SLAB_OR_CULVERT,
        ~(among(network["sections"]) | among(network["members"]) | among(network["proof_loads"])),
    )
    if slabs.is_empty():
        return network
    panels, _ = possible_panels(with_span(stated_panels(network["decks"], slabs)), network["inspections"])
    panels = with_defaults(rules, panels.filter(IS_CONCRETE & IS_MAIN_SLAB))
    panels = with_dimensions(rules, panels.with_columns(low_end=False))
    longer, shorter = (end("span_m", "bridge_span_m") for end in (pl.max_horizontal, pl.min_horizontal))
    panels = evaluate(panels.drop_nulls("bridge_span_m"), mismatch=ratio.of(capacity=longer, demand=shorter))
    continuous = pl.col("support") == "continuous"
    panels = panels.filter(
        pl.col("beyond_tables") & pl.col("longitudinal"),
        pl.col("mismatch") <= rules.decks.span_allowance,
        (pl.col("support") == "simple") | (continuous & among(slabs.filter("continuous"))),
        ~(blank("thickness_mm") | blank("effective_depth_mm") | STEEL_UNKNOWN),
    )
    if panels.is_empty():
        return network
    hogging = panels.filter(continuous & ~blank("top_reinforcement_pct"))
    places = pl.concat(
        [
            panels.with_columns(effect=pl.lit(None, pl.String), steel_pct="main_reinforcement_pct"),
            hogging.with_columns(effect=pl.lit("hogging"), steel_pct="top_reinforcement_pct"),
        ]
    )
    places = evaluate(places, bar_area_mm2=steel_area.of(steel_pct="steel_pct", depth_mm="effective_depth_mm"))
    source = ["bridge_id", *SOURCE]
    sections = places.select(
        *source,
        *("effect", "effective_depth_mm", "bar_area_mm2"),
        *(pl.when(~blank(name)).then(name) for name in ("fc_mpa", "fy_mpa")),
        member_id="deck_id",
        kind=pl.lit("slab"),
        depth_mm="thickness_mm",
    )
    surfaced = panels.filter(~blank("surfacing_mm") & ~among(network["cross_sections"]))
    surfaced = surfaced.sort("surfacing_mm").unique("bridge_id", keep="last").select(*source, "surfacing_mm")
    added = {
        name: pl.concat([network[name], input_tables()[name].complete(rows)], how="diagonal")
        for name, rows in {"sections": sections, "cross_sections": surfaced}.items()
    }
    fills = panels.filter(~blank("fill_depth_m")).group_by("bridge_id").agg(panel_fill_m=pl.col("fill_depth_m").max())
    bridges = network.bridges.join(fills, on="bridge_id", how="left", maintain_order="left")
    bridges = bridges.with_columns(fill_depth_m=pl.coalesce("panel_fill_m", "fill_depth_m")).drop("panel_fill_m")
    return replace(network, bridges=bridges, tables={**network.tables, **added})
