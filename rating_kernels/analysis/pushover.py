"""Longitudinal push-over of a rigid deck on its abutments and piers.

`springs` has a row for each support, in order along each bridge, with the columns named below. `SPAN_WEIGHT` is that
of the span that follows the support. Units are kN and mm, but the backwall is in metres.
"""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import Floats, Ints, kernel
from .spectra import natural_period, spectral_acceleration

STIFFNESS, STRENGTH, POST_YIELD, CAP_WEIGHT, SPAN_WEIGHT = range(5)
LINKAGE, BEARING, SLIP, JOINT_GAP, SOIL_GAP, WALL_HEIGHT, WALL_WIDTH = range(5, 12)

# What is found for each support, for each direction of shaking.
RESULTS = ("displacement_mm", "acceleration_g", "period_s", "pulled_kn", "pushed_kn", "piers_kn", "force_kn", "peak_kn")
_MOVED, _ACCELERATION, _PERIOD, _PULLED, _PUSHED, _PIERS, _FORCE, _PEAK = range(8)

_HALVINGS = 36


class Backfill(NamedTuple):
    """Passive force a·y·Hⁿ / (H + b·y) in kN/m, on a wall H m high that has moved y cm."""

    a: float
    b: float
    n: float


@kernel
def pier_force(springs: Floats, at: int, displacement: float) -> float:
    """Resistance of a bilinear pier."""
    beyond = displacement - springs[at, STRENGTH] / springs[at, STIFFNESS]
    if beyond > 0.0:
        return float(springs[at, STRENGTH] + springs[at, POST_YIELD] * beyond)
    return float(springs[at, STIFFNESS] * displacement)


@kernel
def pulled_force(springs: Floats, at: int, displacement: float) -> float:
    """Resistance of an abutment that the deck leaves: bearings, until they slip, beside the linkage, on the piles."""
    piles, linkage = springs[at, STIFFNESS], springs[at, LINKAGE]
    both = linkage + springs[at, BEARING]
    gripping = displacement * piles * both / (piles + both)
    slipping = (springs[at, SLIP] + linkage * displacement) * piles / (piles + linkage)
    return float(min(gripping, slipping))


@kernel
def contacts(springs: Floats, at: int) -> tuple[float, float]:
    """Deck displacements at which a pushed abutment's joint closes, and at which its backwall meets the fill.

    The clearance starts to close once the bearings have slipped.
    """
    travel = springs[at, SLIP] / springs[at, BEARING] + springs[at, JOINT_GAP]
    piles_moved = springs[at, SLIP] / springs[at, STIFFNESS]
    return travel + piles_moved, travel + max(piles_moved, springs[at, SOIL_GAP])


@kernel
def pushed_force(springs: Floats, at: int, displacement: float, backfill: Backfill) -> float:
    """Resistance of an abutment that the deck moves towards."""
    piles, bearing, height = springs[at, STIFFNESS], springs[at, BEARING], springs[at, WALL_HEIGHT]
    closed, filled = contacts(springs, at)
    force = min(displacement * piles * bearing / (piles + bearing), springs[at, SLIP])
    if displacement > closed:
        force += piles * (displacement - closed)
    if displacement > filled:
        cm = 0.1 * (displacement - filled)
        force += springs[at, WALL_WIDTH] * backfill.a * cm * height**backfill.n / (height + backfill.b * cm)
    return float(force)


@kernel
def resistance(springs: Floats, pulled: int, pushed: int, displacement: float, backfill: Backfill) -> float:
    """Resistance of the whole bridge, whose abutments are the rows `pulled` and `pushed`."""
    force = pulled_force(springs, pulled, displacement) + pushed_force(springs, pushed, displacement, backfill)
    for at in range(min(pulled, pushed) + 1, max(pulled, pushed)):
        force += pier_force(springs, at, displacement)
    return force


@kernel
def walk_joints(
    springs: Floats, pulled: int, pushed: int, displacement: float, weight: float, backfill: Backfill, results: Floats
) -> None:
    """Set each joint's force at one displacement, tension positive, and raise its peak. A pier takes its worse side."""
    acceleration = resistance(springs, pulled, pushed, displacement, backfill) / weight
    step = 1 if pushed > pulled else -1
    force = pulled_force(springs, pulled, displacement)
    for at in range(pulled, pushed + step, step):
        if at != pulled:
            force -= acceleration * springs[min(at, at - step), SPAN_WEIGHT]
        before = force
        if at != pulled and at != pushed:
            force += pier_force(springs, at, displacement) - acceleration * springs[at, CAP_WEIGHT]
        results[at, _FORCE] = max(before, force)
        results[at, _PEAK] = max(results[at, _PEAK], results[at, _FORCE])


