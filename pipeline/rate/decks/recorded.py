"""Decks with an earlier evaluation, or designed to the rating load's own standard (6.1.3 b)."""

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import common, decks

from ...remarks import figure, remark_if, sentences
from ...rules import RuleSet
from ..calculation import calculate, state
from ..load_cases import evaluation_loads
from ..outcome import Outcome, as_checks, verdict
from ..rounding import deck_grade
from .axles import usual_axle
from .evaluation import with_reserve
from .worsening import with_share_left

_GRADE, _AXLE, _WORSENED = pl.col("recorded_deck_grade"), pl.col("recorded_axle_kg"), pl.col("phi") < 1


def rate_recorded(rules: RuleSet, bridges: pl.DataFrame) -> Outcome:
    """The recorded Grade and axle limit of each of `bridges`, scaled down where the deck has worsened since.

    A Grade is a band, so it gives no DCF: the band's lower limit is what is scaled.
    """
    least = {name: float(dcf) for name, dcf in rules.reporting.grades.items()}
    rows = bridges.with_columns(least_dcf=pl.when(_GRADE.is_not_null()).then(_GRADE.replace_strict(least, default=0.0)))
    rows = calculate(
        state(with_share_left(rules, rows), "Least DCF of the recorded Grade = {least_dcf:.2f} [Table 6.9]"),
        dcf=common.factored.of(factor="phi", value="least_dcf").called("Least DCF now").citing("Table 6.9"),
        axle_raw_kg=common.factored.of(factor="phi", value="recorded_axle_kg").called("Axle load in kg"),
    )
    rows = _with_low_end(rules, _with_reserve_of_grade_a(rules, rows), min(least.values()))
    rows = with_reserve(rules, rows).with_columns(deck_grade=deck_grade(pl.col("dcf"), rules))
    summary = rows.select(
        *("bridge_id", "deck_grade", "axle_raw_kg", "dcf_low", "axle_low_kg"),
        deck_basis=pl.lit("recorded"),
        deck_method=pl.lit("an earlier evaluation, as there are no panel data"),
        assumptions=_assumptions(),
        next_data=remark_if(_AXLE.is_null() & pl.col("axle_low_kg").is_not_null(), "recorded_axle_kg"),
    )
    checks = rows.with_columns(
        *_labels("recorded rating", "6.5.5", "recorded"),
        outcome=verdict(pl.col("reserve")),
        note=pl.format("Recorded as Grade {}, now {}", _GRADE, "deck_grade"),
    )
    return Outcome(summary, as_checks(checks.drop("dcf")))


def rate_by_design(bridges: pl.DataFrame) -> Outcome:
    ids = bridges.select("bridge_id")
    summary = ids.with_columns(
        deck_basis=pl.lit("design"), deck_grade=pl.lit("A"), deck_method=pl.lit("its design loading (6.1.3 b)")
    )
    checks = ids.with_columns(*_labels("design capacity", "6.1.3", "design"), outcome=pl.lit("pass"))
    line = "Designed to HN-HO-72, and the deck is not deteriorated: Grade A [6.1.3 b]"
    return Outcome(summary, as_checks(state(checks, line)))


def _with_low_end(rules: RuleSet, rows: pl.DataFrame, least_dcf: float) -> pl.DataFrame:
    """A slab's dead load stays as its strength falls, and a low Grade alone implies an axle limit."""
    legal = rules.reporting.legal_axle_kg
    rows = calculate(
        rows,
        where=_WORSENED,
        low_share=decks.share_left_after_dead_load.of(share="phi", dead_share=rules.decks.recorded_dead_share),
        dcf_low=common.factored.of(factor="low_share", value="least_dcf").called("DCF at the low end"),
        axle_low_kg=common.factored.of(factor="low_share", value="recorded_axle_kg").called("Axle load at the low end"),
    )
    # Grade E has no lower limit, so the upper one stands for it.
    graded = common.factored.of(
        factor=pl.col("low_share").fill_null(1.0), value=pl.col("least_dcf").clip(least_dcf)
    ).called("DCF that stands for the Grade")
    rows = calculate(rows, where=_AXLE.is_null(), graded_dcf=graded, axle_low_kg=_axle_of(rules, "graded_dcf"))
    return rows.with_columns(pl.when(_AXLE.is_not_null() | (pl.col("axle_low_kg") < legal)).then("axle_low_kg"))


def _with_reserve_of_grade_a(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Grade A has no upper limit, so the axle limit of a concrete deck shows how much reserve it had to lose."""
    return calculate(
        rows,
        where=_WORSENED & (_GRADE == "A") & _AXLE.is_not_null() & (pl.col("deck_type") == "concrete"),
        full_axle_kg=_axle_of(rules, 1.0).called("Axle load of a DCF of 1"),
        by_axle=common.ratio.of(capacity="axle_raw_kg", demand="full_axle_kg").called("DCF by the axle load"),
        dcf=common.greater.of(first="dcf", second="by_axle").called("DCF for the Grade"),
    )


def _axle_of(rules: RuleSet, dcf: str | float) -> Call:
    rating, posting = evaluation_loads(rules)
    return decks.axle_of_dcf.of(
        dcf=dcf,
        legal_kg=rules.reporting.legal_axle_kg,
        posting_share=rules.decks.posting_strength_share,
        overload_factor=rating.load_factor,
        rating_kn=usual_axle(rules, rating.name).wheel_kn,
        live_load_factor=posting.load_factor,
        posting_kn=usual_axle(rules, posting.name).wheel_kn,
    )


def _assumptions() -> pl.Expr:
    then = pl.col("condition_then")
    return sentences(
        remark_if(
            _WORSENED, pl.format("Recorded deck rating scaled by {} for its condition", figure(pl.col("phi"), 2))
        ),
        remark_if(
            _WORSENED & then.is_null() & pl.col("crr_pct_then").is_null(),
            "Deck taken as fair when its rating was recorded",
        ),
        remark_if(
            pl.col("recorded_on").is_null() & pl.col("recorded_condition").is_null(),
            pl.format("Recorded deck rating is undated, and taken as made when it was {}", then),
        ),
        remark_if(pl.col("fill_depth_m") > 0, "The recorded deck rating is taken to allow for the fill"),
        remark_if(pl.col("impact_factor").is_not_null(), "The measured impact is not used on a recorded deck rating"),
        remark_if(_AXLE.is_null(), "No axle limit is recorded for the deck"),
        remark_if(_GRADE.is_null(), "No Grade is recorded for the deck"),
    )


def _labels(check: str, clause: str, basis: str) -> list[pl.Expr]:
    labels = {"component": "deck", "item_id": "deck", "check": check, "clause": clause, "basis": basis}
    return [pl.lit(text).alias(name) for name, text in labels.items()]
