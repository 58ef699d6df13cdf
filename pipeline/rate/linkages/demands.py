"""The method that suits each joint, and the forces that it gives (Wood 2012, 8.2 to 8.5)."""

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import seismic as clauses
from rating_kernels.clauses.common import factored, in_proportion, lesser

from ...evidence.ledger import stacked
from ...evidence.linkages.joints import AT_ABUTMENT, AT_HINGE, AT_PIER, JOINT
from ...remarks import remark_if
from ...rules import RuleSet
from ...schema import with_blanks
from ..calculation import calculate, evaluate, state
from .hazard import kindest_soil_share, with_plateau
from .hinges import with_hinge_response
from .push_over import REACTION, meeting_lines

_METHOD = pl.col("method")
_CLAUSES = {"short": "8.4", "short_pier": "8.4", "push_over": "8.3", "hinge": "8.5", "continuous": "8.2"}
CLAUSE = _METHOD.replace_strict({name: f"Wood {number}" for name, number in _CLAUSES.items()}, default="Wood 8")


def at_supports(rules: RuleSet, joints: pl.DataFrame, supports: pl.DataFrame) -> pl.DataFrame:
    """Each joint with its analysis, once for each support that it could stand at. `method` may be null."""
    own = joints.filter(~AT_HINGE).rename({"support": "stated_support"})
    numbered = pl.col("stated_support").is_not_null()
    parts = [
        own.filter(numbered)
        .with_columns(support="stated_support")
        .join(supports, on=["bridge_id", "location", "support"]),
        own.filter(~numbered).join(supports, on=["bridge_id", "location"]),
    ]
    if (hinges := joints.filter(AT_HINGE, pl.col("weighed") | pl.col("frame_1_weight_kn").is_not_null())).height:
        parts.append(with_hinge_response(rules, hinges))
    found = with_method(stacked(*parts))
    return stacked(found, joints.join(found, on=JOINT, how="anti").with_columns(diverged=False))


