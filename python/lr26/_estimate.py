"""Numbers with their errors."""

from __future__ import annotations

import cmath
import numbers
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from ._errors import InputError

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

# An estimate, a number or an array.
Operand: TypeAlias = Any
Operation: TypeAlias = Callable[[Operand, Operand], Operand]


def number(entry: float | list[float]) -> complex:
    """A number of the JSON reports, in which a complex one is a pair."""
    return complex(*entry) if isinstance(entry, list) else entry


def _sum(a: Estimate, b: Estimate, value: complex) -> Estimate:
    if a.unit and b.unit and a.unit != b.unit:
        raise InputError(f"{a.unit} and {b.unit} cannot be added\nhelp: use each one's `value`")
    return Estimate(value, a.error + b.error, a.unit or b.unit)


def _product(a: Estimate, b: Estimate, value: complex) -> Estimate:
    error = abs(a.value) * b.error + abs(b.value) * a.error + a.error * b.error
    return Estimate(value, error, f"({a.unit}) ({b.unit})" if a.unit and b.unit else a.unit or b.unit)


def _quotient(a: Estimate, b: Estimate, value: complex) -> Estimate:
    unit = "" if a.unit == b.unit else f"({a.unit or 1})/({b.unit})" if b.unit else a.unit
    return Estimate(value, (a.error + abs(value) * b.error) / abs(b.value), unit)


def _power(a: Estimate, b: Estimate, value: complex) -> Estimate:
    unit = a.unit and f"({a.unit})^{b.value:g}"
    if a.value == 0:
        return Estimate(value, abs(a.error**b.value - value), unit)
    relative = abs(b.value / a.value) * a.error + abs(cmath.log(a.value)) * b.error
    return Estimate(value, abs(value) * relative, unit)


_RULES: dict[Operation, Callable[[Estimate, Estimate, complex], Estimate]] = {
    operator.add: _sum,
    operator.sub: _sum,
    operator.mul: _product,
    operator.truediv: _quotient,
    operator.pow: _power,
}


def _plain(operand: Operand) -> Operand:
    return operand.value if isinstance(operand, Estimate) else operand


def _apply(operation: Operation, left: Operand, right: Operand) -> Operand:
    """With a number it gives an estimate. With an array or anything else it gives what the plain value would."""
    value = operation(_plain(left), _plain(right))
    if not isinstance(value, numbers.Complex) or hasattr(value, "free_symbols"):
        return value
    a, b = (own if isinstance(own, Estimate) else Estimate(own, 0.0) for own in (left, right))
    plain: Any = value
    result = _RULES[operation](a, b, plain)

    # A plain number is a pure one, so it may scale an SI value but not be added to it.
    is_sum = _RULES[operation] is _sum
    in_si = [own.si if isinstance(own, Estimate) else None if is_sum else own for own in (left, right)]
    if any(own is None for own in in_si) or (is_sum and len({getattr(own, "unit", "") for own in in_si}) > 1):
        return result
    return Estimate(result.value, result.error, result.unit, _apply(operation, *in_si))


def _method(operation: Operation, is_reflected: bool = False) -> Callable[[Estimate, Operand], Operand]:
    return lambda self, other: _apply(operation, other, self) if is_reflected else _apply(operation, self, other)


def _comparison(operation: Operation) -> Callable[[Estimate, Operand], Operand]:
    return lambda self, other: operation(self.value, _plain(other))


@dataclass(frozen=True, eq=False)
class Estimate:
    """A computed number, with an estimate of its absolute discretisation error.

    `value` is complex if the case has a frequency. The error says nothing of the model's own. With `[gas]`, `si` is the
    same in SI units, and has their symbol as its `unit`.

    A format, a comparison, and NumPy and SciPy see only its value. Arithmetic gives another estimate, in which the
    errors add up to first order.
    """

    value: Any
    error: float
    unit: str = ""
    si: Estimate | None = None

    @classmethod
    def _of(cls, value: complex, error: float, si_unit: tuple[float, str] | None = None) -> Estimate:
        return cls(value, error, si=si_unit and cls(si_unit[0] * value, si_unit[0] * error, si_unit[1]))

    @classmethod
    def _of_json(cls, entry: dict[str, Any]) -> Estimate:
        return cls(number(entry["value"]), entry["error"])

    def _map(self, function: Callable[[Any], Any]) -> Estimate:
        """For a function that moves no two values further apart."""
        in_si = None if self.si is None else self.si._map(function)
        return Estimate(function(self.value), self.error, self.unit, in_si)

    __add__, __radd__ = _method(operator.add), _method(operator.add, True)
    __sub__, __rsub__ = _method(operator.sub), _method(operator.sub, True)
    __mul__, __rmul__ = _method(operator.mul), _method(operator.mul, True)
    __truediv__, __rtruediv__ = _method(operator.truediv), _method(operator.truediv, True)
    __pow__, __rpow__ = _method(operator.pow), _method(operator.pow, True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    # NumPy's numbers then leave their arithmetic to this class, as Python's do.
    __array_priority__ = 1.0

    def __eq__(self, other: object) -> Operand:
        """It equals a number if its value does, and another estimate if their errors and units are equal too."""
        return vars(self) == vars(other) if isinstance(other, Estimate) else self.value == other

    def __ne__(self, other: object) -> Operand:
        return vars(self) != vars(other) if isinstance(other, Estimate) else self.value != other

    def __hash__(self) -> int:
        return hash(self.value)

    def __neg__(self) -> Estimate:
        return self._map(operator.neg)

    def __pos__(self) -> Estimate:
        return self

    def __abs__(self) -> Estimate:
        return self._map(abs)

    @property
    def real(self) -> Estimate:
        """The real part."""
        return self._map(lambda value: value.real)

    @property
    def imag(self) -> Estimate:
        """The imaginary part."""
        return self._map(lambda value: value.imag)

    def conjugate(self) -> Estimate:
        """The complex conjugate."""
        return self._map(lambda value: value.conjugate())

    def __float__(self) -> float:
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)

    def __round__(self, digits: int | None = None) -> float:
        return round(float(self), digits)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        import numpy as np

        return np.array(self.value, dtype=dtype)

    def __format__(self, specification: str) -> str:
        return format(self.value, specification) if specification else repr(self)

    def __repr__(self) -> str:
        return f"{self.value:.12g} ± {self.error:.1e} {self.unit}".rstrip()
