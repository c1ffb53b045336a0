"""Replies that polard never gives, from a scripted peer."""

import contextlib
import socket
import threading
import time

import numpy as np
import pytest
from google.protobuf import text_format

from polard import Client, ProtocolError
from polard import polard_pb2 as pb

WELCOME = "id: 1 welcome { version: 1 limits { max_message_size: 4096 max_in_flight: 65536 " \
    "max_frames: 9 } }"
CODE = "code { info { frame_length: 8 payload_bits: 4 payload_bytes: 1 } }"


def framed(text, **fields):
    body = text_format.Parse(text, pb.ServerMessage(**fields)).SerializeToString()
    return bytes([len(body)]) + body


def requests(connection):
    stream = connection.makefile("rb")
    while prefix := stream.read(1):
        yield pb.ClientMessage.FromString(stream.read(prefix[0]))


@pytest.fixture
def peer(socket_address):
    """peer(serve) gives an address. serve(connection) runs for the first client."""
    listener = socket.create_server(socket_address.removeprefix("unix:"), family=socket.AF_UNIX)

    def run(serve):
        with listener, listener.accept()[0] as connection, contextlib.suppress(OSError):
            serve(connection)

    def start(serve):
        threading.Thread(target=run, args=[serve], daemon=True).start()
        return socket_address

    return start


def answering(*replies):
    """Sends each reply one byte at a time."""

    def serve(connection):
        for request, reply in zip(requests(connection), (WELCOME, *replies)):
            for byte in framed(reply, id=request.id) if reply != WELCOME else framed(reply):
                connection.send(bytes([byte]))
                time.sleep(0.001)

    return serve


@pytest.mark.parametrize("greeting, text", [
    (b"\x03\xff\xff\xff", "not a polard message"),
    (b"\xff\xff\xff\xff\x0f", "more than 256 MiB"),
    (framed("id: 1 stats {}"), "expected welcome from the peer, found stats"),
])
def test_another_kind_of_server(peer, greeting, text):
    def serve(connection):
        connection.send(greeting)
        list(requests(connection))

    with pytest.raises(ProtocolError, match=text):
        Client(peer(serve))


def test_too_few_results(peer):
    with Client(peer(answering(CODE, 'results { payloads: "a" status: 1 }'))) as client:
        with pytest.raises(ProtocolError, match="2 frames"):
            client.decoder().decode(np.ones(16, np.int8))


def test_a_status_from_a_later_release(peer):
    columns = "cs: [1, 1] list: [1, 1] flips: [0, 0] corrected: [0, 0] status: [1, 99]"
    with Client(peer(answering(CODE, f'results {{ payloads: "ab" {columns} }}'))) as client:
        assert client.decoder().decode(np.ones(16, np.int8)).status.tolist() == ["ok", "status_99"]


def test_a_slow_server_that_answers_pings_is_not_lost(peer):
    def serve(connection):
        incoming = requests(connection)
        next(incoming)
        connection.send(framed(WELCOME))
        slow = next(request for request in incoming if request.HasField("list_codes"))
        for _ in range(3):
            connection.send(framed("done {}", id=next(incoming).id))
        connection.send(framed("code_list {}", id=slow.id))

    with Client(peer(serve), timeout=1, reconnect=0) as client:
        assert client.codes() == []
