"""What a bridge's member rows leave unchecked.

A trial is a row that stands in for a missing one on the worst terms, such as shear with no stirrups. Its `trial` names
the fact that is missing, and `stands_for` the effect. Where nothing can be tried, `wanted` names the fact, and the
missing part is taken as a weaker copy of a checked one.
"""

import polars as pl

from ...remarks import figure, remark_if, sentences
from ...rules import RuleSet
from ..condition import IS_DETERIORATED, with_condition
from ..ledger import stacked
from ..network import Network
from ..selection import blank, given
from .kinds import HOGGING, SAGGING, SHEAR
from .placing import clear_of_ends

SHEAR_ROW = "members or sections: a row for shear at the supports"

_COUNT = pl.col("model_span_count")


def open_trials(rules: RuleSet, rows: pl.DataFrame, trials: pl.DataFrame) -> pl.DataFrame:
    """The trials for which no check has come from another table, or from a row of its own under another name."""
    of_shear, of_piers = trials.filter(stands_for="shear"), trials.filter(stands_for="hogging")
    of_piers = of_piers.join(rows.filter(HOGGING), on="bridge_id", how="anti")
    with_sagging = SAGGING.any().over("bridge_id", "member_id") & given("member_id")
    shears = rows.with_columns(_with_sagging=with_sagging).filter(SHEAR, _critical(rules))
    shears = shears.select("bridge_id", "asked_span", "_with_sagging", _member="member_id", _beam="beam")
    settled = (
        of_shear.with_row_index("_trial")
        .select("_trial", "bridge_id", "span", "member_id", "beam")
        .join(shears, on="bridge_id")
        .filter(
            (pl.col("asked_span") == pl.col("span")).fill_null(True),
            (pl.col("_beam") == pl.col("beam")).fill_null(True),
            ~pl.col("_with_sagging") | (pl.col("_member") == pl.col("member_id")),
        )
    )
    of_shear = of_shear.with_row_index("_trial").join(settled, on="_trial", how="anti")
    return stacked(of_shear, of_piers, trials.filter(blank("stands_for")))


def unchecked_parts(network: Network, rows: pl.DataFrame, trials: pl.DataFrame) -> pl.DataFrame:
    """For each bridge, `assumptions` that name what no check covers, and `wanted` where no trial covers it either."""
    bridges = network.with_bridge(
        _coverage(rows, _critical(network.rules)), "model_span_count", "model_continuous", "form", "skew_deg"
    )
    tried = trials.filter(stands_for="shear").group_by("bridge_id").agg(_tried=pl.col("span"))
    bridges = bridges.join(tried, on="bridge_id", how="left").join(
        _damaged(network["inspections"], rows), on="bridge_id", how="left"
    )
    spans, piers = pl.int_ranges(1, _COUNT + 1), pl.int_ranges(1, pl.when("model_continuous").then(_COUNT).otherwise(1))

    def missed(places: pl.Expr, part: str) -> pl.Expr:
        return pl.when(f"_every_{part}").then([]).otherwise(places.list.set_difference(f"_{part}").list.sort())

    bridges = bridges.with_columns(_no_span=missed(spans, "any"), _no_hogging=missed(piers, "hogging")).with_columns(
        missed(spans.list.set_difference("_no_span"), part).alias(f"_no_{part}") for part in ("sagging", "shear")
    )

    def lacks(part: str) -> pl.Expr:
        return pl.col(f"_no_{part}").list.len() > 0

    def listed(part: str) -> pl.Expr:
        return pl.col(f"_no_{part}").cast(pl.List(pl.String)).list.join(", ")

    def said(part: str, sentence: str, places: str) -> pl.Expr:
        somewhere = pl.format(f"{sentence} {places} {{}}", listed(part))
        return pl.when(lacks(part)).then(remark_if(pl.col(f"_{part}").list.len() > 0, somewhere).fill_null(sentence))

    skewed = pl.col("skew_deg").abs() > network.rules.sections.ignored_skew_deg
    untried = pl.col("_no_shear").list.set_difference(pl.col("_tried").fill_null([])).list.len() > 0
    wanted = pl.coalesce(
        pl.format("members or sections: a row for {}, which is deteriorated", "_damaged"),
        remark_if(lacks("sagging"), "members or sections: a row for sagging near midspan"),
        remark_if(untried, SHEAR_ROW),
        remark_if(lacks("hogging"), "members or sections: a row for hogging over each pier"),
        remark_if(lacks("span"), pl.format("members or sections: rows for spans {}", listed("span"))),
        "_wanted",
        remark_if(pl.col("form").is_in(["truss", "arch", "other"]), "An analysis of the structure in its own form"),
        remark_if(skewed, "members: lane shares from an analysis of the skewed deck"),
    )
    return bridges.select(
        "bridge_id",
        wanted=wanted,
        assumptions=sentences(
            said("sagging", "Sagging is not checked", "on spans"),
            said("hogging", "Hogging is not checked", "over piers"),
            said("shear", "Shear at the supports is not checked", "on spans"),
            remark_if(lacks("span"), pl.format("Spans not checked: {}", listed("span"))),
            pl.format("Inspected as deteriorated and not checked: {}", "_damaged"),
            remark_if(given("_tried") & ~lacks("shear"), "Shear is not checked in every member"),
        ),
    )


