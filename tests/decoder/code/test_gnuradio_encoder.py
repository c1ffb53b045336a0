"""Non-zero frozen values, against GNU Radio's own encoder."""

import numpy as np
import pytest

gr = pytest.importorskip("gnuradio.gr")
blocks = pytest.importorskip("gnuradio.blocks")
fec = pytest.importorskip("gnuradio.fec")


def gnuradio_encode(n, frozen, values, payloads):
    encoder = fec.polar_encoder.make(n, n - len(frozen), frozen, values, False)
    source = blocks.vector_source_b(payloads.ravel().tolist())
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(source, fec.encoder(encoder, 1, 1), sink)
    graph.run()
    return np.reshape(sink.data(), (-1, n))


def as_lines(rows):
    return "".join("".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("n", [32, 256, 2048])
def test_frozen_values(polarctl, tmp_path, n):
    rng = np.random.default_rng(n)
    frozen = sorted(sorted(range(n), key=int.bit_count)[:n // 2])
    values = rng.integers(0, 2, n // 2).tolist()
    payloads = rng.integers(0, 2, (4, n // 2), np.uint8)
    codewords = gnuradio_encode(n, frozen, values, payloads)
    (tmp_path / "frozen").write_text(str(frozen))
    (tmp_path / "values").write_text(str(values))
    code = f"--code=n={n},payload={n // 2},order=reversed,frozen=frozen,frozen-values=values"

    encoded = polarctl("encode", code, "-", input=as_lines(payloads), text=True, cwd=tmp_path)
    assert encoded.stdout == as_lines(codewords)
    decoded = polarctl("decode", "--local", code, "--positive-is=1", "--input=f32",
                       "--output=packed", "-", cwd=tmp_path,
                       input=(2.0 * codewords - 1).astype("<f4").tobytes())
    assert decoded.stdout == np.packbits(payloads).tobytes()
