"""Each limit: what is just allowed, the reason for what is not, and its counter."""

import contextlib
import os
import resource
import select
import time

import pytest

from frames import clean, noise, start_long_search
from support.daemon import wait_until
from wire import HELLO, counts, decode_request, delimited, pb, request, statuses_of, varint


def refusals(wire, reason):
    return counts(wire.stats().refusals)[reason]


def test_the_welcome_states_the_limits(limited, connect):
    numbers = {field.name: 2000 + field.number for field in pb.Limits.DESCRIPTOR.fields}
    numbers |= {"max_list": 4, "handshake_timeout_ms": 60000}
    keys = {name.removesuffix("_ms"): f"{value}ms" if name.endswith("_ms") else value
            for name, value in numbers.items()}
    assert connect(limited(**keys)).welcome.limits == pb.Limits(**numbers)


def test_message_size(limited, connect):
    polard = limited(max_message_size="1K")
    wire = connect(polard)
    wire.write(delimited(b"\x32\x00\x7a" + varint(1019) + bytes(1019)))
    wire.expect("done")
    wire.write(varint(1025) + bytes(100000))
    assert "1025 bytes" in wire.sent_away("message_too_large")
    assert refusals(connect(polard), "message_too_large") == 1


def test_frames_and_rntis(limited, connect):
    wire = connect(limited(max_frames=3, max_rntis=2))
    wire.open("nr-dci,payload=39,e=512")
    wire.decode(clean(3), rntis=[1, 2])
    wire.refused("too_many_frames", decode=decode_request(clean(4)))
    wire.refused("too_many_rntis", decode=decode_request(clean(1), rntis=[1, 2, 3]))


@pytest.mark.parametrize("reason, spec, list, flips", [
    ("code_too_long", "n=1024,payload=256,crc=0x8005/16", 8, 10),
    ("list_too_large", "pc512", 16, 10),
    ("too_many_flips", "pc512", 8, 11),
])
def test_n_list_and_flips(limited, connect, reason, spec, list, flips):
    wire = connect(limited(max_n=512, max_list=8, max_flips=10))
    wire.refused(reason, open_code={"spec": spec, "settings": {"list": list, "flips": flips}})
    wire.open(list=8, flips=10)


def test_default_settings_shrink_to_the_limits(limited, connect):
    wire = connect(limited(max_list=12, max_flips=10))
    wire.open()
    assert wire.decode(noise(1)).cs == [1 + 2 + 4 + 8 + 10 * 8]


def test_the_servers_work_budget_caps_the_requests(limited, connect):
    wire = connect(limited(max_cs=100))
    wire.open()
    assert [wire.decode(noise(1), max_cs=asked).cs[0] for asked in (0, 1000, 7)] == [95, 95, 7]
    assert wire.stats().total.budget_hit == 3


def test_codes_per_connection(limited, connect):
    polard = limited(max_codes=2)
    for wire in connect(polard), connect(polard):
        wire.open(handle=0)
        wire.open(handle=1)
        wire.refused("too_many_codes", open_code={"handle": 2})
        wire.call("done", close_code={"handle": 0})
        wire.open(handle=2)


