"""Sentences are gathered in order, and made once for like rows."""

import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from bridgescreen.remarks import in_turn, once_each

TEXT = st.text("ab é", max_size=20)
LISTS = st.none() | st.lists(TEXT, max_size=3)


@given(st.lists(st.tuples(LISTS, st.none() | TEXT, LISTS), max_size=6))
def test_texts_and_lists_follow_each_other_and_blanks_are_left_out(rows):
    parts = pl.DataFrame(
        rows, {"first": pl.List(pl.String), "then": pl.String, "last": pl.List(pl.String)}, orient="row"
    )
    expected = [[*(first or []), *([] if then is None else [then]), *(last or [])] for first, then, last in rows]
    assert in_turn(*parts).to_list() == expected
    assert in_turn(*parts[1:]).to_list() == expected[1:]


def test_a_text_made_once_reaches_every_row_of_its_kind():
    rows = pl.DataFrame({"span": [2, 1, None, 2], "other": [1, 2, 3, 4]})
    text = pl.format("span {}", "span")
    assert once_each(rows, text).to_list() == ["span 2", "span 1", None, "span 2"]
    assert once_each(rows.clear(), text).to_list() == []
