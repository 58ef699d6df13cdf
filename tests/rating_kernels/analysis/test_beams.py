"""Envelopes against the method's reference table, closed forms and PyCBA."""

import numpy as np
import polars as pl
import pycba
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridgescreen.rate.envelopes import UNIT_DEAD_LOAD, Stations, Train

HN = Train([120, 120], [5], 10.5)
HO = Train([240, 240], [5], 10.5)
TRUCK = Train([35.6, 142.3, 142.3], [4.3, 4.3])

span_lists = st.lists(st.floats(3, 60), min_size=1, max_size=6)


def effects(train, spans, effect, span, positions, *, continuous=True, stiffness=None):
    bridge = pl.DataFrame(
        {"bridge_id": ["B"], "model_spans_m": [[float(s) for s in spans]], "model_continuous": [continuous]}
    ).with_columns(span_stiffness=pl.lit(stiffness, pl.List(pl.Float64)))
    rows = pl.DataFrame({"position": positions}, schema={"position": pl.Float64})
    rows = rows.with_columns(bridge_id=pl.lit("B"), effect=pl.lit(effect), span=pl.lit(span))
    return Stations(bridge, rows).effects(train)


def largest(train, spans, effect, span=1, position=None, **options):
    return effects(train, spans, effect, span, [position], **options)[0]


@pytest.mark.parametrize(
    ("spans", "effect", "span", "position", "hn", "ho"),
    [
        ([6], "sagging", 1, 0.5, 227.25, 407.25),
        ([20], "sagging", 1, 0.5, 1425.0, 2325.0),
        ([20], "shear", 1, 0.0, 315.0, 525.0),
        ([20, 25, 20], "sagging", 1, 0.4, 1178.5, 1926.1),
        ([20, 25, 20], "hogging", 1, 1.0, 1108.2, 1606.8),
        ([20, 25, 20], "shear", 2, 0.0, 364.6, 585.0),
    ],
)
def test_reference_table(spans, effect, span, position, hn, ho):
    assert largest(HN, spans, effect, span, position) == pytest.approx(hn, abs=0.06)
    assert largest(HO, spans, effect, span, position) == pytest.approx(ho, abs=0.06)


@given(st.floats(1, 120))
def test_worst_sagging_on_a_simple_span_matches_the_closed_form(span):
    # With both axles on: M(x) = P x (2L - 2x - 5) / L + w x (L - x) / 2, a parabola a x - b x².
    a, b = 120 * (2 * span - 5) / span + 10.5 * span / 2, 240 / span + 10.5 / 2
    both = a**2 / (4 * b) if a / (2 * b) + 5 <= span and a > 0 else 0
    one = 120 * span / 4 + 10.5 * span**2 / 8
    assert largest(HN, [span], "sagging") == pytest.approx(max(one, both), rel=4e-4)


def test_dead_load_on_two_equal_spans():
    assert largest(UNIT_DEAD_LOAD, [10, 10], "hogging") == pytest.approx(100 / 8)
    assert largest(UNIT_DEAD_LOAD, [10, 10], "sagging") == pytest.approx(100 * 9 / 128)
    assert largest(UNIT_DEAD_LOAD, [10, 10], "shear") == pytest.approx(10 * 5 / 8)
    assert largest(UNIT_DEAD_LOAD, [10, 10], "reaction") == pytest.approx(10 * 10 / 8)


def test_a_pier_of_simple_spans_carries_both():
    # One axle over the pier, the other 5 m into the longer span; lane load on both spans.
    expected = 120 * (1 + 15 / 20) + 10.5 * (10 + 20) / 2
    assert largest(HN, [10, 20], "reaction", 1, 1.0, continuous=False) == pytest.approx(expected)
    assert largest(HN, [10, 20], "hogging", 1, 1.0, continuous=False) == 0


def test_the_middle_of_a_long_viaduct_is_a_built_in_span():
    assert largest(UNIT_DEAD_LOAD, [12] * 200, "hogging", 100) == pytest.approx(144 / 12, rel=1e-6)


def test_a_station_off_the_beam_gives_no_number():
    assert np.isnan(largest(HN, [10, 10], "sagging", 3))


@pytest.mark.parametrize(("spans", "stiffness"), [([8, 14, 10], [1.0, 2.5, 0.7]), ([6, 4], [1.0, 1.0])])
def test_an_uneven_truck_matches_pycba(spans, stiffness):
    supports = [-1, 0] * (len(spans) + 1)
    found = []
    for order in (1, -1):
        vehicle = pycba.Vehicle(np.array(TRUCK.spacings_m), np.array(TRUCK.axles_kn[::order]))
        found.append(pycba.BridgeAnalysis(pycba.BeamAnalysis(spans, stiffness, supports), vehicle).run_vehicle(0.1))

    def ours(effect):
        return max(largest(TRUCK, spans, effect, k + 1, stiffness=stiffness) for k in range(len(spans)))

    assert ours("sagging") == pytest.approx(max(e.Mmax.max() for e in found), rel=5e-3)
    assert ours("hogging") == pytest.approx(-min(e.Mmin.min() for e in found), rel=1e-3)
    assert ours("reaction") == pytest.approx(max(e.Rmaxval.max() for e in found), rel=1e-3)
    # Stepping can stop up to 0.1 m short of a support, so it reads shear low.
    stepped = max(max(e.Vmax.max(), -e.Vmin.min()) for e in found)
    assert stepped <= ours("shear") * (1 + 1e-9) <= stepped * 1.03


