"""The worst vehicles that a law on axle masses allows.

A vehicle is grown from one axle set, each new set as heavy as the law allows beside those already there. Of some
thousands, the few are kept that together come close to the worst of them on every simple span.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from ..compiling import Bools, Floats
from .beams import Sections, largest_effects
from .influence import SAGGING, SHEAR
from .trains import Fleet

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
    shortest = {each.axles: each for each in sorted(law.sets, reverse=True)}
    plans = product(law.sets, shortest.values(), shortest.values())
    vehicles = [vehicle for plan in plans for vehicle in zip(*_grown(law, *plan), strict=True)]
    effects = _on_simple_spans(vehicles)
    shares = effects / effects.max(axis=0)
    uncovered, kept = np.ones(effects.shape[1], np.bool_), []
    while uncovered.any():
        best = int(((shares[:, uncovered] >= _NEAR_ENOUGH).sum(axis=1) + shares.mean(axis=1)).argmax())
        uncovered &= shares[best] < _NEAR_ENOUGH
        masses, places = vehicles[best]
        kept.append((masses[masses > 0], np.diff(places[masses > 0])))
    return kept


def _on_simple_spans(vehicles: list[tuple[Floats, Floats]]) -> Floats:
    """A row of effects for each vehicle."""
    beam, position = np.tile(np.arange(len(_SPANS_M)), len(_POSITIONS)), np.repeat(_POSITIONS, len(_SPANS_M))
    sections = Sections(
        *(_SPANS_M, np.ones_like(_SPANS_M), np.arange(len(_SPANS_M) + 1), beam, np.zeros(len(beam), np.bool_)),
        *(np.zeros_like(beam), position, np.where(position == 0, SHEAR, SAGGING)),
    )
    counts = np.array([len(masses) for masses, _ in vehicles])
    axles, places = np.zeros((2, len(vehicles), counts.max()))
    for row, vehicle in enumerate(vehicles):
        axles[row, : counts[row]], places[row, : counts[row]] = vehicle
    no, yes = np.zeros(len(counts), np.bool_), np.ones(len(counts), np.bool_)
    fleet = Fleet(axles, places, counts, no, yes, np.zeros(len(counts)), np.zeros(len(counts)))
    return largest_effects(sections, fleet, np.arange(len(counts), dtype=np.int16)[:, None].repeat(len(beam), 1))[0]


def _grown(law: MassLaw, first: AxleSet, second: AxleSet, later: AxleSet) -> tuple[Floats, Floats]:
    """A row of masses and of places for each way to lay these sets out. A set with no room left weighs nothing."""
    order = np.argsort(law.distances_m)
    # A group that is shorter than every row is held only to the first.
    shorter = np.arange(law.least_gap_m, min(law.distances_m), _SHORT_STEP_M)
    distances = np.append(shorter, np.array(law.distances_m)[order])
    allowed = np.maximum.accumulate(np.pad(np.array(law.masses)[order], (len(shorter) + 1, 0), mode="edge"))
    layouts = list(product(_GAPS, _GAPS, _ENDS))
    masses = np.full((len(layouts), first.axles), first.mass / first.axles)
    places = np.tile(np.linspace(0.0, first.length_m, first.axles), (len(layouts), 1))
    for turn in range(law.most_axles):
        fitting = [
            each for each in (later if turn else second, *law.sets) if each.axles <= law.most_axles - len(places[0])
        ]
        if not fitting:
            break
        new = fitting[0]
        gap = law.least_gap_m * np.array([layout[min(turn, 1)] for layout in layouts])
        turned = np.array([ends[turn % len(ends)] for *_, ends in layouts])
        masses, places = _reversed(masses, places, turned)
        # Length earns nothing between two rows of the table, so the vehicle is made to end on one.
        row = np.minimum(np.searchsorted(distances, places[:, -1] + gap + new.length_m - _SLACK_M), len(distances) - 1)
        end = np.maximum(distances[row], places[:, -1] + law.least_gap_m + new.length_m)
        added = end[:, None] + np.linspace(-new.length_m, 0.0, new.axles)
        lengths = added[:, None, :] - places[:, :, None]
        carried = np.cumsum(masses[:, ::-1], axis=1)[:, ::-1, None]
        room = (allowed[np.searchsorted(distances, lengths + _SLACK_M)] - carried) / np.arange(1, new.axles + 1)
        each_axle = np.clip(room.min(axis=(1, 2)), 0.0, new.mass / new.axles)
        each_axle[each_axle < 1e-9] = 0.0
        masses = np.hstack([masses, np.repeat(each_axle[:, None], new.axles, axis=1)])
        masses, places = _reversed(masses, np.hstack([places, added]), turned)
    return masses, places


def _reversed(masses: Floats, places: Floats, turned: Bools) -> tuple[Floats, Floats]:
    from_back = places[:, -1:] - places[:, ::-1]
    return np.where(turned[:, None], masses[:, ::-1], masses), np.where(turned[:, None], from_back, places)
