"""A shop without its orders as plain tables, for the editor and for a workbook."""

from jsp.writers.shop_tables.layout import SHEETS, Tables
from jsp.writers.shop_tables.rows import shop_tables
from jsp.writers.shop_tables.workbook import shop_workbook

__all__ = ["SHEETS", "Tables", "shop_tables", "shop_workbook"]
