import contextlib
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.calc.blocks import Column, Quantity, Table
from engine.calc.errors import InputError
from engine.calc.units import Unit
from engine.exchange.tables import (
    limits,
    numbers_from,
    parse_text,
    read_table,
    table_as_text,
    write_table,
)

CLEAN = "id,b [mm],As [mm²],V [kN]\nMüller 1,127,1013,58.3\nB2,150.5,467,1047.18\n"
EXPECTED = [("Müller 1", 127, 1013, 58_300), ("B2", 150.5, 467, 1_047_180)]
UNITS = (Unit.LENGTH, Unit.AREA, Unit.FORCE)


def values(table):
    return [
        (row.text(0), *(round(table.number(row, i, u, table.unit_size(i, u)), 6) for i, u in enumerate(UNITS, 1)))
        for row in table.rows
    ]


def read(tmp_path, content, **options):
    (tmp_path / "table").write_bytes(content)
    return read_table(tmp_path / "table", **options)


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    assert values(read(tmp_path, CLEAN.replace("\n", line_end).encode(encoding))) == EXPECTED


def test_a_guessed_code_page_is_noted(tmp_path):
    table = read(tmp_path, "Образец,b [mm]\nБалка Иванова,127\n".encode("cp1251"))
    assert table.rows[0].text(0) == "Балка Иванова"
    assert "cp1251" in table.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "id;b [mm];As [mm2];V [kN]\nMüller 1;127;1.013;58,3\nB2;150,5;467;1.047,18\n",
        "sep=;\nid;b [mm];As [mm2];V [kN]\nMüller 1;127;1 013;58,3\nB2;150,5;467;1\u00a0047,18\n",
        'id,b [mm],As [mm2],V [kN]\nMüller 1,127,"1,013",58.3\nB2,150.5,467,"1,047.18"\n',
        'id,b [mm],As [mm2],V [kN]\nMüller 1,127,1013,"58,3"\nB2,"150,5",467,"1047,18"\n',
        "ID \t B (MM)\tAS (MM^2) \tV (KN)\n Müller 1\t127 \t1'013\t5.83E+01\n\n\t\t\nB2\t150.5\t467\t1047.18",
        "Shear tests, 2024\nDate,2024\n,,,\nid,b,As,V\n,mm,mm2,kN\nMüller 1,127,1013,58.3\nB2,150.5,467,1047.18\n",
        "id,b [mm],As [mm2],V [kN]\n-,-,-,-\nMüller\u00a01,127,1013,58.3\nB2,150.5,467,1047.18\n",
        "id,b_cm,As in cm2,V / N\nMüller 1,12.7,10.13,58300\nB2,15.05,4.67,1047180\n",
        ",id,b [mm],As [mm2],V [kN],\n,Müller 1,127 mm,1013,58300 N,\n,B2,150.5,467,1047.18,\n",
    ],
)
def test_tables_as_people_save_them(text):
    assert values(parse_text(text)) == EXPECTED


def test_workbook_with_a_cover_sheet_and_a_title(tmp_path):
    rows = [["Tests"], [], ["id", "b [mm]", "As [mm²]", "V [kN]"], ["Müller 1", 127, "1013", 58.3]]
    table = read(tmp_path, workbook([["Revision", 2]], [*rows, ["B2", 150.5, 467, 1047.18]]))
    assert values(table) == EXPECTED
    assert table.rows[0].number == 4
    assert "were not" in table.notes[0]


def test_a_cell_formatted_as_a_percentage_is_not_scaled_twice(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["id", "Vf [%]"])
    book.active.append(["a", 0.005])
    book.active["B2"].number_format = "0.0%"
    book.save(tmp_path / "t.xlsx")
    table = read_table(tmp_path / "t.xlsx")
    assert table.number(table.rows[0], 1, Unit.FRACTION, 0.01) == pytest.approx(0.005)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;b\n1;1.013\n", 'row 2, column "b": "1.013" may mean 1.013 or 1013'),
        ("a,b\n1,2\n3,4,5\n", "row 3: It has 3 cells"),
        ("a,b\n1,2\n\n3,x\n", 'row 4, column "b": "x" is not a number'),
        ("a,b\n1,oops\n3,4\n", 'row 2, column "b"'),
        ("a,b\n1,2\n3,\n", "The cell is empty"),
        ('a,b\n1,"2\n3,4\n5,6\n', "row 2: A quotation mark"),
        ("1\t2\nx\ty\n3\t4\n", "row 2, column 1"),
        ("", "empty"),
    ],
)
def test_what_cannot_be_read_is_named(text, message):
    with pytest.raises(InputError) as caught:
        numbers_from(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "text", ["x\ty\n0\t−1,5\n20\t3", "0 -1.5\n20 3", "0, -1.5\n20, 3", "0;-1,5\n20;3", "0 -1,5\n20 3"]
)
def test_pasted_cells(text):
    assert numbers_from(text, columns=2) == [[0, -1.5], [20, 3]]


def test_one_pasted_column_with_decimal_commas():
    assert numbers_from("1,5\n2,25\n", columns=1) == [[1.5], [2.25]]


def test_a_zip_bomb_is_refused_before_it_is_unpacked(tmp_path):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a", "w") as entry,
    ):
        for _ in range(limits.MAX_UNPACKED_BYTES // 10**7 + 1):
            entry.write(bytes(10**7))
    with pytest.raises(InputError, match="unpacks to more than"):
        read(tmp_path, content.getvalue())


def test_too_many_rows_or_columns():
    with pytest.raises(InputError, match="rows"):
        parse_text("1,2\n" + "\n" * limits.MAX_ROWS + "1,2\n")
    with pytest.raises(InputError, match="columns"):
        parse_text("1," * (limits.MAX_COLUMNS + 1))


@pytest.mark.parametrize(
    "original", [CLEAN.encode(), workbook([line.split(",") for line in CLEAN.split("\n")])], ids=["csv", "xlsx"]
)
@settings(max_examples=120)
@given(st.floats(0, 1), st.integers(0, 30), st.binary(max_size=8) | st.text('",;\t\n.e- 0', max_size=6).map(str.encode))
def test_damaged_files_give_only_clean_errors(tmp_path_factory, original, where, cut, junk):
    at = int(where * len(original))
    with contextlib.suppress(InputError):
        table = read(tmp_path_factory.getbasetemp(), original[:at] + junk + original[at + cut :])
        cells = [table.number(row, i) for row in table.rows for i in range(1, len(table.headers))]
        assert all(cell is None or abs(cell) < float("inf") for cell in cells)


RESULTS = Table(
    "a/b",
    (Column("Name"), Column("Force", Unit.FORCE), Column("Value")),
    (("=1+1", -4448.2216152605, Quantity(25.4, Unit.LENGTH)),),
)


def test_text_stays_text_in_a_workbook(tmp_path):
    write_table(tmp_path / "t.xlsx", RESULTS, "US")
    heading, row = openpyxl.load_workbook(tmp_path / "t.xlsx").active.rows
    assert [cell.value for cell in heading] == ["Name", "Force [kip]", "Value", "Unit"]
    assert [cell.value for cell in row] == ["=1+1", pytest.approx(-1), 1, "in"]
    assert row[0].data_type == "s"


def test_text_stays_text_in_csv_and_comes_back_as_it_was(tmp_path):
    assert table_as_text(RESULTS).splitlines()[1] == "'=1+1\t-4.448221615\t25.4\tmm"
    write_table(tmp_path / "t.csv", RESULTS)
    assert read_table(tmp_path / "t.csv").rows[0].text(0) == "=1+1"
