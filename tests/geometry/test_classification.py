"""Groups, canonical forms, `classify`, and the search under a group."""

import csv
import json
import random
from collections import Counter

import pytest

from tests.support import ROOT, refusal, spreadcheck
from verify.algebra import GF, matrix
from verify.codes import (
    Group,
    InputError,
    PartialSpreadCode,
    Subspace,
    SubspaceCode,
    automorphism_group,
    canonical_form,
    check,
    classify,
    search,
)
from verify.errors import ToolFailure
from verify.geometry import classes, graph_process, isomorphisms


def table(path):
    with open(ROOT / "tests" / path) as file:
        return list(csv.DictReader(file))


def image(field, codewords, frobenius, square):
    raised = [[[field.power(a, field.p**frobenius) for a in row] for row in rows] for rows in codewords]
    return [Subspace(field, matrix.product(field, rows, square)) for rows in raised]


def random_image(code, seed=0):
    source = random.Random(seed)
    square = matrix.random_independent_rows(code.field, code.n, code.n, source)
    return SubspaceCode(code.field, source.sample(image(code.field, code, 1, square), code.size))


@pytest.mark.parametrize(
    ("parameters", "options"),
    [
        *[(triple, {}) for triple in [(2, 2, 4, 4), (2, 2, 5, 4), (2, 3, 6, 6), (3, 2, 4, 4), (4, 2, 4, 4)]],
        ((2, 2, 6, 4), {"up_to": 6}),
        ((2, 3, 6, 4), {"up_to": 5}),
        ((4, 2, 4, 4), {"size": 17}),
        ((3, 2, 4, 4), {"size": 10}),
        ((2, 3, 6, 6), {"size": 9}),
        ((2, 2, 5, 4), {"size": 7}),
    ],
)
def test_the_known_classes(parameters, options):
    found = classify(*parameters, **options)
    expected = {}
    for row in table("classes.csv"):
        size = int(row["size"])
        is_asked = size <= options.get("up_to", size) and size == options.get("size", size)
        if tuple(int(row[name]) for name in ("q", "k", "n", "distance")) == parameters and is_asked:
            expected[size] = (int(row["classes"]), list(map(int, row["group_orders_of_maximal"].split())))
    sizes = Counter(each.code.size for each in found)
    orders = {
        size: sorted(each.automorphisms for each in found if each.maximal and each.code.size == size) for size in sizes
    }
    assert {size: (sizes[size], orders[size]) for size in sizes} == expected
    assert list(sizes) == sorted(sizes)


def test_a_fault_in_the_canonical_form_fails_the_double_count(monkeypatch):
    source = random.Random(0)
    right = graph_process.Coloured.canonical_order
    monkeypatch.setattr(
        graph_process.Coloured, "canonical_order", lambda graph: source.sample(order := right(graph), len(order))
    )
    for options in ({}, {"size": 17}):
        with pytest.raises(ToolFailure, match="double count fails"):
            classify(4, 2, 4, **options)


def test_a_lost_class_fails_the_double_count(monkeypatch):
    right = classes.Classifier.children
    monkeypatch.setattr(classes.Classifier, "children", lambda *given: (c for c in right(*given) if c.order != 5760))
    with pytest.raises(ToolFailure, match="double count fails"):
        classify(2, 2, 5)


def test_workers_and_resuming_give_the_same_classes_and_a_part_never_looks_whole(tmp_path):
    command = ["classify", "-q4", "-k2", "-n4", "--json"]
    alone = spreadcheck(*command, "-j1")
    assert alone.returncode == 0 and len(alone.stdout.splitlines()) == 1128
    assert (
        spreadcheck(*command, "-j2", "--out", tmp_path).stdout
        == alone.stdout
        == (tmp_path / "classes.jsonl").read_text()
    )
    (tmp_path / "last.json").write_text(alone.stdout.splitlines()[-1])
    assert check(tmp_path / "last.json").size == 17

    journal = tmp_path / "journal.jsonl"
    journal.write_text("".join(journal.read_text().splitlines(keepends=True)[:30]) + '{"id": "cut sh')
    stopped = spreadcheck(*command, "-j1", "--out", tmp_path, "--resume", "--seconds=0.001")
    assert stopped.returncode == 3 and not (tmp_path / "classes.jsonl").exists()
    assert all(json.loads(line)["complete"] is False for line in stopped.stdout.splitlines())
    resumed = spreadcheck(*command, "-j1", "--out", tmp_path, "--resume")
    assert "29 kept from before" in resumed.stderr and resumed.stdout == alone.stdout
    assert "other options" in refusal(spreadcheck(*command, "--maximal", "--out", tmp_path, "--resume"))


def test_limits_and_time():
    for arguments in [(2, 2, 12), (2, 4, 9), (2, 2, 8)]:
        with pytest.raises(InputError, match="above the limit"):
            classify(*arguments)
    with pytest.raises(TimeoutError):
        classify(2, 2, 8, seconds=0.01)
    assert classify(2, 2, 4, size=6) == []


CODES = [
    PartialSpreadCode(4, 2, 4),
    PartialSpreadCode(8, 2, 4, modulus="x^3+x^2+1"),
    SubspaceCode(9, [[[1, a]] for a in (0, 1, 3, 3, 5)]),
    SubspaceCode(8, [[[1]]]),
    SubspaceCode(4, [[[1, 0, 0, 0]], [[0, 1, 0, 0]], [[1, 2, 0, 0]]]),
    SubspaceCode(3, [matrix.identity(2)]),
]


