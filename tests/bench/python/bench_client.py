"""The Python client's rate against the C client's, with int8 batches through one polard."""

import json
import subprocess
import time

import polard
from measure import BIN_DIR, medians, one_worker_polard
from support.frames import noisy_frames, to_int8

SECONDS = 1.5
FRAMES = 65536
WORK = ("ad-sclf", 2), ("ad-sclf", 4), ("sc", 4)  # the cheaper a frame, the more a client shows


def c_client(address, algorithm, ebn0):
    command = [BIN_DIR / "polarctl", "bench", "--server", address, "--input", "i8", "--output",
               "json", "--algorithm", algorithm, "--ebn0", str(ebn0), "--duration", str(SECONDS)]
    report = json.loads(subprocess.check_output(command))
    return report["frames_per_second"], report["cs_mean"]


def python_client(decoder, llrs):
    frames = cs_sum = 0
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < SECONDS:
        results = decoder.decode(llrs)
        frames += len(results.payload)
        assert results.ok.mean() > 0.9
        cs_sum += results.cs.sum()
    return frames / elapsed, cs_sum / frames


def main():
    with one_worker_polard() as address, polard.Client(address) as client:
        print(f"pc512, int8 batches, loopback TCP, one worker, kernel {client.server.kernel}\n")
        print("| Work | C, frames/s (mean c_s) | Python, frames/s (mean c_s) | Python / C |")
        print("|---|---|---|---|")
        for algorithm, ebn0 in WORK:
            decoder = client.decoder(algorithm=algorithm)
            llrs = to_int8(noisy_frames(BIN_DIR, FRAMES, ebn0)[1])
            c, python = medians(
                lambda: c_client(address, algorithm, ebn0), lambda: python_client(decoder, llrs)
            )
            print(f"| `{algorithm}`, {ebn0} dB | {c[0]:,.0f} ({c[1]:.2f}) "
                  f"| {python[0]:,.0f} ({python[1]:.2f}) | {python[0] / c[0]:.2f} |", flush=True)
        print()


if __name__ == "__main__":
    main()
