"""Reading the test vectors."""

import json


def read_cases(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def pack_bits(bits):
    """Turns a string of 0 and 1 into bytes, first bit highest and zero-padded."""
    size = (len(bits) + 7) // 8
    return int(bits.ljust(8 * size, "0"), 2).to_bytes(size, "big")
