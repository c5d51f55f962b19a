#!/usr/bin/python3
"""Sends random frames as BPSK through noise in GNU Radio, and decodes them with libldpc.

Exits with 1 if the frame error rate disagrees with the project's table.
"""

import argparse
import csv
import math
import sys
from pathlib import Path

import numpy as np
from gnuradio import analog, blocks, digital, gr
from numpy.typing import NDArray

import libldpc

RATES = Path(__file__).resolve().parents[2] / "testdata" / "error-rates.tsv"

# GNU Radio 3.10.5 derives soft bits from distances that are not squared. They
# are proportional to the LLR only on the real axis, between the two points, so
# the samples are projected onto it and shrunk by this factor.
HEADROOM = 16

# How many standard deviations the two error rates may lie apart.
TOLERANCE = 4


def transmit(
    code: libldpc.Code, messages: NDArray[np.uint8], ebn0_db: float, seed: int, schedule: str = "flooding"
) -> NDArray[np.uint8]:
    """Returns the messages as they are received."""
    n0 = code.transmitted / code.k * 10 ** (-ebn0_db / 10)
    bpsk = digital.constellation_bpsk()
    # GNU Radio sends bit 1 as +1 and its soft bits are positive for it, which is
    # the opposite sign. They also ignore the noise. In nats the LLR is -4y/N0.
    slope = bpsk.soft_decision_maker(1 / HEADROOM)[0]
    to_nats = -4 / n0 / slope

    # It would warn of each vector whose size is no power of two.
    gr.logging().set_default_level(gr.log_levels.err)
    graph, channel, sink = gr.top_block(), blocks.add_cc(), blocks.vector_sink_b(code.k)
    # Python blocks must stay referenced while the graph runs.
    encoder, decoder = libldpc.Encoder(code), libldpc.Decoder(code, schedule)
    graph.connect(analog.noise_source_c(analog.GR_GAUSSIAN, math.sqrt(n0), seed), (channel, 1))
    graph.connect(
        blocks.vector_source_b(messages.ravel().tolist(), False, code.k),
        encoder,
        blocks.vector_to_stream(gr.sizeof_char, code.transmitted),
        digital.chunks_to_symbols_bc(bpsk.points()),
        channel,
        blocks.complex_to_real(),
        blocks.multiply_const_ff(1 / HEADROOM),
        blocks.float_to_complex(),
        digital.constellation_soft_decoder_cf(bpsk.base()),
        blocks.multiply_const_ff(to_nats),
        blocks.stream_to_vector(gr.sizeof_float, code.transmitted),
        decoder,
        sink,
    )
    graph.run()
    return np.array(sink.data(), np.uint8).reshape(-1, code.k)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--library", default="libldpc.so.1", help="path of the shared library")
    parser.add_argument("--code", default="C1", help="preset")
    parser.add_argument("--ebn0", type=float, default=2.0, help="Eb/N0 in dB")
    parser.add_argument("--frames", type=int, default=20000, help="frames to send")
    parser.add_argument("--seed", type=int, default=1, help="of the messages and the noise")
    parser.add_argument("--schedule", choices=libldpc.SCHEDULES, default="flooding", help="of the decoder")
    args = parser.parse_args()
    if args.frames < 1 or not 0 < args.seed < 2**31:
        parser.error(f"--frames is {args.frames} and --seed {args.seed}, want 1 to {2**31 - 1} for each")
    try:
        code = libldpc.Code(libldpc.load(args.library), args.code)
        with RATES.open(newline="") as file:
            rows = [row for row in csv.DictReader(file, delimiter="\t") if row["code"] == args.code.upper()]
    except (OSError, libldpc.LdpcError) as error:
        parser.error(str(error))
    table = {float(row["ebn0_db"]): (int(row["codeword_errors"]), int(row["frames"])) for row in rows}
    if args.ebn0 not in table:
        parser.error(f"{RATES.name} has no rate for {args.code} at {args.ebn0} dB; it has {list(table)}")

    messages = np.random.default_rng(args.seed).integers(0, 2, (args.frames, code.k), np.uint8)
    received = transmit(code, messages, args.ebn0, args.seed, args.schedule)
    if len(received) != args.frames:
        print(f"{len(received)} frames arrived, want {args.frames}", file=sys.stderr)
        return 1
    errors = int((received != messages).any(axis=1).sum())
    known_errors, known_frames = table[args.ebn0]
    rate, expected = errors / args.frames, known_errors / known_frames
    deviations = (rate - expected) / math.sqrt(expected * (1 - expected) * (1 / args.frames + 1 / known_frames))
    print(f"{args.code} at {args.ebn0} dB: {errors} of {args.frames} frames wrong, rate {rate:.3e}; "
          f"table {expected:.3e}; {deviations:+.1f} standard deviations")
    # The table is of flooding, which the layered schedule may beat.
    return int((abs(deviations) if args.schedule == "flooding" else deviations) > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
