"""Items 16 and 17 of the NBI as latitude and longitude, where they fall in the bridge's own state."""

import tomllib
from functools import cache
from importlib.resources import files

import polars as pl

from ..distinct import coded

# A bridge over a border, or one whose minutes are miscoded, may lie just outside its state.
_MARGIN_DEG = 0.5
_ANY_STATE = [13, 72, -180, -64]


def with_places(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `latitude` and `longitude`, each null where it is outside the state. The items carry no sign."""
    places, states = coded(rows["bridge_id"].str.head(2).fill_null(""))

    def edge(side: int) -> pl.Expr:
        edges = [_boxes().get(state, _ANY_STATE)[side] for state in states]
        return pl.lit(pl.Series(edges, dtype=pl.Float64).gather(places))

    def within(item: str, least: pl.Expr, most: pl.Expr) -> pl.Expr:
        angle = _degrees(pl.col(item)) * least.sign()
        return pl.when(angle.is_between(least - _MARGIN_DEG, most + _MARGIN_DEG) & (angle.abs() <= 180)).then(angle)

    placed = {"latitude": within("n016", edge(0), edge(1)), "longitude": within("n017", edge(2), edge(3))}
    return rows.lazy().with_columns(**placed).collect()


@cache
def _boxes() -> dict[str, list[int]]:
    return tomllib.loads(files("bridgescreen.data").joinpath("nbi_states.toml").read_text(encoding="utf-8"))


def _degrees(packed: pl.Expr) -> pl.Expr:
    """An angle packed as DDDMMSSss.

    Some states code decimals of a minute in place of seconds. That shows only past 60, and moves a point under 1 km.
    """
    degrees, minutes, rest = packed.abs() // 1e6, packed.abs() // 1e4 % 100, packed.abs() % 1e4
    minutes += pl.when(rest <= 6000).then(rest / 6000).otherwise(rest / 1e4)
    return pl.when(minutes < 61).then((degrees + minutes / 60).round(7))
