"""Rows of `members`: checks whose strength and dead load the user states (6.4.2 a)."""

import polars as pl

from rating_kernels.clauses.common import factored
from rating_kernels.clauses.unchecked import thinned_strength

from ...evidence import Network
from ...evidence.ledger import Ledger, Problem, assuming, doubting, stacked
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..factors import design_phi
from ..main_checks import with_net_capacities, with_percentages
from ..rounding import gross_pct
from .placing import (
    CANNOT_HOG,
    OFF_THE_BRIDGE,
    loaded,
    on_bridge,
    on_each_span,
    with_inspection,
)
from .stated_shares import with_default_shares, with_restraint
from .unused import LANE_COLUMNS, with_unused_said

DEAD_LOADS = ["dead_steel_precast", "dead_in_situ", "dead_surfacing"]

_NO_STRENGTH = Problem(
    "strength",
    "no_strength",
    pl.col("strength").is_null(),
    "is blank. Give the section strength Ri, or describe the member in the sections table.",
)
_NO_DEAD_LOAD = pl.all_horizontal(pl.col(DEAD_LOADS).is_null())
_THINNED = "sections: the sizes of the members that have lost section"


def capacity_rows(network: Network, ledger: Ledger) -> pl.DataFrame:
    """The usable rows of `members`, with their net capacities and live load effects."""
    rows = on_bridge(network, network["members"], "material", "fill_depth_m")
    rows = assuming(rows, remark_if(pl.col("effect").is_null(), "A member row with no effect is taken as sagging"))
    rows = rows.with_columns(pl.col("effect").fill_null("sagging"))
    rows = ledger.reject(rows, _NO_STRENGTH, *OFF_THE_BRIDGE, *CANNOT_HOG)
    # A proof load stands in for one span only, so the others must keep checks of their own.
    rows = on_each_span(rows, pl.col("bridge_id").is_in(network["proof_loads"]["bridge_id"].implode()))
    rows = state(rows.with_columns(basis=pl.lit("capacity")), "Ri as stated = {strength:.1f}")
    rows = _with_section_loss(network.rules, with_inspection(network, rows))
    rows = with_unused_said(rows, network["members"], "members", LANE_COLUMNS)
    rows = loaded(network, with_restraint(with_default_shares(network.rules, rows)), ledger)
    if rows.is_empty():
        return rows
    return _with_dead_load_known(network.rules, at_ultimate(network.rules, rows), ledger)


def _with_section_loss(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Strength falls with the section. A trial lets it fall faster, as it does where steel or timber can buckle."""
    lost = pl.col("sound") < 1
    power = pl.col("material").replace_strict(rules.members.section_loss_powers, default=None, return_dtype=pl.Float64)
    trials = calculate(
        rows.filter(lost, power > 1).with_columns(trial=pl.lit(_THINNED)),
        strength=thinned_strength.of(strength="strength", sound="sound", power=power),
    )
    left = factored.of(factor="sound", value="strength").called("Ri").citing("6.4.2")
    return stacked(calculate(rows, where=lost, strength=left), trials)


def with_fill_stated(rows: pl.DataFrame, stated: pl.Expr) -> pl.DataFrame:
    """Where dead load is `stated`, the bridge's fill is not weighed again."""
    filled, included = stated & (pl.col("fill_depth_m") > 0), "The stated dead loads are taken to include the fill"
    rows = assuming(rows, remark_if(filled & (pl.col("dead_surfacing") > 0), included))
    none = filled & (pl.col("dead_surfacing").fill_null(0.0) == 0)
    return doubting(rows, none, included, "dead_surfacing: the effect of the fill on each member")


def at_ultimate(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the net capacities at the ultimate limit state, with the material's φD where a row states none."""
    rows = rows.with_columns(design_phi=pl.col("phi").fill_null(design_phi(rules)))
    default = pl.format("φD for {} taken as {}", "effect", figure(pl.col("design_phi"), 2))
    relieved = remark_if(pl.col("other_factored") < 0, "A negative other_factored is taken to relieve its section")
    rows = assuming(rows, remark_if(pl.col("phi").is_null(), default), relieved)
    return with_net_capacities(rules, rows, calculate)


def _with_dead_load_known(rules: RuleSet, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Without its dead load a row gives only an upper bound, which can show a failure but never a pass."""
    rows, passes = with_percentages(rules, rows), gross_pct(pl.col("gross_raw"), rules) >= 100
    cure = "Give dead_steel_precast, dead_in_situ or dead_surfacing; write 0 if the strength is net of dead load."
    rows = ledger.reject(
        rows, Problem(None, "no_dead_load", _NO_DEAD_LOAD & passes, f"no dead load is given, so it cannot pass. {cure}")
    )
    ledger.warn(
        rows, Problem(None, "no_dead_load", _NO_DEAD_LOAD, f"no dead load is given, so its result is too high. {cure}")
    )
    no_own_weight = pl.col("dead_steel_precast").is_null() & pl.col("dead_in_situ").is_null() & ~_NO_DEAD_LOAD
    ledger.warn(
        rows,
        Problem(
            None,
            "no_own_weight",
            no_own_weight,
            "surfacing is the only dead load. Give the member's own weight in dead_steel_precast or dead_in_situ.",
        ),
    )
    rows = doubting(
        rows, no_own_weight, "A member row leaves out the member's own weight", "members: each member's own weight"
    )
    return assuming(
        with_fill_stated(rows, pl.lit(True)),
        remark_if(_NO_DEAD_LOAD, "A member row gives no dead load, so its result is an upper bound"),
        remark_if(pl.col("dead_surfacing").is_null() & ~_NO_DEAD_LOAD, "No surfacing load is given or allowed for"),
    )
