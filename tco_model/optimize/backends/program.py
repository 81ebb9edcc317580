"""A mixed-integer linear program as sparse arrays: what the formulation writes and every solver reads."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from tco_model.data import Flags, Floats, Indices


class Family(NamedTuple):
    """Columns or rows of one kind. Their labels are made on demand, as most solves never need them."""

    name: str
    size: int
    label: Callable[[int], object]


def family(name: str, members: Sequence[object]) -> Family:
    return Family(name, len(members), members.__getitem__)


class Terms(NamedTuple):
    """Coefficients for a family of rows, which are numbered from 0. Scalars broadcast."""

    rows: ArrayLike
    columns: ArrayLike
    coefficients: ArrayLike = 1.0


@dataclass(frozen=True, kw_only=True)
class Program:
    """Minimise cost · x + offset, with row_lower ≤ matrix · x ≤ row_upper and lower ≤ x ≤ upper."""

    cost: Floats
    offset: float
    lower: Floats
    upper: Floats
    integer: Flags
    matrix: csr_array
    row_lower: Floats
    row_upper: Floats
    column_families: tuple[Family, ...]
    row_families: tuple[Family, ...]

    def columns_named(self, *names: str) -> Indices:
        return _members(self.column_families, names)

    def rows_named(self, *names: str) -> Indices:
        return _members(self.row_families, names)

    def column_names(self) -> list[str]:
        return _names(self.column_families)

    def row_names(self) -> list[str]:
        return _names(self.row_families)

    def within(self, box: "Box") -> tuple["Program", Indices]:
        """The program in a box, less the columns held at 0 and the rows that this empties, and the columns kept."""
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[: len(box.lower)], upper[: len(box.upper)] = box
        columns = np.flatnonzero((lower != 0) | (upper != 0))
        matrix = self.matrix[:, columns]
        least = matrix.maximum(0) @ lower[columns] + matrix.minimum(0) @ upper[columns]
        most = matrix.maximum(0) @ upper[columns] + matrix.minimum(0) @ lower[columns]
        rows = np.flatnonzero((least < self.row_lower) | (most > self.row_upper))
        smaller = replace(
            self,
            cost=self.cost[columns],
            lower=lower[columns],
            upper=upper[columns],
            integer=self.integer[columns],
            matrix=matrix[rows],
            row_lower=self.row_lower[rows],
            row_upper=self.row_upper[rows],
            column_families=(),
            row_families=(),
        )
        return smaller, columns


class Box(NamedTuple):
    """Narrower bounds for a program's columns."""

    lower: Floats
    upper: Floats


def _names(families: Sequence[Family]) -> list[str]:
    """Like `tickets(KL_AMS)`: distinct, and of the characters that every reader of model files accepts."""
    names, seen = [], Counter[str]()
    for each in families:
        for number in range(each.size):
            label = normalize("NFKD", str(each.label(number))).encode("ascii", "ignore").decode()
            name = f"{each.name}({'_'.join(re.findall('[A-Za-z0-9]+', label))[:150]})"
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name}{seen[name]}")
    return names


def _members(families: Sequence[Family], names: Sequence[str]) -> Indices:
    return np.flatnonzero(np.repeat([each.name in names for each in families], [each.size for each in families]))


class Builder:
    def __init__(self) -> None:
        self.offset = 0.0
        self._column_families: list[Family] = []
        self._row_families: list[Family] = []
        self._columns = [np.empty((4, 0))]
        self._rows = [np.empty((2, 0))]
        self._entries = [(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))]
        self._width = self._height = 0

    def columns(
        self,
        kind: Family,
        *,
        cost: ArrayLike = 0,
        lower: ArrayLike = 0,
        upper: ArrayLike = 1,
        integer: ArrayLike = False,
    ) -> Indices:
        self._column_families.append(kind)
        self._columns.append(_stack(kind.size, cost, lower, upper, integer))
        self._width += kind.size
        return np.arange(self._width - kind.size, self._width)

    def rows(self, kind: Family, *terms: Terms, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> None:
        for term in terms:
            rows, columns, values = np.broadcast_arrays(*(np.atleast_1d(part) for part in term))
            self._entries.append((rows.astype(np.int32) + self._height, columns.astype(np.int32), values.astype(float)))
        self._row_families.append(kind)
        self._rows.append(_stack(kind.size, lower, upper))
        self._height += kind.size

    def integer_sums(self, kind: Family, terms: Terms, *, upper: ArrayLike = 1) -> Indices:
        """Integer columns, each equal to a sum of others."""
        sums = self.columns(kind, upper=upper, integer=True)
        self.rows(
            kind._replace(name=f"define_{kind.name}"), terms, Terms(np.arange(kind.size), sums, -1), lower=0, upper=0
        )
        return sums

    def build(self) -> Program:
        cost, lower, upper, integer = np.hstack(self._columns)
        row_lower, row_upper = np.hstack(self._rows)
        rows, columns, values = (np.concatenate(part) for part in zip(*self._entries, strict=True))
        matrix = csr_array((values, (rows, columns)), shape=(self._height, self._width))
        matrix.eliminate_zeros()
        return Program(
            cost=cost,
            offset=self.offset,
            lower=lower,
            upper=upper,
            integer=integer.astype(bool),
            matrix=matrix,
            row_lower=row_lower,
            row_upper=row_upper,
            column_families=tuple(self._column_families),
            row_families=tuple(self._row_families),
        )


def _stack(size: int, *parts: ArrayLike) -> Floats:
    return np.array([np.broadcast_to(np.asarray(part, dtype=float), size) for part in parts])
