"""The evaluation loads that a rule set lists, and the columns that hold each one's results."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import main_members

from ..rules import RuleSet
from .envelopes import Train

Value = str | float | pl.Expr


@dataclass(frozen=True)
class LaneLoad:
    """What stands in one lane. `effect` is the column of its largest effect, without impact."""

    name: str
    train: Train
    effect: str


@dataclass(frozen=True)
class LoadCase:
    """One evaluation load. The fields from `first_share` on are the names of its columns."""

    name: str
    result_name: str
    first_lane: LaneLoad
    other_lanes: LaneLoad
    fraction: float
    load_factor: float
    capacity_name: str
    first_share: str
    factor: str
    capacity: str
    demand: str
    result: str

    def percent(self, capacity: Value | None = None, demand: Value | None = None) -> Call:
        """This load's CLASS or GROSS, from its own columns unless others are given."""
        return main_members.percent_of_load.of(
            capacity=self.capacity if capacity is None else capacity, effect=self.demand if demand is None else demand
        ).called(self.result_name)


class EvaluationLoads(NamedTuple):
    rating: LoadCase
    posting: LoadCase

    @property
    def lane_loads(self) -> list[LaneLoad]:
        """Each distinct load of the cases, that of ordinary traffic first."""
        loads = (load for case in reversed(self) for load in (case.other_lanes, case.first_lane))
        return list({load.effect: load for load in loads}.values())


_COLUMNS = {
    "rating": ("Overload capacity", "share_overload", "overload_factor", "capacity", "demand", "class_raw"),
    "posting": (
        *("Live load capacity", "share_lane_1", "live_load_factor"),
        *("posting_capacity", "posting_demand", "gross_raw"),
    ),
}


def evaluation_loads(rules: RuleSet) -> EvaluationLoads:
    """The rating load, which gives CLASS, and the posting load, which gives GROSS (6.4.3)."""
    return EvaluationLoads(*(_case(rules, name) for name in EvaluationLoads._fields))


def design_trains(rules: RuleSet, name: str) -> Iterator[tuple[str, Train, tuple[str, ...]]]:
    """Each train of a design loading: its name, its loads, and the effects that it is for."""
    loading = rules.design.loadings[name]
    for own in loading["trains"]:
        stated = rules.design.trains[own]
        train = Train(stated["axles_kn"], stated["spacings_m"], stated["lane_kn_per_m"])
        yield own, train.scaled(loading["scale"]), tuple(stated["effects"])


def _case(rules: RuleSet, name: str) -> LoadCase:
    listed = rules.loads.cases[name]
    return LoadCase(
        name,
        listed["result"],
        _lane_load(rules, listed["first_lane"]),
        _lane_load(rules, listed["other_lanes"]),
        rules.number(listed["fraction"]),
        rules.number(listed["load_factor"]),
        *_COLUMNS[name],
    )


def _lane_load(rules: RuleSet, key: str) -> LaneLoad:
    name = key.rpartition(".")[2]
    return LaneLoad(name.upper(), Train(**rules[key]), f"{name}_effect")
