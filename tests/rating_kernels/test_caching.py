"""Kept machine code is used only while it is true, and a fault in the cache costs no more than a compile."""

import errno
import importlib
import sys
from collections import namedtuple

import pytest
from numba.core import caching, ccallback

from rating_kernels.caching import kept_c_function
from rating_kernels.compiling import kernel

HEAD = "import numpy as np\nfrom rating_kernels.compiling import inner_kernel, kernel\n"
CALLER = HEAD + "from synthetic_callee import inner\n@kernel\ndef outer(x):\n    return inner(x)\n"


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Import a kernel afresh, as a new process would. Gives its result at 3, and whether the cache served it."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(caching.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "synthetic_caller.py").write_text(CALLER)

    def call(formula="max(x, LIMITS[0])", limit=5.0, kind="kernel"):
        callee = f"{HEAD}LIMITS = np.array([{limit}])\n@{kind}\ndef inner(x):\n    return {formula}\n"
        (tmp_path / "synthetic_callee.py").write_text(callee)
        importlib.invalidate_caches()
        outer = importlib.import_module("synthetic_caller").outer
        result = outer(3.0), bool(outer.stats.cache_hits)
        del sys.modules["synthetic_caller"], sys.modules["synthetic_callee"]
        return result

    return call


def test_a_change_to_a_callee_in_another_file_is_compiled(call):
    assert [call(), call(), call(limit=7.0), call("min(x, LIMITS[0])")] == [(5, 0), (5, 1), (7, 0), (3, 0)]


def test_a_change_to_an_inner_kernel_is_compiled(call):
    changes = [{}, {}, {"limit": 7.0}]
    assert [call(kind="inner_kernel", **change) for change in changes] == [(5, False), (5, True), (7, False)]


def test_fields_that_change_places_are_compiled(call, monkeypatch):
    def lane(loads):
        return loads.lane

    for fields in (["lane", "dead"], ["dead", "lane"]):
        loads = namedtuple("Loads", fields)
        monkeypatch.setattr(sys.modules[__name__], "Loads", loads, raising=False)
        assert kernel(lane)(loads(lane=1.0, dead=2.0)) == 1.0


def test_a_clause_is_kept_mended_and_compiled_without_our_cache(call, tmp_path, monkeypatch):
    def double(x):
        return 2 * x

    def load():
        compiled = kept_c_function(double, 1)
        return compiled.ctypes(3.0), compiled.cache_hits

    assert [load(), load()] == [(6, 0), (6, 1)]
    for file in tmp_path.rglob("*.nb[ic]"):
        file.write_bytes(file.read_bytes()[:40])
    assert [load(), load()] == [(6, 0), (6, 1)]
    known = ccallback.CFunc
    monkeypatch.setattr(ccallback, "CFunc", lambda function, signature, **named: known(function, signature, **named))
    assert load() == (6, 0)


def test_a_numba_that_starts_in_another_way_is_left_to_load_it(call, monkeypatch):
    call()
    monkeypatch.delattr("numba.core.runtime.rtsys")
    assert call() == (5, True)


def test_code_for_other_types_is_not_used(call, tmp_path):
    def half(x):
        return x / 2

    assert [kernel(half)(3), kernel(half)(3.5)] == [1.5, 1.75]
    for_whole_numbers, for_any = sorted(tmp_path.rglob("*half*.nbc"))
    for_any.write_bytes(for_whole_numbers.read_bytes())
    assert kernel(half)(3.5) == 1.75


def test_a_damaged_cache_is_replaced(call, tmp_path):
    call()
    for file in tmp_path.rglob("*.nb[ic]"):
        file.write_bytes(file.read_bytes()[:40])
    assert [call(), call()] == [(5, False), (5, True)]


def test_a_full_disk_stops_nothing(call, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "save", refuse)
    assert call() == (5, False)


def test_a_numba_with_another_cache_compiles_every_time(call, monkeypatch):
    call()
    monkeypatch.delattr(caching.Cache, "_load_overload")
    assert call() == (5, False)
