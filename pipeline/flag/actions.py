"""One action for each bridge, from its most pressing flag, with a sentence that says why."""

import polars as pl

from ..rank.priority import LACKS_REDUNDANCY
from ..remarks import figure, remark_if
from .raising import choices_of
from .standing import IS_CLOSED, LIMITS_LOAD

# What another flag that calls for work adds to the sentence.
_BESIDES = {
    "posting_not_in_place": "may lack an adequate sign",
    "condition_critical": "is seriously deteriorated",
    "scour_critical": "is scour critical",
    "linkage_deficient": "has deficient linkages",
}


def most_pressing_first(flags: pl.LazyFrame) -> pl.LazyFrame:
    """By urgency. Closing and signs come before other work, and missing data after it. Then the greater risk leads."""
    kind = pl.col("work").replace_strict({"consider_closing": 0, "post_sign": 1, "collect_data": 3}, default=2)
    urgency = pl.col("urgency").cast(choices_of("urgency"))
    return flags.sort(urgency, kind, -pl.col("risk").round_sig_figs(9), "flag", "reason")


def with_actions(rows: pl.DataFrame, flags: pl.DataFrame) -> pl.DataFrame:
    """Add `action`, `urgency`, `next_step`, `why`, `risk`, `flags`, and `_until`, when the first decision runs out."""
    follow_up, raised = pl.col("follow_up"), pl.col("confidence") != "possible"
    totals = (
        flags.lazy()
        .select(
            "_row",
            _risk="risk",
            _until=pl.when(follow_up != "lapsed").then("follow_up_until"),
            _accepted=pl.when(follow_up == "accepted").then("follow_up_until"),
            _needs_sign=raised & (pl.col("flag") == "posting_required"),
            _flagged=raised,
        )
        .group_by("_row")
        .agg(pl.col("_risk").sum(), pl.col("_until", "_accepted").min(), pl.col("_needs_sign", "_flagged").any())
    )
    added = rows.lazy().select("_row")
    for part in (totals, _listed(flags), _leading(rows, flags)):
        added = added.join(part, on="_row", how="left", maintain_order="left")
    return rows.with_columns(added.collect(engine="in-memory").get_columns()).with_columns(
        pl.col("action", "urgency").fill_null("none"),
        why=pl.coalesce("why", _why_nothing()),
        risk=pl.col("_risk").fill_null(0.0),
        flags=pl.col("flags").fill_null([]),
    )


def _listed(flags: pl.DataFrame) -> pl.LazyFrame:
    """The names of each bridge's confirmed and likely flags, in their declared order."""
    sure = flags.lazy().filter(pl.col("confidence") != "possible")
    names = sure.select("_row", flags=pl.col("flag").cast(choices_of("flag"))).unique().sort("flags")
    return names.cast({"flags": pl.String}).group_by("_row").agg("flags")


def _leading(rows: pl.DataFrame, flags: pl.DataFrame) -> pl.LazyFrame:
    """The action of each bridge that has one. Work that is due now or this year also says what raises its risk.

    The next step goes on to that of every other flag that is due now.
    """
    calling = flags.filter(pl.col("urgency") != "none")
    rivals = calling["_row"].is_duplicated()
    several = most_pressing_first(calling.filter(rivals).lazy()).collect()
    is_first = several["_row"].is_first_distinct()
    leading = pl.concat([calling.filter(~rivals), several.filter(is_first)], rechunk=True).lazy()
    besides = (
        several.filter(~is_first, pl.col("flag").is_in(list(_BESIDES)), pl.col("confidence") != "possible")
        .lazy()
        .select("_row", _besides=_said_besides())
        .group_by("_row")
        .agg(pl.col("_besides").str.join(", "))
    )
    step = pl.col("action")
    also_now = (
        several.filter(pl.struct("_row", "action").is_first_distinct(), ~is_first, urgency="now")
        .lazy()
        .select("_row", _also="Also " + step.str.head(1).str.to_lowercase() + step.str.slice(1))
        .group_by("_row")
        .agg(pl.col("_also").str.join(" "))
    )
    traits = (
        leading.filter(pl.col("urgency") != "programme")
        .select("_row", _flag="flag")
        .join(rows.lazy(), on="_row")
        .join(besides, on="_row", how="left")
        .join(also_now, on="_row", how="left")
        .select("_row", "_also", _traits=_traits())
    )
    why = pl.concat_str(_finding(), "_traits", _decided(), separator="; ", ignore_nulls=True) + "."
    return leading.join(traits, on="_row", how="left").select(
        "_row", "urgency", action="work", next_step=pl.coalesce(step + " " + pl.col("_also"), step), why=why
    )


def _said_besides() -> pl.Expr:
    sure = (pl.col("flag") == "posting_not_in_place") & (pl.col("confidence") == "confirmed")
    return pl.when(sure).then(pl.lit("lacks an adequate sign")).otherwise(pl.col("flag").replace(_BESIDES))


def _finding() -> pl.Expr:
    """The first sentence of the flag's reason, without its stop."""
    first = pl.col("reason").str.splitn(". ", 2).struct[0].str.strip_suffix(".")
    # A rater's reason is an obstacle, which means little until it is said what to.
    obstacle = pl.when((pl.col("flag") == "not_rated") & (pl.col("confidence") == "confirmed")).then(first)
    lowered = obstacle.str.head(1).str.to_lowercase() + obstacle.str.slice(1)
    return pl.coalesce(remark_if(~obstacle.str.contains(" rated"), "It is not fully rated, as " + lowered), first)


def _decided() -> pl.Expr:
    said = {"planned": "work is planned", "done": "work is recorded as done", "lapsed": "the last decision has lapsed"}
    return pl.col("follow_up").replace_strict(said, default=None, return_dtype=pl.String)


def _traits() -> pl.Expr:
    """What raises the risk, of the facts that the register states."""
    flag = pl.col("_flag")
    poor = pl.col("_deteriorated") & ~pl.col("_critical") & (flag != "rating_outdated")
    estimated = flag.str.starts_with("posting") & (pl.col("basis") == "inventory") & ~pl.col("_by_owner")
    vehicles = figure(pl.col("aadt")).str.replace(r"^(\d{2,3})(\d{3})$", "$1,$2")
    traits = pl.concat_str(
        "_besides",
        remark_if(poor, "is deteriorated"),
        remark_if(estimated, pl.format("dates from {}", "year_built")),
        remark_if(LACKS_REDUNDANCY & ~flag.is_in(["linkage_deficient", "scour_critical"]), "has no redundancy"),
        remark_if(pl.col("aadt") >= 2, pl.format("carries {} vehicles a day", vehicles)),
        remark_if(pl.col("detour_km") >= 1, pl.format("has a detour of {} km", figure(pl.col("detour_km")))),
        separator=", ",
        ignore_nulls=True,
    )
    return "it " + traits.replace("", None).str.replace(r"^(.*), ", "$1 and ")


def _why_nothing() -> pl.Expr:
    return pl.coalesce(
        remark_if(IS_CLOSED, "It is closed, so it puts no traffic at risk."),
        pl.format("What was flagged is accepted until {}.", "_accepted"),
        remark_if(pl.col("_needs_sign") | LIMITS_LOAD, "It is posted, and nothing shows the sign to be wrong."),
        remark_if(pl.col("_by_owner"), "Its owner's evaluation needs no sign, and nothing else calls for work."),
        remark_if(pl.col("_flagged"), "What was flagged does not call for work."),
        pl.lit("Nothing that is known of it calls for work."),
    )
