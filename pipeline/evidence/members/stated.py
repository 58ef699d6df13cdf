"""Rows of `members`, which state a strength and the effects of dead load."""

import polars as pl

from ...remarks import remark_if
from ..ledger import Ledger, Problem, assuming, doubting
from ..network import Network
from ..selection import among, blank
from .kinds import DEAD_LOADS
from .placing import CANNOT_HOG, OFF_THE_BRIDGE, on_bridge, on_each_span, with_inspection
from .unused import with_unused_said

_NO_STRENGTH = Problem(
    "strength",
    "no_strength",
    blank("strength"),
    "is blank. Give the section strength Ri, or describe the member in the sections table.",
)
_NO_DEAD_LOAD = pl.all_horizontal(map(blank, DEAD_LOADS))
_NO_OWN_WEIGHT = Problem(
    None,
    "no_own_weight",
    blank("dead_steel_precast") & blank("dead_in_situ") & ~_NO_DEAD_LOAD,
    "surfacing is the only dead load. Give the member's own weight in dead_steel_precast or dead_in_situ.",
)


def stated_members(network: Network, ledger: Ledger) -> pl.DataFrame:
    """The rows of `members` that have a strength and a place, each with its inspection."""
    rows = on_bridge(network, network["members"], "material", "fill_depth_m")
    rows = assuming(rows, remark_if(blank("effect"), "A member row with no effect is taken as sagging"))
    rows = rows.with_columns(pl.col("effect").fill_null("sagging"), basis=pl.lit("capacity"))
    rows = ledger.reject(rows, _NO_STRENGTH, *OFF_THE_BRIDGE, *CANNOT_HOG)
    # A proof load stands in for one span only, so the others must keep checks of their own.
    rows = with_inspection(network, on_each_span(rows, among(network["proof_loads"])))
    return with_unused_said(network, rows, "members")


def with_dead_load_known(rows: pl.DataFrame, passes: pl.Expr, ledger: Ledger) -> pl.DataFrame:
    """Without its dead load a row gives only an upper bound, which can show a failure but never a pass."""
    cure = "Give dead_steel_precast, dead_in_situ or dead_surfacing; write 0 if the strength is net of dead load."
    no_pass = Problem(None, "no_dead_load", _NO_DEAD_LOAD & passes, f"no dead load is given, so it cannot pass. {cure}")
    too_high = Problem(None, "no_dead_load", _NO_DEAD_LOAD, f"no dead load is given, so its result is too high. {cure}")
    rows = ledger.reject(rows, no_pass)
    ledger.warn(rows, too_high, _NO_OWN_WEIGHT)
    left_out = "A member row leaves out the member's own weight"
    rows = doubting(rows, _NO_OWN_WEIGHT.when, left_out, "members: each member's own weight")
    return assuming(
        with_fill_stated(rows, pl.lit(True)),
        remark_if(_NO_DEAD_LOAD, "A member row gives no dead load, so its result is an upper bound"),
        remark_if(blank("dead_surfacing") & ~_NO_DEAD_LOAD, "No surfacing load is given or allowed for"),
    )


def with_fill_stated(rows: pl.DataFrame, stated: pl.Expr) -> pl.DataFrame:
    """Where dead load is `stated`, the bridge's fill is not weighed again."""
    filled, included = stated & (pl.col("fill_depth_m") > 0), "The stated dead loads are taken to include the fill"
    rows = assuming(rows, remark_if(filled & (pl.col("dead_surfacing") > 0), included))
    none = filled & (pl.col("dead_surfacing").fill_null(0.0) == 0)
    return doubting(rows, none, included, "dead_surfacing: the effect of the fill on each member")
