"""One formula of a standard: a compiled function, kept with its clause and the way it is printed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from inspect import signature
from typing import Any

import numpy as np

from .caching import kept_c_function
from .compiling import Bools, Floats, lean_kernel

Formula = Callable[..., float]


@dataclass(frozen=True)
class Clause:
    """`printed` reads "Name = expression = {result:.1f} unit", with a gap in the expression for each argument."""

    formula: Formula
    reference: str
    printed: str
    arguments: tuple[str, ...]

    def __call__(self, **numbers: float) -> float:
        """The result for one set of numbers."""
        return self.formula(**numbers)

    def of(self, **bound: Any) -> "Call":
        """Say where each argument comes from."""
        if bound.keys() != set(self.arguments):
            raise TypeError(f"{self.formula.__name__} takes {', '.join(self.arguments)}, not {', '.join(bound)}")
        return Call(self, {name: bound[name] for name in self.arguments}, self.printed, self.reference)

    def over(self, columns: Sequence[Floats], count: int, where: Bools | None = None) -> Floats:
        """The result for `count` rows. A column of one number serves them all.

        A row with no finite result, or outside `where`, gives nan.
        """
        results = np.empty(count)
        if count:
            arrays = tuple(np.ascontiguousarray(column, np.float64).view() for column in columns)
            for array in arrays:
                array.flags.writeable = False  # One array type, so that the loop is compiled once.
            strides = tuple(int(len(array) > 1) for array in arrays)
            compiled = _compiled(self.formula, len(arrays))
            chosen = np.ones(count, np.bool_) if where is None else where
            _each_row(compiled, arrays, strides, chosen, (0.0,) * len(arrays), results)
        return results


@dataclass(frozen=True)
class Call:
    """A clause with its arguments bound, and the line that it will print."""

    clause: Clause
    bound: Mapping[str, Any]
    printed: str
    reference: str

    def called(self, name: str) -> "Call":
        """The same, with another name for its result."""
        return replace(self, printed=f"{name} = {self.printed.partition(' = ')[2]}")

    def citing(self, reference: str) -> "Call":
        """The same, where another clause prescribes it."""
        return replace(self, reference=reference)


def clause(reference: str, printed: str) -> Callable[[Formula], Clause]:
    """Declare a formula. It takes numbers by name, gives one number, and calls no other clause."""
    return lambda formula: Clause(formula, reference, printed, tuple(signature(formula).parameters))


@cache
def _compiled(formula: Formula, arguments: int) -> Any:
    """A C function, as these load from the cache much faster than ufuncs do, and can share one compiled loop."""
    return kept_c_function(formula, arguments, error_model="numpy", _nrt=False).ctypes


@lean_kernel
def _each_row(
    formula: Formula,
    columns: tuple[Floats, ...],
    strides: tuple[int, ...],
    chosen: Bools,
    numbers: tuple[float, ...],
    results: Floats,
) -> None:
    """A row's arguments are shifted into `numbers`: a tuple stays in registers, where an array would not."""
    for row in range(len(results)):
        known = chosen[row]
        if known:
            for i in range(len(columns)):
                number = columns[i][np.uint64(row * strides[i])]
                numbers, known = numbers[1:] + (number,), known & (number == number)  # noqa: RUF005
        result = formula(*numbers) if known else np.nan
        results[row] = result if abs(result) < np.inf else np.nan
