"""The sizes of a deck, and each kind of section as a stack of rectangles, which is how the kernels take it."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from rating_kernels.analysis.layered_sections import elastic_properties
from rating_kernels.clauses import section_geometry as geometry
from rating_kernels.clauses.common import (
    factored,
    greater,
    in_proportion,
    ratio,
    total,
)
from rating_kernels.compiling import Floats

from ...arrays import floats, series
from ...evidence.members.kinds import CONCRETE, HOGGING, OUTER, PRESTRESSED, ROUND, SAGGING, SLAB, T_BEAM
from ...evidence.selection import blank, given
from ...rules import RuleSet
from ...working import with_series
from ..calculation import calculate, evaluate, state

# A width and a depth, in mm.
Layer = tuple[pl.Expr, pl.Expr]

BEAM: list[Layer] = [(pl.col(f"{part}_width"), pl.col(f"{part}_depth")) for part in ("top", "web", "bottom")]
_PLATES = (
    "Section, in mm: top flange {top_width:.5g} by {top_depth:.5g}, web {web_width:.5g} by {web_depth:.5g},"
    " bottom flange {bottom_width:.5g} by {bottom_depth:.5g}"
)
_ACTING_DECK = "Deck that acts with it: {slab_width:.0f} by {slab_depth:.0f} mm"
_PROPERTIES = "Its area is {beam_area:.0f} mm², with its centroid {beam_centroid:.1f} mm down; I {beam_inertia:.5g} mm⁴"
KERB_ACTS = (
    "The kerb acts as {kerb_width:.0f} by {kerb_depth:.0f} mm, with the neutral axis not above the deck [6.4.4 b]"
)
# A section that is wholly lost keeps this much, so that its plates still have a slenderness.
_LEAST_SOUND = 1e-6


def with_bars(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `bars`, the area of the tension bars in mm²: as given, or from their size and their count or spacing."""
    counted = CONCRETE & blank("bar_area_mm2")
    spaced = ratio.of(capacity=1000, demand="bar_spacing_mm").called("Bars in a metre")
    rows = calculate(rows.with_columns(bars="bar_area_mm2"), where=counted & SLAB, spaced_bars=spaced)
    area = geometry.bar_area.of(count=pl.coalesce("spaced_bars", "bar_count"), diameter="bar_diameter_mm")
    return calculate(rows, where=counted, bars=area)


def with_widths(rules: RuleSet, decks: pl.DataFrame) -> pl.DataFrame:
    """The deck or the carriageway from the other, where only one is given, and how the beams lie under them."""
    deck, road, limit = pl.col("deck_width_m"), pl.col("road_m"), rules.sections.long_overhang
    margins = {"kerb": pl.col("kerb_width_mm").fill_null(0.0), "offset": pl.col("carriageway_offset_m")}
    beams = {"beams": "beam_count", "spacing": "beam_spacing_m"}
    decks = calculate(decks, where=pl.col("deck_guessed"), deck_width_m=geometry.deck_width.of(road=road, **margins))
    filled = geometry.road_width.of(deck=deck, least=rules.loads.wheel_track_m, **margins)
    decks = calculate(decks, where=pl.col("road_guessed"), road_m=filled)
    return evaluate(
        calculate(decks, overhang_m=geometry.overhang.of(deck="deck_width_m", **beams)),
        outer_beams_m=geometry.outer_beams_apart.of(**beams),
        least_deck_m=geometry.deck_width.of(road=road, kerb=0, offset="carriageway_offset_m"),
        by_spacing_m=factored.of(factor=limit["spacings"], value="beam_spacing_m"),
        usual_overhang_m=greater.of(first=limit["m"], second="by_spacing_m"),
    )


