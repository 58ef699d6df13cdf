"""Which support each linkage or support row belongs to, and what inspections say of the joints (Wood 2012, 8.1)."""

import polars as pl

from ...rules import RuleSet
from ...schema import SOURCE
from ..condition import IS_DETERIORATED, with_condition
from ..ledger import Ledger, Problem

JOINT = ("bridge_id", "linkage_id")
AT_ABUTMENT, AT_PIER, AT_HINGE = (pl.col("location") == place for place in ("abutment", "pier", "hinge"))
SOLVED = pl.col("method").is_not_null() & ~pl.col("diverged")
LOCATION_OF_SUPPORT = (
    pl.when(pl.col("support").is_between(2, pl.col("spans"))).then(pl.lit("pier")).otherwise(pl.lit("abutment"))
)


def placed(rows: pl.DataFrame, bridges: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """The rows of these bridges that fit them, each with a `location`. Each of the others gets an error."""
    rows = rows.join(bridges.select("bridge_id", "spans"), on="bridge_id").with_columns(
        location=pl.coalesce("location", LOCATION_OF_SUPPORT),
        location_assumed=pl.col("location").is_null() & pl.col("support").is_null(),
    )
    support, last = pl.col("support"), pl.col("spans") + 1
    no_pier = "is a pier, but the bridge has one span. Correct this, or its spans_m."
    misnumbered = support.is_not_null() & ~AT_HINGE & ((support > last) | (pl.col("location") != LOCATION_OF_SUPPORT))
    no_such = "{} is no {} of this bridge, whose abutments are 1 and {}. Correct the number, or leave it blank."
    return ledger.reject(
        rows,
        Problem("location", "no_such_support", AT_PIER & (pl.col("spans") == 1), no_pier),
        Problem("support", "no_such_support", misnumbered, pl.format(no_such, support, "location", last)),
    ).drop("spans")


def is_corroded(rules: RuleSet) -> pl.Expr:
    """Whether the governing inspection makes a deficiency of the bars' condition."""
    return IS_DETERIORATED | (pl.col("section_loss_pct") >= rules.linkages.corroded_from_pct).fill_null(False)


def corroded_joints(rules: RuleSet, inspections: pl.DataFrame, listed: pl.DataFrame) -> pl.DataFrame:
    """A blank row of `linkages` for each that an inspection found corroded, on a bridge with no `listed` joints."""
    own = inspections.filter(component="linkage").join(listed, on="bridge_id", how="anti")
    joints = own.select("bridge_id", *SOURCE, linkage_id=pl.col("item_id").fill_null("linkages"))
    if joints.is_empty():
        return joints
    joints = joints.sort(*SOURCE).unique(JOINT, keep="last")
    return with_condition(joints, own, "linkage", "linkage_id").filter(is_corroded(rules)).select(joints.columns)


def with_corrosion(rules: RuleSet, joints: pl.DataFrame, inspections: pl.DataFrame) -> pl.DataFrame:
    """Add `loss_pct`, the part of it that was measured on the bars as `bar_loss_pct`, and whether they have `failed`.

    `bars_inspected` is true where these rest on an inspection of the linkages themselves.
    """
    inspections = inspections.join(joints.select("bridge_id"), on="bridge_id", how="semi")
    own = inspections.filter((pl.col("component") == "linkage") | pl.col("item_id").is_not_null())
    found = with_condition(joints.select(JOINT), own, "linkage", "linkage_id")
    assumed = pl.col("condition").replace_strict(
        rules.linkages.assumed_section_loss_pct, default=0.0, return_dtype=pl.Float64
    )
    loss, guessed = pl.col("section_loss_pct"), pl.col("condition_guessed")
    on_bars = loss.is_not_null() & loss.eq_missing(found["section_loss_pct"])
    by_condition = (loss <= assumed).fill_null(True) & pl.col("condition").eq_missing(found["condition"])
    # A loss that was measured on some other part says nothing in favour of the bars.
    return with_condition(joints, inspections, "linkage", "linkage_id").with_columns(
        loss_pct=pl.when(on_bars).then(loss).otherwise(pl.max_horizontal(loss, assumed)),
        bar_loss_pct=pl.when(on_bars & ~guessed).then(loss).otherwise(0.0),
        bars_inspected=~guessed & (on_bars | by_condition),
        failed=(pl.col("condition_grade") <= rules.condition.failed_grade).fill_null(False),
    )
