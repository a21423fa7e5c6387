"""Run cases of the quick profile, and print the routes that they take. It needs a process of its own.

The choices that kernels make can be watched only with the compiler switched off.
"""

import inspect
import json
import re
import sys
from enum import Enum
from pathlib import Path

from verify.kernels import routes

CLAIMS = ("library-arithmetic", "library-check", "library-decoder", "library-any-code", "library-channel")
KERNELS = "".join(file.read_text() for file in Path(routes.__file__).parent.glob("*.py"))
IN_KERNELS = set(re.findall(r"helper\(routes\.(\w+)\)", KERNELS))


def label(answer):
    return answer.name if isinstance(answer, Enum) else str(bool(answer))


def routes_of(where):
    """A choice is a function that returns a truth value or a member of an enumeration."""
    found = set()
    for name, function in inspect.getmembers(routes, inspect.isfunction):
        kind = function.__annotations__["return"]
        if function.__module__ == routes.__name__ and (name in IN_KERNELS) == (where == "kernels"):
            if kind is bool:
                found |= {(name, "True"), (name, "False")}
            elif isinstance(kind, type) and issubclass(kind, Enum):
                found |= {(name, member.name) for member in kind}
    return found


def watch(name, seen):
    choose = getattr(routes, name)

    def watched(*arguments):
        answer = choose(*arguments)
        seen.add((name, label(answer)))
        return answer

    setattr(routes, name, watched)


def main(where):
    wanted = routes_of(where)
    seen = set()
    for name in {name for name, _ in wanted}:
        watch(name, seen)

    from verify.records.schema import Selection
    from verify.runner.execute import run_piece
    from verify.runner.plan import make_plan

    pieces = [piece for piece in make_plan(Selection("quick")).pieces if piece.claim in CLAIMS]
    seen.clear()  # planning a case is not running it
    if where == "kernels":  # as plain Python, the kernels are too slow for many words or large ones
        routes.codeword_counts = lambda q, k, n: ()
        pieces = [piece for piece in pieces if piece.claim == CLAIMS[0] and piece.case.q > 4 and piece.case.k <= 3]
    for piece in pieces:
        if not wanted <= seen:
            run_piece(piece)  # the verdict is not looked at: without the compiler, 16-bit integers are not widened
    print(json.dumps(sorted(seen)))


if __name__ == "__main__":
    main(sys.argv[1])
