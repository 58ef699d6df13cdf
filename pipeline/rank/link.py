"""From a score that orders bridges to the share of such bridges that need posting."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..aside.learning import rising_curves

Scores = NDArray[np.float64]

# Steps follow the shares that were found. This much of a logistic curve keeps the order within each step.
_SMOOTH_SHARE = 0.25


@dataclass(frozen=True)
class Link:
    """A logistic curve blended with an isotonic one, which passes through `shares` at `scores`."""

    slope: float
    intercept: float
    scores: Scores
    shares: Scores

    def likelihood(self, score: Scores) -> Scores:
        smooth = 1 / (1 + np.exp(-(self.slope * score + self.intercept)))
        return np.asarray(_SMOOTH_SHARE * smooth + (1 - _SMOOTH_SHARE) * np.interp(score, self.scores, self.shares))


def fit_link(score: Scores, fails: NDArray[np.bool_]) -> Link:
    return Link(*rising_curves(score, fails))
