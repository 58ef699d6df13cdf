"""What a linkage result rests on: the defaults that it took, the joints with no row, and the values that it left."""

import polars as pl

from ...remarks import figure, listed, remark_if, sentences
from ..selection import among
from ..unused import unused_values
from .bars import BARS_COUNTED, BY_TEST, HAS_BARS, TURNED_DOWN
from .joints import AT_ABUTMENT, AT_HINGE, AT_PIER, SOLVED

_OF_BARS = (
    *("bar_type", "assembly", "diameter_mm", "shank_diameter_mm", "yield_mpa", "locknuts", "headed"),
    *("turned_length_mm", "anchorage_capacity_kn", "cold_zone", "charpy_27j_c"),
)
# Where each column is read by no check.
_IDLE = {
    "support": AT_HINGE,
    "push_capacity_kn": ~AT_ABUTMENT,
    "connection_capacity_kn": ~AT_PIER,
    "stiffness_mn_m": AT_PIER | (AT_ABUTMENT & ~pl.col("pushed_over")),
    **{f"frame_{side}_{what}": ~AT_HINGE for what in ("weight_kn", "stiffness_mn_m") for side in (1, 2)},
    **dict.fromkeys(_OF_BARS, ~HAS_BARS),
    "loaded_thread_mm": ~HAS_BARS | TURNED_DOWN,
}


def defaults_taken(bridges: pl.DataFrame, joints: pl.DataFrame, loaded: pl.DataFrame) -> pl.DataFrame:
    """A `note` for each default on these bridges. `loaded` has their `joints` at each support that they may be at."""
    # A hinge with its own frame weights makes no use of the bridge's.
    weight = pl.when(among(joints.filter(~AT_HINGE | pl.col("frame_1_weight_kn").is_null()))).then("weight_kn")
    defaults = [
        bridges.with_columns(weight).select("bridge_id", note=sentences(*structure_notes())),
        loaded.select("bridge_id", note=sentences(*_demand_notes(), *_bar_notes())),
    ]
    return pl.concat(
        [*(part.explode("note").drop_nulls().unique().sort("note") for part in defaults), _unlisted_joints(joints)]
    )


def unused_cells(joints: pl.DataFrame) -> pl.DataFrame:
    return unused_values(joints, "linkages", _IDLE)


def structure_notes() -> list[pl.Expr]:
    """The defaults that a bridge's seismic demand rests on."""
    stated, weighed = pl.col("weight_stated"), pl.col("weight_kn").is_not_null()
    no_width = pl.col("deck_width_m").is_null() & pl.col("carriageway_width_m").is_null()
    return [
        pl.col("hazard_note"),
        remark_if(pl.col("soil_class").is_null(), "Soil class is not stated, so the worst spectrum is used"),
        remark_if(
            ~stated,
            pl.format("Superstructure weight is estimated as {} kN from the deck's area", figure(pl.col("weight_kn"))),
        ),
        remark_if(
            (pl.col("fill_depth_m") > 0) & weighed,
            pl.when(stated)
            .then(
                pl.lit("The stated superstructure weight is taken to include the fill, whose depth is not used for it")
            )
            .otherwise(pl.lit("The estimated superstructure weight includes the fill")),
        ),
        remark_if(
            (~stated | pl.col("pushed_over")) & no_width & weighed,
            "No width is stated, so linkage demand is for a two-lane deck",
        ),
        remark_if(
            pl.col("model_spans_m").is_null() & weighed,
            pl.format("No spans are listed, so linkage demand is for {} of equal length", "spans"),
        ),
    ]


def _demand_notes() -> list[pl.Expr]:
    """The defaults that a joint's demands rest on."""
    seat = SOLVED & pl.col("seat_length_mm").is_not_null()
    return [
        pl.col("springs_note"),
        remark_if(pl.col("location_assumed"), "A linkage with no location is taken to be at an abutment"),
        remark_if(
            SOLVED & ~AT_HINGE & pl.col("stated_support").is_null() & (pl.col("pushed_over") | AT_PIER),
            "A linkage with no support number is checked at the worst support of its kind",
        ),
        remark_if(
            pl.col("method").is_in(["short", "short_pier"]) & (pl.col("spans") > 1),
            "The abutments are taken to be much stiffer than the piers in an earthquake",
        ),
        remark_if(
            SOLVED & AT_PIER & pl.col("strength_kn").is_null(), "A pier's connection is checked for a typical pier"
        ),
        remark_if(
            SOLVED & AT_PIER & pl.col("connection_capacity_kn").is_null(),
            "A pier's connection is taken to be as strong as the linkage there",
        ),
        remark_if(
            seat & pl.col("seat_width_m").is_null(),
            pl.format("A seat is taken to cross a deck {} m wide", figure(pl.col("width_m"), 1)),
        ),
        remark_if(seat & ~AT_HINGE & ~pl.col("pushed_over"), "A seat is checked for a short bridge's typical period"),
        remark_if(seat & pl.col("joint_spacing_m").is_null(), "Movement joints are taken to divide the bridge equally"),
    ]


