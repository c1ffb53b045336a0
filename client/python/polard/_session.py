"""Requests that outlive a connection: one thread sends them, reconnects and sends them again."""

import contextlib
import itertools
import logging
import os
import random
import socket
import threading
import time
import weakref
from collections import deque
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, Callable, TypeVar

from . import _wire
from . import polard_pb2 as pb
from ._connection import OWN_ID, Connection, connect_unless
from ._errors import ClosedError, ConnectionLostError, Error, RefusedError
from ._transport import Endpoint

T = TypeVar("T")

FIRST_PAUSE = 0.02  # seconds between attempts to reconnect, doubling
LONGEST_PAUSE = 0.5

log = logging.getLogger("polard")


class Handle:
    """A code on the server. It stays open while a decoder or a request refers to it."""

    def __init__(self, number: int, client: object) -> None:
        self.number = number
        self._client = client  # a client that nothing refers to closes itself


@dataclass(slots=True)
class _Request:
    id: int
    data: bytes
    expected: str  # the field of ServerMessage that answers it
    convert: Callable[[Any], Any]
    future: Future[Any]
    handle: Handle | None


class Session:
    def __init__(self, endpoint: Endpoint, timeout: float, reconnect: float) -> None:
        self._endpoint = endpoint
        self._timeout = timeout
        self._reconnect = reconnect
        self._connection: Connection | None = Connection(endpoint, timeout, ())
        self.welcome = self._connection.welcome
        self._ids = itertools.count(OWN_ID + 1)
        self._handle_numbers = itertools.count(1)
        self._open_codes: dict[int, pb.OpenCode] = {}
        self._pid = os.getpid()
        self._lock = threading.RLock()  # re-entrant: the garbage collector releases handles
        self._submitted: deque[_Request] = deque()
        self._closed = threading.Event()
        self._wake_in, self._wake_out = socket.socketpair()
        self._wake_in.setblocking(True)  # whatever socket.setdefaulttimeout() says
        self._woken = False

        # The thread's own.
        self._pending: dict[int, _Request] = {}
        self._outage_began: float | None = None
        self._pause = 0.0
        self._thread = threading.Thread(target=self._run, name="polard client", daemon=True)
        self._thread.start()

    @property
    def connected(self) -> bool:
        return self._connection is not None

    def open_code(self, request: pb.OpenCode, client: object) -> tuple[Handle, pb.Code]:
        request.handle = number = next(self._handle_numbers)

        def opened(code: pb.Code) -> pb.Code:
            # Not by name: the next server's configuration could give it another meaning.
            self._open_codes[number] = pb.OpenCode(
                handle=number, spec=code.spec, files=code.files, settings=code.settings
            )
            return code

        code = self.request(pb.ClientMessage(open_code=request), "code", opened).result()
        handle = Handle(number, client)
        weakref.finalize(handle, self._release, number).atexit = False
        return handle, code

    def request(
        self,
        message: pb.ClientMessage,
        expected: str,
        convert: Callable[[Any], T],
        handle: Handle | None = None,
        llrs: memoryview | None = None,
    ) -> Future[T]:
        """`convert` gets the reply's body, on the session's thread, and makes the result."""
        if os.getpid() != self._pid:
            raise ClosedError("the client belongs to the parent process; make one in each process")
        message.id = next(self._ids)
        data = _wire.frame(message, llrs)
        size, limit = _wire.body_size(data), self.welcome.limits.max_message_size
        if size > limit:
            raise RefusedError("message_too_large", f"{size} bytes, and the server takes {limit}")
        future: Future[T] = Future()
        future.set_running_or_notify_cancel()
        request = _Request(message.id, data, expected, convert, future, handle)
        with self._lock:
            if self._closed.is_set():
                raise ClosedError("the client is closed")
            self._submitted.append(request)
            self._wake()
        return future

    def close(self) -> None:
        if os.getpid() != self._pid:
            return
        with self._lock:
            if not self._closed.is_set():
                self._closed.set()
                self._wake()

    def join(self) -> None:
        if threading.current_thread() is not self._thread:
            self._thread.join()

    def _release(self, number: int) -> None:
        del self._open_codes[number]
        message = pb.ClientMessage(close_code=pb.CloseCode(handle=number))
        with contextlib.suppress(ClosedError):
            self.request(message, "done", lambda _: None)

    def _wake(self) -> None:
        if not self._woken:
            self._woken = True
            self._wake_out.send(b"!")

    def _run(self) -> None:
        try:
            while not self._closed.is_set():
                try:
                    self._step()
                except (OSError, Error) as error:
                    self._recover(error)
        finally:
            self.close()
            self._disconnect()
            self._take_submitted()
            self._fail_pending(lambda: ClosedError("the client was closed before the reply came"))
            self._wake_in.close()
            self._wake_out.close()

    def _step(self) -> None:
        self._take_submitted()
        if self._closed.is_set():
            return
        if self._connection:
            for reply in self._connection.exchange(bool(self._pending), self._wake_in):
                self._deliver(reply, self._connection)
        elif self._pending:
            self._connect()
        else:
            self._outage_began = None
            self._wake_in.recv(1, socket.MSG_PEEK)

    def _take_submitted(self) -> None:
        with self._lock:
            if self._woken:
                self._wake_in.recv(1)
                self._woken = False
        while self._submitted:
            request = self._submitted.popleft()
            self._pending[request.id] = request
            if self._connection:
                self._connection.send(request.data)

    def _connect(self) -> None:
        codes = self._open_codes.copy().values()
        connection = connect_unless(self._closed, self._endpoint, self._timeout, codes)
        for request in self._pending.values():
            connection.send(request.data)
        self.welcome = connection.welcome
        self._connection = connection
        log.info("connected to %s again", self._endpoint.address)

    def _deliver(self, reply: pb.ServerMessage, connection: Connection) -> None:
        if reply.id not in self._pending or reply.refusal.reason == pb.REASON_DRAINING:
            return
        request = self._pending.pop(reply.id)
        self._outage_began = None
        try:
            if request.handle and request.handle.number in connection.refused_codes:
                raise _wire.refusal_error(connection.refused_codes[request.handle.number])
            if failure := _wire.reply_error(reply, request.expected):
                raise failure
            result = request.convert(getattr(reply, request.expected))
        except Error as error:
            request.handle = None
            request.future.set_exception(error.with_traceback(None))
        else:
            request.handle = None  # before the caller goes on, so that closing frees it at once
            request.future.set_result(result)

    def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            connection.close()

    def _recover(self, cause: Exception) -> None:
        """An outage lasts until a request is answered, however often a connection is made."""
        self._disconnect()
        address = self._endpoint.address
        if self._outage_began is None:
            log.info("lost the connection to %s: %s", address, cause)
            self._outage_began, self._pause = time.monotonic(), 0.0
        left = self._outage_began + self._reconnect - time.monotonic()
        if left > 0:
            self._closed.wait(min(left, self._pause * random.uniform(0.5, 1)))
            self._pause = min(max(2 * self._pause, FIRST_PAUSE), LONGEST_PAUSE)
        else:
            self._fail_pending(lambda: ConnectionLostError(f"lost polard at {address}: {cause}"))
            self._outage_began = None

    def _fail_pending(self, error: Callable[[], Error]) -> None:
        pending, self._pending = self._pending, {}
        for request in pending.values():
            request.future.set_exception(error())