@pytest.mark.parametrize("code", CODES, ids=repr)
def test_generators_fix_the_code_and_give_the_order_and_images_have_one_form(code):
    group = automorphism_group(code)
    for each in group.generators:
        assert Counter(image(code.field, code, each["frobenius"], each["matrix"])) == Counter(code.subspaces())
    assert Group(code.field, group.generators).order == group.order
    assert canonical_form(code) == canonical_form(random_image(code)) == canonical_form(canonical_form(code))


def test_a_repeat_and_the_modulus_in_a_canonical_form():
    a, b, c, d = [[1, 0, 0]], [[0, 1, 0]], [[1, 1, 0]], [[0, 0, 1]]
    assert (
        canonical_form([a, a, b, c, d], 2) == canonical_form([a, b, b, c, d], 2) != canonical_form([a, b, c, d, d], 2)
    )
    assert canonical_form(PartialSpreadCode(8, 2, 4)) == canonical_form(CODES[1])


@pytest.mark.parametrize(("q", "n"), [(2, 4), (3, 3), (4, 3), (8, 2), (4, 1)])
def test_the_orders_of_singer_groups_are_those_of_their_generators(q, n):
    for group in (Group.singer(q, n), Group.singer_normalizer(q, n)):
        assert Group(q, group.generators).order == group.order
        assert len(group.orbit([matrix.identity(n)[0]])) == (q**n - 1) // (q - 1)


def test_many_files_are_sorted_in_one_call(tmp_path):
    regular, hall = (each.code for each in classify(3, 2, 4, size=10))
    codes = {
        "a": regular,
        "b": hall,
        "c": random_image(regular),
        "d": PartialSpreadCode(2, 2, 4),
        "./e": random_image(hall),
    }
    for name, code in codes.items():
        (tmp_path / name).write_text(json.dumps({"q": code.q, "codewords": list(code)}))
    done = spreadcheck("compare", *codes, "--json", cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["classes"]) == (1, [["a", "c"], ["b", "./e"], ["d"]])
    assert json.loads(spreadcheck("check", "d", "--group", "--json", cwd=tmp_path).stdout)["generators"]


def test_without_igraph_nothing_is_classified(monkeypatch):
    monkeypatch.setattr(isomorphisms, "has_igraph", lambda: False)
    for call in (lambda: classify(2, 2, 4), lambda: canonical_form(CODES[0]), lambda: automorphism_group(CODES[0])):
        with pytest.raises(InputError, match="pip install igraph"):
            call()


@pytest.mark.parametrize("row", table("groups/expected.csv"), ids=lambda row: row["file"])
def test_the_largest_codes_under_known_groups_in_a_random_basis(row):
    q, k, n, distance, size = (int(row[name]) for name in ("q", "k", "n", "distance", "largest_known"))
    field = GF(q)
    basis = matrix.random_independent_rows(field, n, n, random.Random(1))
    given = json.loads((ROOT / "tests" / "groups" / row["file"]).read_text())["generators"]
    squares = [matrix.product(field, matrix.product(field, matrix.inverse(field, basis), g), basis) for g in given]
    group = Group(q, squares)
    assert (group.order, len(group.orbits(k))) == (int(row["order"]), int(row["orbits_of_k_spaces"]))
    is_optimal = row["known_optimal"] == "yes"
    found = search(q, k, n, None if is_optimal else size, distance=distance, prescribe=group, seconds=9999)
    assert (found.size, found.optimal) == (size, is_optimal) and found.code.min_distance >= distance
    assert all(set(image(field, found, 0, square)) == set(found.code.subspaces()) for square in squares)


def test_searching_from_the_command_line(tmp_path):
    def found(*arguments):
        done = spreadcheck("search", "-q2", *arguments, cwd=tmp_path)
        return done.returncode, len((code := json.loads(done.stdout))["codewords"]), code["optimal"]

    planes = ["-k3", "-n6", "--distance=4"]
    assert found(*planes, "--prescribe=singer") == (0, 63, True)
    assert found(*planes, "--prescribe", ROOT / "tests" / "groups" / "order7_q2_n6.json", "--size=73") == (1, 72, True)
    assert found("-k2", "-n5", "--prescribe=singer") == (1, 0, True)
    assert found(*planes, "--size=40") == (0, 40, False)
    small = classify(2, 2, 5, size=5, maximal=True)[0].code
    (tmp_path / "five.json").write_text(json.dumps({"q": 2, "codewords": list(small)}))
    (tmp_path / "three.json").write_text(json.dumps({"q": 2, "codewords": small[:3]}))
    (tmp_path / "swap.txt").write_text("0 1 0 0\n1 0 0 0\n0 0 0 1\n0 0 1 0\n")
    assert found("-k2", "-n5", "--extend=five.json") == (0, 5, True)
    assert found("-k2", "-n5", "--extend=three.json")[::2] == (0, True)
    assert found("-k2", "-n4", "--prescribe=swap.txt") == (0, 5, True)
    assert "minimum distance" in refusal(
        spreadcheck("search", "-q2", "-k2", "-n5", "--extend=five.json", "--prescribe=singer", cwd=tmp_path)
    )
    (tmp_path / "g.json").write_text('{"q": 2, "generators": [[[1, 0], [0, 1]]], "acts": "left"}')
    assert "'acts'" in refusal(spreadcheck("search", "-q2", "-k1", "-n2", "--prescribe=g.json", cwd=tmp_path))
