"""The stiffnesses with which a deck shares lanes among its beams (6.4.3). Moduli are in MPa and sections in mm."""

import math

from ..clause import clause

# The inertia of a circle over that of the square with its area.
ROUND_INERTIA = 3 / math.pi


@clause(
    "6.4.3",
    "Beam EI = {cracked:.2f} × E {modulus:.0f} × I {inertia:.5g} × {scale:.3f} / 1e9 = {result:.0f} kN·m²",
)
def beam_stiffness(cracked: float, modulus: float, inertia: float, scale: float) -> float:
    """`scale` is the width in m of a strip of slab, or a log's inertia over that of its equal square."""
    return cracked * modulus * inertia * scale / 1e9


@clause(
    "6.4.3",
    "Beam GJ = {cracked:.2f} × {shear_ratio:.3f} × E {modulus:.0f} × J {constant:.5g} / 1e9 + deck {deck:.1f}"
    " × {width:.3f} = {result:.0f} kN·m²",
)
def beam_torsion(
    cracked: float, shear_ratio: float, modulus: float, constant: float, deck: float, width: float
) -> float:
    """A beam's own torsional stiffness, and that of `width` m of deck."""
    return cracked * shear_ratio * modulus * constant / 1e9 + deck * width


@clause("6.4.3", "Deck EI = {cracked:.2f} × E {modulus:.0f} × {thickness:.0f}³ / 12e6 = {result:.1f} kN·m² per m")
def deck_stiffness(cracked: float, modulus: float, thickness: float) -> float:
    """The bending stiffness of a metre of deck, across the bridge."""
    return cracked * modulus * thickness**3 / 12e6


@clause(
    "6.4.3",
    "Deck GJ = {cracked:.2f} × {shear_ratio:.3f} × E {modulus:.0f} × {thickness:.0f}³ / 6e6 = {result:.1f} kN·m² per m",
)
def deck_torsion(cracked: float, shear_ratio: float, modulus: float, thickness: float) -> float:
    """The torsional stiffness of a metre of slab in each direction of a grillage."""
    return cracked * shear_ratio * modulus * thickness**3 / 6e6


@clause(
    "assumed",
    "Share of further lanes = {second:.3f} × ({fall:.3f} + {fall:.3f}² × min(1, {lanes:.0f} − 3) + {fall:.3f}³"
    " × max(0, {lanes:.0f} − 4)) = {result:.3f}",
)
def further_shares(second: float, fall: float, lanes: float) -> float:
    """With three to five lanes loaded, each after the second takes `fall` times the share of the one before."""
    return second * (fall + fall**2 * min(1.0, lanes - 3) + fall**3 * max(0.0, lanes - 4))
