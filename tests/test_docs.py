"""The examples in the docs, the docstrings and `--help` work as written."""

import doctest
import importlib
import importlib.util
import inspect
import os
import pkgutil
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import verify.codes
from tests.support import COMMAND, ROOT, edited_copy, needs_coq, records, spreadcheck
from verify.coq.installation import installed

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RELEASED = ROOT / "tests" / "stored" / "programs"
COMMANDS = [
    "run",
    "regress",
    "claims",
    "report",
    "recheck",
    "diff",
    "merge",
    "build",
    "convert",
    "encode",
    "decode",
    "simulate",
    "check",
    pytest.param("certify", marks=needs_coq),
    "compare",
    "classify",
    "search",
    "bounds",
]


def blocks(page, language):
    """The file name, if there is one, and the text of each fenced block."""
    return re.findall(
        rf'^```{language}(?: (?:title=")?([^\s"]+)"?)?\n(.*?)^```$', page.read_text(), re.MULTILINE | re.DOTALL
    )


def having(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


def shell(command, folder):
    env = os.environ | {"PATH": f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(command, shell=True, cwd=folder, env=env, capture_output=True, text=True)


@having("pycon")
def test_python_examples(page):
    text = "\n".join(text for _, text in blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted and not failed


@having("console")
def test_shell_examples(page, tmp_path):
    run_shell_examples(page, tmp_path)


@pytest.mark.parametrize("page", sorted(RELEASED.glob("*/*.md")), ids=lambda page: f"{page.parent.name}-{page.name}")
def test_the_shell_examples_of_each_release_run_unchanged(page, tmp_path):
    run_shell_examples(page, tmp_path)


def run_shell_examples(page, tmp_path):
    if "$ spreadcheck certify" in page.read_text() and not installed():
        pytest.skip("Coq with MathComp is not installed")
    for name, text in blocks(page, "python"):
        (tmp_path / name).write_text(text)
    for _, text in blocks(page, "console"):
        for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            command, _, shown = example.partition("\n")
            done = shell(command, tmp_path)
            assert done.returncode == bool(re.search(": refuted|changed code|This differs", shown)), (
                command,
                done.stderr,
            )
            assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), done.stdout


def test_a_new_claim_is_one_new_file(tmp_path):
    ((name, text),) = blocks(ROOT / "docs" / "architecture.md", "python")
    (edited_copy(tmp_path) / name).write_text(text)
    spreadcheck("run", "--claim=adjacent-pivots", "--case=2,2,7", "--out", tmp_path, env={"PYTHONPATH": str(tmp_path)})
    assert [(record["verdict"], record["checked"]) for record in records(tmp_path)] == [("verified", 41)]
    assert "BEYOND" in text  # a claim of the paper would need a proof, and the tests would fail without one


@pytest.mark.parametrize("page", PAGES[1:], ids=lambda page: page.name)
def test_each_page_opens_with_an_example_that_is_run(page):
    assert re.search("^```(console|pycon|python title)", page.read_text().partition("\n## ")[0], re.MULTILINE)


def test_make_docs_builds_a_reference_of_every_public_name_and_fails_on_a_broken_link(tmp_path):
    for name in ("docs", "examples", "proofs", "spreadcheck", "verify"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "reports").mkdir()
    for name in ("Makefile", "mkdocs.yml", "README.md", "reports/standard.md", "reports/mutants.md"):
        shutil.copy(ROOT / name, tmp_path / name)
    make = f"make --assume-old=.venv/dev docs BIN={Path(COMMAND).parent}"
    done = shell(make, tmp_path)
    assert done.returncode == 0, done.stderr
    reference = (tmp_path / "build" / "site" / "docs" / "reference.html").read_text()
    assert [name for name, _ in public_objects() if f'id="spreadcheck.{name}"' not in reference] == []

    (tmp_path / "docs" / "reference.md").write_text("# Reference\n\n[A link](running.md#nowhere)\n")
    done = shell(make, tmp_path)
    assert done.returncode != 0 and "#nowhere" in done.stderr


def test_the_help_lists_each_command_under_a_task():
    tasks = re.findall(r"^(\w[\w ]+):\n((?:  \w+ .*\n?)+)", spreadcheck("--help").stdout, re.MULTILINE)
    listed = [name for _, lines in tasks for name in re.findall(r"^  (\w+)", lines, re.MULTILINE)]
    assert len(tasks) > 3 and sorted(listed) == sorted(getattr(each, "values", [each])[0] for each in COMMANDS)


def test_docstring_examples():
    names = [module.name for module in pkgutil.walk_packages(verify.__path__, "verify.")]
    with_examples = [name for name in names if ">>> " in Path(importlib.util.find_spec(name).origin).read_text()]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in with_examples]
    assert any(outcome.attempted for outcome in outcomes) and not any(outcome.failed for outcome in outcomes)


def public_objects():
    for name in verify.codes.__all__:
        thing = getattr(verify.codes, name)
        if callable(thing):
            yield name, thing
        for member, value in vars(thing).items() if inspect.isclass(thing) else ():
            if not member.startswith("_") and inspect.isfunction(function := getattr(value, "__func__", value)):
                yield f"{name}.{member}", function


@pytest.mark.parametrize(("name", "thing"), list(public_objects()))
def test_a_public_object_explains_its_arguments_and_has_an_example(name, thing):
    text = thing.__doc__ or ""
    function = thing.__init__ if inspect.isclass(thing) else thing
    arguments = set(inspect.signature(function).parameters) - {"self", "cls", "args", "kwargs"}
    explained = set(re.findall(r"\w+", text.partition(">>>")[0]))
    assert ">>>" in text and arguments - explained == set()


@pytest.mark.parametrize("command", COMMANDS)
def test_the_example_in_each_help(command, plain, tmp_path):
    for name in ("reports/latest", "shard-1", "shard-2", "shard-3"):
        shutil.copytree(plain, tmp_path / name)
    shutil.copy(plain / "results.json", tmp_path / "reports" / "baseline.json")
    example = re.findall(rf"^    (.*spreadcheck {command}\b.*)", spreadcheck(command, "--help").stdout, re.MULTILINE)[
        -1
    ]
    done = shell(example, tmp_path)
    assert done.returncode == 0 and done.stdout, done.stderr
