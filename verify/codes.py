"""The public names of the library. `spreadcheck` offers the very same objects."""

from verify.algebra import GF, ExtensionField, Grassmannian, Subspace
from verify.algebra.elements import companion_matrix
from verify.authoring.decorators import claim, construction
from verify.coding.channel import OperatorChannel, PacketChannel
from verify.coding.code import Decoded, SubspaceCode
from verify.coding.construction import PartialSpreadCode
from verify.coding.decoder import Decoder
from verify.coding.reed_solomon import ReedSolomonLikeCode
from verify.coding.simulation import Simulation, simulate
from verify.coding.spread_decoders import euclid, koetter_kschischang
from verify.coq.certify import Certification, certify
from verify.errors import DecodingFailure, InputError
from verify.formats.sources import read_code
from verify.geometry.bounds import Bounds, bounds
from verify.geometry.check import CodeCheck, check
from verify.geometry.classification import CodeClass, classify
from verify.geometry.equivalence import Comparison, automorphism_group, canonical_form, compare
from verify.geometry.search import Found, search
from verify.groups import Group

__all__ = [
    "GF",
    "Bounds",
    "Certification",
    "CodeCheck",
    "CodeClass",
    "Comparison",
    "Decoded",
    "Decoder",
    "DecodingFailure",
    "ExtensionField",
    "Found",
    "Grassmannian",
    "Group",
    "InputError",
    "OperatorChannel",
    "PacketChannel",
    "PartialSpreadCode",
    "ReedSolomonLikeCode",
    "Simulation",
    "Subspace",
    "SubspaceCode",
    "automorphism_group",
    "bounds",
    "canonical_form",
    "certify",
    "check",
    "claim",
    "classify",
    "companion_matrix",
    "compare",
    "construction",
    "euclid",
    "koetter_kschischang",
    "read_code",
    "search",
    "simulate",
]
