"""From a bridge's ratios to its outcome, and the words that say what the outcome rests on."""

import polars as pl

from rating_kernels.clauses import common

from ..evidence.bases import BY_MEMBERS
from ..evidence.selection import IS_ROAD_BRIDGE
from ..rate.load_cases import evaluation_loads
from ..rate.rounding import SLACK
from ..remarks import figure, remark_if
from ..rules import RuleSet
from .definition import KN_PER_KG, Vehicle
from .ratios import ENDS, deck_axle_kn
from .restrictions import CRAWLING, RESTRICTIONS, TIGHTEST, UNRESTRICTED, Restriction

COLUMNS = pl.Schema(
    {
        **dict.fromkeys(["vehicle", "bridge_id", "name", "route", "outcome"], pl.String()),
        "speed_kmh": pl.Int64(),
        **dict.fromkeys(
            ["ratio", "ratio_low", "ratio_slowly", "ratio_alone", "main_ratio", "deck_ratio"], pl.Float64()
        ),
        **dict.fromkeys(["basis", "deck_basis", "governing_check", "note"], pl.String()),
    }
)
RATIO_COLUMNS = [f"{part}_{each.name}{end}" for part in ("main", "deck") for each in RESTRICTIONS for end in ENDS]

_EXEMPT = pl.col("status") == "exempt"


def verdicts(rows: pl.DataFrame, rules: RuleSet | None, vehicle: Vehicle) -> pl.DataFrame:
    """A restriction suffices only if it holds at the low end of every estimate.

    What is known can refer a bridge, but only a bridge with nothing missing can pass. `rules` is None for bridges
    that have no rating for overloads.
    """
    holds = [(each, _deciding_ratio(each) >= 1 - SLACK) for each in RESTRICTIONS]
    barred, missing = _bars(rules, vehicle), _gaps(rules, vehicle)
    allowed = pl.coalesce(pl.when(test).then(pl.lit(each.outcome)) for each, test in holds)
    fails = _deciding_ratio(TIGHTEST) < 1 - SLACK
    outcome = pl.coalesce(
        remark_if(barred.is_not_null() | fails, "refer"),
        remark_if(missing.is_not_null(), "unknown"),
        allowed,
        pl.lit("pass"),  # An exempt culvert, which has no ratio.
    )
    speed = pl.coalesce(pl.when(test).then(each.speed_kmh or 0) for each, test in holds).replace(0, None)
    judged = rows.lazy().with_columns(outcome=outcome, _barred=barred, _missing=missing)
    shown = pl.col("outcome") != "unknown"
    deck_governs = (pl.col("deck_free") < pl.col("main_free")).fill_null(pl.col("deck_free").is_not_null())
    return (
        judged.with_columns(
            vehicle=pl.lit(vehicle.name),
            speed_kmh=pl.when(pl.col("outcome").str.starts_with("pass")).then(speed),
            ratio=pl.when(shown).then(_ratio(UNRESTRICTED)),
            ratio_low=pl.when(shown).then(_ratio(UNRESTRICTED, "_low")),
            ratio_slowly=pl.when(shown).then(_ratio(CRAWLING)),
            ratio_alone=pl.when(shown).then(_ratio(TIGHTEST)),
            main_ratio=pl.when(~pl.col("lost_main")).then("main_free"),
            deck_ratio="deck_free",
            governing_check=pl.when(~shown)
            .then(None)
            .when(deck_governs)
            .then(pl.lit("deck: axle load"))
            .otherwise("main_check"),
            note=_note(),
        )
        .select(pl.col(name).cast(dtype) for name, dtype in COLUMNS.items())
        .collect()
    )


def _ratio(restriction: Restriction, end: str = "") -> pl.Expr:
    return pl.min_horizontal(f"main_{restriction.name}{end}", f"deck_{restriction.name}{end}")


def _deciding_ratio(restriction: Restriction) -> pl.Expr:
    """The low end, except that a bridge's own member checks stand, with a note of what they leave unchecked."""
    main = f"main_{restriction.name}"
    return pl.min_horizontal(pl.when(BY_MEMBERS).then(main).otherwise(f"{main}_low"), f"deck_{restriction.name}_low")


