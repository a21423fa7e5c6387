"""Partial spread codes as a library: build, encode, transmit, decode and check."""

from verify.codes.channel import OperatorChannel, Simulation, simulate
from verify.codes.construction import PartialSpreadCode
from verify.codes.decoded import Decoded
from verify.codes.decoder import Decoder
from verify.codes.reed_solomon import ReedSolomonLikeCode
from verify.codes.spread_decoders import euclid, koetter_kschischang
from verify.errors import DecodingFailure, InputError
from verify.geometry.examination import CodeCheck, check
from verify.geometry.known_bounds import Bounds, bounds

__all__ = [
    "Bounds",
    "CodeCheck",
    "Decoded",
    "Decoder",
    "DecodingFailure",
    "InputError",
    "OperatorChannel",
    "PartialSpreadCode",
    "ReedSolomonLikeCode",
    "Simulation",
    "bounds",
    "check",
    "euclid",
    "koetter_kschischang",
    "simulate",
]
