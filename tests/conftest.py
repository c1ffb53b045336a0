"""Fixtures for the end-to-end tests. Run by hand, they test the programs in build/bin."""

import contextlib
import os
import subprocess
import tempfile
from pathlib import Path

import pytest

from support.certificates import Certificates
from support.daemon import Daemon

ROOT = Path(__file__).resolve().parents[1]
EXIT_SKIPPED = 77


def pytest_sessionfinish(session, exitstatus):
    """Tells ctest when every test was skipped."""
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
        if "skipped" in outcomes and "passed" not in outcomes:
            session.exitstatus = EXIT_SKIPPED


@pytest.fixture(scope="session")
def source_dir():
    return ROOT


@pytest.fixture(scope="session")
def bin_dir():
    """Holds polard and polarctl. Its parent is the build tree."""
    return Path(os.environ.get("POLARD_BIN", ROOT / "build" / "bin")).resolve()


@pytest.fixture(scope="session")
def sanitizers():
    """The build's value for -fsanitize=, or an empty string."""
    return os.environ.get("POLARD_SANITIZE", "")


@pytest.fixture(scope="session")
def vectors():
    """The directory of test vectors made by other software."""
    path = Path(os.environ.get("POLARD_VECTORS", ROOT.parent / "shared" / "vectors"))
    if not path.is_dir():
        pytest.skip(f"no test vectors in {path}")
    return path


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    return Certificates(tmp_path_factory.mktemp("certificates"))


@pytest.fixture(scope="session")
def polarctl(bin_dir):
    """polarctl(*arguments, input=b"", status=0) gives the finished process, its output as bytes.

    With text=True, input and output are strings. status=None accepts any exit status.
    """

    def run(*arguments, status=0, **options):
        if "stdin" not in options:
            options.setdefault("input", "" if options.get("text") else b"")
        options.setdefault("timeout", 300)
        command = [bin_dir / "polarctl", *map(str, arguments)]
        process = subprocess.run(command, capture_output=True, **options)
        assert status in (None, process.returncode), process.stderr
        assert "Sanitizer" not in str(process.stderr), process.stderr
        assert "runtime error" not in str(process.stderr), process.stderr
        return process

    return run


@pytest.fixture
def start_polard(bin_dir, tmp_path_factory):
    """start_polard(*arguments, config=TEXT, ...) gives a Daemon that ends with the test."""
    with contextlib.ExitStack() as daemons:

        def start(*arguments, **options):
            directory = tmp_path_factory.mktemp("polard")
            daemon = Daemon(bin_dir / "polard", directory, *arguments, **options)
            return daemons.enter_context(daemon)

        yield start


@pytest.fixture
def polard(start_polard):
    """A fresh daemon with the default configuration."""
    return start_polard()


@pytest.fixture(scope="module")
def shared_polard(bin_dir, tmp_path_factory):
    """One daemon for all tests of a module that do not count on its statistics."""
    with Daemon(bin_dir / "polard", tmp_path_factory.mktemp("polard")) as daemon:
        yield daemon


@pytest.fixture
def socket_address():
    """A unix:PATH that only this test uses, so a daemon can leave it and come back to it."""
    with tempfile.TemporaryDirectory(dir="/tmp") as directory:  # a socket's path must be short
        yield f"unix:{directory}/polard"
