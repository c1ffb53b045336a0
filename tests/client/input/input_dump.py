"""Runs the readers through the input_dump program."""

import subprocess
from types import SimpleNamespace

import numpy as np
import pytest

LENGTH = 16
FRAMES = np.random.default_rng(4).normal(0, 4, (3, LENGTH)).round(2)


@pytest.fixture(name="read")
def read_fixture(bin_dir, tmp_path):
    """read(data, name) gives .frames, .packed and .error. The name "-" sends it down a pipe."""

    def read(data, name="llrs.txt", kind="auto", length=LENGTH):
        data = data.encode() if isinstance(data, str) else data
        if name != "-" and data is not None:
            (tmp_path / name).write_bytes(data)
        process = subprocess.run(
            [bin_dir.parent / "tests/bin/input_dump", kind, str(length), name],
            input=data if name == "-" else b"", capture_output=True, cwd=tmp_path, timeout=120)
        error = process.stderr.decode()
        assert process.returncode == bool(error) and error.count("\n") <= 1, error
        dtype, _, packed = process.stdout.partition(b"\n")
        if kind == "payload":
            return SimpleNamespace(packed=packed, error=error)
        frames = np.frombuffer(packed, dtype.decode() or "f4").reshape(-1, length)
        return SimpleNamespace(frames=frames, error=error)

    return read


def assert_reads(result, expected):
    assert result.error == ""
    np.testing.assert_array_equal(result.frames, np.asarray(expected, result.frames.dtype))
