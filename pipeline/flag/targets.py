"""Whether a bridge's CLASS and Grade meet what its route needs, and whether it was rated at all."""

import polars as pl

from ..evidence.bases import EARLIER_RATINGS
from ..findings import as_typed
from ..rate import rounding
from ..rules import RuleSet
from ..schema import was_unread
from .facts import in_words
from .raising import by_confidence, confidence, raise_flag
from .standing import CONDITION_GUESSED, FIND_NEXT, OWN_DECK, OWN_MEMBERS, SIGN_COLUMNS, TYPICAL_DECK


def class_flags(rows: pl.DataFrame) -> pl.DataFrame:
    """A target above the cap on recorded CLASS is compared with the uncapped value."""
    target = pl.col("_target_class")
    value = rounding.whole_percent(pl.coalesce("class_raw", "class_at_most"))
    low = rounding.whole_percent(pl.col("class_low"))
    own = OWN_MEMBERS | ((pl.col("basis") == "recorded") & pl.col("recorded_class_pct").is_not_null())
    wanted = pl.format("{}%", as_typed(target, pl.Float64()))
    return raise_flag(
        rows,
        "class_below_target",
        confidence(fails=value < target, own_data=own, low_end_fails=low < target),
        _against("CLASS", pl.format("{}%", value), pl.format("{}%", low), wanted, "lost_main"),
        by_confidence(
            "Limit overweight permits to its CLASS, and assess it for strengthening.",
            "Assess its main members.",
            FIND_NEXT,
        ),
    )


def grade_flags(rows: pl.DataFrame, rules: RuleSet) -> pl.DataFrame:
    target = pl.col("_target_grade")
    value = pl.coalesce("deck_grade", rounding.deck_grade(pl.col("dcf_at_most"), rules))
    low = rounding.deck_grade(pl.col("dcf_low"), rules)
    return raise_flag(
        rows,
        "deck_grade_below_target",
        confidence(fails=value > target, own_data=OWN_DECK, low_end_fails=(low > target) & ~TYPICAL_DECK),
        _against("Deck Grade", value, low, target, "lost_deck"),
        by_confidence(
            "Limit overweight axles to its Grade, and assess the deck for strengthening.",
            "Measure and assess the deck.",
            "Supply the deck's dimensions and reinforcement.",
        ),
    )


def not_rated_flags(rows: pl.DataFrame) -> pl.DataFrame:
    """A bridge, or a part of it, has no result. One that lost an inspection has a result that may be too high."""
    unrated = pl.col("status").is_in(["not_rated", "rejected"]) | (
        pl.col("deck_in_doubt") & ~pl.col("deck_condition_guessed")
    )
    lost = pl.any_horizontal(pl.col("lost_main", "lost_deck", "lost_linkage").fill_null(True))
    supply = "Supply the missing data or an earlier rating, or assess it."
    mend = "Mend the rows named in the findings."
    reason = in_words(pl.col("reason"))
    action = (
        pl.when(lost)
        .then(pl.lit(mend))
        .when(pl.col("_deteriorated"))
        .then(pl.lit("Assess it, or supply an earlier rating that allows for its condition."))
        .otherwise(reason.str.extract(r"(Give [^.]*\.)").fill_null(supply))
    )
    doubt = (
        pl.when(CONDITION_GUESSED)
        .then(pl.lit("An inspection could not be used in full, so its condition is not known."))
        .otherwise(pl.lit("Its recorded rating, sign or scour could not be read, so it may be worse than is shown."))
    )
    in_doubt = CONDITION_GUESSED | was_unread(*EARLIER_RATINGS, *SIGN_COLUMNS, "recorded_below_legal", "scour")
    return raise_flag(
        rows,
        "not_rated",
        confidence(fails=unrated | lost, own_data=pl.lit(True), low_end_fails=in_doubt),
        by_confidence(reason, reason, doubt),
        by_confidence(action, action, mend),
    )


def _against(measure: str, value: pl.Expr, low: pl.Expr, target: pl.Expr, lost: str) -> pl.Expr:
    known = pl.when(lost).then(pl.format("is at most {}", value)).otherwise(pl.format("is {}", value))
    finding = by_confidence(known, pl.format("is estimated at {}", value), pl.format("could be as low as {}", low))
    return pl.format(f"{measure} {{}}, against a target of {{}}.", finding, target)
