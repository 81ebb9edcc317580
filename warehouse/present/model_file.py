"""A case's program as an MPS or LP file, for another solver or for reading."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from schemas.problems import BadInputError, Problem
from tco_model import Case
from tco_model.optimize.backends import load_highs
from tco_model.optimize.milp import Formulation
from tco_model.rules import margin_of


def write_model(case: Case, path: Path) -> None:
    """The file's ending picks the format. Its objective is the TCO, in the workspace's currency."""
    if path.suffix not in (".lp", ".mps"):
        raise BadInputError([Problem(column="--write-model", value=str(path), message="must end in .lp or .mps.")])
    formulation = Formulation(case, margin_of(case))
    program = formulation.program()
    solver = load_highs(replace(program, cost=program.cost * formulation.unit, offset=0.0))
    # Readers of LP files disagree about a constant in the objective, so it becomes a column that is always 1.
    solver.addCol(program.offset * formulation.unit, 1, 1, 0, np.empty(0, np.int32), np.empty(0))
    for column, name in enumerate([*program.column_names(), "fixed_costs"]):
        solver.passColName(column, name)
    for row, name in enumerate(program.row_names()):
        solver.passRowName(row, name)
    path.write_bytes(b"")  # HiGHS would not say why it cannot write there
    if solver.writeModel(str(path)).name == "kError":
        raise OSError(f"{path} could not be written.")
