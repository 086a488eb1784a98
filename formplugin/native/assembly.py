"""A program as code for the interpreter."""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from formplugin.cache.objects import remembered
from formplugin.evaluate.loops import Gap, Loops
from formplugin.graph.kinematics import Kinematics
from formplugin.graph.program import Input, Program
from formplugin.graph.tape import Call, Tape
from formplugin.graph.writer import Value
from formplugin.integrand.convert import Converter
from formplugin.native import scalars
from formplugin.native.dimensions import Squares, dimensions
from formplugin.native.instructions import (
    Instruction,
    Operation,
    Routine,
    Translator,
    copying,
    encode,
)
from formplugin.native.layout import Layout, double_double
from formplugin.native.rescue import budget, rescues
from formplugin.problem.model import Problem, Process
from formplugin.problem.syntax import Dot, Node, Number, Product, Sum
from formplugin.scalars.lanes import Shape, shape

INTEGRALS = ("integrals_double", "integrals_double_double")  # the last members of `struct program`

_LINES = {"A0": 1, "B0": 2, "C0": 3, "D0": 4}


@dataclass(frozen=True, eq=False)
class Code:
    """`sizes` and `arrays` are the members of `struct program` in c/program.h, in its order."""

    layout: Layout
    sizes: Mapping[str, int]
    arrays: Mapping[str, NDArray]
    kinds: tuple[Shape, ...]  # of the scalar integrals
    operations: int  # terms, inverses and roots at one point

    def integrals(self) -> dict[str, str]:
        """The C file that depends on the problem, by name."""
        key = repr([(x.name, x.sources, sorted(x.zeros)) for x in self.kinds])
        return {"scalars.h": remembered(lambda: key, partial(scalars.source, self.kinds))}


@cache
def interpreter() -> dict[str, str]:
    """All the other C files."""
    paths = sorted(Path(__file__).with_name("c").glob("*.[ch]"))
    return {path.name: path.read_text() for path in paths} | {"constants.h": scalars.constants()}


class _Assembler:
    def __init__(self, process: Process, layout: Layout, program: Program, checked: bool) -> None:
        self.process, self.layout = process, layout
        self.top = layout.slots
        self.code = array("i")
        self.pending: list[Instruction] = []  # the routine that is being written
        self._spinors: dict[str, int] = {}
        shapes = [
            shape(name, [None if entry == program.zero else entry for entry in entries], zeros)
            for name, entries, zeros in program.integrals
        ]
        # In a fixed order, problems that have the same kinds share their compiled interpreter.
        self.kinds = sorted(set(shapes), key=lambda s: repr((s.name, s.sources, sorted(s.zeros))))
        self.rescues = rescues(program.tape) if checked else []
        self.translator = Translator(
            lambda n: (self.kinds.index(shapes[n]), _LINES[shapes[n].name]),
            {rescue.outputs[0]: number for number, rescue in enumerate(self.rescues)},
        )

    def finish(self, instructions: list[Instruction]) -> int:
        """The place of this routine in the code."""
        place = len(self.code)
        self.code.extend(encode(instructions))
        instructions.clear()
        return place

    def reserve(self, count: int) -> int:
        self.top += count
        return self.top - count

    def emit(self, operation: int, size: int, *operands: int) -> int:
        self.pending.append((operation, slot := self.reserve(size), *operands))
        return slot

    def write(self, tape: Tape, inputs: Sequence[Input]) -> int:
        """Adds to the routine. Returns the slot from which on it leaves the tape's outputs."""
        slots = list(map(self.input, inputs))
        instructions, outputs, self.top = self.translator.translate(tape, slots, self.top)
        first = self.reserve(len(outputs))
        self.pending += [*instructions, copying(list(enumerate(outputs, first)))]
        return first

    def kernels(self, tape: Tape) -> None:
        """Writes all that the tape calls. Those that are nested equally deep share their slots."""
        depths: dict[Tape, int] = {}

        def depth(caller: Tape) -> int:
            called = [x.kernel for x in caller.steps if type(x) is Call and not x.checkpoint]
            for kernel in called:
                if kernel not in depths:
                    depths[kernel] = depth(kernel)
            return max((depths[kernel] + 1 for kernel in called), default=0)

        for level in range(depth(tape)):
            first = self.top
            for kernel in (kernel for kernel, x in depths.items() if x == level):
                inputs = range(first, first + kernel.inputs)
                instructions, outputs, top = self.translator.translate(kernel, inputs, inputs.stop)
                self.translator.routines[kernel] = Routine(
                    self.finish(instructions), first, outputs
                )
                self.top = max(self.top, top)

    def rescue_routines(self, inputs: Sequence[Input]) -> list[int]:
        """Gives `rescues` of c/program.h. Only the tensor integrals keep their slots."""
        homes = {x: self.reserve(1) for rescue in self.rescues for x in rescue.outputs}
        scratch = most = self.top
        table: list[int] = []
        for tape, read, outputs, below, cost in self.rescues:
            self.top, self._spinors = scratch, {}
            self.pending += [(Operation.TOPOLOGY, number, 0) for number in below]
            slots = [homes[x] if x in homes else self.input(inputs[x]) for x in read]
            instructions, results, top = self.translator.translate(tape, slots, self.top)
            first, most = homes[outputs[0]], max(most, top)
            self.pending += [*instructions, copying(list(enumerate(results, first)))]
            table += self.finish(self.pending), first, cost
        self.top = most
        return table

    def spinors(self, name: str) -> int:
        if name not in self._spinors:
            self._spinors[name] = self.emit(Operation.SPINORS, 4, self.layout.fields[name].slot)
        return self._spinors[name]

    def input(self, key: Input) -> int:
        slots = [self.layout.fields[name].slot for name in key.names]
        if key.kind in ("symbol", "component"):
            return slots[0] + key.index
        if key.kind != "dot":
            return self.spinors(*key.names) + 2 * (key.kind == "square") + key.index
        if set(key.names) <= set(self.process.massless):
            return self.emit(Operation.LIGHT_DOT, 1, *map(self.spinors, key.names))
        return self.emit(Operation.DOT, 1, *slots)


