"""Damaged files must be read or refused with a message, and never end in a traceback or a hang."""

from benchmarks.fuzzing.running import fuzzing

__all__ = ["fuzzing"]
