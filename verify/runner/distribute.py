"""Hands the pieces to pytest-xdist, out of reach of the user's own pytest set-up."""

import contextlib
import io
import json
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import execnet
import pytest

from verify import interrupts
from verify.errors import InputError, ToolFailure
from verify.processes import FEW_PAGE_FAULTS, end_all_children
from verify.records.json_conversion import from_plain, to_plain
from verify.records.schema import PieceResult, Verdict
from verify.runner.execute import Done
from verify.runner.provenance import source_digest
from verify.runner.work import Receiver, Work
from verify.runner.workers import Workers

MAX_RESTARTS = 32

_ENVIRONMENT = {
    "PYTEST_ADDOPTS": "",
    "PYTEST_PLUGINS": "",
    "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    "PYTHONSAFEPATH": "1",
}
_UNUSED_PLUGINS = (
    "cacheprovider",
    "faulthandler",
    "tmpdir",
    "logging",
    "warnings",
    "unraisableexception",
    "threadexception",
)
_ASK_DIGEST = """
try:
    from verify.runner.provenance import source_digest
    channel.send(source_digest())
except Exception:
    channel.send(None)
"""

PROPERTY = "spreadcheck"  # the name under which work goes to a worker, and a reply comes back


@dataclass(frozen=True)
class Reply:
    """What a worker sends back for a piece: a result with its files, or else how its machine failed."""

    result: PieceResult | None
    files: dict[str, str]
    failure: str = ""


class _Controller:
    """The pytest plugin of the process that started the workers."""

    def __init__(self, work: Work, receive: Receiver, names_hosts: bool) -> None:
        self._names_hosts = names_hosts
        self._pending = {piece.id: piece for piece in work.pieces}
        self._work = json.dumps(to_plain(work))
        self._receive = receive
        self.failure: Exception | None = None

    def _stop(self, failure: Exception) -> NoReturn:
        self.failure = self.failure or failure
        end_all_children()
        pytest.exit(str(failure))

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_setupnodes(self, config: Any) -> None:
        # Remote workers have the package installed, so xdist need not copy pytest's sources to them.
        config.pluginmanager.getplugin("dsession").nodemanager.roots = []

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_newgateway(self, gateway: Any) -> None:
        host = gateway.spec.ssh or gateway.spec.python
        if not host:
            return
        channel = gateway.remote_exec(_ASK_DIGEST)
        theirs = channel.receive()
        channel.waitclose()
        if theirs != source_digest():
            gateway.exit()
            problem = "another version of spreadcheck" if theirs else "no spreadcheck in that Python"
            self._stop(InputError(f"--tx: {host} has {problem}; install this one there"))

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[PROPERTY] = self._work

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        sent = dict(report.user_properties).get(PROPERTY)
        if report.nodeid not in self._pending or not (sent or report.failed):
            return
        piece = self._pending.pop(report.nodeid)
        if sent:
            reply = from_plain(Reply, json.loads(str(sent)))
        else:
            reply = Reply(piece.result(Verdict.ERROR, "its worker died"), {})
        if reply.result is None:
            self._stop(ToolFailure(reply.failure))
        try:
            self._receive(piece, Done(reply.result, reply.files))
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
    environment = dict(os.environ)
    arguments = sys.argv
    sys.argv = ["spreadcheck"]  # xdist would send the command line to the workers, and fails if that is not UTF-8
    os.environ.update(FEW_PAGE_FAULTS | environment | _ENVIRONMENT)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            yield
    finally:
        sys.argv = arguments
        os.environ.clear()
        os.environ.update(environment)


def _pytest_arguments(specs: list[str]) -> list[str]:
    plugins = ["xdist.plugin", "verify.runner.plugin", *(f"no:{name}" for name in _UNUSED_PLUGINS)]
    return [
        *(f"--config-file={os.devnull}", f"--rootdir={os.sep}", "--noconftest", "--assert=plain", "-qq", "-s"),
        *(f"-p{name}" for name in plugins),
        *("--dist=worksteal", f"--max-worker-restart={MAX_RESTARTS}"),
        *(f"--tx={spec}" for spec in specs),
    ]


def distribute(work: Work, workers: Workers, receive: Receiver) -> None:
    """Run the pieces, passing each result to `receive`. If workers die too often, some get none."""
    if not work.pieces:
        return
    work = replace(work, solver_seconds=workers.solver_seconds)
    work = replace(work, seconds_beside_enumeration=workers.seconds_beside_enumeration)
    local = "popen"
    folder = os.getcwd()
    if folder != folder.encode(errors="replace").decode():  # execnet can send no such name
        local = f"popen//chdir={os.sep}"
        work = replace(work, folder=folder)
    settings = "".join(f"//env:{name}={value}" for name, value in _ENVIRONMENT.items())
    specs = [local] * min(workers.local, len(work.pieces)) + [spec + settings for spec in workers.tx]

    controller = _Controller(work, receive, names_hosts=bool(workers.tx))
    with _isolated():
        pytest.main(_pytest_arguments(specs), [controller])
    if interrupts.happened.is_set():  # pytest has caught the exception
        raise KeyboardInterrupt
    if controller.failure:
        raise controller.failure
