"""Influence lines held as ordinates, so that a fleet of trains can cross each one cheaply.

This serves sagging within a span, hogging over a support and shear at one. The effects are close, and not exact.
"""

import math

import numpy as np

from ..compiling import Bools, Floats, inlined_kernel, lean_kernel
from .beams import Sections
from .influence import HOGGING, SAGGING, SHEAR, Drawn, areas, blank_line, fix_points, influence_line, lengthened
from .trains import Fleet, Turns

_STEPS_A_SPAN = 32
# The ordinates reach three spans each way from the section, which is at this one.
_MIDDLE = 3 * _STEPS_A_SPAN
_ORDINATES = 2 * _MIDDLE + 1


def can_be_sampled(sections: Sections) -> Bools:
    """Which sections are of a kind that `sampled_effects` serves."""
    effect, position = sections.effect, sections.position
    at_support = ((effect == HOGGING) | (effect == SHEAR)) & ((position == 0.0) | (position == 1.0))
    within_span = (effect == SAGGING) & (position >= 0.25) & (position <= 0.75)
    return np.asarray(sections.continuous & (at_support | within_span))


def sampled_effects(sections: Sections, fleet: Fleet, turns: Turns, sampled: Bools, effects: Floats) -> None:
    """Fill in `effects` at the `sampled` sections, as `largest_effects` would, for trains with no permanent load."""
    line, beyond = blank_line(np.diff(sections.offsets).max(initial=0))
    scratch = np.empty(max(4 * _ORDINATES, 2 * fleet.axles.shape[1]))
    _each_section(sections, fleet, turns, sampled, line, beyond, np.empty(_ORDINATES), scratch, effects)


@inlined_kernel
def _sample(
    line: Floats, drawn: Drawn, section: float, step: float, reach: int, sign: float, ordinates: Floats
) -> None:
    """The ordinates within `reach` steps of the section, times `sign`."""
    k, last = _MIDDLE - reach, _MIDDLE + reach
    for piece in range(drawn[0] - 1, drawn[1] + 1):
        stop = last if piece == drawn[1] else min(last, _MIDDLE + math.floor((line[piece + 1, 0] - section) / step))
        run = ordinates[k : max(k, stop + 1)]
        if drawn[0] <= piece < drawn[1]:
            start = section + (k - _MIDDLE) * step - line[piece, 0]
            c0, c1, c2, c3 = line[piece, 1], line[piece, 2], line[piece, 3], line[piece, 4]
            for n in range(len(run)):
                u = start + np.int32(n) * step
                run[n] = sign * (c0 + u * (c1 + u * (c2 + u * c3)))
        else:
            for n in range(len(run)):
                run[n] = 0.0
        k += len(run)


@inlined_kernel
def _axle_on_section(
    ordinates: Floats, per_m: float, axles: Floats, places: Floats, jump: float, scratch: Floats
) -> float:
    """Where the line has a peak at the section, the worst has one of the axles on it.

    The ordinates hold the line as it comes to the section, where it may `jump` up after it (1) or before it (-1).
    """
    forward, backward, greatest = scratch, scratch[len(axles) :], 0.0
    for own in range(len(axles) - 1, -1, -1):
        onward = back = axles[own] * (ordinates[_MIDDLE] + abs(jump))
        for other in range(own + 1, len(axles)):
            away = (places[other] - places[own]) * per_m
            if away >= _MIDDLE:
                break
            k = int(away)
            after, before = ordinates[_MIDDLE + k], ordinates[_MIDDLE - k]
            if k == 0:
                after, before = after + max(jump, 0.0), before - min(jump, 0.0)
            after += (away - k) * (ordinates[_MIDDLE + k + 1] - after)
            before += (away - k) * (ordinates[_MIDDLE - k - 1] - before)
            # Each of the two axles also bears on the total with the other one on the section.
            onward, back = onward + axles[other] * after, back + axles[other] * before
            forward[other] += axles[own] * before
            backward[other] += axles[own] * after
        forward[own], backward[own] = onward, back
    for own in range(len(axles)):
        greatest = max(greatest, forward[own], backward[own])
    return greatest


@inlined_kernel
def _stepped_across(ordinates: Floats, per_m: float, axles: Floats, places: Floats, scratch: Floats) -> float:
    """Move the train one way, a step at a time, while any of it is within a span of the section."""
    length = places[len(places) - 1]
    totals = scratch[: 2 * _STEPS_A_SPAN + int(length * abs(per_m))]
    for k in range(len(totals)):
        totals[k] = 0.0
    for axle in range(len(axles)):
        at = _MIDDLE - len(totals) // 2 + (places[axle] - 0.5 * length) * per_m
        first = math.floor(at)
        near, far = axles[axle] * (1.0 - (at - first)), axles[axle] * (at - first)
        skipped = max(0, -first)
        under, sums = ordinates[first + skipped :], totals[skipped:]
        for k in range(min(len(sums), len(under) - 1)):
            sums[k] += near * under[k] + far * under[k + 1]
    greatest = 0.0
    for k in range(len(totals)):
        greatest = max(greatest, totals[k])
    return greatest


@lean_kernel
def _each_section(
    sections: Sections,
    fleet: Fleet,
    turns: Turns,
    sampled: Bools,
    line: Floats,
    beyond: Floats,
    ordinates: Floats,
    scratch: Floats,
    effects: Floats,
) -> None:
    solved = -1
    for i in range(len(sampled)):
        number, span, x, effect = sections.beam[i], sections.span[i], sections.position[i], sections.effect[i]
        if not sampled[i] or number < 0:
            continue
        begin, end = sections.offsets[number], sections.offsets[number + 1]
        if not 0 <= span < end - begin:
            continue
        spans = sections.spans[begin:end]
        beam = (spans, sections.stiffness[begin:end], beyond)
        if number != solved:
            fix_points(beam, True)
            solved = number
        own = influence_line(beam, span, x, effect, line)
        above, below = areas(beam, line, own)
        # Adverse ordinates are made positive. A line of shear jumps to 1 on the side of its own span.
        sign = -1.0 if effect == HOGGING or (effect == SHEAR and x > 0.5) else 1.0
        longest = 0.0
        for turn in range(len(turns)):
            if turns[turn, i] >= 0:
                longest = max(longest, fleet.places[turns[turn, i], max(fleet.counts[turns[turn, i]] - 1, 0)])
        section = x * spans[span]
        step = max(spans[max(span - 1, 0)], spans[span], spans[min(span + 1, len(spans) - 1)]) / _STEPS_A_SPAN
        reach = min(_MIDDLE, int(longest / step) + 2 + (_STEPS_A_SPAN if effect == HOGGING else 0))
        drawn = lengthened(beam, line, own, section - reach * step, section + reach * step)
        _sample(line, drawn, section, step, reach, sign, ordinates)
        if effect == SHEAR:
            ordinates[_MIDDLE] = 0.0

        for turn in range(len(turns)):
            t = turns[turn, i]
            if t < 0:
                continue
            axles, places, found = fleet.axles[t, : fleet.counts[t]], fleet.places[t, : fleet.counts[t]], 0.0
            if effect != HOGGING:
                found = _axle_on_section(
                    ordinates, 1.0 / step, axles, places, sign if effect == SHEAR else 0.0, scratch
                )
            elif len(axles) > 0:
                for per_m in (1.0 / step, -1.0 / step):
                    found = max(found, _stepped_across(ordinates, per_m, axles, places, scratch))
            effects[turn, i] = found + fleet.lane_loads[t] * (above if sign > 0 else -below)
