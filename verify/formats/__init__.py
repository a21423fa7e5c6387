"""Reading and writing code files. Files are parsed, never evaluated. Internal.

Every piece of a file is used as data, or is on the closed list in reading/harmless.py, or is a reason to refuse.
Each step makes one immutable value from the last: bytes, text, `Source`, a tree of brackets, `Contents`, a
`SubspaceCode`.
"""

__all__: list[str] = []
