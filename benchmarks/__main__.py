"""Print the measurements as Markdown: python -m benchmarks [PART]..."""

import sys

from benchmarks import classifying, commands, growth, large, simulating, versus

PARTS = {
    "large": large.run,
    "growth": growth.run,
    "versus": versus.run,
    "classifying": classifying.run,
    "simulating": simulating.run,
    "commands": commands.run,
    "scaling": commands.scaling,
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"there is no part {unknown.pop()}; the parts are {', '.join(PARTS)}")
for part in sys.argv[1:] or ["large", "growth", "versus", "classifying", "simulating", "commands"]:
    PARTS[part]()
