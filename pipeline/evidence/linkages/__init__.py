"""What is known of each bridge's linkages: its hazard, and the joints and supports that fit it."""

from typing import NamedTuple

import polars as pl

from ..ledger import Ledger
from ..network import Network
from ..selection import among
from .bars import matching_assemblies, with_bar_defaults
from .joints import AT_HINGE, corroded_joints, placed, with_corrosion
from .sites import HAS_NO_SEATS, set_aside, with_hazard, with_spans
from .supports import every_support, warn_of_unread_springs


class Linkages(NamedTuple):
    """The summary of the bridges that are `set_aside`. The others have usable `joints`, or are `undescribed`.

    `supports` are all those of each bridge whose forces differ from one to another.
    """

    set_aside: pl.DataFrame
    described: pl.DataFrame = pl.DataFrame()
    undescribed: pl.DataFrame = pl.DataFrame()
    joints: pl.DataFrame = pl.DataFrame()
    supports: pl.DataFrame = pl.DataFrame()


def linkage_evidence(network: Network, ledger: Ledger) -> Linkages:
    """A bridge that has linkage rows is checked whatever its form. Rows that are not used go into `ledger`."""
    rules, inspections = network.rules, network["inspections"]
    joints = pl.concat([network["linkages"], corroded_joints(rules, inspections, network["linkages"])], how="diagonal")
    bridges = with_hazard(network).with_columns(has_no_seats=HAS_NO_SEATS, exempt=HAS_NO_SEATS & ~among(joints))
    shaken = pl.col("hazard_z").is_not_null() & ~pl.col("exempt")
    others = set_aside(network, bridges.lazy().filter(~shaken), ledger)
    if (bridges := bridges.filter(shaken)).is_empty():
        return Linkages(others)

    bridges = with_spans(bridges, joints).with_columns(return_factor=network.settings.seismic.return_period_factor)
    stated, joints = placed(network["supports"], bridges, ledger.of("supports")), placed(joints, bridges, ledger)
    if joints.height and (joints := matching_assemblies(rules, joints, ledger)).height:
        joints = with_bar_defaults(rules, with_corrosion(rules, joints, inspections))
    # A short bridge is pushed over too, if its supports have a stated stiffness.
    long = pl.col("spans") > rules.linkages.short_bridge_spans
    bridges = bridges.with_columns(pushed_over=long | among(stated.drop_nulls("stiffness_mn_m")))
    if stated.height:
        warn_of_unread_springs(bridges, stated, joints, ledger.of("supports"))
    laid_out = bridges.filter("weighed", among(joints.filter(~AT_HINGE)) | (pl.col("pushed_over") & ~among(joints)))
    described, undescribed = bridges.filter(among(joints)), bridges.filter(~among(joints))
    return Linkages(others, described, undescribed, joints, every_support(laid_out, stated, joints))
