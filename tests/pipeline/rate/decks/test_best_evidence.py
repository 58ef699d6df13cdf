"""Which evidence rates a deck, and what is said of one that cannot be rated."""

from dataclasses import replace
from datetime import date

import polars as pl
import pytest

from bridgescreen.rate.decks import rate_decks
from bridgescreen.rate.needs import DECKS
from bridgescreen.working import gaps
from tests.commands import bridgescreen
from tests.decks import PLANKS, SLAB, Deck, rate
from tests.networks import network_of, write_csvs

RECORDED = {"deck_type": "concrete", "recorded_deck_grade": "A", "recorded_axle_kg": 9000}
WORN = {"condition": "deteriorated", "inspected_on": date(2024, 1, 1)}


def test_the_order_of_evidence():
    described = Deck(SLAB, bridge=RECORDED, basis="design")
    assert (described.deck_basis, "recorded deck rating is not used" in described.said) == ("section", True)
    assert Deck(bridge=RECORDED, basis="design").deck_basis == "recorded"
    designed = Deck(bridge={"deck_type": "concrete"}, basis="design")
    assert (designed.deck_basis, designed.deck_grade, designed.dcf) == ("design", "A", None)
    for damage in (WORN, {"crr_pct": 60}, {"section_loss_pct": 10}):
        assert Deck(bridge={"deck_type": "concrete"}, basis="design", inspection=damage).deck_basis == "inventory"


def test_each_result_is_the_least_over_the_panels():
    weak_slab = {**SLAB, "chart_strength_kn": 420}
    deck = Deck(PLANKS, weak_slab)
    assert (deck.dcf, deck.axle_raw_kg) == (Deck(PLANKS).dcf, Deck(weak_slab).axle_raw_kg)


@pytest.mark.parametrize(
    ("record", "inspections", "grade", "axle"),
    [
        ({"recorded_on": date(2010, 1, 1)}, [WORN], "E", 6000),
        ({"recorded_condition": "good"}, [WORN], "E", 6000),
        ({}, [{"condition": "good", "inspected_on": date(2000, 1, 1)}, WORN], "E", 6000),
        ({"recorded_on": date(2025, 1, 1)}, [WORN], "A", 9000),
        ({}, [WORN], "E", 6000),
        ({}, [WORN | {"inspected_on": date(2000, 1, 1)}, WORN], "A", 9000),
        ({"recorded_condition": "seriously_deteriorated"}, [WORN], "A", 9000),
        ({"recorded_on": date(2010, 1, 1)}, [WORN | {"condition": None, "crr_pct": 100}], "E", 3000),
        ({"recorded_on": date(2025, 1, 1)}, [WORN | {"condition": None, "crr_pct": 100}], "A", 9000),
        ({"recorded_on": date(2010, 1, 1)}, [WORN | {"condition": "fair", "section_loss_pct": 20}], "C", 7200),
        ({"recorded_on": date(2025, 1, 1)}, [WORN | {"condition": "fair", "section_loss_pct": 20}], "A", 9000),
    ],
)
def test_a_recorded_rating_is_scaled_only_if_the_deck_has_worsened(record, inspections, grade, axle):
    deck = Deck(bridge=RECORDED | record, inspections=inspections)
    assert (deck.deck_grade, deck.axle_raw_kg, deck.dcf) == (grade, pytest.approx(axle), None)


def test_a_low_recorded_grade_alone_suggests_posting():
    deck = Deck(bridge={"recorded_deck_grade": "D"})
    assert deck.axle_raw_kg is None
    assert deck.axle_low_kg == pytest.approx(0.67 * 7470 / 0.815, rel=1e-3)
    assert Deck(bridge={"recorded_deck_grade": "A"}).axle_low_kg is None


def test_the_typical_panel_is_an_estimate_that_posts_no_sound_deck():
    stock = [
        {"bridge_id": f"{kind} {year}", "deck_type": kind, "year_built": year}
        for kind in ("concrete", "timber")
        for year in (None, 1900, 1935, 1955, 1969, 2020)
    ]
    outcome = rate(bridges=stock)
    rows = outcome.summary
    assert rows["deck_estimated"].all()
    assert (rows["deck_basis"] == "inventory").all()
    assert (rows["dcf_low"] < rows["dcf"]).all()
    assert rows["axle_raw_kg"].min() > 8200
    assert rows["dcf"].min() > 1
    assert outcome.checks["dcf"].to_list() == rows["dcf"].to_list()
    printed = [dict(zip(gaps(check["formula"]), check["terms"], strict=True)) for check in outcome.checks.to_dicts()]
    assert [(line["dcf_low"], line["axle_low_kg"]) for line in printed] == rows["dcf_low", "axle_low_kg"].rows()


