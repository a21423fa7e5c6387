"""Files as programs print them.

`printed/` has small files with their outcomes. Each file in `real/` is the output of the program in its name, for
the code in the JSON file of the same q.
"""

import csv
import json
import re
from pathlib import Path

import pytest

from verify.codes import Decoder, InputError, PartialSpreadCode, check
from verify.formats.reader import read_code, read_matrices

HERE = Path(__file__).parent


def rows_of(file):
    with (HERE / file).open() as listed:
        return list(csv.DictReader(listed))


def options(arguments):
    given = {name: int(value) for name, value in re.findall(r"-([qkn]) (\d+)", arguments)}
    return (
        given
        | dict(re.findall(r"--(layout|modulus) (\S+)", arguments))
        | ({"orbits": True} if "--orbits" in arguments else {})
    )


# What each refusal must say, and the options with which the file is then read.
REFUSALS = {
    "transcript_sage_big_field.txt": "give -q",
    "decode_error_cell.csv": "line 2: the entry '#N/A'",
    "spread_set.json": "whole space.*--layout lifted.*--layout columns",
    "columns_as_basis.npy": "whole space.*--layout columns",
    "orbit_representatives.txt": "not closed.*--orbits",
    "gap_subspaces_of_field.g": "subspaces of a field.*--layout exponents",
    "gap_view_compressed.txt": "use Print",
    "integers_q9.txt": "--layout digits or --layout integers",
    "integers_typo.txt": "line 2: 'O5'",
}


@pytest.mark.parametrize("row", rows_of("printed/expected.csv"), ids=lambda row: f"{row['file']} {row['arguments']}")
def test_the_expected_outcome(row):
    file, given = HERE / "printed" / row["file"], options(row["arguments"])

    def answer():
        if row["arguments"].startswith("decode"):
            received = read_matrices(file, given["q"], given["n"], None, 0)[1]
            return [found.message for found in Decoder(PartialSpreadCode(**given)).decode_batch(received)]
        found = check(file, **given)
        return [found.q, found.k, found.n, found.size, found.min_distance]

    if row["outcome"] == "refuse" or (row["outcome"] == "either" and row["file"] in REFUSALS):
        with pytest.raises(InputError, match=REFUSALS[row["file"]]):
            answer()
    else:
        assert answer() == list(map(int, row["answer"].split()))


@pytest.mark.parametrize("row", rows_of("real/options.csv"), ids=lambda row: row["file"])
def test_what_a_real_program_printed(row):
    file, given = HERE / "real" / row["file"], options(row["options"])
    code = json.loads(file.with_name(f"{row['file'][:2]}.json").read_text())
    found = read_code(file, **given)
    assert (found.field.q, found.words.tolist()) == (code["q"], code["codewords"])
    if "k" not in given:
        assert read_matrices(file, code["q"], 5, given.get("modulus"), 0)[1] == code["codewords"]


def test_pari_is_not_assumed_to_use_the_conway_polynomial():
    with pytest.raises(InputError, match="give --modulus"):
        read_code(HERE / "real" / "q9_pari_print.txt", 9)
