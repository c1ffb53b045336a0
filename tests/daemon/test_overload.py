"""Heavy, late, vanishing and numerous clients. tests/bench/socket measures the latencies."""

import resource

import pytest

from frames import SIGMA_AT_2_DB, clean, noise, start_long_search, transmit
from wire import HELLO, Wire, counts, decode_request, request, statuses_of


@pytest.mark.parametrize("searches", [1, 5])
def test_long_searches_yield_to_other_clients(configured, connect, polarctl, searches):
    polard = configured()
    light = connect(polard)
    light.open()
    for _ in range(searches):
        start_long_search(connect(polard))
    light.wait_for_stats(lambda stats: stats.queue_depth == 15 * searches)
    payloads, llrs = transmit(polarctl, "pc512", 256, 40, sigma=0.6)
    for first in range(0, 40, 2):
        assert light.decode(llrs[first:first + 2]).payloads == payloads[first:first + 2].tobytes()
    assert light.stats().total.frames == 40


def test_interrupted_and_restarted_work_gives_the_same_results(configured, connect, polarctl):
    polard = configured()
    _, llrs = transmit(polarctl, "pc512", 256, 20, SIGMA_AT_2_DB)
    llrs[[3, 11]] = noise(2)
    wires = [connect(polard) for _ in range(7)]
    for flips, wire in enumerate(wires, 1000):
        wire.open(flips=flips)
    expected = [wire.decode(llrs) for wire in wires]
    for wire in wires:
        wire.send(decode=decode_request(llrs))
    for wire, alone in zip(wires, expected):
        results = wire.expect("results")
        assert (results.payloads, results.cs) == (alone.payloads, alone.cs)


def test_a_deadline_ends_a_search_between_attempts_and_in_the_queue(configured, connect):
    wire = connect(configured())
    start_long_search(wire, deadline_us=100_000)
    results = wire.expect("results")
    assert statuses_of(results) == ["deadline_exceeded"] * 15
    assert results.payloads == bytes(15 * 2048) and max(results.cs) < 1025 * 32
    assert counts(wire.stats().total.by_status)["deadline_exceeded"] == 15


def test_a_deadline_is_kept_behind_the_clients_own_work(configured, connect):
    wire = connect(configured())
    wire.open()
    assert statuses_of(wire.decode(clean(2), deadline_us=2**64 - 1)) == ["ok"] * 2
    start_long_search(wire)
    results = wire.decode(clean(2), deadline_us=20_000)
    assert (statuses_of(results), results.cs) == (["deadline_exceeded"] * 2, [0, 0])


@pytest.mark.parametrize("vanish", [Wire.close, Wire.reset])
def test_work_for_a_closed_connection_is_dropped(configured, connect, vanish):
    polard = configured()
    wire, observer = connect(polard), connect(polard)
    start_long_search(wire)
    observer.wait_for_stats(lambda stats: stats.queue_depth == 15 and stats.batches)
    vanish(wire)
    stats = observer.wait_for_stats(lambda stats: stats.queue_depth == 0)
    assert (stats.frames_dropped, stats.total.frames) == (15, 0)
    observer.wait_for_stats(lambda stats: (stats.connections, stats.in_flight_bytes) == (1, 0))


def test_clients_may_vanish_at_any_byte(polard, connect):
    data = (request(1, hello=HELLO) + request(2, open_code={"spec": "n=32,payload=9,crc=0x07/8"})
            + request(3, decode=decode_request(noise(2, 32))))
    for cut in range(len(data) + 1):
        wire = connect(polard, hello=False)
        wire.write(data[:cut])
        (wire.reset if cut % 2 else wire.close)()
    connect(polard).wait_for_stats(lambda stats: (stats.connections, stats.queue_depth) == (1, 0))


def test_a_thousand_connections(start_polard, connect, sanitizers):
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    polard = start_polard("--workers", 2, "--loops", 2, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_NOFILE, (256, most)))
    wires = [connect(polard) for _ in range(1000)]
    for id, wire in enumerate(wires):
        wire.write(request(open_code={}) + request(id, decode=decode_request(clean(1 + id % 3))))
    for id, wire in enumerate(wires):
        wire.expect("code")
        assert statuses_of(wire.expect("results", id)) == ["ok"] * (1 + id % 3)
    stats = wires[0].stats()
    assert (stats.connections, stats.total.frames) == (1000, 1999)
    assert sanitizers or 0 < stats.resident_bytes < 64 << 20
