"""Sawn and round timber beams (6.3.5). Stresses are in MPa and sizes in mm."""

import math

from ..clause import clause

# The greatest elastic shear stress over the mean, in a circle and in a rectangle.
ROUND_PEAK_SHEAR, SAWN_PEAK_SHEAR = 4 / 3, 3 / 2


@clause("6.4.2", "Sound size = {size:.0f} × √{sound:.3f} = {result:.1f} mm")
def sound_size(size: float, sound: float) -> float:
    """A width or depth once decay, taken evenly from the outside, has left `sound` of the area."""
    return size * math.sqrt(sound)


@clause("", "Z = {width:.1f} × {depth:.1f}² / 6e6 = {result:.3f} million mm³")
def sawn_modulus(width: float, depth: float) -> float:
    """The section modulus of a rectangle."""
    return width * depth**2 / 6e6


@clause("", "Z = π × {diameter:.1f}³ / 32e6 = {result:.3f} million mm³")
def round_modulus(diameter: float) -> float:
    """The section modulus of a circle."""
    return math.pi * diameter**3 / 32e6


@clause("AS 1720.1 2.4.6", "k11 = min(1, ({depth_mm:.0f} / {depth:.1f})^{exponent:g}) = {result:.3f}")
def size_factor(depth: float, depth_mm: float, exponent: float) -> float:
    """The loss of bending strength in sawn timber deeper than `depth_mm`."""
    return min(1.0, math.pow(depth_mm / depth, exponent))


@clause(
    "AS 1720.1 3.2.3", "S = {factor:g} × {depth:.1f} / {width:.1f} × √(1000 × {free:.2f} / {depth:.1f}) = {result:.2f}"
)
def slenderness(factor: float, width: float, depth: float, free: float) -> float:
    """The slenderness of a sawn beam whose compression edge is free for `free` m."""
    return factor * depth / width * math.sqrt(1000 * free / depth)


@clause(
    "AS 1720.1 3.2.4",
    "k12 = (1 − min(1, max(0, ({slenderness:.2f} − {stable:g}) / ({elastic:g} − {stable:g}))) / 2)"
    " × min(1, {elastic:g} / {slenderness:.2f})² = {result:.3f}",
)
def stability_factor(slenderness: float, stable: float, elastic: float) -> float:
    """It falls from 1 at `stable` to a half at `elastic`, and then with the square of the slenderness."""
    inelastic = 1 - min(1.0, max(0.0, (slenderness - stable) / (elastic - stable))) / 2
    return inelastic * min(1.0, elastic / slenderness) ** 2


@clause(
    "6.3.5",
    "Ri = k1 {duration:.2f} × k11 {size:.3f} × k12 {stability:.3f} × fb {strength:.1f} × Z {modulus:.3f}"
    " = {result:.1f} kN·m",
)
def bending_strength(duration: float, size: float, stability: float, strength: float, modulus: float) -> float:
    """The modulus is in millions of mm³."""
    return duration * size * stability * strength * modulus


@clause(
    "6.3.5",
    "Ri = k1 {duration:.2f} × fs {strength:.1f} × area {area:.0f} × {sound:.3f} / peak {peak:.3f} / 1000"
    " = {result:.1f} kN",
)
def shear_strength(duration: float, strength: float, area: float, sound: float, peak: float) -> float:
    """`peak` is the greatest elastic shear stress over the mean, and `sound` the share of the area that is left."""
    return duration * strength * area * sound / peak / 1000
