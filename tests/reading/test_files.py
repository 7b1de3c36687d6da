"""Files as people save them must give the numbers that were written."""

import bz2
import gzip
import io
import lzma

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bmlib import MM1, read_output
from bmlib.reading import decoding, sources

WAITS = [0.0, 2.25, 1.5, 1234.5, 0.125]
TABLE = "Time,Wait\n1.5,0\n2,2.25\n3.5,1.5\n7,1234.5\n8,0.125\n"
COLUMN = "0\n2.25\n1.5\n1234.5\n0.125\n"
ARENA_TITLE = (
    '"Project:","Bank"\n"User:"," "\n"Data item:","Queue"\n"Run date:",01/31/2020\n'
    '"Options:",YDT   ,3\n\nTime,Observation\n'
)
ARENA = ARENA_TITLE + "0,0\n6,2\n7,1\n10,1\n-1,0\n0,0\n1,3\n4,0\n-1,0\n"


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_output(io.BytesIO(content), **options)


def as_lists(data):
    return [run.tolist() for run in data] if isinstance(data, list) else data.tolist()


def european(text, separator=";"):
    return text.replace(",", separator).replace(".", ",")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


SAME_WAITS = {
    "table": TABLE,
    "column": COLUMN,
    "named column": "wait\n" + COLUMN,
    "tabs and CRLF": TABLE.replace(",", "\t").replace("\n", "\r\n"),
    "old Mac": TABLE.replace("\n", "\r"),
    "aligned": "  " + TABLE.replace(",", "    ").replace("\n", "\n  "),
    "aligned names": "Event time   Wait in queue\n" + TABLE[10:].replace(",", "  "),
    "names with units": "Time (s) Wait (s)\n" + TABLE[10:].replace(",", " "),
    "R": '"wait"\n' + "".join(f'"{i}" {w}\n' for i, w in enumerate(WAITS, 1)),
    "comma and space": TABLE.replace(",", ", "),
    "trailing separator": TABLE.replace("\n", ",\n"),
    "trailing separator in data": "Time,Wait\n" + TABLE[10:].replace("\n", ",\n"),
    "semicolons": european(TABLE),
    "tabs and decimal commas": european(TABLE, "\t"),
    "spaces and decimal commas": european(TABLE, " "),
    "one column of decimal commas": european(COLUMN),
    "named decimal commas": "wait\n" + european(COLUMN),
    "declared separator": "sep=|\n" + TABLE.replace(",", "|"),
    "thousands": TABLE.replace("1234.5", '"1,234.5"'),
    "European thousands": european(TABLE).replace("1234", "1.234"),
    "Fortran": TABLE.replace("2.25", "0.225D+01"),
    "quoted": '"' + TABLE.replace(",", '","').replace("\n", '"\n"')[:-1],
    "comments": '# a "run\n' + TABLE.replace("3.5", "# half way\n3.5") + "# end\n",
    "commented header": "# Time Wait\n" + TABLE[10:].replace(",", " "),
    "empty rows": "\n,\n" + TABLE.replace("3.5", "\n,\n  \n3.5") + "\n\n",
    "titles": "Bank, 3 tellers\nSeed,12345\nRun length:,100\n" + TABLE,
    "units row": TABLE.replace("Wait\n", "Wait\n(min),(min)\n"),
    "currency row": TABLE.replace("Wait\n", "Wait\n-,$\n"),
    "clock last": "Wait,Time\n0,1\n2.25,2\n1.5,3\n1234.5,4\n0.125,5\n",
    "dates": "Time,Wait\n"
    + "".join(f"2024-05-0{i + 1},{w}\n" for i, w in enumerate(WAITS)),
    "pandas index": pd.DataFrame({"wait": WAITS}).to_csv(),
    "pandas series": pd.Series(WAITS).to_csv(),
    "padded name": TABLE.replace("Wait", "Wait\0\0"),
    "workbook with commas": workbook(Data=[[0], *zip(european(COLUMN).split()[1:])]),
    "full-width digits": COLUMN.replace("2.25", "２．２５"),
    "workbook": workbook(Notes=[["Bank"]], Data=[["A title"], [], ["Wait"], *zip(WAITS)]),
}


