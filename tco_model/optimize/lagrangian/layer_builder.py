"""Puts a subproblem together, layer by layer."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, vstack

from tco_model.data import Flags, Floats, Indices
from tco_model.optimize.lagrangian.subproblem import Layer, Subproblem


class LayerBuilder:
    """One layer, while its groups and options are added. A column of −1 is none."""

    def __init__(self) -> None:
        self._groups: list[Floats] = []
        self._options: list[Indices] = []
        self.integral: list[Flags] = []
        self.sets: list[Floats] = [np.empty((3, 0))]
        self.rules_out: list[Floats] = [np.empty((3, 0))]

    def groups(
        self, parent: Indices, size: ArrayLike, optional: ArrayLike = False, needed_by: ArrayLike = -1
    ) -> Indices:
        first = sum(each.shape[1] for each in self._groups)
        self._groups.append(np.array(np.broadcast_arrays(parent, size, optional, needed_by), dtype=float))
        return first + np.arange(len(parent))

    def options(self, group: Indices, *columns: Indices, to: ArrayLike = 1.0, integral: bool = True) -> Indices:
        """An option in each of these groups, which sets one column from each of the arrays."""
        options = sum(map(len, self._options)) + np.arange(len(group))
        self._options.append(group)
        self.integral.append(np.full(len(group), integral))
        self.sets += [np.array(np.broadcast_arrays(options, each, to)) for each in columns]
        return options

    def rule_out(self, options: Indices, *columns: Indices) -> None:
        self.rules_out += [np.array(np.broadcast_arrays(options, each, 1.0)) for each in columns]

    def layer(self) -> Layer:
        parent, size, optional, needed_by = np.hstack(self._groups)
        return Layer(
            group=np.concatenate(self._options),
            parent=parent.astype(np.intp),
            optional=optional > 0,
            needed_by=needed_by.astype(np.intp),
            size=size,
        )


def assemble(builders: Sequence[LayerBuilder], width: int) -> tuple[Subproblem, csr_array, csr_array, Flags]:
    """The subproblem and, per option, the columns that it sets, those that it rules out, and whether it is integral."""
    layers = tuple(builder.layer() for builder in builders)
    shapes = [(len(layer.group), width) for layer in layers]
    sets = vstack([_matrix(builder.sets, shape) for builder, shape in zip(builders, shapes, strict=True)])
    rules_out = vstack([_matrix(builder.rules_out, shape) for builder, shape in zip(builders, shapes, strict=True)])
    integral = np.concatenate([each for builder in builders for each in builder.integral])
    return Subproblem(layers, np.arange(len(integral))), csr_array(sets), csr_array(rules_out), integral


def _matrix(parts: list[Floats], shape: tuple[int, int]) -> csr_array:
    entries = np.hstack(parts)
    rows, columns, values = entries[:, entries[1] >= 0]
    return csr_array((values, (rows.astype(np.int32), columns.astype(np.int32))), shape=shape)
