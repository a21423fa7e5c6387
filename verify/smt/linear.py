"""Linear algebra on symbolic matrices."""

from collections.abc import Sequence

from verify.smt.circuit import Circuit, Truth, Value

Rows = Sequence[Sequence[Value]]
Symbolic = list[list[Value]]


class Linear(Circuit):
    """A circuit with matrices. `matrix`, `vector` and `subspace` make new variables."""

    def matrix(self, name: str, rows: int, columns: int) -> Symbolic:
        return [[self.variable(f"{name}_{i}_{j}") for j in range(columns)] for i in range(rows)]

    def vector(self, name: str, length: int) -> list[Value]:
        (row,) = self.matrix(name, 1, length)
        return row

    def subspace(self, name: str, k: int, n: int) -> tuple[Symbolic, Truth]:
        """Any k-space of F_q^n: a matrix, and the premise that it is in reduced echelon form of rank k."""
        if k == n:
            return [[int(i == j) for j in range(n)] for i in range(k)], True
        rows = [[self.variable(f"{name}_{i}_{j}") if j >= i else 0 for j in range(n)] for i in range(k)]
        premises = []
        for i, row in enumerate(rows):
            premises.append(self.nonzero([row]))
            premises += [self._is_reduced_at(rows, i, j) for j in range(n)]
        return rows, self.all(premises)

    def _is_reduced_at(self, rows: Symbolic, i: int, j: int) -> Truth:
        """If row i starts in column j, that column is a unit vector, and no later row starts before it."""
        is_zero_before = self.negate(self.nonzero([rows[i][:j]]))
        is_pivot = self.all([is_zero_before, self.nonzero([[rows[i][j]]])])
        is_unit = [self.equal(row[j], int(place == i)) for place, row in enumerate(rows)]
        later_rows_so_far = [row[:j] for row in rows[i + 1 :]]
        start_later = self.negate(self.nonzero(later_rows_so_far))
        return self.any([self.negate(is_pivot), self.all([*is_unit, start_later])])

    def choose_matrix(self, condition: Truth, rows: Rows, otherwise: Rows) -> Symbolic:
        both = zip(rows, otherwise, strict=True)
        return [[self.choose(condition, a, b) for a, b in zip(u, v, strict=True)] for u, v in both]

    def product(self, left: Rows, right: Rows) -> Symbolic:
        columns = list(zip(*right, strict=True))
        return [[self.sum(map(self.mul, row, column)) for column in columns] for row in left]

    def difference(self, left: Rows, right: Rows) -> Symbolic:
        return [[self.sub(a, b) for a, b in zip(u, v, strict=True)] for u, v in zip(left, right, strict=True)]

    def combination(self, coefficients: Sequence[Value], matrices: Sequence[Rows]) -> Symbolic:
        return [self.product([coefficients], rows)[0] for rows in zip(*matrices, strict=True)]

    def nonzero(self, rows: Rows) -> Truth:
        return self.any(self.negate(self.equal(entry, 0)) for row in rows for entry in row)

    def independent(self, rows: Rows) -> list[Truth]:
        """For each row, whether it is outside the span of those before: elimination without division."""
        rest = [list(row) for row in rows]
        flags = []
        while rest:
            pivot = rest.pop(0)
            flags.append(self.nonzero([pivot]))
            lead = 1 if self.field.q == 2 else self._at_pivot(pivot, pivot, 1)
            for row in rest:
                entry = self._at_pivot(pivot, row, 0)
                row[:] = [self.sub(self.mul(lead, a), self.mul(entry, b)) for a, b in zip(row, pivot, strict=True)]
        return flags

    def relations(self, rows: Rows) -> Symbolic:
        """Rows that span all c with c * rows = 0. Row i is zero, or says how row i depends on those before."""
        count = len(rows)
        rest = [list(row) for row in rows]
        history: Symbolic = [[int(i == j) for j in range(count)] for i in range(count)]
        for i, pivot in enumerate(rest):
            lead = self._at_pivot(pivot, pivot, 1)
            for j in range(i + 1, count):
                minus_entry = self.sub(0, self._at_pivot(pivot, rest[j], 0))
                for side in (rest, history):
                    side[j] = [
                        self.add(self.mul(lead, a), self.mul(minus_entry, b))
                        for a, b in zip(side[j], side[i], strict=True)
                    ]
        return [[self.choose(self.nonzero([rest[i]]), 0, c) for c in history[i]] for i in range(count)]

    def _at_pivot(self, pivot: Sequence[Value], row: Sequence[Value], otherwise: Value) -> Value:
        """The entry of `row` in the column where `pivot` starts, or `otherwise` if that is zero."""
        for a, b in zip(reversed(pivot), reversed(row), strict=True):
            otherwise = self.choose(self.equal(a, 0), otherwise, b)
        return otherwise

    def rank_at_least(self, rows: Rows, least: int) -> Truth:
        return self.at_least(self.independent(rows), least)


def columns(rows: Rows, *spans: range) -> Symbolic:
    return [[row[column] for span in spans for column in span] for row in rows]
