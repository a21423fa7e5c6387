"""A user's construction file, however it behaves."""

import pytest

from tests.support import case, construction, records, spreadcheck
from verify.errors import InputError
from verify.records.json_conversion import to_plain
from verify.runner.execute import run_piece
from verify.runner.plan import Piece
from verify.runner.user_files import Construction


def outcome(folder, body, claim="size", method="exhaustive", seconds=9999):
    own = Construction.read(construction(folder, body), seconds)
    return to_plain(run_piece(Piece(claim, case(2, 2, 5), method), own)[0])


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return 1 / 0", ", line 5: ZeroDivisionError"),
        ("raise SystemExit(0)", ", line 5: SystemExit"),
        ("os._exit(0)", ": ended its process"),
        ("print('hello')", ", line 5: prints 'hello'"),
        ("while True: yield words[0]", ", line 5: gives more than"),
        ("yield words[0]\nyield words[1][:1]", ", line 6: codeword 1 has 1 rows"),
        ("yield [row[1:] for row in words[0]]", ", line 5: row 1 of codeword 0 has 4 entries"),
        ("words[3][0][4] = 2\nreturn words", ", line 3: row 1, column 5 of codeword 3 is 2, outside GF(2)"),
        ("words[3][0][4] = 0.5\nreturn words", ", line 3: row 1, column 5 of codeword 3 must be an integer, not 0.5"),
        ("pass", ", line 3: codewords returned None"),
    ],
)
def test_misbehaviour_is_an_error_with_its_place(body, message, tmp_path):
    found = outcome(tmp_path, body)
    assert found["verdict"] == "error" and f"mine.py{message}" in found["message"]


def test_a_hang_is_stopped_at_its_line(tmp_path):
    (tmp_path / "slow.py").write_text("def codewords(*arguments):\n    while True: pass\n")
    found = run_piece(Piece("size", case(2, 2, 5), "exhaustive"), Construction.read(tmp_path / "slow.py", 0.5))[0]
    assert found.verdict == "error" and "slow.py, line 2: still running" in found.message


@pytest.mark.parametrize("method", ["exhaustive", "z3"])
@pytest.mark.parametrize(
    ("body", "kind"),
    [
        ("words[2][1] = words[2][0]\nreturn words", "deficient-word"),
        ("return words + [words[0][::-1]]", "repeated-word"),
        ("return words[:1]", "wrong-size"),
        ("return []", "wrong-size"),
    ],
)
def test_bad_words_are_refutations(body, kind, method, tmp_path):
    found = outcome(tmp_path, body, method=method)
    assert (found["verdict"], found["witness"]["kind"]) == ("refuted", kind)


@pytest.mark.parametrize("claim", ["trivial-intersection", "maximality"])
@pytest.mark.parametrize("method", ["exhaustive", "z3"])
def test_an_empty_code_is_never_verified(claim, method, tmp_path):
    assert outcome(tmp_path, "return []", claim, method)["verdict"] in ("vacuous", "refuted")


def test_a_file_that_is_not_python_is_refused_at_once(tmp_path):
    with pytest.raises(InputError, match=r"mine\.py, line 5"):
        Construction.read(construction(tmp_path, "return ("), 20)


def test_a_transposed_companion_matrix_is_a_valid_but_changed_code(tmp_path):
    body = """
        for word in words[:-1]:
            yield [row[:k] + list(column) for row, column in zip(word, list(zip(*word))[k:])]
        yield words[-1]
    """
    run = ["run", "--claim=trivial-intersection", "--claim=size", "--claim=maximality", "--case=2,3,6"]
    assert spreadcheck(*run, "--method=exhaustive", "--method=z3", "--out=old", cwd=tmp_path).returncode == 0
    done = spreadcheck(
        *run, "--construction", construction(tmp_path, body), "--baseline=old", "--out=new", cwd=tmp_path
    )
    assert done.returncode == 0 and "1 regression" in done.stdout
    assert [record["verdict"] for record in records(tmp_path / "new")] == ["verified"] * 6
    done = spreadcheck("diff", "old", "new/results.json", cwd=tmp_path)
    assert done.returncode == 1 and done.stdout.startswith("changed code: (2,3,6)")
