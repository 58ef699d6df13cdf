"""One load case on every bridge: the least rating factor of its sections, its range, and the safe load."""

import numpy as np
import polars as pl

from rating_kernels.analysis.governing import weakest_sections
from rating_kernels.clause import Call
from rating_kernels.clauses import common, legal_loads

from ...arrays import bools, floats, ints, series
from ...evidence import Network
from ...working import WORKING, with_series
from ..calculation import Run, calculate, evaluate, stated
from ..rounding import SLACK
from .effects import LoadedSections
from .sections import CONVERTED
from .vehicles import EMERGENCY, LegalLoad, is_us_law

_FACTOR = pl.col("rating_factor")
_EFFECTS = "One lane of this load gives {effect_of_load:.1f}, and {lane_effect:.1f} that takes no impact"
_RANGE = "GROSS is {gross_raw:.1f}, within {gross_low:.1f} to {gross_high:.1f}"
_IN_SHEAR = "If shear governed the operating rating, the rating factor is {least_factor:.3f}"
_GOVERNING = ("item_id", "check", "effect", "span", "position")


class CaseRater:
    """Rates load cases on sections that have their capacities, and gives a row for each of `network.bridges`."""

    def __init__(self, network: Network, sections: pl.DataFrame, loaded: LoadedSections, run: Run) -> None:
        self._rules, self._loaded, self._run = network.rules, loaded, run
        self._bridge = ints(sections, "bridge")
        # An operating rating does not say what governed it. Bending is usual, so shear sets only the low end.
        self._can_govern = ~bools(sections, CONVERTED & (pl.col("effect") == "shear"))
        _, checked = weakest_sections(
            floats(sections, "gross_raw"), self._bridge, self._can_govern, network.bridges.height
        )
        gross, low, high = (pl.col(name) for name in ("gross_raw", "gross_low", "gross_high"))
        checked_gross = pl.col("checked_gross")
        self._gross = (
            network.bridges.select(gross, low, high, series("checked_gross", checked))
            .with_columns(
                held=(gross < checked_gross) & ~gross.is_close(checked_gross, rel_tol=SLACK),
                falls=low < gross,
                rises=high > gross,
                has_low=low.is_not_null(),
                has_high=high.is_not_null(),
            )
            .with_columns(pl.selectors.boolean().fill_null(False), pl.selectors.float().fill_null(np.nan))
        )
        self._described = ["basis", "method", *(_GOVERNING if run is calculate else ())]
        factors = pl.col("left", "load_factor", "lanes", "impact", *["emergency_factor"] * is_us_law(self._rules))
        self._sections = sections.select(factors.fill_null(np.nan), *self._described, WORKING)

    def rated(self, load: LegalLoad) -> pl.DataFrame:
        """`rating_factor` with its ends, `safe_load_t`, `basis` and `method`; with working, also what governed."""
        run, us_law = self._run, is_us_law(self._rules)
        factor = legal_loads.rating_factor.of(
            capacity="left",
            load_factor=pl.col("emergency_factor") if us_law and load.kind == EMERGENCY else pl.col("load_factor"),
            lanes=pl.col("lanes"),
            impact="impact",
            effect="effect_of_load",
            lane_effect="lane_effect",
        )
        found = map(pl.Series, ("effect_of_load", "lane_effect", "vehicle"), self._loaded.largest(load))
        rows = with_series(self._sections, *found)
        rows = run(stated(run, rows, _EFFECTS), rating_factor=factor.citing("MBE" if us_law else "6.4.5"))
        governing, least = weakest_sections(
            floats(rows, "rating_factor"), self._bridge, self._can_govern, self._gross.height
        )
        rows = rows.select("rating_factor", *self._described, *["vehicle"] * (run is calculate), WORKING)
        rows = rows[pl.Series(governing).cast(pl.UInt32, strict=False)] if rows.height else rows.clear(len(governing))
        rows = rows.hstack([*self._gross, series("least_factor", least)])
        return self._with_safe_load(self._with_range(self._within_gross(rows)), load)

    def _within_gross(self, rows: pl.DataFrame) -> pl.DataFrame:
        """A bridge whose GROSS is held under that of its checks, as by a proof load, is held down alike here."""
        if not rows["held"].any():
            return rows
        gross, checked, held = pl.col("gross_raw"), pl.col("checked_gross"), pl.col("held")
        lowered = {name: _in_step(pl.col(name), gross, checked) for name in ("rating_factor", "least_factor")}
        rows = self._run(rows, where=held, rating_factor=lowered["rating_factor"].called("Held to the bridge's GROSS"))
        return evaluate(rows, where=held, least_factor=lowered["least_factor"])

    def _with_range(self, rows: pl.DataFrame) -> pl.DataFrame:
        run, gross = self._run, pl.col("gross_raw")
        in_shear = pl.col("least_factor") < _FACTOR
        ranged = (pl.col("falls") | pl.col("rises")) & _FACTOR.is_not_null()
        rows = stated(run, stated(run, rows, _IN_SHEAR, where=in_shear), _RANGE, where=ranged)
        rows = rows.with_columns(
            rating_factor_low=pl.when(ranged & (gross == 0))
            .then(0.0)
            .when(in_shear | pl.col("has_low"))
            .then("least_factor"),
            rating_factor_high=pl.when(in_shear | pl.col("has_high")).then(_FACTOR),
        )
        low = _in_step(pl.col("least_factor"), pl.col("gross_low"), gross)
        high = _in_step("rating_factor", pl.col("gross_high"), gross)
        rows = run(rows, where=pl.col("falls"), rating_factor_low=low.called("Low end"))
        return run(rows, where=pl.col("rises"), rating_factor_high=high.called("High end"))

    def _with_safe_load(self, rows: pl.DataFrame, load: LegalLoad) -> pl.DataFrame:
        rules = self._rules
        us_law = is_us_law(rules)
        least = rules.legal.posting["least_factor"] if us_law else 0.0
        safe = legal_loads.safe_load.of(mass_t=load.mass_t, factor="rating_factor", least_factor=least)
        rows = self._run(rows, safe_load_t=safe.citing("MBE, posting") if us_law else safe)
        tons = legal_loads.whole_tons.of(mass_t="safe_load_t")
        return self._run(rows, where=(_FACTOR < 1 - SLACK) & us_law, sign_tons=tons)


def _in_step(factor: str | pl.Expr, moved_gross: pl.Expr, gross: pl.Expr) -> Call:
    """A rating factor moves as the GROSS does that rests on the same capacity."""
    return common.in_proportion.of(value=factor, own=moved_gross, reference=gross).citing("")
