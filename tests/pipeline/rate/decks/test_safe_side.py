"""No deck passes by a method outside its limits, and worse evidence never gives a better result."""

from datetime import date

import polars as pl
import pytest

from bridgescreen.rate.decks import rate_decks, with_long_slabs_as_sections
from bridgescreen.rate.members import rate_members
from bridgescreen.rate.needs import DECKS
from tests.decks import PLANKS, SLAB, Deck, rate_each
from tests.networks import network_of

OLD_SLAB = {"deck_id": "P1", "span_m": 2.0, "thickness_mm": 165, "effective_depth_mm": 130, "fc_mpa": 17, "fy_mpa": 250}
OLD_SLAB |= {"support": "simple", "main_reinforcement_pct": 0.52, "distribution_reinforcement_pct": 0.4}
TOP_SLAB = OLD_SLAB | {"span_m": 6.0, "thickness_mm": 350, "effective_depth_mm": 300, "fc_mpa": 25, "fy_mpa": 275}
TOP_SLAB |= {"main_reinforcement_pct": 0.56}
CULVERT = {"year_built": 1975, "form": "culvert", "material": "reinforced_concrete", "spans_m": [6.0]}
CULVERT |= {"carriageway_width_m": 7.3, "continuous": False, "fill_depth_m": 0.2}


def test_plate_bending_posts_with_a_load_factor_and_the_ultimate_check_is_its_low_end():
    deck = Deck(OLD_SLAB)
    check = deck.checks["plate bending: sagging in the span"]
    # 676 mm² at 200 MPa and 118.3 mm give 16.0 kN·m/m. The slab's dead moment is 2.06, and the surfacing's 0.55.
    assert check["posting_capacity"] == pytest.approx((16.0 - 2.61) / 1.35, rel=2e-3)
    assert deck.axle_raw_kg == pytest.approx(6525, abs=1)
    # 169 kN/m at yield needs a block 11.7 mm deep.
    ultimate = (0.85 * 169 * (0.130 - 0.0117 / 2) - 1.2 * 2.06 - 1.4 * 0.55) / 1.9
    assert deck.axle_low_kg == pytest.approx(8200 * ultimate / check["posting_demand"], rel=2e-3)
    assert deck.low_ends["low end by ultimate bending: sagging in the span"]["terms"][-1] == deck.axle_low_kg


def test_the_substitute_needs_its_least_steel_and_always_has_a_low_end():
    steels = [2.0, 0.3, 0.29, 0.05]
    rows = rate_each([{"decks": [SLAB | {"reinforcement_pct": steel}]} for steel in steels]).summary
    assert rows["deck_method"].str.starts_with("empirical").to_list() == [True, True, False, False]
    assert (rows["dcf_low"][:3] < rows["dcf"][:3]).all()
    assert rows["axle_low_kg"][1] < 8200
    assert rows["axle_raw_kg"][2:].max() < 8200


def test_a_long_top_slab_is_rated_as_the_main_member_that_it_is():
    section = {"member_id": "P1", "kind": "slab", "depth_mm": 350, "effective_depth_mm": 300, "bar_area_mm2": 1680}
    network = network_of(
        bridges=[CULVERT | {"bridge_id": name} for name in ("panel", "section")],
        decks=[TOP_SLAB | {"bridge_id": "panel"}],
        sections=[section | {"bridge_id": "section", "fc_mpa": 25, "fy_mpa": 275}],
    )
    main = rate_members(with_long_slabs_as_sections(network)).summary
    assert main["gross_raw"][0] == pytest.approx(main["gross_raw"][1])
    assert main["gross_raw"][0] < 40
    assert rate_decks(network.only(DECKS), main).summary["reason"][0] is None


def test_a_slab_beyond_the_axle_tables_can_fail_but_never_passes():
    strong = SLAB | {"beam_type": "timber", "thickness_mm": 300, "effective_depth_mm": 260}
    slabs = [strong | {"span_m": 3.0}, strong | {"span_m": 3.1}, OLD_SLAB | {"span_m": 3.1}]
    outcome = rate_each([{"decks": [slab]} for slab in slabs] + [{"bridge": CULVERT, "decks": [TOP_SLAB]}])
    within, beyond, weak, culvert = outcome.summary.to_dicts()
    assert (within["dcf"] > 1, within["reason"]) == (True, None)
    assert (beyond["dcf"], beyond["axle_raw_kg"]) == (None, None)
    assert all("only to a span of 3 m" in row["reason"] for row in (beyond, weak, culvert))
    assert max(weak["axle_raw_kg"], culvert["axle_raw_kg"]) < 8200
    assert outcome.checks.filter(outcome="pass")["bridge_id"].unique().to_list() == [within["bridge_id"]]


def test_a_record_falls_as_the_panel_that_it_was_made_from_does():
    states = [{"condition": name} for name in ("fair", "deteriorated", "seriously_deteriorated")]
    states += [{"condition": "fair", "section_loss_pct": 30}, {"crr_pct": 55}]
    seen = [[state | {"inspected_on": date(2026, 1, 1)}] for state in states]
    for panel, kind in [({"deck_id": "P1", "chart_strength_kn": 540}, "concrete"), (PLANKS, "timber")]:
        panels = rate_each([{"decks": [panel], "inspections": rows} for rows in seen]).summary["axle_raw_kg"]
        record = {"deck_type": kind, "recorded_axle_kg": panels[0], "recorded_on": date(2010, 1, 1)}
        record["recorded_deck_grade"] = "A"
        records = rate_each([{"bridge": record, "inspections": rows} for rows in seen]).summary
        assert records["axle_raw_kg"].to_list() == pytest.approx(panels.to_list())
        assert (records["axle_low_kg"][1:4] < records["axle_raw_kg"][1:4]).all()
        if kind == "concrete":
            assert (12100 * panels[1:3] / panels[0]).to_list() == pytest.approx([8067, 4033], abs=1)
            # The panel's DCF is 1.32 when fair, then 0.88, 0.44, 0.92 and 1.10.
            assert records["deck_grade"].to_list() == ["A", "C", "E", "B", "A"]


def test_fill_on_a_bridge_weighs_on_its_deck_and_never_helps():
    fills = [0.0, 0.2, 0.39, 0.4, 1.0, 2.0]
    kinds = [[], [SLAB], [SLAB | {"chart_strength_kn": 400}], [OLD_SLAB], [PLANKS]]
    bridges = [{"bridge": {"deck_type": "concrete", "fill_depth_m": f}, "decks": k} for k in kinds for f in fills]
    rows = rate_each(bridges).summary
    for series in rows.iter_slices(len(fills)):
        assert series.select((pl.col("dcf", "axle_raw_kg").diff() <= 1e-9).all()).row(0) == (True, True)
        assert series["dcf"][-1] < series["dcf"][0]
    assert Deck(bridge={"deck_type": "concrete", "fill_depth_m": 0.5}, basis="design").deck_basis == "inventory"
