"""The automatic edits that `make regress` passes, each with the reason why it changes no answer."""

SURVIVORS: dict[str, str] = {}
