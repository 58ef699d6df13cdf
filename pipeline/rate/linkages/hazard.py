"""The design spectrum at a site."""

import numpy as np
import polars as pl

from rating_kernels.clauses.common import ratio
from rating_kernels.clauses.seismic import plateau_acceleration
from rating_kernels.compiling import Floats

from ...rules import RuleSet
from ..calculation import calculate

_SOILS = ("A", "B", "C", "D", "E")
# The row of `spectra`. The kernels take the worst at each period where it is null.
SOIL = pl.col("soil_class").replace_strict(_SOILS, range(len(_SOILS)), default=None, return_dtype=pl.Int64)


def with_plateau(rules: RuleSet, rows: pl.DataFrame, where: pl.Expr | None = None) -> pl.DataFrame:
    """Add `plateau_g`. Unknown soil is the worst."""
    soil = pl.col("soil_class").fill_null(max(_SOILS, key=_plateaus(rules).__getitem__))
    shapes = {name: row["plateau"] for name, row in rules.seismic.spectral_shapes.items()}
    plateau = plateau_acceleration.of(
        zr="zr",
        shape=soil.replace_strict(shapes, return_dtype=pl.Float64),
        performance=soil.replace_strict(rules.seismic.performance_factors, return_dtype=pl.Float64),
    )
    return calculate(rows, where=where, plateau_g=plateau)


def kindest_soil_share(rules: RuleSet) -> pl.Expr:
    """How much of the plateau would remain on the kindest soil that the site could have."""
    plateaus = _plateaus(rules).values()
    return (
        pl.when(pl.col("soil_class").is_null()).then(ratio(capacity=min(plateaus), demand=max(plateaus))).otherwise(1)
    )


def spectra(rules: RuleSet) -> Floats:
    """The table of spectra that the kernels take."""
    shape = ("plateau", "plateau_end_s", "falling", "falling_at_s", "velocity", "displacement")
    branches = [rules.seismic.spectral_branches[key] for key in ("exponent", "velocity_from_s", "displacement_from_s")]
    shapes, factors = rules.seismic.spectral_shapes, rules.seismic.performance_factors
    return np.array([[*(shapes[soil][key] for key in shape), *branches, factors[soil]] for soil in _SOILS], np.float64)


def _plateaus(rules: RuleSet) -> dict[str, float]:
    shapes, factors = rules.seismic.spectral_shapes, rules.seismic.performance_factors
    return {
        soil: plateau_acceleration(zr=1, shape=shapes[soil]["plateau"], performance=factors[soil]) for soil in _SOILS
    }
