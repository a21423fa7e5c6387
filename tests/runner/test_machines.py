"""Shards and ssh workers give the results of a plain run."""

import json
import shutil
import socket
import subprocess
import sys

import pytest

from tests.support import ROOT, SMALL_RUN, edited_copy, records, refusal, spreadcheck, timeless
from verify.errors import InputError
from verify.runner.workers import Workers


def queries(folder):
    return {file.name: file.read_text() for file in (folder / "queries").iterdir()}


def test_shards_merge_with_gaps_shown_and_conflicts_refused(plain, failing, tmp_path):
    for index in (1, 2, 3):
        done = spreadcheck(*SMALL_RUN, f"--shard={index}/3", f"--out={index}", cwd=tmp_path)
        assert done.returncode in (0, 3) and f"shard {index}/3" in done.stdout
    assert spreadcheck("merge", 3, 1, 2, "--out=all", cwd=tmp_path).returncode == 0
    assert timeless(tmp_path / "all") == timeless(plain)
    assert queries(tmp_path / "all") == queries(plain)

    assert spreadcheck("merge", 1, 3, "--out=gaps", cwd=tmp_path).returncode == 3
    assert len(records(tmp_path / "gaps")) == len(records(plain))
    assert [record["verdict"] for record in records(tmp_path / "gaps") if "pieces" in record] == ["not-run"]

    assert "different checker or construction" in refusal(spreadcheck("merge", 1, failing, "--out=no", cwd=tmp_path))
    document = json.loads((plain / "results.json").read_text())
    document["results"][0]["checked"] += 1
    (tmp_path / "edited.json").write_text(json.dumps(document))
    assert "conflict" in refusal(spreadcheck("merge", "all", "edited.json", "--out=no", cwd=tmp_path))


@pytest.fixture(scope="module")
def ssh(tmp_path_factory):
    """The start of a --tx specification for an sshd of our own on 127.0.0.1."""
    sshd, folder = shutil.which("sshd", path="/usr/sbin:/usr/local/sbin:/usr/bin"), tmp_path_factory.mktemp("ssh")
    if not (sshd and shutil.which("ssh")):
        pytest.skip("sshd (openssh-server) is not installed")
    for name in ("host", "user"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / name], check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (folder / "known").write_text(f"[127.0.0.1]:{port} {(folder / 'host.pub').read_text()}")
    (folder / "client").write_text(
        f"Port {port}\nIdentityFile {folder}/user\nIdentitiesOnly yes\n"
        f"UserKnownHostsFile {folder}/known\nBatchMode yes\n"
    )
    (folder / "server").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {folder}/host\nAuthorizedKeysFile {folder}/user.pub\nPidFile none\n"
        "AuthenticationMethods publickey\nStrictModes no\nUsePAM no\n"
    )
    if problem := subprocess.run([sshd, "-t", "-f", folder / "server"], capture_output=True, text=True).stderr:
        pytest.skip(f"sshd cannot start: {problem}")
    with subprocess.Popen([sshd, "-D", "-e", "-f", folder / "server"], stderr=subprocess.DEVNULL) as server:
        try:
            login = ["ssh", "-F", folder / "client", "-o", "ConnectionAttempts=20", "127.0.0.1", "true"]
            subprocess.run(login, check=True, stdin=subprocess.DEVNULL)
            yield f"ssh=-F {folder}/client 127.0.0.1//chdir={folder}"
        finally:
            server.terminate()


def test_an_ssh_run_gives_the_same_results(ssh, plain, tmp_path):
    done = spreadcheck(*SMALL_RUN, "--tx", f"2*{ssh}//python={sys.executable}", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert timeless(tmp_path) == timeless(plain)
    assert queries(tmp_path) == queries(plain)


def test_another_version_over_ssh_is_refused(ssh, tmp_path):
    site = edited_copy(tmp_path / "site", "claims/paper/size.py", "distinct < code.size", "False")
    python = tmp_path / "python"
    python.write_text(f'#!/bin/sh\nPYTHONPATH={site} exec {sys.executable} "$@"\n')
    python.chmod(0o755)
    done = spreadcheck(*SMALL_RUN, "--tx", f"{ssh}//python={python}", "--out", tmp_path / "out")
    assert "another version of spreadcheck" in refusal(done)
    assert {record["verdict"] for record in records(tmp_path / "out")} == {"not-run"}


def test_a_missing_python_over_ssh_is_named(ssh, tmp_path):
    done = spreadcheck(*SMALL_RUN, "--tx", f"{ssh}//python={tmp_path}/none", "--out", tmp_path)
    assert "could not be started" in refusal(done)


def test_the_unauthenticated_socket_server_is_not_offered():
    with pytest.raises(InputError, match="write ssh=HOST"):
        Workers(tx=("socket=HOST:PORT",))


def test_an_ssh_worker_checks_a_users_paper(ssh, tmp_path):
    example = ROOT / "examples" / "rank_metric.py"
    selection = ["--claim=lifted", "--claim=rank-is-subadditive", "--case=q=2,k=2,n=4,d=4,m=2"]
    assert spreadcheck("run", example, *selection, "--out", tmp_path / "here").returncode == 0
    done = spreadcheck(
        "run", example, *selection, "--tx", f"{ssh}//python={sys.executable}", "--out", tmp_path / "there"
    )
    assert done.returncode == 0 and timeless(tmp_path / "there") == timeless(tmp_path / "here")
