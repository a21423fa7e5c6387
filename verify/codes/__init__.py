"""Partial spread codes as a library: build, encode, transmit, decode and check."""

from verify.algebra import GF, ExtensionField, Subspace
from verify.algebra.elements import companion_matrix
from verify.certifying.certification import Certification, certify
from verify.codes.channel import OperatorChannel, Simulation, simulate
from verify.codes.construction import PartialSpreadCode
from verify.codes.decoded import Decoded
from verify.codes.decoder import Decoder
from verify.codes.reed_solomon import ReedSolomonLikeCode
from verify.codes.searching import Found, search
from verify.codes.spread_decoders import euclid, koetter_kschischang
from verify.errors import DecodingFailure, InputError
from verify.geometry.comparison import Comparison, compare
from verify.geometry.examination import CodeCheck, check
from verify.geometry.known_bounds import Bounds, bounds

__all__ = [
    "GF",
    "Bounds",
    "Certification",
    "CodeCheck",
    "Comparison",
    "Decoded",
    "Decoder",
    "DecodingFailure",
    "ExtensionField",
    "Found",
    "InputError",
    "OperatorChannel",
    "PartialSpreadCode",
    "ReedSolomonLikeCode",
    "Simulation",
    "Subspace",
    "bounds",
    "certify",
    "check",
    "companion_matrix",
    "compare",
    "euclid",
    "koetter_kschischang",
    "search",
    "simulate",
]
