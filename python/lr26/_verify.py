"""Compares functions, SymPy expressions, formulas and tables with the solution."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from . import _core
from ._case import CaseLike, Keys, core_case, is_symbolic, setting
from ._errors import InputError, warn
from ._linear import warn_of_doubtful_units
from ._reports import Verification
from ._sweep import variations
from ._tables import is_table, table_text
from ._units import measured

Function = Callable[..., Any]
# SymPy works to this many digits where double precision overflows, or where NumPy lacks a function.
DIGITS = 30


def point_by_point(function: Function, columns: Sequence[Any]) -> list[complex]:
    return [complex(function(*point)) for point in zip(*(column.tolist() for column in columns), strict=True)]


def of_function(function: Function) -> tuple[list[str], Function]:
    """The variables that a function names, and the function on arrays of them."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        raise InputError(f"{function!r} does not name its variables\nhelp: write lambda y: f(y)") from None
    needed = [own for own in parameters if own.default is own.empty and "VAR" not in own.kind.name]

    def call(*values: object) -> object:
        named = {own.name: value for own, value in zip(needed, values, strict=True) if own.kind != own.POSITIONAL_ONLY}
        return function(*values[: len(values) - len(named)], **named)

    def on_arrays(*columns: object) -> object:
        try:
            return call(*columns)
        except (TypeError, ValueError):
            # It may be written for numbers, with `math` or an `if`. A fault of its own comes back here too.
            if not columns:
                raise
        return point_by_point(call, columns)

    return [own.name for own in needed], on_arrays


def of_expression(expression: Any) -> tuple[list[str], Function]:  # noqa: ANN401 - SymPy has no types
    """The same for a SymPy expression."""
    import mpmath
    import numpy as np
    import sympy

    symbols = sorted(expression.free_symbols, key=str)
    expression = expression.doit()
    expression = expression.xreplace({root: root.evalf(DIGITS) for root in expression.atoms(sympy.CRootOf)})

    def slowly(*point: float) -> complex:
        try:
            with mpmath.workdps(DIGITS):
                return complex(exact(*map(mpmath.mpf, point)))
        except (ZeroDivisionError, OverflowError):
            return complex("nan")

    def on_arrays(*columns: Any) -> object:  # noqa: ANN401
        if not columns:
            return complex(expression.evalf(DIGITS))
        try:
            values = np.array(np.broadcast_to(sympy.lambdify(symbols, expression)(*columns), columns[0].shape), complex)
        except (NameError, TypeError, NotImplementedError):
            values = np.full(columns[0].shape, np.nan, complex)
        lost = ~np.isfinite(values)
        values[lost] = point_by_point(slowly, [column[lost] for column in columns])
        return values

    exact = sympy.lambdify(symbols, expression, "mpmath")
    return [str(symbol) for symbol in symbols], on_arrays


def is_profile(function: object) -> bool:
    """Whether it is a spline or a polynomial. Those call their variable `x`, whatever it stands for."""
    modules = (kind.__module__ for kind in type(function).__mro__)
    return any(module.startswith(("scipy.interpolate", "numpy.polynomial")) for module in modules) or (
        type(function).__name__ == "poly1d"
    )


def span_of(spline: Any) -> tuple[float, float] | None:  # noqa: ANN401 - SciPy's splines share no type
    """The ends of the data that a spline goes through. Beyond them it only guesses."""
    import numpy as np

    if hasattr(spline, "ev") or len(getattr(spline, "grid", ())) > 1:
        raise InputError("a spline in two variables does not name them\nhelp: write lambda r, theta: ... around it")
    if hasattr(spline, "get_knots"):
        places = spline.get_knots()
    elif hasattr(spline, "t") and hasattr(spline, "k"):
        places = spline.t[spline.k : len(spline.t) - spline.k]
    else:
        places = next((getattr(spline, name) for name in ("x", "xi", "grid") if hasattr(spline, name)), None)
    return None if places is None else (float(np.min(places)), float(np.max(places)))


def bare(name: str, value: object) -> Any:  # noqa: ANN401 - a number or an array
    numbers, symbol = measured(value)
    if symbol:
        raise InputError(
            f"the claim for {name} is in {symbol}, and not in the paper's units\n"
            "help: give a table, whose columns may have units"
        )
    return numbers


def claim(name: str, expected: object, across: str) -> _core._Claim:
    """`across` is the coordinate y or r."""
    import numpy as np

    function: Function
    span = None
    if is_symbolic(expected):
        variables, function = of_expression(expected)
    elif callable(expected) and is_profile(expected):
        variables, function, span = [across], expected, span_of(expected)
    elif callable(expected):
        variables, function = of_function(expected)
    elif isinstance(value := bare(name, expected), complex):
        variables, function = [], lambda: value
    else:
        return f"{name} = {setting(name, value)}"

    def on_bytes(columns: list[bytearray]) -> bytes:
        # A value that is not finite gets the command's own message.
        with np.errstate(all="ignore"):
            return np.asarray(bare(name, function(*map(np.frombuffer, columns))), dtype=complex).tobytes()

    return name, variables, on_bytes, span


def reported(report: _core.Report) -> Verification:
    warn(report.warnings)
    return Verification(report)


def verify(
    case: CaseLike,
    expected: object,
    keys: Keys | None = None,
    *,
    vary: Mapping[str, Any] | None = None,
    tolerance: float | None = None,
    columns: Mapping[str | int, str | None] | None = None,
    **keywords: object,
) -> Verification:
    """Compares what you expect with the solution, to a relative `tolerance` (1e-6 by default).

    `expected` is one of two things:

    - A dict from fields or results to their claims: a function of the coordinates and `Kn` that it names, a SymPy
      expression in those, a formula as text, or a number. With a frequency a function or an expression may be complex.
      A SciPy spline is a profile in y or r, between the ends of its data. Each claim is checked at every
      combination of the values in `vary`.
    - A table: a dict of arrays, a `DataFrame`, a `Dataset`, or the path of a file. `columns` renames its columns as
      `--column` does. A column keeps its unit, if it is a quantity or has the attribute `units`.

    An exception in your function comes back as that exception.
    """
    core = core_case(case, keys, keywords, vary)
    if isinstance(expected, dict):
        warn_of_doubtful_units(core, expected.items())
    if isinstance(expected, str | os.PathLike) or is_table(expected):
        if vary:
            raise InputError("a table cannot be checked with `vary`\nhelp: give the table a column for each key")
        table = expected if isinstance(expected, str | os.PathLike) else (table_text(expected),)
        renamings = [f"{theirs}={ours or ''}" for theirs, ours in (columns or {}).items()]
        return reported(_core.verify_table(core, table, renamings, tolerance))
    if not isinstance(expected, Mapping):
        raise InputError(f"{expected!r} does not say what it stands for\nhelp: write {{'sigma_xy': lambda y: y}}")
    across = "y" if core.get("geometry.kind") == "channel" else "r"
    claims = [claim(str(name), own, across) for name, own in expected.items()]
    return reported(_core.verify(core, claims, variations(vary), tolerance))
