#!/usr/bin/python3
"""Sends random frames through noise in GNU Radio, and demaps and decodes them with libldpc.

With BPSK or QPSK, exits with 1 if the frame error rate disagrees with the project's table.
"""

import argparse
import csv
import math
import sys
from pathlib import Path

import numpy as np
from gnuradio import analog, blocks, gr
from numpy.typing import NDArray

import libldpc

RATES = Path(__file__).resolve().parents[2] / "testdata" / "error-rates.tsv"

# How many standard deviations the two error rates may lie apart.
TOLERANCE = 4

# The table is of BPSK. QPSK is two such channels, and has the same rates.
TABULATED = ("bpsk", "qpsk")


def transmit(
    code: libldpc.Code, messages: NDArray[np.uint8], ebn0_db: float, seed: int,
    schedule: str = "flooding", modulation: str = "bpsk",
) -> NDArray[np.uint8]:
    """Returns the messages as they are received."""
    constellation = libldpc.Constellation(code.library, modulation)
    bits = constellation.bits_per_symbol
    n0 = constellation.energy / (bits * code.k / code.transmitted) * 10 ** (-ebn0_db / 10)
    # Symbols run on from frame to frame. Spare frames complete the last one.
    padded = np.concatenate([messages, np.zeros((-len(messages) % bits, code.k), np.uint8)])

    # It would warn of each vector whose size is no power of two.
    gr.logging().set_default_level(gr.log_levels.err)
    graph, channel, sink = gr.top_block(), blocks.add_cc(), blocks.vector_sink_b(code.k)
    # Python blocks must stay referenced while the graph runs.
    encoder, decoder = libldpc.Encoder(code), libldpc.Decoder(code, schedule)
    mapper, demapper = libldpc.Mapper(constellation), libldpc.Demapper(constellation, n0)
    graph.connect(analog.noise_source_c(analog.GR_GAUSSIAN, math.sqrt(n0), seed), (channel, 1))
    graph.connect(
        blocks.vector_source_b(padded.ravel().tolist(), False, code.k),
        encoder,
        blocks.vector_to_stream(gr.sizeof_char, code.transmitted),
        mapper,
        channel,
        demapper,
        blocks.stream_to_vector(gr.sizeof_float, code.transmitted),
        decoder,
        sink,
    )
    graph.run()
    return np.array(sink.data(), np.uint8).reshape(-1, code.k)[: len(messages)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--library", default="libldpc.so.1", help="path of the shared library")
    parser.add_argument("--code", default="C1", help="preset")
    parser.add_argument("--ebn0", type=float, default=2.0, help="Eb/N0 in dB")
    parser.add_argument("--frames", type=int, default=20000, help="frames to send")
    parser.add_argument("--seed", type=int, default=1, help="of the messages and the noise")
    parser.add_argument("--schedule", choices=libldpc.SCHEDULES, default="flooding", help="of the decoder")
    parser.add_argument("--modulation", choices=(*TABULATED, "16qam", "64qam", "256qam"), default="bpsk", help="with 5G's labels")
    args = parser.parse_args()
    if not -100 <= args.ebn0 <= 100:
        parser.error(f"--ebn0 is {args.ebn0}, want -100 to 100")
    if args.frames < 1 or not 0 < args.seed < 2**31:
        parser.error(f"--frames is {args.frames} and --seed {args.seed}, want 1 to {2**31 - 1} for each")
    try:
        code = libldpc.Code(libldpc.load(args.library), args.code)
        with RATES.open(newline="") as file:
            rows = [row for row in csv.DictReader(file, delimiter="\t") if row["code"] == args.code.upper()]
    except (OSError, libldpc.LdpcError) as error:
        parser.error(str(error))
    table = {float(row["ebn0_db"]): (int(row["codeword_errors"]), int(row["frames"])) for row in rows}
    if args.modulation in TABULATED and args.ebn0 not in table:
        parser.error(f"{RATES.name} has no rate for {args.code} at {args.ebn0} dB; it has {list(table)}")

    messages = np.random.default_rng(args.seed).integers(0, 2, (args.frames, code.k), np.uint8)
    received = transmit(code, messages, args.ebn0, args.seed, args.schedule, args.modulation)
    if len(received) != args.frames:
        print(f"{len(received)} frames arrived, want {args.frames}", file=sys.stderr)
        return 1
    errors = int((received != messages).any(axis=1).sum())
    rate = errors / args.frames
    outcome = f"{args.code} at {args.ebn0} dB: {errors} of {args.frames} frames wrong, rate {rate:.3e}"
    if args.modulation not in TABULATED:
        print(outcome)
        return 0
    known_errors, known_frames = table[args.ebn0]
    expected = known_errors / known_frames
    deviations = (rate - expected) / math.sqrt(expected * (1 - expected) * (1 / args.frames + 1 / known_frames))
    print(f"{outcome}; table {expected:.3e}; {deviations:+.1f} standard deviations")
    # The table is of flooding, which the layered schedule may beat.
    return int((abs(deviations) if args.schedule == "flooding" else deviations) > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
