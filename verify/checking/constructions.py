"""What `@construction` can state of a code, checked in the kernels. Each refutation has its witness function."""

import hashlib
import itertools
import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from verify.algebra import Field, Grassmannian, Matrix, Subspace
from verify.algebra.parameters import checked_ambient
from verify.checking.claim import Outcome, agree, refuted, unknown, verified
from verify.coding.code import SubspaceCode
from verify.errors import InputError
from verify.kernels.ball import Ball
from verify.kernels.jit import Array
from verify.kernels.stack import Stack
from verify.records.case import Json
from verify.records.paper import StatedCase
from verify.records.schema import ListedFacts, Verdict

MAX_DECODED = 10**7  # spaces, in one case
_STEPS = 10**10  # of the search for a k-space to add
_IN_THE_REFERENCE = 200_000  # distances that a witness function works out by itself


class Listed:
    """The code that a construction gave. `forms` are reduced echelon forms, with zero rows where the rank is low."""

    def __init__(self, field: Field, forms: Array) -> None:
        self.field = field
        self.forms = forms
        self.size, self.k, self.n = forms.shape
        self.code = SubspaceCode.of_echelon_forms(field, forms)

    @classmethod
    def of(cls, field: Field, matrices: Array, k_of_the_case: int | None) -> "Listed":
        """k is the greatest rank. But matrices with as many rows as the case's k are meant to have that rank."""
        checked_ambient(field.q, matrices.shape[2])
        forms = Stack.of(field, matrices).echelon().matrices()
        greatest_rank = int(forms.any(axis=2).sum(axis=1).max())
        k = matrices.shape[1] if matrices.shape[1] == k_of_the_case else max(1, greatest_rank)
        return cls(field, np.ascontiguousarray(forms[:, :k]))

    def codeword(self, index: int) -> Subspace:
        """In the reference arithmetic."""
        if not 0 <= index < self.size:
            raise InputError(f"there is no codeword {index}")
        return Subspace(self.field, self.forms[index].tolist())

    def __iter__(self) -> Iterator[Subspace]:
        return map(self.codeword, range(self.size))

    @cached_property
    def first_deficient(self) -> int | None:
        has_full_rank = self.forms[:, -1].any(axis=1)
        return None if has_full_rank.all() else int(has_full_rank.argmin())

    @cached_property
    def fingerprint(self) -> str:
        """The same integers are other codewords under another modulus."""
        if self.field.is_conway:
            return self.code.fingerprint
        return hashlib.sha256(f"{self.field.modulus};{self.code.fingerprint}".encode()).hexdigest()[:24]

    @cached_property
    def facts(self) -> ListedFacts:
        try:
            min_distance = self.code.min_distance if self.first_deficient is None else None
        except InputError:  # it is above the limit of work
            min_distance = None
        return ListedFacts(self.field.q, self.field.modulus, self.k, self.n, self.size, min_distance)

    @cached_property
    def ball(self) -> Ball | None:
        """The spaces at distance below half the minimum from a codeword, if the code has such a minimum."""
        return Ball(self.field, self.k, self.n, self.code.radius) if self.facts.min_distance else None


class Built(NamedTuple):
    """What the checkers and witness functions of a construction get."""

    listed: Listed
    stated: StatedCase


def deficient_codeword(built: Built, index: int) -> Json | None:
    """Every claim is about a code of k-spaces, so this refutes them all."""
    codeword = built.listed.codeword(index)
    if codeword.dim == built.listed.k:
        return None
    return {"says": f"Codeword {index} has dimension {codeword.dim}, not {built.listed.k}.", "codeword": codeword.rows}


def repeated_codeword(built: Built, pair: list[int]) -> Json | None:
    i, j = pair
    codeword = built.listed.codeword(i)
    if i == j or codeword != built.listed.codeword(j):
        return None
    return {"says": f"Codewords {i} and {j} are the same space.", "codeword": codeword.rows}


def other_size(built: Built) -> Json | None:
    size = len(set(built.listed))
    if size == built.stated.size:
        return None
    return {"says": f"It has {size:,} different codewords, not {built.stated.size:,}.", "size": size}


def check_size(built: Built) -> Outcome:
    first_places: dict[bytes, int] = {}
    for index, form in enumerate(built.listed.forms):
        first = first_places.setdefault(form.tobytes(), index)
        if first != index:
            return refuted(repeated_codeword, len(first_places), pair=[first, index])
    size = len(first_places)
    return verified(size) if size == built.stated.size else refuted(other_size, size)


def _with_the_pair(built: Built, pair: list[int]) -> Json | None:
    i, j = pair
    u = built.listed.codeword(i)
    v = built.listed.codeword(j)
    return {"distance": u.distance(v), "codewords": [u.rows, v.rows]} if i != j else None


def close_pair(built: Built, pair: list[int]) -> Json | None:
    found = _with_the_pair(built, pair)
    if found is None or found["distance"] >= built.stated.distance:
        return None
    distances = f"are at distance {found['distance']}, which is below {built.stated.distance}"
    return {"says": f"Codewords {pair[0]} and {pair[1]} {distances}."} | found


