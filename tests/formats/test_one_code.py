"""A file holds one code. What stands among its codewords, and all that it says of itself, is used or refused."""

import json
import random
import re

import pytest

from spreadcheck import read_code
from tests.formats.forms import FORMS
from tests.formats.reading import read_matrices, understood
from tests.support import galois_field
from verify.algebra import GF, Grassmannian
from verify.errors import InputError

CODE = [
    [[1, 0, 0, 0], [0, 1, 0, 0]],
    [[1, 0, 1, 2], [0, 1, 1, 0]],
    [[0, 0, 1, 0], [0, 0, 0, 1]],
    [[1, 0, 2, 1], [0, 1, 2, 0]],
]


def rows(matrix, between=" "):
    return "\n".join(between.join(map(str, row)) for row in matrix)


def each(form, between="\n", code=CODE):
    """@I is the codeword's number, @L its letter, @M the matrix as a list, @R as rows, and @V as two vectors."""
    texts = []
    for i, matrix in enumerate(code):
        vectors = ", ".join(str(tuple(row)) for row in matrix)
        parts = {"I": str(i + 1), "L": "ABCD"[i], "M": str(matrix), "R": rows(matrix), "V": vectors}
        texts.append(re.sub(r"@([ILMRV])", lambda match, parts=parts: parts[match[1]], form))
    return between.join(texts) + "\n"


def table(titles, cells, between=","):
    """`cells` makes a line's cells from the numbers of the codeword and the row, and the row."""
    lines = [titles.split(",")] + [cells(i, j, row) for i, matrix in enumerate(CODE) for j, row in enumerate(matrix)]
    return rows(lines, between) + "\n"


def record(**keys):
    return json.dumps({"q": 3, **keys, "codewords": CODE})


def records(keys):
    return "".join(json.dumps({**keys(i), "codeword": matrix}) + "\n" for i, matrix in enumerate(CODE))


def fining(matrix):
    return "[" + "\n ".join("[" + "".join(map(str, row)).replace("0", ".") + "]" for row in matrix) + "\n]"


READ = [
    each("Codeword @I:\n@R"),
    each("Codeword @I of 4 (dimension 2)\nBasis:\n@R\n"),
    each("Unterraum Nr. @I\n@R"),
    each("--- Line @L ---\n@R"),
    each("Spread element #@I\n@R"),
    each("@R", between="\n-------\n"),
    each("@R\nrank 2"),
    each("@I) @M"),
    each("### Line @I\n```\n@R\n```\n"),
    each("- `<@V>`"),
    each("* <@V>"),
    each("[12:00:0@I] found word @I: @M"),
    f"gap> C := {CODE};;\ngap> Display(C[1]);\n{rows(CODE[0])}\ngap> C{{[1, 2]}};\n{CODE[:2]}\n",
    each("U@I = @M;") + f"%{{\nU5 = {CODE[0]};\n%}}\n",
    table("word,x1,x2,x3,x4,type", lambda i, j, row: [i, *row, "MRD"]),
    each("@I: @V"),
    each("L@I = @V"),
    each("@M   (@I)"),
    each("C[@I] := @M;"),
    each("@L = @M\nprint(@L)"),
    each("U_{@I} = \\operatorname{span} \\langle @V \\rangle, \\\\"),
    "Let " + each("$U_@I = \\langle @V \\rangle$", between=", and\n"),
    "The lines are: " + each("<@V>"),
    "C := [];\n" + each("Add(C, @M);"),
    each("# codeword @I\n@R\n"),
    "# orbit 1\n" + each("@R\n", code=CODE[:2]) + "# orbit 2\n" + each("@R\n", code=CODE[2:]),
    "# a spread\n" + each("@R\n", code=CODE[:3]) + "# the line that completes the spread\n" + rows(CODE[3]),
    "gap> for l in C do Display(l); od;\n" + "\n".join(map(fining, CODE)) + "\ngap> Length(C);\n4\n",
    f"gap> C;\n{CODE}\ngap> MyInvariant(C);\n17\ngap> G := GroupOf(C);;\ngap> Display(C[1]);\n{rows(CODE[0])}\n",
    f"sage: C = search()\nsage: C.append(U)\nsage: C\n{CODE}\nsage: D = [U for U in C if U.dimension() == 2]\n",
    record(size=4, seed=17, runtime_seconds=0.4, min_distance=2, is_maximal=False, origin="a tabu search"),
    record(numCodewords=4, orbit_lengths=[1, 3], search={"tabu_tenure": 7}, tags=["new", "small"], length=4),
    records(lambda i: {"id": i, "name": f"line {i}", "rank": 2, "code": "A"}),
    table("line,row,x1,x2,x3,x4,comment", lambda i, j, row: [i, j, *row, '"one, [of] 50%"' * (i == 1)]),
    table("x1,x2,x3,x4,Codeword", lambda i, j, row: [*row, "ABCD"[i]], between=";"),
    table("x2,x1,x4,x3,row", lambda i, j, row: [row[1], row[0], row[3], row[2], j + 1], between="\t"),
    table("Gerade,x,y,z,w", lambda i, j, row: [f"g{i}" * (j == 0), *row]),
    table(",word,q,a,b,c,d,", lambda i, j, row: [2 * i + j, i, 3, *row, ""]),
    table("V1,V2,V3,V4", lambda i, j, row: ["\n" * (j == 0) + str(2 * i + j + 1), *row]),
    "# q,k,n,size\n" + each("@R\n").replace(" ", ","),
    table("# word,row,c0,c1,c2,c3", lambda i, j, row: [i, j, *row]),
    table("word,x_1,x_2,x_3,x_4", lambda i, j, row: [i, *row], between=" "),
    table(",word,x1,x2,x3,x4,", lambda i, j, row: ["", i, *row, ""], between=" | ").replace("\n", "\n|---|---|\n", 1),
    "id,r1c1,r1c2,r1c3,r1c4,r2c1,r2c2,r2c3,r2c4\n" + rows([[i, *a, *b] for i, (a, b) in enumerate(CODE)], ","),
]


