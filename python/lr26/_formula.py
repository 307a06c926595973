"""Writes a SymPy expression as a formula of a case. This module is imported only for one of those."""

from __future__ import annotations

from functools import reduce
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from ._errors import InputError

Expression = Any
# These are defined for every real argument.
TOTAL = (sympy.sin, sympy.cos, sympy.tanh, sympy.atan, sympy.erf, sympy.Abs, sympy.Min, sympy.Max)


def is_total(expression: Expression) -> bool:
    """Whether it is surely finite everywhere."""
    are_powers_whole = all(power.exp.is_Integer and power.exp >= 0 for power in expression.atoms(sympy.Pow))
    return are_powers_whole and all(isinstance(call, TOTAL) for call in expression.atoms(sympy.Function))


def confined(value: Expression, condition: Expression) -> Expression:
    """A branch with its variable held within the interval where it applies. Outside, it may be undefined."""
    if is_total(value) or len(condition.free_symbols) != 1:
        return value
    (variable,) = condition.free_symbols
    real = sympy.Dummy(real=True)
    try:
        region = condition.subs(variable, real).as_set()
    except (NotImplementedError, TypeError):
        return value
    if not isinstance(region, sympy.Interval):
        return value
    above = sympy.Function("max")(variable, region.inf) if region.inf.is_finite else variable
    return value.subs(variable, sympy.Function("min")(above, region.sup) if region.sup.is_finite else above)


class Printer(StrPrinter):  # type: ignore[misc]
    """SymPy's own text, but for what a formula spells in another way or lacks."""

    def truth(self, condition: Expression) -> str:
        """A formula that is 1 where a condition holds and else 0, on its boundary too: `step(0)` is 1/2."""
        if condition in (sympy.true, sympy.false):
            return "1" if condition else "0"
        if isinstance(condition, sympy.And):
            return "*".join(map(self.truth, condition.args))
        if isinstance(condition, sympy.Or):
            return reduce(lambda a, b: f"max({a}, {b})", map(self.truth, condition.args))
        if isinstance(condition, sympy.Not):
            return f"(1 - {self.truth(condition.args[0])})"
        if isinstance(condition, sympy.Eq):
            return self.truth(sympy.Not(sympy.Ne(*condition.args), evaluate=False))
        if isinstance(condition, sympy.Ne):
            return f"abs(sign({self._print(condition.lhs - condition.rhs)}))"
        if isinstance(condition, sympy.Rel):
            rounding = "floor" if condition.rel_op in ("<", ">") else "ceil"
            return f"{rounding}(step({self._print(condition.gts - condition.lts)}))"
        if isinstance(condition, sympy.ITE | sympy.Xor | sympy.Implies):
            return self.truth(condition.to_nnf())
        raise InputError(f"a formula cannot test {condition}\nhelp: use inequalities, joined by & and |")

    def _print_Piecewise(self, pieces: Expression) -> str:
        terms, earlier = [], sympy.false
        for value, condition in pieces.args:
            own = condition & ~earlier
            terms.append(f"{self.truth(own)}*({self._print(confined(value, own))})")
            earlier |= condition
        # Where no branch applies it is undefined, as 0/0 is.
        return f"(({' + '.join(terms)})/({self.truth(earlier)}))"

    def _print_Heaviside(self, step: Expression) -> str:
        argument, at_zero = step.args
        is_half = at_zero == sympy.S.Half
        return f"step({self._print(argument)})" if is_half else str(self._print(step.rewrite(sympy.Piecewise)))

    def _print_Max(self, call: Expression) -> str:
        name = type(call).__name__.lower()
        return str(reduce(lambda a, b: f"{name}({a}, {b})", map(self._print, call.args)))

    _print_Min = _print_Max

    def _print_Mod(self, call: Expression) -> str:
        value, period = (f"({self._print(own)})" for own in call.args)
        return f"({value} - {period}*floor({value}/{period}))"

    def _print_Abs(self, call: Expression) -> str:
        return f"abs({self._print(call.args[0])})"

    def _print_ceiling(self, call: Expression) -> str:
        return f"ceil({self._print(call.args[0])})"

    def _print_Exp1(self, _: Expression) -> str:
        return "e"

    def _print_Float(self, number: Expression) -> str:
        return repr(float(number))


def formula(key: str, expression: Expression) -> str | float:
    """The value that an expression gives a key."""
    if any(hasattr(part, "scale_factor") for part in sympy.preorder_traversal(expression)):
        raise InputError(f"`{key}` has a unit of SymPy's\nhelp: write it as text, as in '2.5 um', or use pint")
    expression = expression.doit()
    if expression.has(sympy.I):
        raise InputError(f"`{key}` cannot be {expression}\nhelp: give a real value")
    if not expression.free_symbols:
        return float(expression)
    return str(Printer().doprint(expression)).replace("**", "^")
