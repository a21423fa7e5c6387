"""Reading and writing code files. Files are parsed, never evaluated. Internal.

Each step makes one immutable value from the last: bytes, text, `Source`, a tree of brackets, `Contents`, a
`SubspaceCode`. Every piece of a file is used as data, or is known to be harmless, or is a reason to refuse the file.

| piece | the rule is in |
| --- | --- |
| text among the codewords | reading/labels.py |
| text before or after them | reading/titles.py, and reading/statements.py for a script |
| a second answer, or a later command | parsing/transcripts.py |
| a letter in the entries | reading/letters.py |
| a key of a record | parsing/keys.py |
| a column of a table | parsing/tables.py |
"""

__all__: list[str] = []
