"""The arrays of a case with `[gas]`. They are xarray's, and keep their unit through the linear operations.

What is not listed here gets no record, so a method that a later xarray adds cannot pass for linear.
"""

from __future__ import annotations

import functools
import numbers
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from ._estimate import Estimate
from ._known import RECORD, SOURCE, is_known, record

Labelled = TypeVar("Labelled", xr.Dataset, xr.DataArray)
Attributes = dict[Hashable, Any]
# A number, an array, or anything else that an operation was given.
Operand = Any
# The attributes of a result from those of the operands, or `None` if it has none's unit. A number has `None`.
Rule = Callable[[Sequence[Attributes | None]], Attributes | None]


def is_pure(attributes: Attributes | None) -> bool:
    return attributes is None or attributes.get("units", "") in ("", "1")


def average(operands: Sequence[Attributes | None]) -> Attributes | None:
    """A value among or between those of arrays of one unit. A number counts as being in that unit."""
    first, *others = (own for own in operands if own is not None)
    if any(own.get("units") != first.get("units") for own in others):
        return None
    return {name: value for name, value in first.items() if not (others and name == "error")}


def linear(operands: Sequence[Attributes | None]) -> Attributes | None:
    """The same for a sum or a multiple, which has another error and another zero."""
    kept = average(operands)
    return kept and {name: value for name, value in kept.items() if name not in ("error", "si_reference", "reference")}


def pure(operands: Sequence[Attributes | None]) -> Attributes | None:
    """Any function of pure numbers, such as `cos(theta)`."""
    return {} if all(map(is_pure, operands)) else None


def product(operands: Sequence[Attributes | None]) -> Attributes | None:
    with_units = [own for own in operands if not is_pure(own)] or [own for own in operands if own is not None]
    return linear(with_units) if len(with_units) == 1 else pure(operands)


def quotient(operands: Sequence[Attributes | None]) -> Attributes | None:
    return product(operands) if is_pure(operands[1]) else None


def reflected_quotient(operands: Sequence[Attributes | None]) -> Attributes | None:
    return quotient(operands[::-1])


def named(rule: Rule, names: str) -> dict[str, Rule]:
    return dict.fromkeys(names.split(), rule)


# The methods whose arguments only say where and how.
MEANS = named(average, "mean median quantile min max") | named(linear, "std")
METHODS = MEANS | named(
    average, "interp interp_like interpolate_na ffill bfill pad reindex reindex_like broadcast_like"
)
METHODS |= named(average, "conj conjugate astype round __abs__ __pos__") | named(linear, "sum cumsum diff __neg__")
# Those that give an object which has the `MEANS`. Its `sum` may be a product with the weights.
WINDOWS = ("weighted", "rolling", "coarsen", "groupby", "groupby_bins")
# Those whose arguments are operands. The condition of `where` counts as a number.
OPERATORS = named(average, "where fillna clip") | named(linear, "__add__ __radd__ __iadd__ __sub__ __rsub__ __isub__")
OPERATORS |= named(product, "__mul__ __rmul__ __imul__") | named(quotient, "__truediv__ __itruediv__")
OPERATORS |= named(reflected_quotient, "__rtruediv__") | named(pure, "__pow__ __rpow__ __ipow__")
# Any other ufunc of NumPy takes only pure numbers.
UFUNCS = named(average, "absolute fabs conjugate positive maximum minimum fmax fmin")
UFUNCS |= named(linear, "add subtract negative hypot") | {"multiply": product, "divide": quotient}


def data_of(operand: Operand) -> dict[Hashable, Operand]:
    """The arrays of a dataset by name. Anything else has the name `None`, and stands beside each of those."""
    if isinstance(operand, xr.Dataset):
        return {name: operand.variables[name] for name in operand.data_vars}
    return {None: operand.variable if isinstance(operand, xr.DataArray) else operand}


def is_number(operand: Operand) -> bool:
    """A mask counts as one, and so does a result without a unit."""
    if isinstance(operand, Estimate):
        return not (operand if operand.si is None else operand.si).unit
    is_mask = getattr(getattr(operand, "dtype", None), "kind", None) == "b"
    return is_mask or isinstance(operand, numbers.Number) or (type(operand) is np.ndarray and operand.ndim == 0)


def attributes_of_result(rule: Rule, operands: Sequence[Operand]) -> Attributes | None:
    """An array of unknown unit, such as one of NumPy, leaves the result's unknown."""
    arrays = [own for own in operands if not is_number(own)]
    if not arrays or not all(isinstance(own, xr.Variable) and is_known(own) for own in arrays):
        return None
    return rule([None if is_number(own) else own.attrs for own in operands])


