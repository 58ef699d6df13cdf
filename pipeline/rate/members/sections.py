"""Rows of `sections`: from what the drawings show to strength, dead load and lane shares (6.3, 6.4)."""

from functools import partial

import polars as pl

from ...evidence import Network
from ...evidence.ledger import Ledger, only_where, stacked
from ...evidence.members.cross_sections import cross_sections_of, on_cross_sections
from ...evidence.members.defaults import with_defaults
from ...evidence.members.kinds import CONCRETE, PRESTRESSED, SAGGING, SHEAR, SLAB, STEEL, TIMBER
from ...evidence.members.section_problems import UNLOADED, usable_sections
from ...evidence.members.sections import implied_checks, sections_on_spans, with_and_without_fill, with_hinged_piers
from ...evidence.members.unused import with_unused_said
from ...remarks import listed, remark_if
from ...schema import with_blanks
from ..factors import design_phi
from ..main_checks import with_percentages
from .capacities import at_ultimate, loaded, with_sound_share
from .concrete import concrete_flexure
from .concrete_shear import concrete_shear
from .dead_load import with_dead_effects, with_line_loads
from .materials import with_strengths
from .redistribution import redistributed
from .service_stress import at_service
from .shapes import with_bars, with_proportions, with_shape, with_widths
from .shares import with_lane_shares
from .stated_shares import with_default_shares, with_restraint
from .steel import steel_flexure, steel_shear
from .timber import timber_flexure, timber_shear

_STRENGTHS = (
    (CONCRETE & ~SHEAR, concrete_flexure),
    (CONCRETE & SHEAR, concrete_shear),
    (STEEL & ~SHEAR, steel_flexure),
    (STEEL & SHEAR, steel_shear),
    (TIMBER & ~SHEAR, timber_flexure),
    (TIMBER & SHEAR, timber_shear),
)
_OF_STRENGTH = pl.Schema({"strength": float, "ductile": bool, "limit_state": str})


def section_rows(network: Network, ledger: Ledger) -> pl.DataFrame:
    """A row for each check that the usable sections give, with its CLASS and GROSS."""
    rules, rows = network.rules, _described(network, ledger)
    if rows.is_empty():
        return rows
    rows = with_strengths(rules, network["material_tests"], rows, ledger.of("material_tests"))
    rows = with_lane_shares(rules, with_line_loads(rules, rows))
    rows = with_restraint(ledger.reject(with_default_shares(rules, rows), UNLOADED))
    in_service = rows.filter(PRESTRESSED & SAGGING).with_columns(in_service=True)
    for chosen, strength in _STRENGTHS:
        rows = only_where(rows, chosen, partial(strength, rules))
    rows = with_blanks(stacked(rows, in_service), _OF_STRENGTH).with_columns(pl.col("in_service").fill_null(False))
    rows = loaded(network, with_hinged_piers(redistributed(network, rows, ledger)), ledger)
    if rows.is_empty():
        return rows
    rows = only_where(with_dead_effects(network.bridges, rows), ~pl.col("in_service"), partial(at_ultimate, rules))
    rows = only_where(rows, pl.col("in_service"), partial(at_service, rules))
    qualifiers = (
        pl.coalesce(pl.format("{} beam", "beam"), remark_if(SLAB, "a metre of slab"), pl.lit("section")),
        remark_if(pl.col("as_simple_span"), "as a simple span"),
        remark_if(pl.col("bare"), "without its fill"),
        pl.col("limit_state"),
    )
    return with_percentages(rules, rows).with_columns(qualifier=listed(*qualifiers))


def _described(network: Network, ledger: Ledger) -> pl.DataFrame:
    """The sections that can be rated, each on one span and one beam and for one effect, with its shape."""
    rules, of_decks = network.rules, ledger.of("cross_sections")
    rows = with_bars(sections_on_spans(network, ledger))
    rows = on_cross_sections(rows, with_widths(rules, cross_sections_of(network, rows, of_decks)), of_decks)
    rows = with_shape(rules, with_sound_share(implied_checks(network, rows, design_phi(rules))))
    rows = with_unused_said(network, with_unused_said(network, rows, "sections"), "cross_sections")
    rows = with_proportions(rules, with_defaults(rules, rows))
    return with_and_without_fill(usable_sections(network, rows, ledger))
