"""How far a result could be from what an assessment would find, and which fact would narrow that most."""

from collections.abc import Callable

import numpy as np
import polars as pl

from rating_kernels.analysis.independent_errors import combined_errors
from rating_kernels.clauses import common, ranges

from ...arrays import floats, numbers_of, series
from ...evidence.inventory import doubts
from ...evidence.inventory.doubts import Doubt, TrialEnds
from ...gross_scale import LEAST_MARGIN, SOFTENING_PCT
from ...rules import RuleSet
from ..calculation import Run, calculate, state
from ..load_cases import evaluation_loads

ENDS = ("gross_low", "gross_high", "class_low", "class_high")
# What `record_range` reads of a bridge.
RECORD_FACTS = (
    *("basis", "record", "recorded_on", "operating_rating_t", "operating_rating_method", "least_left", "most_left"),
    *("lost_inspection", "has_unread_cell"),
)

# A narrower range is the rounding of a trial that changed nothing.
_NO_WIDTH = 1e-10
_LEAST = "Least over its sections: CLASS {class_raw:.1f}%, GROSS {gross_raw:.1f}% [6.4.5]"
_AGAIN = "GROSS again with {0} at {1[low]:g} and {1[high]:g} times: {{{2}_low:.1f}}% and {{{2}_high:.1f}}%"


