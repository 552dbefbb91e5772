"""The conditions of `if_test`: their value, and whether they are just a parity of bits."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from qiskit.circuit import ClassicalRegister, Clbit
from qiskit.circuit.classical import expr, types

from shor_qiskit.checks import brief
from shor_qiskit.errors import InputError

Evaluate = Callable[[int], Any]

_Op = expr.Binary.Op
_BINARY: dict[Any, Callable[[Any, Any], Any]] = {
    _Op.BIT_AND: operator.and_,
    _Op.BIT_OR: operator.or_,
    _Op.BIT_XOR: operator.xor,
    _Op.LOGIC_AND: operator.and_,
    _Op.LOGIC_OR: operator.or_,
    _Op.EQUAL: operator.eq,
    _Op.NOT_EQUAL: operator.ne,
    _Op.LESS: operator.lt,
    _Op.LESS_EQUAL: operator.le,
    _Op.GREATER: operator.gt,
    _Op.GREATER_EQUAL: operator.ge,
    _Op.SHIFT_RIGHT: operator.rshift,
    _Op.ADD: operator.add,
    _Op.SUB: operator.sub,
    _Op.MUL: operator.mul,
}


class Condition(NamedTuple):
    """A test of `clbits`. `test` takes an integer whose bit i is the value of `clbits[i]`."""

    clbits: tuple[int, ...]
    test: Evaluate
    #: If the test is an XOR of bits or its negation, a mask of the positions in that XOR.
    parity: int | None

    def holds(self, memory: int) -> bool:
        """The result when classical bit i has the value of bit i of `memory`."""
        return bool(self.test(sum((memory >> bit & 1) << i for i, bit in enumerate(self.clbits))))

    def moved(self, clbits: Sequence[int]) -> "Condition":
        """The same test with bit i moved to `clbits[i]`."""
        return Condition(tuple(clbits[bit] for bit in self.clbits), self.test, self.parity)


def read_condition(condition: Any, index_of: Mapping[Clbit, int]) -> Condition:
    """Translate a Qiskit condition: a bit or register with a value, or an expression."""
    if not isinstance(condition, expr.Expr):
        target, wanted = condition
        bits = [target] if isinstance(target, Clbit) else target
        parity = 1 if len(bits) == 1 and wanted in (0, 1) else None
        return Condition(tuple(index_of[bit] for bit in bits), lambda v: v == wanted, parity)
    positions: dict[Clbit, int] = {}
    test, mask = _translate(condition, positions)
    return Condition(tuple(index_of[bit] for bit in positions), test, mask)


def _translate(node: Any, positions: dict[Clbit, int]) -> tuple[Evaluate, int | None]:
    """The function that a node computes, and its parity mask if it has one."""
    if node.type.kind not in (types.Bool, types.Uint):
        raise _unsupported(node)
    width = node.type.width if node.type.kind is types.Uint else 1
    full = (1 << width) - 1
    if isinstance(node, expr.Value):
        constant = int(node.value)
        return (lambda v: constant), (0 if constant < 2 else None)
    if isinstance(node, expr.Var) and isinstance(node.var, Clbit | ClassicalRegister):
        bits = [node.var] if isinstance(node.var, Clbit) else node.var
        places = [positions.setdefault(bit, len(positions)) for bit in bits]
        mask = 1 << places[0] if len(places) == 1 else None
        return (lambda v: sum((v >> place & 1) << i for i, place in enumerate(places))), mask
    if isinstance(node, expr.Index):
        register = getattr(node.target, "var", None)
        at = node.index.value if isinstance(node.index, expr.Value) else None
        if isinstance(register, ClassicalRegister) and at is not None and at < len(register):
            return _translate(expr.lift(register[at]), positions)
        whole, index = _translate(node.target, positions)[0], _translate(node.index, positions)[0]
        return (lambda v: whole(v) >> index(v) & 1), None
    if isinstance(node, expr.Cast):
        inner, mask = _translate(node.operand, positions)
        if node.type.kind is types.Bool:
            return (lambda v: inner(v) != 0), mask
        return (lambda v: inner(v) & full), mask
    if isinstance(node, expr.Unary) and node.op.name != "NEGATE":
        inner, mask = _translate(node.operand, positions)
        return (lambda v: inner(v) ^ full), (mask if width == 1 else None)
    if isinstance(node, expr.Binary):
        left, left_mask = _translate(node.left, positions)
        right, right_mask = _translate(node.right, positions)
        if node.op is _Op.SHIFT_LEFT:
            return (lambda v: left(v) << min(right(v), width) & full), None
        apply = _divide if node.op is _Op.DIV else _BINARY[node.op]
        mask = None
        linear = node.op in (_Op.BIT_XOR, _Op.EQUAL, _Op.NOT_EQUAL)
        if linear and left_mask is not None and right_mask is not None:
            mask = left_mask ^ right_mask
        return (lambda v: apply(left(v), right(v)) & full), mask
    raise _unsupported(node)


def _divide(dividend: int, divisor: int) -> int:
    if divisor == 0:
        raise InputError(f"a condition in the circuit divides {dividend} by zero")
    return dividend // divisor


def _unsupported(node: Any) -> InputError:
    return InputError(
        "the sparse simulator evaluates conditions on classical bits, registers and unsigned "
        f"integers only, got {brief(node)}"
    )
