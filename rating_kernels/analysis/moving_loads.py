"""The exact extremes of an axle train that moves along an influence line, with the loads that are spread beside it."""

from ..compiling import Floats, Ints, inlined_kernel, inner_kernel
from .influence import AFTER, BEFORE, HOGGING, SHEAR, Beam, Drawn, lengthened, peaks_past, roots

# Axles (kN), their places behind the first (m), whether it is the same both ways, the lane load and the permanent load.
Load = tuple[Floats, Floats, bool, float, float]


@inlined_kernel
def _adverse(effect: int, greatest: float, least: float) -> float:
    return 0.0 - least if effect == HOGGING else max(greatest, -least) if effect == SHEAR else greatest


@inlined_kernel
def _sweep(
    line: Floats, drawn: Drawn, effect: int, load: Load, here: float, finish: float, turned: bool, under: Ints
) -> tuple[float, float]:
    """The greatest and least effect as the train's nearer end moves from `here` to `finish` (m).

    While no axle meets the end of a piece the effect is one cubic, so its extremes lie at the ends of that stretch or
    at a quadratic's roots. Only an extreme that is adverse for `effect` is exact.
    """
    axles, places, first, end = load[0], load[1], drawn[0], drawn[1]
    origin, heading = (places[len(places) - 1], -1.0) if turned else (0.0, 1.0)
    wants_greatest, wants_least = effect != HOGGING, effect in (HOGGING, SHEAR)
    for axle in range(len(axles)):
        under[axle] = first - 1
    greatest = least = 0.0
    while here < finish:
        there = finish
        c0 = c1 = c2 = c3 = 0.0
        for axle in range(len(axles)):
            piece, lead = under[axle], origin + heading * places[axle]
            while piece < end and line[piece + 1, 0] - lead <= here:
                piece += 1
            under[axle] = piece
            if piece == end:
                continue
            there = min(there, line[piece + 1, 0] - lead)
            if piece >= first:
                weight, u = axles[axle], here + lead - line[piece, 0]
                p1, p2, p3 = line[piece, 2], line[piece, 3], line[piece, 4]
                c0 += weight * (line[piece, 1] + u * (p1 + u * (p2 + u * p3)))
                c1 += weight * (p1 + u * (2.0 * p2 + 3.0 * u * p3))
                c2 += weight * (p2 + 3.0 * u * p3)
                c3 += weight * p3
        width = there - here
        last = c0 + width * (c1 + width * (c2 + width * c3))
        greatest, least = max(greatest, c0, last), min(least, c0, last)
        # A cubic lies within its Bézier points, so the roots are wanted only where those pass an extreme.
        second = c0 + c1 * width * (1.0 / 3.0)
        third = second + (c1 + c2 * width) * width * (1.0 / 3.0)
        if (wants_greatest and max(second, third) > greatest) or (wants_least and min(second, third) < least):
            for u in roots(3.0 * c3, 2.0 * c2, c1, width):
                value = c0 + u * (c1 + u * (c2 + u * c3))
                greatest, least = max(greatest, value), min(least, value)
        if not width > 0.0:  # A length that is not a number.
            break
        here = there
    return greatest, least


@inner_kernel
def largest_on_line(
    beam: Beam, line: Floats, own: Drawn, areas: tuple[float, float], effect: int, load: Load, under: Ints
) -> float:
    """The largest effect of a load on a line of which the section's `own` pieces are drawn.

    The train first takes every place that touches those. It then goes on a span at a time, for as long as its whole
    weight on the peak of the spans that are left could give more.
    """
    axles, places, symmetric, lane, permanent = load
    spread_high = lane * areas[0] + permanent * (areas[0] + areas[1])
    spread_low = lane * areas[1] + permanent * (areas[0] + areas[1])
    worst = _adverse(effect, spread_high, spread_low)
    if len(axles) == 0 or own[0] == own[1]:
        return worst
    length, pressing, lifting = places[len(places) - 1], 0.0, 0.0
    for axle in range(len(axles)):
        pressing, lifting = pressing + max(axles[axle], 0.0), lifting + min(axles[axle], 0.0)

    drawn, (first, end, cut) = own, own
    start, finish = line[first, 0] - length, line[end, 0]
    while True:
        drawn = lengthened(beam, line, drawn, start, finish + length)
        for way in range(1 if symmetric else 2):
            greatest, least = _sweep(line, drawn, effect, load, start, finish, way == 1, under)
            worst = max(worst, _adverse(effect, greatest + spread_high, least + spread_low))
        for side in (BEFORE, AFTER):
            high, low = peaks_past(beam, line, (first, end, cut), side)
            greatest, least = pressing * high + lifting * low, pressing * low + lifting * high
            if _adverse(effect, greatest + spread_high, least + spread_low) > worst:
                break
        else:
            return worst
        if side == BEFORE:
            first, start, finish = first - 1, line[first - 1, 0] - length, line[first, 0] - length
        else:
            end, start, finish = end + 1, line[end, 0], line[end + 1, 0]
