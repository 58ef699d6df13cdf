"""What a bridge's row states that its rating did not use, because better evidence governs or nothing needs it."""

import polars as pl

from ..remarks import remark_if
from .bases import BY_MEMBERS, EARLIER_RATINGS, MAIN_RECORDS

_HAS_MAIN_RATING = pl.any_horizontal(pl.col(MAIN_RECORDS).is_not_null())
_HAS_RATING = pl.any_horizontal(pl.col(EARLIER_RATINGS).is_not_null())
_OWN_DATA = "as its members are rated from their own data"

_NOTES = {
    f"Its earlier rating is not used, {_OWN_DATA}": BY_MEMBERS & _HAS_MAIN_RATING,
    f"Its design loading is not used, {_OWN_DATA}": BY_MEMBERS & pl.col("design_loading").is_not_null(),
    "It is marked as unusual or temporary, and its member data are taken to allow for that": BY_MEMBERS
    & (pl.col("unusual") | pl.col("temporary")),
    "Its approach spans are of another material, and are not rated apart": (pl.col("basis") != "inventory")
    & (pl.col("approach_material") != pl.col("material")),
    "The date or condition of an earlier rating is not used, as no rating is given": ~_HAS_RATING
    & pl.col("recorded_below_legal").is_null()
    & pl.any_horizontal(pl.col("recorded_on", "recorded_condition").is_not_null()),
    "The stiffness of its spans is not used, as they are not continuous": pl.col("span_stiffness").is_not_null()
    & ~pl.col("model_continuous"),
}
SUPERSEDED = [remark_if(holds, note) for note, holds in _NOTES.items()]
