"""Axle trains, and the arrays in which kernels take several of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiling import Bools, Floats, Ints

# For each turn and each section, a row of the fleet or -1.
Turns = NDArray[np.int32]


@dataclass(frozen=True)
class Train:
    """One lane's load: axles, a lane load laid only where adverse, and a permanent load laid on every span."""

    axles_kn: Sequence[float] = ()
    spacings_m: Sequence[float] = ()
    lane_kn_per_m: float = 0.0
    permanent_kn_per_m: float = 0.0

    def scaled(self, force: float, length: float = 1.0) -> "Train":
        """The same train at another size, or in other units."""
        axles, spacings = (force * axle for axle in self.axles_kn), (length * gap for gap in self.spacings_m)
        spread = force / length
        return Train(tuple(axles), tuple(spacings), spread * self.lane_kn_per_m, spread * self.permanent_kn_per_m)

    def with_impact(self, allowance: float) -> "Train":
        """With a dynamic allowance, such as 0.33, on its axles alone."""
        return replace(self, axles_kn=self.scaled(1 + allowance).axles_kn)

    @property
    def symmetric(self) -> bool:
        return self.axles_kn == self.axles_kn[::-1] and self.spacings_m == self.spacings_m[::-1]

    @property
    def presses_down(self) -> bool:
        return min(*self.axles_kn, self.lane_kn_per_m, self.permanent_kn_per_m) >= 0


class Fleet(NamedTuple):
    """Train t has the first `counts[t]` of its `axles` (kN) at its `places` (m), and crosses both ways."""

    axles: Floats
    places: Floats
    counts: Ints
    symmetric: Bools
    presses_down: Bools
    lane_loads: Floats
    permanent_loads: Floats


def fleet_of(trains: Sequence[Train]) -> Fleet:
    counts = np.array([len(train.axles_kn) for train in trains], np.int64)
    axles, places = np.zeros((2, len(trains), counts.max(initial=1)))
    for row, train in enumerate(trains):
        axles[row, : counts[row]] = train.axles_kn
        places[row, 1 : max(1, counts[row])] = list(accumulate(train.spacings_m))
    return Fleet(
        *(axles, places, counts),
        np.array([train.symmetric for train in trains], np.bool_),
        np.array([train.presses_down for train in trains], np.bool_),
        np.array([train.lane_kn_per_m for train in trains], np.float64),
        np.array([train.permanent_kn_per_m for train in trains], np.float64),
    )


def every_turn(trains: int, sections: int) -> Turns:
    """Each train takes a turn at every section."""
    return np.arange(trains, dtype=np.int32)[:, None].repeat(sections, axis=1)
