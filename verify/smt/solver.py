"""The one place that calls a solver. It runs in a process of its own, so it can be stopped from outside."""

import json
import sys
from dataclasses import dataclass, field
from pathlib import Path

from verify.processes import Server

_GRACE_SECONDS = 2


@dataclass(frozen=True)
class Answer:
    status: str  # sat, unsat or unknown
    model: dict[str, int] = field(default_factory=dict)
    reason: str = ""


class Solver(Server):
    """z3 or cvc5, with the time that one query may take."""

    def __init__(self, name: str, seconds: float) -> None:
        super().__init__([sys.executable, "-P", str(Path(__file__).with_name("solver_process.py")), name])
        self.name = name
        self.seconds = seconds

    def solve(self, script: str) -> Answer:
        """Anything but a clear `sat` or `unsat` in time is `unknown`."""
        query = json.dumps({"script": script, "seconds": self.seconds})
        line = self.ask(query, self.seconds + _GRACE_SECONDS)
        try:
            answer = Answer(**json.loads(line or ""))
        except (ValueError, TypeError):
            self.close()
            return Answer("unknown", reason=f"{self.name} died, or was stopped after {self.seconds:g} s")
        if answer.status in ("sat", "unsat"):
            return answer
        return Answer("unknown", reason=f"{self.name}: {answer.reason}")


Z3 = Solver("z3", 120)
