"""Run vehicles over the bridges of a stored run, by its stored capacities and rule sets."""

from collections.abc import Iterator, Sequence
from datetime import date

import polars as pl

from ..errors import InputError, suggestion
from ..evidence import Network
from ..evidence.network import with_losses
from ..inert import terminal_text
from ..rate.envelopes import as_modelled
from ..rate.load_cases import evaluation_loads
from ..rate.stored_checks import PLACE, SHARES
from ..rules import RuleBook, RuleSet
from ..settings import Settings
from ..store.runs import StoredRun
from .definition import Vehicle
from .ratios import main_ratios, with_deck_ratios
from .sections import sections
from .verdicts import COLUMNS, RATIO_COLUMNS, verdicts

_BRIDGES_AT_ONCE = 50_000
_RATINGS = [
    *("bridge_id", "name", "status", "basis", "reason", "rules", "flags", "weight_limit_t"),
    *("class_raw", "class_low", "gross_raw", "gross_low", "deck_basis", "dcf", "dcf_low", "deck_grade", "axle_raw_kg"),
    *("deck_status", "action"),
]
_FACTS = [
    *("bridge_id", "route", "form", "material", "deck_type", "fill_depth_m", "smooth_approaches", "restriction"),
    *("posted_gross_pct", "posted_axle_kg", "posted_speed_kmh", "posted_weight_t", "use"),
]
_CHECKS = ["bridge_id", "item_id", "check", *PLACE, *SHARES, "capacity", "class_raw", "impact", "impact_measured"]
_OUTCOMES = ["refer", "unknown", "pass_alone", "pass_slowly", "pass"]


def crossings(run: StoredRun, vehicles: Sequence[Vehicle], route: str | None = None) -> pl.DataFrame:
    """A row for each vehicle and bridge: vehicles in the order given, and for each the worst outcomes first."""
    book = RuleBook.from_json(run.manifest["rule_sets"])
    parts = [COLUMNS.to_frame()]
    for (name,), group in _bridges(run, route).group_by("rules"):
        rules = book.sets.get(name)
        for bridges in group.iter_slices(_BRIDGES_AT_ONCE):
            if rules is not None and rules.loads_line_models:
                parts += _by_capacity(run, bridges, rules, vehicles)
            else:
                parts += [verdicts(_without_ratios(bridges), None, vehicle) for vehicle in vehicles]
    given = pl.col("vehicle").cast(pl.Enum([vehicle.name for vehicle in vehicles]))
    return pl.concat(parts).sort(
        given, pl.col("outcome").cast(pl.Enum(_OUTCOMES)), "ratio_low", "bridge_id", nulls_last=True
    )


def _by_capacity(
    run: StoredRun, bridges: pl.DataFrame, rules: RuleSet, vehicles: Sequence[Vehicle]
) -> Iterator[pl.DataFrame]:
    checks = run.scan("checks").filter(pl.col("bridge_id").is_in(bridges["bridge_id"].implode()))
    impacts = checks.filter(component="deck").group_by("bridge_id").agg(deck_impact=pl.col("impact").min()).collect()
    network = Network(
        bridges.drop_nulls("model_spans_m"), {}, rules, Settings(), date.fromisoformat(run.manifest["as_of"])
    )
    effects = [load.effect for load in evaluation_loads(rules).lane_loads]
    loaded = sections(network, checks.filter(component="main").select(*_CHECKS, *effects).collect())
    rows = bridges.join(impacts, on="bridge_id", how="left")
    for vehicle in vehicles:
        with_decks = with_deck_ratios(rules, rows, vehicle)
        yield verdicts(
            with_decks.join(main_ratios(network, loaded, vehicle), on="bridge_id", how="left"), rules, vehicle
        )


def _without_ratios(bridges: pl.DataFrame) -> pl.DataFrame:
    return bridges.with_columns(
        *(pl.lit(None, pl.Float64).alias(name) for name in RATIO_COLUMNS),
        main_check=pl.lit(None, pl.String),
        shear_checked=True,
        moment_checked=True,
    )


def _bridges(run: StoredRun, route: str | None) -> pl.DataFrame:
    """Each bridge's results, facts and line model, and which of its components lost a row."""
    models = as_modelled(run.scan("line_models"))
    rows = run.scan("ratings").select(_RATINGS)
    for part in (run.scan("bridges").select(_FACTS), models):
        rows = rows.join(part, on="bridge_id", how="left")
    bridges = with_losses(rows.collect(), run.scan("findings").select("table", "bridge_id", "severity").collect())
    bridges = bridges.with_columns(deck_unrated=pl.col("deck_status") == "not_rated")
    return bridges if route is None else _on_route(bridges, route)


def _on_route(bridges: pl.DataFrame, route: str) -> pl.DataFrame:
    """Case and spaces do not matter. A rejected bridge has no known route, so it might be on this one and is kept."""

    def folded(name: pl.Expr) -> pl.Expr:
        return name.str.to_lowercase().str.replace_all(r"\s", "")

    matches = folded(pl.col("route")) == folded(pl.lit(route))
    if not bridges.select(matches.any()).item():
        known = bridges["route"].drop_nulls().unique().sort()
        hint = suggestion(route, known) or f" Its routes include {', '.join(known.head(5))}."
        raise InputError(
            terminal_text(f"No bridge is on route {route!r}.{hint if len(known) else ' None has a route.'}")
        )
    rejected = pl.col("status") == "rejected"
    doubt = pl.concat_str(
        "reason", pl.lit("It is listed because it may be on this route."), separator=" ", ignore_nulls=True
    )
    return bridges.filter(matches | rejected).with_columns(reason=pl.when(rejected).then(doubt).otherwise("reason"))
