import json

import pytest

from shor_qiskit import InputError, submit
from shor_qiskit.cli.main import COMMANDS, build_parser, main


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples_that_parse(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    examples = capsys.readouterr().out.partition("examples:\n")[2].splitlines()
    assert examples
    for example in examples:
        arguments = example.partition("#")[0].rpartition("|")[2].split()[1:]
        assert build_parser(arguments).parse_args(arguments).run


def test_shared_options_are_accepted_everywhere(capsys):
    assert main(["estimate", "91", "--seed", "1", "--yes", "--shots", "5", "--json"]) == 0
    output, notes = capsys.readouterr()
    assert json.loads(output)["estimates"]
    assert notes == "warning: --shots has no effect on this command\n"


@pytest.mark.parametrize("made_by", ["dlog 7 --target 5", "factor 35 --algorithm ekera-hastad"])
def test_analyze_does_not_take_a_logarithm_for_order_finding(made_by, tmp_path, capsys):
    main([*made_by.split(), "--base", "3", "--shots", "20", "--seed", "1", "--json"])
    (path := tmp_path / "run.json").write_text(capsys.readouterr().out)
    assert main(["analyze", str(path), "--modulus", made_by.split()[1], "--base", "3"]) == 2
    assert "not of order finding" in capsys.readouterr().err


@pytest.mark.parametrize("options", [{"target": 1}, {"target": 3, "order": 6}])
def test_no_job_is_sent_for_a_classical_logarithm(options):
    with pytest.raises(InputError, match="no job is needed"):
        submit(7, 2, backend="ibm_nowhere", **options)
