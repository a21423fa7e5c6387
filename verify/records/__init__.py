"""Stored runs as typed values: reading, writing, the journal, merging and comparing. Internal."""

__all__: list[str] = []
