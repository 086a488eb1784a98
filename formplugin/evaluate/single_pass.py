"""One pass through a program: one point, one precision, and no care for degenerate points."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from flint import acb, arb, ctx
from symengine import Expr

from formplugin import scalars
from formplugin.errors import InputError, SingularError
from formplugin.evaluate import balls, messages
from formplugin.evaluate.inputs import ROUNDED_BITS, Arguments, ball_inputs
from formplugin.evaluate.values import Laurent
from formplugin.graph.program import Program
from formplugin.graph.tape import ALONE, Call, Integral, Inverse, Logarithm, Step, pruned
from formplugin.integrand.formula import Part
from formplugin.points import Point

Map: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
# An integral's name and its arguments.
_Asked: TypeAlias = tuple[str, list[tuple[Fraction, Fraction | int]]]

_NO_VALUE = (acb("nan"),) * 3
_SHARE = 250  # scalar integrals that are worth sending to a worker


class Obstacle(NamedTuple):
    """Why a pass gave a diagram no value."""

    denominator: Expr | None = None  # which may be zero; in the names of the formula of `part`
    part: Part | None = None  # or in the problem's names
    reason: str = ""  # if there is no denominator to show


class ScalarIntegrals:
    """Those of a program at a point. To be made and used at one precision."""

    def __init__(self, program: Program, point: Point) -> None:
        self._program, self._point = program, point
        self._arguments = Arguments(program, point)
        self._known: dict[int, Laurent] = {}
        self.reasons: dict[int, str] = {}  # for those that were asked for, and have no value

    def share_out(self, workers: Map) -> None:
        """Where there are many, they take most of a pass. `workers` does not change the result."""
        numbers = range(len(self._program.integrals))
        if (tasks := len(numbers) // _SHARE) < 2:
            return
        shares = ({n: x for n in numbers[i::tasks] if (x := self._asked(n))} for i in range(tasks))
        for found in workers(partial(_computed, ctx.prec, self._point.muR2), shares):
            # Pickling rounds a radius up, and so does a copy.
            self._known |= {n: copy(x) for n, x in found.items()} if workers is map else found

    def _asked(self, number: int) -> _Asked | None:
        name, entries, _ = self._program.integrals[number]
        values = self._arguments.values
        if any(entry not in values for entry in entries):
            return None
        return name, [(values[entry].real, values[entry].imag) for entry in entries]

    def __call__(self, number: int) -> Sequence[acb]:
        name = self._program.integrals[number].name
        if not (asked := self._asked(number)):
            return self._without_value(number, f"an argument of {name} divides by zero")
        try:
            known = self._known.pop(number, None)
            series = list(known[:3] if known else scalars.integral(*asked, self._point.muR2))
        except SingularError as error:
            return self._without_value(number, str(error))
        except InputError as error:
            place = messages.integral(self._program, self._program.integrals[number])
            raise InputError(f"{error}; it is {place}") from None
        if not all(z.is_finite() for z in series):
            return self._without_value(number, f"a scalar integral {name} cannot be computed")
        if self._arguments.rounded:
            blur = arb(0, max(z.abs_upper() for z in series) * arb(2) ** -ROUNDED_BITS)
            series = [z + acb(blur, blur) for z in series]
        return series

    def _without_value(self, number: int, reason: str) -> Sequence[acb]:
        self.reasons[number] = reason
        return _NO_VALUE


def _computed(bits: int, muR2: Fraction, asked: Mapping[int, _Asked]) -> dict[int, Laurent]:
    """Those that have a value, in a form that can travel between processes."""
    found = {}
    with ctx.workprec(bits):
        for number, (name, arguments) in asked.items():
            with suppress(InputError, SingularError):  # which come again in their turn
                found[number] = Laurent._make([*scalars.integral(name, arguments, muR2), acb(0)])
    return found


def one_pass(
    program: Program,
    point: Point,
    bits: int,
    diagrams: Collection[int],
    workers: Map = map,
) -> dict[int, Laurent | Obstacle]:
    """The program has the ultraviolet pole as its fourth order."""
    chosen, tape = sorted(diagrams), program.tape
    if len(chosen) < len(program.diagrams):
        outputs = [slot for diagram in chosen for slot in program.outputs(diagram)]
        tape, _ = pruned([None] * tape.inputs + [*tape.steps], outputs, ALONE, range(tape.inputs))
    found: dict[int, Laurent | Obstacle] = {}
    with ctx.workprec(bits):
        integrals = ScalarIntegrals(program, point)
        inputs = ball_inputs(program.inputs, point)
        if tape is program.tape:
            integrals.share_out(workers)
        slots = balls.run(tape, inputs, integrals)
        for place, diagram in enumerate(chosen):
            own = tape.outputs[4 * place : 4 * place + 4]
            if lost := [slot for slot in own if not slots[slot].is_finite()]:
                found[diagram] = _obstacle(balls.culprits(tape, slots, lost[-1]), integrals)
            else:
                found[diagram] = Laurent(*(slots[slot] for slot in own))
    return found


def _obstacle(culprits: Sequence[Step], integrals: ScalarIntegrals) -> Obstacle:
    match culprits:
        case [Integral(_, number)]:
            return Obstacle(reason=integrals.reasons[number])
        case [Inverse(_, source)]:
            return Obstacle(source)
        case [*_, Call(_, _, part), Inverse(_, source)] if part:
            return Obstacle(source, part)
        case [*_, Logarithm()]:
            return Obstacle(reason="the argument of a logarithm is zero")
    return Obstacle(reason="a Gram or Cayley determinant that the reduction divides by is zero")
