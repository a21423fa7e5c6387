"""Files as programs print them.

`printed/`, `typed/` and `misleading/` have small files with their outcomes. Each file in `real/` is the output of the
program in its name, for the code in the JSON file of the same q.
"""

import csv
import json
import re
from pathlib import Path

import pytest

from spreadcheck import read_code
from tests.formats.reading import read_matrices
from verify.codes import Decoder, InputError, PartialSpreadCode, check

HERE = Path(__file__).parent


def rows_of(file):
    with (HERE / file).open() as listed:
        return list(csv.DictReader(listed))


def options(arguments):
    given = {name: int(value) for name, value in re.findall(r"-([qkn]|skip) (\d+)", arguments)}
    return (
        given
        | dict(re.findall(r"--(layout|modulus) (\S+)", arguments))
        | ({"orbits": True} if "--orbits" in arguments else {})
    )


def answer(file, arguments):
    given = options(arguments)
    if arguments.startswith("decode"):
        received = read_matrices(file, given["q"], given["n"], None, 0).matrices
        return " ".join(str(found.message) for found in Decoder(PartialSpreadCode(**given)).decode_batch(received))
    found = check(file, **given)
    return f"{found.q} {found.k} {found.n} {found.size} {found.min_distance}"


# What each refusal must say.
REFUSALS = {
    "transcript_sage_big_field.txt": "give -q",
    "decode_error_cell.csv": "line 2: the entry '#N/A'",
    "spread_set.json": "whole space.*--layout lifted.*--layout columns",
    "columns_as_basis.npy": "whole space.*--layout columns",
    "orbit_representatives.txt": "not closed.*--orbits",
    "gap_subspaces_of_field.g": "subspaces of a field.*--layout exponents",
    "gap_view_compressed.txt": "use Print",
    "integers_q9.txt": "--layout digits or --layout integers",
    "open_comment.txt": "line 7: .* stands among the codewords",
    "integers_typo.txt": "line 2: 'O5'",
}


@pytest.mark.parametrize("row", rows_of("printed/expected.csv"), ids=lambda row: f"{row['file']} {row['arguments']}")
def test_the_expected_outcome(row):
    file = HERE / "printed" / row["file"]
    if row["outcome"] == "refuse" or (row["outcome"] == "either" and row["file"] in REFUSALS):
        with pytest.raises(InputError, match=REFUSALS[row["file"]]):
            answer(file, row["arguments"])
    else:
        assert answer(file, row["arguments"]) == row["answer"]


# The cause that each refusal names, and the first option that it offers or a step that it describes.
WAYS_OUT = {
    "remark_after_tuples.txt": ("line 10: a row shares this line", ("line at", "# line at")),
    "decode_remark.txt": ("line 2: a row shares this line", ("one packet", "# one packet")),
    "matlab_eye.m": ("line 1: this may make or change codewords", None),
    "python_loop.py": ("line 3: this may make or change codewords", None),
    "hint_k_gap.txt": ("gaps part each line", "-n 4 --layout flat"),
    "two_columns.txt": ("gaps part each line", "-n 4 --layout abreast"),
    "three_abreast_titled.txt": ("gaps part each line", "-n 5 --layout abreast"),
    "spreadsheet_two_blocks.tsv": ("gaps part each line", "-n 5 --layout abreast"),
    "two_columns_integers.txt": ("side by side", "-k 3"),
    "row_number_column.txt": ("the first column numbers them", "-n 4"),
    "rank_column.csv": ("column 5 is no coordinate", "-n 4"),
    "comment_plane_order.txt": ("line 1: .* may be over another", "-q 3"),
    "comment_field_reduction.txt": ("line 1: .* may be over another", "-q 2"),
    "comment_projective_k.txt": ("line 1: k = 1 may be the projective dimension", "-k 2"),
    "json_generators_codewords.json": ("not closed", "--orbits"),
    "json_generator_digits.json": ("not closed", "--orbits"),
    "gap_record.g": ("not closed", "--orbits"),
}


@pytest.mark.parametrize("row", rows_of("typed/expected.csv"), ids=lambda row: row["file"])
def test_a_file_is_read_whole_or_refused_with_a_way_out(row, tmp_path):
    file = HERE / "typed" / row["file"]
    if row["file"] not in WAYS_OUT:
        assert answer(file, row["arguments"]) == row["answer"]
        return
    cause, way_out = WAYS_OUT[row["file"]]
    assert row["outcome"] != "read"
    with pytest.raises(InputError, match=cause) as refusal:
        answer(file, row["arguments"])
    if isinstance(way_out, str):
        assert way_out.removesuffix(" 2").removesuffix(" 3") in str(refusal.value)
        assert answer(file, f"{row['arguments']} {way_out}") == row["answer"]
    elif way_out:
        (tmp_path / "mended").write_text(file.read_text().replace(*way_out))
        assert answer(tmp_path / "mended", row["arguments"]) == row["answer"]


CAUSES = {
    "gap_session_add.txt": "line 5: this command may change the code",
    "r_max_print.txt": "line 25: this says that codewords are left out",
    "json_num_codewords.json": "this says 10 codewords, but there are 4",
    "json_orbit_lengths.json": "stand for their orbits, but no generators",
    "multiplicity.txt": "line 1: .*'2 x' stands beside a codeword",
    "tex_kernels.tex": "line 1: .*ker.* says more than which codeword it is",
    "reassigned.g": "line 4: the name 'U3 :=' comes a second time",
    "best_so_far.txt": "line 11: 'new best: 5 words' stands among the codewords",
    "hint_long_form.csv": "line 1: under 'col', each line has the place of one entry",
    "gap_large_prime_view.txt": "line 2: .*use Print",
    "parameters_first.txt": "line 1: .*give --skip 1",
    "code.yaml": "line 3: .*YAML",
}


@pytest.mark.parametrize("row", rows_of("misleading/expected.csv"), ids=lambda row: row["file"])
def test_a_misleading_file_is_read_rightly_or_refused_for_its_cause(row):
    file = HERE / "misleading" / row["file"]
    if row["file"] not in CAUSES:
        assert answer(file, row["arguments"]) == row["answer"]
        return
    assert row["outcome"] != "read"
    with pytest.raises(InputError, match=CAUSES[row["file"]]) as refusal:
        answer(file, row["arguments"])
    if offered := re.search(r"; give (-[^(]*)", str(refusal.value)):
        assert answer(file, f"{row['arguments']} {offered[1]}") == row["answer"]


@pytest.mark.parametrize("row", rows_of("real/options.csv"), ids=lambda row: row["file"])
def test_what_a_real_program_printed(row):
    file, given = HERE / "real" / row["file"], options(row["options"])
    code = json.loads(file.with_name(f"{row['file'][:2]}.json").read_text())
    found = read_code(file, **given)
    assert (found.field.q, found.array.tolist()) == (code["q"], code["codewords"])
    if "k" not in given:
        assert read_matrices(file, code["q"], found.array.shape[2], given.get("modulus"), 0)[1] == code["codewords"]


def test_pari_is_not_assumed_to_use_the_conway_polynomial():
    with pytest.raises(InputError, match="give --modulus"):
        read_code(HERE / "real" / "q9_pari_print.txt", 9)
