"""The tensor integrals of each topology as a tape of their own.

c/rescue.h has these run in double-doubles, for the topologies that have lost too many digits.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from formplugin.graph.tape import (
    ALONE,
    FURTHER,
    Integral,
    Step,
    Tape,
    is_checkpoint,
    operands,
    renumbered,
    width,
)

_INTEGRAL = 500  # operations that take as long as a scalar integral
# Shares of the whole tape's cost. A rescue keeps a vector busy for one point, so more does not pay.
_DEAREST = 1 / 16  # for one topology
_BUDGET = 1 / 8  # for all at a point


class Rescue(NamedTuple):
    """The steps that lead to a checkpoint, from the point and from the checkpoints below it."""

    tape: Tape
    inputs: list[int]  # as slots of the whole tape
    outputs: range  # the checkpoint's slots there
    below: list[int]  # the numbers of the rescues whose outputs it reads
    cost: int  # in operations, with all below it


def budget(tape: Tape) -> int:
    return int(_BUDGET * _cost(tape))


def rescues(tape: Tape) -> list[Rescue]:
    """Those that are worth it, in the tape's order. A step that several need is in each."""
    found: list[Rescue] = []
    starts = list(range(tape.inputs))  # for each slot, the first one of its step
    steps: dict[int, Step] = {}  # all but the checkpoints
    numbers: dict[int, int] = {}  # of the rescues, by their first output
    costs: list[dict[int, int]] = []  # for each rescue, its own and those of all below it
    dearest = _DEAREST * _cost(tape)
    for slot, step in enumerate(tape.steps, tape.inputs):
        starts.append(starts[-1] if step is FURTHER else slot)
        if not is_checkpoint(step):
            steps[slot] = step
            continue
        part, inputs = _cut(steps, starts, operands(step))
        read = sorted({starts[x] for x in inputs if x >= tape.inputs})
        if not numbers.keys() >= set(read):
            continue
        below = [numbers[x] for x in read]
        needed = {n: costs[x][n] for x in below for n in costs[x]}
        needed[len(found)] = _cost(part)
        if (cost := sum(needed.values())) <= dearest:
            numbers[slot] = len(found)
            costs.append(needed)
            found.append(Rescue(part, inputs, range(slot, slot + width(step)), below, cost))
    return found


def _cost(tape: Tape) -> int:
    return tape.operations + _INTEGRAL * sum(type(step) is Integral for step in tape.steps)


def _cut(
    steps: Mapping[int, Step], starts: Sequence[int], outputs: Sequence[int]
) -> tuple[Tape, list[int]]:
    """The tape of those steps that the outputs need, and the other slots that it reads.

    `pruned` would go through the whole tape for each checkpoint, and make new kernels to compile.
    """
    needed, read, waiting = set(), set(), set(outputs)
    while waiting:
        start = starts[slot := waiting.pop()]
        if start not in steps:
            read.add(slot)
        elif start not in needed:
            needed.add(start)
            waiting.update(operands(steps[start]))
    inputs = sorted(read)
    own = [x for start in sorted(needed) for x in range(start, start + width(steps[start]))]
    places = {slot: place for place, slot in enumerate(inputs + own)}
    moved = tuple([renumbered(steps[slot], places, ALONE) for slot in own])
    return Tape(len(inputs), moved, tuple([places[slot] for slot in outputs])), inputs
