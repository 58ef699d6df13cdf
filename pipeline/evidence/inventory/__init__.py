"""What an inventory row tells of a bridge that has no member data, and what stands in for the rest."""

import polars as pl

from ..network import Network
from .basis import with_basis
from .loadings import with_loading
from .records import with_record
from .typical import described, with_typical_section


def inventory_evidence(network: Network) -> pl.DataFrame:
    """The bridges, each with its design loading, its basis, a typical section and any earlier rating."""
    rules = network.rules
    bridges = with_basis(rules, with_loading(rules, described(network)))
    return with_record(rules, with_typical_section(rules, bridges), network["inspections"])
