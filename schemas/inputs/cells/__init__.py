"""Text to numbers, dates and words."""

from schemas.inputs.cells.casting import cast_cells
from schemas.inputs.cells.cell_formats import FORMATTED_AS, as_shown
from schemas.inputs.cells.currencies import any_unit, code_in_column, codes_of, is_common_code, unit_in_title
from schemas.inputs.cells.dates import NO_YEAR, read_days, read_months
from schemas.inputs.cells.distinct_texts import TEXT, distinct, is_repeated, per_name, per_text, spread
from schemas.inputs.cells.iso_4217 import is_currency_code
from schemas.inputs.cells.locale import Locale
from schemas.inputs.cells.money import with_currency_column
from schemas.inputs.cells.numbers import DASH, STORED_NUMBER
