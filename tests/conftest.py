import pytest
from hypothesis import HealthCheck, settings

from tests.support import SMALL_RUN, construction, spreadcheck

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def plain(tmp_path_factory):
    """The folder of an undisturbed small run. Tests do not change it."""
    folder = tmp_path_factory.mktemp("plain")
    done = spreadcheck(*SMALL_RUN, "-j1", "--out", folder, env={"PYTHONHASHSEED": "1"})
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="session")
def failing(tmp_path_factory):
    """The folder of the same run on a code with one wrong entry."""
    folder = tmp_path_factory.mktemp("failing")
    file = construction(folder, "words[1][-1][-1] = (words[1][-1][-1] + 1) % q\nreturn words")
    selection = [word for word in SMALL_RUN if "2,3,11" not in word]
    done = spreadcheck(*selection, "--claim=trivial-intersection", "--construction", file, "-j2", "--out", folder)
    assert done.returncode == 1, done.stderr
    return folder
