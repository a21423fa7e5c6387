"""What a claim with `forall` computes with. The function is run once, and each operation adds a node to its formula.

An operation that is not defined here raises `InputError`. None falls back on what Python would do, since Python takes
any object for true, and any two different objects for unequal.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import reduce, wraps
from typing import Any, NoReturn, TypeVar

from verify.algebra import Field, Subspace
from verify.algebra.own_fields import as_own_element
from verify.algebra.values import checked_matrix, given_matrix, is_truth_value
from verify.authoring.formula import MAX_NODES, Form, Formula, Node, Operation, Shape, Unknown, shape_of
from verify.errors import InputError, integer, shown

_OF_A_WITNESS = ("kind", "says")
_NO_TRUTH_YET = (
    "Python's if, and, or, not, in, min, max and a < b < c need a value, and an unknown has none. "
    "Write &, | and ~ with brackets, as in (x != 0) | (y != 0), or forall.assume"
)

Method = TypeVar("Method", bound=Callable[..., Any])


class Tracer:
    """The nodes so far. `fault` is the first refusal, which stands even if the user's function catches it."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.nodes: list[Node] = []
        self.shapes: list[Shape] = []
        self.unknowns: list[Unknown] = []
        self.assumptions: list[Truth] = []
        self.fault: InputError | None = None
        self._places: dict[Node, int] = {}

    def node(self, operation: Operation, *arguments: "Value", data: Sequence[int] = ()) -> int:
        """An operation that recurs is one node. Each unknown is a node of its own."""
        if any(argument.tracer is not self for argument in arguments):
            raise InputError("a value from another claim or case is used")
        node = Node(operation, tuple(argument.place for argument in arguments), tuple(data))
        if node not in self._places or operation in (Operation.ANY_MATRIX, Operation.ANY_SPACE):
            if len(self.nodes) == MAX_NODES:
                raise InputError(f"the claim is above the limit of {MAX_NODES:,} operations")
            self.shapes.append(shape_of(node, self.shapes))
            self._places[node] = len(self.nodes)
            self.nodes.append(node)
        return self._places[node]

    def constant(self, kind: type["Entries"], rows: Sequence[Sequence[int]]) -> Any:
        entries = [entry for row in rows for entry in row]
        return kind(self, self.node(Operation.CONSTANT, data=[len(rows), len(rows[0]), *entries]))

    def truth(self, value: object, role: str) -> "Truth":
        if isinstance(value, Truth):
            return value
        if not is_truth_value(value):
            raise InputError(f"{role} must be a truth value, not {_described(value)}")
        true = Truth(self, self.node(Operation.TRUE))
        return true if value else ~true

    def formula(self, returned: object) -> Formula:
        if self.fault:
            raise self.fault
        if is_truth_value(returned):
            raise InputError(f"it returns {returned}, which says nothing about an unknown")
        conclusion = self.truth(returned, "what it returns")
        assumption = reduce(operator.and_, self.assumptions, self.truth(True, ""))
        self.node(Operation.AND, assumption, conclusion)  # which refuses a value from another claim
        return Formula(self.field.q, tuple(self.unknowns), tuple(self.nodes), assumption.place, conclusion.place)


def _plain_integer(value: Any) -> int | None:
    """None for a truth value, and for an element that knows its field."""
    if isinstance(value, Value) or is_truth_value(value) or as_own_element(value, "a constant"):
        return None
    try:
        return operator.index(value)
    except TypeError:
        return None


def _described(value: object) -> str:
    return repr(value) if isinstance(value, Value) else shown(value)


def _noting_faults(method: Method) -> Method:
    @wraps(method)
    def noting(self: Any, *arguments: Any, **named: Any) -> Any:
        try:
            return method(self, *arguments, **named)
        except InputError as fault:
            self.tracer.fault = self.tracer.fault or fault
            raise

    return noting  # type: ignore[return-value]


def _binary(method: str, sign: str, reflected: bool = False) -> Any:
    """A Python operator. It calls `method` with the other operand, and is refused if that gives None."""

    @_noting_faults
    def apply(self: "Value", other: object) -> Any:
        defined = getattr(self, method, None)
        result = defined(other) if defined else None
        if result is None:
            left, right = (other, self) if reflected else (self, other)
            raise InputError(
                f"{sign} is not defined between {_described(left)} and {_described(right)}{_hint(sign, other)}"
            )
        return result

    return apply


