import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from rating_kernels.analysis.charts import read_chart


def test_a_full_grid_reads_as_scipy_does():
    rng, axes = np.random.default_rng(0), ([1.0, 2.0, 5.0], [0.0, 1.0], [1.0, 3.0, 4.0, 9.0])
    values, places = rng.uniform(0, 9, (3, 2, 4)), rng.uniform([1, 0, 1], [5, 1, 9], (20, 3))
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 3)
    found = read_chart(points, values.ravel(), places)
    assert found.values == pytest.approx(RegularGridInterpolator(axes, values)(places))
    assert not (found.below | found.above).any()


def test_a_curve_that_ends_early_gives_its_edge():
    points, values = np.array([[1.0, 0], [1, 4], [2, 0], [2, 2]]), np.array([0.0, 40, 100, 120])
    found = read_chart(points, values, np.array([[1.5, 3], [1, 3], [0, 1], [1, np.nan]]))
    assert found.values == pytest.approx([(30 + 120) / 2, 30, 10, np.nan], nan_ok=True)
    assert (np.argwhere(found.above).tolist(), np.argwhere(found.below).tolist()) == ([[0, 1]], [[2, 0]])
