"""One connection: greeting, buffering and noticing silence. It belongs to one thread at a time."""

import select
import socket
import ssl
import threading
import time
from collections import deque
from concurrent.futures import Future, wait
from typing import Iterable, Iterator

from . import _wire
from . import polard_pb2 as pb
from ._errors import ClosedError, ConnectError, RefusedError, TLSError
from ._transport import Endpoint
from ._version import VERSION

IO_SIZE = 1 << 16
WOULD_BLOCK = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)
OWN_ID = 1  # for the greeting and for probes; the session's ids are higher


class Connection:
    """Connects, says hello and opens `codes`. Later failures raise OSError or Error."""

    def __init__(self, endpoint: Endpoint, timeout: float, codes: Iterable[pb.OpenCode]) -> None:
        self._timeout = timeout
        self._received = bytearray()
        self._unsent: deque[bytes] = deque()
        self._sending = memoryview(b"")
        self._quiet_since: float | None = None
        self._probed = False
        self._draining = False
        self.refused_codes: dict[int, pb.Refusal] = {}
        try:
            self._socket = endpoint.connect(timeout)
            try:
                self._greet(codes)
            except BaseException:
                self.close()
                raise
        except ssl.SSLError as error:
            raise TLSError(f"TLS with {endpoint.address} failed: {error}") from error
        except OSError as error:
            why = error.strerror or error
            raise ConnectError(f"cannot connect to polard at {endpoint.address}: {why}") from error

    def close(self) -> None:
        self._socket.close()

    def send(self, data: bytes) -> None:
        self._unsent.append(data)

    def exchange(self, busy: bool, wake: socket.socket | None) -> Iterator[pb.ServerMessage]:
        """Writes what it can, waits for the socket or `wake`, and yields what has arrived.

        `busy` says that replies are due, so that silence is a failure.
        """
        patience = self._check_silence() if busy else None
        if not busy:
            self._quiet_since = None
        blocked = not self._draining and self._write()
        poller = select.poll()
        poller.register(self._socket, select.POLLIN | (select.POLLOUT if blocked else 0))
        if wake:
            poller.register(wake, select.POLLIN)
        ready = dict(poller.poll(None if patience is None else 1000 * patience))
        if ready.get(self._socket.fileno(), 0) & ~select.POLLOUT:
            yield from self._read()

    def _greet(self, codes: Iterable[pb.OpenCode]) -> None:
        hello = pb.Hello(version=_wire.PROTOCOL_VERSION, client=f"polard-python {VERSION}")
        try:
            reply = self._call(pb.ClientMessage(id=OWN_ID, hello=hello))
        except ConnectionError as error:
            raise ConnectionError("it hung up at once; do both sides agree on TLS?") from error
        if failure := _wire.reply_error(reply, "welcome"):
            raise failure
        self.welcome = reply.welcome
        for code in codes:
            reply = self._call(pb.ClientMessage(id=OWN_ID, open_code=code))
            if reply.HasField("refusal"):
                self.refused_codes[code.handle] = reply.refusal

    def _call(self, request: pb.ClientMessage) -> pb.ServerMessage:
        self.send(_wire.frame(request))
        while True:
            replies = [reply for reply in self.exchange(True, None) if not reply.HasField("done")]
            if self._draining:
                raise RefusedError("draining", "the server is shutting down")
            if replies:
                return replies[0]

    def _check_silence(self) -> float:
        """Pings a quiet server, to tell slow from gone. Returns the seconds until the next step."""
        now = time.monotonic()
        if self._quiet_since is None:
            self._quiet_since, self._probed = now, False
        quiet = now - self._quiet_since
        if quiet < self._timeout / 2:
            return self._timeout / 2 - quiet
        if not self._probed:
            self._quiet_since, self._probed = now - self._timeout / 2, True
            self._unsent.appendleft(_wire.frame(pb.ClientMessage(id=OWN_ID, ping=pb.Ping())))
            return self._timeout / 2
        if quiet >= self._timeout:
            raise TimeoutError(f"no answer for {self._timeout:g} s")
        return self._timeout - quiet

    def _write(self) -> bool:
        """Returns whether anything is left to write."""
        while self._sending or self._unsent:
            if not self._sending:
                self._sending = memoryview(self._take_unsent())
            try:
                self._sending = self._sending[self._socket.send(self._sending):]
            except WOULD_BLOCK:
                return True
            except OSError:
                return False  # reading will bring the last replies, and then the cause
        return False

    def _take_unsent(self) -> bytes:
        """Joins small messages, to send them with one system call."""
        parts, size = [], 0
        while self._unsent and size < IO_SIZE:
            parts.append(self._unsent.popleft())
            size += len(parts[-1])
        return b"".join(parts)

    def _read(self) -> Iterator[pb.ServerMessage]:
        try:
            data = self._socket.recv(IO_SIZE)  # more than a TLS record, so OpenSSL keeps nothing
        except WOULD_BLOCK:
            return
        if not data:
            raise ConnectionError("the server closed the connection")
        self._quiet_since = None
        self._received += data
        for message in _wire.take_messages(self._received):
            if not message.HasField("go_away"):
                yield message
            elif message.go_away.reason == pb.REASON_DRAINING:
                self._draining = True
            else:
                raise _wire.refusal_error(message.go_away)


def connect_unless(
    closed: threading.Event, endpoint: Endpoint, timeout: float, codes: Iterable[pb.OpenCode]
) -> Connection:
    """Connects on another thread, because name look-ups and handshakes cannot be interrupted."""
    attempt: Future[Connection] = Future()

    def connect() -> None:
        try:
            attempt.set_result(Connection(endpoint, timeout, codes))
        except Exception as error:
            attempt.set_exception(error)

    def discard(_: object) -> None:
        if not attempt.exception():
            attempt.result().close()

    threading.Thread(target=connect, name="polard connect", daemon=True).start()
    while not wait([attempt], timeout=0.05).done:
        if closed.is_set():
            attempt.add_done_callback(discard)
            raise ClosedError("the client is closed")
    return attempt.result()
