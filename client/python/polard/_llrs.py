"""From a caller's array to rows of LLRs in a format of the protocol."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import polard_pb2 as pb

FORMATS = {
    np.dtype("<f4"): pb.FORMAT_F32,
    np.dtype("<i2"): pb.FORMAT_I16,
    np.dtype("i1"): pb.FORMAT_I8,
}


def as_frames(llrs: ArrayLike, frame_length: int) -> NDArray[Any]:
    """Returns one row per frame, without copying an array that already has that shape."""
    array = np.asarray(llrs)
    if array.dtype.kind not in "fi":
        raise TypeError(f"LLRs must be signed integers or real floats, not {array.dtype}")
    if array.ndim > 1 and array.shape[-1] != frame_length:
        raise ValueError(f"expected rows of {frame_length} LLRs, found the shape {array.shape}")
    if array.size % frame_length:
        raise ValueError(f"expected whole frames of {frame_length} LLRs, found {array.size} LLRs")
    return array.reshape(-1, frame_length)


def in_wire_format(frames: NDArray[Any]) -> NDArray[Any]:
    little_endian = frames.dtype.newbyteorder("<")
    if little_endian in FORMATS:
        return frames.astype(little_endian, "C", copy=False)
    try:
        with np.errstate(over="raise", under="raise"):
            return frames.astype("<f4", "C")
    except FloatingPointError:
        return _rescaled(frames)


def _rescaled(frames: NDArray[Any]) -> NDArray[Any]:
    """Brings each frame into float32's range. Its scale does not matter to the decoder."""
    typical = np.zeros((len(frames), 1), frames.dtype)
    for row, magnitudes in enumerate(np.abs(frames)):
        finite = np.sort(magnitudes[(magnitudes > 0) & np.isfinite(magnitudes)])
        typical[row] = finite[finite.size // 2] if finite.size else 1
    with np.errstate(over="ignore", under="ignore"):
        scaled: NDArray[Any] = np.ldexp(frames, -np.frexp(typical)[1]).astype("<f4", "C")
    return scaled
