"""Whether the rules of one set agree with one another: each name names something, and levels and eras are distinct."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Any

from ..errors import suggestion
from .rule_set import RuleSet
from .values import shown, toml_key

# Text under these keys names an entry of another rule. Any other text must be a word that is shipped under its key.
_NAMES_ENTRY_OF = {
    "loading": "design.loadings",
    "lrfr_loading": "design.loadings",
    "method": "design.methods",
    "trains": "design.trains",
    "like": "linkages.assemblies",
    "remedy_assembly": "linkages.assemblies",
    "short": "design.margins",
    "long": "design.margins",
}
_FREE_TEXT = ("aliases", "unlisted_loadings", "cases")
# Entries of open tables that a formula reads by name.
_NEEDED_ENTRIES = {"decks.rating_axles": "large_tyres", "decks.posting_axles": "twin_tyred"}
_EFFECTS = ("sagging", "hogging", "shear")


def conflicts(rules: RuleSet, shipped: RuleSet) -> Iterator[str]:
    """Each problem in a changed set, starting with its dotted key."""
    for key, rule in rules.rules.items():
        for place, name, text in _texts(key, rule.value):
            if name not in _FREE_TEXT:
                yield from _unknown(place, text, _words(name, rules, key, shipped))
    for key, entry in _NEEDED_ENTRIES.items():
        if entry not in rules[key]:
            yield f"{key}.{entry}: cannot be taken out, as the deck formulas use it. Change its values instead."
    yield from _design_conflicts(rules)
    if "bd21.levels" in rules.rules:
        yield from _level_conflicts(rules["bd21.levels"])


def _texts(place: str, value: Any, name: str | None = None) -> Iterator[tuple[str, str, str]]:
    """Each text in a value, with its dotted key and the last part of that."""
    name = name or place.rpartition(".")[2]
    if isinstance(value, str):
        yield place, name, value
    elif isinstance(value, list):
        for item in value:
            yield from _texts(place, item, name)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _texts(f"{place}.{key}", item, key)


def _words(name: str, rules: RuleSet, key: str, shipped: RuleSet) -> Collection[str]:
    if name == "target_deck_grade":
        return [*rules["reporting.grades"], "E"]
    if name in _NAMES_ENTRY_OF:
        return list(rules[_NAMES_ENTRY_OF[name]])
    return sorted({text for _, under, text in _texts(key, shipped[key]) if under == name})


def _unknown(place: str, text: str, known: Collection[str]) -> Iterator[str]:
    if text not in known:
        yield f"{place}: {shown(text)} is not one of {', '.join(known)}.{suggestion(text, known)}"


def _design_conflicts(rules: RuleSet) -> Iterator[str]:
    """Each era has a loading and a year of its own, and each loading a train for every effect."""
    eras = rules["design.eras"]
    for loading in eras:
        yield from _unknown("design.eras", loading, rules["design.loadings"])
    for first, second in pairwise(sorted(eras, key=eras.get)):
        if eras[first] == eras[second]:
            yield f"design.eras: {shown(first)} and {shown(second)} both start in {eras[first]}. Set one to false."
    trains = rules["design.trains"]
    for name, loading in rules["design.loadings"].items():
        if all(train in trains for train in loading["trains"]):
            covered = {effect for train in loading["trains"] for effect in trains[train]["effects"]}
            if lacking := [effect for effect in _EFFECTS if effect not in covered]:
                yield f"design.loadings.{toml_key(name)}.trains: none of them is for {' or '.join(lacking)}. Add one."


def _level_conflicts(levels: dict[str, dict[str, Any]]) -> Iterator[str]:
    """A heavier BD 21 loading never has a lighter wheel, nor needs a smaller K on any span."""
    import numpy as np  # Reading a stored run's rules has no need of it.

    for light, heavy in pairwise(sorted(levels, key=lambda name: levels[name]["weight_t"])):
        pair = levels[light], levels[heavy]
        spans = sorted({*pair[0]["spans_m"], *pair[1]["spans_m"]})
        lighter, heavier = (np.interp(spans, level["spans_m"], level["least_k"]) for level in pair)
        if pair[0]["weight_t"] == pair[1]["weight_t"]:
            yield f"bd21.levels: {light} and {heavy} have the same weight_t. Set one to false."
        elif pair[0]["wheel_kn"] > pair[1]["wheel_kn"]:
            yield f"bd21.levels: {light} is lighter than {heavy}, but has the heavier wheel_kn."
        elif (lighter > heavier).any():
            span = spans[int((lighter - heavier).argmax())]
            yield f"bd21.levels: {light} is lighter than {heavy}, but needs the greater least_k at {span:g} m."
