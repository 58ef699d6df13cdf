"""An unchanged night skips the rating, and its tables are those of a full run."""

from datetime import date
from importlib import import_module
from pathlib import Path

import pytest

from bridgescreen.compare.unchanged import can_reuse
from bridgescreen.run import graph
from bridgescreen.run.screening import screen
from bridgescreen.settings import Settings
from bridgescreen.store import manifest
from bridgescreen.store.runs import open_run
from tests.networks import AS_OF
from tests.nights import IDS, WEAK, Nights, assert_same_tables, changes_of, inspection


def test_an_unchanged_night_is_copied_until_an_inspection_falls_due(tmp_path, monkeypatch):
    nights = Nights(tmp_path)
    nights.edit("members", "B01", strength=WEAK)
    nights.rows["bridges"].append({"bridge_id": "B02", "name": "Another B02"})
    nights.edit("inspections", "B03", inspected_on=date(2026, 1, 1))
    nights.edit("inspections", "B04", inspected_on=None)
    nights.rows["inspections"].append(inspection("B05", date(2030, 1, 1), "deteriorated"))
    first = nights.screen(date(2027, 1, 1), partition_bridges=11).run
    full = nights.screen(date(2027, 3, 1), out=tmp_path / "full", partition_bridges=11).run

    with monkeypatch.context() as unrated:
        unrated.delattr(graph, "build_tables")
        due = nights.screen(date(2027, 3, 1), partition_bridges=11)
    assert (due.run.manifest["reused_run"], changes_of(due.run)) == (first.id, {})
    assert_same_tables(due.run, full)
    late = nights.screen(date(2027, 3, 2), partition_bridges=11)
    assert late.run.manifest["reused_run"] is None
    overdue = sorted(set(IDS) - {"B02", "B03", "B04"})
    changes = changes_of(late.run)
    flags = {key: change for key, change in changes.items() if key[1] not in ("action", "urgency")}
    assert flags == {(name, "inspection_overdue"): (None, "confirmed", "date") for name in overdue}
    assert {cause for *_, cause in changes.values()} == {"date"}
    assert late.new_flags == 17


@pytest.mark.parametrize("condition", ["deteriorated", "no such word"])
def test_a_row_that_comes_into_force_makes_a_full_run(tmp_path, condition):
    nights = Nights(tmp_path)
    nights.rows["inspections"].append(inspection("B01", date(2026, 7, 1), condition))
    nights.screen()
    run = nights.screen(date(2026, 7, 1)).run
    assert run.manifest["reused_run"] is None
    assert run.scan("findings").filter(cause="future_date").collect().is_empty()
    if condition == "deteriorated":
        assert changes_of(run)["B01", "gross_pct"] == ("120", "80", "date")


def test_an_earlier_date_or_a_new_year_makes_a_full_run(tmp_path):
    run = open_run(Nights.after_first(tmp_path).out)
    days = ["2026-06-29", "2026-12-31", "2027-01-01"]
    assert [can_reuse(run, run.manifest | {"as_of": day}) for day in days] == [False, True, False]


def test_an_edited_rule_file_or_map_makes_a_full_run(tmp_path):
    nights = Nights(tmp_path)
    rules, column_map = tmp_path / "rules.toml", tmp_path / "map.toml"

    def reused(factor, owner):
        rules.write_text(f'extends = "nz-2004"\n[members]\nlive_load_factor = {factor}\n')
        column_map.write_text(f'[bridges]\nowner = {{ constant = "{owner}" }}\n')
        settings = Settings(rules=str(rules))
        done = screen(
            nights.write(), nights.out, settings=settings, column_map=str(column_map), as_of=AS_OF, report=False
        )
        return done.run.manifest["reused_run"] is not None

    assert [reused(2.0, "A"), reused(2.0, "A"), reused(2.1, "A"), reused(2.1, "B")] == [False, True, False, False]


def test_edited_code_makes_a_full_run(tmp_path, monkeypatch):
    nights = Nights.after_first(tmp_path)
    module = tmp_path / "code" / "part_of_the_product.py"
    module.parent.mkdir()
    monkeypatch.syspath_prepend(module.parent)
    monkeypatch.setattr(manifest, "_PRODUCT_FILES", [(module.stem, "**/*.py")])
    monkeypatch.setattr(manifest, "product_hash", manifest.product_hash.__wrapped__)

    def reused(code):
        module.write_text(code)
        return nights.screen().run.manifest["reused_run"] is not None

    assert [reused("FACTOR = 1"), reused("FACTOR = 1"), reused("FACTOR = 2")] == [False, True, False]


def test_the_product_is_known_by_all_its_data_but_the_demo_and_the_rules_that_a_run_records():
    data = Path(import_module("bridgescreen.data").__file__).parent
    patterns = [pattern for package, pattern in manifest._PRODUCT_FILES if package == "bridgescreen.data"]
    left_out = set(data.rglob("*.*")) - {path for pattern in patterns for path in data.glob(pattern)}
    assert {path.relative_to(data).parts[0] for path in left_out} <= {"demo", "rules", "__init__.py", "__pycache__"}


def test_an_acceptance_that_lapses_puts_the_bridge_back_on_the_list(tmp_path):
    nights = Nights(tmp_path)
    nights.edit("members", "B01", strength=WEAK)
    accepted = {"bridge_id": "B01", "decision": "accepted", "decided_on": AS_OF, "until": date(2026, 8, 1)}
    nights.rows["follow_ups"] = [accepted | {"flag": flag} for flag in ("posting_required", "posting_not_in_place")]
    first = nights.screen().run
    assert can_reuse(first, first.manifest | {"as_of": "2026-07-31"})
    assert changes_of(nights.screen(date(2026, 8, 2)).run)["B01", "action"][1:] == ("post_sign", "date")
