"""`@claim` and `@construction`. They note what a file declares, and the loader reads that."""

import inspect
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeVar

from verify.algebra.values import field_of
from verify.coding.code import SubspaceCode, code_in
from verify.errors import InputError, integer, shown

MAX_CASES = 10_000  # of one claim

Function = TypeVar("Function", bound=Callable[..., Any])
Values = dict[str, int]


@dataclass(eq=False)
class Declaration:
    """A decorated function.

    Attributes:
        function: As the user wrote it.
        decorated: What the decorator gave back.
        is_a_construction: Otherwise it is a claim.
        cases: Those that the decorator lists.
        source: Where it stands in the user's paper.
        keywords: The other keywords that were given.
        file, line: The top-level statement that declared it.
    """

    function: Callable[..., Any]
    decorated: Callable[..., Any]
    is_a_construction: bool
    cases: list[Values]
    source: str
    keywords: dict[str, Any] = field(default_factory=dict)
    file: str = ""
    line: int = 0

    @property
    def name(self) -> str:
        return self.function.__name__


DECLARED: list[Declaration] = []


def _value(name: object, value: Any) -> int:
    if not (isinstance(name, str) and name.isidentifier()) or name == "forall":
        raise InputError(f"{shown(name)} cannot be the name of a value in a case")
    number = integer(value, f"{name} in a case")
    if number.bit_length() > 62:
        raise InputError(f"{name} in a case is above the limit of 2^62")
    return int(number)


def checked_cases(cases: Any, keyword: str = "cases") -> list[Values]:
    form = f'{keyword}= must be a list of dicts of integers, as in [{{"q": 2, "n": 4}}]'
    if callable(cases):
        raise InputError('the decorator needs its cases, as in @claim(cases=[{"q": 2}])')
    if isinstance(cases, Mapping | str) or not isinstance(cases, Iterable):
        raise InputError(f"{form}, not {shown(cases)}")
    checked: list[Values] = []
    for case in cases:
        if not isinstance(case, Mapping):
            raise InputError(f"{form}, but has {shown(case)}")
        if len(checked) == MAX_CASES:
            raise InputError(f"{keyword}= is above the limit of {MAX_CASES:,} cases")
        checked.append({name: _value(name, value) for name, value in case.items()})
    return checked


def arguments_for(function: Callable[..., Any], values: Mapping[str, Any], skip: int = 0) -> dict[str, Any]:
    """Those of the values that the function lists after its first `skip` parameters. With `**names` it gets all."""
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    if any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters):
        return dict(values)
    return {parameter.name: values[parameter.name] for parameter in parameters if parameter.name in values}


def _declare(declaration: Declaration) -> None:
    function = declaration.function
    if not (callable(function) and getattr(function, "__name__", "").isidentifier()):
        raise InputError(f"only a function with a name can be decorated, not {shown(function)}")
    if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
        raise InputError(f"{declaration.name} is async; write an ordinary function")
    if not declaration.cases:
        raise InputError(f"{declaration.name} has no case")
    if not isinstance(declaration.source, str):
        raise InputError(f"source= must be text, not {shown(declaration.source)}")
    declaration.keywords = {name: value for name, value in declaration.keywords.items() if value is not None}
    for frame, line in traceback.walk_stack(sys._getframe()):  # noqa: SLF001
        if frame.f_code.co_name == "<module>":
            declaration.file = frame.f_code.co_filename
            declaration.line = line
            break
    DECLARED.append(declaration)


