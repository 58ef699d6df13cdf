"""Cover over buried structures, and the traffic pressure on them (3rd edition 4.10)."""

from collections.abc import Iterator

import polars as pl

from rating_kernels.clauses.advisory import flexible_pressure, loaded_length, rigid_pressure

from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..factors import with_fill_growth, with_impact
from ..outcome import Outcome
from .advice import NOTHING, Check, advise, said, unused

_FLEXIBLE = pl.col("buried_type") == "corrugated_metal"


def buried_structures(rules: RuleSet, rows: pl.DataFrame) -> Iterator[Outcome]:
    """Cover on every culvert that states it, and wheel pressure on each that is described in its own table."""
    rows = rows.with_columns(cover_m=pl.coalesce("cover_m", "fill_depth_m"))
    unknown = pl.col("cover_m").is_null()
    yield unused(rows, "buried_structures", {"allowable_pressure_kpa": unknown})
    yield advise(
        rows.with_columns(capacity="cover_m", demand=rules.advisory.least_cover_m),
        Check("cover", "3rd edition 4.10.1", "m"),
        "Cover is {capacity:.2f} m, and should be {demand:.2f} m [3rd edition 4.10.1]",
        finding=said("Cover is {capacity} m, and should be {demand} m"),
        remedy=pl.when(pl.col("buried_type").is_in(["corrugated_metal", "concrete_pipe"]))
        .then(pl.lit("Raise the road or lay a relieving slab: a pipe or metal culvert must have this cover."))
        .otherwise(pl.lit("Watch for reflected cracks and settlement, and consider settlement slabs.")),
        lacking=remark_if(unknown, "Give cover_m."),
    )
    if (flexible := rows.filter(_FLEXIBLE, ~unknown)).height:
        yield _flexible(rules, flexible)
    if (rigid := rows.filter(~_FLEXIBLE, ~unknown)).height:
        yield _rigid(rules, rigid)


def _flexible(rules: RuleSet, rows: pl.DataFrame) -> Outcome:
    """The formula of 4.10.3. Under less cover than it allows, its value there is a floor on the pressure."""
    law = dict(rules.advisory.buried_pressure)
    rows = calculate(rows, demand=flexible_pressure.of(cover_m="cover_m", factor=law.pop("service_factor"), **law))
    shallow = pl.col("cover_m") < law["least_cover_m"]
    doubt = remark_if(shallow, "The formula needs more cover than this, so the pressure is higher.")
    return _pressure(rows, "3rd edition 4.10.3", doubt)


def _rigid(rules: RuleSet, rows: pl.DataFrame) -> Outcome:
    """One lane's axles, spread through the fill, with the uniform load unspread (4.10.2)."""
    law, axles = rules.advisory.buried_pressure, rules.advisory.buried_axles
    rows = rows.with_columns(impact_factor=pl.lit(None, pl.Float64), smooth_approaches=False)
    rows = with_impact(rules, rows, calculate, timber=pl.lit(False), fill_m=pl.col("cover_m"))
    rows = with_fill_growth(rules, rows, "cover_m", calculate)
    unspread = "Under so little cover, a contact area grows by {fill_growth_m:.0f} m [3rd edition 4.10.2]"
    rows = state(rows, unspread, where=pl.col("fill_growth_m") == 0)
    for name, axle in axles.items():
        label = name.replace("_", " ").replace("hn", "HN").replace("ho", "HO")
        across = loaded_length.of(contact_m=axle["across_m"], growth_m="fill_growth_m", apart_m=axle["track_m"])
        along = loaded_length.of(contact_m=axle["along_m"], growth_m="fill_growth_m", apart_m=axle["spacing_m"])
        pressure = rigid_pressure.of(
            factor=law["service_factor"] if name == "hn" else 1,
            impact="impact",
            axle_kn=axle["axle_kn"],
            across_m="across_m",
            along_m="along_m",
            uniform_kpa=law["uniform_kpa"],
        )
        rows = calculate(
            rows,
            where=None,
            across_m=across.called(f"{label}, loaded width"),
            along_m=along.called(f"{label}, loaded length"),
            **{f"{name}_kpa": pressure.called(f"{label}, pressure")},
        )
    rows = rows.with_columns(demand=pl.max_horizontal(f"{name}_kpa" for name in axles))
    rows = state(rows, "The greatest of these is {demand:.1f} kPa")
    return _pressure(rows, "3rd edition 4.10.2", NOTHING)


def _pressure(rows: pl.DataFrame, clause: str, doubt: pl.Expr) -> Outcome:
    return advise(
        rows.with_columns(capacity="allowable_pressure_kpa"),
        Check("wheel pressure", clause, "kPa"),
        "It can take {capacity:.1f} kPa",
        finding=said("Traffic presses on its crown at {demand:.1f} kPa, and it can take {capacity} kPa"),
        remedy="Inspect the crown for distortion or cracks, and add cover or a relieving slab.",
        lacking=pl.coalesce(remark_if(pl.col("capacity").is_null(), "Give allowable_pressure_kpa to judge it."), doubt),
    )
