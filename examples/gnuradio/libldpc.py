"""GNU Radio blocks that encode, map, demap and decode through libldpc, by ctypes."""

import ctypes
from collections.abc import Sequence
from ctypes import POINTER, c_char, c_char_p, c_double, c_float, c_int32, c_size_t, c_uint32, c_uint64, c_void_p

import numpy as np
from gnuradio import gr
from numpy.typing import NDArray


class Handle(ctypes.Structure):
    _fields_ = [("id", c_uint64)]


class CodeInfo(ctypes.Structure):
    _fields_ = [
        *((name, c_uint32) for name in ("k", "n", "transmitted", "checks", "edges")),
        ("reserved", c_uint32 * 11),
        ("fingerprint", c_char * 128),
    ]


class Options(ctypes.Structure):
    _fields_ = [
        *((name, c_char_p) for name in ("backend", "algorithm", "precision")),
        ("accept", c_void_p), ("accept_context", c_void_p),
        *((name, c_uint32) for name in ("max_iterations", "threads", "no_early_stop", "redundant_checks")),
        *((name, c_uint32) for name in ("osd", "osd_order", "osd_candidates", "schedule")),
        ("llr_scale", c_float), ("llr_clip", c_float),
        ("reserved", c_uint32 * 18),
    ]


SCHEDULES = {"flooding": 0, "layered": 1}


class Output(ctypes.Structure):
    _fields_ = [
        ("message", c_void_p), ("message_len", c_size_t),
        ("codeword", c_void_p), ("codeword_len", c_size_t),
        ("posterior", c_void_p), ("posterior_len", c_size_t),
        ("packed", c_uint32), ("reserved", c_uint32 * 11),
    ]


class Result(ctypes.Structure):
    _fields_ = [
        ("status", c_int32),
        *((name, c_uint32) for name in ("converged", "accepted", "iterations", "unsatisfied")),
        ("reserved", c_uint32 * 7),
    ]


class ConstellationInfo(ctypes.Structure):
    _fields_ = [
        ("energy", c_double), ("bits_per_symbol", c_uint32), ("points", c_uint32),
        ("reserved", c_uint32 * 12), ("name", c_char * 128),
    ]


class DemapperOptions(ctypes.Structure):
    _fields_ = [("backend", c_char_p), ("max_log", c_uint32), ("reserved", c_uint32 * 13)]


class LdpcError(Exception):
    """A call into the library failed."""


def load(path: str) -> ctypes.CDLL:
    """Opens the library. Its functions raise LdpcError."""
    library = ctypes.CDLL(path)
    library.ldpc_last_error.restype = c_char_p

    def check(status: int, *_: object) -> int:
        if status != 0:
            raise LdpcError(library.ldpc_last_error().decode(errors="replace"))
        return status

    for name, arguments in {
        "code_preset": [c_char_p, POINTER(Handle)],
        "code_describe": [Handle, POINTER(CodeInfo)],
        "code_free": [Handle],
        "encoder_new": [Handle, POINTER(Handle)],
        "encoder_free": [Handle],
        "encode": [Handle, c_void_p, c_size_t, c_void_p, c_size_t],
        "decoder_new": [Handle, POINTER(Options), POINTER(Handle)],
        "decoder_free": [Handle],
        "decode_batch": [Handle, c_void_p, c_size_t, POINTER(Output), POINTER(Result), c_size_t],
        "constellation_named": [c_char_p, POINTER(Handle)],
        "constellation_new": [c_void_p, c_size_t, POINTER(Handle)],
        "constellation_describe": [Handle, POINTER(ConstellationInfo)],
        "constellation_free": [Handle],
        "map": [Handle, c_void_p, c_size_t, c_void_p, c_size_t],
        "demapper_new": [Handle, POINTER(DemapperOptions), POINTER(Handle)],
        "demapper_free": [Handle],
        "demap": [Handle, c_void_p, c_void_p, c_size_t, c_float, c_void_p, c_size_t],
    }.items():
        function = getattr(library, "ldpc_" + name)
        function.argtypes, function.errcheck = arguments, check
    return library


class Code:
    """A preset."""

    def __init__(self, library: ctypes.CDLL, name: str) -> None:
        self.library, self.handle, info = library, Handle(), CodeInfo()
        library.ldpc_code_preset(name.encode(), self.handle)
        library.ldpc_code_describe(self.handle, info)
        self.k: int = info.k
        self.transmitted: int = info.transmitted

    def __del__(self) -> None:
        if self.handle.id:
            self.library.ldpc_code_free(self.handle)


