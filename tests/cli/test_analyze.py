import io
import json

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