def with_shape(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the `BEAM` layers with their properties, and the widths and depths of slab and kerb that act with them.

    A round log is the square of the same area. A handrail is never part of the section (6.4.4 c).
    """
    trace = greater.of(first="sound", second=_LEAST_SOUND).called("Share kept, so that the section has a shape")
    rows = calculate(rows, where=pl.col("sound") < _LEAST_SOUND, sound=trace)
    flanged = (pl.col("top_depth") > 0) | (pl.col("bottom_depth") > 0)
    web = geometry.web_depth.of(depth="depth_mm", top=pl.col("top_depth"), bottom=pl.col("bottom_depth"))
    rows = calculate(rows, where=flanged, web_depth=web)
    rows = calculate(rows, where=ROUND, web_depth=geometry.equal_square.of(diameter="depth_mm"))
    rows = rows.with_columns(web_width=pl.when(ROUND).then("web_depth").otherwise("web_width"))
    rows = _with_acting_deck(rules, rows)
    rows = state(rows, "Section: {web_width:.5g} mm wide and {web_depth:.5g} deep", where=~flanged)
    rows = state(rows, _PLATES, where=flanged)
    rows = state(with_properties(rows, BEAM, "beam"), _PROPERTIES)
    return state(rows, _ACTING_DECK, where=pl.col("slab_depth") > 0)


def _with_acting_deck(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `inside_m` and `outside_m`, the deck on each side of a beam, and the widths of flange and kerb that act."""
    thickness, limit = pl.when(T_BEAM).then("top_depth").otherwise("slab_depth"), rules.sections.flange_reach
    half = factored.of(factor=0.5, value="beam_spacing_m").called("Half the spacing of the beams, in m")
    rows = calculate(rows, where=~SLAB, inside_m=half)
    rows = rows.with_columns(outside_m=pl.coalesce(pl.when(OUTER).then("overhang_m"), "inside_m"))
    reach = geometry.flange_reach.of(web=pl.col("web_width"), thickness=thickness, span=pl.col("span_m"), **limit)
    acting = geometry.effective_flange.of(reach="reach", inside="inside_m", outside=pl.col("outside_m"))
    rows = calculate(rows, where=thickness > 0, reach=reach, acting=acting)
    alone = factored.of(factor=2, value="reach").called("Effective flange, in mm")
    rows = calculate(rows, where=blank("inside_m"), acting=alone)
    rows = evaluate(rows, overhang_mm=factored.of(factor=1000, value="overhang_m"))
    kerb_acts = OUTER & SAGGING & pl.col("kerb_integral") & given("kerb_width_mm")
    kerb_acts &= pl.col("overhang_mm") <= pl.col("reach")
    kerb = factored.of(factor=rules.sections.kerb_area_share, value="kerb_width_mm").citing("6.4.4 b")
    rows = calculate(rows, where=kerb_acts, kerb_width=kerb.called("Width of kerb that can act, in mm"))
    return rows.with_columns(
        pl.col("kerb_width").fill_null(0.0),
        top_width=pl.min_horizontal("flange_width_mm", pl.when(T_BEAM).then("acting")).fill_null(0.0),
        slab_width=pl.when(pl.col("slab_depth") > 0).then("acting").otherwise(0.0),
        kerb_depth=pl.when(kerb_acts).then("kerb_height_mm").otherwise(0.0),
    )


def with_proportions(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the sizes and ratios by which a section is found to be impossible."""
    bars, top_bars, tendons = (
        pl.col(a).fill_null(0.0) for a in ("bars", "compression_bar_area_mm2", "tendon_area_mm2")
    )
    # Top bars over a pier may lie in the deck that is cast on a precast beam.
    cast_deck = pl.when(HOGGING & PRESTRESSED).then("deck_thickness_mm").fill_null(0.0)
    prestress_share = rules.sections.proportions["greatest_prestress_share"]
    return evaluate(
        rows,
        span_to_depth=in_proportion.of(value=1000, own="span_m", reference="depth_mm"),
        overall_depth=total.of(first="depth_mm", second=cast_deck),
        half_depth=ratio.of(capacity="depth_mm", demand=2),
        third_depth=ratio.of(capacity="depth_mm", demand=3),
        beam_spacing_mm=factored.of(factor=1000, value="beam_spacing_m"),
        steel_ratio=geometry.steel_ratio.of(
            bars=bars, top_bars=top_bars, tendons=tendons, width="web_width", depth="depth_mm"
        ),
        breaking_kn=in_proportion.of(value="tendon_area_mm2", own="tendon_strength_mpa", reference=1000),
        greatest_prestress_kn=factored.of(factor=prestress_share, value="breaking_kn"),
    )


def from_compression_face(layers: Sequence[Layer]) -> list[Layer]:
    """The layers as they are, or upside down for a hogging row."""
    return [
        (pl.when(HOGGING).then(turned[0]).otherwise(own[0]), pl.when(HOGGING).then(turned[1]).otherwise(own[1]))
        for own, turned in zip(layers, reversed(layers), strict=True)
    ]


def matrix(rows: pl.DataFrame, columns: Sequence[pl.Expr]) -> Floats:
    """One row of numbers for each of `rows`, with a column for each expression."""
    return np.stack([floats(rows, column) for column in columns], axis=1)


def stack(rows: pl.DataFrame, layers: Sequence[Layer]) -> tuple[Floats, Floats]:
    """The widths and the depths of these layers."""
    return matrix(rows, [width for width, _ in layers]), matrix(rows, [depth for _, depth in layers])


def with_properties(rows: pl.DataFrame, layers: Sequence[Layer], name: str) -> pl.DataFrame:
    """Add `<name>_area`, `_centroid` (from the top), `_inertia` and `_torsion`, in powers of mm."""
    properties = zip(("area", "centroid", "inertia", "torsion"), elastic_properties(*stack(rows, layers)), strict=True)
    return with_series(rows, *(series(f"{name}_{quantity}", values) for quantity, values in properties))
