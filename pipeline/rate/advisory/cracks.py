"""Crack widths in concrete, by exposure (3rd edition 4.2.1 a)."""

from collections.abc import Iterator

import polars as pl

from rating_kernels.clauses.advisory import crack_width

from ...rules import RuleSet
from ..calculation import calculate, state
from ..outcome import Outcome
from .advice import Check, advise, said, unused

_BARS = ("bar_stress_mpa", "bar_spacing_mm", "bar_depth_mm", "strain_ratio")


def crack_widths(rules: RuleSet, rows: pl.DataFrame) -> Iterator[Outcome]:
    """A measured width stands. Otherwise it is worked out from the stress in the bars."""
    model, limits = rules.advisory.crack_model, rules.advisory.crack_limits_mm
    measured = pl.col("width_mm").is_not_null()
    yield unused(rows, "cracks", dict.fromkeys(_BARS, measured))

    prestressed = pl.coalesce("prestressed", pl.col("material") == "prestressed_concrete")
    kind = pl.when(prestressed).then(pl.lit("prestressed")).otherwise(pl.lit("reinforced"))
    loading, exposure = pl.col("loading").fill_null("permanent"), pl.col("exposure")
    table_row = pl.format("{}_{}", kind, loading)
    by_exposure = {f"{name} {place}": mm for name, row in limits.items() for place, mm in row.items()}
    limit = pl.format("{} {}", table_row, exposure.fill_null("C")).replace_strict(by_exposure)
    mildest = table_row.replace_strict({name: max(row.values()) for name, row in limits.items()})
    from_bars = crack_width.of(
        coefficient=model["coefficient"],
        strain_ratio=pl.col("strain_ratio").fill_null(model["strain_ratio"]),
        stress_mpa="bar_stress_mpa",
        modulus_mpa=model["steel_modulus_mpa"],
        spacing_mm="bar_spacing_mm",
        depth_mm="bar_depth_mm",
    )
    rows = state(rows.with_columns(demand="width_mm", capacity=limit), "Measured width = {width_mm:.3f} mm")
    rows = calculate(rows, where=~measured, demand=from_bars)
    yield advise(
        rows,
        Check("crack width", "3rd edition 4.2.1 a", "mm"),
        "Limit for its exposure and loading = {capacity:.2f} mm [3rd edition Table 4.1]",
        finding=said("Crack width is {demand:.3f} mm, and the limit is {capacity} mm")
        + pl.format(
            " for {} concrete under {} load in exposure {}", kind, loading, exposure.fill_null("C, which is assumed")
        ),
        remedy="Find the cause, test for chlorides and corrosion, and seal the cracks.",
        estimated=(~measured & pl.col("strain_ratio").is_null()) | (exposure.is_null() & (pl.col("demand") <= mildest)),
    )
