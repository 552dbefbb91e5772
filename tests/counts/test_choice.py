import pytest

from shor_qiskit.errors import InputError
from tests.counts.files import read

IDEAL, HARDWARE = {"010": 50}, {"010": 5, "001": 45}


@pytest.mark.parametrize(
    "content",
    [
        "bitstring,ideal_count,hardware_count\n010,50,5\n001,0,45",
        "bitstring,ideal,hardware\n010,50,5\n001,0,45",
        "bitstring,count,mine\n010,50,5\n001,0,45",
        "010,50,5\n001,0,45",
        "backend,bitstring,count\naer,010,50\nfez,010,5\nfez,001,45",
        "run,bitstring,count\n1,010,50\n2,010,5\n2,001,45",
        "Ideal\n010,50\nHardware\n010,5\n001,45",
        "010,50\n\n010,5\n001,45",
        "# A\n| state | n |\n|-|-|\n| 010 | 50 |\n\n# B\n| state | n |\n| 010 | 5 |\n| 001 | 45 |",
        f"{IDEAL}\n010: 5\n001: 45",
        f"{IDEAL}\nSorted: {list(HARDWARE.items())}",
        f"{IDEAL}\n2: 5\n1: 45",
        f"{IDEAL}\n,m\n" + "".join(f"{row},{1 + (row < 5)}\n" for row in range(50)),
        "{ 010:50 }\n{ 010:5 001:45 }",
        {"counts": IDEAL, "hardware_counts": HARDWARE},
        {"counts": IDEAL, "raw_counts": HARDWARE},
        {"counts": IDEAL, "fez": {"data": HARDWARE}},
        {"counts": IDEAL, "memory": ["010"] * 5 + ["001"] * 45},
        {"probabilities": {"010": 1.0}, "shots": 50, "counts": HARDWARE},
        {"counts": {"2": 50}, "fez": {"2": 5, "1": 45}},
        {"010": {"ideal": 50, "fez": 5}, "001": {"ideal": 0, "fez": 45}},
        {"states": ["010", "001"], "counts": [50, 0], "noisy": [5, 45]},
        [{"bits": "010", "count": 50, "qpu": 5}, {"bits": "001", "count": 0, "qpu": 45}],
    ],
)
def test_the_user_chooses_among_different_counts(tmp_path, content):
    with pytest.raises(InputError, match=r"2 sets of counts \(1: .*; 2: .*run=1 to run=2"):
        read(tmp_path, content, phase_bits=3)
    assert read(tmp_path, content, phase_bits=3, run=1) == IDEAL
    assert read(tmp_path, content, phase_bits=3, run=2) == HARDWARE
    assert read(tmp_path, content, phase_bits=3, run="all") == {"010": 55, "001": 45}


def test_candidates_are_listed_and_chosen_by_name(tmp_path):
    content = {"counts": IDEAL, "hardware_counts": HARDWARE}
    listing = "1: 'counts', 50 shots on 1 outcome; 2: 'hardware_counts', 50 shots on 2 outcomes"
    with pytest.raises(InputError, match=listing):
        read(tmp_path, content)
    assert read(tmp_path, content, run="hardware_counts") == HARDWARE
    with pytest.raises(InputError, match=f"no set called 'x'.*{listing}"):
        read(tmp_path, content, run="x")


@pytest.mark.parametrize(
    "other",
    [
        {"memory": ["010"] * 5 + ["001"] * 45},
        {"probabilities": {"010": 0.1, "001": 0.9}},
        {"percent": {"010": 10, "001": 90}},
        {"top_counts": {"001": 45}},
        {"expected_peaks": ["000", "010", "100"], "layout": {"0": 4}, "t1": {"0": 101.5}},
        {"coupling": [[0, 1], [1, 0], [0, 1]], "steps": [{"n": 15, "k": 2}]},
    ],
)
def test_other_forms_of_the_same_counts_are_no_rivals(tmp_path, other):
    for run in (None, 1, "all"):
        assert read(tmp_path, other | {"counts": HARDWARE}, run=run) == HARDWARE


def test_equal_runs_stay_apart(tmp_path):
    content = {"first": HARDWARE, "second": HARDWARE}
    assert read(tmp_path, content) == HARDWARE
    assert read(tmp_path, content, run="all").shots == 100


def test_rows_numbered_from_0_are_outcomes_only_where_nothing_else_fits(tmp_path):
    rows = "0,64\n1,192\n2,128\n3,64"
    shots = {"01000000": 2, "11000000": 1, "10000000": 1}
    assert read(tmp_path, f",exponent\n{rows}", phase_bits=8) == shots
    assert read(tmp_path, rows, phase_bits=2).shots == 448
    assert read(tmp_path, f"outcome,n\n{rows}", phase_bits=8).shots == 448
    with pytest.raises(InputError, match="does not fit in 4 bits"):
        read(tmp_path, f",exponent\n{rows}", phase_bits=4)
    for content in (rows, "{0: 64, 1: 192, 2: 128, 3: 64}", f",m\n9,1\n{rows}"):
        with pytest.raises(InputError, match="2 sets of counts"):
            read(tmp_path, content, phase_bits=8)
    assert read(tmp_path, rows, phase_bits=8, run=2) == shots


def test_counts_that_look_like_bits(tmp_path):
    content = "0,100\n64,110\n128,101"
    with pytest.raises(InputError, match="2 sets of counts"):
        read(tmp_path, content, phase_bits=8)
    assert read(tmp_path, content, phase_bits=8, run=1).shots == 311
    assert read(tmp_path, "0,100\n64,100", phase_bits=8).shots == 200
