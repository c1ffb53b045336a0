"""Exceptions. A wrong argument raises ValueError or TypeError instead, before anything is sent."""


class Error(Exception):
    """The base of this package's exceptions."""


class ConnectError(Error, ConnectionError):
    """No connection could be made."""


class TLSError(ConnectError):
    """A certificate could not be loaded, or one side rejected the other's."""


class ConnectionLostError(Error, ConnectionError):
    """The connection broke, and no new one brought an answer in time."""


class ProtocolError(Error):
    """The peer does not speak polard's protocol."""


class ClosedError(Error):
    """The client or decoder has been closed."""


class RefusedError(Error):
    """The server refused. `reason` is the protocol's name for why, such as "bad_spec"."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(reason, message)
        self.reason = reason
        self.message = message

    def __str__(self) -> str:
        return f"{self.reason}: {self.message}"
