"""A check's working: lines that travel with their rows, and the `formula` and `terms` that store them.

A line travels as a struct column. Its name is the line's text, with a gap for each number, and its fields are those
numbers as they stood when the line was written. So joins, filters and diagonal stacking keep each row's working true.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import count
from string import Formatter

import numpy as np
import polars as pl
from numpy.typing import NDArray

from .arrays import as_lists

_MARK = "§"
WORKING = pl.selectors.starts_with(_MARK)
# Begins the name of the gap that a line calculates, which may replace a number of the same name that it reads.
RESULT = "="

# The field that orders the lines. It is 0 or null on a row that the line is not written for.
_TURN = "#"
_turns = count(1)

_FORMULAS_KEPT = 1024

_Rows = NDArray[np.int64]
_Numbers = NDArray[np.float64]
_Mask = NDArray[np.bool_]
# A line's text, and one of its gaps.
_Field = tuple[str, str]


def gaps(formula: str) -> list[str]:
    """The names in a formula's gaps, in the order of their first appearance."""
    return list(dict.fromkeys(name for _, name, _, _ in Formatter().parse(formula) if name))


def refilled(text: str, fill: Callable[[str, str], str]) -> str:
    """`text`, with each gap replaced by `fill(name, format)`."""
    parts = Formatter().parse(text)
    return "".join(literal + (fill(name, spec or "g") if name else "") for literal, name, spec, _ in parts)


def with_series(rows: pl.DataFrame, *columns: pl.Series) -> pl.DataFrame:
    """`rows.with_columns(columns)`, without the planning of a query, which grows with the width of the frame."""
    rows, names = rows.clone(), rows.columns
    for column in columns:
        if column.name in names:
            rows.replace_column(names.index(column.name), column)
        else:
            rows.hstack([column], in_place=True)
    return rows


def with_line(rows: pl.DataFrame, text: str, numbers: Mapping[str, _Numbers], applies: _Mask) -> pl.DataFrame:
    """Write one line for the rows where it applies."""
    if not applies.any():
        return rows
    fields: dict[str, NDArray[np.number]] = {_TURN: applies * np.uint32(next(_turns)), **numbers}
    line = pl.DataFrame([pl.Series(gap, values) for gap, values in fields.items()]).to_struct(_MARK + text)
    earlier = rows.get_column(line.name, default=None)
    return with_series(rows, line if earlier is None else line.zip_with(pl.Series(applies), earlier))


def with_working(rows: pl.DataFrame) -> pl.DataFrame:
    """Turn the lines that each row carries into its `formula` and `terms`, which print without calculating again."""
    lines = {line.name[1:]: line.struct.unnest() for line in rows.get_columns() if line.name.startswith(_MARK)}
    if not lines:
        return rows
    rows = rows[[name for name in rows.columns if not name.startswith(_MARK)]]
    if rows.is_empty():
        return rows

    @cache
    def numbers(field: _Field) -> _Numbers:
        # Only a row that the line is not written for is null, so it matters not what lies under a null.
        column = lines[field[0]].get_column(field[1]).to_arrow()
        return np.frombuffer(column.buffers()[1], np.float64, len(column), 8 * column.offset)

    layouts = list(_layouts(lines, numbers))
    which = np.empty(rows.height, np.int64)
    for number, (at, _, _) in enumerate(layouts):
        which[at] = number
    offsets = np.concatenate([[0], np.array([len(terms) for _, _, terms in layouts])[which].cumsum()])

    # The terms are laid straight into the one buffer of the list column.
    values = np.empty(offsets[-1])
    for at, _, terms in layouts:
        starts = offsets[at]
        for place, field in enumerate(terms):
            values[place:][starts] = numbers(field).take(at)
    formula = pl.Series("formula", [text or None for _, text, _ in layouts], pl.String).gather(which)
    listed = as_lists("terms", pl.Series(values), offsets)
    if formula.has_nulls():
        listed = listed.zip_with(formula.is_not_null(), listed.clear(1))
    return with_series(rows, formula, listed)


def _layouts(
    lines: Mapping[str, pl.DataFrame], numbers: Callable[[_Field], _Numbers]
) -> Iterator[tuple[_Rows, str, list[_Field]]]:
    """Rows that share a formula, with it and its terms. A number is stored once, however many lines read it."""
    fields = {text: tuple(gap for gap in line.columns if gap != _TURN) for text, line in lines.items()}
    orders = {text: lines[text].get_column(_TURN) for text in sorted(lines)}
    turns = {text: (turn.fill_null(0) if turn.has_nulls() else turn).to_numpy() for text, turn in orders.items()}
    written = {text: turn > 0 for text, turn in turns.items()}

    @cache
    def differ(one: _Field, other: _Field) -> _Mask | None:
        found = (numbers(one) != numbers(other)) & written[one[0]] & written[other[0]]
        return found if found.any() else None

    for at in _with_same_lines(list(written.values())):
        first = at[0]
        texts = sorted((text for text in turns if written[text][first]), key=lambda text: turns[text][first])
        own = tuple((text, fields[text]) for text in texts)
        formula, terms, shared = _merged(own, sharing=True)
        changed = np.zeros(len(at), np.bool_)
        for pair in shared:
            if (found := differ(*pair)) is not None:
                changed |= found[at]
        yield at[~changed], formula, terms
        if changed.any():
            # A column was given another value between two lines that read it, so these rows store every number apart.
            yield at[changed], *_merged(own, sharing=False)[:2]


def _with_same_lines(written: list[_Mask]) -> Iterator[_Rows]:
    """The groups of rows on which each of these masks is alike."""
    masks = {mask.tobytes(): mask for mask in written}.values()
    places = pl.DataFrame({"row": np.arange(len(written[0])), **{str(n): mask for n, mask in enumerate(masks)}})
    return (alike.to_numpy() for alike in places.group_by(pl.exclude("row")).agg("row")["row"])


@lru_cache(_FORMULAS_KEPT)
def _merged(
    lines: tuple[tuple[str, tuple[str, ...]], ...], *, sharing: bool
) -> tuple[str, list[_Field], list[tuple[_Field, _Field]]]:
    """The formula of these texts and their gaps, its terms, and the pairs of fields that it takes to be one number."""
    terms: dict[str, _Field] = {}
    latest: dict[str, str] = {}
    uses: Counter[str] = Counter()
    shared, texts = [], []
    for text, fields in lines:
        named = {}
        for gap in fields:
            column = gap.removeprefix(RESULT)
            if sharing and gap in latest:
                shared.append((terms[latest[gap]], (text, gap)))
            else:
                uses[column] += 1
                latest[column] = column if uses[column] == 1 else f"{column}__{uses[column]}"
                terms[latest[column]] = text, gap
            named[gap] = latest[column]
        texts.append(_renamed(text, tuple(named.items())))
    printed = dict.fromkeys(gap for _, own in texts for gap in own)
    return "\n".join(text for text, _ in texts), [terms[gap] for gap in printed], shared


@cache
def _renamed(text: str, names: tuple[tuple[str, str], ...]) -> tuple[str, list[str]]:
    """A line with other names in its gaps, and those gaps."""
    renamed = refilled(text, lambda gap, spec: f"{{{dict(names)[gap]}:{spec}}}")
    return renamed, gaps(renamed)
