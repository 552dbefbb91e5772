import json
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.result import Counts, QuasiDistribution

from shor_qiskit.errors import InputError, LimitError
from tests.counts.files import COUNTS, read


@pytest.mark.parametrize(
    "content",
    [
        COUNTS,
        {"experiment": "x", "shots": 9, "layout": {"0": 4}, "counts": COUNTS},
        {"counts_top10": {"010": 5}, "raw_counts": COUNTS},
        {"data": {"histogram": COUNTS}},
        {"counts": {key: str(count) for key, count in COUNTS.items()}},
        {"counts": {key: float(count) for key, count in COUNTS.items()}},
        {"phase_bits": 3, "counts": {"0": 3, "2": 5, "6": 1}},
        list(COUNTS.items()),
        list(Counter(COUNTS).elements()),
        [{"bitstring": key, "count": count} for key, count in COUNTS.items()],
        "\n".join(json.dumps({"outcome": key, "count": count}) for key, count in COUNTS.items()),
        f"Job's options: {{'level': <2>}}\nMeasurement result: {COUNTS}\nDone",
        f"[12:00] {Counter(COUNTS)}",
        repr({np.str_(key): np.int64(count) for key, count in COUNTS.items()}),
        repr({"ok": True, "note": "it's {", "top": (1, None), "counts": COUNTS}),
        "{“000”: 3, “010”: 5, “110”: 1,}",
        "{000: 3, 010: 5, 110: 1}",
    ],
)
def test_same_counts(tmp_path, content):
    counts = read(tmp_path, content)
    assert counts == COUNTS
    assert counts.shots == 9
    assert {type(count) for count in counts.values()} == {int}


def test_counts_travel_like_a_dict(tmp_path):
    counts = read(tmp_path, COUNTS)
    assert json.loads(json.dumps(counts)) == COUNTS
    assert pickle.loads(pickle.dumps(counts)).shots == 9


def test_qiskit_result_with_two_registers(tmp_path):
    registers = ClassicalRegister(3, "estimate"), ClassicalRegister(1, "work")
    circuit = QuantumCircuit(QuantumRegister(4), *registers)
    circuit.x([1, 3])
    circuit.h(2)
    circuit.measure(range(4), range(4))
    result = BasicSimulator().run(circuit, shots=20, memory=True, seed_simulator=1).result()
    joint = result.get_counts()
    expected = {key.split()[1]: count for key, count in joint.items()}
    as_json = json.dumps(result.to_dict(), default=str)

    assert read(tmp_path, as_json, register="estimate") == expected
    assert read(tmp_path, as_json, register="work") == {"1": 20}
    assert read(tmp_path, as_json.replace("estimate", "outcome")) == expected
    assert read(tmp_path, joint, register=0) == expected
    assert read(tmp_path, joint, phase_bits=3) == expected
    with pytest.raises(InputError, match="0 is the rightmost"):
        read(tmp_path, joint)


def test_integer_keys_need_a_width(tmp_path):
    counts = Counts({"0000": 3, "1010": 5, "1110": 2})
    as_integers = counts.int_outcomes()
    for content in (
        repr(as_integers),
        f"Run 1 [a]: {json.dumps(as_integers)}",
        counts.hex_outcomes(),
    ):
        assert read(tmp_path, content, phase_bits=4) == counts
        with pytest.raises(InputError, match="with phase_bits"):
            read(tmp_path, content)
        with pytest.raises(InputError, match="does not fit in 3 bits"):
            read(tmp_path, content, phase_bits=3)


def test_ten_or_two(tmp_path):
    content = {"0": 3, "10": 5}
    with pytest.raises(InputError, match="keys='decimal' or keys='binary'"):
        read(tmp_path, content, phase_bits=4)
    assert read(tmp_path, content, phase_bits=4, keys="binary") == {"0000": 3, "0010": 5}
    assert read(tmp_path, content, phase_bits=4, keys="decimal") == {"0000": 3, "1010": 5}
    assert read(tmp_path, "{0: 3, 10: 5}", phase_bits=4) == {"0000": 3, "1010": 5}


