"""Bridges whose linkages are described: every check of every joint, and what they add up to."""

import polars as pl

from ...evidence.ledger import Ledger
from ...evidence.linkages.assumptions import defaults_taken, unused_cells
from ...evidence.linkages.joints import AT_HINGE
from ...evidence.linkages.sites import demand_guessed
from ...evidence.selection import among
from ...remarks import remark_if
from ...rules import RuleSet
from ...schema import result_tables
from ...working import WORKING
from ..outcome import Outcome
from .bars import with_bar_strength, with_capacity
from .demands import at_supports
from .details import detail_checks
from .push_over import diverged, with_push_over
from .strength import strength_checks
from .structure import with_shaking
from .verdicts import FAILED, UNCHECKED, deficiency_flags, unknown_flags


def rate_described(
    rules: RuleSet, bridges: pl.DataFrame, joints: pl.DataFrame, supports: pl.DataFrame, ledger: Ledger
) -> Outcome:
    sized = with_bar_strength(rules, joints)
    bars = with_capacity(sized)
    bridges = with_shaking(rules, bridges, ledger)
    joints = bars.drop(WORKING).join(bridges, on="bridge_id").with_columns(frames=1 + AT_HINGE.sum().over("bridge_id"))
    loaded = at_supports(rules, joints, with_push_over(rules, supports, bridges))
    ledger.reject(loaded, diverged(rules))

    of_detail, guessed = pl.col("basis") == "detail", among(bridges.filter(demand_guessed()))
    checks = (
        pl.concat([*strength_checks(rules, loaded, bars), detail_checks(rules, sized)])
        .sort("bridge_id", "item_id", of_detail, pl.col("check") != "tension", "check")
        .with_columns(certain=pl.col("certain") & (~guessed | of_detail))
    )
    notes = pl.concat([defaults_taken(bridges, joints, loaded), *_check_notes(checks), unused_cells(joints)])
    summary = _summary(bridges, checks, notes.group_by("bridge_id").agg(assumptions="note"))
    unknown = summary.filter(linkage_status="unknown")
    flags = unknown_flags(
        unknown, pl.col("reason"), "Inspect the joints, and record the number and size of their bars."
    )
    return Outcome(summary, result_tables()["checks"].conform(checks), pl.concat([deficiency_flags(checks), flags]))


def _summary(bridges: pl.DataFrame, checks: pl.DataFrame, notes: pl.DataFrame) -> pl.DataFrame:
    """A bridge is adequate only if nothing fails and the tension of every joint that has a row was checked."""
    force, open_tension = pl.col("unit") == "kN", (pl.col("check") == "tension") & UNCHECKED
    governing = (
        pl.col("demand").filter(force).sort_by(pl.col("ratio").filter(force), nulls_last=True, maintain_order=True)
    )
    # A seat counts in the ratio once it is too short. A detail has a limit, but no capacity.
    ratio = pl.when(force | (FAILED & (pl.col("unit") == "mm"))).then("ratio")
    named = pl.format("{}: {}", "item_id", "check").filter(ratio.is_not_null() | FAILED)
    order = [part.filter(ratio.is_not_null() | FAILED) for part in (~FAILED, ratio)]
    found = checks.group_by("bridge_id").agg(
        failed=FAILED.any(),
        linkage_ratio=ratio.min(),
        linkage_check=named.sort_by(order, nulls_last=True, maintain_order=True).first(),
        linkage_demand_kn=governing.first(),
        no_capacity=(open_tension & pl.col("demand").is_not_null()).any(),
        no_demand=(open_tension & pl.col("demand").is_null()).any(),
        reason=pl.format("Linkage {} is unchecked. {}", "item_id", "note").filter(open_tension).first(),
    )
    guess = "The linkage demand rests on a value of the bridge's that could not be read: see the findings"
    withheld = pl.coalesce(
        pl.format("The linkages cannot be relied on, as the {} is graded as failed", "failed_part"),
        remark_if(demand_guessed(), guess),
    )
    status = pl.coalesce(
        remark_if(pl.col("failed"), "deficient"),
        remark_if(pl.col("no_capacity"), "unknown"),
        remark_if(pl.col("no_demand") | withheld.is_not_null(), "not_assessed"),
        pl.lit("adequate"),
    )
    # A passing ratio would hide the joint that could not be checked.
    whole = ((pl.col("linkage_ratio") < 1) | pl.coalesce("reason", withheld).is_null()) & ~demand_guessed()
    return (
        bridges.join(found, on="bridge_id", maintain_order="left")
        .join(notes, on="bridge_id", how="left", maintain_order="left")
        .select(
            "bridge_id",
            linkage_status=status,
            linkage_ratio=pl.when(whole).then("linkage_ratio"),
            linkage_check=pl.when(whole | pl.col("failed")).then("linkage_check"),
            linkage_demand_kn="linkage_demand_kn",
            linkage_priority=pl.when(status == "unknown").then("linkage_priority"),
            assumptions=pl.col("assumptions").fill_null([]),
            reason=pl.coalesce("reason", withheld),
        )
    )


def _check_notes(checks: pl.DataFrame) -> list[pl.DataFrame]:
    """A `note` of what each bridge's checks left out, and of what its ratio counts."""
    names = pl.col("check").unique().sort().str.join(", ")
    said = [
        (UNCHECKED, "Linkage checks not made for want of data: " + names),
        (FAILED & (pl.col("basis") == "detail"), "The linkage ratio leaves out details, and these fail: " + names),
        (
            FAILED & (pl.col("check") == "seat length"),
            pl.lit("A joint fails on seat length, and the linkage ratio counts its seat over that needed"),
        ),
    ]
    return [checks.filter(applies).group_by("bridge_id").agg(note=note) for applies, note in said]
