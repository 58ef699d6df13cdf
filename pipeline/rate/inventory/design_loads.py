"""One lane's effect of a design loading, with its own impact, at each station."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from rating_kernels.clause import Call
from rating_kernels.clauses import back_calculation, buried_spans, impact
from rating_kernels.compiling import Floats, Ints

from ...arrays import bools, floats, ints, series
from ...evidence.inventory.loadings import method_factor
from ...rules import RuleSet
from ..calculation import Run, evaluate, stated
from ..envelopes import EFFECTS, UNIT_DEAD_LOAD, Stations, Train
from ..load_cases import design_trains
from .stations import IS_SPREAD, axle_share, with_axle_share, with_facts

_IS_BURIED = pl.col("model_fill_m").is_not_null()


def with_line_effects(rules: RuleSet, rows: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """Add `unit_effect` of 1 kN/m, and the worst train of the `design`, `overload` and `operating` loads.

    Each of those has a `_loading`, an `_effect` on the line model, and the `_lane_load` that is part of it.
    """
    rows = with_facts(rows, bridges, "loading", "operating_loading").rename({"loading": "design_loading"})
    rows = with_design_axle_share(rules, with_axle_share(rules, rows, evaluate), evaluate).with_columns(
        overload_loading=pl.when(method_factor(rules, "design_loading", "overload_factor") > 0).then("design_loading")
    )
    # Most operating ratings are against the loading that the bridge was designed for.
    same = (pl.col("operating_loading") == pl.col("design_loading")) & ~IS_SPREAD
    trains, listed = _listed_trains(rules)
    turns = {
        "unit": np.zeros((1, rows.height), np.int16),
        "design": listed[:, _case(rows, pl.col("design_loading"))],
        "overload": np.where(bools(rows, pl.col("overload_loading").is_not_null()), 1, -1)[None],
        "operating": listed[:, _case(rows, pl.when(~same).then("operating_loading"))],
    }
    effects = Stations(bridges, rows, ints(rows, "row")).located(trains, np.concatenate(list(turns.values())))[0]
    found = dict(zip(turns, np.split(effects, np.cumsum([len(each) for each in turns.values()])[:-1]), strict=True))
    rows = rows.with_columns(series("unit_effect", found.pop("unit")[0]))
    lane_loads = np.array([train.lane_kn_per_m for train in trains], np.float64)
    for load, whole in found.items():
        rows = _with_worst_train(rules, rows, load, whole, lane_loads[turns[load]])
    return rows.with_columns(
        pl.when(same).then(f"design_{part}").otherwise(f"operating_{part}").alias(f"operating_{part}")
        for part in ("effect", "lane_load")
    )


def with_design_axle_share(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Add `design_axle_share`, for the lanes that a culvert was designed for."""
    share = axle_share(rules, "lanes_designed").called("Share of an axle's effect left in the design")
    differs = IS_SPREAD & (pl.col("lanes_designed") != pl.col("lanes_loaded"))
    return run(rows.with_columns(design_axle_share="axle_share"), where=differs, design_axle_share=share)


def with_loading_effect(rules: RuleSet, rows: pl.DataFrame, load: str, run: Run) -> pl.DataFrame:
    """A load's `_effect`, less what any fill takes off it."""
    line = f"Largest effect of one lane of the {load} load, before impact on the whole of it = {{{load}_effect:.1f}}"
    buried = _IS_BURIED & pl.col(f"{load}_effect").is_not_null()
    return run(stated(run, rows, line), where=buried, **{f"{load}_effect": _under_fill(rules, load)})


def with_loading_impact(rules: RuleSet, rows: pl.DataFrame, load: str, run: Run) -> pl.DataFrame:
    """Add the `_impact` that a load's own code puts on the whole of it."""
    law = {
        part: method_factor(rules, f"{load}_loading", f"impact_{part}") for part in ("numerator_m", "offset_m", "most")
    }
    name, label = f"{load}_impact", f"Impact on the {load} load"
    damped = impact.buried_impact.of(impact=name, fill_m=pl.col("model_fill_m"), vanishing_m=rules.loads.impact_fill_m)
    rows = run(rows, **{name: back_calculation.design_impact.of(**law, span_m=pl.col("span_m")).called(label)})
    return run(rows, where=_IS_BURIED & pl.col(name).is_not_null(), **{name: damped.called(f"{label} under fill")})


def _under_fill(rules: RuleSet, load: str) -> Call:
    return buried_spans.buried_effect.of(
        lane_kn_per_m=pl.col(f"{load}_lane_load"),
        unit_effect=pl.col("unit_effect"),
        effect=f"{load}_effect",
        axle_share=pl.col("axle_share" if load == "operating" else "design_axle_share"),
        axle_impact=0.0 if load == "overload" else method_factor(rules, f"{load}_loading", "axle_impact"),
        fill_m=pl.col("model_fill_m"),
        vanishing_m=rules.loads.impact_fill_m,
    ).called(f"Effect of the {load} load under fill")


def _with_worst_train(rules: RuleSet, rows: pl.DataFrame, load: str, whole: Floats, lane_loads: Floats) -> pl.DataFrame:
    """Of a row of effects and lane loads for each train, those of the worst. That is judged after any fill."""
    names, felt, buried = (f"{load}_effect", f"{load}_lane_load"), whole.copy(), bools(rows, _IS_BURIED)
    if len(whole) > 1 and buried.any():
        under = rows[[f"{load}_loading", "unit_effect", "axle_share", "design_axle_share", "model_fill_m"]].filter(
            buried
        )
        for turn, tried in enumerate(zip(whole[:, buried], lane_loads[:, buried], strict=True)):
            relieved = evaluate(under.hstack(list(map(series, names, tried))), felt=_under_fill(rules, load))
            felt[turn, buried] = floats(relieved, "felt")
    worst = np.nan_to_num(felt, copy=False, nan=-np.inf).argmax(axis=0), np.arange(rows.height)
    return rows.with_columns(map(series, names, (whole[worst], lane_loads[worst])))


def _case(rows: pl.DataFrame, loading: pl.Expr) -> Ints:
    """Each station's column of `_listed_trains`."""
    return ints(rows, loading.to_physical().cast(pl.Int64) * len(EFFECTS.categories) + pl.col("effect").to_physical())


def _listed_trains(rules: RuleSet) -> tuple[list[Train], NDArray[np.int16]]:
    """The unit load, the overload, and then the loadings' trains; and a table of their places in that list.

    The table has a column for each loading and effect, filled out with -1, and a last one for no loading.
    """
    cases = [_trains(rules, name, effect) for name in rules.design.loadings for effect in EFFECTS.categories]
    trains = [UNIT_DEAD_LOAD, Train(**rules.design.overload)]
    listed = np.full((max(map(len, cases)), len(cases) + 1), -1, np.int16)
    for column, case in enumerate(cases):
        listed[: len(case), column] = range(len(trains), len(trains) + len(case))
        trains += case
    return trains, listed


def _trains(rules: RuleSet, name: str, effect: str) -> list[Train]:
    """A loading's trains for one effect, with any impact that its code puts on the axles alone."""
    on_axles = rules.design.methods[rules.design.loadings[name]["method"]]["axle_impact"]
    return [train.with_impact(on_axles) for _, train, effects in design_trains(rules, name) if effect in effects]
