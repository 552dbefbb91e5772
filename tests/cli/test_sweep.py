import csv
import json

import pytest

from shor_qiskit.cli.main import main


def test_local_processes_fill_and_resume_a_table(tmp_path, capsys):
    path = tmp_path / "orders.csv"
    command = ["sweep", "5-9:2", "15", "--base", "2,3", "--seed", "1", "-o", str(path)]
    assert main([*command, "--workers", "1"]) == 0
    assert "6 ok, 2 refused" in capsys.readouterr().out
    table = path.read_text()
    orders = [row["order"] for row in csv.DictReader(table.splitlines())]
    assert orders == ["4", "4", "3", "6", "6", "", "4", ""]

    assert main([*command, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["resumed"] == 8
    assert path.read_text() == table


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["21-15"], "count upwards"),
        (["15-x"], "integer"),
        (["15", "--backend", "aer,ibm_fez"], "paid"),
        (["15", "--base", "all", "2"], "not both"),
        (["15", "--scheduler", ""], "HOST:PORT"),
    ],
)
def test_bad_arguments(tmp_path, capsys, arguments, cause):
    assert main(["sweep", *arguments, "-o", str(tmp_path / "table.csv")]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
