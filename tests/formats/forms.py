"""Ways to print any code: the function that does it, and the options that it needs beside -q."""

import gzip
import io
import json

import numpy as np

from verify.algebra import GF, show
from verify.algebra.field import from_digits
from verify.formats.writers import gap_entries


def polynomials(name, times="*"):
    def entry(q, a):
        return show(GF(q).coefficients(a), name).replace("+", " + ").replace(f"2{name}", f"2{times}{name}")

    return entry


def plain(q, a):
    return str(a)


def gap(q, a):
    return gap_entries(GF(q))[a]


def joined(row=" ", rows="\n", words="\n\n", around=("{}", "{}", "{}\n"), entry=plain):
    def form(q, code):
        def word(matrix):
            return around[1].format(rows.join(around[0].format(row.join(entry(q, a) for a in r)) for r in matrix))

        return around[2].format(words.join(map(word, code)))

    return form


def lists(opening="[", closing="]", entry=plain, word="{}", whole="{}"):
    inside = opening + "{}" + closing
    return joined(", ", ", ", ",\n", (inside, word.replace("{}", inside), whole.replace("{}", inside)), entry)


def packed(style):
    return lambda q, code: "".join(" ".join(format(from_digits(row, q), style) for row in word) + "\n" for word in code)


def saved(save):
    def form(q, code):
        save(buffer := io.BytesIO(), np.array(code))
        return buffer.getvalue()

    return form


SAGE_SPACE = "Vector space of degree 5 and dimension 2 over a field\nBasis matrix:\n{}"
FORMS = {
    "json": (lambda q, code: json.dumps({"q": q, "codewords": code}), ""),
    "json, indented": (lambda q, code: json.dumps({"codewords": code, "q": q}, indent=2), ""),
    "json lines": (lambda q, code: "".join(json.dumps({"codeword": word}) + "\n" for word in code), ""),
    "dict of words": (lambda q, code: str({f"V{i}": word for i, word in enumerate(code)}), ""),
    "tuples": (lambda q, code: str(tuple(tuple(map(tuple, word)) for word in code)), ""),
    "rows": (joined(), ""),
    "rows, run on": (joined(words="\n"), "k"),
    "captions": (joined(around=("{}", "Next word\n{}", "{}"), words="\n"), ""),
    "csv": (joined(",", words="\n,,,\n"), ""),
    "quoted csv": (joined(";", entry=lambda q, a: f'"{a}"'), ""),
    "digits": (joined(""), "digits"),
    "flat": (joined(rows=" ", words="\n"), "k n"),
    "integers": (packed("d"), "n integers"),
    "hex": (packed("02x"), "n hex"),
    "columns": (lambda q, code: str(np.array(code).transpose(0, 2, 1).tolist()), "columns"),
    "gap": (lists("[ ", " ]", gap, whole="C := {};;"), ""),
    "gap transcript": (lists("[ ", " ]", gap, whole="gap> Size(C);\n3\ngap> C;\n{}\ngap> "), ""),
    "magma": (lists(entry=polynomials("F.1"), word="Matrix(F, {})", whole="C := {};"), ""),
    "magma, displayed": (
        joined(around=("({})", "Echelonized basis:\n{}", "{{\n{}\n}}"), words=",\n", entry=polynomials("$.1")),
        "",
    ),
    "sage": (joined(around=("[{}]", "{}", "[{}]"), words=", ", entry=polynomials("a")), ""),
    "sage, spaces": (joined(around=("[{}]", SAGE_SPACE, "{}"), words="\n", entry=polynomials("a")), ""),
    "pari": (joined(", ", "; ", ", ", ("{}", "[{}]", "%1 = [{}]")), ""),
    "pari, displayed": (joined(rows="\n\n", words="\n\n\n", around=("[{}]", "{}", "{}")), ""),
    "matlab": (joined(rows="; ", words="\n", around=("{}", "U = [{}];", "{}")), ""),
    "matlab, cells": (joined(rows="; ", words=", ", around=("{}", "[{}]", "C = {{{}}}")), ""),
    "matlab, lines": (joined(rows="\n", words="\n", around=("  {}", "U = [\n{}\n];", "{}")), ""),
    "octave": (joined("   ", around=("   {}", "  [1,1] =\n\n{}", ">> C\nC =\n{{\n{}\n\n}}\n")), ""),
    "octave, slices": (joined("   ", around=("   {}", "ans(:,:,1) =\n\n{}", "{}")), ""),
    "julia": (
        joined(rows="; ", words="\n", around=("{}", " [{}]", "julia> C\n3-element Vector{{Matrix{{Int64}}}}:\n{}")),
        "",
    ),
    "julia, each": (joined("  ", words="\n", around=(" {}", "2\u00d75 Matrix{{Int64}}:\n{}", "{}")), ""),
    "mathematica": (lists("{{", "}}", whole="In[1]:= c\n\nOut[1]= {}"), ""),
    "numpy": (lambda q, code: np.array2string(np.array(code), threshold=10**6), ""),
    "galois": (joined(rows="\n ", around=("[{}]", "[{}]", "[{}]"), entry=polynomials("\u03b1", "")), ""),
    "latex": (
        joined(
            " & ",
            " \\\\\n",
            ",\n",
            ("{}", "\\begin{{pmatrix}}{}\\end{{pmatrix}}", "\\[ {} \\]"),
            polynomials("\\alpha", ""),
        ),
        "",
    ),
    "gzip": (lambda q, code: gzip.compress(str(code).encode()), ""),
    "npy": (saved(np.save), ""),
    "npz": (saved(np.savez_compressed), ""),
}
