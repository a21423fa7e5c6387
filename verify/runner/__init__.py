"""From a selection to a plan, through pytest-xdist, to records; and confirming them. Internal."""

__all__: list[str] = []
