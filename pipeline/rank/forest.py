"""A forest that learns how the results of rated bridges depart from their estimates."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from ..aside.learning import grow_trees, predicted_by
from ..gross_scale import to_scale

# What is known of a bridge before anyone rates it. No rating, sign or inspection interval belongs here.
NUMBERS = (
    "prior_log_odds",
    *("estimate_centre", "estimate_spread", "estimate_gross", "estimate_design_ratio"),
    *("estimate_superstructure_grade", "estimate_substructure_grade", "estimate_deck_grade"),
    *("year_built", "year_reconstructed", "longest_span_m", "total_length_m", "model_span_count", "model_continuous"),
    *("carriageway_width_m", "deck_width_m", "marked_lanes", "skew_deg", "fill_depth_m", "fracture_critical"),
    *("aadt", "heavy_pct", "state_highway", "latitude", "longitude"),
)
WORDS = ("material", "form", "form_detail", "deck_type", "estimate_loading", "road_class", "owner", "rules")

_TREES = 96
_BRIDGES_IN_A_TREE = 4000
_LEAST_LEAF = 3
_FEATURES_TRIED = 0.33
# Each column of words gives a feature for its commonest few, where enough bridges share one.
_MOST_WORDS = 10
_LEAST_WORD_COUNT = 8
# In spreads. A GROSS of 0 on a closed bridge should not outweigh all its neighbours.
_GREATEST_ERROR = 8.0
# Added to a leaf's variance, so that a few like bridges do not make it sure.
_LEAST_VARIANCE = 0.25
# A share of 0 among a few neighbours means "under about this".
_LEAST_SHARE = 0.01
# The rarest and gravest sign, the owner's own verdict, counts the most.
_WEIGHTS = {"corrected": 1.5, "fails": 1.0, "grave": 5.0}
# Where no owner's verdict is known, a GROSS under this share of the limit stands for it.
_GRAVE_SHARE = 0.7

ERROR = (to_scale(pl.col("gross_raw")) - pl.col("estimate_centre")) / pl.col("estimate_spread")
FAILS = pl.col("found_weak")
GRAVE = pl.coalesce("recorded_below_legal", pl.col("gross_raw") < _GRAVE_SHARE * pl.col("estimate_limit_pct"))


@dataclass(frozen=True)
class Forest:
    """`words` are the column and word of each yes-or-no feature; `scales` undo the scaling of the targets."""

    trees: bytes
    words: list[tuple[str, str]]
    scales: Any

    def predict(self, bridges: pl.DataFrame) -> pl.DataFrame:
        """`score`, which rises with weakness, and the corrected `centre` and `spread` of each bridge's GROSS."""
        return _prediction(bridges, predicted_by(self.trees, _features(bridges, self.words)) * self.scales)


def grow(known: pl.DataFrame, seed: int) -> tuple[Forest, pl.DataFrame]:
    """The forest, and its prediction for each of `known` from only the trees that never saw that bridge."""
    error = ERROR.clip(-_GREATEST_ERROR, _GREATEST_ERROR)
    targets = known.select(error=error, square=error**2, fails=FAILS, grave=GRAVE).cast(pl.Float64).to_numpy().round(6)
    scales = targets.std(axis=0) + 1e-6
    scales[1] *= 4  # The square is there to be averaged in each leaf more than to choose the splits.
    words = _common_words(known)
    trees, unseen = grow_trees(
        _features(known, words),
        targets / scales,
        n_estimators=_TREES,
        min_samples_leaf=_LEAST_LEAF,
        max_features=_FEATURES_TRIED,
        max_samples=min(known.height, _BRIDGES_IN_A_TREE),
        random_state=seed,
    )
    return Forest(trees, words, scales), _prediction(known, unseen * scales)


def _common_words(known: pl.DataFrame) -> list[tuple[str, str]]:
    words = []
    for column in WORDS:
        counts = known[column].drop_nulls().value_counts().filter(pl.col("count") >= _LEAST_WORD_COUNT)
        commonest = counts.sort("count", column, descending=True).head(_MOST_WORDS)
        words += [(column, word) for word in commonest[column]]
    return words


def _features(bridges: pl.DataFrame, words: list[tuple[str, str]]) -> Any:
    said = (pl.col(column).eq_missing(word).alias(f"{column}={word}") for column, word in words)
    table = bridges.select(*NUMBERS, *said).cast(pl.Float32).fill_null(-1.0)
    return np.ascontiguousarray(table.to_numpy())


def _prediction(bridges: pl.DataFrame, predicted: Any) -> pl.DataFrame:
    means = pl.DataFrame(predicted, schema=["error", "square", "fails", "grave"], orient="row")
    error, spread = pl.col("error"), pl.col("estimate_spread")

    def log_odds(share: str) -> pl.Expr:
        return ((pl.col(share) + _LEAST_SHARE) / (1 - pl.col(share) + _LEAST_SHARE)).log()

    signs = {
        "corrected": (pl.col("prior_log_odds") - error) * spread / pl.col("spread"),
        "fails": log_odds("fails"),
        "grave": log_odds("grave"),
    }
    return (
        bridges.select("estimate_centre", "estimate_spread", "prior_log_odds")
        .hstack(means)
        .with_columns(
            centre=pl.col("estimate_centre") + error * spread,
            spread=spread * ((pl.col("square") - error**2).clip(0) + _LEAST_VARIANCE).sqrt(),
        )
        .select("centre", "spread", score=pl.sum_horizontal(_WEIGHTS[name] * sign for name, sign in signs.items()))
    )