@settings(max_examples=15)
@given(st.lists(st.floats(3, 60), min_size=2, max_size=4), st.floats(0, 1))
def test_a_lane_load_lies_only_where_pycba_finds_it_adverse(spans, position):
    # Moment at the section from 1 kN/m on each of 40 strips a span, by statics from the first reaction.
    x, strips = position * spans[0], []
    for k, length in enumerate(spans):
        for start in np.arange(40) * length / 40:
            beam = pycba.BeamAnalysis(spans, 1.0, [-1, 0] * (len(spans) + 1), [[k + 1, 3, 1.0, start, length / 40]])
            beam.analyze(npts=4)
            before = np.clip(x - start, 0, length / 40) if k == 0 else 0.0
            strips.append(beam.beam_results.R[0] * x - before * (x - start - before / 2))
    lane, scale = Train(lane_kn_per_m=1.0), 2e-3 * np.abs(strips).sum() + 1e-9
    assert largest(lane, spans, "sagging", 1, position) == pytest.approx(np.clip(strips, 0, None).sum(), abs=scale)
    assert largest(lane, spans, "hogging", 1, position) == pytest.approx(-np.clip(strips, None, 0).sum(), abs=scale)


@settings(max_examples=150)
@given(span_lists, st.sampled_from([HN, HO, TRUCK]), st.sampled_from(["sagging", "hogging", "shear"]), st.data())
def test_the_worst_along_a_span_is_within_a_tenth_of_a_percent(spans, train, effect, data):
    span = data.draw(st.integers(1, len(spans)))
    finest = effects(train, spans, effect, span, np.linspace(0, 1, 2001)).max()
    assert largest(train, spans, effect, span) == pytest.approx(finest, rel=1e-3, abs=1e-9)


@given(span_lists, st.floats(0, 1), st.sampled_from(["sagging", "hogging", "shear"]))
def test_a_bridge_seen_from_the_other_bank_is_the_same(spans, position, effect):
    mirrored = largest(TRUCK, spans[::-1], effect, len(spans), 1 - position)
    assert largest(TRUCK, spans, effect, 1, position) == pytest.approx(mirrored, abs=1e-6)


def test_every_pier_of_an_uneven_viaduct_matches_pycba():
    # A short span beside long ones is worst loaded from further off, so the train must not be kept to its neighbours.
    spans, found = [12.0, 3.0, 2.0, 3.0, 14.0, 4.0, 9.0], []
    for order in (1, -1):
        vehicle = pycba.Vehicle(np.array(TRUCK.spacings_m), np.array(TRUCK.axles_kn[::order]))
        beam = pycba.BeamAnalysis(spans, 1.0, [-1, 0] * (len(spans) + 1))
        found.append(pycba.BridgeAnalysis(beam, vehicle).run_vehicle(0.25))
    for pier, place in enumerate(np.cumsum(spans)[:-1], 1):
        at = np.isclose(found[0].x, place)
        hogging, sagging = -min(e.Mmin[at].min() for e in found), max(e.Mmax[at].max() for e in found)
        assert largest(TRUCK, spans, "hogging", pier, 1.0) == pytest.approx(hogging, rel=5e-3)
        assert largest(TRUCK, spans, "sagging", pier, 1.0) == pytest.approx(sagging, rel=5e-3)


def test_the_uplift_at_every_support_of_a_viaduct_matches_pycba():
    spans = [8.0, 14.0, 6.0, 12.0, 9.0, 11.0]
    beam = pycba.BeamAnalysis(spans, 1.0, [-1, 0] * (len(spans) + 1))
    stepped = pycba.BridgeAnalysis(beam, pycba.Vehicle(np.array([5.0]), np.array([240.0, 240.0]))).run_vehicle(0.25)
    lifting = Train([-240, -240], [5])
    ours = [largest(lifting, spans, "reaction", span + 1, 0.0) for span in range(len(spans))]
    assert ours == pytest.approx(-stepped.Rminval[:-1], rel=5e-3)


def test_trains_that_share_a_line_give_what_each_gives_alone():
    bridges = pl.DataFrame({"bridge_id": [0, 1], "model_spans_m": [[9.0, 4.0, 12.0, 7.0]] * 2})
    bridges = bridges.with_columns(model_continuous=pl.col("bridge_id") == 0, span_stiffness=None)
    rows = bridges.select("bridge_id", span=2)
    for name, values in {"effect": ["sagging", "hogging", "shear", "reaction"], "position": [0, 0.3, None]}.items():
        rows = rows.join(pl.Series(name, values, strict=False).to_frame(), how="cross")
    stations, trains = Stations(bridges, rows), [TRUCK, UNIT_DEAD_LOAD, HN]
    assert stations.located(trains)[0].tolist() == [stations.effects(train).tolist() for train in trains]
