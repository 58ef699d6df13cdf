"""Envelopes of the evaluation loads along a bridge's stored line model, given only where they match its checks."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from ..arrays import series
from ..rate.envelopes import Stations, as_modelled
from ..rate.load_cases import LaneLoad, evaluation_loads
from ..rules import RuleSet

_MOST_SPANS = 7
_STEPS_A_SPAN = 60
_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Envelopes:
    """`curves` and `checks` have `x_m`, `effect` and a column for each of `loads`; `supports_m` bound what is drawn."""

    loads: list[str]
    curves: pl.DataFrame
    checks: pl.DataFrame
    supports_m: list[float]
    first_span: int
    span_count: int
    compared: int


def envelopes(model: pl.DataFrame, checks: pl.DataFrame, rules: RuleSet) -> Envelopes | str:
    """One bridge's envelopes, or why there are none."""
    if not rules.loads_line_models:
        return "Its rule set does not load it on a line model."
    if model.is_empty() or model["spans_m"][0] is None:
        return "Its spans are not known."
    beam, loads = as_modelled(model.lazy()).collect(), evaluation_loads(rules).lane_loads
    stored = _with_effects(beam, checks.filter(pl.col("component") == "main").drop_nulls(loads[0].effect), loads)
    agrees = [pl.col(load.name).is_close(pl.col(load.effect), rel_tol=_TOLERANCE, abs_tol=1e-6) for load in loads]
    if (differing := stored.filter(~pl.all_horizontal(agrees).fill_null(False))).height:
        return (
            f"The stored effects for “{differing['check'][0]}” are not those of the plain line model, so its envelopes "
            "would mislead. The working below says how the effects were found."
        )
    if stored["as_simple_span"].any() and model["continuous"][0]:
        if not stored["as_simple_span"].fill_null(False).all():
            return "Some checks load it as continuous and others as simple spans, so no one envelope shows them all."
        beam = beam.with_columns(model_continuous=False)

    spans = model["spans_m"][0].to_numpy()
    governing = stored.sort("gross_raw", nulls_last=True)["span"].first()
    middle = governing - 1 if isinstance(governing, int) else int(spans.argmax())
    first = max(0, min(middle - _MOST_SPANS // 2, len(spans) - _MOST_SPANS))
    drawn = range(first + 1, min(first + _MOST_SPANS, len(spans)) + 1)
    supports = np.concatenate([[0.0], spans.cumsum()])
    start = pl.lit(pl.Series(supports)).gather(pl.col("span") - 1)
    x = start + pl.col("at") * (pl.lit(pl.Series(supports)).gather("span") - start)
    curves = _with_effects(beam, _stations(model, drawn), loads)
    names = [load.name for load in loads]
    as_stored = (pl.col(load.effect).alias(load.name) for load in loads)
    return Envelopes(
        names,
        curves.select("effect", *names, x_m=x),
        stored.filter(pl.col("span").is_in(list(drawn))).select("effect", *as_stored, x_m=x),
        supports[first : drawn[-1] + 1].tolist(),
        drawn[0],
        len(spans),
        stored.height,
    )


def _stations(model: pl.DataFrame, spans: range) -> pl.DataFrame:
    axes = {
        "effect": ["sagging", "hogging", "shear"],
        "span": list(spans),
        "position": np.linspace(0, 1, _STEPS_A_SPAN + 1),
    }
    rows = model.select("bridge_id")
    for name, values in axes.items():
        rows = rows.join(pl.DataFrame({name: values}), how="cross", maintain_order="left_right")
    return rows


def _with_effects(beam: pl.DataFrame, rows: pl.DataFrame, loads: list[LaneLoad]) -> pl.DataFrame:
    """Add each load's effect under its name, and `at`, where along its span the first of them acts."""
    stations = Stations(beam, rows)
    at = stations.located([loads[0].train], np.zeros(rows.height, np.int64))[1]
    return rows.with_columns(*(series(load.name, stations.effects(load.train)) for load in loads), series("at", at))
