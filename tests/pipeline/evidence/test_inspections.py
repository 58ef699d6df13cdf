"""A failed part carries nothing, and an inspection that cannot be read never raises a result."""

import random
from datetime import date

import polars as pl

from bridgescreen.evidence import resolve
from bridgescreen.evidence.condition import CONDITIONS
from bridgescreen.findings import findings_on
from bridgescreen.rate.assess import assess
from tests.networks import AS_OF, CHECK_MEMBER, network_of, tables_of

OLD, NEW = date(2015, 1, 1), date(2025, 1, 1)
BEAM = {"form": "t_beam", "material": "reinforced_concrete", "spans_m": [20.0], "carriageway_width_m": 7.3}
BEAM |= {"year_built": 1990, "deck_type": "concrete"}
BASES = {
    "inventory": BEAM,
    "capacity": BEAM,
    "recorded": BEAM | {"recorded_class_pct": 120, "recorded_gross_pct": 150, "recorded_on": date(2020, 1, 1)},
    "design": BEAM | {"design_loading": "HN-HO-72", "unusual": False},
    "exempt": BEAM | {"form": "culvert", "spans_m": [1.5], "fill_depth_m": 2.0, "unusual": False},
}


def assessed(cases):
    """Rate pairs of a basis and its inspections. An inspection may name its `unread` cell, or be `rejected`."""
    bridges = [{**BASES[basis], "bridge_id": f"{number:03}"} for number, (basis, _) in enumerate(cases)]
    own = [f"{number:03}" for number, (basis, _) in enumerate(cases) if basis == "capacity"]
    seen = [{**row, "bridge_id": f"{number:03}"} for number, (_, rows) in enumerate(cases) for row in rows]
    unread, rejected = ([row.pop(name, None) for row in seen] for name in ("unread", "rejected"))
    tables = tables_of(
        bridges=bridges,
        members=[{**CHECK_MEMBER, "strength": 4000, "bridge_id": name} for name in own],
        inspections=[{**row, column: None} if column else row for row, column in zip(seen, unread, strict=True)],
    )
    listed = pl.Series([[column] if column else None for column in unread], dtype=pl.List(pl.String))
    rows, lost = tables["inspections"].with_columns(unread=listed), pl.Series([bool(row) for row in rejected])
    findings = findings_on(rows.filter(lost), "inspections", None, "conflicts.", cause="conflict", severity="error")
    usual = network_of(bridges=[{}])
    network = resolve({**tables, "inspections": rows.filter(~lost)}, findings, usual.rules, usual.settings, AS_OF)
    return assess(network)


def test_a_part_graded_as_failed_carries_nothing_on_any_basis():
    failures = [
        [{"condition_grade": 0}],
        [{"condition_grade": 1, "condition": "fair", "component": "substructure"}],
        [{"condition": "good", "inspected_on": NEW}, {"condition_grade": 0, "item_id": "G7"}],
    ]
    mended = [{"condition_grade": 0, "inspected_on": OLD}, {"condition": "good", "inspected_on": NEW}]
    cases = [(basis, rows) for basis in BASES for rows in failures]
    outcome = assessed([*cases, ("design", mended), ("design", [{"condition_grade": 0, "component": "deck"}])])
    *failed, repaired, deck = outcome.summary.to_dicts()
    assert {(row["class_pct"], row["gross_pct"], row["gross_10kmh_pct"]) for row in failed} == {(0, 0, 0)}
    assert all("graded as failed" in row["assumptions"][0] for row in failed)
    assert repaired["gross_pct"] == 120
    assert (deck["axle_kg"], deck["deck_grade"]) == (0, "E")
    checks = outcome.checks.filter(pl.col("bridge_id") < "015", component="main")
    assert set(checks["outcome"]) == {"fail"}


def test_an_inspection_that_cannot_be_read_never_raises_a_result():
    rng = random.Random(15)
    whole, damaged = [], []
    for basis in list(BASES) * 30:
        rows = [
            {
                "inspected_on": day,
                "condition": rng.choice(CONDITIONS),
                "component": rng.choice([None, "superstructure"]),
            }
            for day in rng.sample([OLD, NEW], rng.choice([1, 2]))
        ]
        harm = rng.choice(
            [{"rejected": True}, *({"unread": name} for name in ("condition", "inspected_on", "component"))]
        )
        whole.append((basis, rows))
        damaged.append((basis, [rows[0] | harm, *rows[1:]]))
    summary = assessed(whole + damaged).summary
    results = summary.select(pl.col("class_raw", "gross_raw", "dcf").fill_null(1e9)).to_numpy()
    before, after = results[: len(whole)], results[len(whole) :]
    assert [damaged[i] for i in (after > before + 1e-9).any(axis=1).nonzero()[0]] == []
    assert (after < before).any()
    assert not summary["condition_guessed"][: len(whole)].any()


def test_a_guess_is_said_and_an_unreadable_loss_of_section_withholds_the_pass():
    cases = [("capacity", [{"condition": "good", "unread": name}]) for name in ("condition", "section_loss_pct")]
    later_and_better = [{"condition": "fair", "inspected_on": OLD}, {"condition": "good", "unread": "inspected_on"}]
    guessed, withheld, unmoved = assessed([*cases, ("capacity", later_and_better)]).summary.to_dicts()
    assert (guessed["condition"], guessed["condition_guessed"]) == ("seriously_deteriorated", True)
    assert "could not be read" in guessed["assumptions"][0]
    assert guessed["next_data"].startswith("inspections")
    assert (withheld["status"], withheld["gross_pct"]) == ("not_rated", None)
    assert (unmoved["condition"], unmoved["condition_guessed"]) == ("fair", False)


def test_an_inspection_that_states_no_condition_guesses_none_whatever_other_bridges_have():
    silent = ("capacity", [{"section_loss_pct": 5.0, "inspected_on": NEW, "unread": "inspected_on"}])
    twice = ("capacity", [{"condition": "fair", "inspected_on": day} for day in (OLD, NEW)])
    alone, beside = (assessed(cases).summary.row(0, named=True) for cases in ([silent], [silent, twice]))
    assert (alone["condition_guessed"], alone["assumptions"]) == (False, beside["assumptions"])
