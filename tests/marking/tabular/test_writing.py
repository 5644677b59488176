import csv
import io

import pytest
from openpyxl import load_workbook

from marking.tabular import writing
from marking.tabular.writing import csv_bytes, xlsx_bytes

FORMULAS = ["=1+1", "+A1", "-A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "\n=1", "＝1"]


def from_csv(rows, delimiter=","):
    text = io.StringIO(csv_bytes(rows).decode("utf-8-sig"), newline="")
    return list(csv.reader(text, delimiter=delimiter))


def from_xlsx(row):
    return load_workbook(io.BytesIO(xlsx_bytes({"Marks": [["=head"], row]})))["Marks"]


@pytest.mark.parametrize("text", FORMULAS)
def test_csv_text_does_not_start_a_formula(text):
    [[cell]] = from_csv([[text]])
    assert cell.startswith("'")
    assert cell.replace("'", "") == text


def test_nor_in_a_spreadsheet_that_splits_at_semicolons():
    [cells] = from_csv([["s1", "x;=1+1;-SUM(A1)"]], delimiter=";")
    assert cells == ["s1,x", "'=1+1", "'-SUM(A1)"]


def test_csv_numbers_stay_numbers():
    row = [-1.5, 100, 0.1 + 0.2, -0.0, 1e-7, None, float("nan"), "-45.2", "0012", "Zoë, Z"]
    assert csv_bytes([row]).decode() == '\ufeff-1.5,100,0.3,0,0,,,-45.2,0012,"Zoë, Z"\r\n'
    assert csv_bytes([["a.b", 1.5]], ";", bom=False, decimal=",") == b"a.b;1,5\r\n"


def test_xlsx_text_is_kept_exactly_as_text_and_numbers_as_numbers():
    texts = [*FORMULAS, "#N/A", "0012345", "1/2"]
    sheet = from_xlsx([*texts, -1.5])
    assert [(c.value, c.data_type) for c in sheet[2]] == [*((t, "s") for t in texts), (-1.5, "n")]
    assert (sheet["A1"].value, sheet["A1"].data_type) == ("=head", "s")


def test_what_a_cell_cannot_hold_is_replaced_or_cut():
    row = ["a\0\x1b\ud800\uffffb", "x" * 40_000, "😀" * 20_000]
    expected = ["a" + "\ufffd" * 4 + "b", "x" * 32_000 + "…", "😀" * 16_000 + "…"]
    assert from_csv([row]) == [expected]
    assert [cell.value for cell in from_xlsx(row)[2]] == expected


def test_rows_that_overflow_a_sheet_go_on_to_another(monkeypatch):
    monkeypatch.setattr(writing, "_ROWS_ON_A_SHEET", 3)
    book = load_workbook(io.BytesIO(xlsx_bytes({"Marks": [["n"], [1], [2], [3]]})))
    assert [list(sheet.values) for sheet in book] == [[("n",), (1,), (2,)], [("n",), (3,)]]
