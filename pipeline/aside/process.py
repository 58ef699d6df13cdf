"""The second process, as the first sees it. Without one, as in a library or on a cluster, every call is made here."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import wraps
from typing import IO, Any, ParamSpec, TypeVar, cast

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Second:
    """It takes one call at a time, and ends by itself when the first process does, as its input is then closed."""

    def __init__(self) -> None:
        # -P keeps the working folder off its path. In a session of its own, it leaves Ctrl-C to the first process.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.serving"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._queue = ThreadPoolExecutor(1)

    def ask(self, *call: Any) -> Future[Any]:
        return self._queue.submit(self._exchange, call)

    def _exchange(self, call: Any) -> Any:
        calls, results = cast("tuple[IO[bytes], IO[bytes]]", (self._process.stdin, self._process.stdout))
        pickle.dump(call, calls, pickle.HIGHEST_PROTOCOL)
        calls.flush()
        return pickle.load(results)

    def end(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()
            self._queue.shutdown()


_second: _Second | None = None


@contextmanager
def second_process() -> Iterator[None]:
    """Within this, functions marked `aside` run in a second process, if one can be started."""
    global _second
    with suppress(OSError):
        _second = _Second()
    try:
        yield
    finally:
        ending, _second = _second, None
        if ending:
            ending.end()


def aside(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Run a function in the second process. A call that fails there is made again here, where any error shows."""

    @wraps(function)
    def anywhere(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        if _second:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                return cast("Result", _second.ask(anywhere, arguments, named).result())
        return function(*arguments, **named)

    return anywhere


def begin_aside(function: Callable[[], None]) -> bool:
    """Set the second process to a function, and do not wait. False if there is no second process."""
    return bool(_second and _second.ask(function, (), {}))
