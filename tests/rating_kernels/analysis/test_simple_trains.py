"""The closed forms for a train on a simple span, against stepping it across."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rating_kernels.analysis.simple_trains import end_shear, greatest_moment, moment_at

AXLES = st.lists(st.tuples(st.integers(10, 200), st.integers(5, 80)), min_size=1, max_size=6)


def stepped(span, position, axles, places, lane):
    """The moment with each axle in turn on the section, going both ways; at a position of 0, the shear."""
    section, gaps = position * span, places[None, :] - places[:, None]
    at = section + np.concatenate([gaps, -gaps])
    line = np.minimum(at * (1 - position), (span - at) * position) if position else 1 - at / span
    area = section * (span - section) / 2 if position else span / 2
    return (np.where((at >= 0) & (at <= span), line, 0) @ axles).max() + lane * area


@settings(max_examples=25, deadline=None)
@given(AXLES, st.integers(1, 50), st.sampled_from([0.3, 0.5, 0.9]), st.sampled_from([0.0, 9.0]))
def test_a_train_on_a_simple_span(train, span, position, lane):
    axles, places = np.array(train, np.float64).T.copy()
    load = axles, np.cumsum(places / 10), lane
    assert moment_at(position, span, *load) == pytest.approx(stepped(span, position, *load))
    assert end_shear(span, *load) == pytest.approx(stepped(span, 0, *load))
    greatest, at = greatest_moment(span, *load)
    assert greatest == pytest.approx(max(stepped(span, at, *load) for at in np.linspace(0.2, 0.5, 91)), rel=1e-4)
    assert greatest == pytest.approx(stepped(span, at, *load))
