"""Hands the pieces to pytest-xdist, out of reach of the user's own pytest set-up."""

import contextlib
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import execnet
import pytest

from verify.errors import InputError, ToolFailure, shown
from verify.records.plain import from_plain, to_plain
from verify.records.values import PieceResult
from verify.runner.identity import source_digest
from verify.runner.plan import Piece
from verify.runner.user_files import Conjectures, Construction, UserFiles

MAX_WORKERS = 256
MAX_RESTARTS = 32

_ENVIRONMENT = {
    "PYTEST_ADDOPTS": "",
    "PYTEST_PLUGINS": "",
    "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    "PYTHONSAFEPATH": "1",
}
_ASK_DIGEST = """
try:
    from verify.runner.identity import source_digest
    channel.send(source_digest())
except Exception:
    channel.send(None)
"""

Receiver = Callable[[Piece, PieceResult, dict[str, str]], None]


@dataclass(frozen=True)
class Workers:
    """`jobs` local workers (by default one a core, or none beside `tx`), and xdist's own specifications."""

    jobs: int | None = None
    tx: tuple[str, ...] = ()
    solver_seconds: float = 120

    def __post_init__(self) -> None:
        if self.jobs is not None and not (0 if self.tx else 1) <= self.jobs <= MAX_WORKERS:
            raise InputError(f"-j must be from 1 to {MAX_WORKERS}, not {shown(self.jobs)}")
        for spec in self.tx:
            # execnet's socket server has no authentication, so it is not offered.
            if not re.fullmatch(r"([1-9]\d?\*)?(ssh=[^/].*|popen(//.+)?)", spec) or re.search("//(socket|via)", spec):
                raise InputError(f"--tx {shown(spec)}: write ssh=HOST//python=PATH, or popen")

    def specs(self, pieces: int) -> list[str]:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        local = self.jobs if self.jobs is not None else 0 if self.tx else cores
        settings = "".join(f"//env:{name}={value}" for name, value in _ENVIRONMENT.items())
        return ["popen"] * min(local, pieces) + [spec + settings for spec in self.tx]


@dataclass(frozen=True)
class Work:
    """What every worker is sent."""

    pieces: tuple[Piece, ...]
    construction: Construction | None
    conjectures: Conjectures | None
    solver_seconds: float
    folder: str = ""  # where a local worker goes, if it could not be started there


class _Controller:
    def __init__(self, work: Work, receive: Receiver, names_hosts: bool) -> None:
        self._names_hosts = names_hosts
        self._pending = {piece.id: piece for piece in work.pieces}
        self._work, self._receive = json.dumps(to_plain(work)), receive
        self.failure: Exception | None = None

    def _stop(self, failure: Exception) -> None:
        self.failure = self.failure or failure
        pytest.exit(str(failure))

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_setupnodes(self, config: Any) -> None:
        # Remote workers have the package installed, so xdist need not copy pytest's sources to them.
        config.pluginmanager.getplugin("dsession").nodemanager.roots = []

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_newgateway(self, gateway: Any) -> None:
        if gateway.spec.ssh or gateway.spec.python:
            channel = gateway.remote_exec(_ASK_DIGEST)
            theirs = channel.receive()
            channel.waitclose()
            if theirs != source_digest():
                gateway.exit()
                problem = "another version of spreadcheck" if theirs else "no spreadcheck in that Python"
                self._stop(
                    InputError(f"--tx: {gateway.spec.ssh or gateway.spec.python} has {problem}; install this one there")
                )

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput["spreadcheck"] = self._work

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        sent = dict(report.user_properties).get("spreadcheck")
        if report.nodeid not in self._pending or not (sent or report.failed):
            return
        piece = self._pending.pop(report.nodeid)
        result, files = piece.result("error", "its worker died"), {}
        if sent:
            data, files = json.loads(str(sent))
            result = from_plain(PieceResult, data)
        try:
            self._receive(piece, result, files)
        except OSError as error:
            self._stop(error)

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool:
        unreachable = isinstance(excinfo.value, execnet.HostNotFound | EOFError | OSError)
        cause = "a worker could not be started" if unreachable else "the workers failed"
        kind = InputError if unreachable and self._names_hosts else ToolFailure
        self.failure = self.failure or kind(f"{cause}: {excinfo.exconly()[:300]}")
        return True


@contextlib.contextmanager
def _isolated() -> Iterator[None]:
    """xdist would send the command line to the workers, and fails if that is not UTF-8."""
    before, arguments, sys.argv = dict(os.environ), sys.argv, ["spreadcheck"]
    os.environ.update(_ENVIRONMENT)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            yield
    finally:
        sys.argv = arguments
        os.environ.clear()
        os.environ.update(before)


def distribute(pieces: list[Piece], workers: Workers, files: UserFiles, receive: Receiver) -> None:
    """Run the pieces, passing each result to `receive`. Returns early on an interrupt."""
    specs, folder = workers.specs(len(pieces)), ""
    if os.getcwd() != os.getcwd().encode(errors="replace").decode():  # execnet can send no such name
        specs, folder = [f"popen//chdir={os.sep}" if spec == "popen" else spec for spec in specs], os.getcwd()
    controller = _Controller(Work(tuple(pieces), *files, workers.solver_seconds, folder), receive, bool(workers.tx))
    arguments = [f"--config-file={os.devnull}", f"--rootdir={os.sep}", "--noconftest", "--assert=plain", "-qq", "-s"]
    arguments += [
        f"-p{name}" for name in ("xdist.plugin", "verify.runner.plugin", "no:cacheprovider", "no:faulthandler")
    ]
    arguments += ["--dist=worksteal", f"--max-worker-restart={MAX_RESTARTS}"]
    with _isolated():
        pytest.main(arguments + [f"--tx={spec}" for spec in specs], [controller])
    if controller.failure:
        raise controller.failure
