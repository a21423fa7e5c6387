"""Reference arithmetic: plain Python, written to be obviously right. Internal."""

from verify.algebra import matrix
from verify.algebra.elements import ExtensionField
from verify.algebra.extension import Extension
from verify.algebra.field import Field, show
from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian, all_subspaces, gaussian_binomial, subspace_count
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.parameters import Parameters, construction_size, packing_bound, point_count, singleton_bound
from verify.algebra.polynomial import Polynomial, companion, default_irreducible, irreducibles
from verify.algebra.spread import desarguesian_spread
from verify.algebra.subspace import Subspace

__all__ = [
    "GF",
    "Extension",
    "ExtensionField",
    "Field",
    "Grassmannian",
    "Matrix",
    "Parameters",
    "Polynomial",
    "Rows",
    "Subspace",
    "all_subspaces",
    "companion",
    "construction_size",
    "default_irreducible",
    "desarguesian_spread",
    "gaussian_binomial",
    "irreducibles",
    "matrix",
    "packing_bound",
    "point_count",
    "show",
    "singleton_bound",
    "subspace_count",
]
