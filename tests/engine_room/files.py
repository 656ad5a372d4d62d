"""Saves sheets as a workbook or as CSV."""

import csv
from datetime import date

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter


def save(path, sheets, ship):
    if path.suffix.lower() != ".csv":
        _save_workbook(path, sheets)
    elif len(sheets) == 1:
        _save_csv(path, sheets[0], ship)
    else:
        raise ValueError("This layout has several sheets, and a CSV file holds one.")


def _save_workbook(path, sheets):
    book = Workbook()
    book.remove(book.active)
    bold = Font(name="Calibri", size=11, bold=True)
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        for row, cells in enumerate(sheet.rows, 1):
            for column, value in enumerate(cells, 1):
                if value is not None:
                    page.cell(row, column, value)
        for row in sheet.bold:
            for column in range(1, len(sheet.rows[row - 1]) + 1):
                page.cell(row, column).font = bold
        for span in sheet.merged:
            page.merge_cells(span)
        for column, width in enumerate(sheet.widths, 1):
            page.column_dimensions[get_column_letter(column)].width = width
    book.save(path)


def _save_csv(path, sheet, ship):
    """One line for each row, so that lines and rows have the same numbers."""

    def text(value):
        if isinstance(value, date):
            return f"{value:{ship.date_format}}"
        return "" if value is None else str(value).replace("\n", " ")

    with path.open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.writer(file, delimiter=";" if ship.seed % 2 else ",")
        writer.writerows([text(value) for value in cells] for cells in sheet.rows)
    sheet.name = None
