"""Machine code kept between runs. This is the only use of Numba's private cache, and any fault in it means a compile.

Numba's own `cache=True` watches only a kernel's own file, so an upgrade to a callee elsewhere would leave stale code in
use. Here the key of a kernel covers everything that it calls.
"""

import sys
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType
from typing import Any
from zlib import crc32

import numba
import numpy as np


def keep_compiled(compiled: Any, function: Any) -> None:
    """Cache a function's code, unless no folder is writable or this Numba's cache is not the one that we know."""
    with suppress(Exception):
        from numba.core.caching import FunctionCache

        class Cache(_CalleeAware, FunctionCache):  # type: ignore[misc]
            pass

        # A Numba that no longer asks for the key in this way would ignore the callees, and say nothing.
        if hasattr(compiled, "_cache") and "_index_key" in FunctionCache._load_overload.__code__.co_names:
            compiled._cache = Cache(function)


def kept_c_function(function: Any, arguments: int, **options: Any) -> Any:
    """A C function of so many numbers. `numba.cfunc` compiles at once, before it could be given our cache."""
    signature = (numba.float64,) * arguments, numba.float64
    with suppress(ImportError, AttributeError, TypeError):
        from numba.core.ccallback import CFunc

        compiled = CFunc(function, signature, {}, options)
        keep_compiled(compiled, function)
        compiled.compile()
        return compiled
    return numba.cfunc(numba.float64(*signature[0]), **options)(function)


def fingerprint(function: Any) -> int:
    """A checksum of a function's code and module constants, and those of every kernel that it calls."""
    return crc32(b"\0".join([repr(function.__defaults__).encode(), *_makeup(function.__code__, function)]))


def _makeup(code: CodeType, function: Any) -> Iterator[bytes]:
    yield code.co_code + repr(code.co_names).encode()
    module = vars(sys.modules[function.__module__])
    for used in (*code.co_consts, *map(module.get, code.co_names)):
        if isinstance(used, int | float | tuple):
            yield repr(used).encode()
        elif isinstance(used, np.ndarray | np.generic):
            yield used.tobytes()
        elif isinstance(used, CodeType):
            yield from _makeup(used, function)
        elif isinstance(callee := getattr(used, "py_func", used), FunctionType) and callee is not function:
            yield str(fingerprint(callee)).encode()


def _arguments(signature: Any) -> tuple[Any, ...]:
    return tuple(getattr(signature, "args", signature))


def _if_compiled_for(signature: Any, kept: Any) -> Any:
    """Two processes that save a kernel for different types at once may each write to the other's file."""
    return kept if kept is not None and _arguments(kept.signature) == _arguments(signature) else None


class _CalleeAware:
    """What is laid over Numba's cache."""

    def _index_key(self: Any, signature: Any, codegen: Any) -> tuple[Any, ...]:
        # Compiled code reads a named tuple by place, so it is stale too if the fields have been put in another order.
        fields = tuple(getattr(argument, "fields", None) for argument in _arguments(signature))
        return (*super()._index_key(signature, codegen), fingerprint(self._py_func), fields)  # type: ignore[misc]

    def load_overload(self: Any, signature: Any, context: Any) -> Any:
        # Numba would first make its whole compiler ready, and import SciPy. Kept code needs only its allocator.
        with suppress(Exception):
            from numba.core.runtime import rtsys

            rtsys.initialize(context)
            return _if_compiled_for(signature, self._load_overload(signature, context))
        try:
            return _if_compiled_for(signature, super().load_overload(signature, context))  # type: ignore[misc]
        except Exception:  # A damaged entry can fail in any way. Emptying the index lets the compile replace it.
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, *compiled: Any) -> None:
        with suppress(Exception):  # A full disk costs the next run a compile, and this one nothing.
            super().save_overload(*compiled)  # type: ignore[misc]
