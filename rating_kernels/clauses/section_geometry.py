"""The sizes of a main member and its deck, from what the drawings show. Section sizes are in mm, deck widths in m."""

import math

from ..clause import clause


@clause("", "Bars = {count:.4g} × π × {diameter:.4g}² / 4 = {result:.0f} mm²")
def bar_area(count: float, diameter: float) -> float:
    """The area in mm² of round bars."""
    return count * math.pi * diameter**2 / 4


@clause("", "Web depth = {depth:.0f} − {top:.4g} − {bottom:.4g} = {result:.5g} mm")
def web_depth(depth: float, top: float, bottom: float) -> float:
    """The depth between the flanges."""
    return depth - top - bottom


@clause("", "Side of the square with the log's area = {diameter:.0f} × √(π) / 2 = {result:.1f} mm")
def equal_square(diameter: float) -> float:
    """The square that stands for a round log in its weight and stiffness."""
    return diameter * math.sqrt(math.pi) / 2


@clause("assumed", "Deck width = road {road:.2f} + 2 × (kerb {kerb:.0f} / 1000 + abs({offset:.2f})) = {result:.2f} m")
def deck_width(road: float, kerb: float, offset: float) -> float:
    """A deck that ends at its kerbs. The kerb is in mm; `offset` is that of the carriageway from the centre."""
    return road + 2 * (kerb / 1000 + abs(offset))


@clause(
    "assumed",
    "Carriageway = max({least:.2f}, deck {deck:.2f} − 2 × (kerb {kerb:.0f} / 1000 + abs({offset:.2f})))"
    " = {result:.2f} m",
)
def road_width(deck: float, kerb: float, offset: float, least: float) -> float:
    """A carriageway that fills the deck between its kerbs, and is at least as wide as an axle."""
    return max(least, deck - 2 * (kerb / 1000 + abs(offset)))


@clause("", "Overhang = max(0, (deck {deck:.2f} − ({beams:.0f} − 1) × {spacing:.3f}) / 2) = {result:.3f} m")
def overhang(deck: float, beams: float, spacing: float) -> float:
    """From the centre of the outer beam to the edge of the deck."""
    return max(0.0, (deck - (beams - 1) * spacing) / 2)


@clause("", "Between the outer beams = ({beams:.0f} − 1) × {spacing:.3f} = {result:.3f} m")
def outer_beams_apart(beams: float, spacing: float) -> float:
    """From the centre of one outer beam to that of the other."""
    return (beams - 1) * spacing


@clause("", "Steel ratio = ({bars:.0f} + {top_bars:.0f} + {tendons:.0f}) / ({width:.0f} × {depth:.0f}) = {result:.4f}")
def steel_ratio(bars: float, top_bars: float, tendons: float, width: float, depth: float) -> float:
    """The share of a web's area that all its steel, in mm², would fill."""
    return (bars + top_bars + tendons) / (width * depth)


@clause(
    "NZS 3101 8.3.3",
    "Reach of the flange = web {web:.4g} / 2 + min({thicknesses:g} × {thickness:.0f}, {span_share:g} × 1000"
    " × {span:.2f}) = {result:.0f} mm",
)
def flange_reach(web: float, thickness: float, span: float, thicknesses: float, span_share: float) -> float:
    """How far from the centre of a beam a slab can act with it. The span is in m."""
    return web / 2 + min(thicknesses * thickness, span_share * 1000 * span)


@clause(
    "NZS 3101 8.3.3",
    "Effective flange = min({reach:.0f}, 1000 × {inside:.3f}) + min({reach:.0f}, 1000 × {outside:.3f})"
    " = {result:.0f} mm",
)
def effective_flange(reach: float, inside: float, outside: float) -> float:
    """The width of slab that acts with a beam, which has `inside` and `outside` m of deck on its two sides."""
    return min(reach, 1000 * inside) + min(reach, 1000 * outside)


@clause("6.3.6", "Strength = mean {mean:.1f} − k {factor:.3f} × s {deviation:.2f} = {result:.1f} MPa")
def characteristic_strength(mean: float, factor: float, deviation: float) -> float:
    """The strength that a group of tests supports, in MPa."""
    return mean - factor * deviation
