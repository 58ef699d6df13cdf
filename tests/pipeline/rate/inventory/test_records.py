"""Recorded, design and exempt results, and the bridges that cannot be rated."""

from dataclasses import replace
from datetime import date

import pytest

from bridgescreen.rate.inventory import rate_inventory
from tests.networks import network_of

BRIDGE = {"spans_m": [20.0], "form": "beam", "material": "steel", "carriageway_width_m": 8.0, "year_built": 1985}
RECORDED = BRIDGE | {"recorded_class_pct": 87.0, "recorded_gross_pct": 110.0}
DESIGNED = BRIDGE | {"design_loading": "HN-HO-72"}
BURIED = {"spans_m": [1.8], "form": "culvert", "fill_depth_m": 1.2, "unusual": False, "year_built": 1960}
GOOD = {"condition": "good"}


def outcome_of(bridge, *inspections, lost=False):
    network = network_of(bridges=[bridge], inspections=inspections)
    return rate_inventory(replace(network, bridges=network.bridges.with_columns(lost_inspection=lost)))


def result(bridge, *inspections, lost=False):
    return outcome_of(bridge, *inspections, lost=lost).summary.row(0, named=True)


def worsened(ratio, weight=1.0):
    """CLASS and GROSS of RECORDED by R' = r·R − (1 − r)·ΣγD·DL / γ, at midspan, where dead load counts most."""
    lost = 100 * (1 - ratio) * weight * (1.1 * 1.1 + 1.2 * 4.5 + 1.4 * 1.2) * 4.0 * 50 / (0.85 * (1 + 15 / 58))
    return 87 * ratio - lost / 1.49 / (0.7 * 2325 + 0.3 * 1425), 110 * ratio - lost / 1.9 / 1425


def seen(year, condition, **more):
    return {"inspected_on": date(year, 1, 1), "condition": condition, **more}


@pytest.mark.parametrize("change", [{}, {"spans_m": None}, {"material": "masonry", "form": "arch"}, DESIGNED])
def test_a_recorded_rating_stands_exactly(change):
    row = result(RECORDED | change, GOOD)
    assert (row["basis"], row["class_raw"], row["gross_raw"]) == ("recorded", 87, 110)
    assert (row["gross_low"], row["gross_high"]) == (110, 110)
    assert row["gross_10kmh_raw"] > row["gross_30kmh_raw"] > 110


def test_sections_that_tie_on_paper_name_the_first_whatever_their_last_bit():
    bridges = [BRIDGE | {"bridge_id": str(n), "spans_m": [5 + n / 7], "recorded_class_pct": 87.0} for n in range(200)]
    governing = rate_inventory(network_of(bridges=[*bridges, DESIGNED])).summary["governing_check"]
    assert set(governing) == {f"{kind} rating: sagging, span 1 at 0.5" for kind in ("recorded", "design")}


def test_a_recorded_rating_stores_the_capacities_that_it_implies_but_only_on_real_spans():
    shear = outcome_of(RECORDED).checks.filter(effect="shear").row(0, named=True)
    assert shear["capacity"] == pytest.approx(0.87 * 0.85 * 1.3 * (0.7 * 525 + 0.3 * 315))
    assert shear["posting_capacity"] == pytest.approx(1.1 * 0.85 * 1.3 * 315)
    assert outcome_of(RECORDED | {"spans_m": None}).checks.select("effect", "capacity").rows() == [(None, None)]


@pytest.mark.parametrize(
    ("facts", "inspections", "ratio"),
    [
        ({"recorded_on": date(2010, 6, 1)}, [seen(2009, "good"), seen(2024, "deteriorated")], 0.8),
        ({"recorded_on": date(2010, 6, 1)}, [seen(2024, "deteriorated", measured=True)], 0.9),
        ({"recorded_on": date(2025, 6, 1)}, [seen(2009, "good"), seen(2024, "deteriorated")], 1),
        ({"recorded_on": date(2010, 6, 1)}, [seen(2009, "deteriorated"), seen(2024, "good")], 1),
        ({"recorded_condition": "deteriorated"}, [seen(2024, "seriously_deteriorated")], 0.7 / 0.8),
        ({}, [seen(2009, "fair"), seen(2024, "seriously_deteriorated")], 0.7),
        ({}, [seen(2024, "deteriorated")], 0.8),
    ],
)
def test_it_is_scaled_only_where_the_condition_has_worsened_since(facts, inspections, ratio):
    row = result(RECORDED | facts, *inspections)
    assert (row["class_raw"], row["gross_raw"]) == pytest.approx(worsened(ratio))
    assert any("worsened" in text for text in row["assumptions"]) == (ratio < 1)


def test_an_undated_rating_is_taken_as_made_at_fair():
    row = result(RECORDED, seen(2024, "deteriorated"))
    assert (row["gross_raw"], row["gross_low"], row["gross_high"]) == pytest.approx(
        (worsened(0.8)[1], worsened(0.8, weight=1.6)[1], 110)
    )
    assert row["next_data"].startswith("recorded_on")


def test_class_and_gross_each_give_the_other_through_the_load_factors():
    moment, shear = (0.7 * 2325 + 0.3 * 1425) / 1425, (0.7 * 525 + 0.3 * 315) / 315
    from_class, from_gross = (result(BRIDGE | {f"recorded_{name}_pct": 80.0}) for name in ("class", "gross"))
    assert from_class["gross_raw"] == pytest.approx(80 * 1.49 / 1.9 * min(moment, shear))
    assert from_gross["class_raw"] == pytest.approx(80 * 1.9 / 1.49 / max(moment, shear))
    assert from_class["gross_low"] < from_class["gross_raw"] < from_class["gross_high"]
    assert from_class["assumptions"][0].startswith("No GROSS is recorded")
    assert from_gross["assumptions"][0].startswith("No CLASS is recorded")


