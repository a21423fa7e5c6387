"""The samples that Coq confirms notice a fault that only long words have."""

import pytest

from tests.support import case, edited_copy, needs_coq, records, result, spreadcheck
from verify.checking.code import Code
from verify.codes import Decoded, Decoder, PartialSpreadCode
from verify.coq import program
from verify.coq.program import Sample
from verify.runner.execute import objection
from verify.runner.papers import all_claims

pytestmark = needs_coq


def test_coq_confirms_the_nearest_word_and_its_distance_and_nothing_else():
    word = [[1, 0, 0, 0, 1], [0, 1, 1, 1, 0]]  # [I A_(2)] for A = P', the companion matrix of x^3+x+1
    samples = [
        Sample(2, word[:1], distance=1),
        Sample(2, word[:1], distance=0),
        Sample(3, word[:1], distance=1),
        Sample(2, [word[0], [0, 0, 1, 0, 0]], distance=2),  # the right distance, but beyond the radius
    ]
    found = program.confirmed(case(2, 2, 5), samples)
    assert found[0].codeword == word
    assert [each.is_nearest for each in found] == [True, False, False, False]


def wrong_entry(patch):
    encode = PartialSpreadCode.encode

    def faulty(code, message):
        word = encode(code, message)
        word[-1][-1] ^= 1
        return word

    patch.setattr(PartialSpreadCode, "encode", faulty)


def wrong_distance(patch):
    decode = Decoder.decode

    def faulty(decoder, received):
        found = decode(decoder, received)
        return Decoded(found.message, found.codeword, found.distance + 1)

    patch.setattr(Decoder, "decode", faulty)


def no_answers(patch):
    patch.setattr(Decoder, "decode_batch", lambda decoder, received: [None] * len(received))


@pytest.mark.parametrize(
    ("fault", "call"), [(wrong_entry, "encode"), (wrong_distance, "decode"), (no_answers, "decode_batch")]
)
def test_a_fault_in_each_public_call_is_refuted(fault, call, monkeypatch):
    where = case(2, 4, 13)
    claim = all_claims()["coq-samples"]
    with monkeypatch.context() as patch:
        fault(patch)
        found = result("coq-samples", "sampled", where)
        assert (found["verdict"], found["witness"]["call"]) == ("refuted", call)
        assert objection(claim, Code(where), found["witness"]) is None
    assert objection(claim, Code(where), found["witness"]) == "it is not a counterexample"


ENCODER = ("verify/coding/blocks.py", "later.append(A[-k:])", "later.append(A[-k:] if self.n < 100 else A[:k])")
DECODER = ("verify/coding/batch_decoders.py", "+ within_the_family\n", "+ within_the_family % 2**64\n")


@pytest.mark.parametrize("edit", [ENCODER, DECODER], ids=["the encoder", "the decoder"])
@pytest.mark.slow
def test_a_fault_for_long_words_alone_fails_a_run_of_the_proofs(edit, tmp_path):
    site = edited_copy(tmp_path / "site", *edit)
    selection = ["--method=proof", "--claim=coq-samples", "--claim=size", "--case=2,4,13", "--case=2,16,102"]
    done = spreadcheck("run", *selection, "-j1", "--out", tmp_path, env={"PYTHONPATH": str(site)})
    verdicts = {(record["claim"], record["case"].get("n")): record["verdict"] for record in records(tmp_path)}
    assert verdicts == {("size", None): "error", ("coq-samples", 13): "unrefuted", ("coq-samples", 102): "refuted"}
    assert done.returncode == 1
