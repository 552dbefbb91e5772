import json

import pytest
from qiskit import qasm3, qpy

from shor_qiskit import InputError, compile_order_finding, export_circuit
from shor_qiskit.cli.main import main
from tests.builders.distributions import assert_fits, stock_counts


@pytest.fixture(scope="module")
def routed():
    return compile_order_finding(7, 3, phase_bits=4, backend="fake_fez", layout="recycled")


def test_files_reload_in_stock_qiskit_and_give_the_same_counts(routed, tmp_path):
    export_circuit(routed, tmp_path / "a.qpy")
    export_circuit(routed, tmp_path / "a.qasm")
    with open(tmp_path / "a.qpy", "rb") as file:
        (saved,) = qpy.load(file)
    counts = stock_counts(routed.circuit, 400)
    assert_fits(counts, 7, 3)
    assert stock_counts(saved, 400) == counts
    assert stock_counts(qasm3.load(tmp_path / "a.qasm"), 400) == counts


def test_drawings(routed, tmp_path):
    export_circuit(routed, tmp_path / "blocks.txt", view="blocks")
    assert "×3 mod 7" in (tmp_path / "blocks.txt").read_text()
    export_circuit(routed, tmp_path / "gates.txt", view="gates")
    assert "√X" in (tmp_path / "gates.txt").read_text()
    export_circuit(routed, tmp_path / "blocks.png", view="blocks")
    assert (tmp_path / "blocks.png").read_bytes().startswith(b"\x89PNG")
    export_circuit(routed, tmp_path / "chip.svg", view="chip")
    assert f"fake_fez: {routed.report.qubits} qubits" in (tmp_path / "chip.svg").read_text()


@pytest.mark.parametrize(
    ("name", "view", "words"),
    [("a.doc", None, "must end in"), ("no/a.qpy", None, "folder"), ("a.qasm", "chip", "picture")],
)
def test_bad_paths(routed, tmp_path, name, view, words):
    with pytest.raises(InputError, match=words):
        export_circuit(routed, tmp_path / name, view=view)
    assert not list(tmp_path.iterdir())


def test_command(tmp_path, capsys):
    assert main(["compile", "15", "--base", "7", "--json", "-o", str(tmp_path / "a.qasm")]) == 0
    report = json.loads(capsys.readouterr().out)
    circuit = qasm3.load(tmp_path / "a.qasm")
    assert report["two_qubit_gates"] == circuit.count_ops()["cz"]
    assert {"method", "layout", "qubits", "two_qubit_depth", "depth"} < report.keys()
    assert main(["compile", "15", "--base", "7", "--compare", "-o", "a.qasm"]) == 2


def test_openqasm_2_from_python(tmp_path):
    compiled = compile_order_finding(15, 7, layout="full")
    export_circuit(compiled, tmp_path / "a.qasm", qasm=2)
    assert (tmp_path / "a.qasm").read_text().startswith("OPENQASM 2.0;")
    with pytest.raises(InputError, match="qasm=2 is for"):
        export_circuit(compiled, tmp_path / "a.qpy", qasm=2)
