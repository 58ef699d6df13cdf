"""`export` in each format, read back with a library that did not write it."""

import csv
import io
import json
import subprocess
import sys
from datetime import datetime

import duckdb
import openpyxl
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bridgescreen import InputError
from bridgescreen.export.delimited import write_csv
from bridgescreen.export.tables import ordered_table, table_names
from bridgescreen.export.workbook import write_workbook
from bridgescreen.inert import terminal_text
from tests.screened import BRIDGES, FORMULA, MARKUP, RICH_XML, command, edited, out, printed_rows, rating, stored


def csv_of(frame):
    sink = io.BytesIO()
    write_csv(frame.lazy(), sink)
    return list(csv.reader(io.StringIO(sink.getvalue().decode())))


def test_ratings_come_by_rank_with_lists_joined_and_blanks_for_null():
    rows = printed_rows("export", "ratings")
    assert {row["bridge_id"] for row in rows} == set(BRIDGES)
    ranks = [int(row["rank"]) for row in rows if row["rank"]]
    assert ranks == list(range(1, len(ranks) + 1))
    by_id = {row["bridge_id"]: row for row in rows}
    assert by_id["WORKED"]["flags"].split(";") == rating("WORKED")["flags"]
    assert float(by_id["WORKED"]["class_raw"]) == pytest.approx(61.24, abs=0.005)
    assert by_id["ARCH"]["class_pct"] == ""


def test_an_exported_input_reads_as_it_was_typed():
    rows = {row["bridge_id"]: row for row in printed_rows("export", "bridges")}
    assert (rows["THREE"]["spans_m"], rows["SCOTS"]["spans_m"]) == ("20;25;20", "6.777")


@pytest.mark.parametrize("kind", ["csv", "parquet", "xlsx"])
def test_every_table_exports_even_when_empty(kind, tmp_path):
    read = {
        "csv": pl.read_csv,
        "parquet": pl.read_parquet,
        "xlsx": lambda data: pl.read_excel(data, raise_if_empty=False, infer_schema_length=0, drop_empty_cols=False),
    }
    for name in table_names(stored()):
        done = command("export", name, "--format", kind, "--to", tmp_path / name)
        assert done.status == 0, done.err
        assert read[kind](tmp_path / name).height == ordered_table(stored(), name).collect().height, name


@pytest.mark.parametrize("table", ["ratings", "checks", "flags", "findings", "members"])
def test_the_order_does_not_depend_on_how_rows_were_stored(table):
    turned = edited(**{table: pl.DataFrame.reverse})
    assert ordered_table(turned, table).collect().equals(ordered_table(stored(), table).collect())


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("=1+1", "'=1+1"),
        ("+SUM(A1)", "'+SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("@cmd", "'@cmd"),
        ("  =1", "'  =1"),
        ("\t1", "'\t1"),
        ("a;=1+1", "a;'=1+1"),
        ("-3.5", "-3.5"),
        ("02-0176", "02-0176"),
        ("a\x1b[2J", "a\ufffd[2J"),
        ('two\nlines, "quoted"', 'two\nlines, "quoted"'),
    ],
)
def test_no_cell_or_heading_of_a_csv_is_a_formula(typed, written):
    assert csv_of(pl.DataFrame({typed: [typed], "n": [-1]})) == [[written, "n"], [written, "-1"]]


@given(st.text(st.characters(exclude_categories=["Cs"])))
def test_no_text_reaches_a_terminal_with_a_control_character(text):
    assert not any(ord(letter) < 32 or 127 <= ord(letter) < 160 for letter in terminal_text(text))
    cell = csv_of(pl.DataFrame({"a": [text], "n": [1]}))[1][0]
    assert not cell.lstrip().startswith(("=", "@"))
    assert "\x1b" not in cell


def test_a_long_table_keeps_one_header_and_its_order():
    rows = csv_of(pl.DataFrame({"n": range(50_000)}))
    assert rows == [["n"], *([str(n)] for n in range(50_000))]


