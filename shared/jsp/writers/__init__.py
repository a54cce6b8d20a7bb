"""A plan as files for the floor, and the workbook that shows how to describe a shop."""

from jsp.writers.template import template_workbook
from jsp.writers.text import to_csv, to_json
from jsp.writers.workbook import to_xlsx

__all__ = ["template_workbook", "to_csv", "to_json", "to_xlsx"]
