"""Random codes in every form, whole and damaged."""

import gzip
import io
import random
import zipfile

import numpy as np
import pytest

from spreadcheck import read_code
from tests.formats.forms import FORMS
from tests.formats.reading import read_matrices, understood
from tests.support import galois_field
from verify.algebra import GF, Grassmannian, matrix
from verify.errors import InputError
from verify.formats import text


def printed(name, source, size=None):
    """A file, the options that it needs, and its code."""
    form, needs = FORMS[name]
    q, k = source.choice([2, 3, 4, 7, 8, 9]), source.choice([2, 2, 3])
    spaces = Grassmannian(GF(q), k, n := 2 * k + source.randrange(2))
    code = [spaces[source.randrange(spaces.size)].rows for _ in range(size or source.randint(2, 6))]
    options = {"q": q} | {need: {"k": k, "n": n}[need] for need in needs.split() if need in "kn"}
    options["layout"] = next((need for need in needs.split() if need not in "kn"), None)
    content = form(q, code)
    return content if isinstance(content, bytes) else content.encode(), options, code


@pytest.mark.parametrize("name", FORMS)
def test_a_code_reads_back(name):
    source = random.Random(name)
    for size in [None] * 15 + [120]:
        data, options, code = printed(name, source, size)
        assert read_code(data, **options).array.tolist() == code, data
        if "k" not in options and name != "captions":
            assert read_matrices(data, options["q"], len(code[0][0]), None, 0, options.get("layout"))[1] == code


@pytest.mark.parametrize("name", [name for name in FORMS if name not in ("gzip", "npy", "npz")])
def test_no_word_vanishes_unmentioned_when_one_character_is_damaged(name):
    source = random.Random(name)
    for _ in range(150):
        data, options, code = printed(name, source)
        whole, place = data.decode(), source.randrange(len(data.decode()))
        damaged = whole[:place] + source.choice(["", *"0lOx#%>?[](){};,.-*/\\'\" \n"]) + whole[place + 1 :]
        try:
            found = read_code(damaged.encode(), **options)
        except InputError:
            continue
        if len(found.array) < len(code):
            notes = (understood(each, **options).partition(";")[2] for each in (damaged.encode(), data))
            assert len(set(notes)) == 2, damaged


@pytest.mark.parametrize("q", [3, 4, 9])
def test_exponents_are_those_of_the_conway_generator(q):
    """The words are the lines of GF(q^4) over GF(q^2), and the powers of the generator must add as galois adds them."""
    big, field = galois_field(q**4), GF(q)
    g, scalar = big.primitive_element, big.primitive_element ** ((q**4 - 1) // (q - 1))
    exponent = next(e for e in range(q**4 - 1) if g**e == g**3 + scalar * g + big(1))
    (word,) = read_code(f"{exponent}\n".encode(), q, n=4, layout="exponents").array.tolist()
    assert word == [[1, field.p if field.degree > 1 else 2, 0, 1]]


def test_orbits_are_closed_and_no_larger():
    shift, word = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 1, 0, 0]], [[1, 0, 0, 0], [0, 1, 1, 0]]
    expected = {str(matrix.echelon(GF(2), matrix.product(GF(2), word, g))) for g in matrix.powers(GF(2), shift, 15)}
    found = read_code(f"gens := [{shift}];\nwords := [{word}];".encode(), 2, orbits=True).array.tolist()
    assert sorted(map(str, found)) == sorted(expected) and len(found) == 5


def test_the_limit_of_size_applies_to_what_is_unpacked(monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 1 << 20)
    with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr("code.npy", bytes(2 << 20))
    for data in (gzip.compress(bytes(2 << 20)), archive.getvalue()):
        with pytest.raises(InputError, match="unpacked, it is above the limit"):
            read_code(data, 2)


def test_a_long_list_that_is_not_regular_is_read_entry_by_entry():
    words = [[[1, 0, 0, 0], [0, 1, 0, 0]]] * 200
    assert read_code(str([*words, words[0] * 2]).encode(), 2).array.tolist() == [*words, words[0]]
    with pytest.raises(InputError, match="line 201: the entry '2'"):
        read_code(str([*words, (2 * np.array(words[0])).tolist()]).replace("]], ", "]],\n").encode(), 2)


def test_a_title_with_very_many_spaces():
    """A pattern that is quadratic in them would take days."""
    assert read_code(b"My" + b" " * 3_000_000 + b"code\n1 0 0 0\n0 1 0 0\n", 2, k=2).array.shape == (1, 2, 4)


def test_the_limit_of_entries_ends_the_reading(monkeypatch):
    monkeypatch.setattr("verify.formats.contents.MAX_ENTRIES", 10)
    with pytest.raises(InputError, match="limit of 10 entries"):
        read_code(b"1 0 0 0\n0 1 0 0\n\n0 0 1 0\n0 0 0 1\n", 2)


@pytest.mark.parametrize(
    "text", ['{"q": 3.0, "k": 1.0, "codewords": [[[1.0, 2.0]]]}', "# q = 3, k = 1\n\uff11 \uff12\n"]
)
def test_whole_numbers_with_a_point_and_full_width_digits(text):
    assert read_code(text.encode()).array.tolist() == [[[1, 2]]]
