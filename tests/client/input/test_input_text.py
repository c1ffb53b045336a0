"""LLRs as text: what people save is read exactly, and what is ambiguous is refused."""

import io
import json

import numpy as np
import pytest

from input_dump import FRAMES, LENGTH, assert_reads, read_fixture  # noqa: F401


def table(separator=" ", end="\n", cell="{}".format, frames=FRAMES):
    return "".join(separator.join(map(cell, row)) + end for row in frames.tolist())


def comma(value):
    return str(value).replace(".", ",")


def savetxt(array, **options):
    text = io.StringIO()
    np.savetxt(text, array, **options)
    return text.getvalue()


def numbered(rows, name="{}"):
    return "".join(f"{name.format(i)},{row}\n" for i, row in enumerate(rows.splitlines()))


def names(pattern):
    return ",".join(pattern.format(i) for i in range(LENGTH)) + "\n"


SAVED = {
    "spaces": table(),
    "aligned": table(cell="{:12.2f}".format),
    "tabs": table("\t"),
    "commas": table(","),
    "commas and spaces": table(", ", ",\n"),
    "semicolons": table(";"),
    "semicolons, decimal commas": table(";", ";\r\n", comma),
    "tabs, decimal commas": table("\t", cell=comma),
    "spaces, decimal commas": table(cell=comma),
    "column, decimal commas": table("\n", cell=comma),
    "quoted": table(",", cell='"{}"'.format),
    "quoted decimal commas": table(",", cell=lambda value: f'"{comma(value)}"'),
    "plus signs": table(cell="{:+}".format),
    "typographic minus": table().replace("-", "\u2212"),
    "no last line end": table().rstrip(),
    "crlf": table(end="\r\n"),
    "cr": table(end="\r"),
    "blank lines": "\n" + table(",", "\n \n,,,\n"),
    "comments": "#NAMES, 1\n% b\n// c\n" + table(end=" # 5 dB\n"),
    "savetxt": savetxt(FRAMES, header="llrs"),
    "savetxt column": savetxt(FRAMES.ravel()),
    "column with header and gaps": "LLR (dB)\n" + table("\n", "\n\n"),
    "title and header": "Capture 7, 2026-01-05\n-----\n" + names("llr[{}]") + table(","),
    "numbered header": names("Bit {}") + table(","),
    "pandas": names("{}") + table(","),
    "pandas with index": "," + names("{}") + numbered(table(",")),
    "pandas series": ",0\n" + numbered(table("\n")),
    "r": '"",' + names('"V{}"') + numbered(table(","), '"{}"'),
    "lists": "".join(f"{row}\n" for row in FRAMES.tolist()),
    "tuples": "".join(f"{tuple(row)}\n" for row in FRAMES.tolist()),
    "json": json.dumps(FRAMES.tolist()),
    "indented json": json.dumps(FRAMES.tolist(), indent=1),
    "json lines": "".join(json.dumps({"llr": row}) + "\n" for row in FRAMES.tolist()),
    "numpy str": str(FRAMES),
    "numpy repr": repr(FRAMES.astype("f4")),
    "numpy column": str(FRAMES.reshape(-1, 1)),
    "matlab": "llr = [" + table(" ", "; ") + "];",
    "matlab with commas": "[" + table(",", ";") + "]",
    "matlab lines": "llr = [\n" + table() + "];\n",
    "c": "".join("{" + ", ".join(f"{x}f" for x in row) + "},\n" for row in FRAMES.tolist()),
    "byte-order mark": table().encode("utf-8-sig"),
    "utf-16": table(end="\r\n").encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + table()).encode("utf-16-be"),
    "utf-16 unmarked": table().encode("utf-16-le"),
    "code page": ("Größe\n" + table()).encode("cp1252"),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_form(read, form):
    assert_reads(read(SAVED[form]), FRAMES)


def test_pipes_and_unknown_extensions_are_text(read):
    assert_reads(read(table(), "-"), FRAMES)
    assert_reads(read(table(), "capture.llr"), FRAMES)


def test_integers_between_commas_are_not_decimals(read):
    whole = (FRAMES * 100).astype(int)
    assert_reads(read(table(",", frames=whole)), whole)


def test_non_finite_values(read):
    result = read("inf -Inf NaN -nan +Infinity 1e300 -1e-300 1\n", length=8)
    assert_reads(result, [[np.inf, -np.inf, np.nan, np.nan, np.inf, np.inf, 0, 1]])


@pytest.mark.parametrize("scale", [1e-300, 1e-50, 1e38, 1e300])
def test_a_frame_beyond_float32_keeps_its_proportions(read, scale):
    frames = read(savetxt(FRAMES * scale)).frames
    np.testing.assert_allclose(frames / frames[:, :1], FRAMES / FRAMES[:, :1], rtol=1e-6)


def test_longest_frame(read):
    frames = np.random.default_rng(1).normal(size=(2, 65536)).astype("f4")
    assert_reads(read(savetxt(frames), length=65536), frames)


