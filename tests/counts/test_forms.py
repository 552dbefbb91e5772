"""Six shots as other tools save and print them. Qubit 0 is random, 1 is set, 2 is clear."""

import io
import json

import numpy as np
import pytest
from qiskit.circuit import Gate, QuantumCircuit

from shor_qiskit.errors import InputError
from tests.counts.files import read

SHOTS = [[0, 1, 0], [1, 1, 0], [0, 1, 0], [1, 1, 0], [1, 1, 0], [1, 1, 0]]
VALUES = [2, 6, 2, 6, 6, 6]
COUNTS = {"010": 2, "110": 4}
ARRAY = np.array(SHOTS, np.int8)
BY_QUBIT = {f"q({q})": ARRAY[:, [q]] for q in (2, 0, 1)}


def saved(save, array, **options):
    save(stream := io.BytesIO(), array, **options)
    return stream.getvalue()


def packed(bits):
    digits = np.packbits(bits).tobytes().hex()
    return {"packed_digits": digits, "binary": True, "shape": [len(bits), 1, len(bits[0])]}


def tket(name, **results):
    return {"qubits": [], "bits": [[name, [bit]] for bit in range(3)], **results}


def tket_rows(rows):
    return {"width": 3, "array": np.packbits(rows, axis=1).tolist()}


def lines(form, rows, header=None):
    return "\n".join([*filter(None, [header]), *(form.format(i, r) for i, r in enumerate(rows))])


BRAKET = {"braketSchemaHeader": {"version": "1"}, "measuredQubits": [0, 1, 2]}
LISTS_OF_BITS = [
    {"measurements": SHOTS},
    SHOTS,
    BRAKET | {"measurements": [list(map(str, row)) for row in SHOTS]},
    BRAKET | {"measurementProbabilities": {"010": 1 / 3, "110": 2 / 3}, "shots": 6},
    f"Result(measurements={ARRAY!r}, measurement_counts=Counter({COUNTS}), values=[])",
    f"R(measurements={np.tile(ARRAY, (200, 1))!r}, measurement_counts=Counter({COUNTS}))",
    "Counter({(1, 1, 0): 4, (0, 1, 0): 2})",
    "{(np.int8(0), np.int8(1), np.int8(0)): np.int64(2), (1, 1, 0): 4}",
    "[((1, 1, 0), 4), ((0, 1, 0), 2)]",
    {"(0, 1, 0)": 2, "(1, 1, 0)": 4},
    "(0, 1, 0) 2\n(1, 1, 0) 4",
    "(0, 1, 0): 2\n(1, 1, 0): 4",
    ',outcome,count\n0,"(0, 1, 0)",2\n1,"(1, 1, 0)",4',
    ",,,0\n0,1,0,2\n1,1,0,4",
    "q0,q1,q2,count\n0,1,0,2\n1,1,0,4",
    lines("{1}", SHOTS),
    str(ARRAY),
    repr(ARRAY),
    str(ARRAY.astype(bool)),
    repr({"m": ARRAY}),
    repr({"m": ARRAY[:, None]}),
    repr(BY_QUBIT),
    saved(np.save, ARRAY),
    saved(np.savetxt, ARRAY),
    saved(np.savetxt, ARRAY, fmt="%d"),
    saved(np.savetxt, ARRAY, fmt="%d", delimiter=","),
    lines("{0},{1[2]},{1[0]},{1[1]}", SHOTS, ",q(2),q(0),q(1)"),
    lines("{0},{1[0]},{1[1]},{1[2]}", SHOTS, ",0,1,2"),
    "m=010111, 111111, 000000",
    "q(0)=010111\nq(1)=111111\nq(2)=000000",
    {"cirq_type": "ResultDict", "records": {"m": packed(SHOTS)}},
    {"cirq_type": "ResultDict", "records": {k: packed(v) for k, v in BY_QUBIT.items()}},
    tket("c", shots=tket_rows(SHOTS)),
    tket("c", counts=[{"outcome": tket_rows([SHOTS[i]]), "count": 2 + 2 * i} for i in (0, 1)]),
    "{ 010:2 110:4 }",
    "{010:2 110:4}",
    "Counts: { 010:2 110:4 }\n",
]


