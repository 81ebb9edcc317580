"""What can go wrong in a solve."""


class NoPlanError(Exception):
    """No plan obeys the sourcing rules."""


class SolverError(Exception):
    """The solver gave no usable plan, although one may exist."""


class SolverUnavailableError(SolverError):
    """The solver is not installed, has no licence, or its licence is too small for the model."""

    def __init__(self, reason: str, detail: str = "") -> None:
        super().__init__(f"{reason} ({detail})" if detail else reason)
        self.reason = reason
