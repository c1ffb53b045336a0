"""That bench does the work which it reports. How fast it goes is not tested."""

import pytest

from frames import json_lines


def bench(polarctl, *options):
    return json_lines(polarctl("bench", "--output", "json", *options))[0]


@pytest.mark.parametrize("form", ["f32", "i16", "i8"])
def test_figures_agree_with_each_other(polarctl, where, form):
    report = bench(polarctl, *where, "--frames", 1001, "--ebn0", 5, "--input", form, "--threads", 2)
    assert report["frames"] == report["by_status"]["ok"] == 1001
    assert report["frames_per_second"] == pytest.approx(1001 / report["seconds"])
    assert report["payload_bits_per_second"] == pytest.approx(256 * report["frames_per_second"])
    latencies = [report["latency"][f"{key}_ns"] for key in ("p50", "p90", "p99", "p999", "max")]
    assert latencies == sorted(latencies)
    assert 0 < latencies[0] and latencies[-1] <= report["seconds"] * 1e9


def test_frames_are_those_of_simulate(polarctl):
    options = ["--local", "--frames", 500, "--list", 4, "--ebn0", 2, "--seed", 7]
    [point] = json_lines(polarctl("simulate", "--output", "json", *options))
    assert bench(polarctl, *options)["cs_mean"] == point["cs_mean"] > 1


def test_daemon_sees_the_batches_that_were_asked_for(polarctl, polard):
    server = ["--server", polard.address]
    bench(polarctl, *server, "--frames", 100, "--batch", 5, "--depth", 3, "--ebn0", 5)
    [stats] = json_lines(polarctl("stats", *server, "--output", "json"))
    assert (stats["requests"], stats["frames"]) == (21, 105)  # one batch warms up


def test_text_report(polarctl):
    text = polarctl("bench", "--local", "--kernel", "portable", "--code", "n=16,payload=8",
                    "--duration", 0.05, text=True).stdout
    for word in "portable", "frames/s", "Mb/s", "p50", "p99":
        assert word in text
