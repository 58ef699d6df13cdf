"""Which load tests of a deck are relied on, and what other evidence they replace."""

from collections.abc import Mapping

import polars as pl

from ...remarks import remark_if, sentences
from ..condition import with_condition
from ..history import with_condition_then
from ..network import Network
from ..selection import among
from .condition import HAS_LOST_MORE, has_cracked_more


def stated_tests(network: Network, inspections: pl.DataFrame) -> pl.DataFrame:
    """Each test with its bridge's facts and the deck's condition now and then.

    It is `stale` if the deck has worsened since, and `void` gives any reason why it cannot count at all.
    """
    panels, whole = network["decks"], pl.col("deck_id").is_null()
    own = panels.select("bridge_id", "deck_id", panel_type="deck_type", panel_fill_m="fill_depth_m", listed=True)
    unlisted = among(panels) & ~whole & pl.col("listed").is_null()
    tests = (
        network.with_bridge(network["deck_proof_loads"], "deck_type", "form", "fill_depth_m", "smooth_approaches")
        .join(own, on=["bridge_id", "deck_id"], how="left", maintain_order="left")
        .with_columns(
            deck_type=pl.coalesce("panel_type", "deck_type"),
            fill_depth_m=pl.coalesce("panel_fill_m", "fill_depth_m"),
            void=pl.coalesce(
                remark_if(pl.col("tested_on") > network.as_of, "it is dated after the as-of date"),
                remark_if(unlisted, "its deck_id is not one of the bridge's rows in decks"),
            ),
        )
    )
    return pl.concat(
        with_condition_then(with_condition(rows, inspections, "deck", item), inspections, "deck", "tested_on", item)
        for rows, item in [(tests.filter(whole), None), (tests.filter(~whole), "deck_id")]
    ).with_columns(stale=has_cracked_more(network.rules) | HAS_LOST_MORE)


def with_objections(tests: pl.DataFrame) -> pl.DataFrame:
    """The tests in date order, with why each is `refused`, any `objection` to it, and whether it `proves` its deck.

    `overloaded` says how a test broke its limits. Of the usable tests, a panel's last to give each load counts.
    """
    place, usable = pl.int_range(pl.len()), pl.coalesce("void", "overloaded").is_null()
    made = (usable & pl.col(name).is_not_null() for name in ("rating_test_kn", "posting_test_kn"))
    newest = pl.any_horizontal(place.eq_missing(place.filter(own).max()) for own in made).over("bridge_id", "deck_id")
    stale = remark_if(pl.col("stale"), "the deck's condition, cracking or section loss has worsened since")
    return (
        tests.sort("tested_on", nulls_last=False)
        .with_columns(refused=pl.coalesce("void", "overloaded", remark_if(~newest, "a newer test replaces it")))
        .with_columns(objection=pl.coalesce("refused", stale), proves=pl.coalesce("refused", stale).is_null())
    )


def unproved(rows: pl.DataFrame, tests: pl.DataFrame, panel_id: pl.Expr) -> pl.DataFrame:
    """What load tests leave standing of some results or checks: each replaces the measures that it gives.

    A null panel is the whole deck. What could not be rated otherwise is rated once any test covers it.
    """
    if tests.is_empty():
        return rows

    def covered(by: pl.DataFrame) -> pl.Expr:
        tested = by.select(pl.struct("bridge_id", "deck_id")).to_series().implode()
        same_panel = pl.struct("bridge_id", deck_id=panel_id).is_in(tested)
        return among(by.filter(pl.col("deck_id").is_null())) | (panel_id.is_null() & among(by)) | same_panel

    rates, posts = (covered(tests.drop_nulls(measure)) for measure in ("dcf", "axle_raw_kg"))
    unrated = pl.col("reason").is_not_null() if "reason" in rows else pl.lit(False)
    return rows.filter(~(rates & posts) & ~(unrated & (rates | posts))).with_columns(
        pl.when(~rates).then(pl.selectors.by_name("dcf", "dcf_low", "deck_grade", require_all=False)),
        pl.when(~posts).then(pl.selectors.by_name("axle_raw_kg", "axle_low_kg", require_all=False)),
    )


def proof_assumptions(usual_axles: Mapping[str, str]) -> pl.Expr:
    def blank(name: str, text: str) -> pl.Expr:
        return remark_if(pl.col(name).is_null(), f"Deck proof load {text}")

    usual = [
        remark_if(
            pl.col(f"{case}_test_kn").is_not_null(),
            blank(f"{case}_axle", f"for {case} taken to stand for the {name.replace('_', ' ')} axle"),
        )
        for case, name in usual_axles.items()
    ]
    return sentences(
        remark_if(
            pl.col("stale"), "Deck proof load scaled down for the worsening since, and used only as an upper limit"
        ),
        *usual,
        blank("rating_test_kn", "gives no DCF or Grade"),
        blank("posting_test_kn", "gives no axle limit"),
        blank("applied_as", "taken as that of a whole axle"),
        blank("yield_load_kn", "taken as within its share of the yield load"),
        blank("offset_pct", "taken as within the limit on deflection"),
        blank("sudden_failure", "taken to be on a deck that could fail suddenly"),
    )
