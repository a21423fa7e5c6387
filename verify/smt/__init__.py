"""Queries as SMT-LIB 2 text, and the one place that calls a solver. Internal."""

__all__: list[str] = []
