import json
import random
from collections import Counter

import pytest

from shor_qiskit.workflows.analyze import analyze

# The outcomes nearest to j/6, with ten bits.
PEAKS = {format(round(j * 1024 / 6), "010b"): 100 for j in range(6)}


def saved(tmp_path, content):
    path = tmp_path / "counts.json"
    path.write_text(json.dumps(content))
    return path


def test_the_stated_order_is_never_used(tmp_path):
    result = analyze(saved(tmp_path, {"order": 12, "counts": PEAKS}), 21, 2)
    assert (result.order, result.factors, result.evidence.verdict) == (6, [3, 7], "signal")
    assert result.other_bit_order is None
    assert analyze(saved(tmp_path, {"order": 6, "counts": {"0000": 99}}), 21, 2).order is None


@pytest.mark.parametrize("trial_outcomes", [2, 100])
def test_the_other_bit_order_is_reported_but_not_taken(tmp_path, monkeypatch, trial_outcomes):
    monkeypatch.setattr("shor_qiskit.workflows.analyze._TRIAL_OUTCOMES", trial_outcomes)
    path = saved(tmp_path, {key[::-1]: count for key, count in PEAKS.items()})
    result = analyze(path, 21, 2)
    assert result.evidence.peak_share < 0.7
    assert result.other_bit_order.evidence.peak_share == 1
    assert "try with reverse_bits=True" in str(result)
    assert analyze(path, 21, 2, reverse_bits=True).other_bit_order is None
    assert "try without" in str(analyze(saved(tmp_path, PEAKS), 21, 2, reverse_bits=True))


def test_noise_gets_no_advice(tmp_path):
    rng = random.Random(1)
    for _ in range(30):
        counts = Counter(format(rng.getrandbits(6), "06b") for _ in range(200))
        assert analyze(saved(tmp_path, counts), 21, 2).other_bit_order is None


def test_the_top_of_a_list_of_noise_is_no_signal(tmp_path):
    top = {"0100": 70, "1000": 70, "1100": 70}
    result = analyze(saved(tmp_path, {"shots": 1000, "counts_top10": top}), 15, 7)
    assert (result.shots, result.evidence.verdict) == (1000, "noise")


def test_probabilities_need_shots_for_a_verdict(tmp_path):
    path = saved(tmp_path, dict.fromkeys(PEAKS, 1 / 6))
    assert analyze(path, 21, 2).evidence.verdict == "inconclusive"
    assert analyze(path, 21, 2, shots=600).evidence.verdict == "signal"
