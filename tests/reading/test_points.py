import datetime
from fractions import Fraction

import pandas as pd
import pytest
import sympy

import exactspline as es

X = (Fraction(0), Fraction(1, 2), Fraction(2))
Y = (Fraction(1, 10), Fraction(-5, 4), Fraction(3))
CSV = "x,y\n0,0.1\n0.5,-1.25\n2,3\n"
SHAPES = [
    CSV,
    "0\t0.1\n0.5\t-1.25\n2\t3",
    "Zeit [s];Höhe (m)\r\n0;0,1\r\n0,5;-1,25\r\n2;3\r\n",
    "   0    0.1\n 0.5  −1.25\n   2      3\n",
    'Run 7, by the lake\n\n# calibrated\n"X","Y",\n0,0.1,\n\n0.5,-1.25,\n2,3,\n',
    ",x,y\n0,0,0.1\n1,0.5,-1.25\n2,2,3\n",
    '"x" "y"\n"1" 0 0.1\n"2" 0.5 -1.25\n"3" 2 3\n',
    "y,x\n0.1,0\n-1.25,0.5\n3,2",
    "x     0    ½     2\nf(x)  0.1  -5/4  3",
    "| x | y |\n|--:|---|\n| 0 | 0.1 |\n| 0.5 | -1.25 |\n| 2 | 3 |",
    r"\begin{array}{c|ccc} x & 0 & \frac{1}{2} & 2 \\ \hline y & 0.1 & -1.25 & 3 \end{array}",
    "(0, 0.1), (1/2, -1.25) and (2, 3)",
    "[[0, 0.1], [0.5, -1.25], [2, 3]]",
    "{{0, 1/10}, {1/2, -5/4}, {2, 3}}",
    "f(0)=0.1, f(0.5) = -1.25, f(2)=3",
    "x = [0 0.5 2];\ny = [0.1 -1.25 3];",
    "x <- c(0, 0.5, 2)\ny <- c(0.1, -1.25, 3)",
    "x = np.array([0. , 0.5, 2. ])\ny = np.array([1e-1, -1.25, 3])",
    '{"x": [0, 0.5, 2], "y": [0.1, "-5/4", 3]}',
    '```json\n// measured\n{"x": [0, 0.5, 2], "y": [0.1, -1.25, 3]}\n```',
    "step,height\n-,(m)\n0,0.1\n0.5,-1.25\n2,3",
    '[{"x": 0, "y": 0.1}, {"x": 0.5, "y": -1.25}, {"x": 2, "y": 3}]',
]


@pytest.mark.parametrize("text", SHAPES)
def test_every_shape_gives_the_same_points(text):
    points = es.parse_points(text)
    assert (points.x, points.y, points.slopes) == (X, Y, None)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_endings(tmp_path, encoding, ending):
    path = tmp_path / "points.csv"
    path.write_bytes(CSV.replace("y", "Höhe °C").replace("\n", ending).encode(encoding))
    assert es.read_points(path) == es.parse_points(CSV)


@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
def test_spreadsheets(tmp_path, ending):
    pytest.importorskip("python_calamine")
    path, frame = (
        tmp_path / f"points.{ending}",
        pd.DataFrame({"x": [0, 0.5, 2], "y": [0.1, -1.25, 3]}),
    )
    if ending == "xls":
        book = pytest.importorskip("xlwt").Workbook()
        sheet = book.add_sheet("data")
        for j, row in enumerate([["x", "y"], *frame.values.tolist()]):
            for k, value in enumerate(row):
                sheet.write(j, k, value)
        book.save(path)
    else:
        frame.to_excel(path)
    assert es.read_points(path) == es.parse_points(CSV)


def test_a_date_in_a_spreadsheet_is_refused(tmp_path):
    pytest.importorskip("python_calamine")
    pd.DataFrame({"x": [1, datetime.date(2024, 1, 2)], "y": [1, 2]}).to_excel(tmp_path / "d.xlsx")
    with pytest.raises(es.InputError, match=r"row 3.*date"):
        es.read_points(tmp_path / "d.xlsx")


def test_columns_are_chosen_by_name_or_position():
    text = "t,u,v\n0,9,0.1\n0.5,9,-1.25\n2,9,3"
    with pytest.raises(es.InputError, match="--columns"):
        es.parse_points(text)
    assert es.parse_points(text, columns="T,v").y == es.parse_points(text, columns=[1, 3]).y == Y


def test_slopes_may_be_given_only_at_the_ends():
    assert es.parse_points("x,f(x),f′(x)\n0,1,2\n1,3,\n2,4,-1").slopes == (2, None, -1)


def test_a_two_by_two_table_says_how_it_was_read():
    points = es.parse_points("1 2\n3 4")
    assert points.x == (1, 3)
    assert "one point in each row" in points.notes[0]
    assert es.parse_points("1 2\n3 4", orientation="rows").x == (1, 2)


def test_time_in_the_second_column_is_remarked_on():
    assert "'time' was taken as y" in es.parse_points("height,time\n1,2\n3,4").notes[0]


def test_thousands_need_the_file_to_leave_no_doubt():
    assert es.parse_points('x,y\n1,"1,234.5"\n2,"2,000"').y == (Fraction(2469, 2), 2000)
    with pytest.raises(es.InputError, match="--decimal-mark"):
        es.parse_points("1\t1,234\n2\t2,000")


def test_a_letter_is_a_symbol_only_if_named():
    with pytest.raises(es.InputError, match="--symbols a"):
        es.parse_points("x,y\n0,1\n1,2a")
    assert es.parse_points("x,y\n0,1\n1,2a", symbols="a").y[1] == 2 * sympy.Symbol("a")


