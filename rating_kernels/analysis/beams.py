"""Envelopes: the largest effect of an axle train and a lane load, at a section or anywhere along a span."""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import Bools, Floats, Ints, inlined_kernel, inner_kernel, lean_kernel
from .influence import (
    HOGGING,
    REACTION,
    SAGGING,
    SHEAR,
    Beam,
    Drawn,
    areas,
    blank_line,
    fix_points,
    influence_line,
    reaction_line,
)
from .moving_loads import Load, largest_on_line
from .simple_trains import end_shear, greatest_moment, moment_at
from .trains import Fleet, Turns

# A search along a span starts from this many intervals, and halves those that could beat its best by this share.
_FIRST_INTERVALS = 8
_TOLERANCE = 4e-4
_NARROWEST = 1e-4
_MOST_INTERVALS = 32
# The moment under a moving load P bends by at most this times P L, between a simple and a built-in span.
_AXLE_CURVATURE = 3.0

# The beam, the span and the effect.
Station = tuple[Beam, int, int]
# The line, and the piece of it under each axle.
Work = tuple[Floats, Ints]


class Sections(NamedTuple):
    """Section i is on the beam of `spans[offsets[beam[i]]:offsets[beam[i] + 1]]`, in m.

    It is at `position[i]` (0 to 1, or nan for the worst) along `span[i]` (from 0). A beam is solved once for as long as
    its sections follow one another.
    """

    spans: Floats
    stiffness: Floats
    offsets: Ints
    beam: Ints
    continuous: Bools
    span: Ints
    position: Floats
    effect: Ints


def largest_effects(sections: Sections, fleet: Fleet, turns: Turns) -> tuple[Floats, Floats]:
    """The largest effect of each turn's train at each section, in kN·m or kN, and the position of the first turn's.

    Shear is a magnitude, and a reaction is that of the nearer support. A section that is not on its beam, or whose
    train is -1, gives nan.
    """
    effects, positions = np.full(turns.shape, np.nan), np.full(turns.shape[1], np.nan)
    line, beyond = blank_line(np.diff(sections.offsets).max(initial=0))
    work, pending = (line, np.empty(fleet.axles.shape[1], np.int64)), np.empty((_MOST_INTERVALS, 4))
    _each_section(sections, fleet, turns, beyond, work, pending, effects, positions)
    return effects, positions


@inner_kernel
def _line_at(x: float, station: Station, line: Floats, with_areas: bool) -> tuple[Drawn, tuple[float, float]]:
    """Draw the line for position `x` (0 to 1) along the station's span. A moment at an end of the beam has none."""
    beam, span, effect = station
    if effect in (SAGGING, HOGGING) and ((x == 0.0 and span == 0) or (x == 1.0 and span == len(beam[0]) - 1)):
        return (span, span, 0), (0.0, 0.0)
    if effect == REACTION:
        own = reaction_line(beam, span + 1 if x > 0.5 else span, line)
    else:
        own = influence_line(beam, span, x, effect, line)
    return own, areas(beam, line, own) if with_areas else (0.0, 0.0)


@inner_kernel
def _effect_at(x: float, station: Station, load: Load, work: Work) -> float:
    own, spread = _line_at(x, station, work[0], load[3] != 0.0 or load[4] != 0.0)
    return largest_on_line(station[0], work[0], own, spread, station[2], load, work[1])


@inlined_kernel
def _wait(pending: Floats, waiting: int, x0: float, f0: float, x1: float, f1: float) -> int:
    """Add an interval, with the envelope at its ends, to those still to be examined."""
    pending[waiting, 0], pending[waiting, 1], pending[waiting, 2], pending[waiting, 3] = x0, f0, x1, f1
    return waiting + 1


