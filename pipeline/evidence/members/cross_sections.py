"""The deck that a section belongs to."""

import polars as pl

from ...remarks import figure, remark_if
from ...schema import SOURCE
from ..ledger import Ledger, Problem, assuming, doubting, stacked
from ..network import Network
from ..selection import among, blank, given
from .kinds import COMPOSITE, T_BEAM, TIMBER
from .placing import OFF_THE_BRIDGE

# Widths that are rounded on a drawing may disagree by this much over the two edges, in m.
_ROUNDING_M = 0.1

_IMPOSSIBLE = (
    Problem(
        "beam_spacing_m",
        "beams_half_described",
        blank("beam_count") != blank("beam_spacing_m"),
        "beam_count and beam_spacing_m go together. Give both, or neither for a slab.",
    ),
    Problem(
        "kerb_height_mm",
        "kerb_half_described",
        blank("kerb_width_mm") != blank("kerb_height_mm"),
        "kerb_width_mm and kerb_height_mm go together. Give both, or neither.",
    ),
    Problem(
        "beam_spacing_m",
        "beams_outside_deck",
        pl.col("deck_width_m") < pl.col("outer_beams_m") - _ROUNDING_M,
        pl.format(
            "the outer beams are {} m apart, under a deck {} m wide. Check the count, spacing and width.",
            figure(pl.col("outer_beams_m"), 2),
            figure(pl.col("deck_width_m"), 2),
        ),
    ),
    Problem(
        "deck_width_m",
        "road_outside_deck",
        pl.col("least_deck_m") > pl.col("deck_width_m") + _ROUNDING_M,
        "the carriageway runs past the edge of the deck. Check the two widths and carriageway_offset_m.",
    ),
)
_NO_SECTION_ON_SPAN = Problem(
    "span", "not_used", pl.lit(True), "is not used, because no row of sections lies on this span. Add one."
)
_LONG_OVERHANG = Problem(
    "beam_spacing_m",
    "long_overhang",
    pl.col("overhang_m") > pl.col("usual_overhang_m"),
    pl.format(
        "leaves the deck overhanging by {} m. Check beam_count and the spacing.", figure(pl.col("overhang_m"), 2)
    ),
)


def cross_sections_of(network: Network, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """The cross-sections of these sections' bridges, then one more for each that has only the bridge's own widths."""
    own = network.with_bridge(network["cross_sections"].filter(among(rows)), "model_span_count")
    own = ledger.reject(own, *OFF_THE_BRIDGE).with_columns(described=True)
    decks = stacked(own, rows.select("bridge_id", described=False).unique())
    bridges = network.bridges.select(
        "bridge_id", road_m="carriageway_width_m", _width="deck_width_m", _type="deck_type"
    )
    return (
        decks.join(bridges, on="bridge_id", maintain_order="left")
        .with_columns(
            pl.col("carriageway_offset_m").fill_null(0.0),
            deck_type=pl.coalesce("deck_type", "_type"),
            deck_width_m=pl.coalesce("deck_width_m", "_width"),
        )
        .with_columns(
            deck_guessed=blank("deck_width_m") & given("road_m"), road_guessed=blank("road_m") & given("deck_width_m")
        )
        .drop("model_span_count", "_width", "_type")
    )


def on_cross_sections(rows: pl.DataFrame, decks: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Give each section the cross-section of its span, or else the one for any span, or else its bridge's widths.

    `decks` have both their widths, `overhang_m`, `usual_overhang_m`, `outer_beams_m` and `least_deck_m`.
    """
    described = ledger.reject(decks.filter("described"), *_IMPOSSIBLE)
    ledger.warn(described.drop_nulls("span").join(rows, on=["bridge_id", "span"], how="anti"), _NO_SECTION_ON_SPAN)
    ledger.warn(described, _LONG_OVERHANG)
    bare = decks.filter(~among(described.filter(blank("span"))), described=False)
    decks = stacked(described, bare).drop(*SOURCE)
    general = decks.filter(blank("span")).drop("span")
    others = rows.join(decks, on=["bridge_id", "span"], how="anti").join(general, on="bridge_id")
    usual_deck = pl.when(TIMBER).then(pl.lit("timber")).otherwise(pl.lit("concrete"))
    rows = assuming(
        stacked(rows.join(decks, on=["bridge_id", "span"]), others),
        remark_if(pl.col("deck_guessed"), "The deck is taken to end at the kerbs"),
        remark_if(pl.col("road_guessed"), "The carriageway is taken to fill the deck between the kerbs"),
        remark_if(blank("deck_type") & given("beam_count") & ~T_BEAM, pl.format("The deck is taken as {}", usual_deck)),
    )
    return doubting(
        rows,
        COMPOSITE & ~pl.col("deck_fastened"),
        "The beams are taken as composite, though their deck is said not to be fastened",
        "deck_fastened: whether the beams have shear connectors",
    ).with_columns(
        pl.col("deck_fastened", "kerb_integral").fill_null(False),
        deck_type=pl.coalesce(pl.when(~T_BEAM).then("deck_type"), usual_deck),
    )