def _bar_notes() -> list[pl.Expr]:
    """The defaults that a joint's capacity rests on."""
    counted = BARS_COUNTED & ~pl.col("failed")
    sized = counted & ~BY_TEST
    turned = pl.col("shank_mm") < pl.col("thread_mm")
    steel = pl.col("bar_type").str.replace("_", " ").fill_null("bars of unstated type, as mild steel")
    return [
        remark_if(
            sized & pl.col("yield_mpa").is_null(),
            pl.format("Linkage yield is taken as {} MPa for {}", figure(pl.col("bar_yield_mpa")), steel),
        ),
        remark_if(sized & pl.col("diameter_mm").is_null(), "A linkage's thread is taken to be as wide as its shank"),
        remark_if(
            sized & pl.col("shank_diameter_mm").is_null() & (turned | ~pl.col("threaded_throughout")),
            pl.when(turned)
            .then(pl.format("A turned-down linkage's shank is taken as {} mm", figure(pl.col("shank_mm"), 1)))
            .otherwise(pl.lit("A linkage's shank is taken to be as wide as its thread")),
        ),
        remark_if(
            ~BARS_COUNTED & ~pl.col("failed") & pl.col("other_capacity_kn").is_not_null() & HAS_BARS,
            "A linkage's bars are not described, so none is counted",
        ),
        remark_if(
            counted & pl.col("section_loss_pct").ne_missing(pl.col("loss_pct")),
            pl.format("Linkage corrosion is not measured, and is taken as {}% of area", figure(pl.col("loss_pct"))),
        ),
        remark_if(
            ((counted & (pl.col("loss_pct") > 0)) | pl.col("failed")) & ~pl.col("bars_inspected"),
            pl.when("condition_guessed")
            .then(pl.lit("The linkages' condition is a guess, as an inspection could not be read"))
            .otherwise(pl.lit("The linkages' condition is taken from an inspection of the whole bridge")),
        ),
        remark_if(
            (pl.col("other_capacity_kn") > 0) & (pl.col("loss_pct") > 0) & ~pl.col("failed"),
            "A linkage's other capacity is taken as stated, so its corrosion is not used for that part",
        ),
        remark_if(
            pl.col("other_capacity_kn").is_null() & pl.col("linkage_kn").is_not_null(),
            "Hold-down bolts and bearing friction are not counted in linkage capacity",
        ),
    ]


def _unlisted_joints(joints: pl.DataFrame) -> pl.DataFrame:
    """For each bridge with rows, a `note` that counts the joints that have none.

    A continuous deck has no joints over its piers, and a monolithic one has none at any support.
    """

    def without_row(place: pl.Expr, joints_there: pl.Expr) -> pl.Expr:
        numbers = pl.col("support").filter(place)
        given = numbers.drop_nulls().n_unique().cast(pl.Int64) + numbers.null_count()
        return (joints_there.first() - given).clip(0)

    seated = ~pl.col("has_no_seats")
    missing = joints.group_by("bridge_id").agg(
        abutment=without_row(AT_ABUTMENT, 2 * seated.cast(pl.Int64)),
        pier=without_row(AT_PIER, (pl.col("spans") - 1) * (seated & ~pl.col("model_continuous"))),
    )
    counts = (
        remark_if(
            pl.col(place) > 0, pl.format(f"{{}} {place}{{}}", place, remark_if(pl.col(place) > 1, "s").fill_null(""))
        )
        for place in ("abutment", "pier")
    )
    said = "Joints with no linkage row are unchecked: " + listed(*counts, separator=" and ")
    return missing.select("bridge_id", note=said).drop_nulls()
