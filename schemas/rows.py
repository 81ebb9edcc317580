"""The two shapes in which rows pass between rooms."""

from typing import Any

import polars as pl

Row = dict[str, Any]
Tables = dict[str, pl.DataFrame]
