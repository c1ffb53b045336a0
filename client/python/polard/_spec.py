"""From a caller's description of a code to the protocol's."""

import math
from pathlib import Path
from typing import Mapping

import numpy as np
from numpy.typing import ArrayLike

from . import polard_pb2 as pb

FILE_KEYS = (
    "frozen", "unfrozen", "ranking", "frozen-values", "shorten-positions", "puncture-positions"
)
ALGORITHMS = {
    name.removeprefix("ALGORITHM_").lower().replace("_", "-"): name
    for name in pb.Algorithm.keys()
    if name != "ALGORITHM_DEFAULT"
}


def _array_text(name: str, values: ArrayLike) -> bytes:
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "biu"):
        raise TypeError(f"{name} must be a one-dimensional array of integers or booleans")
    return "".join(f"{int(value)}\n" for value in array.tolist()).encode()


def spec_files(spec: str, given: Mapping[str, bytes | ArrayLike]) -> list[pb.File]:
    """The files that the SPEC names: taken from `given`, or else read here."""
    files = {
        name: data if isinstance(data, bytes) else _array_text(name, data)
        for name, data in given.items()
    }
    for pair in spec.split(","):
        key, _, name = (part.strip() for part in pair.partition("="))
        if key.lower() in FILE_KEYS and name and name not in files:
            files[name] = Path(name).read_bytes()
    return [pb.File(name=name, data=data) for name, data in files.items()]


def settings(
    algorithm: str | None,
    list_size: int | None,
    flips: int | None,
    min_evidence: float | str | None,
) -> pb.Settings:
    if algorithm is not None and algorithm not in ALGORITHMS:
        raise ValueError(f"algorithm is {algorithm!r}, and must be one of {', '.join(ALGORITHMS)}")
    if list_size is not None and list_size < 1:
        raise ValueError(f"list is {list_size}, and must be at least 1")
    if flips is not None and flips < 0:
        raise ValueError(f"flips is {flips}, and cannot be negative")
    if isinstance(min_evidence, str):
        if min_evidence != "off":
            raise ValueError(f"min_evidence is {min_evidence!r}, and must be bits or 'off'")
        min_evidence = -math.inf
    return pb.Settings(
        algorithm=ALGORITHMS.get(algorithm or ""),
        list=list_size,
        flips=flips,
        min_evidence=min_evidence,
    )
