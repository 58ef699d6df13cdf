"""Bridges whose linkages are described: every check of every joint, and what they add up to."""

import polars as pl

from ...evidence.unused import unused_values
from ...findings import findings_on
from ...remarks import remark_if, sentences
from ...rules import RuleSet
from ...schema import SOURCE, result_tables, was_unread
from ...working import WORKING
from ..outcome import Outcome
from .bars import bar_notes, with_bar_strength, with_capacity
from .demands import analysed_supports, at_supports
from .details import detail_checks, idle_details
from .hazard import with_design_hazard
from .placing import AT_HINGE, unchecked_joints
from .priority import with_priority
from .push_over import divergence
from .strength import idle_strengths, strength_checks, strength_notes
from .structure import structure_notes, with_weight
from .verdicts import FAILED, UNCHECKED, deficiency_flags

_OF_BRIDGE = (
    *("zr", "soil_class", "pushed_over", "has_no_seats", "spans", "total_length_m", "width_m", "skew_deg"),
    *("model_continuous", "weight_kn", "weighed", "weight_stated"),
)


def rate_described(rules: RuleSet, bridges: pl.DataFrame, joints: pl.DataFrame, stated: pl.DataFrame) -> Outcome:
    """`joints` and `stated` are these bridges' usable rows of `linkages` and `supports`."""
    sized = with_bar_strength(rules, joints)
    bars = with_capacity(sized)
    bridges = with_weight(rules, with_design_hazard(rules, bridges))
    joints = bars.drop(WORKING).join(bridges.select("bridge_id", *_OF_BRIDGE, WORKING), on="bridge_id")
    joints = joints.with_columns(frames=1 + AT_HINGE.sum().over("bridge_id"))
    on_supports = bridges.filter("weighed").join(joints.filter(~AT_HINGE), on="bridge_id", how="semi")
    loaded = at_supports(rules, joints, analysed_supports(rules, on_supports, stated, joints))
    checks = pl.concat([*strength_checks(rules, loaded, bars), detail_checks(rules, sized)]).sort(
        "bridge_id", "item_id", pl.col("basis") == "detail", pl.col("check") != "tension", "check"
    )
    guessed = pl.col("bridge_id").is_in(bridges.filter(_demand_guessed())["bridge_id"].implode())
    checks = checks.with_columns(certain=pl.col("certain") & (~guessed | (pl.col("basis") == "detail")))
    diverged = loaded.filter("diverged").select("bridge_id", *SOURCE).unique().sort(*SOURCE)
    summary = _summary(with_priority(rules, bridges), checks, _notes(bridges, joints, loaded, checks))
    return Outcome(
        summary,
        result_tables()["checks"].conform(checks),
        pl.concat([deficiency_flags(checks), _unknown_flags(summary)]),
        findings_on(diverged, "linkages", None, divergence(rules), cause="push_over_diverged", severity="error"),
    )


def _demand_guessed() -> pl.Expr:
    """Whether a default stands in for a value that could not be read, so that the demand may be too low."""
    sizes = ("max_span_m", "length_m", "deck_width_m", "carriageway_width_m", "fill_depth_m")
    return (
        was_unread("hazard_z", "superstructure_weight_kn", "spans_m", "continuous")
        | (was_unread("latitude", "longitude") & pl.col("hazard_note").is_not_null())
        | (was_unread("span_count") & pl.col("spans_estimated"))
        | (was_unread(*sizes) & ~pl.col("weight_stated"))
    )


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
        remark_if(_demand_guessed(), guess),
    )
    status = pl.coalesce(
        remark_if(pl.col("failed"), "deficient"),
        remark_if(pl.col("no_capacity"), "unknown"),
        remark_if(pl.col("no_demand") | withheld.is_not_null(), "not_assessed"),
        pl.lit("adequate"),
    )
    # A passing ratio would hide the joint that could not be checked.
    whole = ((pl.col("linkage_ratio") < 1) | pl.coalesce("reason", withheld).is_null()) & ~_demand_guessed()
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


def _notes(bridges: pl.DataFrame, joints: pl.DataFrame, loaded: pl.DataFrame, checks: pl.DataFrame) -> pl.DataFrame:
    """Each bridge's `assumptions`: its defaults, and what was left unchecked."""
    unchecked = (
        checks.filter(UNCHECKED)
        .group_by("bridge_id")
        .agg(pl.col("check").unique().sort().str.join(", "))
        .select("bridge_id", note=pl.format("Linkage checks not made for want of data: {}", "check"))
    )
    uncounted = (
        checks.filter(FAILED & (pl.col("basis") == "detail"))
        .group_by("bridge_id")
        .agg(pl.col("check").unique().sort().str.join(", "))
        .select("bridge_id", note=pl.format("The linkage ratio leaves out details, and these fail: {}", "check"))
    )
    short_seat = checks.filter(FAILED, check="seat length").select(
        "bridge_id", note=pl.lit("A joint fails on seat length, and the linkage ratio counts its seat over that needed")
    )
    unused = unused_values(joints, "linkages", idle_strengths() | idle_details())
    # A hinge with its own frame weights makes no use of the bridge's.
    uses_weight = joints.filter(~AT_HINGE | pl.col("frame_1_weight_kn").is_null())["bridge_id"]
    weight = pl.when(pl.col("bridge_id").is_in(uses_weight.implode())).then("weight_kn")
    defaults = [
        bridges.with_columns(weight_kn=weight).select("bridge_id", note=sentences(*structure_notes())),
        loaded.select("bridge_id", note=sentences(*strength_notes(), *bar_notes())),
    ]
    listed = [part.explode("note").drop_nulls().unique().sort("note") for part in defaults]
    notes = pl.concat([*listed, unchecked_joints(joints), unchecked, uncounted, short_seat.unique(), unused])
    return notes.group_by("bridge_id").agg(assumptions="note")


def _unknown_flags(summary: pl.DataFrame) -> pl.DataFrame:
    return summary.filter(pl.col("linkage_status") == "unknown").select(
        "bridge_id",
        flag=pl.lit("linkage_unknown"),
        confidence=pl.lit("possible"),
        reason="reason",
        action=pl.lit("Inspect the joints, and record the number and size of their bars."),
    )
