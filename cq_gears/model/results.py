"""Tables and plots as plain data, so that mechanisms need no drawing library."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np


@dataclass(frozen=True)
class Table:
    """Rows that share their columns. A column's name ends in its unit."""

    rows: Sequence[Mapping[str, Any]]

    @staticmethod
    def from_columns(**columns: np.ndarray) -> "Table":
        values = zip(*(column.tolist() for column in columns.values()), strict=True)
        return Table([dict(zip(columns, row, strict=True)) for row in values])

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.rows for name in row))

    def __getitem__(self, column: str) -> list[Any]:
        if column not in self.columns:
            raise KeyError(column)
        return [row.get(column) for row in self.rows]

    def to_csv(self) -> str:
        text = io.StringIO()
        writer = csv.DictWriter(text, self.columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows({name: _cell(value) for name, value in row.items()} for row in self.rows)
        return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return " ".join(str(item) for item in value)
    # A spreadsheet would run text that starts like a formula.
    if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
        return "'" + value
    return value


@dataclass(frozen=True)
class Series:
    label: str
    x: Any
    y: Any
    style: Literal["line", "dashed", "points"] = "line"


@dataclass(frozen=True)
class Plot:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series] = field(default_factory=list)
    equal_axes: bool = False

    @staticmethod
    def of(title: str, x_label: str, y_label: str, x: Any, y: Any) -> "Plot":
        """A plot of one curve."""
        return Plot(title, x_label, y_label, [Series("", x, y)])
