import json
import subprocess
import sys

import pytest

from shor_qiskit import InputError, compile_order_finding, factor, find_order, submit
from shor_qiskit.cli.main import COMMANDS, build_parser, main


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples_that_parse(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    examples = capsys.readouterr().out.partition("examples:\n")[2].splitlines()
    assert examples
    for example in examples:
        arguments = example.partition("#")[0].rpartition("|")[2].split()[1:]
        assert build_parser(arguments).parse_args(arguments).command == arguments[0]


def test_shared_options_are_accepted_everywhere(capsys):
    assert main(["estimate", "91", "--seed", "1", "--yes", "--shots", "5", "--json"]) == 0
    output, notes = capsys.readouterr()
    assert json.loads(output)["estimates"]
    assert notes == "warning: --shots has no effect on this command\n"


@pytest.mark.parametrize("options", [{"target": 1}, {"target": 3, "order": 6}])
def test_no_job_is_sent_for_a_classical_logarithm(options):
    with pytest.raises(InputError, match="no job is needed"):
        submit(7, 2, backend="ibm_nowhere", **options)


@pytest.mark.parametrize(
    ("command", "call", "flag", "argument"),
    [
        (
            "order 21 --base 2 --phase-bits 0",
            lambda: find_order(21, 2, phase_bits=0),
            "--phase-bits must",
            "phase_bits must",
        ),
        (
            "factor 15 --max-memory 0",
            lambda: factor(15, max_memory=0),
            "--max-memory must",
            "max_memory must",
        ),
        ("factor 0x10000000001", lambda: factor(2**40 + 1), "with --max-memory", "with max_memory"),
        (
            "compile 21 --base 2 --order 6",
            lambda: compile_order_finding(21, 2, order=6),
            "--order needs a --target",
            "order needs a target",
        ),
    ],
)
def test_commands_name_flags_and_functions_name_arguments(command, call, flag, argument, capsys):
    assert main(command.split()) == 2
    assert flag in capsys.readouterr().err
    with pytest.raises(InputError, match=argument) as raised:
        call()
    assert "--" not in str(raised.value)


def test_help_and_decoding_do_not_load_qiskit():
    script = """
import sys
from shor_qiskit import analyze, recover_order
from shor_qiskit.cli.main import COMMANDS, build_parser
for command in COMMANDS:
    build_parser([command])
recover_order({"010": 5}, 15, 7)
sys.exit("qiskit" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
