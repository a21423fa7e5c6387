"""The wheel has every file that the package reads, and works outside the checkout."""

import subprocess
import sys
import zipfile

from tests.support import ROOT, spreadcheck


def test_the_wheel_is_whole_and_writes_a_report(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        packed = set(wheel.namelist())
    files = [file for package in ("spreadcheck", "verify", "claims") for file in (ROOT / package).rglob("*.*")]
    needed = {file.relative_to(ROOT).as_posix() for file in files if "__pycache__" not in file.parts}
    needed |= {f"verify/coq/proofs_in_coq/{file.name}" for file in (ROOT / "proofs").glob("*.v")}
    assert needed - packed == set()

    env = {"PYTHONPATH": str(tmp_path / "site")}
    done = spreadcheck("run", "--claim=size", "--method=symbolic", cwd=tmp_path, env=env)
    assert done.returncode == 0 and (tmp_path / "reports" / "latest" / "report.html").exists(), done.stderr
