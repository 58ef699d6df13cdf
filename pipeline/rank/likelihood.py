"""The likelihood that an assessment made today, under a bridge's own law, would call for a sign."""

from datetime import date

import polars as pl

from ..evidence.bases import BY_MEMBERS, MEMBER_BASES
from ..gross_scale import logistic, spread_of, to_scale
from ..rules import RuleBook, RuleSet
from ..schema import with_blanks
from .fitted import shipped_model

EVENT = "An assessment made today, under the bridge's own law, would call for a sign"

LIMIT = to_scale(pl.col("estimate_limit_pct"))
HAS_RESULT = pl.col("basis").is_in([*MEMBER_BASES, "recorded"]).fill_null(False)
IS_ESTIMATED = pl.col("estimate_centre").is_not_null() & (pl.col("basis").fill_null("inventory") == "inventory")
HAS_FAILED = pl.col("failed_part").is_not_null() | pl.col("deck_failed")

# Absent where no bridge of a partition has a back-calculation, as under BD 21.
_ESTIMATE_COLUMNS = {
    **{f"estimate_{name}": pl.Float64 for name in ("centre", "spread", "gross", "design_ratio", "coverage")},
    **{f"estimate_{name}_grade": pl.Float64 for name in ("superstructure", "substructure", "deck")},
    **dict.fromkeys(("estimate_limit_pct", "estimate_legal_axle_kg", "legal_factor", "legal_factor_low"), pl.Float64),
    "estimate_loading": pl.String,
}

# A confirmed result is all but certain. What is left orders bridges by how far they are from the limit.
_CONFIRMED_DOUBT = 0.02
_FALL_WITH_RESERVE = 4
_EXEMPT_RESERVE = 2.0
# Where nothing speaks either way, or the evidence contradicts itself.
_EVEN = 0.5


def with_odds(assessed: pl.DataFrame, book: RuleBook, as_of: date) -> pl.DataFrame:
    """Add what each bridge's own evidence says, before anything is learned from the rest of the network.

    `prior_log_odds` draws on no rating or sign. `found_weak` is the verdict of a rating under the bridge's law, and
    `own_likelihood` is what follows from that rating; both are null without one. `least_likelihood` comes from the
    deck, or from a failed part.
    """
    if assessed.is_empty():
        return assessed
    rows = with_blanks(assessed, _ESTIMATE_COLUMNS).with_row_index("_row")
    names = rows["rules"].fill_null(book.default)
    parts = []
    for name in names.unique().sort():
        own, rules = rows.filter(names == name), book.sets[name]
        weigh = _by_mechanics if rules.likelihood.model == "mechanics" else _by_model
        parts.append(weigh(own.with_columns(_weight=_weight_of_rating(rules, as_of)), rules))
    return (pl.concat(parts).sort("_row") if parts[1:] else parts[0]).drop("_row", "_weight")


def posting_likelihood(estimated: pl.Expr) -> pl.Expr:
    """The greatest likelihood over the components. `estimated` is that of main members without a rating."""
    return pl.max_horizontal(pl.coalesce("own_likelihood", estimated, _EVEN), "least_likelihood")


def _weight_of_rating(rules: RuleSet, as_of: date) -> pl.Expr:
    """How far a passing rating still stands. Its age counts whole calendar years."""
    age = (as_of.year - pl.col("recorded_on").dt.year()).clip(0).fill_null(rules.likelihood.undated_rating_years)
    half_life = pl.col("condition").fill_null("fair").replace_strict(rules.likelihood.half_life_years)
    return 0.5 ** (age / half_life)


