"""What a run records about how it was made."""

import hashlib
import json
from collections.abc import Mapping
from datetime import UTC, date, datetime
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..rules import RuleBook
from ..settings import Settings
from .runs import FORMAT_VERSION

# What the tables depend on, besides the rule sets, which are recorded in full.
_PRODUCT_FILES = (
    *(("bridgescreen.data", pattern) for pattern in ("*.toml", "maps/*.toml", "likelihood/*.*")),
    ("bridgescreen", "**/*.py"),
    ("bridgescreen.schemas", "**/*.toml"),
    ("rating_kernels", "**/*.py"),
)
_LIBRARIES = ("fastexcel", "great-expectations", "numba", "numpy", "polars", "pyproj", "scikit-learn", "scipy")


def describe_run(
    run_id: str, input_hashes: Mapping[str, str], settings: Settings, book: RuleBook, as_of: date
) -> dict[str, Any]:
    """A manifest as it stands before any work, exactly as it reads back from JSON."""
    described = {
        "format_version": FORMAT_VERSION,
        "run_id": run_id,
        "started_at": datetime.now(UTC).isoformat(timespec="seconds"),
        "product_version": version("bridgescreen"),
        "product_hash": product_hash(),
        "libraries": _library_versions(),
        "as_of": as_of.isoformat(),
        "previous_run": None,
        "reused_run": None,
        "held": [],
        "damage": [],
        "input_hashes": dict(input_hashes),
        "settings": settings.model_dump(mode="json"),
        "rule_sets": book.as_json(),
    }
    return dict(json.loads(json.dumps(described, default=str)))


def product_of(manifest: Mapping[str, Any]) -> list[Any]:
    """What two runs share if the same software made them."""
    return [manifest.get(key) for key in ("product_version", "product_hash", "libraries")]


def method_of(manifest: Mapping[str, Any]) -> str:
    """All that the tables depend on but the input and date. As text, since the order of a rule's entries matters."""
    settings = {name: value for name, value in manifest["settings"].items() if name != "guard"}
    return json.dumps([settings, manifest["rule_sets"], product_of(manifest)])


@cache
def product_hash() -> str:
    """SHA-256 of the installed code, schemas and data, which can change without the version number."""
    digest = hashlib.sha256()
    for package, pattern in _PRODUCT_FILES:
        folder = Path(str(import_module(package).__file__)).parent
        for name in sorted(path.relative_to(folder).as_posix() for path in folder.glob(pattern)):
            digest.update(f"{package}/{name}\0".encode() + (folder / name).read_bytes() + b"\0")
    return digest.hexdigest()


@cache
def _library_versions() -> dict[str, str]:
    return {name: version(name) for name in _LIBRARIES}
