"""From a selection to a plan, through pytest-xdist, to a stored run. Internal."""

__all__: list[str] = []
