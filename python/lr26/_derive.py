"""The closed form of a case, as SymPy objects. SymPy is imported only when they are asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property

from . import _core
from ._case import Case, CaseLike, Keys, core_case
from ._errors import InputError, warn
from ._estimate import Estimate, number
from ._probe import _UnknownField
from ._reports import Report
from ._symbolic import Expression, Json, exact


def _decimal(entry: float | list[float]) -> Expression:
    import sympy

    value = complex(number(entry))
    return sympy.Float(value.real) + sympy.I * sympy.Float(value.imag) if value else sympy.Integer(0)


class _Writer:
    """Writes one mode of the JSON report."""

    def __init__(self, report: Json, mode: Json) -> None:
        import sympy

        self.report, self.mode = report, mode
        self.r, self.knudsen = sympy.symbols([report["coordinate"], "Kn"])

    def function(self, term: Json, layer: Json | None) -> Expression:
        """A layer's exponential is 1 at its wall. Beside a Bessel function, it is taken at r = 0."""
        import sympy

        kind = term["function"]
        if kind == "log":
            return sympy.log(self.r)
        power = self.r ** term.get("power", 0) * self.knudsen ** term.get("knudsen_power", 0)
        if layer is None:
            return power
        rate, wall, inward = _decimal(layer["rate"]), exact(layer["position"]), int(layer["inward"])
        if kind == "power":
            return power * sympy.exp(-inward * rate / self.knudsen * (self.r - wall))
        z, order = rate * self.r / self.knudsen, term["order"]
        if kind == "sphericali":
            bessel = sympy.sqrt(sympy.pi / (2 * z)) * sympy.besseli(order + sympy.Rational(1, 2), z)
        else:
            bessel = getattr(sympy, kind)(order, z)
        return bessel * sympy.exp(inward * rate * wall / self.knudsen)

    def amplitude(self, variable: str) -> Expression:
        import sympy

        def of_term(term: Json, layer: Json | None) -> Expression:
            fraction = term["fractions"].get(variable)
            coefficient = sympy.Rational(*fraction) if fraction else _decimal(term["coefficients"][variable])
            return coefficient * self.function(term, layer)

        def of_solution(solution: Json) -> Expression:
            terms = (of_term(term, solution["layer"]) for term in solution["terms"] if variable in term["coefficients"])
            return sympy.Add(*terms) * (sympy.Symbol(solution["constant"]) if solution["constant"] else 1)

        return sympy.Add(*map(of_solution, self.mode["solutions"]))

    def shape(self, variable: str) -> Expression:
        """The function of the angle that an amplitude multiplies."""
        import sympy

        order = self.mode["orders"].get(self.report["angle"], 0)
        if order == 0:
            return sympy.Integer(1)
        angle, own = sympy.Symbol(self.report["angle"]), self.mode["variables"][variable]
        if self.report["geometry"] == "sphere":
            x = sympy.Dummy()
            derivative = sympy.diff(sympy.legendre(order, x), x, own["helicity"])
            return sympy.sin(angle) ** own["helicity"] * derivative.subs(x, sympy.cos(angle))
        cos, sin = sympy.cos(order * angle), sympy.sin(order * angle)
        return ((cos, sin), (sin, -cos))[self.mode["sine"]][own["is_odd"]]

    def field(self, name: str) -> Expression:
        import sympy

        shares = self.mode["fields"].get(name, {})
        return sympy.Add(*(exact(share) * self.shape(own) * self.amplitude(own) for own, share in shares.items()))


