"""Columns of text that repeat a few words, so that each word need be worked on only once."""

from collections.abc import Callable
from typing import Any

import polars as pl


def coded(text: pl.Series) -> tuple[pl.Series, list[str]]:
    """Each row's place among the distinct words, null for a blank, and those words."""
    categories = pl.Categories.random()
    places = text.cast(pl.Categorical(categories))
    return places.to_physical(), categories.to_series().to_list()


def translated(text: pl.Series, meaning: Callable[[str], Any], dtype: pl.DataType | type[pl.DataType]) -> pl.Series:
    """The meaning of each row's word. A blank stays blank."""
    places, words = coded(text)
    return pl.Series(text.name, [meaning(word) for word in words], dtype).gather(places)
