"""How the rule set's likelihoods and the learned ones fare on rated bridges whose results are held out.

A trial has `fails`, `grave`, the likelihoods `prior` and `learned`, and whether each one's range holds the result.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

from ..aside.learning import Numbers, roc_curve

LEAST_OF_EACH_KIND = 10

_GAIN_SHARES = [step / 50 for step in range(51)]
# A step is this share of the Brier score, or this much AUC. Learning must gain one in all, and not lose one of AUC.
_BRIER_STEP = 0.02
_AUC_STEP = 0.01


def found_by(weak: NDArray[np.bool_], score: ArrayLike, shares: Sequence[float]) -> list[float]:
    """The share of weak bridges found by assessing each share of the list from the top. Ties are drawn by lot."""
    of_sound, of_weak = roc_curve(weak, score)
    return list(map(float, np.interp(shares, of_weak * weak.mean() + of_sound * (1 - weak.mean()), of_weak)))


def measured(trial: pl.DataFrame) -> dict[str, Any]:
    """The figures for the manifest."""
    fails = trial["fails"].to_numpy()
    skill: dict[str, Any] = {"gain_curve": {"assessed": _GAIN_SHARES}}
    for name in ("prior", "learned"):
        likelihood = trial[name].to_numpy()
        figures = {
            "auc": _auc(fails, likelihood),
            "top_fifth": found_by(fails, likelihood, [0.2])[0],
            "brier": _brier(fails, likelihood),
            "range_coverage": trial[f"{name}_holds"].to_numpy().mean(),
        }
        skill[name] = {figure: round(float(value), 4) for figure, value in figures.items()}
        skill["gain_curve"][name] = [round(share, 4) for share in found_by(fails, likelihood, _GAIN_SHARES)]
    return skill


def gains(trial: pl.DataFrame) -> bool:
    """Whether held-out likelihoods beat a constant one, and the rule set's in accuracy or in order."""
    fails, prior, learned = (trial[name].to_numpy() for name in ("fails", "prior", "learned"))
    if _brier(fails, learned) > (1 - _BRIER_STEP) * fails.var():
        return False
    verdicts = [weak for weak in (fails, trial["grave"].to_numpy()) if LEAST_OF_EACH_KIND <= weak.sum() < len(weak)]
    order = np.mean([_auc(weak, learned) - _auc(weak, prior) for weak in verdicts]) / _AUC_STEP
    accuracy = (1 - _brier(fails, learned) / max(_brier(fails, prior), 1e-12)) / _BRIER_STEP
    return bool(order + accuracy >= 1 and order > -1)


def _auc(weak: NDArray[np.bool_], score: Numbers) -> float:
    of_sound, of_weak = roc_curve(weak, score)
    return float(np.trapezoid(of_weak, of_sound))


def _brier(fails: NDArray[np.bool_], likelihood: Numbers) -> float:
    return float(np.mean((likelihood - fails) ** 2))