class _Formulas(Mapping[str, Expression]):
    """An expression for each name, which is written when it is first read."""

    def __init__(self, names: list[str], write: Callable[[str], Expression]) -> None:
        self._names, self._write = names, cache(write)

    def __getitem__(self, name: str) -> Expression:
        if name not in self._names:
            raise _UnknownField(f"this closed form has no field `{name}`\nhelp: it has {', '.join(self._names)}")
        return self._write(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<lr26 formulas for {', '.join(self._names)}>"


class Derivation(Report):
    """The exact solution of a case. A notebook typesets it."""

    def __init__(self, case: _core.Case, core: _core.Report) -> None:
        super().__init__(core)
        self._case = Case._of(case)
        self._expanded: Json = {"count": None}
        self.warning_names = [name for name, _ in core.warnings]
        """The name of each warning, such as `out_of_range`."""
        self.warnings = [text for _, text in core.warnings]
        """What to know before quoting it."""
        self.tolerance_met: bool = self.data["tolerance_met"]
        """Whether round-off leaves every result and field within the case's tolerance, and the grid agrees."""

    def __getstate__(self) -> dict[str, object]:
        """Expressions are written anew when they are next read."""
        cached = {name for name, own in vars(Derivation).items() if isinstance(own, cached_property)}
        return {name: value for name, value in vars(self).items() if name not in cached}

    @cached_property
    def _writers(self) -> list[_Writer]:
        return [_Writer(self.data, mode) for mode in self.data["modes"]]

    @cached_property
    def general(self) -> Mapping[str, Expression]:
        """Each field, in the coordinates, `Kn` and the constants `C1`, ..., `K1`, ..."""
        import sympy

        return _Formulas(self.data["field_names"], lambda name: sympy.Add(*(own.field(name) for own in self._writers)))

    @cached_property
    def constants(self) -> dict[Expression, complex]:
        """The value of each constant in this case, by its symbol."""
        import sympy

        solutions = [own for mode in self.data["modes"] for own in mode["solutions"] if own["constant"]]
        return {sympy.Symbol(own["constant"]): number(own["value"]) for own in solutions}

    @cached_property
    def fields(self) -> Mapping[str, Expression]:
        """Each field, with the constants and Kn put in."""
        import sympy

        values = {symbol: sympy.sympify(value) for symbol, value in self.constants.items()}
        values[sympy.Symbol("Kn")] = sympy.Float(self.data["knudsen"])
        return _Formulas(self.data["field_names"], lambda name: self.general[name].xreplace(values))

    @cached_property
    def amplitudes(self) -> list[dict[str, Expression]]:
        """For each `System` of `explain`, the general solution in its variables, and the unknowns of its walls."""

        def of_mode(writer: _Writer) -> dict[str, Expression]:
            walls = {f"{own['variable']}_{own['wall']}": _decimal(own["value"]) for own in writer.mode["wall_unknowns"]}
            return {name: writer.amplitude(name) for name in writer.mode["variables"]} | walls

        return [of_mode(writer) for writer in self._writers]

    @cached_property
    def results(self) -> dict[str, Estimate]:
        """Every result by name. Its error is that of round-off."""
        in_si = {
            name: Estimate(number(own["value"]), own["error"], own["unit"])
            for name, own in self.data.get("si", {}).items()
        }
        return {
            name: Estimate(number(own["value"]), own["error"], si=in_si.get(name))
            for name, own in self.data["results"].items()
        }

    @property
    def latex(self) -> str:
        """The same as LaTeX, for a document that uses `amsmath`."""
        return self._latex

    def coefficients(self, name: str, count: int) -> list[Estimate]:
        """The first `count` coefficients of a result's series in Kn, for a steady gas outside a sphere."""
        if name not in self.results:
            raise InputError(f"this closed form has no result `{name}`\nhelp: it has {', '.join(self.results)}")
        if count < 1:
            raise InputError(f"a series of {count} coefficients is out of range\nhelp: ask for 1 or more")
        if self._expanded["count"] != count:
            self._expanded = Report(_core.derive(self._case._core, count)).data | {"count": count}
        if name not in self._expanded["series"]:
            raise InputError(
                f"{name} has no power series, since it has a pole at or very near Kn = 0\n"
                "help: sweep the Knudsen number instead"
            )
        return list(map(Estimate, self._expanded["series"][name], self._expanded["series_errors"][name]))

    def series(self, name: str, count: int) -> Expression:
        """The polynomial in `Kn` with those coefficients. One that is within its error of 0 is left out."""
        import sympy

        terms = enumerate(self.coefficients(name, count))
        return sympy.Add(*(own.value * sympy.Symbol("Kn") ** k for k, own in terms if abs(own.value) > own.error))

    def _repr_html_(self) -> None:  # type: ignore[override]
        """A notebook would prefer HTML to the typeset forms."""

    def _repr_markdown_(self) -> str:
        return self._markdown

    def _repr_latex_(self) -> str:
        return self.latex


def derive(case: CaseLike, keys: Keys | None = None, **keywords: object) -> Derivation:
    """The closed form of a case in a moment system: its general solution, its constants and its results."""
    core = core_case(case, keys, keywords)
    report = _core.derive(core, None)
    warn(report.warnings)
    return Derivation(core, report)
