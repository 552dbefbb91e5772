import json
import math
from random import Random

import pytest
from sympy import Rational, continued_fraction, continued_fraction_convergents, n_order

from shor_qiskit import InputError, LimitError, decode_outcome
from shor_qiskit.cli.main import main


def sympy_convergents(outcome, bits):
    terms = continued_fraction(Rational(outcome, 2**bits))
    return terms, [[each.p, each.q] for each in continued_fraction_convergents(terms)]


def test_the_expansion_is_sympys():
    source = Random(1)
    for bits in (1, 2, 9, 40, 200):
        for outcome in (0, 2**bits - 1, *(source.getrandbits(bits) for _ in range(5))):
            result = decode_outcome(outcome, bits)
            assert (result.terms, result.convergents) == sympy_convergents(outcome, bits)
            assert result.order is result.factors is None


@pytest.mark.parametrize(("modulus", "base"), [(21, 2), (33, 2), (21, 4), (15, 7), (20, 3)])
def test_every_outcome_by_the_textbooks_rules(modulus, base):
    order = n_order(base, modulus)
    root = pow(base, order // 2, modulus)
    for outcome in range(256):
        result = decode_outcome(outcome, 8, modulus=modulus, base=base, textbook=True)
        passes = any(q < modulus and q % order == 0 for _, q in result.convergents)
        assert result.order == (order if passes else None)
        if passes and order % 2 == 0:
            assert result.gcds == [math.gcd(root - 1, modulus), math.gcd(root + 1, modulus)]
        assert bool(result.factors) == (passes and (modulus, base) not in [(33, 2), (21, 4)])
        assert str(result)


def test_going_beyond_the_textbook_is_said():
    result = decode_outcome(171, 9, modulus=21, base=2)
    assert (result.order, result.factors) == (6, [3, 7])
    assert "fails: 2^3 mod 21 = 8" in str(result)
    assert "a textbook would measure again" in str(result)
    assert "textbook" not in str(decode_outcome(427, 9, modulus=21, base=2))
    assert decode_outcome(0, 9, modulus=21, base=2).order is None
    assert decode_outcome(0, 9, modulus=21, base=1).order == 1


def test_a_long_expansion_shows_the_convergent_that_passes():
    modulus, base = 2**89 - 1, 3
    outcome = (3**50 + 2 << 178) // (order := int(n_order(base, modulus)))
    result = decode_outcome(outcome, 178, modulus=modulus, base=base)
    assert result.order == order
    assert len(result.convergents) > 50 > len(str(result).splitlines())
    assert "…" in str(result)
    assert "too large" in str(result)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((512, 9), {}, "from 0 to 511, got 512"),
        (("0101", 9), {}, "string of 9 bits"),
        ((0.5, 9), {}, "must be an integer"),
        ((1, 0), {}, "phase_bits must be at least 1"),
        ((1, 9), {"base": 2}, "base needs a modulus"),
        ((1, 9), {"base": 7, "modulus": 21}, "share the factor 7"),
        ((1, 9), {"textbook": "no"}, "True or False"),
    ],
)
def test_bad_input(arguments, options, message):
    with pytest.raises(InputError, match=message):
        decode_outcome(*arguments, **options)


def test_too_wide_an_outcome_is_refused():
    with pytest.raises(LimitError, match="8,192"):
        decode_outcome(1, 10**12)


@pytest.mark.parametrize("outcome", ["427", "0x1ab", "110101011"])
def test_the_command(outcome, capsys):
    assert main(f"decode {outcome} --phase-bits 9 --modulus 21 --base 2 --json".split()) == 0
    told = json.loads(capsys.readouterr().out)
    assert told["convergents"] == [[0, 1], [1, 1], [5, 6], [211, 253], [427, 512]]
    assert (told["order"], told["gcds"], told["factors"]) == (6, [7, 3], [3, 7])


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ("427 --phase-bits 9", 0, "427 = 5 × 85 + 2"),
        ("427 --phase-bits 9 --modulus 21", 0, "too large"),
        ("10 --phase-bits 4", 0, "10/16"),
        ("0010 --phase-bits 4", 0, " 2/16"),
        ("0010 --phase-bits 5", 2, "looks like 4 bits"),
        ("ten --phase-bits 5", 2, "must be an integer"),
        ("171 --phase-bits 9 --modulus 21 --base 2 --textbook", 1, "measure another"),
        ("171 --phase-bits 9 --base 2", 2, "--base needs a --modulus"),
    ],
)
def test_statuses(arguments, status, said, capsys):
    assert main(["decode", *arguments.split()]) == status
    assert said in "".join(capsys.readouterr())
