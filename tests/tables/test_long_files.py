"""The quick way through a long file gives just what the careful way gives."""

import warnings
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.tables import _long_files, _reading
from linreg_teach.tables._grid import NotPlain

ROWS = 1400
WORDS = ["north", "São Paulo", '"Smith, J."', '"a ""b"""', "East side", "EU", "NA"]
KINDS = {
    "real": lambda rng: repr(float(rng.normal() * 10.0 ** rng.integers(-30, 30))),
    "rounded": lambda rng: f"{rng.normal(50, 30):.2f}",
    "thousandths": lambda rng: f"{rng.uniform(1, 99):.3f}",
    "count": lambda rng: str(rng.integers(0, 2000)),
    "word": lambda rng: WORDS[rng.integers(len(WORDS))],
    "quoted": lambda rng: ['"a"', '"b"', '"c d"', "NA"][rng.integers(4)],
    "code": lambda rng: f"{rng.integers(0, 9999):05}",
    "day": lambda rng: f"2020-03-{rng.integers(1, 29):02}",
    "truth": lambda rng: ["TRUE", "FALSE"][rng.integers(2)],
    "well": lambda rng: f"{rng.integers(1, 9)}E{rng.integers(1, 9)}",
}
ODD_CELLS = [
    *("", " ", "NA", '"NA"', "*", "#DIV/0!", "nan", "NAN", "None", "-99", "-99.00"),
    *("007", " 007", "+5", "-0", "1.234", "0.123", "2.5", "1.", '"12"', " 3 ", "5%"),
    *('"1,5"', '"1,234"', "$3", "(4)", "1 234", "7kg", "inf", "-Infinity", "True"),
    *("1e0001", "1e 5", "1e", "1E2", "1e999", "1_0", "0x1F", "1.0D+00", "２", "1\xa0"),
    *("12345678901234567", "123456789012345678901", "9007199254740993", "987654"),
    *("East\xa0side", "North", "Total", "# x", 'a"b', '"a', '"a\nb"', "a\rb", "\x01"),
]


@pytest.fixture(autouse=True)
def small_files_are_long(monkeypatch):
    monkeypatch.setattr(_long_files, "_LEAST_BYTES", 0)
    monkeypatch.setattr(_long_files, "_BLOCK_BYTES", 1500)


def outcome(path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            table = lt.read_table(path, **options)
        except lt.RegressionError as error:
            return pd.DataFrame(), [str(error)]
    return table, [str(each.message) for each in caught]


def compare(path, **options):
    """Read a file both ways, and say whether the quick way went to the end."""
    started_again = []

    def decline(*_):
        raise NotPlain

    def decode(*arguments, decode=_reading.decode):
        started_again.append(True)
        return decode(*arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_reading, "split_long", decline)
        expected, expected_notes = outcome(path, **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_reading, "decode", decode)
        table, notes = outcome(path, **options)
    assert notes == expected_notes
    pd.testing.assert_frame_equal(table, expected, check_exact=True)
    return not started_again


def rows_of(kinds, rng):
    return [[KINDS[kind](rng) for kind in kinds] for _ in range(ROWS)]


def save(path, lines, ending="\n"):
    path.write_bytes("".join(line + ending for line in lines).encode())
    return path


def random_file(path, rng):
    kinds = list(rng.choice(list(KINDS), rng.integers(1, 5)))
    rows, separator = rows_of(kinds, rng), str(rng.choice([*",,,;\t|"]))
    if separator != "," and rng.random() < 0.4:
        rows = [[cell.replace(".", ",") for cell in row] for row in rows]
    for _ in range(rng.integers(0, 4)):
        line = rng.integers(ROWS) if rng.random() < 0.2 else rng.integers(520, 880)
        rows[line][rng.integers(len(kinds))] = ODD_CELLS[rng.integers(len(ODD_CELLS))]
    names = [f"c{place}" for place in range(len(kinds))]
    if rng.random() < 0.2:
        rows = [[f'"{n}"', *row] for n, row in enumerate(rows, 1)]
        names = ['""'] * rng.integers(2) + names
    lines = [separator.join(row) for row in [names, *rows]]
    if rng.random() < 0.2:
        odd = ["", lines[0], "# redone", "1", lines[5] + separator + "9", separator]
        lines.insert(700, odd[rng.integers(len(odd))])
    lines = ["Trial", ""] * (rng.random() < 0.2) + lines
    lines += ["", "Source: the club"] * (rng.random() < 0.2)
    choices = [{"missing": [-99]}, {"text": "c0"}, {"skip": [700]}, {"decimal": ","}]
    choices += [{"decimal": "."}, {"header": False}, *[{}] * 8]
    save(path, lines, str(rng.choice(["\n", "\r\n"])))
    return choices[rng.integers(len(choices))]


@pytest.mark.parametrize("seed", range(24))
def test_random_files(tmp_path, seed):
    path = tmp_path / "data.csv"
    compare(path, **random_file(path, np.random.default_rng(seed)))


@pytest.mark.parametrize("cell", ODD_CELLS)
def test_one_odd_cell_in_the_middle(tmp_path, cell):
    kind = ["count", "rounded", "thousandths"][ODD_CELLS.index(cell) % 3]
    rows = rows_of([kind, "count"], np.random.default_rng(0))
    rows[800][0] = cell
    compare(save(tmp_path / "data.csv", map(",".join, [["x", "y"], *rows])))


@pytest.mark.parametrize("name", ["penguins_raw", "prestige", "baseball", "davis"])
def test_the_books_files_made_long(tmp_path, name):
    names, *rows = lt.tables.data_path(name).read_text("utf-8").splitlines()
    assert compare(save(tmp_path / "data.csv", [names, *rows * (ROWS // len(rows))]))


@pytest.mark.parametrize(
    "style",
    [
        {"index": False},
        {"index": True, "quoting": 2, "lineterminator": "\r\n"},
        {"index": False, "sep": ";", "decimal": ",", "na_rep": "NA"},
        {"index": False, "sep": "\t", "encoding": "utf-8-sig", "na_rep": "*"},
    ],
)
def test_a_clean_file_goes_the_quick_way_and_keeps_every_digit(tmp_path, style):
    rng = np.random.default_rng(1)
    table = pd.DataFrame(
        {
            "real": rng.normal(size=ROWS) * 10.0 ** rng.integers(-300, 300, ROWS),
            "count": rng.integers(-5, 10**6, ROWS),
            "gaps": np.where(rng.random(ROWS) < 0.1, np.nan, rng.random(ROWS).round(3)),
            "word": rng.choice(["Smith, J.", "Zürich", 'a "b"'], ROWS),
        }
    )
    table.to_csv(path := tmp_path / "data.csv", **style)
    assert compare(path)
    pd.testing.assert_frame_equal(outcome(path)[0], table, check_exact=True)


def test_a_total_is_checked_against_every_row(tmp_path):
    lines = ["g,x,y", *(f"a,{n},{n / 4}" for n in range(1, ROWS + 1))]
    total = ROWS * (ROWS + 1) // 2
    path = save(tmp_path / "data.csv", [*lines, f"Total,{total},{total / 4}"])
    assert compare(path)
    assert len(outcome(path)[0]) == ROWS


def test_a_long_read_reports_its_progress(tmp_path, monkeypatch):
    states = []

    @contextmanager
    def progress(task):
        yield lambda state: states.append(f"{task}: {state}")

    monkeypatch.setattr(_reading, "progress", progress)
    outcome(save(tmp_path / "data.csv", ["x,y", *["1,2"] * ROWS]))
    assert "Reading data.csv: line 501 of 1,401" in states
