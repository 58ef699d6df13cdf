"""A component that has failed, or has lost a row, is never shown as passing."""

import polars as pl

from ..remarks import listed, remark_if

_PERCENTAGES = [
    *("class_raw", "class_low", "class_high", "gross_raw", "gross_low", "gross_high"),
    *("gross_30kmh_raw", "gross_10kmh_raw"),
]
_MAIN = ["basis", "governing_check", *_PERCENTAGES, "weight_limit_t"]
_DECK_NUMBERS = ["dcf", "dcf_low", "axle_raw_kg", "axle_low_kg"]
_DECK = ["deck_basis", "deck_method", "deck_grade", *_DECK_NUMBERS]

_MAIN_FAILED, _DECK_FAILED = pl.col("failed_part").is_not_null(), pl.col("deck_failed")
_UNREAD = "An inspection of the {} could not be read in full, so the worst that it could say is used: see the findings"
_MAIN_GUESSED, _DECK_GUESSED = pl.col("condition_guessed"), pl.col("deck_condition_guessed")

# A failure, or a condition that is a guess, comes first among the assumptions and the facts to find.
CONDITION_REMARKS = [
    pl.format("The {} is graded as failed, so the bridge is taken to carry nothing", "failed_part"),
    remark_if(_DECK_FAILED, "The deck is graded as failed, so it is taken to carry nothing"),
    remark_if(_MAIN_GUESSED, _UNREAD.format("superstructure")),
    remark_if(_DECK_GUESSED & ~_MAIN_GUESSED, _UNREAD.format("deck")),
]
_NEXT_DATA = pl.coalesce(
    remark_if(_MAIN_FAILED | _DECK_FAILED, "inspections: a new inspection, if the failed part has been repaired"),
    remark_if(_MAIN_GUESSED | _DECK_GUESSED, "inspections: the value that could not be read, which the findings name"),
    "next_data",
)


def withhold_lost(rows: pl.DataFrame) -> pl.DataFrame:
    """Blank the results of each component that lost a row, and say why.

    The lost row could only have lowered a result, so what the bridge's other rows gave is kept in `class_at_most`,
    `gross_at_most`, `weight_at_most`, `dcf_at_most` and `axle_at_most`: a failure there still raises its flag.
    """
    rows = _without_failed_capacity(_under_ceilings(rows))
    main, deck, linkage = pl.col("lost_main"), pl.col("lost_deck"), pl.col("lost_linkage")
    own_deck = deck & ~pl.col("deck_estimated").fill_null(False)
    doubtful = linkage & (pl.col("linkage_status") != "deficient")
    unrated_failure = _MAIN_FAILED & pl.col("gross_raw").is_null() & pl.col("weight_limit_t").is_null()
    unrated_deck_failure = _DECK_FAILED & (deck | pl.col("axle_raw_kg").is_null())
    why = [
        remark_if(lost, f"{part} not rated, because a row could not be used: see the findings.")
        for lost, part in [(main, "Main members"), (deck, "Deck"), (linkage, "Linkages")]
    ]
    return rows.with_columns(
        pl.when(~main).then(pl.col(_MAIN)),
        pl.when(~deck).then(pl.col(_DECK)),
        pl.when(~linkage).then(pl.col("linkage_ratio", "linkage_demand_kn", "linkage_check")),
        class_at_most=pl.when(unrated_failure).then(0.0).when(main).then("class_raw"),
        gross_at_most=pl.when(unrated_failure).then(0.0).when(main).then("gross_raw"),
        weight_at_most=pl.when(main).then("weight_limit_t"),
        dcf_at_most=pl.when(unrated_deck_failure).then(0.0).when(own_deck).then("dcf"),
        axle_at_most=pl.when(unrated_deck_failure).then(0.0).when(own_deck).then("axle_raw_kg"),
        status=pl.when(main).then(pl.lit("not_rated")).otherwise("status"),
        deck_status=pl.when(deck).then(pl.lit("not_rated")).otherwise("deck_status"),
        linkage_status=pl.when(doubtful).then(pl.lit("not_assessed")).otherwise("linkage_status"),
        reason=listed(*why, pl.col("reason"), separator=" "),
        next_data=_NEXT_DATA,
    )


def with_failures(checks: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """`checks`, where no check of a part that is graded as failed passes. Its working is of the part as it stood."""
    failures = bridges.filter(_MAIN_FAILED | _DECK_FAILED)
    if failures.is_empty():
        return checks
    failed = pl.any_horizontal(
        (pl.col("component") == component) & pl.col("bridge_id").is_in(failures.filter(graded)["bridge_id"].implode())
        for component, graded in (("main", _MAIN_FAILED), ("deck", _DECK_FAILED))
    )
    results = ["capacity", "posting_capacity", "ratio", "class_raw", "gross_raw", "gross_30kmh_raw", "gross_10kmh_raw"]
    line = "An inspection grades this part of the bridge as failed, so none of the capacity above is counted"
    chosen = checks.select(failed).to_series()
    # Only these rows are worked on, as a formula is long, and joining text to a column copies every one.
    zeroed = checks.filter(chosen).select(
        *(pl.when(pl.col(name).is_not_null()).then(0.0).alias(name) for name in (*results, "dcf", "axle_raw_kg")),
        outcome=pl.lit("fail"),
        formula=pl.col("formula") + f"\n{line}",
    )
    return checks.with_columns(checks[column.name].scatter(chosen.arg_true(), column) for column in zeroed)


def _under_ceilings(rows: pl.DataFrame) -> pl.DataFrame:
    """A bridge is no stronger than a proof load showed it to be before its condition worsened."""
    if "gross_ceiling" not in rows:
        return rows
    ceilings = {name: pl.col(f"{name.partition('_')[0]}_ceiling") for name in _PERCENTAGES}
    return rows.with_columns(
        *(pl.when(most < pl.col(name)).then(most).otherwise(name).alias(name) for name, most in ceilings.items()),
        governing_check=pl.when(ceilings["gross_raw"] < pl.col("gross_raw"))
        .then(pl.lit("an earlier proof load, as an upper limit"))
        .otherwise("governing_check"),
    )


def _without_failed_capacity(rows: pl.DataFrame) -> pl.DataFrame:
    """A failed part carries nothing, whatever the basis. A rated deck on failed main members is left as it is."""
    rated = pl.col("gross_raw").is_not_null() | (pl.col("status") == "exempt")
    zeroed = _MAIN_FAILED & rated
    deck = _DECK_FAILED & pl.col("deck_basis").is_not_null()

    def zero(where: pl.Expr, *names: str) -> list[pl.Expr]:
        return [pl.when(where).then(0.0).otherwise(name).alias(name) for name in names]

    return rows.with_columns(
        *zero(zeroed, *_PERCENTAGES),
        *zero(deck, *_DECK_NUMBERS),
        pl.when(~deck).then(pl.col("deck_grade")),
        pl.when(zeroed & (pl.col("basis") == "exempt")).then(pl.lit("inventory")).otherwise("basis").alias("basis"),
        status=pl.when(zeroed).then(pl.lit("rated")).otherwise("status"),
        governing_check=pl.when(zeroed)
        .then(pl.format("{} graded as failed", "failed_part"))
        .otherwise("governing_check"),
    )