def with_joint_trials(rules: RuleSet, bridges: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Add `trials_low` and `trials_high` from `estimate_trials`, and the `_steps` by which it is below sound."""
    sound = rules.ranges.sound

    def moved(choose: Callable[..., pl.Expr]) -> dict[str, pl.Expr]:
        inputs = {"first": "strength", "second": "dead", "third": "fill"}
        return {place: choose("gross_raw", f"{name}_low", f"{name}_high") for place, name in inputs.items()}

    # A component that was not inspected, or that a culvert does not have, is taken as like the superstructure.
    steps = {
        f"{part}_steps": ranges.steps_below.of(
            sound=sound["grade"],
            value=pl.coalesce(f"{part}_grade", "superstructure_grade", sound["uninspected_grade"]),
            step=1,
        ).called(f"Steps of the {part}'s grade below sound")
        for part in ("superstructure", "substructure", "deck")
    }
    year = pl.col("year_built").fill_null(rules.inventory.stand_in["year"])
    return run(
        bridges,
        trials_low=ranges.joint_fall.of(rating="gross_raw", **moved(pl.min_horizontal)),
        trials_high=ranges.joint_rise.of(rating="gross_raw", **moved(pl.max_horizontal)),
        **steps,
        decade_steps=ranges.steps_below.of(sound=sound["modern_year"], value=year, step=10).called(
            "Steps of age, in decades"
        ),
    )


def estimate_spread(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """`gross_centre` and `gross_half_width` on the scale, and `gross_cure`, of bridges from `with_joint_trials`."""
    return _combined(bridges, "gross", *doubts.of_estimate(rules))


def estimate_range(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """Add the `ENDS` with their working, `next_data` and `doubts` in words, to estimates that have their spread."""
    rating, posting = evaluation_loads(rules)
    bridges = state(
        bridges,
        _LEAST,
        _AGAIN.format("the strength", rules.ranges.strength, "strength"),
        _AGAIN.format("the typical dead load", rules.ranges.dead_load, "dead"),
        _AGAIN.format("the fill that it was designed for", rules.ranges.design_fill, "fill"),
    )
    bridges = state(
        with_joint_trials(rules, bridges, calculate),
        "GROSS again with the design loading at each end of its range: {loading_low:.1f}% and {loading_high:.1f}%",
        "GROSS again with no fill, which stands for a design that allowed for it: {no_fill:.1f}%",
    )
    bridges = _with_ends(bridges, "gross", LEAST_MARGIN)
    # Both are the one net capacity over a load effect, so they move together.
    for end in ("low", "high"):
        label, has_capacity = f"{end.capitalize()} end of CLASS", pl.col("gross_raw") > 0
        scaled = common.in_proportion.of(value=f"gross_{end}", own="class_raw", reference="gross_raw")
        by_factors = ranges.class_at_gross.of(
            gross=f"gross_{end}",
            live_factor=posting.load_factor,
            posting_effect=posting.demand,
            overload_factor=rating.load_factor,
            rating_effect=rating.demand,
        )
        bridges = calculate(bridges, where=has_capacity, **{f"class_{end}": scaled.called(label).citing("range")})
        bridges = calculate(bridges, where=~has_capacity, **{f"class_{end}": by_factors.called(label)})
    return bridges.with_columns(
        next_data=pl.col("gross_cure").fill_null(pl.lit(doubts.MEMBER_DATA)),
        doubts=_in_words(bridges, doubts.of_estimate(rules)[0]),
    )


def record_range(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """As `estimate_range`, for records with their `TRIAL_ENDS`. A result in no doubt is its own low and high.

    A design rating has no range.
    """
    bridges = state(bridges, _LEAST)
    listed: dict[str, Doubt] = {}
    for measure in ("gross", "class"):
        multipliers, trials = doubts.of_record(rules, measure)
        listed |= {doubt.name: doubt for doubt in multipliers}
        bridges = state(
            bridges.hstack(_combined(bridges, measure, multipliers, trials)),
            f"{measure.upper()} again with the most and the least that may have been lost or added since the rating:"
            f" {{{measure}_weakest:.1f}}% and {{{measure}_strongest:.1f}}% [assumed]",
        )
        bridges = _with_ends(bridges, measure, 0.0)
    next_data = pl.coalesce("gross_cure", "class_cure", pl.lit(doubts.MEMBER_DATA))
    bridges = bridges.with_columns(next_data=next_data, doubts=_in_words(bridges, list(listed.values())))
    return bridges.with_columns(pl.when(pl.col("basis") == "recorded").then(pl.col(*ENDS, "next_data")))


def _with_ends(bridges: pl.DataFrame, measure: str, margin: float) -> pl.DataFrame:
    result, centre, half_width = (f"{measure}_{part}" for part in ("raw", "centre", "half_width"))
    ranged = (pl.col(half_width) > _NO_WIDTH) | (margin > 0)
    line = (
        f"Those trials and the note's multipliers, as independent errors in the logarithm of {measure.upper()} plus"
        f" {SOFTENING_PCT:g}: centre {{{centre}:.4f}}, half-width {{{half_width}:.4f}} [range]"
    )
    bridges = state(bridges.with_columns(**{f"{measure}_{end}": result for end in ("low", "high")}), line, where=ranged)
    ends = {
        f"{measure}_{end}": formula.of(
            centre=centre, half_width=half_width, softening=SOFTENING_PCT, margin=margin, rating=result
        ).called(f"{end.capitalize()} end of {measure.upper()}")
        for end, formula in (("low", ranges.low_end), ("high", ranges.high_end))
    }
    return calculate(bridges, where=ranged, **ends)


def _combined(bridges: pl.DataFrame, measure: str, listed: list[Doubt], trials: list[TrialEnds]) -> pl.DataFrame:
    named = [*(doubt.cure for doubt in listed), *(trial.cure for trial in trials)]
    cures = list(dict.fromkeys(filter(None, named)))
    weights = _matrix(bridges, [doubt.weight for doubt in listed])
    ends = _matrix(bridges, [end for trial in trials for end in (trial.low, trial.high)])
    centre, half_width, best = combined_errors(
        floats(bridges, f"{measure}_raw"),
        weights,
        np.array([[doubt.multipliers["low"], doubt.multipliers["high"]] for doubt in listed], np.float64),
        ends.reshape(len(trials), 2, bridges.height),
        np.array([cures.index(cure) if cure else -1 for cure in named], np.int64),
        SOFTENING_PCT,
    )
    cure = pl.Series(f"{measure}_cure", [*cures, None], pl.String).gather(best)
    return pl.DataFrame([series(f"{measure}_centre", centre), series(f"{measure}_half_width", half_width), cure])


def _matrix(bridges: pl.DataFrame, columns: list[pl.Expr]) -> np.ndarray:
    """A row for each expression; null becomes nan."""
    values = bridges.select(column.alias(str(number)) for number, column in enumerate(columns))
    return np.array([numbers_of(column) for column in values]).reshape(len(columns), bridges.height)


def _in_words(bridges: pl.DataFrame, listed: list[Doubt]) -> pl.Series:
    """The multipliers that apply to each bridge, for the note beside the working. Like bridges share one text."""
    moving = [doubt for doubt in listed if set(doubt.multipliers.values()) != {1}]
    weights = bridges.select(doubt.weight.alias(str(number)) for number, doubt in enumerate(moving))
    alike = weights.with_row_index("row").group_by(weights.columns).agg("row")

    def words(doubt: Doubt, weight: pl.Expr) -> pl.Expr:
        text = f"{doubt.name.replace('_', ' ')} {doubt.multipliers['low']:g} to {doubt.multipliers['high']:g}"
        raised = pl.format(text + " to the power {}", weight.round(2))
        return pl.when(weight == 1).then(pl.lit(text)).when(weight > 0).then(raised)

    each = (words(doubt, pl.col(str(number)).cast(pl.Float64)) for number, doubt in enumerate(moving))
    listing = pl.concat_str(each, separator=", ", ignore_nulls=True).replace("", None)
    said = alike.select("row", doubts=pl.lit("Multipliers for the range: ") + listing)
    return said.explode("row").sort("row")["doubts"]
