"""Items of the US National Bridge Inventory as `bridges` and `inspections`.

The codes are those of the FHWA Recording and Coding Guide (1995), with the later codes of items 31 and 63.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from ..distinct import translated
from ..errors import InputError
from ..findings import findings_on, gather_findings
from ..schema import SOURCE, input_tables
from .cells import as_text
from .nbi_doubts import doubted, is_stated, miscoded
from .nbi_guide import GRADES, MEASURES, NUMBERS, OTHERS, RIGHT_ANGLE, TEXTS, ZERO_IS_BLANK, coded_items
from .nbi_places import with_places
from .rows import Batch
from .words import fold

_DETOUR_UNKNOWN = 999
_CENTURY_PIVOT = 70
# Names that passed through a web page. The width of the item may have cut the semicolon off.
_ENTITIES = {"&apos;": "'", "&#39;": "'", "&quot;": '"', "&lt;": "<", "&gt;": ">"}
_AMPERSAND = r"(?i)&(amp;|amp\b)+"


def is_nbi(headers: list[str]) -> bool:
    return {"statecode001", "structurenumber008"} <= {fold(header) for header in headers}


def nbi_items(file: str, headers: list[str]) -> dict[str, str]:
    """The header of each item that is used, by its number. Years differ in their columns, so only the id is needed."""
    used = {*NUMBERS, *TEXTS, *GRADES, *OTHERS, "090", *(coded["item"] for coded in coded_items().values())}
    items: dict[str, str] = {}
    for header in headers:
        number = re.search(r"(\d{3}[a-e]?)(column\d+)?$", fold(header))
        if number and (item := number[1].upper()) in used and items.setdefault(item, header) != header:
            raise InputError(f"{file}: the columns {items[item]} and {header} both give NBI item {item}. Remove one.")
    return items


def nbi_columns_read(items: Mapping[str, str]) -> Iterator[dict[str, str | None]]:
    """Rows of the `columns_read` table, without the file."""
    targets = [
        *((item, "bridges", column) for item, column in (TEXTS | NUMBERS).items()),
        *((coded["item"], "bridges", column) for column, coded in coded_items().items()),
        *((item, "inspections", "condition_grade") for item in GRADES),
        ("090", "inspections", "inspected_on"),
    ]
    for item, table, column in targets:
        if item in items:
            yield {"header": items[item], "table": table, "column": column, "how": f"as NBI item {item.lstrip('0')}"}


def nbi_bridge_id(state: pl.Expr, number: pl.Expr) -> pl.Expr:
    """Item 1 may carry the FHWA region as a third digit, or have lost its leading zero in a spreadsheet."""
    return state.str.strip_suffix(".0").str.zfill(2).str.head(2) + "-" + number


def nbi_rows(cells: pl.DataFrame, items: Mapping[str, str]) -> Batch:
    """`cells` has a column for each header in `items`, and `source_file` and `source_row`."""
    rows = _trimmed(cells, items).with_columns(bridge_id=nbi_bridge_id(pl.col("001"), pl.col("008")))
    rows, findings = _structures(rows) if "005A" in items else (rows, [])
    rows = rows.with_columns(_numbers(rows[item]).alias(f"n{item}") for item in (*NUMBERS, *GRADES, "090"))
    rows = rows.with_columns(inspected_on=_month(pl.col("n090")))
    rows = with_places(rows)
    tables = {"bridges": _bridges(rows), "inspections": _inspections(rows)}
    complete = {name: input_tables()[name].complete(frame) for name, frame in tables.items()}
    return Batch(complete, gather_findings([*findings, *miscoded(rows), *doubted(rows, items)]))


def _trimmed(cells: pl.DataFrame, items: Mapping[str, str]) -> pl.DataFrame:
    """A column for every item, without padding or text quotes; null where blank or absent."""
    absent = {*NUMBERS, *TEXTS, *GRADES, "090", *(coded["item"] for coded in coded_items().values())} - set(items)
    rows = cells.select(*SOURCE).with_columns(
        *(as_text(cells.get_column(header)).alias(item) for item, header in items.items() if item != "009"),
        *(pl.lit(None, pl.String).alias(item) for item in absent),
    )
    texts = pl.col("006A", "007", "008")
    rows = rows.with_columns(texts.str.strip_prefix("'").str.strip_suffix("'").str.strip_chars())
    rows = rows.with_columns(pl.col("006A", "007").str.replace_many(_ENTITIES, ascii_case_insensitive=True))
    rows = rows.with_columns(pl.col("006A", "007").str.replace_all(_AMPERSAND, "&"))
    return rows.with_columns(pl.when(texts != "").then(texts))


def _numbers(text: pl.Series) -> pl.Series:
    """An item as numbers. A spreadsheet that saved the file again may have grouped digits or used a decimal comma."""
    is_whole = text.name not in MEASURES
    numbers = text.cast(pl.Int64 if is_whole else pl.Float64, strict=False).cast(pl.Float64)
    if numbers.null_count() > text.null_count() + (text.eq("N").sum() if text.name in GRADES else 0):
        unread = (numbers.is_null() & text.is_not_null()).arg_true()
        odd = text.gather(unread)
        if is_whole:
            odd = odd.str.replace_all(r"\D", "").zip_with(odd.str.contains(r"^[0-9]{1,3}([.,\s][0-9]{3})+$"), odd)
        numbers.scatter(unread, odd.str.replace(r",([0-9]{1,2})$", ".$1").cast(pl.Float64, strict=False))
    return numbers if numbers.is_finite().all() else numbers.set(~numbers.is_finite().fill_null(True), None)


def _structures(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """Only record type 1 is a structure. Types 2 and A to Z are the routes that pass under one."""
    is_structure = pl.col("005A").is_in(["1", "1.0"]).fill_null(False)
    others = rows.filter(~is_structure)
    if others.is_empty():
        return rows, []
    is_under = pl.col("005A").str.contains(r"^(2|2\.0|[A-Za-z])$").fill_null(False)
    under = "is a route under a structure (item 5A is not 1), so it is not screened as a bridge."
    damaged = "has no record type (item 5A), so the line is damaged. Restore it from the original file."
    return rows.filter(is_structure), [
        findings_on(others.filter(is_under), "bridges", None, under, cause="route_under", severity="warning"),
        findings_on(others.filter(~is_under), "bridges", None, damaged, cause="damaged_line", severity="error"),
    ]


def _month(packed: pl.Expr) -> pl.Expr:
    """Item 90, MMYY, as the first day of the month."""
    number = packed.cast(pl.Int32, strict=False)
    month, year = number // 100, number % 100
    century = pl.when(year < _CENTURY_PIVOT).then(2000).otherwise(1900)
    return pl.date(century + year, pl.when(month.is_between(1, 12)).then(month), 1)


def _decoded(rows: pl.DataFrame, column: str) -> pl.Expr:
    """A coded item. Only the spellings in use are looked up, so `2` and `02` cost no more than one."""
    coded = coded_items()[column]
    item = coded["item"]
    meanings = {code.lstrip("0"): meaning for code, meaning in coded["codes"].items()}
    meanings |= dict.fromkeys(coded.get("unknown", []))

    def meaning_of(code: str) -> Any:
        plain = code.upper().removesuffix(".0").lstrip("0")
        return meanings.get(plain[: coded.get("characters")], coded.get("otherwise"))

    return pl.lit(translated(rows[item], meaning_of, input_tables()["bridges"].columns[column].dtype))


def _bridges(rows: pl.DataFrame) -> pl.DataFrame:
    columns: dict[str, pl.Expr] = {
        name: pl.when(pl.col(f"n{item}") != 0).then(f"n{item}") for item, name in ZERO_IS_BLANK.items()
    }
    # A culvert under an interchange is "as wide" as all the roads over it. That is no carriageway.
    width = input_tables()["bridges"].columns["carriageway_width_m"]
    is_carriageway = pl.col("n051").is_between(width.min or 0, width.max or 0)
    columns |= {column: _decoded(rows, column) for column in coded_items()}
    columns |= {
        "name": pl.concat_str("007", "006A", separator=" over ", ignore_nulls=True).replace("", None),
        "route": pl.col("007"),
        "latitude": pl.when(pl.col("longitude").is_not_null()).then("latitude"),
        "longitude": pl.when(pl.col("latitude").is_not_null()).then("longitude"),
        "carriageway_width_m": pl.when(is_carriageway).then("n051"),
        "span_count": pl.when(pl.col("n045") != 0).then(pl.col("n045") + pl.col("n046").fill_null(0)),
        "approach_span_count": pl.when(pl.col("n046") != 0).then("n046"),
        "approach_material": pl.when(pl.col("n046") != 0).then(columns["approach_material"]),
        "skew_deg": pl.when(pl.col("n034") < RIGHT_ANGLE).then("n034"),
        "temporary": pl.col("103").eq_missing("T") | pl.col("041").is_in(["D", "E"]).fill_null(False),
        "operating_rating_t": pl.col("n064"),
        "aadt": pl.col("n029"),
        "heavy_pct": pl.col("n109"),
        "detour_km": pl.when(pl.col("n019") != _DETOUR_UNKNOWN).then("n019"),
        "rules": pl.lit("us"),
    }
    whole = [name for name in columns if input_tables()["bridges"].columns[name].type == "integer"]
    return rows.lazy().select("bridge_id", *SOURCE, **columns).with_columns(pl.col(whole).clip(-1e9, 1e9)).collect()


def _inspections(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each graded component. Item 62 grades a culvert, which has no item 59."""

    def graded(component: str, *items: str, kept: pl.Expr | bool = False) -> pl.LazyFrame:
        grade = pl.min_horizontal(f"n{item}" for item in items)
        # A grade that cannot be read keeps its row, so that it is not taken for none.
        for item in items:
            spelt = rows.select(pl.col(item).unique()).filter(is_stated(item))[item]
            kept |= pl.col(item).is_in(spelt.implode()).fill_null(False)
        inspected = rows.lazy().filter(pl.col("bridge_id").is_not_null(), kept | grade.is_not_null())
        return inspected.select(
            "bridge_id", "inspected_on", *SOURCE, component=pl.lit(component), condition_grade=grade
        )

    return pl.concat(
        [
            graded("superstructure", "059", "062", kept=pl.col("inspected_on").is_not_null()),
            graded("deck", "058"),
            graded("substructure", "060"),
        ]
    ).collect()
