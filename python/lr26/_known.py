"""Whether the attributes of an array still give the unit of its numbers.

xarray knows nothing of units. Since release 2025.11 it gives `T**2` the attributes of `T`, and before that it took them
from `2 * T` too. So an array of ours has a `Record` in its `encoding`, which xarray hands on to a selection and to
nothing that it computes. The classes of `_linear` make a new record for the result of a linear operation.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import warn

if TYPE_CHECKING:
    import xarray as xr

# Our key in an `encoding`, and the one with which xarray marks an array that is as it was read.
RECORD = "lr26"
SOURCE = "source"


class Record:
    """The unit and the numbers of an array. They give away one that is then overwritten, or joined to another."""

    def __init__(self, array: xr.Variable) -> None:
        self.units = array.attrs.get("units")
        self.numbers = array.values.flatten()

    @cached_property
    def ordered(self) -> Any:  # noqa: ANN401 - real or complex
        import numpy as np

        return np.sort(self.numbers)

    def covers(self, array: xr.Variable) -> bool:
        """Whether the array has this unit, and none but these numbers and NaN."""
        import numpy as np

        if array.attrs.get("units") != self.units:
            return False
        numbers = array.values.ravel()
        if np.array_equal(numbers, self.numbers):
            return True
        numbers = numbers[~np.isnan(numbers)]
        return np.array_equal(self.ordered.take(self.ordered.searchsorted(numbers), mode="clip"), numbers)

    def __deepcopy__(self, _: object) -> Record:
        """It never changes."""
        return self


def record(array: xr.Variable) -> None:
    """Notes that the attributes of an array are true of its present numbers."""
    if array.dtype.kind in "ifc":
        array.encoding = array.encoding | {RECORD: Record(array)}


def is_known(array: xr.Variable) -> bool:
    """Whether an array is as lr26 or a file gave it, or comes from such arrays by steps that keep the unit."""
    if RECORD in array.encoding:
        return array.dtype.kind in "ifc" and bool(array.encoding[RECORD].covers(array))
    # The arrays of several files, stacked, have the attributes and the encoding of the first.
    is_stacked = array.ndim > len(array.encoding.get("original_shape", array.shape))
    return SOURCE in array.encoding and "description" in array.attrs and not is_stacked


def is_doubtful(value: object) -> bool:
    """Whether it has an array of xarray that may have lost its unit, or kept that of an array it was computed from."""
    if isinstance(value, list | tuple):
        return any(map(is_doubtful, value))
    array: Any = getattr(value, "variable", value)
    if not hasattr(array, "encoding") or not hasattr(array, "dims") or hasattr(array, "data_vars"):
        return False
    # A quantity follows its own unit. Whatever is computed from fields in the paper's units is in those too.
    if array.dtype.kind not in "ifc" or hasattr(array.data, "units") or "si_factor" in array.attrs:
        return False
    is_labelled_by_user = "units" in array.attrs and "description" not in array.attrs
    return not is_labelled_by_user and not is_known(array)


def warn_of_doubtful_units(case: _core.Case, values: Iterable[tuple[Any, Any]]) -> None:
    """Only a case with `[gas]` can take a number in two ways."""
    for name, value in values:
        if is_doubtful(value) and "[gas]" in case.text():
            attributes: Mapping[str, Any] = getattr(value, "attrs", {})
            taken = f"is taken in {attributes['units']}" if "units" in attributes else "may have lost a unit"
            text = (
                f"`{name}` {taken}: xarray does not follow units through arithmetic, and a number without one is in "
                "the paper's\nhelp: give a plain number with `.values`, or text with its unit, as in '2 mm/s'"
            )
            warn([text])
