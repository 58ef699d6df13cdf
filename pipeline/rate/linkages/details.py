"""Detailing, ductility, toughness and durability of linkage bars (Wood 2012, 6 to 9). Each rule is its own check."""

from dataclasses import dataclass

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses.common import factored, total
from rating_kernels.clauses.linkage_bars import breaking_force

from ...evidence.linkages.bars import BY_TEST, HAS_BARS, TURNED_DOWN, of_assembly
from ...evidence.linkages.joints import JOINT, is_corroded
from ...remarks import figure
from ...rules import RuleSet
from ...working import WORKING
from ..calculation import calculate, state
from ..rounding import SLACK
from .verdicts import verdicts

_ALWAYS = pl.lit(True)
_THREAD, _SHANK, _NEEDED = pl.col("thread_mm"), pl.col("shank_diameter_mm"), pl.col("needed")


@dataclass(frozen=True)
class Detail:
    """One rule. `passes` is null where `wants` is not given. `limit` calculates the `needed` that it compares with."""

    check: str
    clause: str
    wants: str
    passes: pl.Expr
    fault: pl.Expr
    remedy: pl.Expr
    line: str = ""
    limit: Call | None = None
    applies: pl.Expr = _ALWAYS
    certain: pl.Expr = _ALWAYS


def detail_checks(rules: RuleSet, joints: pl.DataFrame) -> pl.DataFrame:
    """Every rule for every joint with bars. A detail that is not given is unchecked, and is no deficiency."""
    sized = joints.filter(HAS_BARS)
    # Bolts and dowels rust too, so an inspection of a joint that has no bars still counts.
    inspected = joints.filter(HAS_BARS | (pl.col("bars_inspected") & is_corroded(rules))).drop(WORKING)
    plain = sized.drop(WORKING)
    details = [*_geometry(rules), *_ends(), _elongation(rules), _toughness(rules)]
    parts = [_judged(plain, detail) for detail in details]
    parts += [_judged(sized, _anchorage(rules)), _judged(inspected, _corrosion(rules))]
    return verdicts(pl.concat(parts, how="diagonal"))


def _judged(joints: pl.DataFrame, detail: Detail) -> pl.DataFrame:
    rows, clause = joints.filter(detail.applies), f"Wood {detail.clause}"
    if detail.limit:
        rows = calculate(rows, needed=detail.limit.citing(clause))
    if detail.line:
        rows = state(rows, f"{detail.line} [{clause}]")
    return rows.select(
        *JOINT,
        WORKING,
        check=pl.lit(detail.check),
        clause=pl.lit(clause),
        basis=pl.lit("detail"),
        outcome=pl.when(detail.passes).then(pl.lit("pass")).when(~detail.passes).then(pl.lit("fail")),
        fault=detail.fault,
        remedy=detail.remedy,
        missing=pl.lit(f"Give {detail.wants} to check this."),
        certain=detail.certain,
    )


def _geometry(rules: RuleSet) -> list[Detail]:
    limits, tolerance = rules.linkages.details, rules.linkages.shank_tolerance_mm
    least, smallest = pl.col("least_mm"), limits["least_diameter_mm"]
    loaded, turned = pl.col("loaded_thread_mm"), pl.col("turned_length_mm")
    thread_needed = factored.of(factor=limits["loaded_thread_diameters"], value=_THREAD)
    turned_needed = factored.of(factor=limits["turned_diameters"], value=pl.col("shank_mm"))
    return [
        Detail(
            "bar diameter",
            "8.8",
            "diameter_mm",
            least >= smallest,
            pl.format("Bars of {} mm are too thin to stand corrosion and damage", figure(least, 1)),
            pl.lit(f"Fit bars of {smallest:g} mm or more."),
            f"The least diameter is {{least_mm:.1f}} mm, and must be at least {smallest:g}",
        ),
        Detail(
            "loaded thread",
            "6.6, 9",
            "loaded_thread_mm and diameter_mm",
            loaded >= _NEEDED - SLACK,
            pl.format("Only {} mm of thread is loaded, so the bars break there with little stretch", figure(loaded)),
            pl.format("Fit bars with {} mm of loaded thread at each end, or turned-down bars.", figure(_NEEDED)),
            "The loaded thread is {loaded_thread_mm:.0f} mm long",
            thread_needed.called("Loaded thread needed, in mm"),
            applies=~TURNED_DOWN & (~pl.col("threaded_throughout") | loaded.is_not_null()),
        ),
        Detail(
            "shank width",
            "6.6",
            "shank_diameter_mm and diameter_mm",
            _SHANK <= _NEEDED,
            pl.lit("The shank is wider than the thread, so it never yields and the thread takes all the stretch"),
            pl.lit("Fit bars whose shank is turned down to the thread's diameter or less."),
            "The shank is {shank_diameter_mm:.1f} mm wide, and must be no wider than the thread's {diameter_mm:.1f}",
            total.of(first="diameter_mm", second=tolerance).called("Widest shank in mm, with its tolerance"),
            applies=~pl.col("threaded_throughout") | _SHANK.is_not_null(),
        ),
        Detail(
            "turned length",
            "6.7, 9",
            "turned_length_mm and shank_diameter_mm",
            pl.when(turned > 0).then(turned >= _NEEDED - SLACK),
            pl.format("The turned-down length of {} mm gives too little stretch", figure(turned)),
            pl.format("Fit bars turned down over at least {} mm, and ideally half as much again.", figure(_NEEDED)),
            "The turned-down length is {turned_length_mm:.0f} mm",
            turned_needed.called("Turned-down length needed, in mm"),
            applies=(turned > 0) | TURNED_DOWN,
            certain=_SHANK.is_not_null(),
        ),
    ]


