"""GNU Radio's SCL decoder against polard's, on the same code and frames."""

import time

import numpy as np
import pmt
from gnuradio import blocks, fec, gr

import polard
from gr_polard import stream_decoder
from measure import medians, one_worker_polard
from support.flowgraphs import frozen_positions, soft_values

N, PAYLOAD_BITS, EBN0, FRAMES = 512, 256, 2.0, 1000
SPEC = f"n={N},payload={PAYLOAD_BITS},crc=none,order=reversed"  # GNU Radio's decoder has no CRC
FROZEN = frozen_positions(N, PAYLOAD_BITS)
FROZEN_VALUES = [0] * len(FROZEN)
LISTS = 8, 32
REPEATS = 20  # of the frames, for our side, so that starting up does not count


def rate_of(graph, frames):
    start = time.perf_counter()
    graph.run()
    return frames / (time.perf_counter() - start)


def gnuradio_scl(llrs, list_size):
    decoder = fec.polar_decoder_sc_list.make(list_size, N, PAYLOAD_BITS, FROZEN, FROZEN_VALUES)
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(blocks.vector_source_f(llrs.ravel()), fec.decoder(decoder, 4, 1), sink)
    return rate_of(graph, FRAMES), sink.data()


def our_block(address, llrs, list_size):
    block = stream_decoder(
        SPEC, N, server=address, frozen=FROZEN, algorithm="scl", list=list_size, max_wait=60
    )
    graph, sink = gr.top_block(), blocks.message_debug()
    source = blocks.vector_source_f(llrs.ravel(), repeat=True)
    graph.connect(source, blocks.head(4, REPEATS * llrs.size), block)
    graph.msg_connect(block, "out", sink, "store")
    rate = rate_of(graph, REPEATS * FRAMES)
    assert sink.num_messages() == REPEATS * FRAMES
    payloads = [pmt.u8vector_elements(pmt.cdr(sink.get_message(i))) for i in range(FRAMES)]
    return rate, np.unpackbits(np.array(payloads, np.uint8)).tolist()


def our_client(client, llrs, list_size):
    decoder = client.decoder(SPEC, frozen=FROZEN, algorithm="scl", list=list_size)
    repeated = np.tile(llrs, (REPEATS, 1))
    start = time.perf_counter()
    results = decoder.decode(repeated, positive_is=1)
    return len(results) / (time.perf_counter() - start), results.bits[:FRAMES].tolist()


def main():
    bits = np.random.default_rng(1).integers(0, 2, (FRAMES, PAYLOAD_BITS))
    variance = N / (2 * PAYLOAD_BITS * 10 ** (EBN0 / 10))
    encoder = fec.polar_encoder.make(N, PAYLOAD_BITS, FROZEN, FROZEN_VALUES, False)
    llrs = soft_values(bits, encoder, variance**0.5) * np.float32(2 / variance)
    names = f"GNU Radio {gr.version()}", "polard, GNU Radio block", "polard, Python client"
    with one_worker_polard() as address, polard.Client(address) as client:
        print(f"({N}, {PAYLOAD_BITS}) without CRC, {FRAMES} f32 frames at {EBN0:g} dB, one worker, "
              f"kernel {client.server.kernel}\n")
        print("| List | Decoder | Frames/s | Ratio | Frame errors |\n|---|---|---|---|---|")
        for list_size in LISTS:
            outcomes = medians(
                lambda: gnuradio_scl(llrs, list_size),
                lambda: our_block(address, llrs, list_size),
                lambda: our_client(client, llrs, list_size),
            )
            for name, (rate, decoded) in zip(names, outcomes):
                errors = (np.reshape(decoded, bits.shape) != bits).any(axis=1).sum()
                print(f"| {list_size} | {name} | {rate:,.0f} | {rate / outcomes[0][0]:.1f} "
                      f"| {errors} |", flush=True)


if __name__ == "__main__":
    main()
