"""decode and encode in the middle of a pipeline that stays open."""

import contextlib
import json
import re
import select
import subprocess
from pathlib import Path

import numpy as np
import pytest

from frames import transmit
from support.daemon import PATIENCE, wait_until


@pytest.fixture
def start(bin_dir):
    with contextlib.ExitStack() as stack:

        def run(*arguments, stdout=subprocess.PIPE):
            process = stack.enter_context(subprocess.Popen(
                [bin_dir / "polarctl", *map(str, arguments), "-"], bufsize=0,
                stdin=subprocess.PIPE, stdout=stdout, stderr=subprocess.PIPE))
            stack.callback(process.kill)
            return process

        yield run


def next_line(stream):
    assert select.select([stream], [], [], PATIENCE)[0], "no output while the input is open"
    return stream.readline().decode()


def read_stats(polarctl, *server):
    return json.loads(polarctl("stats", *server, "--output", "json").stdout)


def finish(process):
    process.stdin.close()
    return process.wait(PATIENCE)


@pytest.mark.parametrize("form", ["f32", "text"])
def test_each_result_comes_before_the_next_frame_is_whole(polarctl, start, where, form):
    payloads, llrs = transmit(polarctl, 4)
    frames = [row.tobytes() if form == "f32" else f"{' '.join(map(str, row))}\n".encode()
              for row in llrs]
    process = start("decode", *where, "--input", form, "--output", "json")
    process.stdin.write(frames[0][:7])
    for frame, following, payload in zip(frames, frames[1:] + [b""], payloads):
        process.stdin.write(frame[7:] + following[:7])
        assert json.loads(next_line(process.stdout))["payload"] == payload
    assert finish(process) == 0


def test_encode_answers_each_line(start):
    process = start("encode")
    for _ in range(2):
        process.stdin.write(b"0" * 256 + b"\n")
        assert next_line(process.stdout) == "0" * 512 + "\n"
    assert finish(process) == 0


def test_live_stream_gets_its_hint_early_and_at_the_end(polarctl, start, where):
    _, llrs = transmit(polarctl, 8)
    process = start("decode", *where, "--input", "f32")
    process.stdin.write((-llrs).tobytes())
    assert "--positive-is 1" in next_line(process.stderr)
    process.stdin.write((-llrs).tobytes())
    assert finish(process) == 0 and process.stderr.read().count(b"hint") == 1


def test_stream_outlives_a_restart_of_the_daemon(polarctl, start, start_polard, tmp_path_factory):
    address = f"unix:{tmp_path_factory.mktemp('socket')}/s"
    payloads, llrs = transmit(polarctl, 2)
    first = start_polard("--listen", address)
    process = start("decode", "--server", address, "--input", "f32")
    process.stdin.write(llrs[0].tobytes())
    assert payloads[0] in next_line(process.stdout)
    first.stop()
    process.stdin.write(llrs[1].tobytes())
    start_polard("--listen", address)
    assert next_line(process.stdout).startswith(f"1 ok {payloads[1]}")
    assert finish(process) == 0


def test_daemon_that_stays_away_is_a_failure(polarctl, start, polard):
    _, llrs = transmit(polarctl, 1)
    process = start("decode", "--server", polard.address, "--input", "f32", "--timeout", 4)
    process.stdin.write(llrs.tobytes())
    assert " ok " in next_line(process.stdout)
    polard.kill()
    process.stdin.write(llrs.tobytes())
    assert process.wait(PATIENCE) == 1 and polard.address.encode() in process.stderr.read()


def test_work_is_spread_over_several_daemons(polarctl, start, start_polard, tmp_path):
    servers = [["--server", start_polard("--workers", 1).address] for _ in range(2)]
    payloads, llrs = transmit(polarctl, 100)
    with open(tmp_path / "payloads", "wb") as sink:
        process = start("decode", *servers[0], *servers[1], "--input", "i8", "--output", "packed",
                        stdout=sink)
    sent = []

    def counts():
        return [read_stats(polarctl, *server)["frames"] for server in servers]

    def both_have_worked():
        process.stdin.write(np.tile(llrs, (20, 1)).astype("i1").tobytes())
        sent.extend(payloads * 20)
        return all(counts())

    wait_until(both_have_worked, "frames on both daemons")
    assert finish(process) == 0 and sum(counts()) == len(sent)
    assert (tmp_path / "payloads").read_bytes() == bytes.fromhex("".join(sent))


def test_plentiful_input_travels_in_batches(polarctl, polard, tmp_path):
    np.tile(transmit(polarctl, 1)[1], (2000, 1)).astype("i1").tofile(tmp_path / "frames.i8")
    polarctl("decode", "--server", polard.address, tmp_path / "frames.i8")
    stats = read_stats(polarctl, "--server", polard.address)
    assert stats["frames"] == 2000 and stats["requests"] <= 2000 / 32


def test_memory_does_not_grow_with_the_input(polarctl, start, where, tmp_path, sanitizers):
    if sanitizers:
        pytest.skip("sanitizers keep memory of their own")
    megabyte = np.tile(transmit(polarctl, 1)[1], (512, 1)).tobytes()
    output = tmp_path / "payloads"
    with open(output, "wb") as sink:
        process = start("decode", *where, "--input", "f32", "--output", "packed", stdout=sink)
    for _ in range(128):
        process.stdin.write(megabyte)
    wait_until(lambda: output.stat().st_size == 128 * 512 * 32, "all payloads")
    peak = re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{process.pid}/status").read_text())
    assert int(peak[1]) < 48 * 1024
    assert finish(process) == 0