def model_assumptions() -> pl.Expr:
    """What the line model that the members are loaded on takes for granted, for a row of the bridges."""
    skew = pl.col("skew_deg").abs()
    open_continuity = blank("continuous") & (pl.col("model_span_count") > 1)
    not_a_beam = pl.col("form").is_in(["truss", "arch", "frame", "culvert", "other"])
    return sentences(
        remark_if(pl.col("spans_estimated"), "Spans are estimated from their count and lengths"),
        remark_if(open_continuity & pl.col("model_continuous"), "Spans taken as continuous, since hogging is checked"),
        remark_if(open_continuity & ~pl.col("model_continuous"), "Spans taken as simply supported"),
        remark_if(pl.col("model_continuous") & blank("span_stiffness"), "Every span taken as equally stiff"),
        remark_if(pl.col("lanes_assumed"), "Two lanes loaded, since neither width nor marked lanes is given"),
        remark_if(not_a_beam, pl.format("Live load effects are those of a beam, though the form is {}", "form")),
        remark_if(skew > 0, pl.format("The skew of {}° is not allowed for", figure(skew))),
    )


def _critical(rules: RuleSet) -> pl.Expr:
    """An effect counts as checked only in the part of the span where it is greatest."""
    inside = clear_of_ends(rules.members.end_zone_span_share)
    return pl.when(SAGGING).then(inside).otherwise(~inside).fill_null(True)


def _coverage(rows: pl.DataFrame, critical: pl.Expr) -> pl.DataFrame:
    """The spans, or for hogging the piers, on which each effect is checked. A row with no span covers every one."""
    span, simple, every = pl.col("span"), pl.col("as_simple_span").fill_null(False), blank("asked_span")
    either = simple | pl.col("any_end")
    hogging = (HOGGING & critical) | simple
    checks = {"any": pl.lit(True), "sagging": SAGGING & critical, "shear": SHEAR & critical}
    before = (span - 1).filter(hogging & (either | (pl.col("position") < 0.5)))
    after = span.filter(hogging & (either | (pl.col("position") > 0.5)))
    return rows.group_by("bridge_id").agg(
        *((checked & every).any().alias(f"_every_{part}") for part, checked in checks.items()),
        *(span.filter(checked & span.is_not_null()).alias(f"_{part}") for part, checked in checks.items()),
        _every_hogging=(HOGGING & critical & every).any(),
        _hogging=before.append(after),
        _wanted=pl.col("wanted").min(),
    )


def _damaged(inspections: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """The members that an inspection found deteriorated and that no check names."""
    inspections = inspections.filter(pl.col("component") == "superstructure")
    named = inspections.select("bridge_id", member_id="item_id").drop_nulls().unique()
    unlisted = named.join(rows, on="bridge_id", how="semi").join(rows, on=["bridge_id", "member_id"], how="anti")
    return (
        with_condition(unlisted, inspections.drop_nulls("item_id"), "superstructure", "member_id")
        .filter(IS_DETERIORATED | (pl.col("section_loss_pct") > 0))
        .group_by("bridge_id")
        .agg(_damaged=pl.col("member_id").sort().str.join(", ").str.replace_all(";", ","))
    )