@pytest.mark.parametrize("content", LISTS_OF_BITS, ids=range(len(LISTS_OF_BITS)))
def test_qubit_0_is_leftmost_and_the_reader_says_so(tmp_path, content):
    counts = read(tmp_path, content)
    assert (counts, counts.shots) == (COUNTS, 6)
    assert any("qubit 0 is leftmost" in note for note in counts.notes)
    assert read(tmp_path, content, register="0:2") == {"01": 2, "11": 4}
    assert read(tmp_path, content, phase_bits=2) == {"01": 2, "11": 4}
    assert read(tmp_path, content, reverse_bits=True) == {"010": 2, "011": 4}


@pytest.mark.parametrize(
    "content",
    [
        "outcome_0=000000\noutcome_1=111111\noutcome_2=010111",
        repr({f"outcome_{bit}": ARRAY[:, [2 - bit]] for bit in range(3)}),
        {
            "cirq_type": "R",
            "records": {f"outcome_{b}": packed(ARRAY[:, [2 - b]]) for b in range(3)},
        },
        tket("outcome", shots=tket_rows(ARRAY[:, ::-1])),
        "q2,q1,q0,count\n0,1,0,2\n1,1,0,4",
        "{'0 1 0': 2, '1 1 0': 4}",
        "0 1 0,2\n1 1 0,4",
    ],
)
def test_qiskits_order_is_kept_where_the_names_show_it(tmp_path, content):
    assert read(tmp_path, content) == COUNTS
    assert read(tmp_path, content, register="0:2") == {"10": 6}


@pytest.mark.parametrize(
    "content",
    [
        lines("{},{}", VALUES, ",exponent"),
        lines("{},{}", VALUES, "Unnamed: 0,exponent"),
        lines("{1},{0}", VALUES, "exponent,"),
        lines("{},{}", VALUES, "shot,value"),
        lines("{},{}", VALUES, ",0"),
        lines("{},{:03b}", VALUES),
        lines("{},{},1", VALUES, ",outcome,work"),
        lines("{1}", VALUES, "exponent"),
        lines("{}         {}", VALUES, "   exponent"),
        lines("| {} | {} |", VALUES, "|   | exponent |\n|--:|--:|"),
        lines('{{"exponent":{1}}}', VALUES),
        lines("Shot {}: measured {:03b}", VALUES),
        VALUES,
        {"exponent": VALUES},
        {"exponent": dict(enumerate(VALUES))},
        {row: {"exponent": value} for row, value in enumerate(VALUES)},
        [{"exponent": value} for value in VALUES],
        {"columns": ["exponent"], "index": list(range(6)), "data": [[v] for v in VALUES]},
        "Counter({(2,): 2, (6,): 4})",
        "exponent,count\n2,2\n6,4",
        "exponent\n2    2\n6    4\nName: count, dtype: int64",
        {"counts": [0, 0, 2, 0, 0, 0, 4, 0]},
        lines("{},{}", [0, 0, 2, 0, 0, 0, 4, 0], ",count"),
        ",0\n010,2\n110,4",
        "0,1\n010,2\n110,4",
        ",0,1\n0,010,2\n1,110,4",
        "     0  1\n0  010  2\n1  110  4",
        "  bitstring  count\n0       010      2\n1       110      4",
        "010,110\n2,4",
        "   010  110\n0    2    4",
        {"bitstring": {"0": "010", "1": "110"}, "count": {"0": 2, "1": 4}},
        {"bitstring": ["010", "110"], "count": [2, 4]},
        {"010": {"count": 2}, "110": {"count": 4}},
        {"010": [2], "110": [4]},
        {"name": None, "index": ["010", "110"], "data": [2, 4]},
    ],
)
def test_frames_and_series(tmp_path, content):
    counts = read(tmp_path, content, phase_bits=3)
    assert (counts, counts.shots) == (COUNTS, 6)


