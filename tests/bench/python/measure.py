"""What the Python benchmarks share."""

import contextlib
import sys
import tempfile
from pathlib import Path

from support.daemon import Daemon

BIN_DIR = Path(sys.argv[1])
ROUNDS = 3  # the contenders take turns, and the median of each counts


@contextlib.contextmanager
def one_worker_polard():
    with tempfile.TemporaryDirectory() as directory:
        with Daemon(BIN_DIR / "polard", Path(directory), "--workers", 1) as daemon:
            yield daemon.address


def medians(*contenders):
    """Each contender returns a tuple that begins with its rate."""
    rounds = [[contender() for contender in contenders] for _ in range(ROUNDS)]
    return [sorted(outcomes)[ROUNDS // 2] for outcomes in zip(*rounds)]
