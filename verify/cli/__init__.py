"""The command `spreadcheck`. Argument handling only; heavy modules are imported by the commands that use them."""

import errno
import io
import os
import sys
from collections.abc import Callable
from typing import Annotated

import typer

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
app = typer.Typer(
    help=_OVERVIEW,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMANDS: list[Callable[..., ExitCode]] = [
    *(runs.run, regress, runs.claims, runs.report, runs.recheck, runs.diff, runs.merge),
    *(codes.build, codes.convert, codes.encode, codes.decode, simulate),
    *(any_code.check, any_code.certify, any_code.compare, any_code.classify, any_code.search, any_code.bounds),
]
for command in _COMMANDS:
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
