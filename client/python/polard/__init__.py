"""Client for polard, the polar-code decoding service.

    with polard.Client("127.0.0.1:7654") as client:
        results = client.decoder("pc512").decode(llrs)
"""

from ._client import Client
from ._decoder import Decoder
from ._errors import (
    ClosedError,
    ConnectError,
    ConnectionLostError,
    Error,
    ProtocolError,
    RefusedError,
    TLSError,
)
from ._info import Code, Server
from ._results import Results
from ._transport import DEFAULT_ADDRESS, TLS
from ._version import VERSION

__version__ = VERSION
__all__ = [
    "Client",
    "ClosedError",
    "Code",
    "ConnectError",
    "ConnectionLostError",
    "DEFAULT_ADDRESS",
    "Decoder",
    "Error",
    "ProtocolError",
    "RefusedError",
    "Results",
    "Server",
    "TLS",
    "TLSError",
]
