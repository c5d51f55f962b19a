"""GNU Radio blocks that encode and decode through libldpc, by ctypes."""

import ctypes
from ctypes import POINTER, c_char, c_char_p, c_int32, c_size_t, c_uint32, c_uint64, c_void_p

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
        ("reserved", c_uint32 * 20),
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
