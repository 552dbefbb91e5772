from pathlib import Path

import pytest
from qiskit import qasm3

from shor_qiskit import SparseSampler
from shor_qiskit.compiler.lowering import lower
from tests.builders.distributions import assert_fits, ideal, stock_counts

GALLERY = Path(__file__).parent.parent / "circuits"


@pytest.mark.parametrize("form", ["logical", "routed"])
@pytest.mark.parametrize(("modulus", "base"), [(15, 7), (21, 2), (35, 2), (91, 4)])
def test_circuits_load_and_give_the_ideal_distribution(modulus, base, form):
    circuit = qasm3.load(GALLERY / f"n{modulus}-a{base}-{form}.qasm")
    if form == "routed":
        assert f"| {circuit.count_ops()['cz']:,} |" in (GALLERY / "README.md").read_text("utf-8")
    if modulus < 35:
        assert_fits(stock_counts(lower(circuit), 300), modulus, base)
        return
    # These are too slow for many shots, but a random outcome hardly ever passes.
    (result,) = SparseSampler(seed=1).run([circuit], shots=2).result()
    probabilities = ideal(modulus, base, 2 * modulus.bit_length())
    assert all(probabilities[y] > 1e-3 for y in result.data.outcome.get_int_counts())


def test_the_gallery_is_small():
    assert sum(path.stat().st_size for path in GALLERY.iterdir()) < 5_000_000
