"""Seeded payloads and their noisy frames."""

import subprocess

import numpy as np


def encode(bin_dir, spec, bits):
    """Rows of payload bits to rows of codeword bits."""
    lines = np.hstack([bits + ord("0"), np.full((len(bits), 1), ord("\n"))]).astype(np.uint8)
    output = subprocess.run(
        [bin_dir / "polarctl", "encode", "--code", spec, "-"],
        input=lines.tobytes(), stdout=subprocess.PIPE, check=True,
    ).stdout
    return np.frombuffer(output, np.uint8).reshape(len(bits), -1)[:, :-1] - ord("0")


def noisy_frames(bin_dir, count, ebn0, spec="pc512", payload_bits=256):
    """Returns payload bits and float32 LLRs, for BPSK over AWGN. Positive stands for 0."""
    random = np.random.default_rng(1)
    bits = random.integers(0, 2, (count, payload_bits), np.uint8)
    sent = 1 - 2 * encode(bin_dir, spec, bits).astype(np.float32)
    variance = sent.shape[1] / (2 * payload_bits * 10 ** (ebn0 / 10))
    received = sent + variance**0.5 * random.standard_normal(sent.shape, np.float32)
    return bits, (2 / variance * received).astype(np.float32)


def to_int8(llrs):
    return np.clip(np.rint(4 * llrs), -127, 127).astype(np.int8)