def _hint(sign: str, other: object) -> str:
    if sign in "&|":
        return "; comparisons need brackets, as in (x != 0) | (y != 0)"
    if isinstance(other, list | tuple | Subspace) or hasattr(other, "dtype"):
        return "; forall.constant makes a constant of it"
    return "; @ is the product of matrices" if sign == "*" and isinstance(other, Entries) else ""


def _refused(cause: str) -> Any:
    @_noting_faults
    def refuse(self: "Value", *operands: object) -> NoReturn:
        raise InputError(cause.format(self))

    return refuse


class Value:
    """A term of the formula. A subclass defines an operator by a method such as `_plus`."""

    __array_ufunc__ = None  # numpy then leaves its operators to these

    def __init__(self, tracer: Tracer, place: int) -> None:
        self.tracer = tracer
        self.place = place
        self.shape_in_the_formula = tracer.shapes[place]

    def _made(self, kind: type["Value"], operation: Operation, *others: "Value", data: Sequence[int] = ()) -> Any:
        return kind(self.tracer, self.tracer.node(operation, self, *others, data=data))

    def _differs(self, other: object) -> "Truth | None":
        equal = self._equals(other)
        return None if equal is None else ~equal

    def _equals(self, other: object) -> "Truth | None":
        raise NotImplementedError

    __eq__ = _binary("_equals", "==")
    __ne__ = _binary("_differs", "!=")
    __le__ = _binary("_at_most", "<=")
    __ge__ = _binary("_at_least", ">=")
    __lt__ = _binary("_below", "<")
    __gt__ = _binary("_above", ">")
    __add__ = _binary("_plus", "+")
    __radd__ = _binary("_plus", "+", reflected=True)
    __sub__ = _binary("_minus", "-")
    __rsub__ = _binary("_taken_from", "-", reflected=True)
    __mul__ = _binary("_times", "*")
    __rmul__ = _binary("_times", "*", reflected=True)
    __matmul__ = _binary("_product", "@")
    __rmatmul__ = _binary("_undefined", "@", reflected=True)
    __pow__ = _binary("_power", "**")
    __and__ = _binary("_and", "&")
    __rand__ = _binary("_and", "&", reflected=True)
    __or__ = _binary("_or", "|")
    __ror__ = _binary("_or", "|", reflected=True)
    __truediv__ = _binary("_undefined", "/")
    __rtruediv__ = _binary("_undefined", "/", reflected=True)
    __floordiv__ = _binary("_undefined", "//")
    __mod__ = _binary("_undefined", "%")
    __xor__ = _binary("_undefined", "^")

    __bool__ = _refused(_NO_TRUTH_YET)
    __contains__ = _refused(_NO_TRUTH_YET)
    __index__ = _refused("{!r} depends on an unknown, so it is no Python number")
    __hash__ = _refused("{!r} depends on an unknown, so it cannot be in a set, or be a key")
    __call__ = _refused("{!r} is no function; write .rank, .dim and .T without brackets")
    __setitem__ = _refused("an entry cannot be assigned; forall.blocks joins entries")


class Truth(Value):
    def __repr__(self) -> str:
        return "a truth value"

    def _like(self, other: object) -> "Truth | None":
        return self.tracer.truth(other, "") if isinstance(other, Truth) or is_truth_value(other) else None

    def __invert__(self) -> "Truth":
        return self._made(Truth, Operation.NOT)

    def _and(self, other: object) -> "Truth | None":
        truth = self._like(other)
        return None if truth is None else self._made(Truth, Operation.AND, truth)

    def _or(self, other: object) -> "Truth | None":
        truth = self._like(other)
        return None if truth is None else ~(~self & ~truth)

    def _equals(self, other: object) -> "Truth | None":
        truth = self._like(other)
        return None if truth is None else (self & truth) | (~self & ~truth)