def test_quasi_distribution(tmp_path):
    quasi = QuasiDistribution({0: 0.26, 2: 0.25, 4: 0.5, 7: -0.01})
    counts = read(tmp_path, repr(quasi), phase_bits=3)
    assert counts == quasi.binary_probabilities(3)
    assert counts.shots is None
    sampler_result = {"quasi_dists": [quasi], "metadata": [{"shots": 101}]}
    expected = {"000": 26, "010": 25, "100": 50}
    assert read(tmp_path, sampler_result, phase_bits=3) == expected
    assert read(tmp_path, repr(quasi), phase_bits=3, shots=101) == expected
    assert read(tmp_path, "{4: 1.0}", phase_bits=3).shots is None


def test_truncated_lists_keep_the_true_shots(tmp_path, caplog):
    counts = read(tmp_path, {"shots": 100, "counts_top10": COUNTS})
    assert (counts, counts.shots) == (COUNTS, 100)
    assert "9 of 100" in caplog.text
    assert read(tmp_path, {"top_measurements": COUNTS}).shots is None


def test_bit_order_and_work_qubits(tmp_path):
    content = {"11010": 2, "11011": 1}
    assert read(tmp_path, content, reverse_bits=True) == {"01011": 2, "11011": 1}
    assert read(tmp_path, content, register="2:5") == {"110": 3}
    cut = read(tmp_path, content, reverse_bits=True, phase_bits=3)
    assert cut == {"011": 3}
    assert "leftmost 3 of 5" in cut.notes[0]
    assert read(tmp_path, content, phase_bits=3) == {"010": 2, "011": 1}


def test_runs_of_factor(tmp_path):
    runs = [
        {"modulus": 15, "base": 14, "order": 2, "counts": {"100": 2}},
        {"modulus": 15, "base": 7, "order": 4, "counts": COUNTS},
    ]
    content = {"factors": [3, 5], "runs": runs}
    assert read(tmp_path, content, expect={"modulus": 15, "base": 7}) == COUNTS
    assert read(tmp_path, content, run=1, expect={"base": 7}).notes == (
        "the file states base 14, not 7",
    )
    with pytest.raises(InputError, match="differ in modulus or base"):
        read(tmp_path, content, run="all")


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ('{"000": 3, "010": 5', {}, "cut short"),
        ('{"000": 3 "010": 5}', {}, "line 1"),
        ("{'000': print(1)}", {}, "neither JSON nor"),
        ('{"000": 3, "000": 5}', {}, "appears twice"),
        ('{"000": NaN}', {}, "nan where a count"),
        ({"000": True}, {}, "True where a count"),
        ({"000": 3, "\x1b[2J": 1}, {}, r"'\\x1b\[2J' is not a bit string"),
        ({"000": 0}, {}, "no shots"),
        ({}, {}, "no counts"),
        ({"factors": [2, 2], "runs": []}, {}, "without running a circuit"),
        (COUNTS, {"phase_bits": 4}, "does not fit outcomes of 3 bits"),
        (COUNTS, {"register": "2:1"}, "does not fit"),
        (COUNTS, {"run": 2}, "run must be from 1 to 1"),
        (COUNTS, {"shots": 5}, "more than shots=5"),
    ],
)
def test_problems_are_named(tmp_path, content, options, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content, **options)


@pytest.mark.parametrize("depth", [100, 100_000])
def test_nesting_is_capped(tmp_path, depth):
    for text in ("[" * depth + "]" * depth, "x " + '{"a":' * depth + "1" + "}" * depth):
        with pytest.raises(LimitError, match="nested"):
            read(tmp_path, text)


def test_random_damage_gives_counts_or_one_line(tmp_path):
    rng = random.Random(1)
    header = {"memory_slots": 4, "creg_sizes": [["outcome", 3], ["work", 1]]}
    samples = [
        json.dumps({"results": [{"shots": 4, "data": {"counts": {"0xa": 4}}, "header": header}]}),
        "Result: {0: 0.5, 2: 0.25, 4: 0.25}",
        'state,Probability (% of 8 shots)\n010,"25.0"\n110,75\n',
    ]
    for _ in range(600):
        text = list(rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            text[rng.randrange(len(text))] = rng.choice([*"01 ,:\"'{}[]\n-.e", ""])
        try:
            counts = read(tmp_path, "".join(text), phase_bits=3)
        except InputError as error:
            assert str(error).isprintable()
        else:
            assert {len(key) for key in counts} == {3}