class Encoder(gr.sync_block):
    """Turns vectors of k bits into vectors of transmitted bits, a byte a bit."""

    def __init__(self, code: Code) -> None:
        super().__init__("ldpc_encoder", [(np.uint8, code.k)], [(np.uint8, code.transmitted)])
        self.library, self.handle = code.library, Handle()
        self.library.ldpc_encoder_new(code.handle, self.handle)

    def __del__(self) -> None:
        if self.handle.id:
            self.library.ldpc_encoder_free(self.handle)

    def work(self, inputs: list[NDArray[np.uint8]], outputs: list[NDArray[np.uint8]]) -> int:
        for message, sent in zip(inputs[0], outputs[0]):
            self.library.ldpc_encode(self.handle, message.ctypes.data, message.size, sent.ctypes.data, sent.size)
        return len(outputs[0])


class Constellation:
    """A constellation by its name, or by its points in the order of their labels."""

    def __init__(self, library: ctypes.CDLL, source: str | Sequence[complex]) -> None:
        self.library, self.handle, info = library, Handle(), ConstellationInfo()
        if isinstance(source, str):
            library.ldpc_constellation_named(source.encode(), self.handle)
        else:
            points = np.ascontiguousarray(source, np.complex64)
            library.ldpc_constellation_new(points.ctypes.data, points.size, self.handle)
        library.ldpc_constellation_describe(self.handle, info)
        self.bits_per_symbol: int = info.bits_per_symbol
        self.energy: float = info.energy

    def __del__(self) -> None:
        if self.handle.id:
            self.library.ldpc_constellation_free(self.handle)


class Mapper(gr.decim_block):
    """Turns a stream of bits, a byte a bit, into complex symbols."""

    def __init__(self, constellation: Constellation) -> None:
        super().__init__("ldpc_mapper", [np.uint8], [np.complex64], constellation.bits_per_symbol)
        self.constellation = constellation

    def work(self, inputs: list[NDArray[np.uint8]], outputs: list[NDArray[np.complex64]]) -> int:
        c, symbols = self.constellation, outputs[0]
        bits = inputs[0][: symbols.size * c.bits_per_symbol]
        c.library.ldpc_map(c.handle, bits.ctypes.data, bits.size, symbols.ctypes.data, symbols.size)
        return symbols.size


class Demapper(gr.interp_block):
    """Turns complex samples into a stream of LLRs, in nats and positive for bit 0.

    noise_variance is E|noise|^2, the square of the amplitude of GNU Radio's complex noise source.
    """

    def __init__(self, constellation: Constellation, noise_variance: float, max_log: bool = False) -> None:
        super().__init__("ldpc_demapper", [np.complex64], [np.float32], constellation.bits_per_symbol)
        self.library, self.handle = constellation.library, Handle()
        self.bits_per_symbol, self.noise_variance = constellation.bits_per_symbol, noise_variance
        self.library.ldpc_demapper_new(constellation.handle, DemapperOptions(max_log=max_log), self.handle)
        # An error in work would only stop the block's thread, so the variance is tried here.
        self.library.ldpc_demap(self.handle, None, None, 0, noise_variance, None, 0)

    def __del__(self) -> None:
        if self.handle.id:
            self.library.ldpc_demapper_free(self.handle)

    def work(self, inputs: list[NDArray[np.complex64]], outputs: list[NDArray[np.float32]]) -> int:
        llr = outputs[0]
        samples = inputs[0][: llr.size // self.bits_per_symbol]
        self.library.ldpc_demap(
            self.handle, samples.ctypes.data, None, samples.size, self.noise_variance, llr.ctypes.data, llr.size
        )
        return llr.size


class Decoder(gr.sync_block):
    """Turns vectors of LLRs, in nats and positive for bit 0, into vectors of k bits."""

    def __init__(self, code: Code, schedule: str = "flooding") -> None:
        super().__init__("ldpc_decoder", [(np.float32, code.transmitted)], [(np.uint8, code.k)])
        self.library, self.handle = code.library, Handle()
        if schedule not in SCHEDULES:
            raise ValueError(f"the schedule is {schedule!r}, want {' or '.join(SCHEDULES)}")
        self.library.ldpc_decoder_new(code.handle, Options(schedule=SCHEDULES[schedule]), self.handle)

    def __del__(self) -> None:
        if self.handle.id:
            self.library.ldpc_decoder_free(self.handle)

    def work(self, inputs: list[NDArray[np.float32]], outputs: list[NDArray[np.uint8]]) -> int:
        messages = outputs[0]
        frames = len(messages)
        llr = inputs[0][:frames]
        output = Output(message=messages.ctypes.data, message_len=messages.size)
        self.library.ldpc_decode_batch(self.handle, llr.ctypes.data, llr.size, output, (Result * frames)(), frames)
        return frames