@pytest.mark.parametrize("layout", SAME_WAITS)
def test_every_layout_gives_the_same_numbers(layout):
    output = read(SAME_WAITS[layout])
    assert (as_lists(output.data), output.warnings) == (WAITS, ())


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Durée") for e in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
        ("cp1250", "Čekání"),
        ("cp1253", "Αναμονή"),
        ("gbk", "等待时间"),
        ("cp1251", "Время ожидания клиента"),
    ],
)
def test_encodings(encoding, name):
    content = TABLE.replace("Wait", name).encode(encoding)
    assert as_lists(read(content, column=name.upper()).data) == WAITS


@given(
    st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=20),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", ".")]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-16"]),
)
def test_what_pandas_writes_is_read_back_exactly(values, marks, line_end, encoding):
    frame = pd.DataFrame({"who": "a b", "wait": values, "other": 1.5})
    text = frame.to_csv(
        sep=marks[0], decimal=marks[1], lineterminator=line_end, index=False
    )
    assert as_lists(read(text.encode(encoding), column="wait").data) == values


@pytest.mark.parametrize("name", ["Wait (min)", " wait (MIN) ", "wait", 2, "2"])
def test_a_column_is_found_by_name_or_number(name):
    text = "id, Wait (min) ,note\n1,4.5,Inf\n2,3.5,NA\n3,1,fine\n"
    assert as_lists(read(text, column=name).data) == [4.5, 3.5, 1]


def test_an_arena_export_as_observations():
    output = read(ARENA)
    assert as_lists(output.data) == [[0, 2, 1, 1], [0, 3, 0]]
    assert "lines 8 to 15: 7 observations in 2 replications" in output.description


def test_an_arena_export_as_paths():
    assert [path.mean() for path in read(ARENA, time_persistent=True).data] == [0.5, 2.25]
    second = read(ARENA, time_persistent=True, replication=2)
    assert second.data.mean() == 2.25
    assert "lines 13 to 15" in second.description


@pytest.mark.parametrize(
    "text",
    [
        "wait\n5\n3\n4\nWait\n7\n6\n",
        "Run 1\nwait\n5\n3\n4\n\nRun 2\nwait\n7\n6\n",
        "time,wait\n1,5\n2,3\n3,4\n1,7\n2,6\n",
        "run,wait\n1,5\n2,7\n1,3\n2,6\n1,4\n",
        "time,wait\n1,5\n2,3\n3,4\n-1,\n1,7\n2,6\n",
        ARENA_TITLE + "1,5\n2,3\n3,4\n" + ARENA_TITLE + "1,7\n2,6\n",
    ],
)
def test_replications_are_split(text):
    assert as_lists(read(text).data) == [[5, 3, 4], [7, 6]]


def test_columns_as_replications():
    text = "Rep1, Rep2, Avg\n1, 3, 2\n5, 9, 7\n"
    assert as_lists(read(text, column=["rep1", "rep2"]).data) == [[1, 5], [3, 9]]


def test_durations_called_time_are_not_a_clock():
    text = "time,wait\n" + "".join(f"{t},1\n" for t in [5, 1, 6, 2, 7, 1, 4])
    assert as_lists(read(text, column="wait").data) == [1] * 7


def test_a_clock_out_of_order_splits_nothing():
    text = "time,wait\n" + "".join(f"{t},1\n" for t in [1, 2, 9, 8, 10, 11])
    output = read(text)
    assert as_lists(output.data) == [1] * 6
    assert "backwards at line 5" in output.warnings[0]
    with pytest.raises(ValueError, match="backwards at line 5"):
        read(text, time_persistent=True)


def test_times_of_day_are_seconds():
    text = "time,busy\n08:00:00,1\n08:00:30,0\n08:02:00,0\n"
    assert read(text, time_persistent=True).data.mean() == 0.25


