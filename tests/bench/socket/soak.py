"""Sixteen busy clients on a polard with default limits: every reply checked, memory watched."""

import argparse
import contextlib
import math
import re
import sys
import tempfile
import time
from pathlib import Path

from support.daemon import Daemon
from support.load import Load, read_stats

CLIENTS = 16
MAX_RESIDENT_MIB = 64
MAX_GROWTH_MIB = 2
WARM_UP = 0.25  # of the frames; memory has to be flat after it
# Each kind of client: frames per request, and further options.
KINDS = [(1, ()), (16, ("--f32",)), (256, ()), (256, ("--f32",)), (1024, ()), (4, ())]


def peak_mib(pid):
    """The kernel's high-water mark of resident memory, which misses no spike."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024


def start_client(build, address, index, frames):
    batch, options = KINDS[index % len(KINDS)]
    return Load(build, "stream", "--server", address, "--batch", batch, "--pool", 4096,
                "--seed", index, "--frames", frames, *options)


def watch(build, polard, clients, total):
    """Prints progress until the clients end. Returns the peak memory at the end of the warm-up."""
    warm, shown = None, 0
    while any(client.process.poll() is None for client in clients):
        time.sleep(0.2)
        stats = read_stats(build, polard.address)
        if warm is None and stats["frames"] >= WARM_UP * total:
            warm = peak_mib(polard.pid)
        if stats["frames"] * 10 // total > shown:
            shown = stats["frames"] * 10 // total
            print(f"{stats['frames']:>13,} frames  {stats['connections'] - 1:>2} clients  "
                  f"{stats['resident_bytes'] / 2**20:5.1f} MiB resident", flush=True)
    return warm


def soak(build, total, scratch):
    """Returns what went wrong."""
    with contextlib.ExitStack() as stack:
        polard = stack.enter_context(Daemon(build / "bin" / "polard", scratch))
        share = math.ceil(total / CLIENTS)
        clients = [stack.enter_context(start_client(build, polard.address, index, share))
                   for index in range(CLIENTS)]
        warm = watch(build, polard, clients, total)
        reports = [client.finish() for client in clients]
        stats, peak = read_stats(build, polard.address), peak_mib(polard.pid)

    answered = sum(report["frames"] for report in reports)
    lost = sum(report["connections_lost"] for report in reports)
    print(f"{answered:,} frames answered once each and equal to libpolar's results; "
          f"polard counted {stats['frames']:,}")
    print(f"peak resident memory {peak:.1f} MiB; {warm:.1f} MiB after the warm-up")
    checks = {
        "too few frames were answered": answered >= total,
        "polard's count differs from the clients'": stats["frames"] == answered,
        "polard still holds work": stats["queue_depth"] == stats["in_flight_bytes"] == 0,
        "polard refused or dropped work":
            not any(stats["refusals"].values()) and stats["frames_dropped"] == 0,
        "connections were lost": lost == 0,
        f"memory passed {MAX_RESIDENT_MIB} MiB": peak < MAX_RESIDENT_MIB,
        f"memory grew by more than {MAX_GROWTH_MIB} MiB": peak - warm <= MAX_GROWTH_MIB,
    }
    return [problem for problem, holds in checks.items() if not holds]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the build tree")
    parser.add_argument("--frames", type=int, default=100_000_000)
    options = parser.parse_args()
    if options.frames < CLIENTS:
        parser.error(f"--frames must be at least {CLIENTS}")
    with tempfile.TemporaryDirectory() as scratch:
        problems = soak(options.build.resolve(), options.frames, Path(scratch))
    if problems:
        sys.exit("The soak failed: " + "; ".join(problems))
    print("The soak passed.")


if __name__ == "__main__":
    main()
