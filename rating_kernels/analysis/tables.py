"""A value read from a table of a standard."""

from collections.abc import Sequence

import numpy as np

from ..compiling import Floats


def read_table(places: Floats, entries: Sequence[float], values: Sequence[float]) -> Floats:
    """The value at each place, on a straight line between the rising `entries`. Beyond them it stays level."""
    return np.asarray(np.interp(places, entries, values))