def test_a_typical_panel_that_was_rated_before_follows_the_rules_and_the_charts():
    bridge = {"deck_type": "concrete", "year_built": 1955}
    usual = Deck(bridge=bridge).dcf
    # One point stands for every stronger slab, and 50 kN is far under the wheel of 120 kN.
    point = {"thickness_mm": 100, "fc_mpa": 10, "reinforcement_pct": 0.05, "span_m": 12, "strength_kn": 50}
    assert (
        Deck(bridge=bridge | {"year_built": 1990}, deck_charts=[point]).dcf
        < 0.5
        < Deck(bridge=bridge | {"year_built": 1990}).dcf
    )
    network = network_of(bridges=[bridge]).only(DECKS)
    impact = network.rules.rules["loads.impact"]
    doubled = replace(impact, value=impact.value | {"short": 2 * impact.value["short"]})
    rules = replace(network.rules, rules={**network.rules.rules, "loads.impact": doubled})
    main = network.bridges.select("bridge_id", basis=pl.lit("inventory"))
    assert rate_decks(replace(network, rules=rules), main).summary["dcf"][0] == pytest.approx(usual / 2)


def test_a_typical_deck_in_a_serious_state_needs_posting():
    serious = {"component": "deck", "condition": "seriously_deteriorated"}
    for year in (1920, 1990):
        assert Deck(bridge={"deck_type": "concrete", "year_built": year}, inspection=serious).axle_raw_kg < 8200


@pytest.mark.parametrize(("deck_type", "why"), [("steel", "steel deck"), (None, "not known")])
def test_a_steel_or_unknown_deck_is_not_rated(deck_type, why):
    for deck in (Deck(bridge={"deck_type": deck_type}), Deck({"deck_id": "P1", "deck_type": deck_type})):
        assert (deck.dcf, deck.deck_grade, deck.deck_basis) == (None, None, None)
        assert deck.reason.startswith("Deck not rated")
        assert why in deck.reason


def test_beside_a_panel_that_is_not_rated_only_a_failure_is_shown():
    steel = {"deck_id": "S1", "deck_type": "steel"}
    assert (Deck(SLAB, steel).dcf, Deck(SLAB, steel).deck_basis) == (None, None)
    assert (Deck(PLANKS, steel).dcf, Deck(PLANKS, steel).axle_raw_kg) == (Deck(PLANKS).dcf, None)


@pytest.mark.parametrize(
    "bridge",
    [
        {"form": "slab", "deck_type": "concrete"},
        {"form": "culvert"},
        {"deck_type": "none"},
        {"deck_type": "timber", "use": "foot"},
    ],
)
def test_no_separate_deck(bridge):
    deck = Deck(bridge=bridge)
    assert (deck.dcf, deck.deck_basis, deck.reason, deck.checks) == (None, None, None, {})


@pytest.mark.parametrize(
    ("beams", "span"),
    [
        ({"web_width_mm": 400}, 2.0),
        ({"web_width_mm": 300, "haunch_length_mm": 100}, 2.0),
        ({"web_width_mm": 20, "flange_width_mm": 380}, 2.2),
    ],
)
def test_the_span_follows_from_the_beams(beams, span):
    plate = {**SLAB, "overhang_m": 0.2}
    assert Deck({**plate, "span_m": None, "beam_spacing_m": 2.4, **beams}).dcf == pytest.approx(
        Deck({**plate, "span_m": span}).dcf
    )


@pytest.mark.parametrize(
    ("panel", "column"),
    [
        ({**SLAB, "panel_length_m": 0.4}, "panel_length_m"),
        ({**SLAB, "span_m": None, "beam_spacing_m": 0.5, "web_width_mm": 450}, "beam_spacing_m"),
        ({**SLAB, "support": "cantilever", "span_m": None}, "span_m"),
        ({**SLAB, "support": "cantilever", "kerb_width_m": 2.5}, "kerb_width_m"),
        ({**SLAB, "main_reinforcement_pct": 2.0}, "main_reinforcement_pct"),
        ({**PLANKS, "plank_thickness_mm": 250}, "plank_thickness_mm"),
    ],
)
def test_an_impossible_panel_is_an_error(panel, column):
    deck = Deck(panel, bridge={"deck_type": "concrete"})
    assert [(finding["severity"], finding["column"], finding["row"]) for finding in deck.findings] == [
        ("error", column, 2)
    ]
    assert deck.dcf is None


def test_the_check_values_and_the_sign_through_the_commands(tmp_path):
    bridge = {"spans_m": [12.0], "form": "beam", "material": "steel", "year_built": 1990}
    folder = write_csvs(
        tmp_path / "in",
        bridges=[{**bridge, "bridge_id": name} for name in ("slab", "planks", "impossible")],
        inspections=[{"bridge_id": "slab", "component": "deck", "crr_pct": 55}],
        decks=[
            {"bridge_id": "slab", "deck_id": "P1", "chart_strength_kn": 400},
            {**PLANKS, "bridge_id": "planks"},
            {**SLAB, "bridge_id": "impossible", "effective_depth_mm": 190},
        ],
    )
    assert bridgescreen("run", folder, "--out", tmp_path / "out", "--no-report").status == 0
    ratings = pl.read_csv(bridgescreen("export", tmp_path / "out", "ratings").out.encode()).sort("bridge_id")
    assert ratings.select("deck_grade", "axle_kg", "sign_axle_kg").rows() == [
        (None, None, None),
        ("B", 10000, None),
        ("C", 7500, 7500),
    ]


def test_a_row_that_is_no_deck_is_warned_of():
    deck = Deck({"deck_id": "P1", "deck_type": "none"}, bridge={"deck_type": "concrete"})
    assert [(finding["severity"], finding["cause"]) for finding in deck.findings] == [("warning", "not_used")]
