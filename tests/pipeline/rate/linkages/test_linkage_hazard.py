import shutil

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bridgescreen.evidence.linkages.sites import hazard_near
from bridgescreen.store.runs import open_run
from tests.commands import bridgescreen
from tests.linkages import JOINT, PULL, SHORT, Rated
from tests.networks import shared_file, write_csvs

KM = 180 / (6371 * np.pi)  # degrees of latitude
POINT = {"latitude": -41.0, "longitude": 175.0, "hazard_z": 0.4}
SITE = SHORT | {"hazard_z": None, "latitude": -41.1, "longitude": 175.0}


def z_at(points, *places):
    points = pl.DataFrame(points, ["latitude", "longitude", "hazard_z"], orient="row")
    return hazard_near(points, pl.DataFrame(places, ["latitude", "longitude"], orient="row"), 50.0, 4).to_list()


def test_interpolation_by_hand():
    points = [(-41.0, 175.0, 0.2), (-41.0 + 30 * KM, 175.0, 0.4)]
    # At 10 and 20 km the weights are (40/10)² and (30/20)².
    expected = [0.2, 0.3, (16 * 0.2 + 2.25 * 0.4) / 18.25]
    assert z_at(points, *((-41.0 + km * KM, 175.0) for km in (0, 15, 10))) == pytest.approx(expected, abs=1e-5)


def test_reach_the_date_line_and_missing_places():
    places = [
        (-41.0 + 49.9 * KM, 179.9),
        (-41.0 + 50.1 * KM, 179.9),
        (-41.0, -179.9),
        (-41.0, 170.0),
        (None, 179.9),
        (-41.0, None),
    ]
    assert z_at([(-41.0, 179.9, 0.3)], *places) == pytest.approx([0.3, None, 0.3, None, None, None])


def test_of_two_values_at_one_spot_the_higher_counts():
    assert z_at([(-41.0, 175.0, 0.2), (-41.0, 175.0, 0.4)], (-41.1, 175.0)) == pytest.approx([0.4])


@given(st.lists(st.tuples(st.floats(-42, -40), st.floats(174, 176), st.floats(0.1, 0.6)), min_size=1, max_size=12))
def test_z_lies_among_the_points_within_reach(points):
    north, east, hazard = np.array(points).T
    here, there = np.radians(-41.0), np.radians(north)
    haversine = np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * np.sin(np.radians(east - 175) / 2) ** 2
    near = hazard[2 * 6371 * np.arcsin(np.sqrt(haversine)) < 50]
    (found,) = z_at(points, (-41.0, 175.0))
    assert near.min() - 1e-9 <= found <= near.max() + 1e-9 if near.size else found is None
    assert z_at(points[::-1], (-41.0, 175.0)) == [found]


@pytest.mark.parametrize(
    ("bridge", "z", "said"),
    [({"hazard_z": 0.3}, 0.3, None), ({}, 0.4, "interpolated"), ({"latitude": -43.0}, 0.2, "setting")],
)
def test_the_bridge_outranks_the_points_and_they_the_setting(bridge, z, said):
    rated = Rated(bridges=[SITE | bridge], hazard_points=[POINT], settings={"seismic": {"hazard_z": 0.2}})
    assert rated.bridge["linkage_demand_kn"] == pytest.approx(PULL * z / 0.3)
    assert said in rated.assumed if said else "Seismic Z" not in rated.assumed


def test_with_no_hazard_nothing_is_checked_or_flagged():
    rated = Rated(bridges=[SITE | {"latitude": -43.0}], linkages=[JOINT], hazard_points=[POINT])
    assert (rated.bridge["linkage_status"], rated.checks, rated.flags) == ("not_assessed", [], [])
    assert "hazard_z" in rated.bridge["reason"]
    assert [(row["cause"], row["severity"]) for row in rated.findings] == [("no_hazard", "warning")]


@pytest.mark.parametrize("in_folder", [True, False])
def test_the_table_of_towns_runs_unedited(tmp_path, in_folder):
    towns = shared_file("data/nz-hazard-factor-towns.csv")
    places = {"Kaitaia": (-35.1125, 173.262778), "Wellington": (-41.29, 174.79), "Chatham": (-43.95, -176.55)}
    bridges = [
        SITE | {"bridge_id": name, "latitude": north, "longitude": east} for name, (north, east) in places.items()
    ]
    inputs = [write_csvs(tmp_path / "in", bridges=bridges)]
    if in_folder:
        shutil.copy(towns, inputs[0] / "hazard_points.csv")
    else:
        inputs.append(towns)
    assert bridgescreen("run", *inputs, "--out", tmp_path / "out", "--no-report").status == 0
    run = open_run(str(tmp_path / "out"))
    assert run.scan("hazard_points").collect().height == 133
    assert run.scan("findings").filter(table="hazard_points").collect().is_empty()
    demands = dict(run.scan("ratings").select("bridge_id", "linkage_demand_kn").collect().rows())
    assert demands == pytest.approx({"Kaitaia": PULL / 3, "Wellington": PULL * 4 / 3, "Chatham": None})
