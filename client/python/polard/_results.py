"""Decoded frames, as one array per field."""

import dataclasses
from dataclasses import dataclass
from typing import Any, Sequence

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _wire
from . import polard_pb2 as pb
from ._errors import ProtocolError
from ._info import Code

STATUS_NAMES = np.array(
    [_wire.enum_name(pb.Status, value) for value in range(max(pb.Status.values()) + 1)]
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Results:
    """Every array has one entry per frame, in the order of the input."""

    payload_bits: int
    payload: NDArray[np.uint8]  # rows of bytes, first bit highest, zero-padded
    status: NDArray[np.str_]  # "ok", "crc_fail", "unchecked", ...
    cs: NDArray[np.int64]  # the sum of the list sizes of all attempts
    list: NDArray[np.int64]  # list size of the last attempt
    flips: NDArray[np.int64]  # flip attempts made
    corrected: NDArray[np.int64]  # LLRs whose sign disagrees with the decoded codeword
    nans: NDArray[np.int64]  # LLRs that were NaN
    budget_hit: NDArray[np.bool_]  # max_cs cut the search short
    evidence: NDArray[np.float32]  # in bits; NaN unless asked for
    rnti: NDArray[np.int64]  # nr-dci: the RNTI under which the CRC passed
    queue_ns: NDArray[np.int64]  # of the request that carried the frame
    decode_ns: NDArray[np.int64]  # likewise

    def __len__(self) -> int:
        return len(self.status)

    @property
    def bits(self) -> NDArray[np.uint8]:
        """The payloads as rows of 0 and 1."""
        return np.unpackbits(self.payload, axis=1, count=self.payload_bits)

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Where the status is "ok"."""
        return np.asarray(self.status == "ok")


def _column(values: Sequence[Any], count: int, dtype: DTypeLike, empty: float = 0) -> NDArray[Any]:
    if not values:
        return np.full(count, empty, dtype)
    if len(values) != count:
        raise ProtocolError(f"a reply has {len(values)} results for {count} frames")
    return np.fromiter(values, dtype, count)


def _status_names(values: NDArray[np.int64]) -> NDArray[np.str_]:
    if ((values >= 0) & (values < len(STATUS_NAMES))).all():
        return STATUS_NAMES[values]
    return np.array([_wire.enum_name(pb.Status, value) for value in values.tolist()])


def results_from(reply: pb.Results, code: Code, count: int) -> Results:
    payloads = np.frombuffer(bytearray(reply.payloads), np.uint8)
    if len(reply.status) != count or len(payloads) != count * code.payload_bytes:
        raise ProtocolError(f"a reply does not hold the results of its {count} frames")
    return Results(
        payload_bits=code.payload_bits,
        payload=payloads.reshape(count, code.payload_bytes),
        status=_status_names(_column(reply.status, count, np.int64)),
        cs=_column(reply.cs, count, np.int64),
        list=_column(reply.list, count, np.int64),
        flips=_column(reply.flips, count, np.int64),
        corrected=_column(reply.corrected, count, np.int64),
        nans=_column(reply.nans, count, np.int64),
        budget_hit=_column(reply.budget_hit, count, np.bool_),
        evidence=_column(reply.evidence, count, np.float32, np.nan),
        rnti=_column(reply.rnti, count, np.int64),
        queue_ns=np.full(count, reply.queue_ns, np.int64),
        decode_ns=np.full(count, reply.decode_ns, np.int64),
    )


def concatenate(parts: Sequence[Results]) -> Results:
    if len(parts) == 1:
        return parts[0]
    columns = {
        field.name: np.concatenate([getattr(part, field.name) for part in parts])
        for field in dataclasses.fields(Results)
        if field.name != "payload_bits"
    }
    return Results(payload_bits=parts[0].payload_bits, **columns)