@pytest.mark.parametrize(
    ("content", "expected", "warning"),
    [
        (TABLE + "Total,1238.375\n", WAITS, "line 7 ('Total 1238.375')"),
        (TABLE + "End of report\n", WAITS, "line 7 ('End of report')"),
        ("2.5\n" * 12 + "30\n", [2.5] * 12, "line 13, which is the total"),
        ("about 6.7\n" + COLUMN, WAITS, "taken as the column's name"),
        ('n\n"1,234"\n"2,500"\n', [1234, 2500], "taken to separate thousands"),
        (workbook(A=[[1], [2]], B=[[3], [4]]), [1, 2], "also numbers in 'B'"),
    ],
    ids=range(6),
)
def test_nothing_is_dropped_or_guessed_silently(content, expected, warning):
    output = read(content)
    assert as_lists(output.data) == expected
    assert warning in output.warnings[0]


def test_only_time_persistent_data_is_suspected_of_it():
    path = MM1(1, 1.25).queue_length(300, rng=1)
    counts = np.random.default_rng(1)

    def warnings(values, **options):
        frame = pd.DataFrame({"time": path.times, "value": values})
        return read(frame.to_csv(index=False), **options).warnings

    assert "--time-persistent" in warnings(path.values)[0]
    assert not warnings(path.values, time_persistent=True)
    assert not warnings(counts.poisson(4, path.times.size))
    assert not warnings(counts.integers(2, size=path.times.size))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("Time,Wait\n", {}, "no column of numbers"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r" + bytes(range(1, 200)), {}, "neither text nor"),
        (b"PK\x03\x04 broken", {}, "cannot be read as a spreadsheet"),
        ("a,b\n1,2\n3,1\n", {}, "Several columns hold numbers: 'a', 'b'"),
        ("a,a\n1,2\n3,1\n", {"column": "a"}, "Columns 1 and 2 all match"),
        (TABLE, {"column": "delay"}, "no column 'delay'; the columns are 'Time', 'Wait'"),
        (TABLE, {"column": "wait", "time": "wait"}, "chosen twice"),
        (TABLE.replace("2.25", ""), {}, "Line 3 has a missing value in column 'Wait'"),
        (TABLE.replace("1.5,0", "1.5,NA"), {}, "Line 2 has 'NA'"),
        (TABLE.replace("1.5,0", "1.5,oops"), {}, "Line 2 has 'oops'"),
        (TABLE.replace("0.125", "inf"), {}, "Line 6 has 'inf'"),
        (TABLE.replace("2.25", "2,25"), {}, "Line 3 has 3 cells"),
        (TABLE.replace("2.25", '"2.25'), {}, "Line 3 has a quotation mark"),
        (TABLE.replace("2,2.25", "soon,2.25"), {"time": 1}, "Line 3 has 'soon'"),
        (COLUMN.replace("1.5", "#N/A"), {}, "Line 3 has '#N/A'"),
        (COLUMN.replace("1.5", "oops"), {}, "Line 3 has 'oops'"),
        ('""\n' + COLUMN, {}, "Line 1 has a missing value"),
        ("who,wait\nAl,2\nBo,3\nCy,\n", {}, "Line 4 has a missing value"),
        ("a b c\n1 2 3\n2 5\n3 4 6\n4 4 4\n", {"column": "b"}, "Line 3 has 2 cells"),
        (COLUMN, {"time_persistent": True}, "needs the time"),
        (ARENA, {"replication": 3}, "no replication 3; the file holds 2"),
        (ARENA, {"replication": 0}, "at least 1"),
        (ARENA + "0,0\n", {"time_persistent": True}, "line 17 lasts no time"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(content, options, message):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


def test_a_fault_far_down_the_file_is_found():
    with pytest.raises(ValueError, match="Line 2,002 has a missing value"):
        read("a,b\n" + "1,2\n" * 2000 + "1,\n1,2\n", column="b")


def test_decimal_commas_that_begin_far_down_the_file():
    assert read("a\tb\n" + "1\t2\n" * 2000 + "1\t0,5\n", column="b").data[-1] == 0.5


def test_a_huge_file_is_refused(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(sources.SIZE_LIMIT + 1)
    with pytest.raises(ValueError, match="limit of 500 MB"):
        read_output(path)


@pytest.mark.parametrize("line", ["[{}]", "{},", "# waits\n{}\n"])
def test_a_series_written_across_one_line(line):
    assert as_lists(read(line.format(str(3 * WAITS)[1:-1])).data) == 3 * WAITS


def test_a_footer_in_any_language_is_left_out_but_a_word_among_the_data_is_not():
    output = read(european(TABLE + "Mittelwert,247.7\n"))
    assert as_lists(output.data) == WAITS
    assert "line 7 ('Mittelwert 247,7')" in output.warnings[0]
    odd = TABLE.replace("Time", "Cost").replace("3.5", "free").replace("\n8,", "\nfree,")
    assert as_lists(read(odd, column="Wait").data) == WAITS


def test_seeds_mark_replications_and_the_chosen_label_is_named():
    output = read("seed,wait\n0,1\n0,2\n7,3\n7,4\n", replication=2)
    assert as_lists(output.data) == [3, 4]
    assert "replication 2 of 2, labelled '7'" in output.description


def timed(name, values):
    return f"Time,{name}\n" + "".join(f"{i * i},{v}\n" for i, v in enumerate(values))


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("scenario,rep,wait\nA,0,1\nA,0,2\nB,0,3\nB,0,4\n", "'A' and 'B'"),
        ("Time,Wait\n23:58:00,1\n23:59:00,2\n0:00:10,3\n0:01:00,4\n0:02:00,1", "midnight"),
        (timed("Tank", 2.5 * np.array([0, 1, 2, 1, 2, 3, 2, 1, 0, 1])), "time-persistent"),
        (timed("Stock", [9, 7, 6, 2, 20, 17, 12, 11, 5, 3]), "time-persistent"),
    ],
)
def test_a_file_that_may_be_misunderstood_is_warned_of(content, warning):
    (found,) = read(content).warnings
    assert warning in found


def test_a_date_in_another_form_gets_advice():
    with pytest.raises(ValueError, match="dates as 2024-05-31"):
        read("Time,Wait\n5/30/2024 10:00,1\n5/31/2024 10:00,2\n", time="Time")


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_the_limit_applies_to_what_a_file_unpacks_to(packer, monkeypatch):
    assert as_lists(read(packer.compress(TABLE.encode())).data) == WAITS
    with pytest.raises(ValueError, match="damaged"):
        read(packer.compress(TABLE.encode())[:-9])
    monkeypatch.setattr(sources, "SIZE_LIMIT", sources.MEGABYTE)
    with pytest.raises(ValueError, match="limit of 1 MB"):
        read(packer.compress(b"1\n" * sources.MEGABYTE))


def test_a_file_read_in_many_blocks_is_the_same(monkeypatch):
    frame = pd.DataFrame({"rep": np.arange(3000) // 1000, "note": "two\nlines"})
    frame["wait"] = np.random.default_rng(1).integers(10**6, size=3000) / 8
    monkeypatch.setattr(decoding, "BLOCK_SIZE", 5000)
    runs = read(frame.to_csv(index=False)).data
    assert np.array_equal(runs, frame["wait"].to_numpy().reshape(3, -1))


def test_a_label_keeps_its_spelling_in_every_block(monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_SIZE", 5000)
    text = "bay,wait\n" + "north,2\n" * 600 + "01,3\n" * 3000 + "1,4\n" * 3000
    text += "north,2\n" * 9000
    assert as_lists(read(text, where={"bay": "01"}).data) == [3] * 3000


ODDITIES = [
    "",
    "\n",
    "# a,1,2\n",
    "Total,5,5\n",
    "who,time,wait\n",
    "b,900,\n",
    "b,900,1,1\n",
]


@pytest.mark.parametrize("oddity", ODDITIES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_short_cut_for_a_large_file_changes_nothing(
    oddity, encoding, tmp_path, monkeypatch
):
    monkeypatch.setattr(decoding, "BLOCK_SIZE", 5000)
    rows = "".join(f"Zoë,{i},{i * 7 % 11 / 3}\r\n" for i in range(900))
    content = f"A title\n\nwho,time,wait\n{rows}{oddity}".encode(encoding)
    (path := tmp_path / "large.csv").write_bytes(content)

    def outcome(source):
        try:
            output = read_output(source, column="wait")
        except ValueError as error:
            return str(error)
        return as_lists(output.data), str(output)

    assert outcome(path) == outcome(io.BytesIO(content))
