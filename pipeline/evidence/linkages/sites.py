"""Whether each bridge has a span to unseat, and a hazard to shake it with."""

import numpy as np
import polars as pl

from rating_kernels.analysis.hazard_maps import interpolated

from ...arrays import floats, series
from ...remarks import remark_if
from ...schema import was_unread
from ..ledger import Ledger, Problem
from ..network import Network

_RIGID_ARCH = (
    (pl.col("form") == "arch")
    & ~pl.col("material").is_in(["steel", "composite", "timber"]).fill_null(False)
    & pl.col("form_detail").ne_missing("through_arch")
)
_TAKEN_AS_MONOLITHIC = (pl.col("monolithic").is_null() & ((pl.col("form") == "frame") | _RIGID_ARCH)).fill_null(False)
HAS_NO_SEATS = (pl.col("monolithic") | (pl.col("form") == "culvert")).fill_null(False) | _TAKEN_AS_MONOLITHIC
_NO_HAZARD = "No seismic hazard factor: give hazard_z, hazard_points near the bridge, or the seismic.hazard_z setting"
_NO_SEATS = "is not used, because its bridge is taken to have no span to unseat. If it has, add rows to linkages."


def with_hazard(network: Network) -> pl.DataFrame:
    """The bridges, with `hazard_z` filled from the hazard points or else the setting. `hazard_note` says which."""
    setting, wanted = network.settings.seismic, pl.when(pl.col("hazard_z").is_null())
    places, reach = network.bridges.select(wanted.then("latitude"), "longitude"), setting.hazard_reach_km
    near = pl.lit(hazard_near(network["hazard_points"], places, reach, int(network.rules.seismic.nearest_points)))
    return network.bridges.with_columns(
        hazard_z=pl.coalesce("hazard_z", near, pl.lit(setting.hazard_z, pl.Float64)),
        hazard_note=pl.coalesce(
            remark_if(near.is_not_null(), f"Seismic Z is interpolated from hazard points within {reach:g} km"),
            wanted.then(pl.lit(f"Seismic Z is the setting's {setting.hazard_z}")),
        ),
    )


def hazard_near(points: pl.DataFrame, places: pl.DataFrame, reach_km: float, nearest: int) -> pl.Series:
    """Z at each place, or null where no point is within reach. Of points at one spot the highest Z counts."""
    if points.is_empty():
        return pl.Series("near_z", dtype=pl.Float64).clear(places.height)
    spot = ("latitude", "longitude")
    points = points.group_by(spot).agg(pl.col("hazard_z").max()).sort(spot)
    known, asked = (np.column_stack([floats(rows, name) for name in spot]) for rows in (points, places))
    return series("near_z", interpolated(known, floats(points, "hazard_z"), asked, reach_km, nearest))


def set_aside(network: Network, bridges: pl.LazyFrame, ledger: Ledger) -> pl.DataFrame:
    """The summary of bridges that are `exempt` or have no hazard, with a warning for each of their rows."""
    exempt, monolithic = pl.col("exempt"), ["A frame or arch is taken to be monolithic, with no span to unseat"]
    summary = bridges.select(
        "bridge_id",
        linkage_status=remark_if(exempt, "not_applicable").fill_null("not_assessed"),
        assumptions=pl.when(exempt & _TAKEN_AS_MONOLITHIC).then(monolithic).otherwise(pl.lit([], pl.List(pl.String))),
        reason=remark_if(~exempt, _NO_HAZARD),
    ).collect()
    for table in ("linkages", "supports"):
        if network[table].height:
            ledger.of(table).warn(
                network[table].join(summary, on="bridge_id", maintain_order="left"),
                Problem(None, "no_hazard", pl.col("reason").is_not_null(), f"is not assessed. {_NO_HAZARD}."),
                Problem(None, "not_used", pl.col("reason").is_null(), _NO_SEATS),
            )
    return summary


def with_spans(bridges: pl.DataFrame, joints: pl.DataFrame) -> pl.DataFrame:
    """Add `spans`: as many as the bridge states, or as its joints imply. It is `weighed` if anything gives a weight."""
    implied = joints.group_by("bridge_id").agg(
        _implied=pl.max_horizontal((pl.col("location") == "pier").sum() + 1, pl.col("support").max() - 1)
    )
    stated = pl.col("superstructure_weight_kn").is_not_null()
    return bridges.join(implied, on="bridge_id", how="left", maintain_order="left").with_columns(
        spans=pl.coalesce("model_span_count", "span_count", "_implied", 1).cast(pl.Int64),
        weight_stated=stated,
        weighed=stated | pl.col("longest_span_m").is_not_null(),
    )


def demand_guessed() -> pl.Expr:
    """Whether a default stands in for a value that could not be read, so that the demand may be too low."""
    sizes = ("max_span_m", "length_m", "deck_width_m", "carriageway_width_m", "fill_depth_m")
    return (
        was_unread("hazard_z", "superstructure_weight_kn", "spans_m", "continuous")
        | (was_unread("latitude", "longitude") & pl.col("hazard_note").is_not_null())
        | (was_unread("span_count") & pl.col("spans_estimated"))
        | (was_unread(*sizes) & ~pl.col("weight_stated"))
    )
