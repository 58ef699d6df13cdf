"""What the owner has decided on each flag, and whether that still stands."""

from datetime import date

import polars as pl

from ..remarks import remark_if
from ..rules import RuleSet
from ..schema import result_tables
from .condition import has_worsened
from .raising import choices_of

_UPDATE = "It is recorded as done. Bring the register up to date, so that the flag clears."


def decisions(follow_ups: pl.DataFrame) -> pl.DataFrame:
    """The newest decision on each flag of each bridge."""
    decided = follow_ups.filter(pl.col("decision").is_not_null()).sort("decided_on")
    return decided.unique(["bridge_id", "flag"], keep="last")


def with_follow_ups(
    flags: pl.LazyFrame, follow_ups: pl.DataFrame, inspections: pl.DataFrame, rules: RuleSet, as_of: date
) -> pl.LazyFrame:
    """Mark each flag that has a decision. An accepted one calls for no work, and a done one only for its record."""
    if follow_ups.is_empty():
        return flags.with_columns(
            pl.lit(None, result_tables()["flags"].dtypes[name]).alias(name)
            for name in ("follow_up", "follow_up_until", "follow_up_note")
        )
    decided = decisions(follow_ups)
    decided = decided.select(
        *("bridge_id", "flag", "decision", "decided_on"),
        follow_up_until="until",
        follow_up_note="note",
        _shortfall_then="shortfall",
        _confidence_then="confidence",
        _worse_since=has_worsened(decided, inspections, "decided_on", rules),
    )
    sureness = choices_of("confidence")
    lapsed = pl.any_horizontal(
        pl.col("follow_up_until") < as_of,
        (pl.col("decision") == "accepted") & pl.col("follow_up_until").is_null(),
        pl.col("shortfall") > pl.col("_shortfall_then"),
        pl.col("confidence").cast(sureness) < pl.col("_confidence_then").cast(sureness),
        "_worse_since",
        # An inspection since the work was done has not cleared the flag.
        (pl.col("decision") == "done") & (pl.col("inspected_on") > pl.col("decided_on")),
    )
    accepted = pl.col("follow_up").eq_missing("accepted")
    done = pl.col("follow_up").eq_missing("done") & (pl.col("work") != "none")
    return (
        flags.join(decided.lazy(), on=["bridge_id", "flag"], how="left", maintain_order="left")
        .with_columns(follow_up=pl.coalesce(remark_if(lapsed, "lapsed"), "decision"))
        .with_columns(
            work=pl.coalesce(remark_if(accepted, "none"), remark_if(done, "collect_data"), "work"),
            urgency=pl.coalesce(remark_if(accepted, "none"), remark_if(done, "programme"), "urgency"),
            action=pl.coalesce(remark_if(done, _UPDATE), "action"),
        )
    )
