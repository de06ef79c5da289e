"""Zip archives and Excel workbooks, written without the libraries that eaplugin reads them with."""

import datetime as dt
import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_EXCEL_DAY_ZERO = dt.datetime(1899, 12, 30)
#: The cell styles 1 and 2 have Excel's formats for a date with a time, and for a time.
_STYLES = (
    f'<styleSheet xmlns="{_MAIN}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="20"/></cellXfs>'
    "</styleSheet>"
)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    """`files` has each member's text or bytes by its name."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return stream.getvalue()


def _cell(place, value):
    if value is None:
        return ""
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    if isinstance(value, dt.datetime):
        return f'<c r="{place}" s="1"><v>{(value - _EXCEL_DAY_ZERO) / dt.timedelta(days=1)}</v></c>'
    if isinstance(value, dt.timedelta):
        return f'<c r="{place}" s="2"><v>{value / dt.timedelta(days=1)}</v></c>'
    return f'<c r="{place}"><v>{value}</v></c>'


def sheet_xml(rows):
    """Rows of up to 26 cells: text, numbers, datetimes, times of day as timedeltas, or None."""
    lines = []
    for number, row in enumerate(rows, 1):
        cells = (_cell(f"{chr(ord('A') + column)}{number}", value) for column, value in enumerate(row))
        lines.append(f'<row r="{number}">{"".join(cells)}</row>')
    return f'<worksheet xmlns="{_MAIN}"><sheetData>' + "\n".join(lines) + "</sheetData></worksheet>"


def workbook(sheets):
    """`sheets` has each sheet's rows, or its XML, by its name."""
    numbers = range(1, len(sheets) + 1)
    listed = (f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="r{n}"/>' for n, name in enumerate(sheets, 1))
    links = (f'<Relationship Id="r{n}" Type="{_OFFICE}/worksheet" Target="worksheets/sheet{n}.xml"/>' for n in numbers)
    main_link = f'<Relationship Id="r1" Type="{_OFFICE}/officeDocument" Target="xl/workbook.xml"/>'
    book = f'<workbook xmlns="{_MAIN}" xmlns:r="{_OFFICE}"><sheets>{"".join(listed)}</sheets></workbook>'
    files = {
        "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}">{main_link}</Relationships>',
        "xl/workbook.xml": book,
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}">{"".join(links)}</Relationships>',
        "xl/styles.xml": _STYLES,
    }
    for number, rows in enumerate(sheets.values(), 1):
        files[f"xl/worksheets/sheet{number}.xml"] = rows if isinstance(rows, str | bytes) else sheet_xml(rows)
    return zipped(files)
