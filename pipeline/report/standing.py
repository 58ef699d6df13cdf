"""Each bridge's sign, the sign that it needs and the evidence for its action, in words for the report and workbook."""

import polars as pl

from ..evidence.bases import BY_MEMBERS
from ..flag.actions import most_pressing_first
from ..remarks import figure, remark_if
from ..store.runs import StoredRun
from .provenance import owner_rule_sets
from .words import EVIDENCE

_INTERIM = {"shored": "Shored", "temporary_bridge": "Temporary bridge", "other_limit": "No load limit"}
_SOURCES = {
    **dict.fromkeys(["condition_critical", "scour_critical", "inspection_overdue"], "Inspection record"),
    **dict.fromkeys(["linkage_deficient", "linkage_unknown"], "Linkage check"),
    "advisory": "Advisory check",
    "rating_outdated": "Earlier rating",
    "not_rated": "Missing data",
}


def standing(run: StoredRun, ids: pl.Series) -> pl.LazyFrame:
    """`sign_now`, `sign_needed`, and of the flag behind the action its `certainty` and what it `rests_on`.

    `sign_estimated` marks a needed sign that the bridge's own data do not confirm.
    """
    chosen = pl.col("bridge_id").is_in(ids.implode())
    flags = run.scan("flags").filter(chosen)
    calls = pl.coalesce(pl.col("urgency") != "none", pl.col("confidence") != "possible")
    leading = most_pressing_first(flags.filter(calls)).unique("bridge_id", keep="first")
    posting = flags.filter(flag="posting_required").unique("bridge_id")
    unsigned = flags.filter(flag="posting_not_in_place").unique("bridge_id")
    rows = run.scan("ratings").filter(chosen)
    for part in (
        run.scan("bridges").filter(chosen).select("bridge_id", _sign_now(), _owner_rated(), "restriction"),
        leading.select("bridge_id", "flag", certainty="confidence"),
        posting.select("bridge_id", _posting="confidence"),
        unsigned.select("bridge_id", _unsigned=True),
    ):
        rows = rows.join(part, on="bridge_id", how="left")
    by_trucks = pl.col("rules").is_in(owner_rule_sets(run))
    needs = (pl.col("_posting") != "possible") & pl.col("restriction").ne_missing("closed")
    # Beside a stricter sign, the calculated one would read as leave to relax it.
    enough = needs & pl.col("_unsigned").is_null() & pl.col("action").ne_missing("consider_closing")
    converted = by_trucks & pl.col("sign_tons").is_not_null() & ~BY_MEMBERS
    sign = pl.when(by_trucks).then(_in_tons()).otherwise(_in_panels())
    return rows.select(
        *("bridge_id", "sign_now", "certainty"),
        sign_needed=pl.coalesce(remark_if(enough, "No change"), remark_if(needs, sign)),
        sign_estimated=(needs & ~enough & ((pl.col("_posting") == "likely") | converted)).fill_null(False),
        rests_on=_source(by_trucks),
    )


def _panels(axle: str, gross: str, speed: str, weight: str) -> pl.Expr:
    def panel(text: str, name: str) -> pl.Expr:
        return pl.format(text, figure(pl.col(name), 1).str.strip_suffix(".0"))

    texts = panel("AXLES {} kg", axle), panel("GROSS {}%", gross), panel("{} km/h", speed), panel("{} t", weight)
    return pl.concat_str(texts, separator=", ", ignore_nulls=True).replace("", None)


def _sign_now() -> pl.Expr:
    restriction = pl.col("restriction")
    unread = pl.col("unread").list.join(" ").str.contains("restriction|posted_")
    return pl.coalesce(
        remark_if(restriction == "closed", "Closed"),
        _panels("posted_axle_kg", "posted_gross_pct", "posted_speed_kmh", "posted_weight_t"),
        remark_if(restriction == "posted", "Posted, limit not recorded"),
        remark_if(unread, "Could not be read"),
        pl.col("interim_measure").replace_strict(_INTERIM, default=None, return_dtype=pl.String),
        remark_if(restriction.is_not_null(), "None"),
        pl.lit("None on record"),
    ).alias("sign_now")


def _owner_rated() -> pl.Expr:
    stated = pl.any_horizontal(pl.col("recorded_below_legal", "operating_rating_t").is_not_null())
    return (stated | pl.col("restriction").is_in(["posted", "posting_due"])).alias("_owner_rated")


def _in_panels() -> pl.Expr:
    nothing = pl.any_horizontal(pl.col("sign_axle_kg", "sign_gross_pct", "weight_limit_t") == 0)
    return pl.coalesce(
        remark_if(nothing, "No heavy vehicles"),
        _panels("sign_axle_kg", "sign_gross_pct", "sign_speed_kmh", "weight_limit_t"),
        pl.lit("Not yet known"),
    )


def _in_tons() -> pl.Expr:
    return pl.coalesce(
        remark_if(pl.col("sign_tons") == 0, "Under 3 tons"),
        pl.format("{} tons", "sign_tons"),
        remark_if(pl.col("_owner_rated"), "As its owner rates it"),
        pl.lit("Not yet known"),
    )


def _source(by_trucks: pl.Expr) -> pl.Expr:
    """A flag on strength rests on the deck where only the deck falls short, and otherwise on the main members."""
    flag = pl.col("flag")
    on_posting = flag.str.starts_with("posting")
    main_fails = (pl.col("gross_pct") < 100) | pl.col("weight_limit_t").is_not_null()
    only_deck = on_posting & pl.col("sign_axle_kg").is_not_null() & ~main_fails.fill_null(False)
    deck = pl.col("deck_basis").replace_strict(
        {"inventory": "Typical deck", "recorded": EVIDENCE["recorded"], "proof_load": EVIDENCE["proof_load"]},
        default="Deck data",
    )
    main = pl.coalesce("basis", "status").replace(EVIDENCE | {"inventory": "Age and form"})
    return pl.coalesce(
        flag.replace_strict(_SOURCES, default=None, return_dtype=pl.String),
        remark_if(on_posting & by_trucks & pl.col("_owner_rated"), "Owner's rating"),
        remark_if(
            on_posting & (pl.col("restriction") == "posting_due") & ~main_fails.fill_null(False), "Owner's rating"
        ),
        remark_if(only_deck | (flag == "deck_grade_below_target"), deck),
        remark_if(flag.is_not_null(), main),
    )