def with_method(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `method`, and whether a push-over `diverged`."""
    pushed = pl.col("pushed_over")
    diverged = pushed & ~AT_HINGE & pl.col("displacement_mm").is_null()
    method = pl.coalesce(
        remark_if(AT_HINGE, "hinge"),
        remark_if(AT_PIER & pl.col("model_continuous"), "continuous"),
        remark_if(pushed & ~diverged, "push_over"),
        remark_if(~pushed & AT_PIER, "short_pier"),
        remark_if(~pushed, "short"),
    )
    return with_blanks(rows, {"displacement_mm": pl.Float64}).with_columns(method=method, diverged=diverged)


def with_tension(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `demand`, the tension in each joint that has a method."""
    short, short_pier, continuous = map(_METHOD.eq, ("short", "short_pier", "continuous"))
    rows = _with_inertia_share(rules, rows, "pull", "tension_kn", short)

    rows = _with_inertia_share(rules, rows, "pull", "pull_kn", short_pier)
    nearer = "The spans to the nearer abutment make up {nearer:.4g} of a length of {whole:.5g}"
    rows = calculate(
        state(rows, nearer, where=short_pier),
        where=short_pier,
        nearer_kn=in_proportion.of(value="weight_kn", own="nearer", reference="whole").called("Their weight in kN"),
        tension_kn=clauses.pier_tension.of(pull_kn="pull_kn", acceleration_g="plateau_g", nearer_kn="nearer_kn"),
    )
    rows = state(
        rows,
        *meeting_lines("pull"),
        "The force at support {support:.0f}, tension positive, is {forward_kn:.0f} kN with the first abutment pulled,"
        " and {backward_kn:.0f} kN with the last [Wood Table 9]",
        "Greatest tension on the way to either = {tension_kn:.0f} kN [Wood 8.3]",
        where=_METHOD == "push_over",
    )
    stretched = factored.of(factor="tie", value="opening_mm").called("Tension in kN").citing("Wood 8.5, equation 6")
    rows = calculate(rows, where=_METHOD == "hinge", tension_kn=stretched)
    rows = state(
        rows.with_columns(tension_kn=pl.when(continuous).then(0.0).otherwise("tension_kn")),
        "The deck is continuous here, which leaves {tension_kn:.0f} kN for the linkage [Wood 8.3]",
        where=continuous,
    )
    return _with_demand(rules, rows, "tension_kn")


def with_push(rules: RuleSet, abutments: pl.DataFrame) -> pl.DataFrame:
    """Add `demand`, the deck's push on each abutment."""
    rows = _with_inertia_share(rules, abutments, "push", "push_kn", _METHOD == "short")
    push = "Push on support {support:.0f} = {push_kn:.0f} kN [Wood 8.3]"
    return _with_demand(rules, state(rows, *meeting_lines("push"), push, where=_METHOD == "push_over"), "push_kn")


def with_movement(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `displacement_mm`, by which each joint opens along the bridge."""
    short, pushed = ~AT_HINGE & ~pl.col("pushed_over"), ~AT_HINGE & pl.col("pushed_over")
    rows = state(rows, "In the push-over the deck moves {displacement_mm:.1f} mm [Wood 8.3]", where=pushed)
    typical = clauses.oscillator_movement.of(acceleration_g="plateau_g", period_s=rules.seismic.short_bridge_period_s)
    rows = calculate(with_plateau(rules, rows, short), where=short, displacement_mm=typical)
    rows = state(
        rows, "Frames that move alone reach {frame_1_mm:.1f} and {frame_2_mm:.1f} mm [Wood 8.5]", where=AT_HINGE
    )
    apart = clauses.hinge_movement.of(opening_mm="opening_mm", first_mm="frame_1_mm", second_mm="frame_2_mm")
    return calculate(rows, where=AT_HINGE, displacement_mm=apart)


def at_worst_support(rows: pl.DataFrame, joint: tuple[str, ...] = JOINT) -> pl.DataFrame:
    """One row for each joint: of the supports that it could stand at, the first where `demand` is greatest."""
    ordered = rows.sort(-pl.col("demand").round_sig_figs(9), "support", nulls_last=True)
    return ordered.unique(joint, keep="first").sort(joint)


def with_least_demand(rules: RuleSet, rows: pl.DataFrame, force: str) -> pl.DataFrame:
    """Add `least_demand`: what would remain at the kindest support if each default proved too cautious.

    Typical springs, or an unknown soil beyond the plateau, leave only the floor of 8.2.
    """
    analysed = pl.col("springs_stated") & pl.col("soil_class").is_not_null()
    share = (
        pl.when(pl.col("springs_stated").is_null()).then(kindest_soil_share(rules)).otherwise(analysed.cast(pl.Float64))
    )
    least = factored.of(factor=share, value=force)
    rows = evaluate(rows, where=_METHOD.is_not_null(), least_kn=least, least_demand=_floor(rules, "least_kn"))
    return rows.with_columns(pl.col("least_demand").min().over(JOINT))


def with_reaction(rows: pl.DataFrame, name: str, where: pl.Expr) -> pl.DataFrame:
    """Add the dead load on each row's support."""
    spans = "Support {support:.0f} lies between spans of {before:.4g} and {after:.4g}, in a length of {whole:.5g}"
    return calculate(state(rows, spans, where=where), where=where, **{name: REACTION})


def _with_inertia_share(rules: RuleSet, rows: pl.DataFrame, way: str, name: str, where: pl.Expr) -> pl.DataFrame:
    """A short bridge's abutments are taken to carry all its inertia."""
    inertia = factored.of(factor="plateau_g", value="weight_kn").called("Inertia in kN").citing("Wood 8.4")
    share = factored.of(factor=rules.linkages.short_bridge_shares[way], value="inertia_kn").citing("Wood 8.4")
    force = {name: share.called(f"{way.title()} on an abutment, in kN")}
    return calculate(with_plateau(rules, rows, where), where=where, inertia_kn=inertia, **force)


def _with_demand(rules: RuleSet, rows: pl.DataFrame, force: str) -> pl.DataFrame:
    """Hold `force` up to a share of the contributing dead load (8.2).

    That is the lighter frame at a hinge, half of a deck that moves as one against its abutments, or else the reaction.
    """
    found, whole_deck = _METHOD.is_not_null(), AT_ABUTMENT & (~pl.col("pushed_over") | pl.col("model_continuous"))
    lighter = lesser.of(first="weight_1", second="weight_2").called("Dead load of the lighter frame, in kN")
    half = factored.of(factor=0.5, value="weight_kn").called("Dead load of half the superstructure, in kN")
    rows = calculate(rows, where=found & AT_HINGE, contributing_kn=lighter)
    rows = calculate(rows, where=found & whole_deck, contributing_kn=half)
    rows = with_reaction(rows, "contributing_kn", found & ~AT_HINGE & ~whole_deck)
    return calculate(rows, where=found, demand=_floor(rules, force))


def _floor(rules: RuleSet, force: str) -> Call:
    return clauses.linkage_demand.of(
        force_kn=force, least_share=rules.linkages.least_force_share, dead_kn="contributing_kn"
    )
