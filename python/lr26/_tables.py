"""Writes the tables of Python as the text that `verify` reads."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._units import measured


def is_table(expected: object) -> bool:
    """A dict is one if it has arrays, or only numbers of which some have a unit."""
    if any(hasattr(expected, name) for name in ("to_dataframe", "reset_index", "colnames")):
        return True
    columns = expected.values() if isinstance(expected, Mapping) else ()
    if any(isinstance(column, list | tuple | range) or getattr(column, "ndim", 0) > 0 for column in columns):
        return True
    return not any(callable(own) or isinstance(own, str) for own in columns) and any(
        measured(own)[1] for own in columns
    )


def columns_of(table: Any) -> dict[Any, Any]:  # noqa: ANN401 - a dict, a DataFrame, a Dataset or a QTable
    """Each column by its name, in a form that still has its unit."""
    if hasattr(table, "to_dataset"):
        if table.name is None:
            raise InputError("this array does not say what it stands for\nhelp: name it, as in array.rename('v_x')")
        table = table.to_dataset()
    if hasattr(table, "data_vars"):
        # A dimension such as `plane_r` only repeats its coordinate.
        names = [name for name, own in table.variables.items() if own.attrs.get("dimension") != name]
        return {name: table.variables[name].set_dims(dict(table.sizes)) for name in names}
    if hasattr(table, "reset_index") and any(name is not None for name in table.index.names):
        table = table.reset_index()
    return dict(table.items())


def of_column(name: object, column: Any) -> tuple[Any, str]:  # noqa: ANN401
    """A column's values, and the symbol of their unit."""
    import numpy as np

    if not isinstance(column, list | tuple):
        numbers, symbol = measured(column)
        return np.asarray(numbers), symbol
    cells = [measured(cell) for cell in column]
    symbols = {symbol for _, symbol in cells}
    if len(symbols) > 1:
        raise InputError(f"the cells of the column {name} differ in dimension\nhelp: give each the same kind of unit")
    return np.asarray([numbers for numbers, _ in cells]), "".join(symbols)


def table_text(table: object) -> str:
    """A table as the text of a CSV file. Complex columns are split in two, and NaN is an empty cell."""
    import numpy as np

    given = {str(name): of_column(name, column) for name, column in columns_of(table).items()}
    try:
        arrays = np.broadcast_arrays(*(values for values, _ in given.values()))
    except ValueError as cause:
        raise InputError(f"the columns of the table do not fit: {cause}\nhelp: give them one length") from None
    columns: dict[str, list[Any]] = {}
    for (name, (_, symbol)), array in zip(given.items(), arrays, strict=True):
        unit = f" [{symbol}]" if symbol and not name.endswith(("_si", "]")) else ""
        parts = {"_re": array.real, "_im": array.imag} if array.dtype.kind == "c" else {"": array}
        columns |= {f"{name}{suffix}{unit}": part.ravel().tolist() for suffix, part in parts.items()}
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([columns, *zip(*columns.values(), strict=True)])
    return text.getvalue()
