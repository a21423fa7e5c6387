"""Results in, documents out. Every report is a function of `results.json` alone, and a plot of counts. Internal."""

__all__: list[str] = []
