"""What the socket costs: polard with one worker against libpolar and a bare TCP echo."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from support.daemon import Daemon
from support.load import Load, read_stats, run_load

POOL = ("--pool", 16384)  # large enough to hold the rare frames that take most of the work
CLEAN = ("--ebn0", 6)
BUSY_POLL = "[server]\nlisten = 127.0.0.1:0\nbusy-poll = 2ms\n"
BATCHES = {"256-frame requests": 256, "one-frame requests": 1}
COUNT_CALLS = ("perf", "stat", "-x,", "-e", "raw_syscalls:sys_enter")


def rate(report):
    return report["frames"] / report["seconds"]


def row(label, value, target=""):
    print(f"  {label:<46}{value:>14}   {target}".rstrip(), flush=True)


def can_count_calls():
    """The kernel's tracepoints are usually root's."""
    try:
        return subprocess.run([*COUNT_CALLS, "true"], capture_output=True).returncode == 0
    except FileNotFoundError:
        return False


class Bench:
    def __init__(self, options, scratch):
        self.build = options.build
        self.seconds = options.seconds
        self.rounds = range(options.rounds)
        self.scratch = scratch

    def start_polard(self, **options):
        return Daemon(self.build / "bin" / "polard", self.scratch, "--workers", 1, **options)

    def load(self, *arguments, **options):
        return run_load(self.build, *arguments, "--seconds", self.seconds, **options)

    def stream(self, polard, batch, **options):
        """The client's report, with the CPU time that the daemon spent meanwhile."""
        before = read_stats(self.build, polard.address)
        report = self.load("stream", "--server", polard.address, "--batch", batch, *POOL, **options)
        after = read_stats(self.build, polard.address)
        for key in "loop_cpu_ns", "worker_cpu_ns", "socket_calls":
            report[key] = after[key] - before[key]
        return report

    def throughput(self, polard):
        rounds = [
            {"local": self.load("local", *POOL)}
            | {name: self.stream(polard, batch) for name, batch in BATCHES.items()}
            for _ in self.rounds
        ]
        print("Throughput at 2 dB, int8")
        row("in process", f"{median(rate(each['local']) for each in rounds):,.0f} /s")
        for name, target in zip(BATCHES, ("at least 75 %", "at least 90 %")):
            share = median(rate(each[name]) / rate(each["local"]) for each in rounds)
            row(name, f"{median(rate(each[name]) for each in rounds):,.0f} /s")
            row("  of the in-process rate", f"{100 * share:.1f} %", target)
            self.show_cpu([each[name] for each in rounds])

    @staticmethod
    def show_cpu(reports):
        def per_frame(key):
            return median(report[key] / report["frames"] for report in reports)

        row("  client CPU per frame", f"{1e9 * per_frame('cpu_seconds'):.0f} ns")
        row("  worker CPU per frame", f"{per_frame('worker_cpu_ns'):.0f} ns")
        row("  event loop CPU per frame", f"{per_frame('loop_cpu_ns'):.0f} ns")
        row("  workers that one loop can feed",
            f"{per_frame('worker_cpu_ns') / per_frame('loop_cpu_ns'):.1f}")

    def round_trip(self, polard, title, *pace, target=""):
        rounds = [
            (self.load("echo", *pace)["p50"],
             self.load("lone", "--server", polard.address, *CLEAN, *pace)["p50"])
            for _ in self.rounds
        ]
        print(f"Median round trip of a lone clean frame, {title}")
        row("bare TCP echo", f"{1e6 * median(echo for echo, _ in rounds):.1f} us")
        row("polard", f"{1e6 * median(lone for _, lone in rounds):.1f} us")
        row("ratio", f"{median(lone / echo for echo, lone in rounds):.2f}", target)

    def flood(self, polard):
        print("Clean frames, one at a time, while another client floods noise")
        server = ("--server", polard.address)
        for name, batch in BATCHES.items():
            with Load(self.build, "stream", *server, "--noise", "--batch", batch,
                      "--pool", 256) as noise:
                noise.wait_until_started()
                reports = [self.load("lone", *server, *CLEAN, "--pause-us", 500)
                           for _ in self.rounds]
                noise.finish()
            row(f"noise in {name}: median",
                f"{1e3 * median(each['p50'] for each in reports):.3f} ms")
            row("  p99, worst round", f"{1e3 * max(each['p99'] for each in reports):.3f} ms",
                "under 5 ms")

    def allocations_and_calls(self):
        """Counted from outside, on a daemon of its own, so that the timings are undisturbed."""
        count_file, calls_file = self.scratch / "allocations", self.scratch / "calls"
        count_file.write_bytes(bytes(8))
        environment = os.environ | {
            "LD_PRELOAD": str(self.build / "bench" / "libcount_allocations.so"),
            "ALLOCATION_COUNT_FILE": str(count_file),
        }

        def allocations():
            return int.from_bytes(count_file.read_bytes(), sys.byteorder)

        print("In polard, per frame under load")
        with self.start_polard(env=environment) as polard:
            if allocations() == 0:
                sys.exit("the allocation counter is not loaded")
            wrapper = ()
            if can_count_calls():
                wrapper = (*COUNT_CALLS, "-o", calls_file, "-p", polard.pid, "--")
            for name, batch in BATCHES.items():
                self.stream(polard, batch)  # lets the buffers grow
                before = allocations()
                report = self.stream(polard, batch, wrapper=wrapper)
                frames = report["frames"]
                row(f"{name}: allocations", f"{(allocations() - before) / frames:.5f}")
                if wrapper:
                    calls = int(calls_file.read_text().splitlines()[-1].split(",")[0])
                    row("  system calls", f"{calls / frames:.5f}")
                else:
                    row("  socket calls (all calls need perf, as root)",
                        f"{report['socket_calls'] / frames:.5f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the build tree")
    parser.add_argument("--seconds", type=float, default=0.8, help="of each run")
    parser.add_argument("--rounds", type=int, default=5, help="figures are medians over these")
    options = parser.parse_args()
    options.build = options.build.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        with bench.start_polard() as polard:
            kernel = read_stats(options.build, polard.address)["kernel"]
            print(f"Through polard on loopback: pc512, one worker, kernel {kernel}")
            bench.throughput(polard)
            bench.round_trip(polard, "one after the other", target="at most 1.2")
            bench.round_trip(polard, "1 ms apart", "--pause-us", 1000)
            bench.flood(polard)
        with bench.start_polard(config=BUSY_POLL) as polard:
            bench.round_trip(polard, "1 ms apart, busy-poll = 2ms", "--pause-us", 1000)
        bench.allocations_and_calls()


if __name__ == "__main__":
    main()
