"""Running Coq: finding it, the text of the proofs, and compiling them. Internal."""
