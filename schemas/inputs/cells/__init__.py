"""Text to numbers, dates and words."""

from schemas.inputs.cells.casting import Locale, cast_cells, with_currency_column
from schemas.inputs.cells.currencies import FORMATTED_AS, is_common_code, unit_in_title
from schemas.inputs.cells.dates import NO_YEAR, read_days
from schemas.inputs.cells.distinct_texts import TEXT, distinct, is_repeated, per_name, per_text, spread
from schemas.inputs.cells.numbers import STORED_NUMBER
