"""Reference arithmetic: plain Python, written to be obviously right. Internal."""

__all__: list[str] = []
