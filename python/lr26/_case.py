"""Cases, and the values of their keys."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from . import _core
from ._errors import InputError
from ._linear import warn_of_doubtful_units
from ._units import measured, with_unit

Keys: TypeAlias = Mapping[str, Any]
CaseLike: TypeAlias = "Case | str | os.PathLike[str] | Keys"


def is_symbolic(value: object) -> bool:
    """Whether it is a SymPy expression, told without importing SymPy."""
    return hasattr(value, "free_symbols") and not isinstance(value, type)


def setting(key: str, value: object) -> str | float:
    """A value in the form that `--set` takes."""
    if isinstance(value, str | float):
        return value
    try:
        item, symbol = measured(value)
    except InputError as error:
        raise InputError(f"`{key}`: {error}") from None
    if is_symbolic(item):
        from ._formula import formula

        return f"({formula(key, item)}) {symbol}" if symbol else formula(key, item)
    if symbol:
        item = with_unit(item, symbol)
    if hasattr(item, "tolist"):
        item = item.tolist()
    elif hasattr(item, "values") and hasattr(item, "dims"):
        item = item.values.tolist()
    if isinstance(item, list | tuple):
        ends = (setting(key, end) for end in item)
        return (
            "["
            + ", ".join(
                json.dumps(end, ensure_ascii=False) if isinstance(end, str) else repr(float(end)) for end in ends
            )
            + "]"
        )
    if isinstance(item, str):
        return item
    if isinstance(item, bool) and key.strip().lower().endswith(".closed"):
        return str(item).lower()
    if isinstance(item, bool | complex) or not hasattr(item, "__float__"):
        raise InputError(f"`{key}` cannot be {value!r}\nhelp: give a real number, text, or two ends of a span")
    return float(item)


def flattened(keys: Keys, table: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of nested dicts, with its dotted path."""
    if not isinstance(keys, Mapping):
        raise InputError(f"keys are a dict, not {keys!r}\nhelp: write {{'walls.inner.evaporation': 1}}")
    for name, value in keys.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{table}{name}.")
        else:
            yield f"{table}{name}", value


def settings(pairs: Iterable[tuple[str, Any]]) -> list[tuple[str, str | float]]:
    return [(key, setting(key, value)) for key, value in pairs if value is not None]


def core_case(case: CaseLike, keys: Keys | None, keywords: Keys, vary: Keys | None = None) -> _core.Case:
    """A case with some keys removed or set. A file may be wrong in those, and in those that a study will `vary`."""
    changes = [*flattened({} if keys is None else keys), *flattened(keywords)]
    given = [*changes, *flattened({} if vary is None else vary)]
    if isinstance(case, Case):
        core = case._core
    elif isinstance(case, Mapping):
        core = _core.Case.of(settings(flattened(case)))
        given += flattened(case)
    elif isinstance(case, str) and "\n" in case:
        core = _core.Case.parse(case)
    elif isinstance(case, str | os.PathLike):
        core = _core.Case.open(case, [key for key, _ in given])
    else:
        raise InputError(f"{case!r} is not a case\nhelp: give a shipped name, a path, a dict or a Case")
    if changes:
        core = core.changed([key for key, value in changes if value is None], settings(changes))
    warn_of_doubtful_units(core, given)
    return core


class Case:
    """A problem, held as the keys of a case file. It does not change; `str` gives the file.

    `Case(case, keys, **keywords)` is `case` with those keys set. `case` may also be the text of a file.
    """

    __slots__ = ("_core",)

    def __init__(self, case: CaseLike, keys: Keys | None = None, **keywords: object) -> None:
        self._core: _core.Case = core_case(case, keys, keywords)

    @classmethod
    def _of(cls, core: _core.Case) -> Case:
        case = cls.__new__(cls)
        case._core = core
        return case

    def with_keys(self, keys: Keys | None = None, **keywords: object) -> Case:
        """This case with some keys set."""
        return Case(self, keys, **keywords)

    def without(self, *keys: str) -> Case:
        """This case with some keys or whole tables removed."""
        return Case(self, dict.fromkeys(keys))

    def get(self, key: str) -> str | float | tuple[float, float] | None:
        """The value that the case gives a key, or `None`."""
        return self._core.get(key)

    def __getitem__(self, key: str) -> str | float | tuple[float, float]:
        value = self.get(key)
        if value is None:
            raise KeyError(key)
        return value

    def __contains__(self, key: str) -> bool:
        return self.get(key) is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[type[Case], tuple[str]]:
        return Case, (f"{self}\n",)

    def __str__(self) -> str:
        return self._core.text()

    def __repr__(self) -> str:
        return f"<lr26.Case {self.get('title') or self.get('geometry.kind')!r}>"


def cases() -> dict[str, str]:
    """The shipped cases: each name, with the text of its file."""
    return dict(_core.shipped())
