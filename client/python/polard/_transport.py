"""Addresses, sockets and TLS."""

import os
import re
import socket
import ssl
from dataclasses import dataclass

from ._errors import TLSError

DEFAULT_ADDRESS = "127.0.0.1:7654"

FilePath = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class TLS:
    """TLS 1.2 or later. The server's certificate and name are always verified."""

    ca: FilePath | None = None  # PEM certificates to trust, in place of the system's
    cert: FilePath | None = None  # the client's own, for a server that requires one
    key: FilePath | None = None  # may be left out if it is in `cert`
    server_name: str | None = None  # to verify, in place of the address's host


def _tls_context(tls: TLS) -> ssl.SSLContext:
    if tls.key and not tls.cert:
        raise ValueError("a TLS key needs its cert")
    try:
        context = ssl.create_default_context(cafile=tls.ca)
    except OSError as error:
        raise TLSError(f"cannot load the CA file {tls.ca}: {error}") from error
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    if tls.cert:
        try:
            context.load_cert_chain(tls.cert, tls.key)
        except OSError as error:
            raise TLSError(f"cannot load {tls.cert} with its key: {error}") from error
    return context


def _split_address(address: str) -> tuple[str, int]:
    match = re.fullmatch(r"(?:\[([^\]]+)\]|([^:\[\]]+)):([0-9]{1,5})", address)
    if not match or not 0 < int(match[3]) < 65536:
        raise ValueError(f"{address!r} is not HOST:PORT, [IPV6]:PORT or unix:PATH")
    return match[1] or match[2], int(match[3])


class Endpoint:
    """Where the server is, and how to reach it."""

    def __init__(self, address: str, tls: TLS | None) -> None:
        self.address = address
        self._path = address.removeprefix("unix:") if address.startswith("unix:") else None
        self._host, self._port = ("localhost", 0) if self._path else _split_address(address)
        self._server_name = (tls and tls.server_name) or self._host
        self._context = _tls_context(tls) if tls else None

    def connect(self, timeout: float) -> socket.socket:
        """Returns a non-blocking socket, or raises OSError."""
        if self._path:
            connection = socket.socket(socket.AF_UNIX)
        else:
            connection = socket.create_connection((self._host, self._port), timeout)
        try:
            if self._path:
                connection.settimeout(timeout)
                connection.connect(self._path)
            else:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if self._context:
                connection = self._context.wrap_socket(
                    connection, server_hostname=self._server_name
                )
        except OSError:
            connection.close()
            raise
        connection.setblocking(False)
        return connection
