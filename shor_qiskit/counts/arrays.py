"""The per-shot data in IBM Quantum's results: bit arrays, Executor tensors and hex samples."""

import base64
import io
import math
import tokenize
import zlib
from collections import Counter
from typing import Any

import numpy as np
from numpy.lib import format as npy

from shor_qiskit.checks import MAX_PHASE_BITS, brief, check_integer
from shor_qiskit.counts.model import MAX_BYTES, Register, check_total_bits, is_integer
from shor_qiskit.errors import InputError, LimitError

_FLIPS = "measurement_flips."
_DAMAGE = (AttributeError, KeyError, TypeError, ValueError, zlib.error, tokenize.TokenError)


def untag(node: Any) -> Any:
    """Strip the `__type__` wrapper that IBM's JSON encoder puts round an object."""
    return node["__value__"] if isinstance(node, dict) and "__value__" in node else node


def find_registers(fields: dict[str, Any], *, compressed: bool) -> list[Register]:
    """Return the registers among `fields`; `compressed` says whether tensors went through zlib."""
    registers = []
    for name, node in fields.items():
        data = untag(node)
        if not isinstance(data, dict) or name.startswith(_FLIPS):
            continue
        if "num_bits" in data and ("array" in data or "samples" in data):
            registers.append(_register(name, data["num_bits"], data, None, compressed))
        elif data.get("dtype") == "bool" and isinstance(data.get("shape"), list) and data["shape"]:
            flips = fields.get(_FLIPS + name)
            registers.append(_register(name, data["shape"][-1], data, flips, compressed))
    return registers


def _register(
    name: str, num_bits: Any, data: dict[str, Any], flips: Any, compressed: bool
) -> Register:
    width = check_integer(f"the width of register {brief(name)}", num_bits, 0, MAX_PHASE_BITS)

    def tally() -> dict[int, float]:
        try:
            if "samples" in data:
                return _tally_samples(data["samples"], width)
            if "array" in data:
                return _tally_rows(_bit_array(untag(data["array"]), width), width)
            return _tally_rows(_tensor_rows(data, flips, compressed), width)
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"the data of register {brief(name)} is damaged; download the result again"
            ) from error

    return Register(name, width, tally)


def _inflate(data: bytes) -> bytes:
    stream = zlib.decompressobj()
    inflated = stream.decompress(data, MAX_BYTES + 1)
    if len(inflated) > MAX_BYTES:
        raise LimitError(f"a register expands to more than {MAX_BYTES // 2**20} MiB; split the job")
    if not stream.eof:
        raise ValueError("the stream ends early")
    return inflated


def _check_one_circuit(sweep_shape: tuple[int, ...]) -> None:
    if math.prod(sweep_shape) != 1:
        raise InputError("it holds a sweep over parameter values; save the counts of one of them")


def _bit_array(encoded: str, width: int) -> np.ndarray:
    # `numpy.load` would allocate whatever shape the header claims.
    stream = io.BytesIO(_inflate(base64.b64decode(encoded)))
    is_first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, fortran_order, dtype = read_header(stream)
    if dtype != np.uint8 or len(shape) < 2 or shape[-1] != (width + 7) // 8:
        raise ValueError("not a bit array")
    _check_one_circuit(shape[:-2])
    check_total_bits(shape[-2], width)
    flat = np.frombuffer(stream.read(), np.uint8)
    return flat.reshape(shape[-2:], order="F" if fortran_order else "C")


def _tensor(tensor: dict[str, Any], compressed: bool) -> np.ndarray:
    shape = tensor["shape"]
    if not 2 <= len(shape) <= 32 or not all(is_integer(size) and size >= 0 for size in shape):
        raise ValueError("not a shape")
    size = math.prod(shape)
    check_total_bits(size, 1)
    data = base64.b64decode(tensor["data"])
    packed = np.frombuffer(_inflate(data) if compressed else data, np.uint8)
    if len(packed) != (size + 7) // 8:
        raise ValueError("the data does not match the shape")
    return np.unpackbits(packed, count=size, bitorder="little").reshape(shape)


def _tensor_rows(tensor: dict[str, Any], flips: Any, compressed: bool) -> np.ndarray:
    bits = _tensor(tensor, compressed)
    if flips is not None:
        bits ^= _tensor(flips, compressed)
    # The first of three or more axes counts a twirled job's randomisations.
    _check_one_circuit(bits.shape[1:-2])
    return np.packbits(bits.reshape(-1, bits.shape[-1]), axis=1, bitorder="little")[:, ::-1]


def _tally_rows(rows: np.ndarray, width: int) -> dict[int, float]:
    """Count rows of big-endian bytes, whose bits above `width` are padding."""
    rows = np.array(rows, order="C")
    rows[:, 0] &= 0xFF >> (-width % 8)
    size = rows.shape[1]
    if size in (1, 2, 4, 8):
        values, counts = np.unique(rows.view(f">u{size}"), return_counts=True)
        return dict(zip(values.tolist(), counts.tolist(), strict=True))
    values, counts = np.unique(rows.view(f"V{size}"), return_counts=True)
    return dict(zip(map(int.from_bytes, values.tolist()), counts.tolist(), strict=True))


def _tally_samples(samples: list[Any], width: int) -> dict[int, float]:
    while samples and isinstance(samples[0], list):
        _check_one_circuit((len(samples),))
        samples = samples[0]
    tally: dict[int, float] = {}
    for sample, count in Counter(samples).items():
        value = int(sample, 16)
        if not sample.startswith("0x") or value >> width:
            raise ValueError("not a sample of this register")
        tally[value] = tally.get(value, 0) + count
    return tally