@kernel
def push_over(
    springs: Floats,
    pulled: Ints,
    pushed: Ints,
    zr: Floats,
    soil: Ints,
    spectra: Floats,
    backfill: Backfill,
    limit: float,
) -> Floats:
    """A row of `RESULTS` for each support, with each bridge shaken away from its row `pulled`.

    A bridge is pushed until its resistance meets the spectrum at its secant period. `force_kn` is the joint's force
    there, and `peak_kn` its greatest tension on the way. A bridge that has not met it by `limit` gets nan.
    """
    results = np.zeros((len(springs), len(RESULTS)))
    for i in range(len(pulled)):
        start, end = pulled[i], pushed[i]
        first, last = min(start, end), max(start, end)
        weight = 0.0
        for at in range(first, last):
            weight += springs[at, SPAN_WEIGHT] + springs[at, CAP_WEIGHT]

        # Resistance over demand only grows with displacement, so halving finds the one crossing.
        low, high, trial, moved = 0.0, limit, limit, math.nan
        for _ in range(_HALVINGS):
            force = resistance(springs, start, end, trial, backfill)
            if force >= weight * spectral_acceleration(natural_period(weight, force / trial), zr[i], soil[i], spectra):
                high = moved = trial
            else:
                low = trial
            trial = 0.5 * (low + high)

        # Tension can peak before the end, but only where a spring changes stiffness.
        previous = 0.0
        closed, filled = contacts(springs, end)
        for at in range(first, last + 2):
            if at == start:
                carried = 1.0 + (springs[at, LINKAGE] + springs[at, BEARING]) / springs[at, STIFFNESS]
                corner = carried * springs[at, SLIP] / springs[at, BEARING]
            elif at == end:
                corner = closed
            elif at > last:
                corner = filled
            else:
                corner = springs[at, STRENGTH] / springs[at, STIFFNESS]
            if corner < moved and abs(corner - previous) > 1e-9:
                walk_joints(springs, start, end, corner, weight, backfill, results)
                previous = corner
        walk_joints(springs, start, end, moved, weight, backfill, results)

        force = resistance(springs, start, end, moved, backfill)
        pull, push = pulled_force(springs, start, moved), pushed_force(springs, end, moved, backfill)
        for at in range(first, last + 1):
            results[at, _MOVED] = moved
            results[at, _ACCELERATION] = force / weight
            results[at, _PERIOD] = natural_period(weight, force / moved)
            results[at, _PULLED] = pull
            results[at, _PUSHED] = push
            results[at, _PIERS] = force - pull - push
            if math.isnan(moved):
                for column in range(len(RESULTS)):
                    results[at, column] = math.nan
    return results


def push_both_ways(
    springs: Floats, first: Ints, last: Ints, zr: Floats, soil: Ints, spectra: Floats, backfill: Backfill, limit: float
) -> dict[str, Floats]:
    """Each support's greatest tension, push and displacement, which are nan unless both directions converge.

    Its force is also given `forward`, with the row `first` pulled, and `backward`. Names that begin `pull_` are the
    state of the bridge in the direction that gives the support its tension, and `push_` the other.
    """
    forward = push_over(springs, first, last, zr, soil, spectra, backfill, limit)
    backward = push_over(springs, last, first, zr, soil, spectra, backfill, limit)
    pulled_forward = (forward[:, _PEAK] >= backward[:, _PEAK])[:, None]
    ways = {"pull": np.where(pulled_forward, forward, backward), "push": np.where(pulled_forward, backward, forward)}
    return {
        **{f"{way}_{name}": found[:, i] for way, found in ways.items() for i, name in enumerate(RESULTS[:_FORCE])},
        "forward_kn": forward[:, _FORCE],
        "backward_kn": backward[:, _FORCE],
        "tension_kn": np.maximum(forward[:, _PEAK], backward[:, _PEAK]),
        "push_kn": -np.minimum(forward[:, _FORCE], backward[:, _FORCE]),
        "displacement_mm": np.maximum(forward[:, _MOVED], backward[:, _MOVED]),
    }
