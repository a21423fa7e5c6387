"""Subspace codes: the one type for any code, the two algebraic families, their decoders, and channels. Internal."""
