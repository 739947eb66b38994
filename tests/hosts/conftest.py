"""Tests against other programs. With --hosts, a missing program is a failure."""

import subprocess
from functools import cache

import pytest

from ..support import example
from .browsing import LAPTOP, chromium, on_screen


def pytest_runtest_setup(item):
    if not item.config.getoption("--hosts"):
        pytest.skip(f"{item.path.name} needs {item.module.NEEDS}, and the option --hosts")


@pytest.fixture(scope="session")
def output_of(tmp_path_factory):
    @cache
    def build(name):
        folder = tmp_path_factory.mktemp(name)
        example(name).export(folder, angle=15)
        return folder

    return build


@pytest.fixture(scope="module")
def one_chromium():
    with chromium() as driver:
        yield driver


@pytest.fixture
def browser(one_chromium):
    on_screen(one_chromium, *LAPTOP)
    return one_chromium


@pytest.fixture
def run(tmp_path):
    def finished(*arguments, **options):
        done = subprocess.run(
            list(map(str, arguments)),
            capture_output=True,
            text=True,
            timeout=600,
            cwd=tmp_path,
            **options,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return finished