ROW = table(frames=FRAMES[:1])
REST = table(frames=FRAMES[:1, 1:])
REFUSED = {
    "short line": (ROW + "\n" + REST, 1, "line 3: expected 16 values, found 15"),
    "two frames on a line": (ROW.strip() + " " + ROW, 0, "line 1: expected 16 values, found 32"),
    "half frames": (table(frames=FRAMES.reshape(-1, 8)), 0, "line 1: expected 16 values, found 8"),
    "wrapped double frame": (str(FRAMES[:2].ravel()), 0, "line 1: expected 16 values, found 32"),
    "index column": (numbered(table(",")), 0, "found 17; is one column an index?"),
    "two columns": ("1.5\n2.5 3.5\n", 0, "line 2: expected one value"),
    "ends mid-frame": (table("\n") + "1\n2\n", 3, "line 49: the input ends mid-frame"),
    "typing error": (ROW + "1.2.3 " + REST, 1, 'line 2: "1.2.3" is not a number'),
    "typing error first": ("O.5 " + REST + ROW, 0, 'line 1: "O.5" is not a number'),
    "late title": (ROW + "llr\n" + ROW, 1, 'line 2: "llr" is not a number'),
    "hexadecimal": ("0xff " + REST, 0, '"0xff" is not a number'),
    "complex": ("1+2j " + REST, 0, '"1+2j" is not a number'),
    "accounting": ("1.5\n(2.5)\n", 0, "line 2: (2.5) might be negative"),
    "empty cell": ("1,," + REST.replace(" ", ","), 0, "line 1: the cell after value 1 is empty"),
    "pandas, NaN in a series": (",llr\n0,1.5\n1,\n2,2.5\n", 0, "line 3: this row has no value"),
    "pandas, NaN in a column": ('llr\n1.5\n""\n2.5\n', 0, "line 3: this row has no value"),
    "pandas, NaN first": ('llr\n""\n2.5\n', 0, "line 2: this row has no value"),
    "pandas, a frame of NaN": ("," + names("{}") + "0" + "," * 16, 0, "line 2: this row has no"),
    "units": ("1.5 dB " * 16, 0, 'line 1: "dB" is not a number'),
    "mixed marks": (ROW + table(";", cell=comma), 1, "line 2: both decimal points and decimal"),
    "grouping": ('"1,234"' + ",-7" * 15, 0, "line 1: among whole numbers, 1,234 may"),
    "grouping by points": ("1.234" + ";-7" * 15, 0, "line 1: among whole numbers, 1.234 may"),
    "spreadsheet error": (ROW + "#DIV/0! " + REST, 1, 'line 2: "#DIV/0!" is not a number'),
    "missing first value": ("llr\nNA\n" + table("\n"), 0, 'line 2: "NA" is not a number'),
    "windows infinity": ("2.5\n1.#INF\n", 0, 'line 2: "1.#INF" is not a number'),
    "numpy ellipsis": (str(np.ones(2000)), 0, '"..." stands for values that were left out'),
    "open bracket": (json.dumps(FRAMES.tolist())[:-1], 3, "a bracket still open"),
    "bit string": ("0110" * 4, 0, "line 1: these are bits, not LLRs"),
    "bits": ("0 1 " * 8, 0, "line 1: every value is 0 or 1"),
    "titles only": ("one\ntwo\n", 0, "line 2: the input ends without any LLRs"),
    "binary": (FRAMES.astype("f4").tobytes(), 0, "--input"),
    "endless line": ("1 " * 2200000, 0, "line 1: longer than 4 MiB"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_refusal_names_the_cause_after_the_whole_frames(read, fault):
    text, whole_frames, message = REFUSED[fault]
    result = read(text)
    assert result.error.startswith("llrs.txt: line ") and message in result.error
    assert len(result.frames) == whole_frames


def test_payloads_are_packed_first_bit_highest(read):
    text = "# two\r\n101100111\r\n\r\n[0, 0, 0, 0, 0, 0, 0, 1, 0]".encode("utf-16")
    result = read(text, kind="payload", length=9)
    assert (result.packed, result.error) == (b"\xb3\x80\x01\x00", "")


@pytest.mark.parametrize("form", [savetxt, str, lambda bits: json.dumps(bits.tolist())])
def test_payloads_may_be_saved_as_floats_or_nested_lists(read, form):
    result = read(form(np.array([[1.0, 0, 1, 1], [0, 1, 0, 0]])), kind="payload", length=4)
    assert (result.packed, result.error) == (b"\xb0\x40", "")


@pytest.mark.parametrize("line, message", [
    ("101", "expected 4 payload bits, found 3"),
    ("1" * 100, "expected 4 payload bits, found 100"),
    ("1021", 'expected 0 or 1, found "2"'),
    ("1 -1 1 1", 'expected 0 or 1, found "-"'),
    ("1 0.1 1", "expected 0 or 1, found another number"),
    ("1 0.5 1 1", 'expected 0 or 1, found "5"'),
    ("1e-01 1", 'expected 0 or 1, found "e"'),
    ("\x07", "binary data"),
])
def test_bad_payload_line(read, line, message):
    result = read(f"1111\n{line}\n0000\n", "-", "payload", 4)
    assert result.packed == b"\xf0"
    assert result.error.startswith(f"standard input: line 2: {message}")
