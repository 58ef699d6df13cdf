"""Posting flags that follow the owner's own evaluation."""

import polars as pl

from ..remarks import figure, remark_if
from ..rules import RuleSet
from .posting import CHECK_SIGN, CONSIDER_CLOSING, KEEP_CLOSED, KEEP_SIGN, POSTED
from .raising import confidence, raise_flag
from .standing import IS_CLOSED, IS_DUE, IS_PROPPED, LIMITS_LOAD, SIGN_UNREAD

_BELOW = pl.col("recorded_below_legal").fill_null(False)
_RATING = pl.format("an operating rating of {} t", figure(pl.col("_operating"), 1))


def owner_flags(rows: pl.DataFrame, rules: RuleSet) -> list[pl.DataFrame]:
    """A posting stands however it was decided. An operating rating alone makes the need for one only likely."""
    low = pl.col("_operating") < rules.urgency.legal_operating_t
    stated = _BELOW | IS_DUE | LIMITS_LOAD
    needs = stated | (low & pl.col("recorded_below_legal").is_null()).fill_null(False)
    sure = confidence(fails=needs, own_data=stated, low_end_fails=pl.lit(False))
    too_generous = (_BELOW & (pl.col("posted_weight_t") > pl.col("_operating"))).fill_null(False)
    lacks = ~IS_CLOSED & ~IS_PROPPED & (IS_DUE | ~LIMITS_LOAD | too_generous)
    step = (
        pl.when(IS_CLOSED)
        .then(pl.lit(KEEP_CLOSED))
        .when("_no_capacity")
        .then(pl.lit(CONSIDER_CLOSING))
        .when(IS_PROPPED)
        .then(pl.lit("Inspect the temporary works, and keep them in place."))
        .when(~lacks)
        .then(pl.lit(KEEP_SIGN))
        .when(SIGN_UNREAD)
        .then(pl.lit(CHECK_SIGN))
        .when(stated)
        .then(pl.lit("Put up the sign that its load rating calls for, or correct the record if one is in place."))
        .otherwise(pl.lit("Rate it for the legal loads, and post it if it falls short."))
    )
    unread = pl.when(SIGN_UNREAD & ~IS_DUE).then(pl.lit("possible")).otherwise(sure)
    found = rows.lazy().filter("_by_owner", needs)
    return [
        raise_flag(found, "posting_required", sure, pl.format("{}.", _finding()), step),
        raise_flag(found, "posting_not_in_place", pl.when(lacks).then(unread), _unsigned(), step),
        _may_lift(found, low),
    ]


def _finding() -> pl.Expr:
    least = pl.col("recorded_shortfall_pct")
    by = remark_if(least >= 1, pl.format("at least {}% ", figure(least))).fill_null("")
    finding = (
        pl.when(_BELOW)
        .then(pl.format("Its owner rates it {}below legal loads", by))
        .when(IS_DUE)
        .then(pl.lit("Its owner has found that it needs a sign"))
        .when(LIMITS_LOAD)
        .then(pl.lit("Its owner has posted it"))
        .otherwise(pl.lit("It may not carry legal loads"))
    )
    return pl.concat_str(finding, _RATING, separator=", with ", ignore_nulls=True)


def _unsigned() -> pl.Expr:
    sign = (
        pl.when(IS_DUE)
        .then(pl.lit("the sign is not in place"))
        .when(SIGN_UNREAD)
        .then(pl.lit("its sign could not be read"))
        .when(LIMITS_LOAD)
        .then(pl.format("its sign allows {}", POSTED))
        .when(pl.col("interim_measure") == "other_limit")
        .then(pl.lit("its restriction sets no load limit"))
        .otherwise(pl.lit("it is open with no sign"))
    )
    return pl.format("{}, but {}.", _finding(), sign)


def _may_lift(rows: pl.LazyFrame, low: pl.Expr) -> pl.DataFrame:
    """Only ever possible: an owner may post for vehicles, or for damage, that its rating does not show."""
    analysed = ~pl.col("operating_rating_method").is_in(["none", "judgement"])
    passes = ~pl.col("recorded_below_legal") & ~low & analysed & ~pl.col("_deteriorated")
    review = "Have an engineer check why it was posted. Leave the sign in place until then."
    return raise_flag(
        rows,
        "posting_may_lift",
        remark_if(LIMITS_LOAD & ~IS_CLOSED & ~IS_DUE & passes, "possible"),
        pl.format("It is posted, but its owner rates it for legal loads, with {}.", _RATING),
        pl.lit(review),
    )
