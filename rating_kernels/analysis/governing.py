"""What governs: the worst of several vehicles at a section, and the weakest of a bridge's sections."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..compiling import Bools, Floats, Ints, lean_kernel


class Effects(NamedTuple):
    """One lane's effect, as the part that takes impact and the part that does not, and the vehicle that gives it."""

    effect: Floats
    lane_effect: Floats
    vehicle: Ints


def worst_vehicle(vehicles: Sequence[tuple[Floats, Floats | None]], impact: Floats, static_lane: Bools) -> Effects:
    """At each section, the first vehicle with the greatest effect after impact; nan where none has any.

    A vehicle is its whole effect and, if it has a lane load, the effect of its axles alone. Only those take impact
    where `static_lane` is true.
    """
    count = len(impact)
    worst, greatest = Effects(np.full(count, np.nan), np.zeros(count), np.zeros(count, np.int64)), np.zeros(count)
    for number, (whole, axles) in enumerate(vehicles):
        _keep_worse(number, whole, whole if axles is None else axles, impact, static_lane, greatest, *worst)
    return worst


@lean_kernel
def _keep_worse(
    number: int,
    whole: Floats,
    axles: Floats,
    impact: Floats,
    static_lane: Bools,
    greatest: Floats,
    effect: Floats,
    lane_effect: Floats,
    vehicle: Ints,
) -> None:
    for i in range(len(whole)):
        dynamic = axles[i] if static_lane[i] else whole[i]
        total = impact[i] * dynamic + (whole[i] - dynamic)
        if total > greatest[i]:
            greatest[i], effect[i], lane_effect[i], vehicle[i] = total, dynamic, whole[i] - dynamic, number


def weakest_sections(factors: Floats, bridge: Ints, can_govern: Bools, bridges: int) -> tuple[Ints, Floats]:
    """For each bridge, its first section of least factor among those that can govern (or -1), and its least of all."""
    governing, least = np.full(bridges, -1), np.full(bridges, np.nan)
    _find_weakest(factors, bridge, can_govern, governing, least)
    return governing, least


@lean_kernel
def _find_weakest(factors: Floats, bridge: Ints, can_govern: Bools, governing: Ints, least: Floats) -> None:
    for i in range(len(factors)):
        factor, own = factors[i], bridge[i]
        if factor == factor:
            if not least[own] <= factor:
                least[own] = factor
            if can_govern[i] and (governing[own] < 0 or factor < factors[governing[own]]):
                governing[own] = i
