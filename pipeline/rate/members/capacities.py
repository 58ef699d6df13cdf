"""Rows of `members`, and the steps that they share with sections: section loss, live load and capacity (6.4.2 a)."""

import polars as pl

from rating_kernels.clauses.common import factored, less_percent
from rating_kernels.clauses.unchecked import thinned_strength

from ...evidence import Network
from ...evidence.ledger import Ledger, assuming, stacked
from ...evidence.members.placing import NO_LIVE_EFFECT
from ...evidence.members.stated import stated_members, with_dead_load_known
from ...evidence.selection import blank
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import Run, calculate, state
from ..factors import design_phi
from ..live_effects import with_live_effects
from ..main_checks import with_net_capacities, with_percentages
from ..rounding import gross_pct
from .stated_shares import with_default_shares, with_restraint

_THINNED = "sections: the sizes of the members that have lost section"


def capacity_rows(network: Network, ledger: Ledger) -> pl.DataFrame:
    """The usable rows of `members`, each with its CLASS and GROSS."""
    rules = network.rules
    rows = state(stated_members(network, ledger), "Ri as stated = {strength:.1f}")
    rows = _with_section_loss(rules, with_sound_share(rows))
    rows = loaded(network, with_restraint(with_default_shares(rules, rows)), ledger)
    if rows.is_empty():
        return rows
    rows = with_percentages(rules, at_ultimate(rules, rows))
    return with_dead_load_known(rows, gross_pct(pl.col("gross_raw"), rules) >= 100, ledger)


def with_sound_share(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `sound`: the share of its section that a member's inspection found to be left."""
    left = less_percent.of(value=1, percent="section_loss_pct").called("Share of the section left").citing("6.4.2")
    return calculate(rows.with_columns(sound=1.0), where=pl.col("section_loss_pct") > 0, sound=left)


def with_sound_part(
    rows: pl.DataFrame, column: str, name: str, run: Run = calculate, *, where: pl.Expr | bool = True
) -> pl.DataFrame:
    """Cut a column down to its `sound` share, in a member that has lost section."""
    left = factored.of(factor="sound", value=column).called(name).citing("6.4.2")
    return run(rows, where=(pl.col("sound") < 1) & where, **{column: left})


def _with_section_loss(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Strength falls with the section. A trial lets it fall faster, as it does where steel or timber can buckle."""
    power = pl.col("material").replace_strict(rules.members.section_loss_powers, default=None, return_dtype=pl.Float64)
    trials = rows.filter(pl.col("sound") < 1, power > 1).with_columns(trial=pl.lit(_THINNED))
    trials = calculate(trials, strength=thinned_strength.of(strength="strength", sound="sound", power=power))
    return stacked(with_sound_part(rows, "strength", "Ri"), trials)


def loaded(network: Network, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """The rows that traffic loads, with their rating and posting load effects."""
    return ledger.reject(with_live_effects(network, rows), NO_LIVE_EFFECT) if rows.height else rows


def at_ultimate(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the net capacities at the ultimate limit state, with the material's φD where a row states none."""
    rows = rows.with_columns(design_phi=pl.col("phi").fill_null(design_phi(rules)))
    default = pl.format("φD for {} taken as {}", "effect", figure(pl.col("design_phi"), 2))
    relieved = remark_if(pl.col("other_factored") < 0, "A negative other_factored is taken to relieve its section")
    rows = assuming(rows, remark_if(blank("phi"), default), relieved)
    return with_net_capacities(rules, rows, calculate)