def _finished(kinematics: Kinematics, outputs: list[Value]) -> Squares:
    tape, inputs = kinematics.writer.finish(outputs)
    keys = {value: key for key, value in kinematics.inputs.items()}
    return tape, [keys[value] for value in inputs]


def _lowered(process: Process, nodes: Sequence[Node]) -> tuple[Kinematics, list[Value]]:
    kinematics, converter = Kinematics(process), Converter(Problem(process))
    for square in process.squares.values():  # whose abbreviations have the first names
        converter.scalar(square)
    scalars = list(map(converter.scalar, nodes))
    kinematics.define(tuple(converter.abbreviations))
    return kinematics, list(map(kinematics.value, scalars))


def _squares(process: Process) -> Squares:
    """Those of the legs, then the numbers that are `bounded` in the domain of a formula."""
    invariants, masses = process.domain or ((), ())
    kinematics, values = _lowered(process, [*invariants, *masses])
    negatives = [-x for x in values[: len(invariants)]]
    return _finished(kinematics, [*kinematics.squares.values(), *values, *negatives])


def _gaps(process: Process, gaps: Sequence[Gap]) -> Squares:
    minus = Number(Fraction(-1))
    widths = [Sum((Dot(p, p), Product((minus, mass)))) for p, mass in gaps]
    return _finished(*_lowered(process, widths))


def _regions(loops: Loops) -> tuple[list[Gap], list[int]]:
    """The gaps that matter, without abbreviations, and `regions` of c/program.h."""
    numbers: dict[int, int] = {}
    table: list[int] = []
    for diagram, regions in enumerate(loops.regions):
        for _, gaps in regions:
            table += diagram, len(gaps)
            for gap in sorted(gaps):
                moving = bool(loops.gaps[gap].momentum.terms)
                table.append(2 * numbers.setdefault(gap, len(numbers)) + moving)
    used = (loops.gaps[gap] for gap in numbers)
    return [Gap(momentum, loops.plain(mass)) for momentum, mass in used], [*table, -1]


def assemble(process: Process, program: Program, loops: Loops, checked: bool) -> Code:
    layout, (used, regions) = Layout(process), _regions(loops)
    squares, gaps = _squares(process), _gaps(process, used)
    assembler = _Assembler(process, layout, program, checked)
    first = assembler.write(*squares)
    assembler.finish(assembler.pending)
    assembler.kernels(program.tape)
    sizes = {
        "legs": len(process.momenta),
        "lightlike": len(process.lightlike),
        "numbers": layout.width - layout.slots,
        "diagrams": len(program.diagrams),
        "orders": program.orders,
        "squares": first,
        "bounded": len(squares[0].outputs) - len(process.momenta),
        "results": assembler.write(program.tape, program.inputs),
        "gaps": assembler.write(*gaps),
        "main": assembler.finish(assembler.pending),
        "slots": assembler.top,
        "topologies": len(assembler.rescues),
    }
    table = assembler.rescue_routines(program.inputs)
    sizes |= {"rescue_slots": assembler.top, "budget": budget(program.tape)}
    found = dimensions(program, [squares, gaps], process.symbols)
    sizes["scalable"] = found is not None
    powers = [0] * (layout.slots + len(program.diagrams))
    if found:
        own = {"muR2": 2, **found.symbols}
        powers = [own.get(name, 1) for name, f in layout.fields.items() for _ in range(f.size)]
        powers += found.diagrams
    constants = [double_double(x) for constant in assembler.translator.constants for x in constant]
    arrays = {
        "dimensions": np.array(powers, np.int32),
        "vanishing": np.zeros(len(program.diagrams) + 1, np.int32),
        "regions": np.array(regions, np.int32),
        "rescues": np.array(table or [0], np.int32),  # C has no empty arrays
        "code": np.array(assembler.code, np.int32),
        "constants": np.array(constants).ravel(),
    }
    return Code(layout, sizes, arrays, tuple(assembler.kinds), program.tape.operations)
