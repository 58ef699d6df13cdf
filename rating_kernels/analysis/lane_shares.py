"""How a deck shares traffic among its beams: a harmonic grillage, with the lanes at their most adverse place.

Under one sine wave of load along the span, each beam is a spring in bending and another in torsion, and the deck is a
continuous strip across them. A deck with no stiffness gives the lever rule, and a rigid one without torsion gives
Courbon's shares.
"""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import Bools, Floats, Ints, inner_kernel, kernel

_HARMONICS = 21
_BAND = 3
_PATCH_POINTS = 8
_LANE_STEP_M = 0.05
# A deck this much softer than its beams is half way from being continuous over them to being jointed on them.
_JOINTED = 1e-4


class Stiffness(NamedTuple):
    """For each deck, a beam's EI and GJ in kN·m², and the deck's across the bridge in kN·m² per m."""

    beam_ei: Floats
    beam_gj: Floats
    deck_ei: Floats
    deck_gj: Floats


@inner_kernel
def _effects(n: int, span: float, shear: bool, axles: Floats, places: Floats, lane_load: float) -> tuple[float, float]:
    """The midspan moment or end shear from harmonic `n` of the lane load, and of the axles; 0 is all harmonics."""
    wave = n * math.pi / span
    scale = 2.0 / (span * wave) * (1.0 if shear else math.sin(0.5 * n * math.pi) / wave)
    spread = scale * (1.0 - math.cos(n * math.pi)) / wave if n > 0 else span * (0.5 if shear else 0.125 * span)
    point = 0.0
    for axle in range(len(axles)):
        at = min(places[axle] + (0.0 if shear else 0.5 * span), span)
        point += axles[axle] * (scale * math.sin(wave * at) if n > 0 else (span - at) * (1.0 / span if shear else 0.5))
    return lane_load * spread, point


@inner_kernel
def _solve(beams: int, spacing: float, wave: float, stiffness: Stiffness, i: int, band: Floats, shares: Floats) -> None:
    """Fill column k of `shares` with beam k's influence line for one harmonic: its height and slope at each beam.

    By reciprocity those are the deflections and twists under a load on beam k. `band[r, c]` is the stiffness between
    unknowns r and r + c, over that of a beam.
    """
    spring = stiffness.beam_ei[i] * wave**4.0
    bend = stiffness.deck_ei[i] / (spacing * spring)
    sway = 12.0 * bend / (spacing * spacing) + stiffness.deck_gj[i] * wave * wave / (spacing * spring)
    # The last term keeps the twists solvable on a deck with no stiffness at all.
    twist = stiffness.beam_gj[i] * wave * wave / spring + 1e-12
    couple, size = 6.0 * bend / spacing, 2 * beams
    for j in range(beams):
        left, right = 1.0 if j > 0 else 0.0, 1.0 if j < beams - 1 else 0.0
        w, t = 2 * j, 2 * j + 1
        band[w, 0], band[w, 1] = 1.0 + (left + right) * sway, (right - left) * couple
        band[w, 2], band[w, 3] = -sway, couple
        band[t, 0], band[t, 1], band[t, 2], band[t, 3] = twist + (left + right) * 4.0 * bend, -couple, 2.0 * bend, 0.0
        for k in range(beams):
            shares[w, k], shares[t, k] = 1.0 if k == j else 0.0, 0.0
    for row in range(size):
        for below in range(1, min(_BAND + 1, size - row)):
            factor = band[row, below] / band[row, 0]
            for column in range(below, _BAND + 1):
                band[row + below, column - below] -= factor * band[row, column]
            for k in range(beams):
                shares[row + below, k] -= factor * shares[row, k]
    for row in range(size - 1, -1, -1):
        for k in range(beams):
            for below in range(1, min(_BAND + 1, size - row)):
                shares[row, k] -= band[row, below] * shares[row + below, k]
            shares[row, k] /= band[row, 0]


