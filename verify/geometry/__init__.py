"""Questions about any code: distances, holes, maximality and bounds. Internal."""

__all__: list[str] = []