def _by_mechanics(rows: pl.DataFrame, rules: RuleSet) -> pl.DataFrame:
    """Where the rule set's own results are the law."""
    limited, ratio = pl.col("weight_limit_t").is_not_null(), pl.col("live_load_ratio")
    repeated = logistic((LIMIT - to_scale(pl.col("gross_raw"))) / rules.likelihood.repeat_spread)
    outdated = pl.when(basis="recorded").then((1 - pl.col("_weight")) * repeated)
    typical_deck_fails = pl.col("deck_estimated") & (pl.col("axle_kg") < pl.col("estimate_legal_axle_kg"))
    return rows.with_columns(
        prior_log_odds=(LIMIT - pl.col("estimate_centre")) / pl.col("estimate_spread"),
        found_weak=pl.when(HAS_RESULT).then(pl.col("gross_pct") < 100),
        own_likelihood=pl.when(IS_ESTIMATED)
        .then(None)
        .when(status="exempt")
        .then(_confirmed(pl.lit(False), pl.lit(_EXEMPT_RESERVE)))
        .when(limited | ratio.is_not_null())
        .then(_confirmed(limited, ratio.fill_null(1.0)))
        .otherwise(pl.max_horizontal(_of_gross(), outdated).fill_null(_EVEN)),
        least_likelihood=_least(typical_deck_fails | pl.col("recorded_below_legal")),
    )


def _by_model(rows: pl.DataFrame, rules: RuleSet) -> pl.DataFrame:
    """Where the owner rates for legal trucks. Only the good news in a rating loses weight with age."""
    model, weight = shipped_model(rules.likelihood.model), pl.col("_weight")
    factor, restriction = pl.col("legal_factor"), pl.col("restriction")
    calculated = BY_MEMBERS & factor.is_not_null()
    rows = rows.with_columns(prior_log_odds=model.log_odds(rows), _rating=model.rating.of(rows, "rating_factor"))
    rating = pl.when(basis="recorded").then("_rating").otherwise(0.0)
    anew = logistic(pl.col("prior_log_odds") + pl.max_horizontal(rating, weight * rating))
    below, stands = pl.col("recorded_below_legal"), rules.likelihood.failing_rating_weight
    unchecked = logistic(
        (1 - factor) / ((factor - pl.col("legal_factor_low")) * spread_of(pl.col("estimate_coverage")))
    )
    return rows.with_columns(
        found_weak=pl.when(calculated).then(factor < 1).otherwise(below),
        own_likelihood=pl.when(calculated)
        .then(pl.max_horizontal(_confirmed(factor < 1, factor), pl.when(factor > 1).then(unchecked)))
        .when(below | (restriction == "posting_due") | (below.is_null() & (restriction == "posted")))
        .then(stands + (1 - stands) * anew)
        .when(below.is_not_null())
        .then((1 - weight) * anew)
        .when(basis="recorded")
        .then(anew),
        least_likelihood=_least((restriction == "posted") | below),
    ).drop("_rating")


def _least(in_doubt: pl.Expr) -> pl.Expr:
    legal, own_deck = pl.col("estimate_legal_axle_kg"), ~pl.col("deck_estimated").fill_null(False)
    return pl.max_horizontal(
        pl.when(HAS_FAILED).then(1.0),
        pl.when(own_deck).then(_confirmed(pl.col("axle_kg") < legal, pl.col("axle_raw_kg") / legal)),
        pl.when(in_doubt).then(_EVEN),
    )


def _confirmed(fails: pl.Expr, reserve: pl.Expr) -> pl.Expr:
    """`reserve` is the result over its limit."""
    return (
        pl.when(fails)
        .then(1 - _CONFIRMED_DOUBT * reserve.clip(0, 1))
        .when(~fails)
        .then(_CONFIRMED_DOUBT / reserve.clip(1) ** _FALL_WITH_RESERVE)
    )


def _of_gross() -> pl.Expr:
    """A GROSS that was found or recorded. A range that reaches towards the limit draws it towards even odds."""
    gross, fails = to_scale(pl.col("gross_raw")), pl.col("gross_pct") < 100
    sure = _confirmed(fails, pl.col("gross_raw") / pl.col("estimate_limit_pct"))
    reach = (to_scale(pl.when(fails).then("gross_high").otherwise("gross_low")) - gross).abs()
    ranged = pl.when(reach > 0).then(logistic((LIMIT - gross) / (reach * spread_of(pl.col("estimate_coverage")))))
    return pl.when(fails).then(pl.min_horizontal(sure, ranged)).otherwise(pl.max_horizontal(sure, ranged))