class Integer(Value):
    """A rank, a dimension or a distance, or a linear combination of those."""

    def __repr__(self) -> str:
        return "a rank or dimension"

    def _like(self, other: object) -> "Integer | None":
        if isinstance(other, Integer):
            return other
        number = _plain_integer(other)
        return None if number is None else Integer(self.tracer, self.tracer.node(Operation.NUMBER, data=[number]))

    def __neg__(self) -> "Integer":
        return self * -1

    def _times(self, other: object) -> "Integer | None":
        factor = _plain_integer(other)
        return None if factor is None else self._made(Integer, Operation.TIMES, data=[factor])

    def _plus(self, other: object) -> "Integer | None":
        number = self._like(other)
        return None if number is None else self._made(Integer, Operation.PLUS, number)

    def _minus(self, other: object) -> "Integer | None":
        number = self._like(other)
        return None if number is None else self + -number

    def _taken_from(self, other: object) -> "Integer | None":
        return None if self._like(other) is None else -self + other

    def _at_most(self, other: object) -> Truth | None:
        number = self._like(other)
        return None if number is None else self._made(Truth, Operation.AT_MOST, number)

    def _at_least(self, other: object) -> Truth | None:
        number = self._like(other)
        return None if number is None else number <= self

    def _below(self, other: object) -> Truth | None:
        return None if self._like(other) is None else ~(self >= other)

    def _above(self, other: object) -> Truth | None:
        return None if self._like(other) is None else ~(self <= other)

    def _equals(self, other: object) -> Truth | None:
        return None if self._like(other) is None else (self <= other) & (self >= other)


class Entries(Value):
    """An element, a vector or a matrix."""

    @property
    def rows_and_columns(self) -> tuple[int, int]:
        return self.shape_in_the_formula.rows, self.shape_in_the_formula.columns

    @property
    def rank(self) -> Integer:
        return self._made(Integer, Operation.RANK)

    def _element(self, other: object) -> "Element | None":
        """An integer stands for an element only where it can mean nothing else."""
        if isinstance(other, Element):
            return other
        field = self.tracer.field
        if not isinstance(other, Value) and as_own_element(other, "a constant"):
            return self.tracer.constant(Element, [[field.number_of(other, "a constant")]])
        number = _plain_integer(other)
        if number is None:
            return None
        if field.degree > 1 and abs(number) > 1:
            meanings = f"write 1 + 1 for the sum, or forall.constant({abs(number)}) for the element with that number"
            raise InputError(f"over {field} the constant {shown(number)} has two meanings; {meanings}")
        return self.tracer.constant(Element, [[number % field.p]])

    def _like(self, other: object) -> "Entries | None":
        """Only 0 stands for a vector or a matrix."""
        if type(other) is type(self):
            return other
        if isinstance(self, Element):
            return self._element(other)
        rows, columns = self.rows_and_columns
        return self.tracer.constant(type(self), [[0] * columns] * rows) if _plain_integer(other) == 0 else None

    def __neg__(self) -> "Entries":
        return self * -1

    def _plus(self, other: object) -> "Entries | None":
        entries = self._like(other)
        return None if entries is None else self._made(type(self), Operation.ADD, entries)

    def _minus(self, other: object) -> "Entries | None":
        entries = self._like(other)
        return None if entries is None else self + -entries

    def _taken_from(self, other: object) -> "Entries | None":
        return None if self._like(other) is None else -self + other

    def _times(self, other: object) -> "Entries | None":
        if isinstance(self, Element) and isinstance(other, Entries):
            return self._made(type(other), Operation.SCALE, other)
        factor = self._element(other)
        return None if factor is None else factor * self

    def _equals(self, other: object) -> Truth | None:
        entries = self._like(other)
        return None if entries is None else self._made(Truth, Operation.EQUAL, entries)

    def _power(self, other: object) -> "Entries | None":
        """By squaring and multiplying."""
        exponent = _plain_integer(other)
        rows, columns = self.rows_and_columns
        if exponent is None or exponent < 0 or rows != columns or isinstance(self, Vector):
            return None
        if exponent == 0:
            return self.tracer.constant(type(self), [[int(i == j) for j in range(rows)] for i in range(rows)])
        power = self
        for bit in f"{exponent:b}"[1:]:
            power = type(self)(self.tracer, self.tracer.node(Operation.PRODUCT, power, power))
            if bit == "1":
                power = self._made(type(self), Operation.PRODUCT, power)
        return power

    def _part(self, kind: type["Entries"], rows: Sequence[int], columns: Sequence[int]) -> Any:
        with_those_rows = self._made(Matrix, Operation.ROWS, data=rows)
        with_those_columns = Matrix(self.tracer, self.tracer.node(Operation.ROWS, with_those_rows.T, data=columns))
        return _transposed(kind, with_those_columns)