@pytest.mark.parametrize("text", READ, ids=lambda text: text[:30])
def test_labels_keys_and_titles_that_are_understood(text):
    assert read_code(text.encode(), 3).array.tolist() == CODE


HALF = CODE[:2]
REFUSED = {
    each("U@I = null @M"): "says more than which",
    each("U@I = Ann @M"): "says more than which",
    each("@M \u22a5"): "says more than which",
    each("@I x @M"): "says more than which",
    each("Orbit @I\n@R"): "says more than which",
    each("Line @I, weight 3\n@R"): "says more than which",
    each("Line @I of 10\n@R"): "says 10 codewords, but there are 4",
    each("Line @I\n@R", code=HALF) * 2: "line 7: .*comes a second time",
    each("Code @I\n@R"): "names something else than a codeword",
    each("@M") + f"{CODE[0]} (twice)": "line 5: .*no label that each",
    each("@R\n", code=HALF) + "=====\n" + each("@R\n", code=HALF): "line 7: .*parts only some",
    ("# 2 codewords\n" + each("@R\n", code=HALF)) * 2: "line 8: .*a second code may start",
    "# Hall spread\n" + each("@M", code=HALF) + "# regular spread\n" + each("@M", code=HALF): "line 4: .*second code",
    each("A[@I] := @M;", code=HALF) + each("B[@I] := @M;", code=HALF): "line 3: .*starts another series",
    each("Add(C, @M);", code=HALF) + each("Add(D, @M);", code=HALF): "line 3: 'D' goes with this matrix",
    each("C.append(@M)", code=HALF) + each("D.append(@M)", code=HALF): "line 3: 'D' goes with this matrix",
    each("matrix(@M, transpose=True)"): "cannot read 'transpose'",
    each("A(:,:,@I) =\n@R", code=HALF) + each("B(:,:,@I) =\n@R", code=HALF): "line 7: .*starts another series",
    each("gap> Display(U@I);\n@R"): "line 5: a second answer",
    f"gap> C;\n{CODE}\ngap> Display(extra);\n{rows(CODE[0])}\n": "line 4: a second answer",
    f"gap> C;\n{CODE}\ngap> Remove(C, 1);;\n": "line 3: this command may change",
    f"gap> Print(C);\n{CODE}\ngap> C[1] := U;;\n": "line 3: this command may change",
    f"gap> C;\n{CODE}\ngap> Extend(C);\ngap> Length(C);\n5": "line 3: this command may change",
    f"sage: C\n{CODE}\nsage: C += [U]\n": "line 3: this command may change",
    f">>> C\n{CODE}\n>>> del C[0]\n": "line 3: this command may change",
    f"> C;\n{CODE}\n> Include(~C, U);\n": "line 3: this command may change",
    f"gap> C;\n{CODE}\ngap> Length(C);\n10\n": "line 3: this says 10 codewords",
    f">> C\n{CODE}\n>> C(2) = [];\n": "line 3: this command may change",
    f"C = {CODE}\nC[1:2] = []": "line 2: this may make or change",
    f"C = {CODE}\nmultiplicities = [2, 1, 1]": "line 2: this may make or change",
    f"{CODE}\nFound 10 codewords.": "says 10 codewords",
    f"{CODE}\nand all their cyclic shifts": "no generators of the group",
    f"# entries are exponents of a primitive element\n{CODE}": "logarithms",
    each("# orbit @I, length 10\n@R\n"): "add up to 40",
    "id,multiplicity,basis\n" + each('@I,2,"@M"'): "does more than number it",
    "## Hall\n" + each("@M", code=HALF) + "## regular\n" + each("@M", code=HALF): "line 4: .*second code",
    table("word,x1,x2,x3,x4,selected", lambda i, j, row: [i, *row, i < 2]): "'selected' of column 6 .*nothing$",
    record(indices=[0, 2]): "says 2 codewords",
    f"kernels := {CODE};": "not just the row spaces",
    f"# The parity-check matrices\n{CODE}": "not just the row spaces",
    f"Orbit representatives\n{CODE}": "no generators of the group",
    f"{CODE}\n(output truncated)": "codewords are left out",
    record(transposed=True): "the key 'transposed' is not known",
    record(multiplicities=[1, 2, 1, 1]): "the key 'multiplicities' is not known",
    record(index_base="1"): "the key 'index_base' is not known",
    record(M=10): "says 10 codewords",
    record(meta={"n_lines": 10}): "says 10 codewords",
    record(orbit_lengths=[1, 3, 3, 3]): "add up to 10",
    record(field=9): "q is 9 here",
    record(form="parity check"): "not just the row spaces",
    records(lambda i: {"copies": i + 1}): "the key 'copies' is not known",
    records(lambda i: {"code": "AB"[i // 2]}): "line 3: .*may not be one code",
    table("word,x1,x2,x3,x4,multiplicity", lambda i, j, row: [i, *row, 1 + i % 2]): "'multiplicity' of column 6",
    table("code,word,x1,x2,x3,x4", lambda i, j, row: [i // 2, i, *row]): "line 6: .*a second code starts",
    table("word,x1,x2,x3,x4", lambda i, j, row: [i % 2, *row]): "line 6: '0' comes a second time",
    table("word,x1,x2,x3,x4", lambda i, j, row: [i, *row, *[1] * (i == 2)]): "line 6: this line has 6 cells",
    ">>> print(frame)\n" + table("word,row,x1,x2,x3,x4", lambda i, j, row: [i, j, *row], " "): "a file of its own",
    table("x1,x2,x3,x4", lambda i, j, row: [*row, 2]): "line 2: .*one cell more",
    table("word,q,x1,x2,x3,x4", lambda i, j, row: [i, 9, *row]): "the file says q = 9",
}


@pytest.mark.parametrize("text", REFUSED, ids=lambda text: text[:30])
def test_what_would_change_the_code_is_refused(text):
    with pytest.raises(InputError, match=REFUSED[text]):
        read_code(text.encode(), 3)


def test_received_spaces_may_be_several_answers_but_not_kernels():
    assert read_matrices(each("gap> Display(U@I);\n@R").encode(), 3, 4, None, 0).matrices == CODE
    with pytest.raises(InputError, match="says more than which"):
        read_matrices(each("ker @M").encode(), 3, 4, None, 0)


def test_sage_displays_matrices_of_different_heights():
    text = """sage: received
[
                      [1 0 0 1]
[1 0 0 0]             [0 1 1 0]
[0 1 0 0], [0 0 1 1], [0 0 1 0], [],

           [0 1 0 1]
[1 1 1 1], [0 0 0 1]
]
"""
    assert read_matrices(text.encode(), 2, 4, None, 0).matrices == [
        [[1, 0, 0, 0], [0, 1, 0, 0]],
        [[0, 0, 1, 1]],
        [[1, 0, 0, 1], [0, 1, 1, 0], [0, 0, 1, 0]],
        [],
        [[1, 1, 1, 1]],
        [[0, 1, 0, 1], [0, 0, 0, 1]],
    ]


def test_fining_displays_entries_from_ten_on_as_letters():
    assert read_code(b"[[1.af]\n [.1.2]\n]\n", 16, k=2).array.tolist() == [[[1, 0, 10, 15], [0, 1, 0, 2]]]


@pytest.mark.parametrize(
    ("head", "exponent"),
    [
        ("w := Z(8)^3;;", 3),
        ("z := Z(2^3);; w := z^5;;", 5),
        ("F.<z> = GF(8)\nw = z^5", 5),
        ("F.<w> = GF(8)\nw = w^2", 2),
        ("w = z^5\nF.<w> = GF(8)", 1),
        ("F = GF(8)\nw = F.primitive_element()", 1),
        ("F := GF(8); w := PrimitiveElement(F)^3;", 3),
        ("F = GF(8, 'a'); w = F.gen()^6", 6),
        ("K := GF(2); F<w> := ext<K|3>;", 1),
        ("# over GF(8), where w = a^3", 3),
    ],
)
def test_a_letter_means_what_was_assigned_to_it(head, exponent):
    w = galois_field(8).primitive_element ** exponent
    assert read_code(f"{head}\n[[[1, w, w^2]]]".encode(), 8).array.tolist() == [[[1, int(w), int(w**2)]]]


@pytest.mark.parametrize(
    ("head", "q", "cause"),
    [
        ("K := GF(4); F<w> := ext<K|2>;", 16, "cannot read this modulus"),
        ("K := GF(4); F<w> := ext<K|2>;", 4, "in a field of order 4\\^2"),
        ("F<w> := ext<K|2>;", 16, "a value that is not understood"),
        ("K = GF(4); F.<w> = K.extension(2)", 16, "cannot read this modulus"),
        ("K.<z> = GF(64); w = z^9", 8, "in a field of order 64"),
        ("K = GF(64); w = K.primitive_element()", 8, "in a field of order 64"),
        ("Let w be a square root of -1.", 9, "not understood"),
        ("w := Random(GF(8));", 8, "this gives it 'Random"),
        ("one, w = F.one(), F.gen()^3", 8, "not understood"),
        ("F = GF(9, 'a', modulus=x^2+1); w = F.primitive_element()", 9, "primitive element, which x is not"),
    ],
)
def test_a_letter_whose_value_is_not_known_is_refused(head, q, cause):
    with pytest.raises(InputError, match=cause):
        read_code(f"{head}\n[[[1, w, w^2]]]".encode(), q)


def test_the_alpha_of_galois_is_its_primitive_element():
    import galois

    field = galois.GF(9, irreducible_poly="x^2+1", compile="python-calculate")
    codeword = [[1, 3, 4, 7]]
    with field.repr("power"):
        displayed = str(field([codeword]))
    assert read_code(f"{field.properties}\n{displayed}".encode(), 9).array.tolist() == [codeword]
    with pytest.raises(InputError, match="primitive element, which x is not"):
        read_code(displayed.encode(), 9, modulus="x^2+1")


TEXTS = [name for name in FORMS if name not in ("gzip", "npy", "npz")]
SYMBOLS = "~@!?^&\u22a5\u2020\u00d7\u2229\u2295\u00a7"


def a_code(name, source, q):
    """Four codewords that differ, and the options with which their form is read."""
    spaces = Grassmannian(GF(q), 2, 5)
    code = [spaces[index].rows for index in source.sample(range(spaces.size), 4)]
    needs = FORMS[name][1].split()
    options = {"q": q} | {need: {"k": 2, "n": 5}[need] for need in needs if need in "kn"}
    return code, options | {"layout": next((need for need in needs if need not in "kn"), None)}


def first_difference(one, other):
    return next(place for place, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)


def a_new_word(source):
    return "".join(source.choice("bcdfghjkmpsvwz") + source.choice("aeiu") for _ in range(source.randint(2, 4)))


@pytest.mark.parametrize("name", TEXTS)
def test_unknown_text_at_one_codeword_is_refused_or_shown_to_be_a_label(name):
    source = random.Random(name)
    form = FORMS[name][0]
    for _ in range(60):
        q = source.choice([2, 3, 4, 7, 9])
        code, options = a_code(name, source, q)
        text = form(q, code)
        second = first_difference(text, form(q, [code[0], code[2], *code[2:]]))  # a place in the second codeword
        last = first_difference(text, form(q, [*code[:3], code[0]]))
        places = [
            gap.start() for gap in re.finditer(r"(?<=[\s,;(\[{])|(?=[\s,;)\]}])", text) if second <= gap.start() <= last
        ]
        place = source.choice(places)
        word = a_new_word(source)
        new = source.choice(
            [f" {word} ", f"\n{word}\n", f" \\{word} ", f" {source.choice(SYMBOLS)} ", f' "{word}": 2, ']
        )
        changed = text[:place] + new + text[place:]
        with pytest.raises(InputError):
            read_code(changed.encode(), **options)
            pytest.fail(f"{new!r} is passed over in\n{changed}")


def test_an_unknown_key_is_refused_unless_it_is_free_text():
    source = random.Random(0)
    for _ in range(100):
        key = a_new_word(source)
        value = source.choice([2, 0, 0.5, True, False, [1, 2], "3"])
        one = source.randrange(4)
        for text in (record(**{key: value}), records(lambda i: {key: value} if i == one else {})):  # noqa: B023
            with pytest.raises(InputError, match=f"the key '{key}' is not known"):
                read_code(text.encode(), 3)
        assert "passed over as a value" in understood(record(**{key: "some text"}).encode())


HEADINGS = ["Code {}", "Spread no. {}:", "=== solution {} ===", "# code {}", "% run {}", "{word} {}", "{word}", "C{} ="]


@pytest.mark.parametrize("name", TEXTS)
def test_two_codes_under_headings_are_never_one(name):
    source = random.Random(name)
    for heading in HEADINGS:
        q = source.choice([2, 3, 4, 7, 9])
        texts = []
        for number in (1, 2):
            code, options = a_code(name, source, q)
            title = heading.format(number, word=a_new_word(source))
            texts.append(title + source.choice(["\n", "\n\n"]) + FORMS[name][0](q, code).rstrip("\n") + "\n")
        joined = source.choice(["", "\n"]).join(texts)
        with pytest.raises(InputError):
            read_code(joined.encode(), **options)
            pytest.fail(joined)


SAVED_AGAIN = {
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "Unicode text": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "semicolons": lambda text: ("sep=;\n" + text.replace(",", ";")).encode(),
    "padded": lambda text: text.replace("\n", ",,\n").encode(),
    "from the second column": lambda text: re.sub("(?m)^(?=.)", ",", text).encode(),
    "a title and an empty line": lambda text: f"My spread,,,,,\n,,,,,\n{text},,,,,\n".encode(),
    "quoted": lambda text: re.sub(r"\w+", r'"\g<0>"', text).encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "decimal points": lambda text: re.sub(r"\b\d\b", r"\g<0>.0", text).encode(),
    "capitals": lambda text: text.upper().encode(),
    "columns reversed": lambda text: "\n".join(",".join(line.split(",")[::-1]) for line in text.split()).encode(),
}


@pytest.mark.parametrize("how", SAVED_AGAIN)
def test_a_table_however_it_is_saved_again(how):
    text = table("codeword,row,x1,x2,x3,x4", lambda i, j, row: [i, j, *row])
    assert read_code(SAVED_AGAIN[how](text), 3).array.tolist() == CODE
