"""Realistic faulty constructions and decoders, and harmless variants, which show that the checkers can fail."""