def _bars(rules: RuleSet | None, vehicle: Vehicle) -> pl.Expr:
    """Why it is referred whatever its ratio; null where nothing bars it."""
    axle_kg = max(vehicle.axles_kn) / KN_PER_KG
    limit_t = pl.min_horizontal("posted_weight_t", "weight_limit_t")
    bars = [
        remark_if(pl.col("restriction") == "closed", "It is closed."),
        remark_if(pl.col("use") != "road", "It carries no road traffic."),
        remark_if(pl.col("action") == "consider_closing", "It may need to be closed."),
        remark_if(
            pl.col("posted_axle_kg") < axle_kg,
            pl.format(
                f"An axle of {axle_kg:.0f} kg is over the {{}} kg on its sign.", figure(pl.col("posted_axle_kg"))
            ),
        ),
        remark_if(
            limit_t < vehicle.mass_t,
            pl.format(f"At {vehicle.mass_t:.1f} t the vehicle is over its limit of {{}} t.", figure(limit_t, 1)),
        ),
    ]
    if rules is not None:
        rating = evaluation_loads(rules).rating
        covered_kn = common.factored(factor=rating.fraction, value=max(rating.first_lane.train.axles_kn))
        heavy = vehicle.heaviest_axle_kn(rules.inventory.exemption["span_under_m"]) > covered_kn + SLACK
        bars.append(
            remark_if(_EXEMPT & heavy, f"Its exemption is not taken to cover over {covered_kn:g} kN on its span.")
        )
    return pl.coalesce(bars)


def _gaps(rules: RuleSet | None, vehicle: Vehicle) -> pl.Expr:
    """Why it cannot be passed; null where nothing is missing.

    Axles within the legal limit ask no more of a deck than its daily traffic does, so they need no rating of it.
    """
    legal = rules is not None and deck_axle_kn(rules, vehicle) / KN_PER_KG <= rules.reporting.legal_axle_kg
    unrated = pl.col("status").is_in(["not_rated", "rejected"])
    return pl.coalesce(
        remark_if(unrated, pl.col("reason").fill_null("It was not rated.")),
        remark_if(
            pl.lit(rules is None), "Its rule set rates normal traffic only, and gives no capacity for overloads."
        ),
        remark_if(pl.col("lost_deck"), "A deck row was rejected: see the findings."),
        remark_if(pl.col("lost_inspection"), "An inspection row was rejected, so its condition may be worse."),
        remark_if(
            ~_EXEMPT & pl.col("main_free").is_null(), "Its spans are not known, so the vehicle cannot be run over it."
        ),
        remark_if(pl.col("deck_unrated") & (not legal), "Deck not rated, and an axle is over the legal limit."),
    )


def _note() -> pl.Expr:
    estimated = pl.any_horizontal(pl.col("basis", "deck_basis") == "inventory")
    ranged = _deciding_ratio(UNRESTRICTED) < _ratio(UNRESTRICTED) - SLACK
    known = pl.col("outcome") != "unknown"
    signed = pl.any_horizontal(
        pl.col("posted_gross_pct", "posted_speed_kmh").is_not_null(), pl.col("restriction") == "posted"
    )
    return pl.concat_str(
        "_barred",
        "_missing",
        remark_if(pl.col("deck_unrated") & pl.col("_missing").is_null(), "Deck not rated, but the axles are legal."),
        remark_if(_EXEMPT & IS_ROAD_BRIDGE, "An exempt culvert (6.1.1 c) has no ratio."),
        remark_if(known & ranged, "Part of its capacity is estimated, so the outcome follows ratio_low."),
        remark_if(known & estimated & ~ranged, "Part of its capacity is estimated."),
        remark_if(
            pl.col("main_check").str.starts_with("its "),
            "It has no stored checks, so the vehicle is compared with the load that it was rated for.",
        ),
        remark_if(known & ~pl.col("shear_checked"), "Shear is not checked."),
        remark_if(known & ~pl.col("moment_checked"), "Bending is not checked."),
        remark_if(
            known & (_ratio(UNRESTRICTED, "_low") < pl.min_horizontal(1, _deciding_ratio(UNRESTRICTED)) - SLACK),
            "What its member rows leave unchecked could fail it: see ratio_low.",
        ),
        remark_if(signed, "It is posted, and this check does not lift the sign."),
        remark_if(
            ~signed.fill_null(False) & pl.col("flags").list.contains("posting_required"),
            "It needs posting for normal traffic.",
        ),
        separator=" ",
        ignore_nulls=True,
    ).replace("", None)
