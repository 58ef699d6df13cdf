"""What a bridge's member rows leave unchecked, and the low end that follows from it.

A trial is a row that stands in for a missing one on the worst terms, such as shear with no stirrups. Its `trial` names
the fact that is missing, and `stands_for` the effect. Where nothing can be tried, `wanted` names the fact, and the
missing part is taken as a weaker copy of a checked one.
"""

import polars as pl

from rating_kernels.clauses import unchecked

from ...evidence import Network, with_condition
from ...evidence.condition import IS_DETERIORATED
from ...evidence.ledger import stacked
from ...remarks import remark_if, sentences
from ...rules import RuleSet
from ..calculation import calculate
from ..load_cases import evaluation_loads
from .placing import HOGGING, SAGGING, SHEAR

SHEAR_ROW = "members or sections: a row for shear at the supports"

_COUNT = pl.col("model_span_count")


def open_trials(rules: RuleSet, rows: pl.DataFrame, trials: pl.DataFrame) -> pl.DataFrame:
    """The trials for which no check has come from another table, or from a row of its own under another name."""
    of_shear, of_piers = trials.filter(stands_for="shear"), trials.filter(stands_for="hogging")
    of_piers = of_piers.join(rows.filter(HOGGING), on="bridge_id", how="anti")
    with_sagging = SAGGING.any().over("bridge_id", "member_id") & pl.col("member_id").is_not_null()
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
    return stacked(of_shear, of_piers, trials.filter(pl.col("stands_for").is_null()))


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
            remark_if(pl.col("_tried").is_not_null() & ~lacks("shear"), "Shear is not checked in every member"),
        ),
    )


def with_low_ends(rules: RuleSet, rows: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """Add `class_low`, `gross_low` and `next_data` to the rated trials, and to the rows of a bridge with `wanted`."""
    tried = pl.col("trial").is_not_null()
    wanted = parts.select("bridge_id", _wanted="wanted")
    rows = rows.join(wanted, on="bridge_id", how="left", maintain_order="left")
    rows = rows.with_columns(
        class_low=pl.when(tried).then("class_raw"),
        gross_low=pl.when(tried).then("gross_raw"),
        next_data=pl.coalesce("trial", "_wanted"),
    )
    for case in evaluation_loads(rules):
        weakened = unchecked.weakened_capacity.of(
            capacity=case.capacity,
            share=rules.members.unchecked_strength_share,
            factored_dead=pl.col("dead_factored").fill_null(0.0),
            live_factor=case.load_factor,
        )
        capacity = f"{case.capacity}_low"
        steps = {
            capacity: weakened.called(f"{case.capacity_name} of a weaker part that is not checked"),
            case.result.replace("raw", "low"): case.percent(capacity).called(f"{case.result_name} at the low end"),
        }
        rows = calculate(rows, where=~tried & pl.col("next_data").is_not_null(), **steps)
    return rows


def lowest_ends(rows: pl.DataFrame) -> pl.DataFrame:
    """The least `class_low` and `gross_low` of each bridge that has any, with the `next_data` behind the GROSS."""
    return (
        rows.select("bridge_id", "class_low", "gross_low", "next_data")
        .drop_nulls("next_data")
        .sort("gross_low", "next_data", nulls_last=True)
        .group_by("bridge_id")
        .agg(pl.col("class_low", "gross_low").min(), pl.first("next_data"))
    )


def _critical(rules: RuleSet) -> pl.Expr:
    """An effect counts as checked only in the part of the span where it is greatest."""
    end = rules.members.end_zone_span_share
    inside = pl.col("position").is_between(end, 1 - end)
    return pl.when(SAGGING).then(inside).otherwise(~inside).fill_null(True)


def _coverage(rows: pl.DataFrame, critical: pl.Expr) -> pl.DataFrame:
    """The spans, or for hogging the piers, on which each effect is checked. A row with no span covers every one."""
    span, simple, every = pl.col("span"), pl.col("as_simple_span").fill_null(False), pl.col("asked_span").is_null()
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