def test_code_memory(limited, connect, wire):
    specs = [f"n=4096,payload=2000,crc=0x{polynomial}/16" for polynomial in (1021, 8005, 8007)]
    size = wire.open(specs[0], 1).info.memory
    polard = limited(max_code_memory=size * 3 // 2, total_code_memory=size * 5 // 2)
    first, second, third = (connect(polard) for _ in range(3))
    first.open(specs[0])
    assert "max-code-memory" in first.refused(
        "code_memory", open_code={"handle": 1, "spec": specs[1]})
    second.open(specs[1])
    assert "total-code-memory" in third.refused("code_memory", open_code={"spec": specs[2]})
    second.call("done", close_code={})
    third.open(specs[2])


def test_connections(limited, connect):
    polard = limited(max_connections=2)
    first, second = connect(polard), connect(polard)
    third = connect(polard, hello=False)
    third.send(hello=HELLO)
    third.sent_away("too_many_connections")
    assert refusals(first, "too_many_connections") == 1
    second.close()
    first.wait_for_stats(lambda stats: stats.connections == 1)
    connect(polard).ping()


def test_a_request_larger_than_all_room_in_flight(limited, connect):
    wire = connect(limited(max_in_flight="8K"))
    wire.open()
    wire.refused("in_flight", decode=decode_request(clean(16)))
    wire.decode(clean(8))


@pytest.mark.parametrize("limit", ["max_in_flight", "total_in_flight"])
def test_a_full_queue_stops_reading(limited, connect, limit):
    polard = limited(**{limit: "128K"})
    wire, observer = connect(polard), connect(polard)
    start_long_search(wire, frames=3)
    for _ in range(2):
        wire.send(decode=decode_request(noise(1, 32768), handle=99))
    stats = observer.wait_for_stats(lambda stats: counts(stats.pauses)["in_flight"] > 0)
    assert 0 < stats.in_flight_bytes <= 128 << 10
    observer.open()
    assert statuses_of(observer.decode(clean(200))) == ["ok"] * 200
    wire.reset()
    assert observer.wait_for_stats(lambda stats: stats.queue_depth == 0).frames_dropped >= 3


def test_reading_resumes_as_the_queue_empties(limited, connect):
    wire = connect(limited(max_in_flight="4K"))
    wire.open()
    wire.write(b"".join(request(id, decode=decode_request(clean(2))) for id in range(100)))
    assert sorted(wire.receive().id for _ in range(100)) == list(range(100))
    assert counts(wire.stats().pauses)["in_flight"] > 0


def test_a_slow_reader_loses_nothing(start_polard, connect, socket_address):
    polard = start_polard("--listen", socket_address, config="[limits]\nmax-unread = 4K")
    wire, observer = connect(polard), connect(polard)
    wire.write(b"".join(request(id, get_stats={}) for id in range(1000)))
    observer.wait_for_stats(lambda stats: counts(stats.pauses)["unread_replies"] > 0)
    assert [wire.receive().id for _ in range(1000)] == list(range(1000))


def test_a_client_that_never_reads_is_closed(limited, connect):
    polard = limited(max_unread="4K", unread_timeout="100ms")
    wire, observer = connect(polard, receive_buffer=4096), connect(polard)
    with pytest.raises(ConnectionError):
        while True:
            wire.write(request(get_stats={}) * 20000)
            time.sleep(0.01)
    assert refusals(observer, "unread_replies") == 1


def trickle_until_answered(wire):
    wire.write(varint(1 << 20))
    while not select.select([wire.socket], [], [], 0.01)[0]:
        wire.write(b"\0")


@pytest.mark.parametrize("trickles", [False, True])
def test_time_to_say_hello(configured, connect, reload, trickles):
    polard = configured()
    observer = connect(polard)
    reload(polard, "[limits]\nhandshake-timeout = 100ms")
    wire = connect(polard, hello=False)
    if trickles:
        trickle_until_answered(wire)
    wire.sent_away("handshake_timeout")
    assert refusals(observer, "handshake_timeout") == 1


def test_time_to_finish_a_message(limited, connect):
    polard = limited(message_timeout="100ms")
    idle, wire = connect(polard), connect(polard)
    trickle_until_answered(wire)
    wire.sent_away("message_timeout")
    assert refusals(idle, "message_timeout") == 1


def test_running_out_of_descriptors_does_not_spin(configured, connect):
    polard = configured()
    wire = connect(polard)
    before = wire.stats()
    room = len(os.listdir(f"/proc/{polard.pid}/fd")) + 4
    resource.prlimit(polard.pid, resource.RLIMIT_NOFILE, (room, room + 100))
    with contextlib.ExitStack() as crowd:
        for _ in range(20):
            crowd.callback(connect(polard, hello=False).close)
        wait_until(lambda: refusals(wire, "no_descriptors") >= 3, "three tries to accept")
        after = wire.stats()
        tries = counts(after.refusals)["no_descriptors"]
        assert tries <= 2 + (after.uptime_ns - before.uptime_ns) / 50e6
    connect(polard).ping()
    resource.prlimit(polard.pid, resource.RLIMIT_NOFILE, (room + 100, room + 100))
