"""Every abutment and pier of a bridge, with the springs that are stated for it."""

import polars as pl

from ...remarks import listed, remark_if
from ..ledger import Ledger, Problem
from .joints import AT_ABUTMENT, AT_HINGE, AT_PIER, LOCATION_OF_SUPPORT

# What a user may state of each kind of support, and what an assumption calls it.
_SPRINGS_OF = {
    "pier": {
        "stiffness_mn_m": "pier stiffness",
        "strength_kn": "pier strength",
        "post_yield_stiffness_mn_m": "stiffness after yield",
        "cap_weight_kn": "pier cap weight",
    },
    "abutment": {
        "stiffness_mn_m": "abutment stiffness",
        "linkage_stiffness_mn_m": "linkage stiffness",
        "bearing_stiffness_mn_m": "bearing stiffness",
        "bearing_friction": "bearing friction",
        "joint_gap_mm": "joint gap",
        "soil_gap_mm": "soil gap",
        "backwall_height_m": "backwall height",
        "backwall_width_m": "backwall width",
    },
}
_SPRINGS = list({**_SPRINGS_OF["pier"], **_SPRINGS_OF["abutment"]})


def every_support(bridges: pl.DataFrame, stated: pl.DataFrame, joints: pl.DataFrame) -> pl.DataFrame:
    """A row for each support in order, with the springs that rows of `supports` and `linkages` state for it.

    It has the lengths of the spans `before` and `after` it, of the `whole` deck, and of that between it and the
    `nearer` abutment. Spans that are not listed are each of length 1. Where its bridge is pushed over, `springs_note`
    names the springs that are typical, and `springs_stated` is true if the main ones are not.
    """
    lengths, after = pl.col("model_spans_m").fill_null(pl.lit(1.0).repeat_by("spans")), pl.col("after")
    supports = bridges.select(
        *("bridge_id", "spans", "pushed_over"),
        support=pl.int_ranges(1, pl.col("spans") + 2),
        after=lengths.list.concat(pl.lit(0.0)),
        whole=lengths.list.sum(),
    ).explode("support", "after")
    # The last support of the bridge before has no span after it, so the shift carries nothing across.
    supports = supports.with_columns(location=LOCATION_OF_SUPPORT, before=after.shift(fill_value=0.0)).with_columns(
        nearer=pl.min_horizontal(pl.col("before").cum_sum(), after.cum_sum(reverse=True)).over("bridge_id")
    )
    ends = joints.filter(AT_ABUTMENT).group_by("bridge_id", "location", "support")
    for rows in stated, ends.agg(linkage_stiffness_mn_m=pl.col("stiffness_mn_m").max()):
        supports = _with_springs(supports, rows, [name for name in _SPRINGS if name in rows])
    typical = _typical_springs(supports.filter("pushed_over"))
    return supports.drop("spans", "pushed_over").join(typical, on="bridge_id", how="left", maintain_order="left")


def _with_springs(supports: pl.DataFrame, rows: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    """A row that numbers its support outranks one for all of its kind."""
    numbered = rows.select("bridge_id", "support", *names)
    general = rows.filter(pl.col("support").is_null()).select("bridge_id", "location", *names)
    return (
        supports.join(numbered, on=["bridge_id", "support"], how="left", maintain_order="left")
        .join(general, on=["bridge_id", "location"], how="left", suffix="_all", maintain_order="left")
        .with_columns(pl.coalesce(name, f"{name}_all") for name in names)
        .drop(f"{name}_all" for name in names)
    )


def _typical_springs(supports: pl.DataFrame) -> pl.DataFrame:
    blank = {
        words: (pl.col("location") == place) & pl.col(name).is_null()
        for place, names in _SPRINGS_OF.items()
        for name, words in names.items()
    }
    used = supports.select("bridge_id", **blank).group_by("bridge_id").agg(pl.all().any())
    typical = pl.coalesce(
        remark_if(pl.all_horizontal(*blank), "piers, abutments and linkage stiffness"),
        listed(*(remark_if(pl.col(words), words) for words in blank)),
    )
    return used.select(
        "bridge_id",
        springs_note="The push-over takes typical " + typical,
        springs_stated=~pl.any_horizontal("pier stiffness", "abutment stiffness", "linkage stiffness"),
    )


def warn_of_unread_springs(bridges: pl.DataFrame, stated: pl.DataFrame, joints: pl.DataFrame, ledger: Ledger) -> None:
    """A warning for each row of `supports` with values that no check reads, which names them and says why."""
    places = joints.group_by("bridge_id").agg(only_hinges=AT_HINGE.all(), pier_joint=AT_PIER.any())
    rows = (
        stated.join(bridges.select("bridge_id", "pushed_over", "weighed"), on="bridge_id", maintain_order="left")
        .join(places, on="bridge_id", how="left", maintain_order="left")
        .with_columns(pl.col("only_hinges", "pier_joint").fill_null(False))
    )
    unweighed, short = ~pl.col("weighed"), ~pl.col("pushed_over")

    def unread(name: str) -> pl.Expr:
        belongs = pl.col("location").is_in([place for place, names in _SPRINGS_OF.items() if name in names])
        by_method = ~short | (pl.col("pier_joint") & (name == "strength_kn"))
        return remark_if(pl.col(name).is_not_null() & (unweighed | pl.col("only_hinges") | ~belongs | ~by_method), name)

    names = listed(*(unread(name) for name in _SPRINGS if name in stated))
    why = pl.coalesce(
        remark_if(unweighed, "The bridge has no weight to shake: give spans_m or superstructure_weight_kn."),
        remark_if(pl.col("only_hinges"), "Only hinges are checked: add linkages rows for the abutments and piers."),
        remark_if(short, "A short bridge is pushed over only if a support gives stiffness_mn_m."),
        pl.lit("They are for the other kind of support: check location."),
    )
    problem = pl.format("has values that are not used ({}). {}", names, why)
    ledger.warn(rows, Problem(None, "not_used", names.is_not_null(), problem))
