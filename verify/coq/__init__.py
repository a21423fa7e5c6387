"""Running Coq on the proofs. Internal."""

from verify.coq.proofs import proved

__all__ = ["proved"]
