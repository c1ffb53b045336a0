"""Decoded frames, as one array per field."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Sequence

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _wire
from . import polard_pb2 as pb
from ._errors import ProtocolError
from ._info import Code

COLUMNS = "status", "cs", "list", "flips", "corrected"
OPTIONAL_COLUMNS = "nans", "budget_hit", "evidence", "rnti"
STATUS_NAMES = np.array(
    [_wire.enum_name(pb.Status, value) for value in range(max(pb.Status.values()) + 1)]
)


class Results:
    """Every array has one entry per frame, in the order of the input.

    Arrays are made when first read: making them all takes longer than decoding a clean frame.
    """

    def __init__(self, code: Code, replies: Sequence[pb.Results]) -> None:
        self.code = code
        self._replies = replies

    def __len__(self) -> int:
        return sum(len(reply.status) for reply in self._replies)

    def __repr__(self) -> str:
        return f"<polard.Results: {len(self)} frames, {self.ok.sum()} ok>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.code, [reply.SerializeToString() for reply in self._replies])

    @cached_property
    def payload(self) -> NDArray[np.uint8]:
        """Rows of bytes, first bit highest, zero-padded."""
        data = bytearray().join(reply.payloads for reply in self._replies)
        return np.frombuffer(data, np.uint8).reshape(len(self), self.code.payload_bytes)

    @cached_property
    def bits(self) -> NDArray[np.uint8]:
        """The payloads as rows of 0 and 1."""
        return np.unpackbits(self.payload, axis=1, count=self.code.payload_bits)

    @cached_property
    def status(self) -> NDArray[np.str_]:
        """Names such as "ok", "crc_fail" and "unchecked"."""
        values = self._status_values
        if ((values >= 0) & (values < len(STATUS_NAMES))).all():
            return STATUS_NAMES[values]
        return np.array([_wire.enum_name(pb.Status, value) for value in values.tolist()])

    @cached_property
    def ok(self) -> NDArray[np.bool_]:
        """Where the status is "ok"."""
        return np.asarray(self._status_values == pb.STATUS_OK)

    @cached_property
    def cs(self) -> NDArray[np.int64]:
        """The sum of the list sizes of all attempts."""
        return self._column("cs")

    @cached_property
    def list(self) -> NDArray[np.int64]:
        """The list size of the last attempt."""
        return self._column("list")

    @cached_property
    def flips(self) -> NDArray[np.int64]:
        """Flip attempts made."""
        return self._column("flips")

    @cached_property
    def corrected(self) -> NDArray[np.int64]:
        """LLRs whose sign disagrees with the decoded codeword."""
        return self._column("corrected")

    @cached_property
    def nans(self) -> NDArray[np.int64]:
        """LLRs that were NaN."""
        return self._column("nans")

    @cached_property
    def budget_hit(self) -> NDArray[np.bool_]:
        """Where max_cs cut the search short."""
        return self._column("budget_hit", np.bool_)

    @cached_property
    def evidence(self) -> NDArray[np.float32]:
        """In bits; NaN unless asked for."""
        return self._column("evidence", np.float32, np.nan)

    @cached_property
    def rnti(self) -> NDArray[np.int64]:
        """For nr-dci, the RNTI under which the CRC passed."""
        return self._column("rnti")

    @cached_property
    def queue_ns(self) -> NDArray[np.int64]:
        """How long the request that carried the frame waited in the server."""
        return self._per_request("queue_ns")

    @cached_property
    def decode_ns(self) -> NDArray[np.int64]:
        """How long that request then took."""
        return self._per_request("decode_ns")

    @cached_property
    def _status_values(self) -> NDArray[np.int64]:
        return self._column("status")

    def _column(self, name: str, dtype: DTypeLike = np.int64, absent: float = 0) -> NDArray[Any]:
        column, start = np.full(len(self), absent, dtype), 0
        for reply in self._replies:
            values = getattr(reply, name)
            column[start:start + len(values)] = np.fromiter(values, dtype, len(values))
            start += len(reply.status)
        return column

    def _per_request(self, name: str) -> NDArray[np.int64]:
        values = np.array([getattr(reply, name) for reply in self._replies], np.int64)
        return values.repeat([len(reply.status) for reply in self._replies])


def _unpickle(code: Code, replies: Sequence[bytes]) -> Results:
    return Results(code, [pb.Results.FromString(reply) for reply in replies])


def results_from(reply: pb.Results, code: Code, count: int) -> Results:
    if (
        len(reply.payloads) != count * code.payload_bytes
        or any(len(getattr(reply, name)) != count for name in COLUMNS)
        or any(len(getattr(reply, name)) not in (0, count) for name in OPTIONAL_COLUMNS)
    ):
        raise ProtocolError(f"a reply does not hold the results of its {count} frames")
    return Results(code, [reply])


def concatenate(code: Code, parts: Sequence[Results]) -> Results:
    return Results(code, [reply for part in parts for reply in part._replies])