def claim(
    cases: Iterable[Mapping[str, int]],
    *,
    source: str = "",
    fails: Callable[..., bool] | Iterable[Mapping[str, int]] | bool | None = None,
    methods: Iterable[str] | None = None,
) -> Callable[[Function], Function]:
    """Make a function a claim of your paper, which `spreadcheck run FILE.py` checks.

    Its name, with hyphens, is the claim's id, and its docstring is the statement. It is given those values of a case
    that it lists. It yields a truth value and a description for each instance. Or it lists `forall`, declares unknowns
    over GF(q) with that, and returns what holds for all of them.

    Args:
        cases: Dicts of integers.
        source: Where the claim stands in your paper.
        fails: The cases in which a refutation is expected: a function of a case's values, or a list of cases.
        methods: For a claim with `forall`, which of "z3" and "exhaustive" to use. By default, both.

    Returns:
        A decorator, which leaves the function as it is.

    Raises:
        InputError: If an argument is not such.

    >>> @claim(cases=[{"q": 2}, {"q": 3}], source="Lemma 1")
    ... def rank_of_transpose(forall):
    ...     "A matrix has the rank of its transpose."
    ...     A = forall.matrix("A", 2, 3)
    ...     return A.rank == A.T.rank
    """
    listed = checked_cases(cases)
    keywords = {
        "fails": fails
        if fails is None or callable(fails) or isinstance(fails, bool)
        else checked_cases(fails, "fails"),
        "methods": None if methods is None else [methods] if isinstance(methods, str) else list(methods),
    }

    def decorate(function: Function) -> Function:
        _declare(Declaration(function, function, False, listed, source, keywords))
        return function

    return decorate


def code_of(returned: Any, q: int | None) -> SubspaceCode:
    """The code that a construction has returned or yielded."""
    code = code_in(returned)
    if code is not None:
        return SubspaceCode(code.field if q is None else q, code)
    if q is not None:
        return SubspaceCode(q, returned)
    codewords = list(returned)
    own = field_of(codewords[0], "codeword 0") if codewords else None
    if own is None:
        raise InputError("the field is not known: give q, or return codewords that know their field")
    return SubspaceCode(own, codewords)


def construction(
    cases: Iterable[Mapping[str, int]],
    *,
    size: Callable[..., int] | int | None = None,
    min_distance: Callable[..., int] | int | None = None,
    maximal: Callable[..., bool] | bool | None = None,
    decoder: Callable[..., Any] | None = None,
    source: str = "",
) -> Callable[[Callable[..., Any]], Callable[..., SubspaceCode]]:
    """State what holds for the code that a function builds. `spreadcheck run FILE.py` checks that.

    The function returns or yields the codewords over GF(q). Each keyword from `size` to `decoder` is one claim, and
    nothing is claimed of one that is left out. Every function is given those values of a case that it lists.

    Args:
        cases: Dicts of integers.
        size: The number of codewords, all different.
        min_distance: The exact minimum distance.
        maximal: Whether no k-space can be added at that distance.
        decoder: Gets a received `Subspace` first, and returns rows or None. It must find the codeword from every space
            at distance below half the minimum.
        source: Where the construction stands in your paper.

    Returns:
        A decorator. Calling the decorated function gives a `SubspaceCode`.

    Raises:
        InputError: If an argument is not such.

    >>> @construction(cases=[{"q": 2}, {"q": 3}], size=lambda q: q + 1, min_distance=2, maximal=True)
    ... def points(q):
    ...     "The points of the projective line."
    ...     return [[[1, a]] for a in range(q)] + [[[0, 1]]]
    >>> points(q=3)
    SubspaceCode(q=3, k=1, n=2, size=4)
    """
    listed = checked_cases(cases)
    if decoder is not None and not callable(decoder):
        raise InputError(f"decoder= must be a function, not {shown(decoder)}")
    keywords = {"size": size, "min_distance": min_distance, "maximal": maximal, "decoder": decoder}
    names = {name for case in listed for name in case}
    orders = {case.get("q") for case in listed}

    def decorate(function: Callable[..., Any]) -> Callable[..., SubspaceCode]:
        @wraps(function)
        def built(*arguments: Any, **values: Any) -> SubspaceCode:
            signature = inspect.signature(function)
            taken = {name: value for name, value in values.items() if name not in names} | arguments_for(
                function, values
            )
            bound = signature.bind(*arguments, **taken)
            bound.apply_defaults()
            q = (values | bound.arguments).get("q", next(iter(orders)) if len(orders) == 1 else None)
            return code_of(function(*arguments, **taken), q)

        _declare(Declaration(function, built, True, listed, source, keywords))
        return built

    return decorate
