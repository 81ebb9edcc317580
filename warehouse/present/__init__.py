"""Answers as their readers get them: JSON, a model file, the terminal and the reports."""

from warehouse.present.json_output import about_year, as_json, check_as_json
from warehouse.present.model_file import write_model