def test_the_workbook_is_typed_formatted_and_inert(tmp_path):
    assert command("export", "ratings", "--to", tmp_path / "r.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    sheet = book["ratings"]
    names = [cell.value for cell in sheet[1]]
    rows = {row[0].value: dict(zip(names, row, strict=True)) for row in sheet.iter_rows(min_row=2)}
    for bridge_id, name in [("GUESSED", FORMULA), ("MODERN", MARKUP), ("PIPE", RICH_XML)]:
        assert (rows[bridge_id]["name"].value, rows[bridge_id]["name"].data_type) == (name, "s")
    assert rows["WORKED"]["gross_pct"].value == 70
    assert rows["WORKED"]["inspected_on"].value == datetime(2026, 1, 15)
    assert rows["WORKED"]["class_raw"].number_format == "0.0"
    assert (sheet.freeze_panes, sheet.auto_filter.ref[:3]) == ("B2", "A1:")
    assert "engineer to confirm" in book["about"]["B1"].value


def test_a_table_too_long_for_a_worksheet_is_refused():
    with pytest.raises(InputError, match="1,048,576 rows"):
        write_workbook(pl.LazyFrame({"n": range(1_048_576)}), io.BytesIO(), "checks", None, {})


def test_geojson_puts_longitude_first_and_keeps_a_bridge_with_no_position():
    collection = json.loads(command("export", "ratings", "--format", "geojson").out)
    features = {feature["properties"]["bridge_id"]: feature for feature in collection["features"]}
    assert (collection["type"], set(features)) == ("FeatureCollection", set(BRIDGES))
    assert features["WORKED"]["geometry"] == {"type": "Point", "coordinates": [175.0, -41.0]}
    assert features["WORKED"]["properties"]["flags"] == rating("WORKED")["flags"]
    assert features["MODERN"]["properties"]["name"] == MARKUP
    assert features["ARCH"]["geometry"] is None
    assert json.loads(command("export", "changes", "--format", "geojson").out)["features"] == []


def test_parquet_keeps_text_and_lists_exactly(tmp_path):
    command("export", "bridges", "--to", tmp_path / "b.parquet")
    query = f"select name, spans_m from '{tmp_path / 'b.parquet'}' where bridge_id = 'GUESSED'"
    assert duckdb.sql(query).fetchall() == [(FORMULA, [12.0, 12.0])]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ratngs"], "Did you mean ratings?"),
        (["ratings", "--run", "yesterday"], "has no run"),
        (["columns_read", "--format", "geojson"], "cannot be mapped"),
        (["ratings", "--to", "."], "is a folder"),
    ],
)
def test_a_mistake_is_refused_with_its_cure(arguments, message):
    done = command("export", *arguments)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_refused_export_leaves_an_earlier_file_and_the_run_alone(tmp_path):
    (tmp_path / "old.geojson").write_text("kept")
    assert command("export", "columns_read", "--to", tmp_path / "old.geojson").status == 2
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("old.geojson", "kept")]
    assert "never change" in command("export", "ratings", "--to", stored().folder.path_of("manifest.json")).err


@pytest.mark.parametrize("arguments", [["export", "checks"], ["explain", "WORKED"]])
def test_a_closed_pipe_is_quiet_and_nothing_heavy_is_imported(arguments):
    """`explain` works the legal loads out again, so it needs the kept kernels, but not Numba's compiler."""
    heavy = {"dask", "great_expectations", "pandas", "scipy.linalg"} | (
        {"numba", "scipy"} if arguments[0] == "export" else set()
    )
    script = (
        "import atexit, sys; from bridgescreen.cli import main; sys.stdin.read();"
        f"heavy = {heavy};"
        "atexit.register(lambda: print(sorted(heavy & set(sys.modules)), file=sys.stderr)); main()"
    )
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script, arguments[0], out(), arguments[1]], **pipes) as process:
        process.stdout.close()
        process.stdin.close()
        assert (process.stderr.read().strip(), process.wait()) == (b"[]", 0)
