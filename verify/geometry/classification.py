"""`classify`: what is asked, how it splits into pieces of work, and the double count that checks the answer."""

import itertools
import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from verify.algebra import GF, gaussian_binomial, point_count
from verify.coding.code import SubspaceCode
from verify.errors import InputError, ToolFailure, integer, seconds_given

if TYPE_CHECKING:  # it loads the compiler
    from verify.geometry.classes import Classifier, Node

MAX_SPACES = 1_000_000
MAX_INCIDENCES = 30_000_000
MAX_CLASSES = 10**12  # by the estimate
MAX_CLASSES_BELOW_SPREADS = 10**16  # the same for the smaller partial spreads, which are then not listed
MAX_IN_MEMORY = 2_000_000  # classes of one piece, or of the list that `classify` returns

_ROOTS = 64
_ROOTS_OF_A_LARGE_TREE = 2000
_LARGE = 10**5  # classes
_MOST_STARTERS = 20_000
_DEARER = 8  # larger starters also lead to each spread more often


@dataclass(frozen=True)
class Question:
    """The classes with a size from `smallest` to `largest`, which is None if there is no end."""

    q: int
    k: int
    n: int
    distance: int
    smallest: int
    largest: int | None
    only_maximal: bool

    @classmethod
    def checked(
        cls, q: int, k: int, n: int, distance: int | None, size: int | None, up_to: int | None, maximal: bool
    ) -> "Question":
        from verify.geometry import isomorphisms

        q = GF(integer(q, "q")).q
        k = integer(k, "k", least=1)
        n = integer(n, "n", least=k)
        if size is not None and up_to is not None:
            raise InputError("give either a size or a size to go up to, not both")
        largest = None if up_to is None else integer(up_to, "the size to go up to", least=1)
        smallest = 1 if size is None else integer(size, "the size", least=1)
        distance = 2 * k if distance is None else integer(distance, "the distance", least=1)
        question = cls(q, k, n, distance + distance % 2, smallest, largest if size is None else smallest, bool(maximal))
        if n > 64 or point_count(q, max(n, 3)) > isomorphisms.MAX_POINTS:
            raise InputError(f"the space is above the limit of {isomorphisms.MAX_POINTS:,} points for a classification")
        spaces = gaussian_binomial(n, k, q)
        if spaces > MAX_SPACES or spaces * max(point_count(q, k), gaussian_binomial(k, question.t, q)) > MAX_INCIDENCES:
            limit = f"{MAX_SPACES:,}, or of {MAX_INCIDENCES:,} incidences,"
            raise InputError(f"the {k}-spaces are above the limit of {limit} for a classification")
        if not isomorphisms.has_igraph():
            raise InputError(f"no code can be classified: {isomorphisms.NO_IGRAPH}")
        return question

    @property
    def t(self) -> int:
        """No two codewords share a subspace of this dimension."""
        return max(0, self.k - self.distance // 2 + 1)

    @property
    def packing_bound(self) -> int:
        return gaussian_binomial(self.n, self.t, self.q) // gaussian_binomial(self.k, self.t, self.q)

    @property
    def is_for_spreads(self) -> bool:
        return self.t == 1 < self.k < self.n and self.n % self.k == 0 and self.smallest == self.packing_bound

    @property
    def classifier(self) -> "Classifier":
        from verify.geometry.classes import classifier_for

        return classifier_for(self.q, self.k, self.n, self.t)

    def wants(self, size: int, is_maximal: bool) -> bool:
        return size >= self.smallest and (is_maximal or not self.only_maximal)


class Class(NamedTuple):
    """Its codewords by their numbers in the Grassmannian, and the order of its group."""

    codewords: tuple[int, ...]
    order: int
    maximal: bool


@dataclass
class Part:
    """What some of the work has found: the classes that are wanted, and the two sides of the double count.

    By the size of a code, `codes` counts the codes themselves, and `extensions` the pairs of a code and a k-space that
    can be added. `completions` counts the pairs of a starter and a spread that has it.
    """

    classes: list[Class] = field(default_factory=list)
    codes: Counter[int] = field(default_factory=Counter)
    extensions: Counter[int] = field(default_factory=Counter)
    completions: int = 0

    def add(self, question: Question, node: "Node") -> None:
        size = len(node.codewords)
        in_its_class = question.classifier.group_order // node.order
        self.codes[size] += in_its_class
        self.extensions[size] += in_its_class * len(node.addable)
        if question.wants(size, is_maximal=not len(node.addable)):
            self.classes.append(Class(tuple(node.codewords), node.order, not len(node.addable)))


class Top(NamedTuple):
    """The classes up to some small size. Those of that size are the `roots`, of which each piece takes some."""

    part: Part
    roots: list[Class]
    is_finished: bool  # the time did not run out


def _are_enough_starters(question: Question, level: Sequence["Node"]) -> bool:
    """One more codeword pays while the classes multiply much more slowly than the search for completions branches."""
    size = len(level[0].codewords)
    next_classes = sum(len(question.classifier.orbits(node)[0]) for node in level) / (size + 1)
    branches = sum(len(node.addable) for node in level) / (question.smallest - size)
    return (
        size + 1 == question.smallest
        or next_classes > _MOST_STARTERS
        or (size > 2 and _DEARER * next_classes > branches)
    )


def top_of(question: Question, deadline: float) -> Top:
    """It is the same on every machine, so it is worked out again when a run is resumed."""
    from verify.geometry.classes import OutOfTime

    part = Part()
    if question.smallest > question.packing_bound:
        return Top(part, [], is_finished=True)
    classifier = question.classifier
    classifier.deadline = deadline
    largest = question.largest or math.inf
    estimate = classifier.estimated_classes(largest)
    limit = MAX_CLASSES_BELOW_SPREADS if question.is_for_spreads else MAX_CLASSES
    if estimate > limit and deadline == math.inf:
        cause = f"by an estimate there are over {limit:.0e} classes of codes up to that size"
        raise InputError(f"this classification is above the limit: {cause}; ask for smaller sizes, or give a time")
    enough = _ROOTS_OF_A_LARGE_TREE if estimate > _LARGE else _ROOTS
    level = [classifier.first()]
    for size in itertools.count(1):
        for node in level:
            part.add(question, node)
        if not level or size == largest:
            return Top(part, [], is_finished=True)
        if _are_enough_starters(question, level) if question.is_for_spreads else len(level) >= enough:
            break
        try:
            level = [child for node in level for child in classifier.children(node)]
        except OutOfTime:
            return Top(part, [], is_finished=False)
    return Top(part, [Class(tuple(node.codewords), node.order, maximal=False) for node in level], is_finished=True)


def part_below(question: Question, roots: Iterable[Class], deadline: float) -> Part | None:
    """None if the time runs out."""
    from verify.geometry.classes import OutOfTime

    classifier = question.classifier
    classifier.deadline = deadline
    part = Part()
    try:
        for root in roots:
            start = classifier.node(root.codewords, root.order)
            if question.is_for_spreads:
                count, classes = classifier.spreads_through(start, question.smallest)
                part.completions += classifier.group_order // root.order * count
                part.classes += [Class(codewords, order, maximal=True) for codewords, order in classes.items()]
                continue
            for node in classifier.descendants(start, question.largest or math.inf):
                part.add(question, node)
                if len(part.classes) > MAX_IN_MEMORY:
                    raise InputError(f"one piece of the classification is above the limit of {MAX_IN_MEMORY:,} classes")
    except OutOfTime:
        return None
    return part


def double_count(question: Question, top: Top, parts: Iterable[Part]) -> None:
    """Raises `ToolFailure` unless the classes of all the parts account for every code exactly once.

    With N(s) codes of size s, there are (s + 1) N(s + 1) pairs of a code of size s and a k-space that can be added.
    """
    codes = Counter(top.part.codes)
    extensions = Counter(top.part.extensions)
    completions = 0
    spreads: set[Class] = set()
    for part in parts:
        codes.update(part.codes)
        extensions.update(part.extensions)
        completions += part.completions
        spreads.update(part.classes if question.is_for_spreads else ())
    starter = len(top.roots[0].codewords) if question.is_for_spreads and top.roots else None
    sides = {
        size + 1: ((size + 1) * codes[size + 1], extensions[size])
        for size in extensions
        if size not in (question.largest, starter)
    }
    if starter:
        all_spreads = sum(question.classifier.group_order // each.order for each in spreads)
        sides[question.smallest] = (math.comb(question.smallest, starter) * all_spreads, completions)
    for size, (from_above, from_below) in sorted(sides.items()):
        if from_above != from_below:
            raise ToolFailure(
                f"the double count fails at size {size}: {from_above} is not {from_below}, so the classes are wrong"
            )


def in_order(classes: Iterable[Class]) -> Iterator[Class]:
    """By size. Several starters may have led to the same spread."""
    return iter(sorted(dict.fromkeys(classes), key=lambda each: len(each.codewords)))


@dataclass(frozen=True)
class CodeClass:
    """A class of equivalent codes.

    Attributes:
        code: One of them.
        automorphisms: The order of its group in PGammaL(n, q).
        maximal: Whether no k-space can be added at the distance.

    >>> classify(2, 2, 4, size=5)
    [CodeClass(code=SubspaceCode(q=2, k=2, n=4, size=5), automorphisms=360, maximal=True)]
    """

    code: SubspaceCode
    automorphisms: int
    maximal: bool


def classify(
    q: int,
    k: int,
    n: int,
    distance: int | None = None,
    size: int | None = None,
    up_to: int | None = None,
    maximal: bool = False,
    *,
    seconds: float | None = None,
) -> list[CodeClass]:
    """List the codes of k-spaces of F_q^n up to PGammaL(n, q). The list is checked by double counting.

    This needs the extra `equivalence`. It works in one process; the command can use many, and be resumed.

    Args:
        q: The order of the field.
        k: The dimension of the codewords.
        n: The dimension of the whole space.
        distance: The least distance of two codewords. By default it is 2k, which gives the partial spreads.
        size: Only the codes with so many codewords.
        up_to: Only those with at most so many.
        maximal: Only those to which no k-space can be added.
        seconds: When to give up.

    Returns:
        One code from each class, smallest size first.

    Raises:
        InputError: If an argument is outside its range, or the work is above a limit.
        TimeoutError: If the time runs out.

    >>> [(each.code.size, each.automorphisms) for each in classify(3, 2, 4, maximal=True)][0]
    (7, 72)
    """
    question = Question.checked(q, k, n, distance, size, up_to, maximal)
    deadline = math.inf if seconds is None else time.time() + seconds_given(seconds, "seconds")
    top = top_of(question, deadline)
    rest = part_below(question, top.roots, deadline)
    if rest is None or not top.is_finished:
        raise TimeoutError(f"the classification was not finished after {seconds:g} s")
    double_count(question, top, [rest])
    classes = in_order(top.part.classes + rest.classes)
    return [CodeClass(question.classifier.code(each.codewords), each.order, each.maximal) for each in classes]
