import shutil
import subprocess

import pytest

from spreadcheck import read_code
from tests.support import theorem_13
from verify.algebra.subspace import Subspace
from verify.codes import PartialSpreadCode, check
from verify.formats.writers import WRITERS


def written(kind, code):
    return "".join(WRITERS[kind](code))


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("triple", [(2, 2, 5), (2, 1, 2), (4, 2, 4), (7, 1, 3), (9, 2, 4), (11, 1, 2), (256, 1, 2)])
def test_what_build_writes_reads_back_with_no_options(kind, triple):
    code = PartialSpreadCode(*triple)
    read = read_code(written(kind, code).encode())
    assert read.field.q == code.q and len(read.array) == code.size
    spaces = {Subspace.span(read.field, code.n, word) for word in read.array.tolist()}
    assert spaces == theorem_13(*triple, code.p, code.p_prime)


@pytest.mark.parametrize("kind", WRITERS)
def test_another_modulus_is_kept_or_converted(kind):
    found = check(written(kind, PartialSpreadCode(8, 2, 4, modulus="x^3+x^2+1")).encode())
    assert (found.partial_spread, found.holes) == (True, 0)
    assert found.modulus == ([1, 1, 0, 1] if kind == "gap" else [1, 0, 1, 1])


@pytest.mark.skipif(not shutil.which("gap"), reason="GAP (gap-core) is not installed")
@pytest.mark.parametrize(
    ("triple", "modulus", "size"), [((2, 2, 7), None, 41), ((9, 2, 4), None, 82), ((8, 2, 4), "x^3+x^2+1", 65)]
)
def test_real_gap_loads_a_partial_spread_and_prints_it_back(triple, modulus, size, tmp_path):
    text = written("gap", PartialSpreadCode(*triple, modulus=modulus))
    (tmp_path / "code.g").write_text(text)
    script = f"""Read("code.g");
        Print(Length(code), " ", Set(Combinations(code, 2), pair -> RankMat(Concatenation(pair))));
        PrintTo("matrices.g", code); PrintTo("spaces.g", List(code, word -> VectorSpace(GF({triple[0]}), word)));
        QUIT;"""
    done = subprocess.run(["gap", "-q", "-b", "-A"], input=script, capture_output=True, text=True, cwd=tmp_path)
    assert done.stdout.strip() == f"{size} [ 4 ]"
    for name in ("matrices.g", "spaces.g"):
        assert (read_code(tmp_path / name).array == read_code(text.encode()).array).all()
