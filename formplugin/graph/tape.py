"""Straight-line programs over complex numbers: the one description of the arithmetic.

Balls, NumPy, the C interpreter and exported code all run the same tapes. `writer` makes them.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from symengine import Expr

from formplugin.integrand.formula import Part

ALONE = -1  # stands for the second factor of a term that has only one


class Constant(NamedTuple):
    real: Fraction
    imag: Fraction


class Sum(NamedTuple):
    """The sum of sign * slot * slot over one term or more. The sign is 1 or -1."""

    terms: tuple[tuple[int, int, int], ...]


class Inverse(NamedTuple):
    operand: int
    source: Expr  # the denominator as the formula has it, for messages


class Root(NamedTuple):
    """The principal square root; +i times a positive number on the negative axis."""

    operand: int


class Logarithm(NamedTuple):
    """The principal one; its imaginary part is +π on the negative axis."""

    operand: int


class Dilogarithm(NamedTuple):
    """The principal one; that of x − i0 for x > 1."""

    operand: int


class Conjugate(NamedTuple):
    operand: int


class Larger(NamedTuple):
    """1 if the first is larger in size than the second, else 0. Near a tie either will do."""

    operands: tuple[int, ...]


class Integral(NamedTuple):
    """Fills three slots with the orders of the program's scalar integral of this number."""

    operands: tuple[int, ...]  # its arguments
    number: int


class Call(NamedTuple):
    """Fills a slot with each output of the kernel."""

    operands: tuple[int, ...]  # its inputs
    kernel: Tape
    part: Part | None = None  # whose formula the kernel is, for messages
    checkpoint: bool = False  # whether it just passes on the tensor integrals of a topology


class Further(Enum):
    """Stands for each further slot of a step that fills several."""

    SLOT = 0


FURTHER = Further.SLOT

Unary: TypeAlias = Inverse | Root | Logarithm | Dilogarithm | Conjugate
Step: TypeAlias = Constant | Sum | Unary | Larger | Integral | Call | Further


def operands(step: Step) -> Sequence[int]:
    if type(step) is Sum:
        return [slot for _, a, b in step.terms for slot in (a, b) if slot != ALONE]
    return [step.operand] if isinstance(step, Unary) else getattr(step, "operands", ())


def is_checkpoint(step: Step) -> bool:
    return type(step) is Call and step.checkpoint


def width(step: Step) -> int:
    """The number of slots that it fills."""
    return len(step.kernel.outputs) if type(step) is Call else 3 if type(step) is Integral else 1


@dataclass(frozen=True, eq=False)
class Tape:
    """The first `inputs` slots are given, and each step fills the next from those before it."""

    inputs: int
    steps: tuple[Step, ...]
    outputs: tuple[int, ...]  # slots; one may appear twice, or be an input
    variants: dict[Any, Any] = field(default_factory=dict, repr=False)  # tapes made from this one

    @cached_property
    def operations(self) -> int:
        """How many terms, inverses and roots one run computes, with those of its calls."""
        count = 0
        for step in self.steps:
            if type(step) is Sum:
                count += len(step.terms)
            elif type(step) is Call:
                count += step.kernel.operations
            else:
                count += isinstance(step, Unary)
        return count

    def only(self, wanted: bytes) -> tuple[Tape, list[int]]:
        """The tape for the outputs whose byte is not zero, and the inputs that it still reads."""
        if wanted not in self.variants:
            outputs = [slot for slot, byte in zip(self.outputs, wanted, strict=True) if byte]
            self.variants[wanted] = pruned([None] * self.inputs + [*self.steps], outputs, ALONE)
        return self.variants[wanted]

    def __reduce__(self) -> tuple[object, ...]:
        return Tape, (self.inputs, self.steps, self.outputs)


def pruned(
    steps: Sequence[Step | None], outputs: Sequence[int], alone: int, inputs: Sequence[int] = ()
) -> tuple[Tape, list[int]]:
    """The tape of those steps that the outputs need, and its inputs in their old numbers.

    An input is a step None. Those of `inputs` are kept in any case. `alone` stands for `ALONE`.
    """
    live, calls = needed(steps, outputs, alone)
    for value in inputs:
        live[value] = True
    kept = [value for value, is_live in enumerate(live) if is_live]
    inputs = [value for value in kept if steps[value] is None]
    kept = [value for value in kept if steps[value] is not None]
    slots = [ALONE] * len(steps)
    for slot, value in enumerate(inputs + kept):
        slots[value] = slot
    new = tuple([renumbered(calls.get(value) or steps[value], slots, alone) for value in kept])
    return Tape(len(inputs), new, tuple([slots[value] for value in outputs])), inputs


def renumbered(step: Any, slots: Sequence[int] | Mapping[int, int], alone: int) -> Step:
    if type(step) is Sum:
        terms = [(s, slots[a], ALONE if b == alone else slots[b]) for s, a, b in step.terms]
        return Sum(tuple(terms))
    if isinstance(step, Unary):
        return step._replace(operand=slots[step.operand])
    if step is FURTHER or type(step) is Constant:
        return step
    return step._replace(operands=tuple([slots[x] for x in step.operands]))


def needed(
    steps: Sequence[Step | None], outputs: Sequence[int], alone: int
) -> tuple[bytearray, dict[int, Call]]:
    """Which slots are read, and each call cut down to these, under the first of them."""
    live, calls = bytearray(len(steps)), {}
    for value in outputs:
        live[value] = True
    for value in range(len(steps) - 1, -1, -1):
        step = steps[value]
        if type(step) is Sum:
            if live[value]:
                for _, a, b in step.terms:
                    live[a] = True
                    if b != alone:
                        live[b] = True
        elif step is not None and step is not FURTHER:
            wanted = bytes(live[value : value + width(step)])
            if 1 not in wanted:
                continue
            if type(step) is Call:
                kernel, read = step.kernel.only(wanted)
                given = tuple([step.operands[i] for i in read])
                step = Call(given, kernel, step.part, step.checkpoint)
                calls[value + wanted.index(1)] = step
            elif type(step) is Integral:
                live[value : value + 3] = b"\1\1\1"
            for operand in operands(step):
                live[operand] = True
    return live, calls
