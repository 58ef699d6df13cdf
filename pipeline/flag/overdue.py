"""Whether a bridge's next inspection is late."""

from datetime import date

import polars as pl

from .raising import by_confidence, confidence, raise_flag


def overdue_flags(ratings: pl.DataFrame, as_of: date) -> pl.DataFrame:
    """`inspection_overdue`. With no dated inspection it is only possible: one may have been made and not supplied."""
    due = pl.col("inspection_due_on")
    late = pl.format("It was last inspected on {}, and was due again on {}.", "inspected_on", due)
    return raise_flag(
        ratings.lazy().filter(pl.col("status") != "rejected"),
        "inspection_overdue",
        confidence(fails=due < as_of, own_data=pl.lit(True), low_end_fails=due.is_null()),
        by_confidence(late, late, "No dated inspection is on record."),
        by_confidence("Inspect it.", "Inspect it.", "Supply its last inspection, or inspect it."),
    )
