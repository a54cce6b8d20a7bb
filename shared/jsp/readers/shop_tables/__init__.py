"""Read a shop's tables, as the editor or a workbook has them, and merge two planners' edits."""

from jsp.readers.shop_tables.cells import CellFault
from jsp.readers.shop_tables.document import parse_tables
from jsp.readers.shop_tables.merging import Collision, merge_tables
from jsp.readers.shop_tables.workbook import tables_in

__all__ = ["CellFault", "Collision", "merge_tables", "parse_tables", "tables_in"]
