"""Coq as the claims use it: the method `proof`, and the proved programs. Internal."""

from verify.coq.proofs import proved

__all__ = ["proved"]
