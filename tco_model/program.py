"""A mixed-integer linear program as sparse arrays: what the formulation writes and every solver reads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Role(IntEnum):
    """What a search may assume about a column or row. A solver that takes the whole program needs none of it."""

    CORE = auto()
    LOT = auto()  # a column that is 0 in nearly every solution
    DECISION = auto()  # a binary column that many lots depend on
    STEP = auto()  # a binary column that is a sum of lots
    COUNT = auto()  # an integer column that is a sum of lots
    DEFINITION = auto()  # the row that ties a step or count to its lots
    SUPPLY = auto()  # a row that lots compete to fill
    GATE = auto()  # Σ lots ≤ a decision
    CHOICE = auto()  # Σ decisions, in rising order, = an earlier decision
    RARE = auto()  # a row that seldom binds


class Family(NamedTuple):
    """Columns or rows of one kind. Their labels are made on demand, as most solves never need them."""

    name: str
    size: int
    label: Callable[[int], object]
    role: Role = Role.CORE


def family(name: str, members: Sequence[object], role: Role = Role.CORE) -> Family:
    return Family(name, len(members), members.__getitem__, role)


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

    def columns_of(self, *roles: Role) -> Indices:
        return _members(self.column_families, roles)

    def rows_of(self, *roles: Role) -> Indices:
        return _members(self.row_families, roles)


def _members(families: Sequence[Family], roles: Sequence[Role]) -> Indices:
    return np.flatnonzero(np.repeat([each.role in roles for each in families], [each.size for each in families]))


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
        self, kind: Family, *, cost: ArrayLike = 0, lower: ArrayLike = 0, upper: ArrayLike = 1, integer: bool = False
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

    def whole(self, kind: Family, terms: Terms, *, upper: ArrayLike = 1) -> Indices:
        """Integer columns, each equal to a sum of others."""
        sums = self.columns(kind, upper=upper, integer=True)
        self.rows(
            kind._replace(name=f"define_{kind.name}", role=Role.DEFINITION),
            terms,
            Terms(np.arange(kind.size), sums, -1),
            lower=0,
            upper=0,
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