@inner_kernel
def _patches(
    line: Floats, beams: int, spacing: float, curving: float, centre: float, apart: float, width: float, spread: float
) -> float:
    """The mean of an influence line under two patches, centred `centre` m from the first beam.

    `curving` is 1 where the deck curves from beam to beam, and 0 where it is straight between them. Each patch
    grows by `spread` to either side, but not past the edge of a slab.
    """
    total = 0.0
    for side in range(2):
        start = centre + (side - 0.5) * apart - 0.5 * width
        end = start + width
        start, end = (
            max(start - spread, min(start, -0.5 * spacing)),
            min(end + spread, max(end, (beams - 0.5) * spacing)),
        )
        for point in range(_PATCH_POINTS):
            at = (start + (point + 0.5) / _PATCH_POINTS * (end - start)) / spacing
            bay = min(max(int(at), 0), beams - 2)
            u, rise = at - bay, line[2 * bay + 2] - line[2 * bay]
            near, far = spacing * line[2 * bay + 1] - rise, spacing * line[2 * bay + 3] - rise
            curve = near * u if u < 0.0 else far * (u - 1.0) if u > 1.0 else u * (1.0 - u) * (near - u * (near + far))
            total += line[2 * bay] + u * rise + curving * curve
    return total / (2 * _PATCH_POINTS)


@kernel
def lane_shares(
    beams: Ints,
    spacing: Floats,
    span: Floats,
    shear: Bools,
    per_metre: Bools,
    stiffness: Stiffness,
    first_beam: Ints,
    stride: Ints,
    offset: Floats,
    carriageway: Floats,
    lanes: Ints,
    wheel_spread: Floats,
    lane_width: float,
    track: float,
    wheel: float,
    axles: Floats,
    places: Floats,
    lane_load: float,
) -> Floats:
    """For each deck, the greatest share of one lane, of up to two together, and of up to `lanes` together.

    The share is of midspan moment, or of end `shear`, under `axles` (kN) at `places` with `lane_load` (kN/m). It is the
    greatest over every `stride`-th beam from `first_beam` to its mirror image, and may be given `per_metre` of width.
    The carriageway lies `offset` from the centre; lanes do not overlap, and narrow to fit it. The lane load fills its
    lane. Each axle has two wheels `wheel` wide and `track` apart, which spread by `wheel_spread` to each side. Lengths
    are in m.
    """
    most = 2
    for i in range(len(beams)):
        most = max(most, beams[i])
    band, shares = np.empty((2 * most, _BAND + 1)), np.empty((2 * most, most))
    spread_lines, point_lines = np.empty((most, 2 * most)), np.empty((most, 2 * most))
    totals = np.empty((len(beams), 3))
    for i in range(len(beams)):
        count, spread_left, point_left, whole = beams[i], 0.0, 0.0, 0.0
        for n in range(_HARMONICS + 1):
            spread, point = _effects(n, span[i], shear[i], axles, places, lane_load)
            if n == 0:
                spread_left, point_left, whole = spread, point, spread + point
            elif shear[i] or n % 2 == 1:
                if n == _HARMONICS:  # Those above are shared like the last.
                    spread, point = spread_left, point_left
                spread_left, point_left = spread_left - spread, point_left - point
                _solve(count, spacing[i], n * math.pi / span[i], stiffness, i, band, shares)
                for j in range(count):
                    for k in range(2 * count):
                        spread_lines[j, k] = (spread_lines[j, k] if n > 1 else 0.0) + spread / whole * shares[k, j]
                        point_lines[j, k] = (point_lines[j, k] if n > 1 else 0.0) + point / whole * shares[k, j]

        softness = stiffness.deck_ei[i] / stiffness.beam_ei[i] * (span[i] / math.pi) ** 4.0
        curving = softness / (softness + _JOINTED * spacing[i] ** 3.0)
        kerb = 0.5 * ((count - 1) * spacing[i] - carriageway[i]) + offset[i]
        width, best = min(lane_width, carriageway[i] / lanes[i]), 0.0
        for loaded in range(1, lanes[i] + 1):
            slack = carriageway[i] - loaded * width
            steps = int(slack / _LANE_STEP_M) + 1
            so_far = np.empty(steps + 1)
            for j in range(first_beam[i], count - first_beam[i], stride[i]):
                # `so_far[step]` is the most that the lanes placed so far give, with that much of the slack used.
                for lane in range(loaded):
                    running = -math.inf
                    for step in range(steps + 1):
                        centre = kerb + (lane + 0.5) * width + slack * step / steps
                        share = _patches(
                            spread_lines[j], count, spacing[i], curving, centre, 0.5 * width, 0.5 * width, 0.0
                        )
                        share += _patches(
                            point_lines[j], count, spacing[i], curving, centre, track, wheel, wheel_spread[i]
                        )
                        running = max(running, share + (so_far[step] if lane > 0 else 0.0))
                        so_far[step] = running
                best = max(best, so_far[steps])
            for column in range(min(loaded - 1, 2), 3):
                totals[i, column] = best / spacing[i] if per_metre[i] else best
    return totals
