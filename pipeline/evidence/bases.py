"""The kinds of evidence that a rating may rest on."""

import polars as pl

# The bases that rest on the bridge's own members. Any other is an estimate, or comes from an earlier rating.
MEMBER_BASES = ("proof_load", "section", "capacity")
BY_MEMBERS = pl.col("basis").is_in(MEMBER_BASES).fill_null(False)

# The columns of `bridges` that hold an earlier rating: of the main members, of the deck, and of either.
MAIN_RECORDS = ("recorded_class_pct", "recorded_gross_pct", "operating_rating_t")
DECK_RECORDS = ("recorded_deck_grade", "recorded_axle_kg")
EARLIER_RATINGS = (*MAIN_RECORDS, *DECK_RECORDS)
