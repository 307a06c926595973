"""The fields of a solution at some points."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import InputError
from ._linear import warn_of_doubtful_units
from ._units import measured

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._solution import Solution


def positions(case: _core.Case, name: str, given: object) -> NDArray[Any]:
    """The values of one coordinate, in radians or in units of the reference length."""
    import numpy as np

    if isinstance(given, list | tuple) and not all(isinstance(own, int | float) for own in given):
        return np.array([positions(case, name, own) for own in given])
    numbers, symbol = measured(given)
    values = np.asarray(numbers)
    if values.dtype.kind == "U":
        return np.reshape([case.coordinate(name, text) for text in values.flat], values.shape)
    if values.dtype.kind == "c":
        raise ValueError(f"{name} is complex")
    return np.asarray(values.astype(float) * (case.coordinate(name, f"1 {symbol}") if symbol else 1.0))


class Probe(Mapping[str, Any]):
    """The fields at some points, by name. Each is computed when it is first read, and has the shape of the points."""

    def __init__(self, solution: Solution, coordinates: Mapping[str, ArrayLike]) -> None:
        import numpy as np

        case = solution.case._core
        warn_of_doubtful_units(case, coordinates.items())
        try:
            arrays = np.broadcast_arrays(*(positions(case, name, given) for name, given in coordinates.items()))
        except InputError:
            raise
        except (TypeError, ValueError) as cause:
            raise InputError(
                f"these are no points: {cause}\nhelp: give real numbers, or arrays that broadcast"
            ) from None
        self._solution = solution
        self._shape = arrays[0].shape if arrays else ()
        self._coordinates = [(name, array.tobytes()) for name, array in zip(coordinates, arrays, strict=True)]
        self._known: dict[str, tuple[Any, float]] = {}
        # A point outside the gas is refused here, and not when a field is read.
        self._field(next(iter(self)))

    def _field(self, name: str) -> tuple[Any, float]:
        import numpy as np

        if name not in self._known:
            cells, error = self._solution._solved.field_at(name, self._coordinates)
            values = np.frombuffer(cells, dtype=complex).reshape(self._shape)
            self._known[name] = (values if self._solution._solved.is_complex() else values.real.copy())[()], error
        return self._known[name]

    def __getitem__(self, name: str) -> Any:  # noqa: ANN401 - a number or an array, real or complex
        try:
            return self._field(name)[0]
        except InputError as error:
            raise _UnknownField(str(error)) from None

    def error(self, name: str) -> float:
        """The largest estimated error that a field has anywhere."""
        return self._field(name)[1]

    def __iter__(self) -> Iterator[str]:
        return iter(self._solution._solved.field_names())

    def __len__(self) -> int:
        return len(self._solution._solved.field_names())

    def __repr__(self) -> str:
        return f"<lr26.Probe: {len(self)} fields at points of shape {self._shape}>"


class _UnknownField(InputError, KeyError):
    """Bad input that a mapping must also raise as a missing key."""

    __str__ = InputError.__str__
