"""The process in which a solver runs. It is a script: one JSON query a line in, one answer a line out."""

import contextlib
import importlib
import json
import os
import sys
import threading
import time
from typing import Any

_CVC5_COMMANDS = ("set-logic", "declare-sort", "declare-fun", "declare-const", "define-fun", "assert")


def ask_z3(script: str, milliseconds: int) -> dict[str, Any]:
    import z3

    context = z3.Context()  # a fresh one, so that the model does not depend on earlier queries
    if "(set-logic QF_BV)" in script:
        solver = z3.Then("simplify", "bit-blast", "sat", ctx=context).solver()
    else:
        solver = z3.Solver(ctx=context)
    solver.set(timeout=milliseconds)
    solver.from_string(script)
    status = str(solver.check())
    if status != "sat":
        return {"status": status, "reason": solver.reason_unknown() if status == "unknown" else ""}
    model = solver.model()
    values = {name.name(): model[name] for name in model.decls()}
    return {"status": status, "model": {name: v.as_long() for name, v in values.items() if z3.is_bv_value(v)}}


def ask_cvc5(script: str, milliseconds: int) -> dict[str, Any]:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(milliseconds))
    if "(set-logic QF_BV)" in script:
        solver.setOption("bitblast", "eager")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    while not (command := parser.nextCommand()).isNull():
        # The script comes from a stored run. Options, which can write files, are not taken from it.
        if command.getCommandName() in _CVC5_COMMANDS:
            if complaint := command.invoke(solver, parser.getSymbolManager()).strip():
                return {"status": "unknown", "reason": complaint}
        elif command.getCommandName() != "check-sat":
            return {"status": "unknown", "reason": f"the query uses {command.getCommandName()}"}
    result = solver.checkSat()
    if result.isSat():
        return {"status": "sat"}
    if result.isUnsat():
        return {"status": "unsat"}
    return {"status": "unknown", "reason": str(result)}


def leave_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


def serve(name: str) -> None:
    threading.Thread(target=leave_with_parent, args=(os.getppid(),), daemon=True).start()
    ask = {"z3": ask_z3, "cvc5": ask_cvc5}[name]
    with contextlib.suppress(ImportError):  # each query then gives the reason
        importlib.import_module(name)  # before the first query comes
    for line in sys.stdin:
        request = json.loads(line)
        milliseconds = max(1, int(1000 * request["seconds"]))
        try:
            answer = ask(request["script"], milliseconds)
        except Exception as error:
            answer = {"status": "unknown", "reason": f"{type(error).__name__}: {error}"[:300]}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
