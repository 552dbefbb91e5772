import io

import pytest

from shor_qiskit import factor, recover_order


@pytest.mark.parametrize(
    ("encoding", "times", "near"), [("utf-8", "×", "≈"), ("cp1252", "×", "~"), ("ascii", "x", "~")]
)
def test_results_print_in_any_encoding(monkeypatch, encoding, times, near):
    monkeypatch.setattr("sys.stdout", output := io.TextIOWrapper(io.BytesIO(), encoding))
    result = recover_order({5461: 1}, 91, 4, phase_bits=14)
    print(factor(21, seed=1, base=2), result, result.evidence, flush=True)
    printed = output.buffer.getvalue().decode(encoding)
    assert f"3 {times} 7" in printed
    assert f"{near} 1/3" in printed
    assert "?" not in printed
