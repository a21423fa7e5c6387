"""Results in, documents out. Every document is a function of `results.json` alone. Internal."""

__all__: list[str] = []
