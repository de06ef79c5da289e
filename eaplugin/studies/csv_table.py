"""Writing a study's table as a CSV file that a spreadsheet opens safely."""

from pathlib import Path

import pandas as pd

from eaplugin.ingest.csv_output import as_cell


def write_table(table: pd.DataFrame, path: Path) -> None:
    """Write a CSV in UTF-8, with the mark that Excel needs if any letter is not ASCII."""
    safe = table.map(lambda cell: as_cell(cell) if isinstance(cell, str) else cell).rename(columns=as_cell)
    text = safe.to_csv(index=False, lineterminator="\n", float_format="%.10g")
    path.write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig"))
