"""The fitting and scoring that scikit-learn does."""

import pickle
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .process import aside

Numbers = NDArray[np.float64]


def load_scikit_learn() -> None:
    """Import what is used here, which takes a second or two."""
    import_module("sklearn.ensemble")
    import_module("sklearn.isotonic")


@aside
def grow_trees(features: ArrayLike, targets: Numbers, **options: Any) -> tuple[bytes, Numbers]:
    """Extremely randomised trees, and what those that never saw each row predict for it.

    The trees are pickled, so that they can be held and passed on without scikit-learn.
    """
    from sklearn.ensemble import ExtraTreesRegressor

    trees = ExtraTreesRegressor(bootstrap=True, oob_score=True, n_jobs=-1, **options).fit(features, targets)
    trees.set_params(n_jobs=None)  # Predictions added up in the order that threads finish would not repeat.
    return pickle.dumps(trees, pickle.HIGHEST_PROTOCOL), trees.oob_prediction_


@aside
def predicted_by(trees: bytes, features: ArrayLike) -> Numbers:
    return np.asarray(pickle.loads(trees).predict(features))


@aside
def rising_curves(score: Numbers, fails: NDArray[np.bool_]) -> tuple[float, float, Numbers, Numbers]:
    """The slope and intercept of a logistic curve, and the scores and shares at the corners of an isotonic one."""
    from sklearn.isotonic import IsotonicRegression
    from sklearn.linear_model import LogisticRegression

    line, steps = LogisticRegression().fit(score[:, None], fails), IsotonicRegression().fit(score, fails)
    return float(line.coef_[0, 0]), float(line.intercept_[0]), steps.X_thresholds_, steps.y_thresholds_


@aside
def roc_curve(weak: NDArray[np.bool_], score: ArrayLike) -> tuple[Numbers, Numbers]:
    """The shares of the sound and of the weak that score above each threshold."""
    from sklearn import metrics

    of_sound, of_weak, _ = metrics.roc_curve(weak, score)
    return of_sound, of_weak
