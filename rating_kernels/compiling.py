"""The one decorator that sets every kernel's Numba options, and the array types that kernels share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable
from numpy.typing import NDArray

from .caching import keep_compiled

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and keep the machine code for later runs.

    Division by zero gives inf or nan, as in NumPy. Import a callee by name (`from .beams import x`) so that the
    cache can follow it.
    """
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that counts no references, so it may not make or return arrays. Its caller hands it room to work in."""
    return _compiled(function, _nrt=False)


def inner_kernel(function: Function) -> Function:
    """A lean step that only kernels call. It compiles sooner than a kernel, and from Python it is a plain function."""
    return cast(Function, register_jitable(error_model="numpy", forceinline=False, _nrt=False)(function))


def inlined_kernel(function: Function) -> Function:
    """An inner kernel for an innermost loop. It is copied into each place that calls it."""
    return cast(Function, register_jitable(error_model="numpy", forceinline=True, _nrt=False)(function))


def _compiled(function: Function, **options: bool) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    keep_compiled(compiled, function)
    return cast(Function, compiled)


@contextmanager
def watching_compiles(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` whenever a kernel that is not in the cache starts to compile."""

    class Watcher(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            notify()

        def on_end(self, _: Any) -> None:
            """The end of a compile is of no interest."""

    with event.install_listener("numba:compile", Watcher()):
        yield