REPORT = """# Run of 2026-01-05 10:01:11

- **N**: 15, a = 7
- Backend: fake, 127 qubits [0, 1, 2]

| Setting | Value |
|---|---|
| depth | 101 |
| shots | 6 |

## Results

| Outcome | Decimal | Phase | Count | Share (%) |
|:--|--:|--:|--:|--:|
| `110` | 6 | 0.75 | **4** | 66.7 |
| `010` | 2 | 0.25 | 2 | 33.3 |

The most frequent outcome: 110 (4 shots). See [the notes](a.md).

1. Order 4 gives 3 and 5
2. Order 2 gives 3 and 1
"""


@pytest.mark.parametrize(
    "text",
    [
        REPORT,
        "Sorted: [('110', 4), ('010', 2)]",
        "dict_items([('010', 2), ('110', 4)])",
        "('010', 2)\n('110', 4)",
        "defaultdict(<class 'int'>, {'010': 2, '110': 4})",
        f"Factors: [3, 5]\nCounts: {COUNTS}\nSorted: [('110', 4), ('010', 2)]\nTop 1: [('110', 4)]",
        "N: 15\na: 7\nqubits: 10\n010: 2\n110: 4",
        "N: 15\na: 7\nshots: 6\n\nstate,count\n010,2\n110,4\n\norder: 4\nfactors: 3, 5",
        "N = 15\n\n010 2\n110 4\nElapsed 10 s",
        "Results:\n  |010⟩: 2 shots (33.3%)\n  |110⟩: 4 shots (66.7%) <- gives order 4",
        "- 010 -> 2\n- 110 -> 4",
        "010: 2 (33%)\n110: 4 (67%)",
        "Outcome 010 (decimal 2): count 2\nOutcome 110 (decimal 6): count 4",
        "2026-01-05 10:00:01,100 INFO 010: 2\n2026-01-05 10:00:01,101 INFO 110: 4",
        "\x1b[32m010\x1b[0m: 2\n\x1b[32m110\x1b[0m: 4",
        "┏━━━━━━━┳━━━━━━━┓\n┃ State ┃ Count ┃\n┡━━━━━━━╇━━━━━━━┩\n"
        "│ 010   │ 2     │\n│ 110   │ 4     │",
        f"Attempt 1: base 7\nAttempt 2: base 11\nAttempt 3: base 10\n{COUNTS}\n47",
    ],
)
def test_counts_among_other_text(tmp_path, text):
    counts = read(tmp_path, text)
    assert (counts, counts.shots) == (COUNTS, 6)


def test_a_tutorials_output(tmp_path):
    circuit = QuantumCircuit(5, 3)
    circuit.append(Gate("7^1 mod 15", 4, []).control(annotated=True), range(5))
    circuit.append(Gate("QFT", 3, []), range(3))
    circuit.measure(range(3), range(3))
    phases = lines("{0}  {1:03b}(bin) = {1}(dec)  {1}/8 = 0.5", [0, 2, 4, 6], "  Output  Phase")
    guesses = "| bits | phase | order |\n| 010 | 1/4 | 4 |\n| 110 | 3/4 | 4 |"
    text = f"{circuit.draw('text')}\n{COUNTS}\n{phases}\nConvergents: [(0, 1), (1, 4)]\n{guesses}"
    assert read(tmp_path, text) == COUNTS


def test_a_frame_of_any_length(tmp_path):
    assert read(tmp_path, ",exponent\n0,6", phase_bits=3) == {"110": 1}
    assert read(tmp_path, ",exponent\n0,0\n1,0\n2,0", phase_bits=3) == {"000": 3}


