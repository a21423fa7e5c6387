import random

import numpy as np
import pytest

from spreadcheck import read_code
from tests.formats.reading import read_matrices, understood
from tests.formats.samples import BINARY, RUN_ON, SAMPLES, SPACED, npy
from verify.errors import InputError

SAVED = {
    "utf-8": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "code page": lambda text: f"# Cödé\n{text}\n\n".encode("cp1252"),
}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_however_it_is_saved(name):
    content, options, code = SAMPLES[name]
    for how, save in SAVED.items() if isinstance(content, str) else [("as it is", bytes)]:
        skip = {"skip": options.get("skip", 0) + (how == "code page" and "skip" in options)}
        assert read_code(save(content), **options | skip).array.tolist() == code, how


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (SPACED, {}, "give -q"),
        (RUN_ON, {"q": 2}, "give -k"),
        ("1 2\n13 6\n4 8\n", {"q": 2}, "give -n"),
        ("2 4 2\n" + SPACED, {"q": 2}, "line 1: .*--skip 1"),
        (SPACED.replace("0 1 1 0", "0 1 1"), {"q": 2}, "line 5: this row has 3 entries"),
        (SPACED.replace("0 1 1 0", "0 1 2 0"), {"q": 2}, r"line 5: the entry '2' is outside GF\(2\)"),
        (SPACED.replace("0 1 1 0", "0 1 l 0"), {"q": 2}, "line 5: the entry 'l'"),
        (SPACED.replace("0 1 1 0", "0 1 -1 0"), {"q": 4}, "line 5: .* only over a prime field"),
        (SPACED.replace("0 1 1 0", "1 0 1 1"), {"q": 2}, "line 4: codeword 1 has dimension 1"),
        (SPACED[:-8], {"q": 2}, "line 7: .*truncated"),
        (RUN_ON[:-8], {"q": 2, "k": 2}, "line 5: .*truncated"),
        (SAMPLES["json"][0][:-9], {}, "line 1: .*truncated"),
        (SAMPLES["json"][0][:-1], {}, "line 1: .*truncated"),
        (SAMPLES["gap, prime"][0][:-5], {}, "line 2: .*truncated"),
        (SAMPLES["npy"][0][:-3], {"q": 2}, "truncated"),
        (SAMPLES["json"][0], {"q": 3}, "the file says q = 2"),
        (SAMPLES["magma, a displayed list after its field"][0][:-25], {}, "line 7: .*truncated"),
        (f"matrix(GF(2), {BINARY[0] + BINARY[2]})", {}, "give -k"),
        ("[matrix(GF(2), 2, [1,0,0,0,0,1,0,0]), matrix(GF(2), 2, [0,0,1,0,0,0,0,1])]", {}, "both its sizes"),
        (f"A := Transpose(Matrix(GF(2), {BINARY[0]}));", {"k": 2}, "parsed, not run"),
        (f"A = matrix(GF(2), {BINARY[0]}).right_kernel()", {"k": 2}, "parsed, not run"),
        (f"C := {BINARY} * Z(2)^0 * g;", {}, "parsed, not run"),
        ("U = 1000\n0100\n\nV = 0010\n0001\n", {"q": 2}, "line 1: a row shares"),
        ("1000\n0100\n\n0010\n0001 is new\n", {"q": 2}, "line 5: a row shares"),
        ("Its basis: [1 0 0 0]\n[0 1 0 0]\n", {"q": 2}, "line 1: a row shares"),
        ("1000 0100\n\n0010 0001\n", {"q": 2}, "give -n"),
        (f"A spread from GF(4)\n{SPACED}", {}, "give -q"),
        ("F = GF(8, 'a', modulus=f)\n[[[1, a]]]", {}, "line 1: cannot read this modulus"),
        ("", {"q": 2}, "no codewords"),
        (b"\x01\x02\x00\x03", {"q": 2}, "not a text file"),
        ("[" * 10**5, {"q": 2}, "nested deeper"),
        ("[[[Z(2^999999999), Z(2)]]]", {}, "limit of 65536"),
        ('{"q": 131072, "codewords": [[[1, 0]]]}', {}, "65536"),
        ("1 " * 5000, {"q": 2, "k": 1}, "limit of 4096"),
        (f"2 * f({BINARY})", {"q": 2}, "parsed, not run"),
        ("[[[__import__('os').getpid(), 0]]]", {"q": 2}, "parsed, not run"),
        (npy(np.array([None], object)), {"q": 2}, "must hold integers"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str | bytes) else None,
)
def test_errors_name_the_line_and_the_cause(content, options, message):
    with pytest.raises(InputError, match=message):
        read_code(as_bytes(content), **options)


