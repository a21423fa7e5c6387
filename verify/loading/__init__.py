"""The one loader for users' Python files: their snapshot, and the process in which they run. Internal."""
