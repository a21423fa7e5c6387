"""The command `spreadcheck`. Argument handling only; heavy modules are imported by the commands that use them."""

import errno
import io
import itertools
import os
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import verify
from verify.cli import any_code, codes, runs
from verify.cli.failures import guarded, stop, watching_libraries
from verify.cli.options import spelled_out
from verify.cli.progress import alive
from verify.cli.runs import regress
from verify.cli.simulating import simulate
from verify.errors import ExitCode
from verify.processes import collect_garbage_rarely, exempt_from_garbage_collection

__all__ = ["main"]

_OVERVIEW = """Machine-check 'Partial Spreads in Random Network Coding'; build, decode and check subspace codes.

Exit codes: 0 as expected, 1 the answer is no, 2 bad usage or input, 3 undecided, 4 the tool failed.

\b
Example:
  spreadcheck run --profile quick
"""
_TASKS: dict[str, list[tuple[Callable[..., ExitCode], str]]] = {
    "Check a paper": [
        (runs.run, "Check the built-in paper, or your own, and write a report."),
        (runs.claims, "List the claims."),
        (regress, "Say what has changed since the baseline."),
    ],
    "Work with stored runs": [
        (runs.report, "Write the reports of a run again, or print one."),
        (runs.recheck, "Confirm a run or a certificate."),
        (runs.diff, "Compare two runs."),
        (runs.merge, "Join shards into one run."),
    ],
    "Examine a code from a file": [
        (any_code.check, "Give its distances, holes, maximality and group."),
        (any_code.certify, "Prove in Coq what it is."),
        (any_code.compare, "Tell whether it is equivalent to another."),
        (codes.convert, "Print it as it was read, in any format."),
    ],
    "Find codes": [
        (codes.build, "Print the paper's code."),
        (any_code.search, "Search for a large code, also under a group."),
        (any_code.classify, "List all codes up to equivalence."),
        (any_code.bounds, "Say how large a partial spread can be."),
    ],
    "Send messages": [
        (codes.encode, "Print the codeword of each message."),
        (codes.decode, "Decode received spaces."),
        (simulate, "Count and plot how many messages get through a network."),
    ],
}


class _ByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for task, commands in _TASKS.items():
            with formatter.section(task):
                formatter.write_dl([(command.__name__.ljust(8), summary) for command, summary in commands])


app = typer.Typer(
    cls=_ByTask,
    help=_OVERVIEW,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command, _ in itertools.chain(*_TASKS.values()):
    # For `encode`, -1 is a bad message and not an unknown option.
    app.command(context_settings={"ignore_unknown_options": command is codes.encode})(guarded(spelled_out(command)))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"spreadcheck {verify.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    pass


def main() -> None:
    collect_garbage_rarely()
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here uses BLAS, and each thread takes memory
    try:
        if sys.stdout is None:
            raise OSError(errno.EBADF, "standard output is closed")
        try:
            with watching_libraries(), alive():
                app(prog_name="spreadcheck")
        finally:
            exempt_from_garbage_collection()
            sys.stdout.flush()
    except (Exception, KeyboardInterrupt) as error:
        stop(error)
