"""What is added to a file changes the answer or has it refused, unless it is on the closed list of harmless things."""

import random

import pytest

from spreadcheck import read_code
from tests.formats.forms import FORMS
from tests.formats.reading import read_matrices, understood
from tests.formats.samples import BINARY, SPACED
from verify.algebra import GF, Grassmannian
from verify.errors import InputError

TEXTS = [name for name in FORMS if name not in ("gzip", "npy", "npz")]
REMARKS = ["{}", "{}  is new", "also {}", "{} (the line at infinity)", "W: {}", "{}."]
MODULI = [
    "# modulus = x^3+x^2+1",
    "# primitive polynomial: D^3 + D^2 + 1",
    "% where a^3 = a^2 + 1",
    "// GF(8) = GF(2)[t]/(1 + t^2 + t^3)",
    "# prim_poly = 13",
    "irreducible_poly: [1, 1, 0, 1]",
    "K.<c> = GF(8, modulus=x^3+x^2+1)",
    "K<c> := ext<GF(2) | x^3+x^2+1>;",
]
BARE_POLYNOMIAL = "# x**3 + x**2 + 1"  # GAP's entries mean the same under every modulus
HARMLESS = [
    "A maximal partial spread of PG(4,3), found on 3 March 2011 (run 17)",
    "The (5,28,4;2) code of Table 2",
    "Done in 0.41 s at 2024-01-02 10:01:00",
    "Words are [I | A], 2 x 5 each",
    "Aut = PSL(2,7), of order 168",
    "# it has at most q^2 + 1 lines",
    "# 1 0 1 1 0",
    "% [[1, 0, 1, 1, 0], [0, 1, 0, 0, 1]] was taken out",
]


def outcome(text, options):
    try:
        code = read_code(text.encode(), **options)
    except InputError as error:
        return str(error)
    return code.field.modulus, code.array.tolist()


def a_file(name, source, q):
    """Its lines, its options, and a word that meets none of its words."""
    form, needs = FORMS[name]
    spaces = Grassmannian(GF(q), 2, 5)
    extra = spaces[source.randrange(spaces.size)]
    code = []
    while len(code) < 4:
        word = spaces[source.randrange(spaces.size)]
        if (word & extra).dim == 0:
            code.append(word.rows)
    options = {"q": q} | {need: {"k": 2, "n": 5}[need] for need in needs.split() if need in "kn"}
    options["layout"] = next((need for need in needs.split() if need not in "kn"), None)
    assert outcome(form(q, code), options)[1] == code
    return form(q, code).split("\n"), options, extra.rows


def with_a_line(lines, line, source):
    place = source.randrange(len(lines) + 1)
    return "\n".join([*lines[:place], line, *lines[place:]])


def ways_to_write(name, q, word):
    """The word as the file would have it, and it or its first row as a person would type it."""
    own = FORMS[name][0](q, [word]).strip()
    if name in ("integers", "hex"):
        return [own]
    if name == "columns":
        return [own, own[1:-1]]
    row = word[0]
    typed = [" ".join(map(str, row)), str(row), str(tuple(row)), str(word), f"{tuple(word[0])}, {tuple(word[1])}"]
    return typed if name in ("gap transcript", "pari") else [own, *typed]


@pytest.mark.parametrize("name", TEXTS)
def test_a_further_row_or_word_is_never_passed_over(name):
    source = random.Random(name)
    for _ in range(12):
        q = source.choice([2, 3, 4, 7, 8, 9])
        lines, options, word = a_file(name, source, q)
        before = outcome("\n".join(lines), options)
        for written in ways_to_write(name, q, word):
            for remark in REMARKS:
                text = with_a_line(lines, remark.format(written), source)
                assert outcome(text, options) != before, text


@pytest.mark.parametrize("name", TEXTS)
def test_another_modulus_is_never_passed_over(name):
    source = random.Random(name)
    for _ in range(4):
        lines, options, _ = a_file(name, source, 8)
        before = outcome("\n".join(lines), options)
        for line in MODULI if name.startswith("gap") else [*MODULI, BARE_POLYNOMIAL]:
            text = with_a_line(lines, line, source)
            assert outcome(text, options) != before, text


@pytest.mark.parametrize("name", TEXTS)
def test_a_title_a_footer_or_a_comment_is_harmless(name):
    source = random.Random(name)
    for q in (2, 3, 4, 7, 9):
        lines, options, _ = a_file(name, source, q)
        text = "\n".join(lines)
        for line in HARMLESS:
            for changed in (f"{line}\n\n{text}", f"{text}\n\n{line}\n"):
                assert outcome(changed, options) == outcome(text, options), changed


