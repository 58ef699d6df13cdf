"""The deck that a section belongs to: its beams, its widths, and which of those beams the section stands for."""

import polars as pl

from rating_kernels.clauses.section_geometry import deck_width, overhang, road_width

from ...evidence import Network
from ...evidence.ledger import Ledger, Problem, assuming, doubting, stacked
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ...schema import SOURCE
from ..calculation import calculate
from .placing import OFF_THE_BRIDGE
from .shapes import COMPOSITE, SLAB, TIMBER

# Widths that are rounded on a drawing may disagree by this much, in m.
_ROUNDING_M = 0.05

_BEAMS_WIDTH = (pl.col("beam_count") - 1) * pl.col("beam_spacing_m")

_IMPOSSIBLE = (
    Problem(
        "beam_spacing_m",
        "beams_half_described",
        pl.col("beam_count").is_null() != pl.col("beam_spacing_m").is_null(),
        "beam_count and beam_spacing_m go together. Give both, or neither for a slab.",
    ),
    Problem(
        "kerb_height_mm",
        "kerb_half_described",
        pl.col("kerb_width_mm").is_null() != pl.col("kerb_height_mm").is_null(),
        "kerb_width_mm and kerb_height_mm go together. Give both, or neither.",
    ),
    Problem(
        "beam_spacing_m",
        "beams_outside_deck",
        pl.col("deck_width_m") < _BEAMS_WIDTH - 2 * _ROUNDING_M,
        pl.format(
            "the outer beams are {} m apart, under a deck {} m wide. Check the count, spacing and width.",
            figure(_BEAMS_WIDTH, 2),
            figure(pl.col("deck_width_m"), 2),
        ),
    ),
    Problem(
        "deck_width_m",
        "road_outside_deck",
        pl.col("road_m") / 2 + pl.col("carriageway_offset_m").abs() > pl.col("deck_width_m") / 2 + _ROUNDING_M,
        "the carriageway runs past the edge of the deck. Check the two widths and carriageway_offset_m.",
    ),
)
_NO_SECTION_ON_SPAN = Problem(
    "span", "not_used", pl.lit(True), "is not used, because no row of sections lies on this span. Add one."
)


def with_cross_section(network: Network, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Add the cross-section of each row's span, with `road_m` and `overhang_m`. A bridge with none has only widths."""
    described = network["cross_sections"].join(rows, on="bridge_id", how="semi")
    spanned = network.with_bridge(described, "model_span_count")
    described = ledger.reject(spanned, *OFF_THE_BRIDGE).drop("model_span_count")
    decks = ledger.reject(_with_widths(network, described), *_IMPOSSIBLE)
    ledger.warn(decks.drop_nulls("span").join(rows, on=["bridge_id", "span"], how="anti"), _NO_SECTION_ON_SPAN)
    ledger.warn(decks, _long_overhang(network.rules))
    bare = rows.select("bridge_id").unique().join(decks.filter(pl.col("span").is_null()), on="bridge_id", how="anti")
    decks = stacked(decks, _with_widths(network, stacked(described.clear(), bare))).drop(*SOURCE)
    own = rows.join(decks, on=["bridge_id", "span"])
    general = decks.filter(pl.col("span").is_null()).drop("span")
    others = rows.join(decks, on=["bridge_id", "span"], how="anti").join(general, on="bridge_id")
    usual_deck = pl.when(TIMBER).then(pl.lit("timber")).otherwise(pl.lit("concrete"))
    placed = assuming(
        stacked(own, others),
        remark_if(pl.col("_deck_guessed"), "The deck is taken to end at the kerbs"),
        remark_if(pl.col("_road_guessed"), "The carriageway is taken to fill the deck between the kerbs"),
        remark_if(
            pl.col("deck_type").is_null() & pl.col("beam_count").is_not_null() & (pl.col("kind") != "t_beam"),
            pl.format("The deck is taken as {}", usual_deck),
        ),
    )
    placed = doubting(
        placed,
        COMPOSITE & ~pl.col("deck_fastened"),
        "The beams are taken as composite, though their deck is said not to be fastened",
        "deck_fastened: whether the beams have shear connectors",
    )
    return placed.with_columns(
        pl.col("deck_fastened", "kerb_integral").fill_null(False),
        deck_type=pl.when(pl.col("kind") == "t_beam").then(usual_deck).otherwise(pl.coalesce("deck_type", usual_deck)),
    )


def on_each_beam(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for the outer beam and one for the inner, in place of one that names neither, where the deck has both."""
    beams = (
        pl.when(SLAB)
        .then(pl.lit([None], pl.List(pl.String)))
        .when(pl.col("beam").is_not_null() | pl.col("beam_count").is_null())
        .then(pl.concat_list("beam"))
        .when(pl.col("beam_count") > 2)
        .then(pl.lit(["outer", "inner"]))
        .otherwise(pl.lit(["outer"]))
    )
    rows = rows.with_columns(beam=beams).explode("beam")
    named = {beam: (pl.col("beam") == beam).any().over("bridge_id") for beam in ("outer", "inner")}
    has_inner = (pl.col("beam_count") > 2).fill_null(True)
    lacking = {"outer": named["inner"] & ~named["outer"], "inner": named["outer"] & ~named["inner"] & has_inner}
    for beam, lacks in lacking.items():
        rows = doubting(rows, lacks, f"No section is given for the {beam} beams", f"sections: the {beam} beams")
    return rows


def _long_overhang(rules: RuleSet) -> Problem:
    limit = rules.sections.long_overhang
    return Problem(
        "beam_spacing_m",
        "long_overhang",
        pl.col("overhang_m").gt(pl.max_horizontal(limit["m"], limit["spacings"] * pl.col("beam_spacing_m"))),
        pl.format(
            "leaves the deck overhanging by {} m. Check beam_count and the spacing.", figure(pl.col("overhang_m"), 2)
        ),
    )


def _with_widths(network: Network, decks: pl.DataFrame) -> pl.DataFrame:
    """Each of the deck and the carriageway from the other, where only one is given, and the overhang."""
    bridges = network.bridges.select("bridge_id", "carriageway_width_m", _width="deck_width_m", _type="deck_type")
    deck, road = pl.col("deck_width_m"), pl.col("road_m")
    decks = (
        decks.join(bridges, on="bridge_id")
        .with_columns(
            pl.col("carriageway_offset_m").fill_null(0.0),
            deck_type=pl.coalesce("deck_type", "_type"),
            deck_width_m=deck.fill_null(pl.col("_width")),
            road_m="carriageway_width_m",
        )
        .with_columns(
            _deck_guessed=deck.is_null() & road.is_not_null(), _road_guessed=road.is_null() & deck.is_not_null()
        )
        .drop(bridges.columns[1:])
    )
    margins = {"kerb": pl.col("kerb_width_mm").fill_null(0.0), "offset": pl.col("carriageway_offset_m")}
    decks = calculate(decks, where=pl.col("_deck_guessed"), deck_width_m=deck_width.of(road=road, **margins))
    filled = road_width.of(deck=deck, least=network.rules.loads.wheel_track_m, **margins)
    decks = calculate(decks, where=pl.col("_road_guessed"), road_m=filled)
    return calculate(decks, overhang_m=overhang.of(deck="deck_width_m", beams="beam_count", spacing="beam_spacing_m"))