def _transposed(kind: type[Entries], entries: Entries) -> Any:
    return kind(entries.tracer, entries.tracer.node(Operation.TRANSPOSE, entries))


def _indices(index: Any, length: int) -> list[int]:
    """Those that a Python integer or slice selects."""
    if isinstance(index, slice):
        return list(range(length)[index])
    number = _plain_integer(index)
    if number is None or not -length <= number < length:
        raise InputError(f"an index must be a slice, or an integer from 0 to {length - 1}, not {_described(index)}")
    return [number % length]


class Element(Entries):
    def __repr__(self) -> str:
        return "an element"

    @property
    def T(self) -> "Element":
        return self


class Vector(Entries):
    """It stands as a row on the left of a matrix, and as a column on the right."""

    def __repr__(self) -> str:
        return f"a vector of length {len(self)}"

    def __len__(self) -> int:
        return self.rows_and_columns[1]

    def __iter__(self) -> Iterator[Element]:
        return (self[index] for index in range(len(self)))

    @_noting_faults
    def __getitem__(self, index: Any) -> Any:
        return self._part(Vector if isinstance(index, slice) else Element, [0], _indices(index, len(self)))

    @property
    def T(self) -> "Matrix":
        """The matrix with this one column."""
        return _transposed(Matrix, self)

    def _product(self, other: object) -> Entries | None:
        if isinstance(other, Vector):
            return self._made(Element, Operation.PRODUCT, other.T)
        return self._made(Vector, Operation.PRODUCT, other) if isinstance(other, Matrix) else None


class Matrix(Entries):
    def __repr__(self) -> str:
        return "a {} x {} matrix".format(*self.rows_and_columns)

    def __len__(self) -> int:
        return self.rows_and_columns[0]

    def __iter__(self) -> Iterator[Vector]:
        return (self[index] for index in range(len(self)))

    @_noting_faults
    def __getitem__(self, index: Any) -> Any:
        row, column = index if isinstance(index, tuple) and len(index) == 2 else (index, slice(None))
        height, width = self.rows_and_columns
        rows = _indices(row, height)
        columns = _indices(column, width)
        if not isinstance(row, slice):
            return self._part(Vector if isinstance(column, slice) else Element, rows, columns)
        part = self._part(Matrix, rows, columns)
        return part if isinstance(column, slice) else _transposed(Vector, part)

    @property
    def T(self) -> "Matrix":
        return _transposed(Matrix, self)

    def _product(self, other: object) -> Entries | None:
        if isinstance(other, Vector):
            return _transposed(Vector, self @ other.T)
        return self._made(Matrix, Operation.PRODUCT, other) if isinstance(other, Matrix) else None


class Space(Value):
    def __repr__(self) -> str:
        return f"a subspace of F_q^{self.shape_in_the_formula.columns}"

    @property
    def dim(self) -> Integer:
        return self._made(Integer, Operation.DIM)

    def dual(self) -> "Space":
        return self._made(Space, Operation.DUAL)

    @_noting_faults
    def distance(self, other: "Space") -> Integer:
        if not isinstance(other, Space):
            raise InputError(f"a distance is between two subspaces, and {_described(other)} is none")
        return 2 * (self + other).dim - self.dim - other.dim

    def _plus(self, other: object) -> "Space | None":
        return self._made(Space, Operation.SUM, other) if isinstance(other, Space) else None

    def _and(self, other: object) -> "Space | None":
        return self._made(Space, Operation.MEET, other) if isinstance(other, Space) else None

    def _at_most(self, other: object) -> Truth | None:
        return self._made(Truth, Operation.INSIDE, other) if isinstance(other, Space) else None

    def _at_least(self, other: object) -> Truth | None:
        return other <= self if isinstance(other, Space) else None

    def _equals(self, other: object) -> Truth | None:
        if isinstance(other, Space):
            return (self <= other) & (other <= self)
        return self.dim == 0 if _plain_integer(other) == 0 else None


