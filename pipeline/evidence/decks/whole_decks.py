"""The best evidence for a deck that has no panel rows: an earlier rating, its design, or the typical panel."""

from typing import NamedTuple

import polars as pl

from ...remarks import remark_if
from ...rules import RuleSet
from ...schema import UNREAD, input_tables, with_blanks
from ..bases import DECK_RECORDS
from ..condition import with_condition
from ..geometry import IS_CULVERT
from ..history import with_condition_when_rated
from ..network import Network
from ..selection import IS_ROAD_BRIDGE, among
from .condition import IS_SLAB_OR_CULVERT, is_worse_than_fair
from .defaults import era_start
from .panels import IS_CONCRETE, IS_TIMBER

_IS_RECORDED = pl.any_horizontal(pl.col(DECK_RECORDS).is_not_null())
_NO_SEPARATE_DECK = (IS_SLAB_OR_CULVERT | (pl.col("deck_type") == "none")).fill_null(False)
_STATE = ["condition", "measured", "crr_pct", "section_loss_pct", "impact_factor", "fill_depth_m"]


class WholeDecks(NamedTuple):
    """Bridges by their deck's best evidence, each with its condition. The `unrated` have a `reason` and `next_data`."""

    recorded: pl.DataFrame
    designed: pl.DataFrame
    typical: pl.DataFrame
    unrated: pl.DataFrame


def whole_decks(network: Network, inspections: pl.DataFrame, main: pl.DataFrame) -> WholeDecks:
    """`main` has the `basis` of each bridge's main members."""
    rules = network.rules
    rows = network.bridges.with_columns(designed=among(main.filter(basis="design"))).filter(
        ~_has_panels(network), _IS_RECORDED | pl.col("designed") | (~_NO_SEPARATE_DECK & IS_ROAD_BRIDGE)
    )
    as_designed = ~pl.any_horizontal(
        is_worse_than_fair(rules),
        pl.col("section_loss_pct") > 0,
        (pl.col("fill_depth_m") > 0) & ~IS_CULVERT,
        pl.col("impact_factor") > rules.loads.impact["short"],
    ).fill_null(False)
    rows = with_condition(rows, inspections, "deck").with_columns(
        evidence=pl.coalesce(
            remark_if(_IS_RECORDED, "recorded"),
            remark_if(pl.col("designed") & as_designed, "design"),
            remark_if(_NO_SEPARATE_DECK, "no deck"),
            remark_if(IS_CONCRETE | IS_TIMBER, "typical"),
            pl.lit("none"),
        )
    )
    recorded, designed, typical, unrated = (
        rows.filter(evidence=kind) for kind in ("recorded", "design", "typical", "none")
    )
    steel = pl.col("deck_type") == "steel"
    why = remark_if(steel, "the manual has no method for a steel deck").fill_null("its deck_type is not known")
    wanted = remark_if(steel, "recorded_deck_grade").fill_null("deck_type")
    return WholeDecks(
        _with_condition_when_recorded(recorded, inspections) if recorded.height else recorded,
        designed,
        typical,
        unrated.select("bridge_id", reason="Deck not rated: " + why, next_data=wanted),
    )


def unused_record(network: Network) -> pl.Expr:
    """What is said of a bridge whose panel rows outrank its recorded deck rating, else null."""
    outranked = among(network.bridges.filter(_IS_RECORDED & _has_panels(network)))
    return remark_if(outranked, "The recorded deck rating is not used, as the deck's panels are described")


def typical_kinds(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """For each bridge, all that its typical panel depends on."""
    on_timber = IS_CONCRETE & (pl.col("material") == "timber")
    return bridges.select(
        "deck_type",
        *_STATE,
        year_built=pl.when(pl.col("year_built").is_not_null()).then(era_start(rules)),
        beam_type=remark_if(on_timber, "timber").fill_null("steel"),
        smooth_approaches=(IS_TIMBER & pl.col("smooth_approaches")).fill_null(False),
    )


def typical_panels(kinds: pl.DataFrame) -> pl.DataFrame:
    """Rows of `decks` that state next to nothing, so that every typical value applies."""
    rows = kinds.with_columns(deck_id=pl.lit("typical panel"), continuous=True, typical=True, span_given=False)
    unknown = {"form": pl.String, "material": pl.String, "skew_deg": pl.Float64, "bridge_span_m": pl.Float64}
    return with_blanks(input_tables()["decks"].complete(rows), {**unknown, **UNREAD})


def _has_panels(network: Network) -> pl.Expr:
    return among(network["decks"].filter(pl.col("deck_type").ne_missing("none"))) | pl.col("lost_deck")


def _with_condition_when_recorded(bridges: pl.DataFrame, inspections: pl.DataFrame) -> pl.DataFrame:
    """An undated rating is as old as the deck's first inspection if there is a later one. Otherwise it was fair."""
    return with_condition_when_rated(bridges, inspections, "deck").with_columns(
        condition_then=pl.coalesce("recorded_condition", "condition_then"),
        crr_pct_then=pl.when(pl.col("recorded_condition").is_null()).then("crr_pct_then"),
    )
