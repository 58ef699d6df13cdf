"""The worst vehicles that a law on axle masses allows.

A vehicle is grown from one axle set, each new set as heavy as the law allows beside those already there. Of some
thousands, the few are kept that together come close to the worst of them on every simple span.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from ..compiling import Bools, Floats, Ints, inlined_kernel, lean_kernel
from .beams import Sections, largest_effects
from .influence import SAGGING, SHEAR
from .trains import Fleet, every_turn

# The least gap before a new set, as multiples of the least that the law allows.
_GAPS = (1.0, 1.3, 1.7, 2.2)
# Whether each new set in turn goes on the other end.
_ENDS = ((False, False), (False, True), (False, True, True), (False, False, True))
_SPANS_M = np.geomspace(2.0, 60.0, 20)
# A moment at each of these positions, and the shear at 0.
_POSITIONS = (0.5, 0.25, 0.0)
_NEAR_ENOUGH = 0.99
_SHORT_STEP_M = 0.5
_SLACK_M = 1e-9

# The axle sets as rows, the table's distances, the mass allowed short of each and then beyond, and the least gap.
_Table = tuple[Floats, Floats, Floats, float]
_AXLES, _LENGTH, _MASS = range(3)


class AxleSet(NamedTuple):
    """Evenly spaced axles that share their mass equally."""

    axles: int
    length_m: float
    mass: float


class MassLaw(NamedTuple):
    """Axles from two or more sets may carry `masses[i]` once the first and last are `distances_m[i]` apart."""

    sets: tuple[AxleSet, ...]
    distances_m: tuple[float, ...]
    masses: tuple[float, ...]
    least_gap_m: float
    most_axles: int


def worst_vehicles(law: MassLaw) -> list[tuple[Floats, Floats]]:
    """Each vehicle's axle masses, and the spacings between them in m."""
    fleet = _grown(law)
    effects = _on_simple_spans(fleet)
    shares = effects / effects.max(axis=0)
    near, mean = shares >= _NEAR_ENOUGH, shares.mean(axis=1)
    uncovered, kept = np.ones(effects.shape[1], np.bool_), []
    while uncovered.any():
        best = int((near[:, uncovered].sum(axis=1) + mean).argmax())
        uncovered &= ~near[best]
        loaded = fleet.axles[best] > 0
        kept.append((fleet.axles[best, loaded], np.diff(fleet.places[best, loaded])))
    return kept


def _on_simple_spans(fleet: Fleet) -> Floats:
    """A row of effects for each vehicle."""
    beam, position = np.tile(np.arange(len(_SPANS_M)), len(_POSITIONS)), np.repeat(_POSITIONS, len(_SPANS_M))
    sections = Sections(
        *(_SPANS_M, np.ones_like(_SPANS_M), np.arange(len(_SPANS_M) + 1), beam, np.zeros(len(beam), np.bool_)),
        *(np.zeros_like(beam), position, np.where(position == 0, SHEAR, SAGGING)),
    )
    return largest_effects(sections, fleet, every_turn(len(fleet.counts), len(beam)))[0]


def _grown(law: MassLaw) -> Fleet:
    """A vehicle for each way to lay out a first set, a second and any later ones. Its axles are masses."""
    order = np.argsort(law.distances_m)
    # A group that is shorter than every row is held only to the first.
    shorter = np.arange(law.least_gap_m, min(law.distances_m), _SHORT_STEP_M)
    distances = np.append(shorter, np.array(law.distances_m)[order])
    allowed = np.maximum.accumulate(np.pad(np.array(law.masses)[order], (len(shorter) + 1, 0), mode="edge"))
    shortest = {each.axles: law.sets.index(each) for each in sorted(law.sets, reverse=True)}
    plans = np.array(list(product(range(len(law.sets)), shortest.values(), shortest.values())))
    layouts = list(product(_GAPS, _GAPS, _ENDS))
    gaps = law.least_gap_m * np.array([layout[:2] for layout in layouts])
    turned = np.array([np.resize(ends, law.most_axles) for *_, ends in layouts])

    room = max(law.most_axles, *(each.axles for each in law.sets))
    grown = np.zeros((len(plans) * len(layouts), 2, room))
    table = np.array(law.sets, np.float64), distances, allowed.astype(np.float64), float(law.least_gap_m)
    _grow_each(table, law.most_axles, plans, gaps, turned, grown)
    masses, places = grown[:, 0].copy(), grown[:, 1].copy()
    no, nothing = np.zeros(len(masses), np.bool_), np.zeros(len(masses))
    return Fleet(masses, places, places.argmax(axis=1) + 1, no, ~no, nothing, nothing)


@lean_kernel
def _grow_each(table: _Table, most_axles: int, plans: Ints, gaps: Floats, turned: Bools, grown: Floats) -> None:
    sets = table[0]
    for row in range(len(grown)):
        plan, layout = divmod(row, len(gaps))
        masses, places, first = grown[row, 0], grown[row, 1], plans[plan, 0]
        count = int(sets[first, _AXLES])
        for axle in range(count):
            masses[axle] = sets[first, _MASS] / count
            places[axle] = axle * (sets[first, _LENGTH] / max(count - 1, 1))
        for turn in range(most_axles):
            # Where the planned set would make too many axles, the first that fits takes its place.
            new, tried = plans[plan, min(turn, 1) + 1], 0
            while count + sets[new, _AXLES] > most_axles and tried < len(sets):
                new, tried = tried, tried + 1
            if count + sets[new, _AXLES] > most_axles:
                break
            if turned[layout, turn]:
                _reverse(masses, places, count)
            count = _add_set(table, new, gaps[layout, min(turn, 1)], masses, places, count)
            if turned[layout, turn]:
                _reverse(masses, places, count)


@inlined_kernel
def _add_set(table: _Table, new: int, gap: float, masses: Floats, places: Floats, count: int) -> int:
    """Put a set behind the first `count` axles, and count them again. A set with no room left weighs nothing."""
    sets, distances, allowed, least_gap = table
    axles, length, last = int(sets[new, _AXLES]), sets[new, _LENGTH], places[count - 1]
    # Length earns nothing between two rows of the table, so the vehicle is made to end on one.
    row = min(_rows_under(distances, last + gap + length - _SLACK_M), len(distances) - 1)
    end, each = max(distances[row], last + least_gap + length), sets[new, _MASS] / axles
    for added in range(axles):
        places[count + added] = end - (axles - 1 - added) * (length / max(axles - 1, 1))
        carried = 0.0
        for first in range(count - 1, -1, -1):
            carried += masses[first]
            limit = allowed[_rows_under(distances, places[count + added] - places[first] + _SLACK_M)]
            each = min(each, (limit - carried) / (added + 1))
    for added in range(axles):
        masses[count + added] = each if each >= 1e-9 else 0.0
    return count + axles


@inlined_kernel
def _rows_under(distances: Floats, distance: float) -> int:
    row = 0
    while row < len(distances) and distances[row] < distance:
        row += 1
    return row


@inlined_kernel
def _reverse(masses: Floats, places: Floats, count: int) -> None:
    length = places[count - 1]
    for front in range((count + 1) // 2):
        back = count - 1 - front
        masses[front], masses[back] = masses[back], masses[front]
        places[front], places[back] = length - places[back], length - places[front]
