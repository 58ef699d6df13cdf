"""What each result rests on, in words."""

import polars as pl

from ...remarks import figure, remark_if, sentences
from ...rules import RuleSet
from ..geometry import IS_CULVERT
from .basis import (
    CARRIES_NO_ROAD,
    HAS_ADDED_FILL,
    HAS_FLOOR_SYSTEM,
    HAS_OTHER_APPROACHES,
    HAS_UNREAD_CELL,
    IS_UNUSUAL,
    ZERO_BY_CONVENTION,
    is_crowded,
    is_unsound,
    stated_full_capacity,
)

_NO_INSPECTION = remark_if(pl.col("condition").is_null(), "No inspection of the superstructure: taken as fair")


def assumptions_of(rules: RuleSet, bridges: pl.DataFrame) -> pl.Series:
    """Each bridge's `assumptions`. A list is made once for all the bridges that share it."""
    parts = [pl.DataFrame(schema={"row": bridges["row"].dtype, "assumptions": pl.List(pl.String)})]
    for basis in bridges["basis"].unique():
        texts = {str(number): text for number, text in enumerate(_remarks(rules, basis))}
        said = bridges.lazy().filter(pl.col("basis").eq_missing(basis)).select("row", **texts).collect()
        used = [name for name in texts if said[name].null_count() < said.height]
        alike = said.group_by(used).agg("row").select("row", assumptions=sentences(*map(pl.col, used)))
        parts.append(alike.explode("row"))
    return pl.concat(parts).sort("row")["assumptions"]


def _remarks(rules: RuleSet, basis: str | None) -> list[pl.Expr]:
    if basis is None:
        return [pl.lit("Ranked from its age, loading and condition, with no rating")]
    if basis == "exempt":
        return [
            pl.when(CARRIES_NO_ROAD)
            .then(pl.lit("It carries no road, so no traffic load or earlier rating is used"))
            .otherwise(pl.lit("A short, undamaged culvert under deep fill needs no evaluation (6.1.1 c)"))
        ]
    own = {"inventory": _of_estimate, "recorded": _of_record, "design": _of_design}[basis](rules)
    supports = remark_if(
        is_unsound(rules, "substructure"), "Caution: the substructure is deteriorated, and is not rated"
    )
    unread = remark_if(HAS_UNREAD_CELL, "A rating or a depth of fill could not be read, which lowers the low end")
    return [*own, _NO_INSPECTION, unread, supports]


def _of_design(rules: RuleSet) -> list[pl.Expr]:
    loading = rules.design.full_capacity["loading"]
    newest = pl.max_horizontal("year_built", "year_reconstructed")
    return [
        pl.lit(f"Taken to comply fully with its stated {loading} design, and not analysed (6.1.3 b)"),
        remark_if(pl.col("impact_factor").is_not_null(), "The measured impact is taken to be within its design"),
        remark_if(pl.col("unusual").is_null(), "Nothing unusual is recorded, so nothing is assumed to be"),
        remark_if(
            newest < rules.design.eras.get(loading, 0), f"It is older than {loading}: taken as strengthened to it"
        ),
    ]


def _of_record(rules: RuleSet) -> list[pl.Expr]:
    record, method = pl.col("record"), pl.col("operating_rating_method")
    converted, derived = record == "operating", record != "both"
    ceiling = rules.inventory.operating_rating["ceiling_t"]
    by_record = {
        "both": "The recorded CLASS and GROSS were not checked",
        "class": "No GROSS is recorded: it comes from the capacity that the recorded CLASS implies",
        "gross": "No CLASS is recorded: it comes from the capacity that the recorded GROSS implies",
        "operating": "Converted from the US operating rating, which is taken to hold for moment and shear alike",
    }
    return [
        record.replace_strict(by_record),
        remark_if(converted & method.is_null(), "Rating method not given: taken as load factor"),
        remark_if(converted & (method == "judgement"), "The operating rating was judged, not calculated"),
        remark_if(
            converted & (pl.col("operating_rating_t") == ceiling),
            f"{ceiling} t is the most that can be recorded, so the capacity may be greater",
        ),
        remark_if(
            pl.col("left") < 1,
            pl.format(
                "It has worsened since it was rated as {}: {} of its strength is left, under a typical dead load",
                "earlier_condition",
                figure(pl.col("left"), 2),
            ),
        ),
        remark_if(
            converted & (method == "lrfr") & pl.col("operating_rating_load").is_null(),
            f"The load of the operating rating is not given: taken as {rules.inventory.operating_rating['loading']}",
        ),
        remark_if(HAS_ADDED_FILL, "The rating is taken to allow for the fill, and its low end not to"),
        remark_if(IS_CULVERT & pl.col("fill_depth_m").is_not_null(), "The rating is taken to allow for the fill"),
        remark_if(is_crowded(rules), "The rating is taken to allow for two marked lanes on a narrow deck"),
        remark_if(pl.col("impact_factor").is_not_null(), "The rating is taken to allow for the measured impact"),
        remark_if(IS_UNUSUAL, "Caution: it is marked unusual or temporary, which the rating is taken to allow for"),
        remark_if(
            pl.col("year_reconstructed") > pl.col("recorded_on").dt.year(),
            "Caution: it was rebuilt after the rating was made",
        ),
        remark_if(~converted & pl.col("operating_rating_t").is_not_null(), "Its operating rating is not used"),
        remark_if(
            pl.col("earlier_condition").is_null() & pl.col("condition").is_not_null(),
            "The operating rating is taken to allow for the present condition",
        ),
        remark_if(
            ~converted & pl.all_horizontal(pl.col("recorded_on", "recorded_condition").is_null()),
            pl.format("The rating is undated: taken as made when the condition was {}", "earlier_condition"),
        ),
        remark_if(derived & ~pl.col("has_span"), f"No span: converted on {rules.inventory.stand_in['span_m']:g} m"),
        remark_if(derived & pl.col("no_line_model"), "Converted on a line model, which fits this form poorly"),
        *(pl.when(derived).then(text) for text in _of_line_model(rules)),
    ]


