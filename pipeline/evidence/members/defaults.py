"""What is taken where the drawings are silent."""

from collections.abc import Mapping, Sequence

import polars as pl

from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..ledger import assuming, doubting
from ..selection import blank, given
from .kinds import DECK_WEIGHED, PRESTRESSED, SLAB, SURFACING_WEIGHED, WEIGHABLE
from .stated import with_fill_stated


def stepped(table: Mapping[str, Sequence[float]], key: pl.Expr) -> pl.Expr:
    """The strength in MPa for a year or a diameter, from a rule's `until` and `mpa`. A blank key takes the least."""
    bands = [pl.when(key <= until).then(mpa) for until, mpa in zip(table["until"], table["mpa"], strict=False)]
    return pl.coalesce(*bands, pl.when(key.is_not_null()).then(table["mpa"][-1]), min(table["mpa"])).cast(pl.Float64)


def with_defaults(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Fill `tendon_strength_mpa` from the diameter (6.3.3 b), and add each `rail_kn_per_m` and the `seal_mm`."""
    rails, seals = rules.sections.default_edge_load_kn_per_m, rules.sections.default_surfacing_mm
    timber_deck = (pl.col("deck_type") == "timber") & ~SLAB
    beside_kerb = pl.when(pl.col("kerb_width_mm") > 0).then(rails["with_kerb"]).otherwise(rails["without_kerb"])
    rail = pl.when(timber_deck).then(rails["on_timber"]).otherwise(beside_kerb)
    seal = pl.when(timber_deck).then(seals["on_timber"]).otherwise(seals["on_other"])
    tendon = stepped(rules.materials.tendon_by_diameter, pl.col("tendon_diameter_mm"))
    untested = PRESTRESSED & blank("tendon_strength_mpa") & given("tendon_area_mm2")
    return assuming(
        rows,
        remark_if(untested, pl.format("Tendon strength taken as {} MPa", figure(tendon))),
        remark_if(
            DECK_WEIGHED & blank("edge_load_kn_per_m"), pl.format("Each handrail taken as {} kN/m", figure(rail, 1))
        ),
    ).with_columns(
        pl.col("tendon_strength_mpa").fill_null(tendon),
        rail_kn_per_m=pl.col("edge_load_kn_per_m").fill_null(rail),
        seal_mm=pl.col("surfacing_mm").fill_null(seal),
    )


def with_surfacing_said(rows: pl.DataFrame, buried: pl.Expr) -> pl.DataFrame:
    """Say what is taken to lie on the deck. It is `buried` where its fill weighs more than its surfacing."""
    rows = assuming(
        with_fill_stated(rows, ~SURFACING_WEIGHED),
        remark_if(given("surfacing_mm") & buried, "The depth of fill is taken to include the surfacing"),
        remark_if(blank("surfacing_mm") & ~buried, pl.format("Surfacing taken as {} mm", figure(pl.col("seal_mm")))),
        remark_if(~WEIGHABLE & blank("dead_surfacing"), "No surfacing load is given or allowed for"),
    )
    unknown_fill = SURFACING_WEIGHED & (pl.col("form") == "culvert") & blank("fill_depth_m")
    return doubting(rows, unknown_fill, "No fill is given or allowed for", "fill_depth_m")