class Forall:
    """What a claim gets as its argument `forall`: unknowns over GF(q), assumptions, and constants."""

    def __init__(self, tracer: Tracer) -> None:
        self.tracer = tracer

    def _unknown(self, name: str, form: Form, rows: Any, columns: Any) -> int:
        if not isinstance(name, str) or not name:
            raise InputError(f'an unknown needs a name, as in forall.element("x"), not {_described(name)}')
        if name in _OF_A_WITNESS:
            raise InputError(f"an unknown cannot be called {name}, since every witness has a field of that name")
        if any(unknown.name == name for unknown in self.tracer.unknowns):
            raise InputError(f"two unknowns are called {shown(name)}")
        operation = Operation.ANY_SPACE if form == Form.SUBSPACE else Operation.ANY_MATRIX
        place = self.tracer.node(operation, data=[integer(rows, "a dimension"), integer(columns, "a dimension")])
        self.tracer.unknowns.append(Unknown(name, form, place))
        return place

    @_noting_faults
    def element(self, name: str) -> Element:
        """Any element of GF(q)."""
        return Element(self.tracer, self._unknown(name, Form.ELEMENT, 1, 1))

    @_noting_faults
    def vector(self, name: str, n: int) -> Vector:
        """Any vector of F_q^n."""
        return Vector(self.tracer, self._unknown(name, Form.VECTOR, 1, n))

    @_noting_faults
    def matrix(self, name: str, rows: int, columns: int) -> Matrix:
        """Any matrix of this shape."""
        return Matrix(self.tracer, self._unknown(name, Form.MATRIX, rows, columns))

    @_noting_faults
    def subspace(self, name: str, k: int, n: int) -> Space:
        """Any k-dimensional subspace of F_q^n."""
        return Space(self.tracer, self._unknown(name, Form.SUBSPACE, k, n))

    @_noting_faults
    def assume(self, condition: Truth | bool) -> None:
        """Claim nothing where this is false."""
        self.tracer.assumptions.append(self.tracer.truth(condition, "an assumption"))

    @_noting_faults
    def constant(self, value: Any) -> Value:
        """An element by its number, a list of those, a list of rows, or a `Subspace`."""
        field = self.tracer.field
        if isinstance(value, Subspace):
            return self.span(self.tracer.constant(Matrix, checked_matrix(field, value, value.n) or [[0] * value.n]))
        depth = 0
        first = value
        while isinstance(first, list | tuple) or getattr(first, "ndim", 0) > 0:
            if not len(first) or depth == 2:
                raise InputError(f"a constant must be an element, a vector or a matrix, not {shown(value)}")
            first = first[0]
            depth += 1
        rows = ([[value]], [value], value)[depth]
        if field.degree == 1 and type(value) is int:
            rows = [[value % field.p]]
        columns = len(given_matrix(rows, "the constant").rows[0])
        return self.tracer.constant(
            (Element, Vector, Matrix)[depth], checked_matrix(field, rows, columns, "the constant")
        )

    @_noting_faults
    def span(self, rows: Vector | Matrix) -> Space:
        """The span of a vector, or the row space of a matrix."""
        if not isinstance(rows, Vector | Matrix):
            raise InputError(f"span takes a vector or a matrix, not {_described(rows)}")
        return Space(self.tracer, self.tracer.node(Operation.SPAN, rows))

    @_noting_faults
    def blocks(self, rows: Sequence[Sequence[Entries]]) -> Matrix:
        """The block matrix with these rows of blocks, as in `[[A, B], [C, D]]`. A vector is one row."""

        def above(upper: Entries, lower: Entries) -> Matrix:
            return Matrix(self.tracer, self.tracer.node(Operation.ABOVE, upper, lower))

        def transposed(block: object) -> Matrix:
            if not isinstance(block, Entries):
                raise InputError(f"a block must be an element, a vector or a matrix, not {_described(block)}")
            return _transposed(Matrix, block)

        if not (isinstance(rows, list | tuple) and rows and all(isinstance(row, list | tuple) and row for row in rows)):
            raise InputError("blocks takes a list of lists, as in [[A, B], [C, D]]")
        return reduce(above, [reduce(above, map(transposed, row)).T for row in rows])
