"""Each panel's method, checks and least results, with a low end where it rests on a guess."""

from itertools import accumulate

import polars as pl

from ...evidence.decks.assumptions import missing_fact, panel_assumptions, unconfirmed_fact
from ...evidence.decks.defaults import with_defaults
from ...evidence.decks.panels import BY_PLATE, IS_CONCRETE, IS_TIMBER, ON_STATED_STRENGTH
from ...evidence.geometry import IS_CULVERT
from ...remarks import remark_if, sentences
from ...rules import RuleSet
from ..calculation import calculate
from ..factors import condition_factor, with_fill_growth, with_impact
from .criteria import with_charted_strength, with_method
from .dimensions import with_dimensions
from .empirical import empirical_checks
from .evaluation import LOW_ENDS
from .plate_bending import plate_checks
from .punching import punching_checks
from .timber import timber_checks

LOW_END, GOVERNS = pl.col("low_end"), pl.col("governs")
RESULTS = ["deck_basis", "deck_method", "deck_estimated", "next_data", *LOW_ENDS, *LOW_ENDS.values()]


def rate_panels(rules: RuleSet, panels: pl.DataFrame, charts: pl.DataFrame) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """The panels in order with their results, and each method's checks. Both have `panel`, the row number.

    The checks that are `low_end` take the unfavourable end of each guess. A check `governs` where it gives its
    panel's least DCF or axle load, at the low end or otherwise.
    """
    rows = with_defaults(rules, panels).with_row_index("panel").with_columns(condition_factor=condition_factor(rules))
    rows = with_dimensions(rules, pl.concat(rows.with_columns(low_end=end) for end in (False, True)))
    buried = pl.when(IS_CULVERT).then("fill_depth_m")
    rows = with_fill_growth(rules, rows, pl.when(IS_CONCRETE).then(buried), calculate)
    rows = with_impact(rules, rows, calculate, timber=IS_TIMBER, fill_m=buried)
    rows = with_method(rules, with_charted_strength(rows, charts)).with_columns(
        basis=remark_if(ON_STATED_STRENGTH, "capacity").fill_null("section"),
        beyond_tables=BY_PLATE & pl.col("beyond_tables"),
    )
    central = rows[: panels.height].with_columns(missing=missing_fact(), unconfirmed=unconfirmed_fact())
    wanted = pl.coalesce("missing", "unconfirmed")
    doubtful = central.select(BY_PLATE | wanted.is_not_null() | (pl.col("empirical") & pl.col("cracks_flatter")))[:, 0]
    rows = rows.filter(~LOW_END | pl.concat([doubtful, doubtful]))

    methods = {
        empirical_checks: pl.col("empirical") | (pl.col("only_weak") & rules.decks.cap_weak_slabs),
        plate_checks: BY_PLATE,
        timber_checks: IS_TIMBER,
        punching_checks: IS_CONCRETE,
    }
    made = [method(rules, own) for method, suits in methods.items() if (own := rows.filter(suits)).height]

    found = pl.concat(checks.select("panel", "low_end", "method", "reserve", *LOW_ENDS) for checks in made)
    least = found.group_by("panel").agg(
        *(pl.when(~LOW_END).then(name).min() for name in LOW_ENDS),
        *(pl.when(LOW_END.any()).then(pl.col(name).min()).alias(low) for name, low in LOW_ENDS.items()),
        deck_method=pl.col("method").get(pl.when(~LOW_END).then("reserve").arg_min()),
    )
    results = central.with_columns(
        deck_basis="basis",
        deck_estimated=pl.col("missing").is_not_null(),
        assumptions=sentences(*panel_assumptions()),
        next_data=pl.format("{} of deck panel {}", wanted, "deck_id"),
    )
    is_least = pl.any_horizontal(pl.int_range(pl.len()) == pl.col(name).arg_min() for name in LOW_ENDS)
    governs = found.select(governs=is_least.over("panel", "low_end").fill_null(False))
    starts = accumulate((checks.height for checks in made), initial=0)
    return (
        results.hstack(central.select("panel").join(least, "panel", "left", maintain_order="left").drop("panel")),
        [checks.hstack(governs.slice(start, checks.height)) for checks, start in zip(made, starts, strict=False)],
    )