def test_a_header_states_the_width_and_the_shots(tmp_path):
    counts = read(tmp_path, "phase_bits: 3\nshots: 10\n2: 2\n6: 4")
    assert (counts, counts.shots) == (COUNTS, 10)


def notebook(*outputs):
    cells = [{"source": ["print({'111': 9})"], "outputs": [output]} for output in outputs]
    return {"nbformat": 4, "cells": [{"source": ["{'001': 1}"]}, *cells]}


def test_only_a_notebooks_outputs_are_read(tmp_path):
    number, printed = {"data": {"text/plain": ["47"]}}, {"text": [f"{COUNTS}\n"]}
    assert read(tmp_path, notebook(number, printed)) == COUNTS
    assert read(tmp_path, notebook({"text": ["3\n", "5\n", "47\n"]}, printed)) == COUNTS
    with pytest.raises(InputError, match="no counts"):
        read(tmp_path, notebook(number), phase_bits=8)
    with pytest.raises(InputError, match=r"1: cell 2, 6 shots.*2: cell 3, 5 shots"):
        read(tmp_path, notebook(printed, {"data": {"text/plain": "{'000': 5}"}}))


def test_registers_by_name_and_joined(tmp_path):
    for content in (
        repr({"a": ARRAY, "b": ARRAY[:, :2]}),
        "a=010111, 111111, 000000\nb=010111, 111111",
        "a,b,count\n010,01,2\n110,11,4",
    ):
        assert read(tmp_path, content, register="a") == COUNTS
        assert read(tmp_path, content, phase_bits=3) == COUNTS
        assert read(tmp_path, content, phase_bits=5) == {"01010": 2, "11110": 4}
        assert read(tmp_path, content, register="b,a") == {"01001": 2, "11011": 4}
        with pytest.raises(InputError, match="several registers"):
            read(tmp_path, content)
    frame = lines("{0},{1},{1}", VALUES, ",exponent,work")
    assert read(tmp_path, frame, phase_bits=3, register="exponent") == COUNTS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("47", "no counts"),
        ("1000", "no counts"),
        ("shots\n100", "no counts"),
        ("Found 3 and 5 in 10 s", "no counts"),
        ({"physical_qubits": [103, 124, 93], "backend": "x"}, "no counts"),
        ("Factors: [3, 3, 5]", "no counts"),
        (",count\n0,25\n1,25\n2,25", "no counts"),
        ("count\n25\n26\n27", "no counts"),
        ("0\n1\n2\n3", "no counts"),
        (",bitstring,count\n0,010,\n1,110,", "no counts"),
        (",m\nNaN,64\n1,192\n2,64", "line 2 is not a row"),
        ("a,b,c\n#DIV/0!,1,0\n1,1,0", "line 2 has"),
        ('"(0, 1)",many\n"(1, 1)",4', "line 1 has 'many'"),
        ([0, 1, 0], "single bits"),
        ("0\n1\n0", "single bits"),
        ("[0 1 0]", "single bits"),
        (repr({"m": np.tile(ARRAY, (200, 1))}), "left out"),
        ("    m\n0   2\n1   6\n..  ..\n99  2\n\n[100 rows x 1 columns]", "left out"),
        ("BackendResult(q_bits={},shots=[[64 0]\n [192 0]],density_matrix=None)", "get_counts"),
        ("[[0, 1, 0], [1, 1, 0], [1, 1", "cut short"),
        ("Sorted: [('010', 2), ('110'", "cut short"),
        ("{ 010:2 110:", "line 1"),
        ({"measurements": [[0, 1, 0], [1, 1]]}, "differ in width|does not fit"),
        (json.dumps({"m": packed(SHOTS)}).replace("[6,", "[60,"), "damaged"),
        (saved(np.save, np.array([{}])), "pickled"),
    ],
)
def test_what_is_no_outcome(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content, phase_bits=8)
