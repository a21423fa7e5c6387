"""The command `spreadcheck`. Argument handling only; heavy modules are imported by the commands that use them."""

import io
import os
import signal
import sys
from typing import Annotated

import typer

import verify
from verify.cli import codes, runs
from verify.errors import InputError

__all__ = ["main"]

_OVERVIEW = """Machine-check 'Partial Spreads in Random Network Coding'; build, decode and check subspace codes.

Exit codes: 0 as expected, 1 the answer is no, 2 bad usage or input, 3 undecided.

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
for command in [runs.run, runs.claims, runs.report, runs.recheck, runs.diff, runs.merge, codes.build]:
    app.command()(command)  # type: ignore[type-var]
app.command(context_settings={"ignore_unknown_options": True})(codes.encode)  # so that -1 is refused as a message
for command in [codes.decode, codes.simulate, codes.check, codes.compare, codes.search, codes.bounds]:
    app.command()(command)  # type: ignore[type-var]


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
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a scheduler's stop is handled like Ctrl-C
    try:
        try:
            app(prog_name="spreadcheck")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (InputError, OSError) as error:
        place = f"{error.filename}: " if isinstance(error, OSError) and error.filename else ""
        message = place + str(getattr(error, "strerror", None) or error)
        print("error:", "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message), file=sys.stderr)
        sys.exit(2)
