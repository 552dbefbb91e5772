import json

import pytest

from shor_qiskit.cli.main import main


def test_a_ten_bit_logarithm(capsys):
    assert main(["dlog", "1019", "--base", "2", "--target", "550", "--seed", "1", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert pow(2, result["exponent"], 1019) == 550
    assert result["exponent"] < result["order"] == 1018


@pytest.mark.parametrize(
    ("modulus", "base", "target", "exponent", "ran"),
    [
        (7, 2, 3, None, True),
        (15, 2, 11, None, True),
        (15, 2, 5, None, False),
        (7, 1, 3, None, False),
        (7, 1, 1, 0, False),
        (7, 3, 1, 0, False),
        (15, 2, 8, 3, True),
    ],
)
def test_exit_status(modulus, base, target, exponent, ran, capsys):
    status = main(f"dlog {modulus} --base {base} --target {target} --seed 1 --json".split())
    result = json.loads(capsys.readouterr().out)
    assert (status, result["exponent"], result["shots"] > 0) == (exponent is None, exponent, ran)


def test_account_and_plot(tmp_path, capsys):
    command = "dlog 7 --base 3 --target 5 --order 6 --shots 50 --seed 1 --plot"
    assert main([*command.split(), str(tmp_path / "phases.svg")]) == 0
    text = capsys.readouterr().out
    assert "modulo 7 is 5." in text
    assert "3^5 mod 7 = 5" in text
    assert "ideal peaks" in (tmp_path / "phases.svg").read_text()


def test_a_bad_plot_name_is_refused_first(capsys):
    assert main(["dlog", "7", "--base", "3", "--target", "5", "--plot", "phases.doc"]) == 2
    assert capsys.readouterr().out == ""


def test_compile_takes_a_target(capsys):
    sizes = []
    for order in ("", "--order 6"):
        assert main(f"compile 7 --base 3 --target 5 {order} --json".split()) == 0
        sizes.append(json.loads(capsys.readouterr().out)["two_qubit_gates"])
    assert sizes[0] > sizes[1] > 0
