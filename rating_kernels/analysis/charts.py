"""A value read from the points of a chart, which has any number of axes."""

from typing import NamedTuple

import numpy as np

from ..compiling import Bools, Floats


class Reading(NamedTuple):
    """A value for each place. `below` and `above` say, by place and axis, where the chart's edge stood in for it."""

    values: Floats
    below: Bools
    above: Bools


def read_chart(points: Floats, values: Floats, places: Floats) -> Reading:
    """Interpolate linearly along each axis in turn, so that curves need not share their points.

    A row of `points` or `places` has a coordinate for each axis. Nothing is extrapolated, and a place that lacks a
    coordinate reads as nan.
    """
    found = Reading(np.zeros(len(places)), np.zeros(places.shape, np.bool_), np.zeros(places.shape, np.bool_))
    if not places.shape[1]:
        return found._replace(values=np.full(len(places), values[0]))
    levels, wanted = np.unique(points[:, 0]), places[:, 0]
    found.below[:, 0], found.above[:, 0] = wanted < levels[0], wanted > levels[-1]
    for level in levels:
        weight = np.interp(wanted, levels, levels == level)
        near, on_level = weight > 0, points[:, 0] == level
        within = read_chart(points[on_level, 1:], values[on_level], places[near, 1:])
        found.values[near] += weight[near] * within.values
        found.below[near, 1:] |= within.below
        found.above[near, 1:] |= within.above
    found.values[np.isnan(wanted)] = np.nan
    return found
