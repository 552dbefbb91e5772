import pytest

from shor_qiskit.backends.ibm import client
from shor_qiskit.cli.main import main


@pytest.mark.parametrize("installed", ["0.43.1", "0.5.2", "0.520.0"])
@pytest.mark.parametrize(
    "command", ["order 15 --base 7 --backend ibm_fez", "fetch job1", "cancel job1", "jobs"]
)
def test_a_client_that_was_not_tested_is_refused_when_it_is_needed(
    installed, command, monkeypatch, capsys
):
    monkeypatch.setattr(client, "version", lambda _: installed)
    assert main(command.split()) == 2
    assert f"needs qiskit-ibm-runtime 0.52, but {installed} is" in capsys.readouterr().err
    assert main(["jobs", "--offline"]) == 0