@pytest.mark.parametrize(
    "head",
    [
        "# q = 8, modulus = x^3 + x^2 + 1",
        "# over GF(8), modulus: [1, 0, 1, 1], k = 1",
        "// q = 8; the modulus is a**3+a**2+1.",
        "F.<a> = GF(8, modulus=x^3 + x^2 + 1)",
        "F = GF(8, 'a', t^3+t^2+1)",
        "F<a> := ext<GF(2) | x^3 + x^2 + 1>;",
    ],
)
def test_a_modulus_however_it_is_written(head):
    code = read_code(f"{head}\n[[[1, a^3]]]".encode())
    assert code.field.modulus == (1, 0, 1, 1) and code.array.tolist() == [[[1, 5]]]


@pytest.mark.parametrize(
    ("text", "q", "heights"),
    [
        ("# space 1\n1000\n0100\n# space 2\n0010\n", 2, [2, 1]),
        ("# seed 1\n1000\n0100\n# a late packet\n0010\n", 2, [3]),
        ("# row 1\n1000\n# row 2\n0010\n", 2, [2]),
        ("z = Z(4)\n 1 . z^1 .\n . 1 . .\nz = Z(4)\n . . 1 z^2\n", 4, [2, 1]),
        (
            "Vector space of degree 4, dimension 0 over GF(2)\n"
            "Vector space of degree 4, dimension 1 over GF(2)\nEchelonized basis:\n(0 0 1 0)\n",
            2,
            [0, 1],
        ),
        ("1 13\n4 8\n", 2, [2, 2]),
    ],
)
def test_where_received_matrices_end(text, q, heights, tmp_path):
    (tmp_path / "received").write_text(text)
    assert list(map(len, read_matrices(tmp_path / "received", q, 4, None, 0)[1])) == heights


@pytest.mark.parametrize(("text", "q"), [("1 0 2", 2), ("101", 5)])
def test_a_short_received_row_is_not_taken_for_integers(text, q, tmp_path):
    (tmp_path / "received").write_text(text)
    with pytest.raises(InputError, match="line 1: this row has 3 entries, but n is 4"):
        read_matrices(tmp_path / "received", q, 4, None, 0)


def test_lines_taken_for_text_are_mentioned():
    assert "line 3 passed over" in understood(b"1 2\n4 8\nthirteen six\n", 2, n=4)


def test_a_file_above_the_limit_is_not_read(tmp_path):
    with (tmp_path / "large").open("wb") as file:
        file.truncate(257 << 20)
    with pytest.raises(InputError, match="limit of 256 MiB"):
        read_code(tmp_path / "large", 2)


SPLINTERS = [
    *(bytes([c]) for c in b'[]{}()<>,;:"\\#|*^-+. \n\x00\xff09Zz'),
    b"9" * 5000,
    b"GF(",
    b"Z(0)",
    b"1e99",
    "٣".encode(),
]


def damaged(source, data):
    for _ in range(source.randint(1, 3)):
        start = source.randrange(len(data) + 1)
        stop = start + source.choice([0, 0, 1, 1, 5, 40, 1000])
        data = data[:start] + source.choice([b"", data[start:stop] * 2, *source.sample(SPLINTERS, 3)]) + data[stop:]
    return data


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files_give_a_code_or_a_short_error(name):
    source, (content, options, _) = random.Random(name), SAMPLES[name]
    for _ in range(200):
        data = damaged(source, as_bytes(content))
        try:
            code = read_code(data, **source.choice([options, options, {}, {"q": 9, "n": 4}]))
        except InputError as error:
            assert str(error).startswith("the data") and len(str(error)) < 300, data
        else:
            assert code.array.max() < code.field.q and code.array.any(axis=2).all(), data


def test_orbits_above_the_limit_are_refused(monkeypatch):
    monkeypatch.setattr("verify.groups.MAX_IN_ORBITS", 4)
    shift = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 1, 0, 0]]
    with pytest.raises(InputError, match="orbits are above the limit"):
        read_code(f"{shift}\n{BINARY[0]}".encode(), 2, orbits=True)


@pytest.mark.parametrize(("text", "options"), [("1 0 0 0\n" * 9, {}), ("1 2\n" * 3, {"n": 64, "layout": "integers"})])
def test_too_many_entries_are_refused_before_they_are_made(text, options, monkeypatch):
    for module in ("contents", "parsing.scan"):
        monkeypatch.setattr(f"verify.formats.{module}.MAX_ENTRIES", 30)
    with pytest.raises(InputError, match=r"^the data: more than the limit of 30 entries"):  # no line was reached
        read_code(text.encode(), 2, **options)
