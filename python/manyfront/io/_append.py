"""Adding rows to the bytes of a table, so that all else in it stays as it is."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Collection, Iterator
from typing import Any
from xml.dom import minidom

from ._bytes import decoded
from ._columns import Cells
from ._workbook import Place
from ._write import csv_cell, workbook_content

Rows = list[dict[int, Any]]  # the cells to fill, by their place among the table's columns
_CODECS = "utf_8", "cp1252", "latin_1", "utf_16_le", "utf_16_be", "utf_32_le", "utf_32_be"


def with_text_rows(data: bytes, cells: Cells, rows: Rows, mark: str) -> bytes:
    """In the file's own encoding, delimiter, decimal `mark` and line ending."""
    text, added = decoded(data), io.StringIO()
    codec = next((one for one in _CODECS if data.endswith(codecs.encode(text, one, "replace"))), "")
    if not codec or text.lstrip("\ufeff \r\n").startswith(("[", "{")):
        raise ValueError("it is no plain table")
    ending = re.search(r"\r\n|\r|\n|$", text)[0] or "\n"  # type: ignore[index]
    added.write(ending * (not text.endswith(("\r", "\n"))))
    writer = csv.writer(added, delimiter=cells.delimiter, lineterminator=ending)
    for row in rows:
        line = [""] * cells.width
        for j, value in row.items():
            line[cells.places[j]] = (
                repr(value).replace(".", mark) if type(value) is float else csv_cell(value, "")
            )
        writer.writerow(line)
    return data + added.getvalue().encode(codec)


def with_workbook_rows(
    data: bytes, cells: Cells, rows: Rows, last: int, reserved: Collection[int]
) -> bytes:
    """In the first lines after the `last` whose `reserved` columns are free, with its formats.

    It edits the XML of the sheet. openpyxl would drop charts, and the values of all formulas.
    """
    assert cells.sheet is not None
    written = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(written, "w") as new:
        if any(name.startswith("_xmlsignatures/") for name in old.namelist()):
            raise ValueError("it is signed")
        sheet = _SheetXML(old.read(cells.sheet.part), cells.sheet)
        columns = [{cells.places[j]: value for j, value in row.items()} for row in rows]
        end = sheet.fill(columns, last, {cells.places[j] for j in reserved})
        relations = cells.sheet.part.replace("worksheets/", "worksheets/_rels/") + ".rels"
        linked = old.read(relations).decode() if relations in old.namelist() else ""
        for entry in old.infolist():
            content = sheet.as_bytes() if entry.filename == cells.sheet.part else old.read(entry)
            if "tables/" in entry.filename and entry.filename.removeprefix("xl") in linked:
                ending_there = rb'(<(?:\w+:)?(?:table|autoFilter)\s[^>]*?ref="\w+:[A-Z]+)%d"' % last
                content = re.sub(ending_there, rb'\g<1>%d"' % end, content)
            new.writestr(entry, content)
    return written.getvalue()


class _SheetXML:
    """The document keeps its own prefixes, which Excel needs and ElementTree would rename."""

    def __init__(self, xml: bytes, place: Place) -> None:
        self._document, self._place = minidom.parseString(xml), place
        self._data = self._document.getElementsByTagNameNS("*", "sheetData")[0]
        self._rows = {int(row.getAttribute("r")): row for row in _children(self._data, "row")}

    def fill(self, rows: Rows, last: int, reserved: set[int]) -> int:
        """It returns the last line that it has filled."""
        from openpyxl.utils import get_column_letter

        above = _cells_of(self._rows[last]) if last > self._place.header_line else {}
        line = last
        for values in rows:
            line += 1
            while not self._is_free(line, set(values), reserved):
                line += 1
            if line not in self._rows:
                self._rows[line] = self._inserted(self._data, "row", self._rows, line, str(line))
            row, cells = self._rows[line], _cells_of(self._rows[line])
            if row.hasAttribute("spans"):
                row.removeAttribute("spans")
            for j in sorted({*values, *above} - {*cells}):
                cells[j] = self._inserted(row, "c", cells, j, f"{get_column_letter(j + 1)}{line}")
                if j in above and above[j].hasAttribute("s"):
                    cells[j].setAttribute("s", above[j].getAttribute("s"))
            for j, cell in cells.items():
                if j in values or any(_children(cell, "f")):  # a formula's value is out of date
                    self._set(cell, values.get(j))
        for size in self._document.getElementsByTagNameNS("*", "dimension"):
            corner = re.sub(r"\d+$", str(max(self._rows)), size.getAttribute("ref").split(":")[-1])
            size.setAttribute("ref", f"A1:{corner}")
        return line

    def as_bytes(self) -> bytes:
        return self._document.toxml("utf-8", standalone=True)

    def _is_free(self, line: int, filled: set[int], reserved: set[int]) -> bool:
        """A formula may wait in an output's cell, unless it sums up a range."""
        for j, cell in _cells_of(self._rows[line]).items() if line in self._rows else ():
            formulas = [
                one.toxml().partition(">")[2].rpartition("<")[0] for one in _children(cell, "f")
            ]
            is_waiting = j not in filled and formulas and ":" not in formulas[0]
            if (
                j in reserved
                and not is_waiting
                and any(one.hasChildNodes() for one in cell.childNodes)
            ):
                return False
        return True

    def _set(self, cell: Any, value: Any) -> None:
        for old in [*_children(cell, "v"), *_children(cell, "is")]:
            cell.removeChild(old)
        content, kind = workbook_content(value)
        cell.setAttribute("t", "inlineStr" if kind == "s" else kind)
        if content is not None:
            parent = cell.appendChild(self._element("is")) if kind == "s" else cell
            holder = parent.appendChild(self._element("t" if kind == "s" else "v"))
            holder.appendChild(
                self._document.createTextNode(str(int(content) if kind == "b" else content))
            )
            if kind == "s":
                holder.setAttribute("xml:space", "preserve")

    def _inserted(self, parent: Any, tag: str, others: dict[int, Any], key: int, name: str) -> Any:
        element = self._element(tag)
        element.setAttribute("r", name)
        following = min((one for one in others if one > key), default=-1)
        return parent.insertBefore(element, others.get(following))

    def _element(self, tag: str) -> Any:
        name = f"{self._data.prefix}:{tag}" if self._data.prefix else tag
        return self._document.createElementNS(self._data.namespaceURI, name)


def _children(parent: Any, tag: str) -> Iterator[Any]:
    return (child for child in parent.childNodes if child.localName == tag)


def _cells_of(row: Any) -> dict[int, Any]:
    """By their columns, from 0."""
    from openpyxl.utils import column_index_from_string

    letters = ((cell.getAttribute("r").rstrip("0123456789"), cell) for cell in _children(row, "c"))
    return {column_index_from_string(name) - 1: cell for name, cell in letters}
