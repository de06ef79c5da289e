# RENAMED
from eaplugin.formats.logger.table import Table, header_line, table_from_text
from eaplugin.ingest.cells import Cells, FrameCells
from eaplugin.ingest.text import Text

__all__ = ["FrameCells", "csv_table", "header_line"]


def csv_table(text: Text, line: int) -> tuple[list[str], list[str], Cells]:
    table: Table = table_from_text(text, line)
    return list(table.labels), list(table.unit_row), table.cells
