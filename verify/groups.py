"""Collineations of F_q^n, which act on rows from the right."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from verify.algebra import Matrix

if TYPE_CHECKING:
    from verify.kernels.stack import Stack


@dataclass(frozen=True)
class Collineation:
    """Raise each entry to the power p^frobenius, then multiply each row on the right by the matrix."""

    frobenius: int
    matrix: Matrix

    def images(self, spaces: "Stack") -> "Stack":
        """In reduced echelon form."""
        import numpy as np

        from verify.kernels.stack import Stack  # it loads the compiler

        field = spaces.field
        if self.frobenius:
            exponent = field.p**self.frobenius
            raised = np.array([field.power(a, exponent) for a in range(field.q)], np.uint16)
            spaces = Stack.of(field, raised[spaces.matrices()])
        return spaces.times(self.matrix).echelon()
