"""Frames for polarctl's tests, and its JSON output."""

import json
import socket

import numpy as np

from support.vectors import pack_bits


def json_lines(process):
    def refuse(constant):
        raise ValueError(f"{constant} is not JSON")

    return [json.loads(line, parse_constant=refuse) for line in process.stdout.splitlines()]


def to_hex(bits):
    return pack_bits(bits).hex()


def random_payloads(count, bits, seed=1):
    rows = np.random.default_rng(seed).integers(0, 2, (count, bits))
    return ["".join(map(str, row)) for row in rows]


def encode(polarctl, spec, payloads, *options):
    lines = "".join(f"{payload}\n" for payload in payloads)
    return polarctl("encode", "--code", spec, *options, "-", input=lines, text=True).stdout.split()


def to_llrs(codewords, sigma=0.0, seed=1):
    """BPSK, positive for bit 0, with a row for each codeword."""
    symbols = 1.0 - 2.0 * np.array([list(map(int, codeword)) for codeword in codewords])
    noise = np.random.default_rng(seed).normal(0, sigma, symbols.shape)
    return (4 * (symbols + noise)).astype("<f4")


def transmit(polarctl, count, spec="pc512", bits=256, sigma=0.0):
    """Gives random payloads, as hex, and their LLRs."""
    payloads = random_payloads(count, bits)
    return list(map(to_hex, payloads)), to_llrs(encode(polarctl, spec, payloads), sigma)


def noise(count, length=512):
    return np.random.default_rng(1).normal(0, 3, (count, length)).astype("<f4")


def decode(polarctl, llrs, *options, status=0):
    """Gives the results and the text on stderr."""
    process = polarctl(
        "decode", "--input", "f32", "--output", "json", *options, "-",
        input=np.asarray(llrs, "<f4").tobytes(), status=status,
    )
    return json_lines(process), process.stderr.decode()


def column(rows, key):
    return [row[key] for row in rows]


def closed_port():
    """A socket that holds a loopback port and does not listen, and its address."""
    holder = socket.socket()
    holder.bind(("127.0.0.1", 0))
    return holder, f"127.0.0.1:{holder.getsockname()[1]}"
