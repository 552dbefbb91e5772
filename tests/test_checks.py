import pytest

from shor_qiskit.checks import check_phase_bits
from shor_qiskit.cli.main import main


@pytest.mark.parametrize(
    "command", ["order 21 --base 2", "factor 21", "dlog 7 --base 3 --target 2"]
)
def test_needless_phase_bits_are_refused_before_any_circuit(capsys, command):
    assert main(f"{command} --phase-bits 10000".split()) == 2
    assert "--phase-bits must be at most 2,048" in capsys.readouterr().err


def test_a_large_modulus_may_have_them():
    assert check_phase_bits(10_000, 2**4095 + 1) == 10_000