@inner_kernel
def _worst_sagging(station: Station, load: Load, work: Work, pending: Floats) -> tuple[float, float]:
    """The greatest sagging along a span, and its position, by branch and bound.

    The envelope has a hump for each axle, so a plain hill climb can settle on the wrong one. It bends down by no more
    than `curvature`, which bounds what any interval can hold.
    """
    length = station[0][0][station[1]]
    curvature = (load[3] + load[4]) * length * length
    for axle in range(len(load[0])):
        curvature += _AXLE_CURVATURE * load[0][axle] * length
    best, best_at, previous, waiting = -math.inf, 0.0, 0.0, 0
    for step in range(_FIRST_INTERVALS + 1):
        x = step / _FIRST_INTERVALS
        value = _effect_at(x, station, load, work)
        if step > 0:
            waiting = _wait(pending, waiting, x - 1.0 / _FIRST_INTERVALS, previous, x, value)
        if value > best:
            best, best_at = value, x
        previous = value

    while waiting > 0:
        waiting -= 1
        x0, f0, x1, f1 = pending[waiting, 0], pending[waiting, 1], pending[waiting, 2], pending[waiting, 3]
        rise = 0.5 * curvature * (x1 - x0) * (x1 - x0)
        s = min(max(0.5 + 0.5 * (f1 - f0) / rise, 0.0), 1.0) if rise > 0.0 else 0.0
        if x1 - x0 > _NARROWEST and f0 + s * (f1 - f0 + rise * (1.0 - s)) > best + _TOLERANCE * abs(best):
            x = 0.5 * (x0 + x1)
            value = _effect_at(x, station, load, work)
            if value > best:
                best, best_at = value, x
            waiting = _wait(pending, _wait(pending, waiting, x0, f0, x, value), x, value, x1, f1)

    # Finish at the peak of the parabola through the best position and two close neighbours.
    left = _effect_at(max(best_at - _NARROWEST, 0.0), station, load, work)
    right = _effect_at(min(best_at + _NARROWEST, 1.0), station, load, work)
    bend = 2.0 * best - left - right
    x = min(max(best_at + 0.5 * _NARROWEST * (right - left) / bend, 0.0), 1.0) if bend > 0.0 else best_at
    value = _effect_at(x, station, load, work)
    return (value, x) if value > best else (best, best_at)


@inlined_kernel
def _on_simple_span(x: float, length: float, effect: int, load: Load) -> tuple[float, float]:
    """A moment or the end shear by its closed form, and its position."""
    axles, places, _, lane, permanent = load
    if effect == SHEAR:
        return end_shear(length, axles, places, lane + permanent), 1.0 if x == 1.0 else 0.0
    if effect == HOGGING:  # Only a permanent load is on the span, and it sags.
        x = 0.0 if math.isnan(x) else x
        return 0.0 - 0.5 * permanent * x * (1.0 - x) * length * length, x
    if math.isnan(x):
        return greatest_moment(length, axles, places, lane + permanent)
    return moment_at(x, length, axles, places, lane + permanent), x


@lean_kernel
def _each_section(
    sections: Sections,
    fleet: Fleet,
    turns: Turns,
    beyond: Floats,
    work: Work,
    pending: Floats,
    effects: Floats,
    positions: Floats,
) -> None:
    solved = (-1, False)
    for i in range(len(sections.beam)):
        number, continuous, span = sections.beam[i], sections.continuous[i], sections.span[i]
        x, effect = sections.position[i], sections.effect[i]
        if number < 0 or not SAGGING <= effect <= REACTION:
            continue
        begin, end = sections.offsets[number], sections.offsets[number + 1]
        if not 0 <= span < end - begin:
            continue
        beam = (sections.spans[begin:end], sections.stiffness[begin:end], beyond)
        station, simple = (beam, span, effect), not continuous or end - begin == 1
        closed = simple and effect != REACTION and not (effect == SHEAR and 0.0 < x < 1.0)
        own, spread = (-1, 0, 0), (0.0, 0.0)

        for turn in range(len(turns)):
            t = turns[turn, i]
            if t < 0:
                continue
            axles, places = fleet.axles[t, : fleet.counts[t]], fleet.places[t, : fleet.counts[t]]
            load = (axles, places, fleet.symmetric[t], fleet.lane_loads[t], fleet.permanent_loads[t])
            if closed and fleet.presses_down[t]:
                value, at = _on_simple_span(x, sections.spans[begin + span], effect, load)
            else:
                if solved != (number, continuous):
                    fix_points(beam, continuous)
                    solved = (number, continuous)
                if not math.isnan(x):
                    if own[0] < 0:  # One line serves every turn.
                        own, spread = _line_at(x, station, work[0], True)
                    value, at = largest_on_line(beam, work[0], own, spread, effect, load, work[1]), x
                elif effect == SAGGING:
                    value, at = _worst_sagging(station, load, work, pending)
                else:  # Under downward loads, every other effect is worst at a support.
                    at_start, at_end = _effect_at(0.0, station, load, work), _effect_at(1.0, station, load, work)
                    value, at = (at_end, 1.0) if at_end > at_start * (1.0 + 1e-12) else (at_start, 0.0)
            effects[turn, i] = value
            if turn == 0:
                positions[i] = at