@pytest.mark.parametrize("cell", ["", "NaN", "N/A", "#DIV/0!", "2024-01-02", "1O", "inf", "1-2"])
@pytest.mark.parametrize("line", [2, 3, 4])
def test_a_bad_cell_is_refused_with_its_place(cell, line):
    rows = [f"{k},{cell if k == line else k}" for k in (2, 3, 4)]
    with pytest.raises(es.InputError, match=f"line {line}"):
        es.parse_points("\n".join(["x,y", *rows]))


def test_a_ragged_row_is_refused():
    with pytest.raises(es.InputError, match=r"line 3.*ragged"):
        es.parse_points("x,y\n0,1\n1,2,5\n2,3")


def test_many_rows_are_ordinary_and_deep_nesting_is_not():
    assert len(es.parse_points("".join(f"{k},{k % 7}.5\n" for k in range(100_000))).x) == 100_000
    with pytest.raises(es.InputError, match="limit"):
        es.parse_points("[" * 100_000)


@pytest.mark.parametrize(
    "text",
    [
        "P0=(0, 0.1), P1=(0.5, -1.25), P2=(2, 3)",
        "x0=0, x1=0.5, x2=2\ny0=0.1, y1=-1.25, y2=3",
        "x = 0, y = 0.1\nx = 0.5, y = -1.25\nx = 2, y = 3",
        "0,0.1; 0.5,-1.25; 2,3",
        "{0: 0.1, 0.5: -1.25, 2: 3}",
        "[(np.float64(0.0), np.float64(0.1)), (Fraction(1, 2), -1.25), (2, 3)]",
        "> x\n[1] 0.0 0.5\n[3] 2.0\n> y\n[1] 0.10 -1.25 3.00",
        "[1] 0 0.5 2\n[1] 0.1 -1.25 3",
        "     [,1]  [,2]\n[1,]  0.0  0.10\n[2,]  0.5 -1.25\n[3,]  2.0  3.00",
        ">> x\n\nx =\n\n   0   0.5000   2.0000\n\n>> y\n\ny =\n\n   0.1000  -1.2500   3.0000\n\n>>",
        "x =\n\n   0\n   1/2\n   2\n\ny =\n\n   1.0e+02 *\n\n   0.0010\n  -0.0125\n   0.0300\n",
        "A =\n Columns 1 and 2:\n  0  0.5\n  0.1  -1.25\n Column 3:\n  2\n  3",
        "x0=0, x1=0.5, x2=2\nf(x0)=0.1, f(x1)=-1.25, f(x2)=3",
        "x | 0 0.5 2\ny | 0.1 -1.25 3",
        "x 1/x\n0 0.1\n0.5 -1.25\n2 3",
        "d <- data.frame(x = c(0, 0.5, 2), y = c(0.1, -1.25, 3))",
        "double x[3] = {0, 0.5, 2};\nconst double y[] = {0.1, -1.25, 3};",
        "3. Find the spline through (0, 0.1), (0.5, −1.25) and (2, 3).",
        r"\begin{tabular}{cc} 0 & \phantom{-}0.1 \\ 0.5 & -1.25 \\ 2 & 3 \end{tabular}",
        "- 0, 0.1\n- 0.5, -1.25\n- 2, 3",
        r"\begin{tabular}{cc} 0 & 0.1 \\ 0.5 & --1.25 \\ 2 & 3 \end{tabular}",
    ],
)
def test_what_programs_and_notes_print(text):
    points = es.parse_points(text)
    assert (points.x, points.y) == (X, Y)


def test_a_function_keeps_its_argument_in_aligned_columns():
    assert es.parse_points("0 ln 2\n1 ln 3\n2 ln 5").y == tuple(map(sympy.log, (2, 3, 5)))


@pytest.mark.parametrize(
    "text",
    [
        "x = np.linspace(0, 10, 3)\ny = np.array([2, 3, 5])",
        "x = range(1, 4)\ny = [2, 3]",
        "x = np.array([0, 0.5, 1])*np.pi\ny = np.array([0, 1, 0])",
        "x = [1 2 3]\ny = log([2 3 5])",
        "x = [1 2 3]\ny = [2 3 5].^k",
        "x = [1 2 3]\ny = -[2 3 5]",
        "x,y\n1,1.5 × 10−3\n2,2.0×10-3",
        "x,y\n1,2.5(3)\n2,3.1(2)",
        "x,y\n1,2\n2,--3",
        "yr,y\n2019/20,1\n2020/21,2",
        "Find the spline through (1,2), (2,3), (3,5) on [0,4]",
        "array([[1, 2],\n[2, 3],\n...,\n[8, 5],\n[9, 1]])",
        "x0 = 1, x1 = 2, y0 = 3",
        "x,y\n1·5,2·7\n2·5,4·5",
        "x = [0,5; 1,25]\ny = [2,5; 3,75]",
        "A = [[1, 2], [3, 4]]\nB = [[5, 6], [7, 8]]",
        "x =\n\n 1 2 3\n\ny =\n\n 1 NaN 3",
        "A =\n Columns 1 and 2:\n  0  0.5\n  0.1  -1.25\n Column 3:\n  2",
    ],
)
def test_what_could_be_misread_is_refused(text):
    with pytest.raises(es.InputError):
        es.parse_points(text)


def test_a_formula_with_no_saved_value_is_not_a_blank_row(tmp_path):
    pytest.importorskip("python_calamine")
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["x", "y"], [1, 2], [2, 3], ["=A3+1", "=B3*2"]):
        book.active.append(row)
    book.save(tmp_path / "f.xlsx")
    with pytest.raises(es.InputError, match="cell A4"):
        es.read_points(tmp_path / "f.xlsx")