def larger_distance(built: Built, pair: list[int]) -> Json | None:
    """That no pair is closer is confirmed here for a small code. For a large one it rests on the kernels."""
    found = _with_the_pair(built, pair)
    if math.comb(built.listed.size, 2) <= _IN_THE_REFERENCE:
        least = min((u.distance(v) for u, v in itertools.combinations(built.listed, 2)), default=None)
    else:
        least = built.listed.code.min_distance
    if found is None or found["distance"] != least or found["distance"] <= built.stated.distance:
        return None
    says = (
        f"The minimum distance is {least}, not {built.stated.distance}: codewords {pair[0]} and {pair[1]} are closest."
    )
    return {"says": says} | found


_ONE_CODEWORD = "a code with one codeword has no minimum distance"


def _vacuous(reason: str) -> Outcome:
    return Outcome(Verdict.VACUOUS, message=reason)


def check_distance(built: Built) -> Outcome:
    code = built.listed.code
    least = code.min_distance
    if least is None:
        return _vacuous(_ONE_CODEWORD)
    if least == built.stated.distance:
        return verified(code.size)
    assert built.stated.distance is not None
    pair = code.incidence.closest_pair(least)["pair"]
    return refuted(close_pair if least < built.stated.distance else larger_distance, pair=pair)


def _distance_to_keep(built: Built) -> int | None:
    return built.listed.code.min_distance if built.stated.distance is None else built.stated.distance


def _can_be_added(built: Built, space: Subspace) -> bool:
    distance = _distance_to_keep(built)
    assert distance is not None
    return space.dim == built.listed.k and all(space.distance(codeword) >= distance for codeword in built.listed)


def addable_space(built: Built, addable: Matrix) -> Json | None:
    listed = built.listed
    if not built.stated.maximal or not _can_be_added(built, Subspace(listed.field, addable, listed.n)):
        return None
    return {"says": f"This {listed.k}-space is at distance {_distance_to_keep(built)} or more from every codeword."}


def nothing_addable(built: Built) -> Json | None:
    """A small case is searched again here. For a large one this rests on the kernels' complete search."""
    listed = built.listed
    distance = _distance_to_keep(built)
    spaces = Grassmannian(listed.field, listed.k, listed.n)
    if built.stated.maximal or distance is None:
        return None
    if spaces.size * listed.size <= _IN_THE_REFERENCE:
        codewords = list(listed)
        is_maximal = all(any(space.distance(codeword) < distance for codeword in codewords) for space in spaces)
    else:
        is_maximal = bool(listed.code.incidence.maximality_at(distance, _STEPS).maximal)
    return (
        {"says": f"The code is maximal: no {listed.k}-space can be added at distance {distance}."}
        if is_maximal
        else None
    )


def check_maximality(built: Built) -> Outcome:
    code = built.listed.code
    distance = _distance_to_keep(built)
    if distance is None:
        return _vacuous(f"{_ONE_CODEWORD}, and none is stated")
    if code.min_distance is not None and code.min_distance < distance:
        return _vacuous(f"the code falls short of the distance {distance}, at which this is claimed")
    maximal, addable = code.incidence.maximality_at(distance, _STEPS)
    if maximal is None:
        return unknown(f"the search for a space to add is above its limit of {_STEPS:,} steps, or of memory")
    if addable is None:
        return verified(code.size) if built.stated.maximal else refuted(nothing_addable, code.size)
    if built.stated.maximal:
        return refuted(addable_space, addable=addable)
    agree("whether the space that was found can be added", _can_be_added(built, Subspace(code.field, addable)), True)
    return verified(code.size, addable=addable)


def wrongly_decoded(built: Built, index: int, received: Matrix, answer: Matrix | None) -> Json | None:
    """That the decoder gave this answer is taken as reported."""
    listed = built.listed
    codeword = listed.codeword(index)
    distance = codeword.distance(Subspace(listed.field, received, listed.n))
    is_right = answer is not None and Subspace(listed.field, answer, listed.n) == codeword
    if is_right or distance > listed.code.radius:
        return None
    outcome = "gives None" if answer is None else "gives another space"
    says = f"The received space is at distance {distance} from codeword {index}, but the decoder {outcome}."
    return {"says": says, "codeword": codeword.rows, "distance": distance}


def check_decoder(built: Built, positions: range, decode: Callable[[Array], Json]) -> Outcome:
    """`decode` gets each space above its codeword. It says how many it `checked`, and gives any wrong `answer`."""
    listed = built.listed
    if listed.ball is None:
        return _vacuous("the code has no minimum distance above 0, so there is nothing to decode")
    planned = (built.stated.codewords, built.stated.neighbours)
    if planned != (listed.size, listed.ball.size):
        return Outcome(Verdict.ERROR, message="the construction gave another code when the run was planned")
    height = listed.k + listed.code.radius
    tasks = []
    indices = []
    for near in listed.ball.around(listed.code.stack, positions):
        received = np.pad(near.spaces.echelon().matrices(), [(0, 0), (0, height - near.spaces.rows), (0, 0)])
        tasks.append(np.concatenate([received, near.codewords.matrices()], axis=1))
        indices.append(near.indices)
    spaces = np.concatenate(tasks)
    found = decode(spaces)
    checked = found["checked"]
    if "answer" in found:
        rows = [row for row in spaces[checked, :height].tolist() if any(row)]
        index = np.concatenate(indices)[checked]
        return refuted(wrongly_decoded, checked, index=index, received=rows, answer=found["answer"])
    agree("the number of spaces decoded", checked, listed.size * len(positions))
    return verified(checked)
