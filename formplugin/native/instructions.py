"""Tapes as the interpreter's instructions, with slots that are used again once they are dead."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formplugin.graph.tape import (
    ALONE,
    FURTHER,
    Call,
    Conjugate,
    Constant,
    Dilogarithm,
    Integral,
    Inverse,
    Larger,
    Logarithm,
    Root,
    Step,
    Sum,
    Tape,
    is_checkpoint,
    operands,
    width,
)
from formplugin.native.schedule import scheduled

Instruction: TypeAlias = tuple[int, ...]


class Operation(IntEnum):
    """c/program.h says what each takes."""

    END, CONSTANT, SUMS, INVERSE, ROOT, CONJUGATE, LARGER = range(7)
    SPINORS, DOT, LIGHT_DOT, INTEGRAL, COPY, CALL = range(7, 13)
    LOGARITHM, DILOGARITHM, TOPOLOGY = range(13, 16)


_OPERATIONS = {
    Inverse: Operation.INVERSE,
    Root: Operation.ROOT,
    Logarithm: Operation.LOGARITHM,
    Dilogarithm: Operation.DILOGARITHM,
    Conjugate: Operation.CONJUGATE,
    Larger: Operation.LARGER,
}


class Routine(NamedTuple):
    """A kernel in the code."""

    place: int
    first: int  # the slot from which on it takes its inputs; it leaves these as they are
    outputs: list[int]


def addition(slot: int, terms: Sequence[tuple[int, int, int]]) -> Instruction:
    """The sum of sign * slot * slot, whose terms are grouped by their form."""
    groups: tuple[list[int], ...] = [], [], [], []
    for sign, a, b in terms:
        if b == ALONE:
            groups[2 + (sign < 0)].append(a)
        else:
            groups[sign < 0].extend((a, b))
    plus, minus, added, subtracted = groups
    counts = len(plus) // 2, len(minus) // 2, len(added), len(subtracted)
    return (Operation.SUMS, 1, *counts, slot, *plus, *minus, *added, *subtracted)


def encode(instructions: Iterable[Instruction]) -> list[int]:
    """A routine. Sums of one form that follow each other become one instruction."""
    code: list[int] = []
    form, count = None, 0
    for instruction in instructions:
        if instruction[0] != Operation.SUMS:
            code += instruction
            form = None
        elif instruction[2:6] == form:
            code += instruction[6:]
            code[count] += 1
        else:
            form, count = instruction[2:6], len(code) + 1
            code += instruction
    return [*code, Operation.END]


def copying(pairs: Sequence[tuple[int, int]]) -> Instruction:
    """Each pair is a slot and the one that it is to be filled from."""
    return (Operation.COPY, len(pairs), *chain(*pairs))


class Translator:
    """`integral` gives the kind and the number of lines of a scalar integral.

    `topologies` numbers the checkpoints that can be rescued, which it knows by their first value.
    """

    def __init__(
        self, integral: Callable[[int], tuple[int, int]], topologies: Mapping[int, int]
    ) -> None:
        self.constants: dict[Constant, int] = {}
        self.routines: dict[Tape, Routine] = {}
        self._integral, self._topologies = integral, topologies

    def translate(
        self, tape: Tape, inputs: Sequence[int], top: int
    ) -> tuple[list[Instruction], list[int], int]:
        """Instructions that read the slots `inputs`, and write those from `top` on.

        Also returns the slots of the outputs, and the first slot that is not used.
        """
        steps = _merged(tape)
        reads = {value: operands(step) for value, step in steps.items()}
        steps = {value: steps[value] for value in scheduled(steps, reads)}
        uses = Counter(chain(*reads.values(), tape.outputs, range(tape.inputs)))
        slots = dict(enumerate(inputs)) | {ALONE: ALONE}
        given: dict[int, Sequence[int]] = {}  # the values that kernels find in their inputs
        free: list[int] = []
        instructions: list[Instruction] = []
        for value, step in steps.items():
            for place, operand in enumerate(reads[value]):
                uses[operand] -= 1
                if not uses[operand] and is_checkpoint(step):
                    slots[value + place] = slots[operand]  # which saves a copy
                elif not uses[operand]:
                    free.append(slots[operand])
            for filled in range(value, value + width(step)):
                if filled in slots:
                    continue
                if free and type(step) is not Integral:
                    slots[filled] = free.pop()  # the latest is the likeliest to be in the cache
                else:
                    slots[filled], top = top, top + 1
            if is_checkpoint(step):
                instructions += self._checkpoint(reads[value], value, slots)
            elif type(step) is Call:
                instructions += self._call(step, value, slots, given)
            else:
                instructions.append(self._instruction(step, slots[value], slots))
        return instructions, [slots[value] for value in tape.outputs], top

    def _instruction(self, step: Step, slot: int, slots: Mapping[int, int]) -> Instruction:
        if type(step) is Sum:
            return addition(slot, [(s, slots[a], slots[b]) for s, a, b in step.terms])
        if type(step) is Constant:
            return Operation.CONSTANT, slot, self.constants.setdefault(step, len(self.constants))
        read = [slots[operand] for operand in operands(step)]
        if type(step) is Integral:
            return Operation.INTEGRAL, slot, *self._integral(step.number), *read
        return _OPERATIONS[type(step)], slot, *read

    def _checkpoint(
        self, read: Sequence[int], value: int, slots: Mapping[int, int]
    ) -> Iterator[Instruction]:
        own = [slots[value + place] for place in range(len(read))]
        if pairs := [
            (slot, slots[x]) for slot, x in zip(own, read, strict=True) if slot != slots[x]
        ]:
            yield copying(pairs)
        if value in self._topologies:
            yield Operation.TOPOLOGY, self._topologies[value], len(own), *own

    def _call(
        self, call: Call, value: int, slots: Mapping[int, int], given: dict[int, Sequence[int]]
    ) -> list[Instruction]:
        """An input that the call before has left in place is not copied again."""
        place, first, outputs = self.routines[call.kernel]
        before = given.get(first, ())
        changed = [
            (first + i, slots[operand])
            for i, operand in enumerate(call.operands)
            if i >= len(before) or before[i] != operand
        ]
        for lower in [x for x in given if x < first]:  # its own calls use those
            del given[lower]
        given[first] = call.operands
        results = [(slots[filled], output) for filled, output in enumerate(outputs, value)]
        return [copying(changed), (Operation.CALL, place), copying(results)]


def _merged(tape: Tape) -> dict[int, Step]:
    """The steps by their values. A sum that is only a term of another becomes part of it."""
    uses = Counter(chain(*map(operands, tape.steps), tape.outputs))
    steps: dict[int, Step] = {}
    for value, step in enumerate(tape.steps, tape.inputs):
        if isinstance(step, Sum):
            terms = []
            for sign, a, b in step.terms:
                if b == ALONE and uses[a] == 1 and isinstance(inner := steps.get(a), Sum):
                    terms += [(sign * s, x, y) for s, x, y in inner.terms]
                    del steps[a]
                else:
                    terms.append((sign, a, b))
            step = Sum(tuple(terms))
        if step is not FURTHER:
            steps[value] = step
    return steps


def decode(code: NDArray[np.int32], place: int) -> Iterator[list[int]]:
    """The instructions of the routine at this place, with each sum apart, as `addition` has it."""
    while code[place] != Operation.END:
        operation, count, *head = code[place : place + 6].tolist()
        match operation:
            case Operation.SUMS:
                size = 1 + sum(head) + head[0] + head[1]
                rows = code[place + 6 :][: count * size].reshape(count, size).tolist()
                yield from ([operation, 1, *head, *row] for row in rows)
                place += 6 + count * size
                continue
            case Operation.COPY:
                size = 2 + 2 * count
            case Operation.CALL:
                size = 2
            case Operation.TOPOLOGY:
                size = 3 + head[0]
            case Operation.INTEGRAL:
                size = 4 + head[1] * (head[1] + 1) // 2
            case _:
                size = 3 + (operation in (Operation.DOT, Operation.LIGHT_DOT, Operation.LARGER))
        yield code[place : place + size].tolist()
        place += size
