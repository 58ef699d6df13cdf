"""The order of the work list: by urgency, and then by risk, which is likelihood × severity × consequence."""

import polars as pl

from ..rules import RuleSet
from ..settings import Priority

# Consequence is 1 with no traffic and no detour, and each of these amounts doubles the base of its power.
_HEAVY_VEHICLES_A_DAY = 10.0
_DETOUR_KM = 10.0
# How sure a flag is that has no likelihood of its own.
_SURENESS = {"confirmed": 1.0, "likely": 0.5, "possible": 0.1}
_TRACE = 0.001
_URGENCIES = {"now": 3.0, "this_year": 2.0, "programme": 1.0, "none": 0.0}

# The owner's word stands. Without it, a truss or a bridge on two girders with floor beams has no second load path.
LACKS_REDUNDANCY = pl.coalesce(
    "fracture_critical", pl.col("form").eq_missing("truss") | pl.col("form_detail").eq_missing("girder_floorbeam")
)
_SHEAR_GOVERNS = ~pl.col("_by_owner") & pl.col("governing_check").str.contains("shear").fill_null(False)
_IS_CLOSED = pl.col("restriction").eq_missing("closed")


def with_consequence(rows: pl.DataFrame, weights: Priority) -> pl.DataFrame:
    """Add `consequence`. A bridge that fails on the rows that it has not lost is certain to need posting."""
    heavy = pl.col("aadt").fill_null(weights.default_aadt) * pl.col("heavy_pct").fill_null(weights.default_heavy_pct)
    traffic = 1 + heavy / 100 / _HEAVY_VEHICLES_A_DAY
    detour = 1 + pl.col("detour_km").fill_null(weights.default_detour_km) / _DETOUR_KM
    main_fails = pl.col("lost_main") & (pl.col("_gross_fails") | pl.col("_weight_fails"))
    fails_on_the_rest = main_fails | (pl.col("lost_deck") & pl.col("_axle_fails"))
    return rows.with_columns(
        posting_likelihood=pl.when(fails_on_the_rest).then(1.0).otherwise("posting_likelihood"),
        consequence=traffic**weights.traffic_exponent * detour**weights.detour_exponent,
    )


def flag_risk(rules: RuleSet, weights: Priority) -> pl.Expr:
    """The risk of a flag that stands beside its bridge's row. An unsigned bridge that only just fails has 1."""

    def factor(where: pl.Expr, value: float) -> pl.Expr:
        return pl.when(where).then(value).otherwise(1.0)

    def graded(grade: pl.Expr) -> pl.Expr:
        return weights.critical_weight * weights.grade_factor ** (rules.urgency.critical_grade - grade)

    sure = pl.col("confidence").replace_strict(_SURENESS, return_dtype=pl.Float64)
    severity = 1 + weights.shortfall_weight * pl.col("shortfall")
    brittle = factor(LACKS_REDUNDANCY, weights.sudden_factor)
    likelihood = pl.col("posting_likelihood")
    needs_sign = pl.when(pl.col("_by_owner") | (pl.col("confidence") == "confirmed")).then(sure).otherwise(likelihood)
    overload = needs_sign * severity * brittle * factor(_SHEAR_GOVERNS, weights.sudden_factor)
    carrying = pl.when(pl.col("_carrying_grade") <= rules.urgency.critical_grade).then("_carrying_grade")
    may_do = (pl.col("confidence") == "possible") & (pl.col("work") == "assess")  # Its sign may well be enough.
    unless_managed = factor(pl.col("work") == "none", weights.managed_share)
    scour = {
        "vulnerable": weights.review_weight,
        "critical": weights.critical_weight,
        "failed": weights.critical_weight * weights.grade_factor**2,
    }
    risks = {
        # What a sign would leave belongs to the first of these, and the rest to the second.
        "posting_required": overload * factor(pl.col("work") != "collect_data", weights.managed_share),
        "posting_not_in_place": overload * (1 - weights.managed_share) * factor(may_do, weights.doubt_share),
        "condition_critical": pl.max_horizontal(
            graded(carrying) * brittle, graded(pl.col("_worst_grade")) * weights.deck_share
        ),
        "scour_critical": weights.sudden_factor * pl.col("scour").replace_strict(scour, default=0.0),
        "rating_outdated": weights.review_weight * sure * severity * brittle,
        "linkage_deficient": weights.linkage_weight * sure * severity * weights.sudden_factor,
        "linkage_unknown": weights.linkage_weight * pl.col("linkage_priority").fill_null(1.0),
        "class_below_target": weights.below_target_weight * sure * unless_managed,
        "deck_grade_below_target": weights.below_target_weight * sure * unless_managed,
        "not_rated": likelihood * severity * brittle * unless_managed,
    }
    risk = pl.coalesce(
        *(pl.when(pl.col("flag") == flag).then(value) for flag, value in risks.items()),
        weights.routine_weight * sure * severity,
    )
    in_doubt = (pl.col("work") == "collect_data") | (pl.col("flag") == "linkage_unknown")
    return (
        risk
        * pl.col("consequence")
        * factor(in_doubt, weights.doubt_share)
        * factor(_IS_CLOSED | (pl.col("follow_up") == "accepted"), 0.0)
    )


def with_priority(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `priority_score`. Every open bridge keeps a trace of risk, so that those with no flag are in order too."""
    trace = _TRACE * pl.col("posting_likelihood").fill_null(0.0) * pl.col("consequence") * ~_IS_CLOSED
    risk = pl.col("risk")
    return rows.with_columns(risk=(risk + trace).round_sig_figs(6)).with_columns(
        priority_score=(pl.col("urgency").replace_strict(_URGENCIES) + risk / (1 + risk)).round_sig_figs(10)
    )


def ranking_keys(ratings: pl.DataFrame) -> pl.DataFrame:
    """The little of `ratings` that is needed to rank a whole network."""
    unknown = pl.col("linkage_status") == "unknown"
    return ratings.select("bridge_id", "priority_score", linkage_priority=pl.when(unknown).then("linkage_priority"))


def ranks(keys: pl.DataFrame) -> pl.DataFrame:
    """`rank` and `linkage_rank` for each row of `keys`, from 1 for the highest score. Ties go by `bridge_id`."""
    by_id = keys["bridge_id"].arg_sort()

    def place(score: str) -> pl.Expr:
        if keys[score].null_count() == keys.height:
            return pl.repeat(None, pl.len(), dtype=pl.Int64)
        # Rounded, so that the last bit of a sum cannot decide a tie.
        scored = pl.DataFrame({"row": by_id, "score": keys[score].round_sig_figs(10).gather(by_id)})
        order = scored.sort("score", descending=True, nulls_last=True, maintain_order=True)["row"]
        return pl.when(pl.col(score).is_not_null()).then(order.arg_sort().cast(pl.Int64) + 1)

    return keys.select(rank=place("priority_score"), linkage_rank=place("linkage_priority"))
