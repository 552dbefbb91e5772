import io
import json
import os

import pytest

from shor_qiskit.cli.main import main

PROBLEM = ["--modulus", "15", "--base", "7"]


def pipe(monkeypatch, text):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


def test_own_output_reads_back(monkeypatch, capsys, tmp_path):
    pipe(monkeypatch, "0000,9\n0100,12\n1000,8\n1100,11")
    assert main(["analyze", "-", *PROBLEM, "--json", "--plot", str(tmp_path / "a.png")]) == 0
    first = capsys.readouterr().out
    result = json.loads(first)
    assert [result[key] for key in ("order", "factors", "shots", "phase_bits")] == [
        4,
        [3, 5],
        40,
        4,
    ]
    assert result["evidence"]["verdict"] == "inconclusive"
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")

    pipe(monkeypatch, first)
    assert main(["analyze", "-", *PROBLEM, "--json", "--run", "1"]) == 0
    assert capsys.readouterr().out == first


def test_zeros_give_no_order(monkeypatch, capsys):
    pipe(monkeypatch, '{"0000": 100}')
    assert main(["analyze", "-", *PROBLEM]) == 1
    assert "No order" in capsys.readouterr().out


def test_advice_and_notes_stay_out_of_json(monkeypatch, capsys):
    pipe(monkeypatch, "0,90\n10,120\n1,80\n11,110")
    options = ["--phase-bits", "4", "--keys", "binary", "--json"]
    main(["analyze", "-", *PROBLEM, *options])
    output = capsys.readouterr()
    assert json.loads(output.out)["other_bit_order"]["order"] == 4
    assert "--reverse-bits" in output.err


def test_a_bad_plot_name_is_refused_before_reading(capsys, tmp_path):
    assert main(["analyze", str(tmp_path / "missing"), *PROBLEM, "--plot", "a.doc"]) == 2
    assert ".png" in capsys.readouterr().err


OWN = {
    "order 21 --base 2 --phase-bits 6": ("order", 6),
    "order 21 --base 2 --phase-bits 6 --up-to-sign": ("order", 6),
    "order 11 --base 2 --phase-bits 6 --up-to-sign": ("period", 5),
    "factor 21 --base 2 --phase-bits 6": ("factors", [3, 7]),
    "factor 21 --base 2 --algorithm ekera-hastad": ("factors", [3, 7]),
    "dlog 5 --base 2 --target 4": ("exponent", 2),
    "dlog 7 --base 2 --target 4 --order 6": ("exponent", 2),
    "dlog --curve 13,0,7 --base 11,5 --target 11,8 --order 7": ("exponent", 6),
}


@pytest.mark.parametrize("command", OWN)
def test_own_results_need_no_flags(monkeypatch, capsys, tmp_path, command):
    assert main([*command.split(), "--shots", "200", "--seed", "1", "--json"]) == 0
    pipe(monkeypatch, printed := capsys.readouterr().out)
    ran = json.loads(printed).get("runs", [json.loads(printed)])[-1]
    plot = ["--plot", str(tmp_path / "a.svg")] * ("dlog 7" in command or "ekera" in command)
    assert main(["analyze", "-", "--json", *plot]) == 0
    result = json.loads(capsys.readouterr().out)
    key, answer = OWN[command]
    assert (result[key], result["notes"]) == (answer, [])
    assert [result[key] for key in ("counts", "shots", "evidence")] == [
        ran[key] for key in ("counts", "shots", "evidence")
    ]
    assert (tmp_path / "a.svg").exists() == bool(plot)

    # The bare counts give the same, once the flags say what they are of.
    pipe(monkeypatch, json.dumps(ran["counts"]))
    flags = command.split()[1:]
    assert main(["analyze", "-", "--json", *["--modulus"] * flags[0].isdigit(), *flags]) == 0
    assert json.loads(capsys.readouterr().out)["evidence"] == ran["evidence"]


def test_other_files_need_the_problem(monkeypatch, capsys):
    pipe(monkeypatch, '{"0100": 9}')
    assert main(["analyze", "-", "--base", "7"]) == 2
    assert "give --modulus" in capsys.readouterr().err


def test_a_frame_of_shots(monkeypatch, capsys):
    pipe(monkeypatch, ",exponent\n0,64\n1,192\n2,128\n3,64")
    assert main(["analyze", "-", *PROBLEM, "--phase-bits", "8", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["shots"], result["order"]) == (4, 4)


def test_a_terminal_is_prompted_and_ends_at_the_first_ctrl_d(monkeypatch, capsys):
    keyboard, terminal = pytest.importorskip("pty").openpty()
    # Whatever follows the first Ctrl-D would be a second set of counts.
    os.write(keyboard, b'{"0100": 9}\n\x04{"1000": 1}\n\x04\x04\x04')
    with open(terminal) as stdin:
        monkeypatch.setattr("sys.stdin", stdin)
        assert main(["analyze", "-", *PROBLEM]) == 0
    os.close(keyboard)
    output = capsys.readouterr()
    assert "press Ctrl-D" in output.err
    assert "9 shots" in output.out
