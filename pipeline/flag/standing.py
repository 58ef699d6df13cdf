"""What several flags need to know of a bridge: whose evaluation governs, what it needs, and the sign that it has."""

import polars as pl

from ..evidence.bases import MEMBER_BASES
from ..rate import rounding
from ..rate.signs import FULL_LOAD_PCT
from ..rules import RuleSet
from ..schema import was_unread
from .facts import fact_in_words

IS_RECORDED = pl.col("basis").eq_missing("recorded")
_CALCULATED = pl.col("basis").is_in([*MEMBER_BASES, "design"]) | pl.col("lost_main")
OWN_MEMBERS = (_CALCULATED & ~pl.col("condition_guessed")) | pl.col("failed_part").is_not_null()
# A recorded pass that fails only once it is scaled down for its condition has become an estimate.
_AS_RECORDED = (pl.col("recorded_gross_pct") < FULL_LOAD_PCT) | (pl.col("gross_raw") >= pl.col("recorded_gross_pct"))
OWN_GROSS = OWN_MEMBERS | (IS_RECORDED & _AS_RECORDED)
OWN_DECK = ~(pl.col("deck_estimated").fill_null(False) | pl.col("deck_condition_guessed")) | pl.col("deck_failed")
CONDITION_GUESSED = pl.any_horizontal("condition_guessed", "deck_condition_guessed", "lost_inspection")
TYPICAL_DECK = pl.col("deck_basis").eq_missing("inventory") & ~pl.col("deck_failed")

PANELS = ("posted_gross_pct", "posted_axle_kg", "posted_speed_kmh", "posted_weight_t")
SIGN_COLUMNS = ("restriction", *PANELS)
IS_CLOSED = pl.col("restriction").eq_missing("closed")
IS_DUE = pl.col("restriction").eq_missing("posting_due")
HAS_PANEL = pl.any_horizontal(pl.col(PANELS).is_not_null())
LIMITS_LOAD = pl.col("restriction").eq_missing("posted") | pl.any_horizontal(
    pl.col("posted_gross_pct") < FULL_LOAD_PCT, pl.col("posted_axle_kg", "posted_weight_t").is_not_null()
).fill_null(False)
IS_PROPPED = pl.col("interim_measure").is_in(["shored", "temporary_bridge"]).fill_null(False)
SIGN_UNREAD = was_unread(*SIGN_COLUMNS)

FIND_NEXT = pl.format("Collect this fact: {}.", fact_in_words(pl.col("next_data"))).fill_null("Supply its member data.")


def with_standing(rows: pl.DataFrame, rules: RuleSet) -> pl.DataFrame:
    """Add the limits that were calculated, the owner's own, the targets, and `_by_owner` where the owner's govern."""
    legal = rules.reporting.legal_axle_kg
    # A rating of 0 is also the code for a shored bridge, and for one that nobody has rated.
    coded = pl.col("temporary").fill_null(False) | pl.col("operating_rating_method").eq_missing("none")
    operating = pl.col("operating_rating_t")
    defaults = not rules.urgency.owner_evaluation_governs
    # Where an owner's evaluation would govern but there is none, its own legal trucks take the place of GROSS.
    by_trucks = pl.col("legal_factor").is_not_null() & rules.urgency.owner_evaluation_governs

    def trucks(factor: str) -> pl.Expr:
        return pl.when(by_trucks).then(rounding.whole_percent(100 * pl.col(factor)))

    return (
        rows.lazy()
        .with_columns(
            _by_trucks=by_trucks,
            _gross=pl.coalesce(trucks("legal_factor"), "gross_pct", rounding.gross_pct(pl.col("gross_at_most"), rules)),
            _axle=pl.coalesce("axle_kg", rounding.axle_kg(pl.col("axle_at_most"), rules)),
            _weight=pl.coalesce("weight_limit_t", "weight_at_most"),
            _gross_low=pl.when(by_trucks)
            .then(trucks("legal_factor_low"))
            .otherwise(rounding.gross_pct(pl.col("gross_low"), rules)),
            _axle_low=rounding.axle_kg(pl.col("axle_low_kg"), rules),
            _operating=pl.when((operating > 0) | ~coded).then(operating),
            _target_class=pl.coalesce("target_class_pct", pl.when(defaults).then(rules.reporting.target_class_pct)),
            _target_grade=pl.coalesce(
                "target_deck_grade", pl.when(defaults).then(pl.lit(rules.reporting.target_deck_grade))
            ),
        )
        .with_columns(
            _gross_fails=(pl.col("_gross") < FULL_LOAD_PCT).fill_null(False),
            _axle_fails=(pl.col("_axle") < legal).fill_null(False),
            _weight_fails=pl.col("_weight").is_not_null(),
            _gross_may_fail=(pl.col("_gross_low") < FULL_LOAD_PCT).fill_null(False),
            _axle_may_fail=(pl.col("_axle_low") < legal).fill_null(False) & ~TYPICAL_DECK,
        )
        .with_columns(_by_owner=_by_owner(rules))
        .with_columns(_shortfall=_load_shortfall(rules).clip(0, 1), _no_capacity=_no_capacity(rules).fill_null(False))
        .collect()
    )


def own_result_fails(gross: pl.Expr, axle: pl.Expr, weight: pl.Expr) -> pl.Expr:
    """Whether any of these failures rests on the bridge's own data."""
    return (gross & OWN_GROSS.fill_null(False)) | (axle & OWN_DECK) | weight


def is_far_above_legal(rules: RuleSet) -> pl.Expr:
    """An operating rating so high that it contradicts a finding that the bridge is below legal loads."""
    return (pl.col("_operating") > rules.urgency.legal_operating_t * rules.urgency.disagreement_ratio).fill_null(False)


def _by_owner(rules: RuleSet) -> pl.Expr:
    """Under any rules, the owner's finding that a sign is needed stands unless the bridge's own data name the sign."""
    if rules.urgency.owner_evaluation_governs:
        return pl.any_horizontal(pl.col("recorded_below_legal", "_operating").is_not_null(), LIMITS_LOAD, IS_DUE)
    found = own_result_fails(pl.col("_gross_fails"), pl.col("_axle_fails"), pl.col("_weight_fails"))
    return (IS_DUE | pl.col("recorded_below_legal").fill_null(False)) & ~found


def _load_shortfall(rules: RuleSet) -> pl.Expr:
    """The share of the legal load that it cannot carry."""
    recorded = pl.max_horizontal(
        0,
        pl.when(~is_far_above_legal(rules)).then("recorded_shortfall_pct") / 100,
        1 - pl.col("_operating") / rules.urgency.legal_operating_t,
    )
    calculated = pl.max_horizontal(
        0,
        1 - pl.col("_gross") / FULL_LOAD_PCT,
        pl.when(~TYPICAL_DECK | ~pl.col("_gross_fails")).then(1 - pl.col("_axle") / rules.reporting.legal_axle_kg),
        1 - pl.col("_weight") / rules.urgency.full_load_t["long_vehicle"],
    )
    return pl.when("_by_owner").then(recorded).otherwise(calculated)


def _no_capacity(rules: RuleSet) -> pl.Expr:
    least = rules.urgency.closing_weight_t
    calculated = own_result_fails(
        (pl.col("_gross") == 0) | (pl.col("sign_tons") == 0), pl.col("_axle") == 0, pl.col("_weight") < least
    )
    return pl.when("_by_owner").then((pl.col("_operating") < least) & ~IS_PROPPED).otherwise(calculated)
