"""All that runs Coq: finding it, compiling the proofs, the method `proof`, and `certify`. Internal."""
