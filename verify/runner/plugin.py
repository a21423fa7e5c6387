"""The pytest plugin of a worker: each piece of the plan is an item, whose result travels with its report."""

import json
import os
import time

import pytest

from verify.errors import ToolFailure
from verify.processes import collect_garbage_rarely, exempt_from_garbage_collection
from verify.records.json_conversion import from_plain, to_plain
from verify.runner.distribute import PROPERTY, Reply
from verify.runner.papers import all_claims
from verify.runner.plan import Piece
from verify.runner.work import Work
from verify.smt import solver


class PieceItem(pytest.Item):
    piece: Piece
    work: Work

    def reply(self) -> Reply:
        try:
            done = self.work.run(self.piece)
        except ToolFailure as failure:
            return Reply(None, {}, str(failure))
        except OSError as error:
            return Reply(None, {}, f"a worker cannot write its temporary files: {error.strerror}")
        return Reply(done.result, done.files)

    def runtest(self) -> None:
        raise AssertionError("pytest_runtest_protocol runs the pieces")


def pytest_collection(session: pytest.Session) -> bool | None:
    """Collect what the controller sent, and no file: every worker has the same items in the same order."""
    sent = getattr(session.config, "workerinput", {}).get(PROPERTY)
    if sent is None:
        return None
    collect_garbage_rarely()
    work = from_plain(Work, json.loads(sent))
    if not (work.paper or work.classifying):
        all_claims()
    exempt_from_garbage_collection()
    if os.path.isdir(work.folder):
        os.chdir(work.folder)
    solver.Z3.seconds = work.solver_seconds
    session.items = []
    for piece in work.pieces:
        item = PieceItem.from_parent(session, name=piece.id, nodeid=piece.id)
        item.piece = piece
        item.work = work
        session.items.append(item)
    session.testscollected = len(session.items)
    session.config.hook.pytest_collection_finish(session=session)
    return True


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item: PieceItem) -> bool:
    """One report for each piece. pytest would send two more, for a set-up and a tear-down that do nothing."""
    started = time.monotonic()
    reply = json.dumps(to_plain(item.reply()))
    report = pytest.TestReport(
        item.nodeid,
        location=("", None, item.nodeid),
        keywords={},
        outcome="passed",
        longrepr=None,
        when="call",
        duration=time.monotonic() - started,
        user_properties=[(PROPERTY, reply)],
    )
    item.config.hook.pytest_runtest_logreport(report=report)
    return True
