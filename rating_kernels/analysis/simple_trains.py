"""Closed forms for an axle train on a simple span, many times quicker than moving it along an influence line.

`axles` (kN) press down at `places` (m) and cross both ways. A `spread` load (kN/m) covers the span (m).
"""

from ..compiling import Floats, inlined_kernel


@inlined_kernel
def greatest_moment(span: float, axles: Floats, places: Floats, spread: float) -> tuple[float, float]:
    """The greatest moment anywhere, and its position in the first half of the span.

    Under one axle of a run of them, the moment is a parabola in that axle's place. An axle of the run that is off the
    span counts against it, so no run gives too much, and the true one is exact.
    """
    greatest, position, per_m = spread * span * span / 8.0, 0.5, 1.0 / span
    for own in range(len(axles)):
        behind, behind_moment = 0.5 * spread * span, 0.0
        for first in range(own, -1, -1):
            if places[own] - places[first] > span:
                break
            behind += axles[first]
            behind_moment += axles[first] * (places[own] - places[first])
            weight, offset = behind - axles[own], -behind_moment
            for last in range(own, len(axles)):
                if places[last] - places[first] > span:
                    break
                weight += axles[last]
                offset += axles[last] * (places[last] - places[own])
                rise = weight - offset * per_m
                if 0.25 * rise * rise * span > (greatest + behind_moment) * weight:
                    greatest, position = 0.25 * rise * rise * span / weight - behind_moment, 0.5 * rise / weight
    return greatest, min(position, 1.0 - position)


@inlined_kernel
def moment_at(position: float, span: float, axles: Floats, places: Floats, spread: float) -> float:
    """The greatest moment at `position` (0 to 1), which comes with one of the axles there."""
    greatest = 0.0
    for own in range(len(axles)):
        forward = backward = 0.0
        for other in range(len(axles)):
            gap = places[other] - places[own]
            near, far = gap * position, gap * (position - 1.0)
            forward += axles[other] * max(0.0, position * (1.0 - position) * span - max(near, far))
            backward += axles[other] * max(0.0, position * (1.0 - position) * span + min(near, far))
        greatest = max(greatest, forward, backward)
    return greatest + 0.5 * spread * position * (1.0 - position) * span * span


@inlined_kernel
def end_shear(span: float, axles: Floats, places: Floats, spread: float) -> float:
    """The greatest shear at a support, which comes with one of the axles on it."""
    greatest = 0.0
    for own in range(len(axles)):
        forward = backward = axles[own] * span
        for other in range(own + 1, len(axles)):
            forward += axles[other] * max(0.0, span - (places[other] - places[own]))
        for other in range(own):
            backward += axles[other] * max(0.0, span - (places[own] - places[other]))
        greatest = max(greatest, forward, backward)
    return greatest / span + 0.5 * spread * span