def _of_estimate(rules: RuleSet) -> list[pl.Expr]:
    source, material = pl.col("loading_source"), pl.col("model_material").cast(pl.String)
    words = {name: name.replace("_", " ") for name in rules.design.margins}
    return [
        pl.when(source == "stated")
        .then(pl.format("Strength back-calculated from its stated {} loading with a typical margin", "loading"))
        .when(source == "unknown")
        .then(pl.format("Its stated loading is not known: strength back-calculated from the lightest, {}", "loading"))
        .otherwise(
            pl.format("Strength back-calculated from {}, assumed from its year, with a typical margin", "loading")
        ),
        remark_if(stated_full_capacity(rules), "Its condition or circumstances bar the design rating (6.1.3 b)"),
        pl.format(
            "Typical dead load of {} kPa",
            figure(pl.col("design_kpa"), 1),
        ),
        remark_if(pl.col("material_assumed"), pl.format("Material taken as {}", material.replace(words))),
        remark_if(pl.col("form").is_null(), "Form taken as beam"),
        remark_if(
            pl.col("deck_type").is_null() & (pl.col("model_deck") != "none"),
            pl.format("Deck weighed as {}", "model_deck"),
        ),
        remark_if(
            pl.col("carriageway_width_m").is_null() & ~IS_CULVERT,
            f"No width: {rules.inventory.lane_strip_m['typical']:g} m of deck taken for each lane",
        ),
        *_of_line_model(rules),
        remark_if(HAS_FLOOR_SYSTEM, "Caution: rated as a beam, with no check of truss members, floor system or joints"),
        remark_if(HAS_ADDED_FILL, "Its fill is taken as added since the design, and as spreading no wheel"),
        remark_if(is_crowded(rules), "It is marked for two lanes, but taken as designed for the one that fits"),
        remark_if(
            HAS_OTHER_APPROACHES,
            pl.format(
                "Caution: its approach spans are of {}, and are weighed as the main spans are. That lowers the low end",
                pl.col("approach_material").replace(words | {"other": "another material"}),
            ),
        ),
        remark_if(pl.col("skew_deg") != 0, "Skew is not allowed for"),
        remark_if(IS_UNUSUAL, "Caution: it is marked unusual or temporary, which the estimate does not allow for"),
        remark_if(
            pl.col("year_reconstructed") > pl.col("year_built"), "Reconstruction taken to have added no strength"
        ),
        remark_if(pl.col("measured"), "The section is typical, so the factors for measured sections are not used"),
        pl.when(ZERO_BY_CONVENTION)
        .then(
            pl.lit("Its operating rating of 0 is not used: that is the code for temporary works, which are not rated")
        )
        .when(pl.col("operating_rating_t").is_not_null())
        .then(pl.lit("Its operating rating is not used, because no analysis was done")),
    ]


def _of_line_model(rules: RuleSet) -> list[pl.Expr]:
    shares, several = rules.members.default_shares, pl.col("model_span_count") > 1
    return [
        pl.when(pl.col("lanes_assumed"))
        .then(pl.lit(f"Two lanes assumed, with shares of {shares['lane_1']:g} and {shares['lane_2']:g}"))
        .when(pl.col("lanes_loaded") > 1)
        .then(pl.lit(f"Lane shares of {shares['lane_1']:g} and {shares['lane_2']:g}"))
        .otherwise(pl.lit(f"One lane, with a share of {shares['lane_1']:g}")),
        remark_if(pl.col("spans_estimated"), "Spans estimated from their count and lengths"),
        pl.when(IS_CULVERT)
        .then(pl.lit("Top slab rated as a simple span under its fill"))
        .when(several & pl.col("continuous").is_null())
        .then(pl.lit("Spans taken as simply supported")),
        remark_if(
            IS_CULVERT & pl.col("fill_depth_m").is_null(),
            f"Fill taken as {rules.inventory.fill['unknown_depth_m']:g} m deep",
        ),
    ]
