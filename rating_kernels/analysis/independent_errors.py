"""Independent doubts about a rating, combined as errors in ln(rating + softening)."""

from math import log, sqrt

import numpy as np

from ..compiling import Floats, Ints, inlined_kernel, lean_kernel


def combined_errors(
    ratings: Floats, weights: Floats, multipliers: Floats, ends: Floats, cures: Ints, softening: float
) -> tuple[Floats, Floats, Ints]:
    """Each rating's centre and half-width on that scale, and the cure that would narrow it most, or -1.

    Doubt k multiplies rating i by `multipliers[k]` (low, high) to the power `weights[k, i]`. The doubts after those
    take it to `ends[j, 0, i]` and `ends[j, 1, i]`. A doubt whose entry in `cures` is -1 moves the centre and
    widens both sides. Any other adds only to the side that it threatens, so that curing it can only narrow the range.
    """
    centres, half_widths, best = np.empty(len(ratings)), np.empty(len(ratings)), np.full(len(ratings), -1, np.int64)
    curable = np.empty((cures.max(initial=-1) + 1, 2))
    _each_rating(ratings, weights, multipliers, ends, cures, softening, curable, centres, half_widths, best)
    return centres, half_widths, best


@lean_kernel
def _each_rating(
    ratings: Floats,
    weights: Floats,
    multipliers: Floats,
    ends: Floats,
    cures: Ints,
    softening: float,
    curable: Floats,
    centres: Floats,
    half_widths: Floats,
    best: Ints,
) -> None:
    scaled = len(multipliers)
    for i in range(len(ratings)):
        rating = ratings[i]
        middle, lasting, below, above = log(rating + softening), 0.0, 0.0, 0.0
        for cure in range(len(curable)):
            curable[cure, 0] = curable[cure, 1] = 0.0
        for k in range(len(cures)):
            if k >= scaled:
                low, high = ends[k - scaled, 0, i], ends[k - scaled, 1, i]
            elif weights[k, i] == 1:
                low, high = rating * multipliers[k, 0], rating * multipliers[k, 1]
            elif weights[k, i] > 0:
                low, high = rating * multipliers[k, 0] ** weights[k, i], rating * multipliers[k, 1] ** weights[k, i]
            else:
                continue
            fall, rise = _error(low, rating, softening), _error(high, rating, softening)
            if cures[k] < 0:
                middle += (fall + rise) / 2
                lasting += ((rise - fall) / 2) ** 2
            else:
                curable[cures[k], 0] += fall**2
                curable[cures[k], 1] += rise**2
                below += fall**2
                above += rise**2
        width = narrowest = sqrt(lasting + below) + sqrt(lasting + above)
        centres[i], half_widths[i] = middle + (sqrt(lasting + above) - sqrt(lasting + below)) / 2, width / 2
        for cure in range(len(curable)):
            cured = sqrt(lasting + max(0.0, below - curable[cure, 0])) + sqrt(
                lasting + max(0.0, above - curable[cure, 1])
            )
            if cured < narrowest:
                narrowest, best[i] = cured, cure


@inlined_kernel
def _error(end: float, rating: float, softening: float) -> float:
    """An end that is nan was not tried, and is no error."""
    return log((max(end, 0.0) + softening) / (rating + softening)) if abs(end - rating) > 0 else 0.0
