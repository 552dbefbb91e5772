import json

import pytest

from shor_qiskit.cli.main import main

ORDER_KEYS = {
    *("modulus", "base", "order", "factors", "phase_bits", "shots", "counts"),
    *("backend", "method", "layout", "qubits", "evidence"),
}


@pytest.fixture
def shor(capsys):
    def run(command, *more):
        status = main([*command.split(), *map(str, more)])
        return status, *capsys.readouterr()

    return run


def test_factor_tells_each_step_and_repeats_with_a_seed(shor):
    status, text, _ = shor("factor 21 --base 2 --seed 1")
    assert status == 0
    for step in ("qubits", "Outcome", "Fraction", "2^6 mod 21 = 1", "gcd(8 − 1, 21) = 7"):
        assert step in text
    assert text.endswith("\n21 = 3 × 7\n")
    assert shor("factor 21 --base 2 --seed 1")[1] == text


def test_factor_json_holds_one_order_object_for_each_base(shor):
    result = json.loads(shor("factor 15 --seed 1 --json")[1])
    assert result["factors"] == [3, 5]
    (run,) = result["runs"]
    assert run.keys() >= ORDER_KEYS
    assert run["evidence"].keys() >= {"verdict", "p_value", "peak_share", "noise_share"}


def test_a_useless_base_fails_factor_but_not_order(shor):
    status, text, _ = shor("factor 15 --base 14 --seed 1")
    assert status == 1
    assert "a^(r/2) is −1" in text
    status, text, _ = shor("order 15 --base 14 --seed 1 --json")
    assert (status, json.loads(text)["order"]) == (0, 2)


def test_order_exits_with_1_if_the_only_shot_is_zero(shor):
    runs = (shor("order 3 --base 2 --shots 1 --json --seed", seed) for seed in range(20))
    result = json.loads(next(text for status, text, _ in runs if status == 1))
    assert (result["order"], result["counts"]) == (None, {"0000": 1})


@pytest.mark.parametrize("command", ["factor 15 --base 7", "order 15 --base 7"])
def test_plot(shor, tmp_path, command):
    assert shor(command, "--seed", 1, "--plot", tmp_path / "counts.svg")[0] == 0
    assert "<svg" in (tmp_path / "counts.svg").read_text()


@pytest.mark.parametrize("command", ["factor 13", "order 13 --base 1"])
def test_a_classical_answer_has_nothing_to_plot(shor, tmp_path, command):
    status, text, errors = shor(command, "--plot", tmp_path / "counts.svg")
    assert (status, list(tmp_path.iterdir())) == (0, [])
    assert "classical" in text
    assert "nothing to plot" in errors


@pytest.mark.parametrize(
    "command",
    [
        *(f"factor {n}" for n in ("0", "1", "-15", "1.5", "abc", "")),
        pytest.param(f"factor {2**8192}", id="8193 bits"),
        "factor 15 --base 15",
        "factor 15 --plot counts.doc",
        "order 15",
        "order 2 --base 1",
        "order 15 --base 5",
        "order 15 --base 7 --shots 0",
    ],
)
def test_bad_input_gets_one_line_and_status_2(shor, command):
    status, text, errors = shor(command)
    assert (status, text, len(errors.splitlines())) == (2, "", 1)