@pytest.mark.parametrize("loading", ["HS20", "H15"])
def test_an_operating_rating_by_hand(loading):
    truck = 142.3 + 142.3 * 15.73 / 20 + 35.6 * 11.46 / 20
    hs20 = truck * (1 + 15.24 / 58.1)
    nets = {
        ("load_factor", "hs20"): 1.3 * hs20,
        ("lrfr", "hs20"): 1.35 * hs20,
        ("lrfr", None): 1.35 * hs20,
        ("lrfr", "hl93"): 1.35 * (1.33 * truck + 93.4),
    }
    rated = BRIDGE | {"operating_rating_t": 48.6, "design_loading": loading}
    rows = [
        rated | {"bridge_id": f"{method} {load}", "operating_rating_method": method, "operating_rating_load": load}
        for method, load in nets
    ]
    shear = rate_inventory(network_of(bridges=rows)).checks.filter(effect="shear")["gross_raw"]
    assert shear.to_list() == pytest.approx([100 * 1.5 * net / 1.9 / (0.85 * 1.3 * 315) for net in nets.values()])


def test_an_operating_rating_without_analysis_is_not_used():
    row = result(BRIDGE | {"operating_rating_t": 5.0, "operating_rating_method": "none"})
    assert (row["basis"], row["gross_raw"]) == ("inventory", result(BRIDGE)["gross_raw"])


def test_an_operating_rating_of_0_stands_unless_it_is_the_code_for_temporary_works():
    assert result(BRIDGE | {"operating_rating_t": 0.0})["gross_raw"] == 0
    shored = result(BRIDGE | {"operating_rating_t": 0.0, "temporary": True})
    assert (shored["basis"], shored["gross_raw"]) == ("inventory", result(BRIDGE)["gross_raw"])
    assert any("temporary works" in text for text in shored["assumptions"])


def test_the_estimate_columns_do_not_draw_on_a_rating():
    plain, recorded = result(BRIDGE, GOOD), result(RECORDED | {"operating_rating_t": 3.0}, GOOD)
    assert all(plain[name] == recorded[name] for name in plain if name.startswith("estimate_"))


@pytest.mark.parametrize("inspections", [[], [GOOD], [{"condition": "fair"}]])
def test_a_stated_hn_ho_72_design_is_exactly_120(inspections):
    row = result(DESIGNED, *inspections)
    assert (row["basis"], row["class_raw"], row["gross_raw"]) == ("design", 120, 120)


@pytest.mark.parametrize(
    ("change", "inspection", "lost"),
    [
        ({"unusual": True}, GOOD, False),
        ({}, {"condition": "deteriorated", "measured": True}, False),
        ({}, GOOD | {"section_loss_pct": 2.0}, False),
        ({}, GOOD, True),
    ],
)
def test_a_bridge_that_is_refused_design_does_not_come_out_above_it(change, inspection, lost):
    row = result(DESIGNED | change, inspection, lost=lost)
    assert row["basis"] == "inventory"
    assert max(row["class_raw"], row["gross_raw"]) <= 120 + 1e-9


def test_a_loading_guessed_from_the_year_never_earns_design():
    assert result(BRIDGE, GOOD)["basis"] == "inventory"


@pytest.mark.parametrize("bridge", [BRIDGE, RECORDED])
def test_a_lost_inspection_lowers_the_low_end(bridge):
    assert result(bridge, GOOD, lost=True)["gross_low"] < 0.85 * result(bridge, GOOD)["gross_low"]


def test_a_short_deep_undamaged_culvert_is_exempt():
    outcome = outcome_of(BURIED, GOOD)
    assert outcome.summary.select("status", "basis", "gross_raw").row(0) == ("exempt", "exempt", None)
    assert outcome.checks.is_empty()


@pytest.mark.parametrize(
    ("change", "inspections"),
    [
        *(({"spans_m": [2.0]}, [GOOD]), ({"fill_depth_m": 1.0}, [GOOD]), ({"fill_depth_m": None}, [GOOD])),
        *(({"unusual": None}, [GOOD]), ({"unusual": True}, [GOOD]), ({}, []), ({}, [{"condition": "deteriorated"}])),
        ({}, [GOOD, {"component": "substructure", "condition": "deteriorated"}]),
        ({"spans_m": None, "span_count": 2, "length_m": 3.6}, [GOOD]),
    ],
)
def test_all_four_conditions_of_exemption_must_be_known(change, inspections):
    assert result(BURIED | change, *inspections)["basis"] == "inventory"


def test_a_lost_inspection_bars_exemption():
    assert result(BURIED, GOOD, lost=True)["basis"] == "inventory"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"form": "arch", "material": "masonry"}, "masonry"),
        ({"form": "arch", "material": "reinforced_concrete"}, "arch"),
        ({"form_detail": "suspension", "design_loading": "HN-HO-72"}, "suspension"),
        ({"form": "other"}, "other"),
        ({"form": "culvert"}, "ring compression"),
        ({"form": "arch", "fill_depth_m": 1.0}, "filled"),
        ({"spans_m": None}, "spans_m"),
        ({"year_built": None}, "year_built"),
    ],
)
def test_what_cannot_be_rated_says_why_and_can_still_be_ranked(change, words):
    outcome = outcome_of(BRIDGE | change)
    row = outcome.summary.row(0, named=True)
    assert (row["status"], row["basis"], row["gross_raw"], row["gross_low"]) == ("not_rated", None, None, None)
    assert words in row["reason"]
    assert row["estimate_spread"] > 0
    assert outcome.checks.is_empty()


def test_a_truss_is_rated_with_a_caution():
    assert any(text.startswith("Caution") for text in result(BRIDGE | {"form": "truss"})["assumptions"])
