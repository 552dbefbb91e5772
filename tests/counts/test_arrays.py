"""IBM's per-shot forms, written by IBM's and Qiskit's own encoders."""

import base64
import io
import json
import zlib

import numpy as np
import pytest
from qiskit.primitives import BitArray, DataBin, PrimitiveResult, SamplerPubResult
from qiskit_ibm_runtime import RuntimeEncoder

from shor_qiskit.counts import arrays
from shor_qiskit.errors import InputError, LimitError
from tests.counts.files import read


def random_bits(*shape, seed=1):
    return np.random.default_rng(seed).random(shape) < 0.3


def bit_array(bits):
    return BitArray.from_bool_array(bits, order="little")


def download(*pubs):
    results = [
        SamplerPubResult(DataBin(**pub, shape=next(iter(pub.values())).shape)) for pub in pubs
    ]
    return json.dumps(PrimitiveResult(results, {"version": 2}), cls=RuntimeEncoder)


def executor(version, tensors):
    schemas = pytest.importorskip("ibm_quantum_schemas.common.tensor")
    model = schemas.CompressedTensorModel if version >= "v2" else schemas.TensorModel
    results = {name: model.from_numpy(bits).model_dump() for name, bits in tensors.items()}
    return {"schema_version": version, "data": [{"results": results, "metadata": {}}]}


@pytest.mark.parametrize("width", [1, 3, 8, 10, 17, 64, 70])
def test_every_form_agrees_with_qiskit(tmp_path, width):
    bits = random_bits(50, width)
    array = bit_array(bits)
    samples = [hex(int(text, 2)) for text in array.get_bitstrings()]
    for content in (
        download({"c": array}),
        executor("v1.0", {"c": bits}),
        executor("v2.0", {"c": bits}),
        {"results": [{"data": {"meas": {"samples": samples, "num_bits": width}}}]},
    ):
        counts = read(tmp_path, content)
        assert counts == array.get_counts()
        assert counts.shots == 50


def test_twirling_is_undone(tmp_path):
    bits, flips = random_bits(4, 20, 5), random_bits(4, 1, 5, seed=2)
    content = executor("v2.0", {"c": bits ^ flips, "measurement_flips.c": flips})
    assert read(tmp_path, content) == bit_array(bits.reshape(80, 5)).get_counts()


def test_outcome_is_preferred_and_other_registers_need_a_choice(tmp_path):
    first, second = bit_array(random_bits(9, 2)), bit_array(random_bits(9, 4))
    assert read(tmp_path, download({"scratch": first, "outcome": second})) == second.get_counts()
    content = download({"a": first, "b": second})
    assert read(tmp_path, content, register="a") == first.get_counts()
    assert read(tmp_path, content, phase_bits=4) == second.get_counts()
    with pytest.raises(InputError, match=r"with register from 'a' \(width 2\), 'b'"):
        read(tmp_path, content)
    with pytest.raises(InputError, match="no register 'z'"):
        read(tmp_path, content, register="z")


def test_several_pubs(tmp_path):
    pubs = [bit_array(random_bits(9, 3, seed=seed)) for seed in (1, 2)]
    content = download(*({"c": pub} for pub in pubs))
    assert read(tmp_path, content, run=2) == pubs[1].get_counts()
    assert read(tmp_path, content, run="all") == BitArray.concatenate_shots(pubs).get_counts()
    with pytest.raises(InputError, match="2 sets of counts"):
        read(tmp_path, content)


def test_parameter_sweeps_are_not_mixed(tmp_path):
    with pytest.raises(InputError, match="sweep over parameter"):
        read(tmp_path, download({"c": bit_array(random_bits(2, 9, 3))}))


def test_newer_schema(tmp_path):
    with pytest.raises(InputError, match="newer than v2"):
        read(tmp_path, executor("v3.0", {"c": random_bits(4, 3)}))


def packed(data):
    return base64.b64encode(zlib.compress(data)).decode()


def saved(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize(
    "register",
    [
        {"array": "not base64", "num_bits": 3},
        {"array": packed(b"not npy"), "num_bits": 3},
        {"array": packed(saved(np.array([[{}]], dtype=object))), "num_bits": 3},
        {"array": packed(saved(np.zeros((4, 1), np.uint8))[:-1]), "num_bits": 3},
        {"array": packed(saved(np.zeros((4, 1), np.uint8))), "num_bits": 9},
        {"data": packed(b"\0"), "shape": [4, 3], "dtype": "bool"},
        {"samples": ["0x8"], "num_bits": 3},
        {"samples": [1], "num_bits": 3},
    ],
)
def test_damage_is_named(tmp_path, register):
    with pytest.raises(InputError, match="register 'c' is damaged"):
        read(tmp_path, {"c": register})


def test_expansion_is_capped(tmp_path, monkeypatch):
    with pytest.raises(LimitError, match="bits in all"):
        read(tmp_path, {"c": {"data": "", "shape": [10**12, 3], "dtype": "bool"}})
    monkeypatch.setattr(arrays, "MAX_BYTES", 1000)
    with pytest.raises(LimitError, match="expands"):
        read(tmp_path, {"c": {"array": packed(bytes(2000)), "num_bits": 3}})