WORDS = "".join(f"U{number} = {word}\n" for number, word in enumerate(BINARY))


@pytest.mark.parametrize(
    "statement",
    ["import numpy as np", "n = 4", "C = [U0, U1, U2]", "print(len(C))", "d = min_distance(U0, U1)", "V = GF(2)^4"],
)
def test_a_statement_that_makes_no_word_is_harmless(statement):
    assert read_code(f"{WORDS}{statement}\n".encode(), 2).array.tolist() == BINARY


@pytest.mark.parametrize(
    "statement",
    ["U3 = U1 * g", "W = U1 + U2", "C = [U0, U1]", "U1[0][2] = 0", "W = [eye(2) A]", "C.append(W)", "shuffle(U1)"],
)
def test_a_statement_that_may_make_a_word_is_refused(statement):
    with pytest.raises(InputError, match=r"line 4: .*parsed, not run"):
        read_code(f"{WORDS}{statement}\n".encode(), 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"# 5 codewords\n{SPACED}", "line 1: this says 5 codewords, but there are 3"),
        (f"# q = 3\n{SPACED}", "line 1: this says q = 3, and not 2; give -q 3$"),
        (f"# n = 6\n{SPACED}", "line 1: this says n = 6"),
        (f'{{"size": 9, "codewords": {BINARY}}}', "this says 9 codewords"),
        (f'{{"codewords": {BINARY}, "more": {BINARY}}}', "'more' holds matrices too"),
        (f'{{"codewords": {BINARY}, "infinity": {BINARY[0]}}}', "holds what may be rows"),
        (f"{SPACED}\nand the word [0 | I]", "line 10: this may make or change codewords"),
        (f"{SPACED}\n1 0 \\xi \\xi^2\n", "line 10: a row shares"),
        (f"{BINARY}\n... and 2 more", "line 2: this says that codewords are left out"),
        (" Columns 1 through 2:\n\n 1 0\n 0 1\n", "line 1: no columns follow column 2"),
    ],
)
def test_what_a_file_says_of_itself_is_heeded(text, cause):
    with pytest.raises(InputError, match=cause):
        read_code(text.encode(), 2)


def test_a_modulus_that_is_only_spoken_of():
    with pytest.raises(InputError, match=r"line 1: cannot read this modulus.*give --modulus"):
        read_code(f"# under the modulus of Table 3\n{SPACED}".encode(), 8)
    assert read_code(f"# under the Conway modulus\n{SPACED}".encode(), 8).field is GF(8)


def test_an_option_is_offered_only_if_the_file_then_reads():
    with pytest.raises(InputError, match=r"line 1: .*give --skip 1"):
        read_code(f"2 4 2\n{SPACED}".encode(), 2)
    with pytest.raises(InputError, match=r"line 1: this row has 3 entries, but the others have 4$"):
        read_code(f"2 4 2\n{SPACED}".replace("0 1 1 0", "0 1 2 0").encode(), 2)
    with pytest.raises(InputError, match=r"give -q, and also -k$"):
        read_code(SPACED.replace("\n\n", "\n").encode())


def test_the_first_word_is_shown_as_it_was_read():
    text = SPACED.replace("1 0 0 0\n0 1 0 0", "1 1 0 0\n0 1 0 0").encode()
    assert "the first [1 1 0 0 / 0 1 0 0]" in understood(text, 2)
    assert "the first [1 1 0 0 / 0 1 0 0]" in read_matrices(text, 2, 4, None, 0).understood


@pytest.mark.parametrize(
    "text",
    [
        "U = <(1,0,0,0), (0,1,0,0)>\nV = <(1,0,1,1), (0,1,1,0)>\nW = <(0,0,1,0), (0,0,0,1)>",
        "{\u27e81000, 0100\u27e9, <1011, 0110>, <0010 0001>}",
        "<1,0,0,0>, <0,1,0,0>\n<1,0,1,1>, <0,1,1,0>\n<0,0,1,0>, <0,0,0,1>.",
        "$\\left\\langle (1,0,0,0), (0,1,0,0) \\right\\rangle$, \\\\\n$\\langle [1 0 1 1], [0 1 1 0]\\rangle$,\n"
        "$\\langle (0,0,1,0),\n(0,0,0,1)\\rangle$.",
    ],
)
def test_vectors_in_angle_brackets(text):
    assert read_code(text.encode(), 2).array.tolist() == BINARY
