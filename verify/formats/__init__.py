"""Reading and writing code files. Files are parsed, never evaluated. Internal."""

__all__: list[str] = []
