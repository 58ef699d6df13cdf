"""The work that each flag calls for, how soon, and how far short the bridge falls."""

import polars as pl

from ..rate.rounding import GRADES
from ..remarks import remark_if
from ..rules import RuleSet
from .standing import IS_CLOSED, IS_PROPPED, LIMITS_LOAD, SIGN_UNREAD

_CONFIRMED, _LIKELY, _POSSIBLE = (pl.col("confidence") == sure for sure in ("confirmed", "likely", "possible"))
_ALWAYS = pl.lit(True)
_SCOUR_SHORTFALL = {"vulnerable": 0.3, "critical": 0.7, "failed": 1.0}

# A condition on the flag and its bridge, the work, and its urgency.
Step = tuple[pl.Expr, str, str]


def with_work(flags: pl.DataFrame, rows: pl.DataFrame, rules: RuleSet) -> pl.LazyFrame:
    """Each flag beside its bridge's row, with `work`, `urgency` and `shortfall`. A closed bridge needs no work."""
    steps = [(pl.col("flag").eq(flag) & step[0], *step[1:]) for flag, own in _steps(rules).items() for step in own]
    first = pl.coalesce(pl.when(test).then(number) for number, (test, _, _) in enumerate(steps))
    unsigned = flags.filter(flag="posting_not_in_place")["_row"].implode()

    def chosen(part: int) -> pl.Expr:
        return pl.lit(pl.Series([step[part] for step in steps])).gather(pl.col("_step")).fill_null("none")

    return (
        flags.lazy()
        .join(rows.lazy().drop("bridge_id", "reason", "action", "urgency", "risk"), on="_row", maintain_order="left")
        .with_columns(_unsigned=pl.col("_row").is_in(unsigned))
        .with_columns(_step=pl.when(~IS_CLOSED).then(first), shortfall=_shortfall().clip(0, 1).round(2))
        .with_columns(work=chosen(1), urgency=chosen(2))
    )


def _steps(rules: RuleSet) -> dict[str, list[Step]]:
    """For each flag, the first step that applies. Where none does, it calls for no work."""
    limits = rules.urgency
    probable = pl.col("posting_likelihood") >= limits.least_likelihood["this_year"]
    worth_knowing = pl.col("posting_likelihood") >= limits.least_likelihood["programme"]
    deteriorated, by_owner, scour = pl.col("_deteriorated"), pl.col("_by_owner"), pl.col("scour")
    only_deck = ~by_owner & ~pl.col("_gross_fails") & ~pl.col("_weight_fails")
    signed = ~pl.col("_unsigned")
    lost = pl.any_horizontal("lost_main", "lost_deck", "lost_linkage")
    unposted = ~LIMITS_LOAD & ~by_owner
    return {
        "posting_not_in_place": [
            (_CONFIRMED & pl.col("_no_capacity"), "consider_closing", "now"),
            (_CONFIRMED & by_owner & (pl.col("interim_measure") == "other_limit"), "post_sign", "this_year"),
            (_CONFIRMED, "post_sign", "now"),
            (SIGN_UNREAD, "collect_data", "this_year"),
            (_LIKELY & only_deck & deteriorated, "assess", "this_year"),
            (_LIKELY & only_deck, "collect_data", "programme"),
            (deteriorated | (_LIKELY & (probable | by_owner)), "assess", "this_year"),
            (_ALWAYS, "assess", "programme"),
        ],
        "posting_required": [
            (_CONFIRMED & signed & pl.col("_no_capacity"), "consider_closing", "this_year"),
            (_CONFIRMED & signed & IS_PROPPED, "inspect", "this_year"),
            (_POSSIBLE & unposted & worth_knowing, "collect_data", "programme"),
        ],
        "condition_critical": [
            (pl.col("_failing"), "consider_closing", "now"),
            (pl.col("_carrying_grade") <= limits.critical_grade, "assess", "now"),
            (pl.col("_deck") <= limits.critical_grade, "inspect", "now"),
            (_ALWAYS, "inspect", "this_year"),
        ],
        "scour_critical": [
            (scour == "failed", "consider_closing", "now"),
            (scour == "critical", "inspect", "now"),
            (pl.col("_substructure") < rules.condition.least_grades["fair"], "inspect", "this_year"),
            (_ALWAYS, "inspect", "programme"),
        ],
        "rating_outdated": [
            (pl.col("_contradicted") | (pl.col("_worsened") == "confirmed"), "assess", "this_year"),
            ((pl.col("_worsened") == "likely") & ~LIMITS_LOAD, "assess", "this_year"),
            (~_POSSIBLE, "assess", "programme"),
        ],
        "linkage_deficient": [
            (_CONFIRMED & (pl.col("linkage_ratio") < limits.weak_linkage_ratio), "retrofit_linkages", "this_year"),
            (_ALWAYS, "retrofit_linkages", "programme"),
        ],
        "inspection_overdue": [
            (_CONFIRMED & (deteriorated | LIMITS_LOAD), "inspect", "this_year"),
            (_CONFIRMED, "inspect", "programme"),
            (worth_knowing & unposted, "collect_data", "programme"),
        ],
        "not_rated": [
            (lost | _POSSIBLE, "collect_data", "this_year"),
            (deteriorated & unposted, "assess", "this_year"),
            (unposted, "collect_data", "programme"),
        ],
        "class_below_target": [(_target_missed("target_class_pct"), "assess", "programme")],
        "deck_grade_below_target": [(_target_missed("target_deck_grade"), "assess", "programme")],
        "posting_may_lift": [(_ALWAYS, "review_lifting", "programme")],
        "advisory": [(_CONFIRMED, "assess", "programme")],
        "linkage_unknown": [
            (pl.col("linkage_priority").fill_null(1) >= limits.least_linkage_priority, "collect_data", "programme")
        ],
    }


def _target_missed(stated: str) -> pl.Expr:
    """A posted bridge takes no overweight load, and an estimate counts only against a target that the owner set."""
    return ~LIMITS_LOAD & (_CONFIRMED | (_LIKELY & pl.col(stated).is_not_null()))


def _shortfall() -> pl.Expr:
    """It rests on the bridge's own evidence alone, so that a decision lapses only when that worsens."""

    def place(grade: str) -> pl.Expr:
        return pl.col(grade).replace_strict(GRADES, range(len(GRADES)), default=None, return_dtype=pl.Float64)

    poor = 1 - pl.col("_worst_grade") / 9
    shortfalls = {
        "posting_required": pl.col("_shortfall"),
        "posting_not_in_place": pl.col("_shortfall"),
        "class_below_target": 1 - pl.coalesce("class_raw", "class_at_most") / pl.col("_target_class"),
        "deck_grade_below_target": (place("deck_grade") - place("_target_grade")) / (2 * len(GRADES)),
        "linkage_deficient": 1 - pl.col("linkage_ratio"),
        "condition_critical": poor,
        "scour_critical": pl.col("scour").replace_strict(_SCOUR_SHORTFALL, default=None, return_dtype=pl.Float64),
        "rating_outdated": remark_if(pl.col("_contradicted"), pl.col("_shortfall")),
    }
    own = pl.coalesce(remark_if(pl.col("flag") == flag, value) for flag, value in shortfalls.items())
    unmeasured = pl.col("flag").is_in(["rating_outdated", "inspection_overdue", "not_rated"])
    return pl.coalesce(own, remark_if(unmeasured & pl.col("_deteriorated"), poor), 0.0)