def _ends() -> list[Detail]:
    return [
        Detail(
            "locknuts",
            "5.15, 9",
            "locknuts",
            pl.col("locknuts"),
            pl.lit("Nuts without locknuts can loosen, split or strip before the bar stretches"),
            pl.lit("Fit a locknut to every nut."),
        ),
        Detail(
            "bar heads",
            "5.13",
            "headed",
            ~pl.col("headed"),
            pl.lit("Headed bars break at the head after about 6 mm of stretch once their shanks are clamped"),
            pl.lit("Fit bars with loaded thread and locknuts at both ends, or turned-down bars."),
        ),
    ]


def _anchorage(rules: RuleSet) -> Detail:
    anchorage = pl.col("anchorage_capacity_kn")
    tests = {"ultimate_kn": "tested_ultimate_kn", "specified_kn": "specified_yield_kn", "tested_kn": "tested_yield_kn"}
    return Detail(
        "anchorage",
        "8.7",
        "anchorage_capacity_kn and diameter_mm",
        anchorage >= _NEEDED - SLACK,
        pl.format("An anchorage of {} kN fails before the bar has stretched", figure(anchorage)),
        pl.format("Strengthen each anchorage to {} kN, with through bolts in place of grout.", figure(_NEEDED.ceil())),
        "The anchorage holds {anchorage_capacity_kn:.0f} kN",
        breaking_force.of(bar_kn="bar_kn", **{name: of_assembly(rules, "like", key) for name, key in tests.items()}),
        certain=BY_TEST | (anchorage < pl.col("bar_kn")),
    )


def _elongation(rules: RuleSet) -> Detail:
    tested, least = pl.col("elongation_pct"), rules.linkages.least_elongation_pct
    return Detail(
        "elongation",
        "Table 6, 9",
        "bar_type",
        tested >= least,
        pl.format("Such bars stretched only {}% in tests, too little to share load among them", figure(tested, 1)),
        pl.lit("Fit ductile bars, such as turned-down Grade 316 stainless steel."),
        f"The least tested elongation of this type is {{elongation_pct:.1f}}%, and must be at least {least:g}",
    )


def _toughness(rules: RuleSet) -> Detail:
    tough_to, needed, coldest = pl.col("tough_to_c"), pl.col("site_c"), min(rules.linkages.toughness_needed_c.values())
    return Detail(
        "toughness",
        "7",
        "cold_zone, and bar_type or charpy_27j_c (high-tensile bar needs the test)",
        pl.when(tough_to <= coldest).then(True).otherwise(tough_to <= needed),
        pl.format(
            "The steel is known to be tough only to {} °C, and the site needs {} °C", figure(tough_to), figure(needed)
        ),
        pl.lit("Impact-test a bar and its nuts, or fit Grade 316 or Macalloy S650 stainless steel."),
        "The steel absorbs 27 J down to {tough_to_c:.0f} °C, and must do so at {site_c:.0f}",
        certain=pl.col("charpy_27j_c").is_not_null() | (pl.col("bar_type") == "reidbar"),
    )


def _corrosion(rules: RuleSet) -> Detail:
    loss, limit = pl.col("section_loss_pct"), rules.linkages.corroded_from_pct
    inspected = pl.col("condition").is_not_null() | loss.is_not_null()
    lost = pl.when(loss >= limit).then(pl.format("Corrosion has taken {}% of the bars' area", figure(loss)))
    return Detail(
        "corrosion",
        "8.1",
        "an inspection of the linkages",
        pl.when(inspected).then(~is_corroded(rules)),
        pl.when("bars_inspected")
        .then(pl.coalesce(lost, pl.format("The bars are {}", pl.col("condition").str.replace("_", " "))))
        .when("condition_guessed")
        .then(pl.lit("An inspection could not be read, so the bars may be corroded"))
        .otherwise(pl.lit("An inspection of the whole bridge found deterioration, so the bars may be corroded")),
        pl.lit("Replace the bars, in stainless steel near the coast, and stop the joint leaking onto them."),
        f"The loss of area is {{section_loss_pct:.0f}}%, and must be under {limit:g}",
        certain=pl.col("bars_inspected"),
    )