def apply(rule: Rule, operands: Sequence[Operand], operation: Callable[[], Operand], in_place: bool = False) -> Operand:
    """Does an operation, and records each array of its result whose unit the rule finds."""
    tables = [data_of(own) for own in operands]
    # An operation in place changes its operand, so this comes first.
    found = {
        name: attributes_of_result(rule, [table.get(name, table.get(None)) for table in tables])
        for name in set().union(*tables)
    }
    result = operation()
    if not hasattr(result, "coords"):
        return result
    result = result if in_place else followed(result.copy(deep=False))
    for name, array in data_of(result).items():
        if (attributes := found.get(name)) is not None:
            array.attrs = attributes
            record(array)
        elif array.dtype.kind in "ifc":
            array.encoding = {key: own for key, own in array.encoding.items() if key not in (RECORD, SOURCE)}
    for operand in operands:
        if isinstance(operand, xr.Dataset | xr.DataArray):
            restore_coordinates(result, operand)
    return result


def restore_coordinates(result: xr.Dataset | xr.DataArray, operand: xr.Dataset | xr.DataArray) -> None:
    """The places of an interpolation are in the unit of their axis. An older xarray's ufuncs strip coordinates too."""
    for name in result.coords.keys() & operand.coords.keys():
        new, old = result.coords.variables[name], operand.coords.variables[name]
        if not is_known(new) and is_known(old):
            new.attrs = old.attrs
            record(new)


def method(base: type, name: str) -> Callable[..., Operand]:
    inherited = getattr(base, name)

    @functools.wraps(inherited)
    def own(self: Operand, *arguments: Operand, **keywords: Operand) -> Operand:
        given = [*arguments, *keywords.values()] if name in OPERATORS else []
        operands = [self, *(value for value in given if value is not None and not callable(value))]
        operation = functools.partial(inherited, self, *arguments, **keywords)
        return apply(OPERATORS.get(name) or METHODS[name], operands, operation, name.startswith("__i"))

    return own


def window(base: type, name: str) -> Callable[..., Operand]:
    inherited = getattr(base, name)

    @functools.wraps(inherited)
    def own(self: Operand, *arguments: Operand, **keywords: Operand) -> Operand:
        def followed_mean(mean: Callable[..., Operand], rule: Rule) -> Callable[..., Operand]:
            return lambda *given, **options: apply(rule, [self], lambda: mean(*given, **options))

        helper = inherited(self, *arguments, **keywords)
        kind = type(helper)
        helper.__class__ = subclass = type(kind.__name__, (kind,), {"__slots__": ()})
        for key in MEANS.keys() & dir(kind):
            setattr(subclass, key, followed_mean(getattr(kind, key), MEANS[key]))
        return helper

    return own


def with_rules(subclass: type[Labelled]) -> type[Labelled]:
    base: Any = subclass.__base__

    def ufunc(self: Operand, function: np.ufunc, how: str, *inputs: Operand, **keywords: Operand) -> Operand:
        operation = functools.partial(base.__array_ufunc__, self, function, how, *inputs, **keywords)
        return apply(UFUNCS.get(function.__name__, pure), inputs, operation)

    def part(name: str) -> property:
        return property(lambda self: apply(average, [self], lambda: getattr(base, name).__get__(self)))

    members: dict[str, object] = {name: method(base, name) for name in METHODS | OPERATORS}
    members |= {name: window(base, name) for name in WINDOWS}
    for name, member in (members | {"real": part("real"), "imag": part("imag"), "__array_ufunc__": ufunc}).items():
        setattr(subclass, name, member)
    return subclass


@with_rules
class DataArray(xr.DataArray):  # type: ignore[no-untyped-call]
    __slots__ = ()


@with_rules
class Dataset(xr.Dataset):  # type: ignore[no-untyped-call]
    __slots__ = ()

    def __getitem__(self, key: Operand) -> Operand:
        return followed(super().__getitem__(key))


def followed(data: Labelled) -> Labelled:
    """The same object as one of the classes above, which add no state."""
    data.__class__ = Dataset if isinstance(data, xr.Dataset) else DataArray
    return data


def vouched_for(data: xr.Dataset) -> xr.Dataset:
    """A dataset that lr26 has just made. Without `[gas]` it has no unit to lose, and is left as plain as a file's."""
    has_units = any("units" in array.attrs for array in data.variables.values())
    for array in data.variables.values():
        if has_units:
            record(array)
        else:
            array.encoding[SOURCE] = "lr26"
    return followed(data) if has_units else data
