"""Which design loading a bridge was built for."""

import re

import polars as pl

from ...errors import suggestion
from ...findings import findings_on
from ...rules import RuleSet
from ..selection import IS_ROAD_BRIDGE
from .typical import looked_up

_NOT_KNOWN = {"", "UNKNOWN", "NOTKNOWN", "NA", "NONE", "NIL", "UNK", "TBC", "TBA", "NOTRECORDED", "NODATA", "0"}
_UNLISTED, _UNKNOWN = "(unlisted)", "(unknown)"
_SOURCES = pl.Enum(["stated", "unlisted", "unknown", "era"])


def loading_type(rules: RuleSet) -> pl.Enum:
    return pl.Enum(list(rules.design.loadings))


def method_factor(rules: RuleSet, loading: str, field: str) -> pl.Expr:
    """A factor of the design method of the loading that a column names."""
    methods = {name: rules.design.methods[entry["method"]] for name, entry in rules.design.loadings.items()}
    return looked_up(loading, methods, field)


def with_loading(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """Add `loading`, a name in the rule set, and `loading_source`: stated, unlisted, unknown or era.

    A loading that is not known is taken as the earliest of the eras, so that nothing stronger is assumed. So is
    that of a bridge whose year could not be read.
    """
    names = _names(rules)
    typed = bridges["design_loading"].drop_nulls().unique()
    stated = pl.col("design_loading").replace_strict(
        typed, [names.get(_plain(text), _UNKNOWN) for text in typed], default=None, return_dtype=pl.String
    )
    year = pl.coalesce("year_built", pl.when("year_unread").then(0), rules.inventory.stand_in["year"])
    eras = sorted(rules.design.eras.items(), key=lambda era: -era[1])
    of_era = pl.coalesce(*(pl.when(year >= first).then(pl.lit(name)) for name, first in eras), pl.lit(eras[-1][0]))
    listed, unknown = ~pl.col("loading").is_in([_UNLISTED, _UNKNOWN]), pl.col("loading") == _UNKNOWN
    return bridges.with_columns(loading=stated).with_columns(
        loading=pl.when(listed)
        .then("loading")
        .when(unknown)
        .then(pl.lit(eras[-1][0]))
        .otherwise(of_era)
        .cast(loading_type(rules)),
        loading_source=pl.when(listed)
        .then(pl.lit("stated", _SOURCES))
        .when(unknown)
        .then(pl.lit("unknown", _SOURCES))
        .when(~listed)
        .then(pl.lit("unlisted", _SOURCES))
        .otherwise(pl.lit("era", _SOURCES)),
    )


def unknown_loadings(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """A warning for each `design_loading` that is not understood, with the nearest name."""
    names = _names(rules)
    advice = {
        text: suggestion(re.sub(r"(?<=\d)O", "0", text.upper()), rules.design.loadings)
        for text in bridges["design_loading"].drop_nulls().unique()
        if _plain(text) not in names
    }
    problem = pl.format(
        "'{}' is not a known loading, so the lightest was assumed.{} Correct it, or add it to design.loadings in the"
        " rule set.",
        "design_loading",
        pl.col("design_loading").replace(advice),
    )
    rows = bridges.filter(pl.col("design_loading").is_in(list(advice)), IS_ROAD_BRIDGE)
    return findings_on(rows, "bridges", "design_loading", problem, cause="unknown_loading", severity="warning")


def _names(rules: RuleSet) -> dict[str, str | None]:
    """Each way of writing a loading, with its name in the rule set."""
    loadings = rules.design.loadings
    return {
        **dict.fromkeys(_NOT_KNOWN),
        **{_plain(word): _UNLISTED for word in rules.design.unlisted_loadings},
        **{_plain(alias): name for name, entry in loadings.items() for alias in entry["aliases"]},
        **{_plain(name): name for name in loadings},
    }


def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", text.upper())
