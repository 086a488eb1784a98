"""Writes tapes, with each distinct step once."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from symengine import Expr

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
    pruned,
    width,
)
from formplugin.integrand.formula import Part

# While a tape is being written, a value is the number of a step, negated for its negative.
Value: TypeAlias = int
Weight: TypeAlias = int | Fraction
ZERO, ONE = 0, 1

_WORTH_A_CALL = 0.5  # operations for each number that goes into a kernel or comes out


class TapeWriter:
    """Writes each distinct step once, and leaves out what is trivial or unused."""

    def __init__(self) -> None:
        # None is an input. Until `finish`, a term with a single factor is multiplied by ONE.
        self.steps: list[Step | None] = [Constant(Fraction(n), Fraction(0)) for n in (ZERO, ONE)]
        self._known: dict[object, Value] = {}

    def _write(self, key: object, step: Step) -> Value:
        value = self._known.setdefault(key, len(self.steps))
        if value == len(self.steps):
            self.steps.append(step)
        return value

    def _write_several(self, step: Call | Integral) -> range:
        if not (count := width(step)):
            return range(0)
        first = self._write((type(step), *step[:2]), step)
        if first == len(self.steps) - 1:
            self.steps += [FURTHER] * (count - 1)
        return range(first, first + count)

    def input(self) -> Value:
        self.steps.append(None)
        return len(self.steps) - 1

    def constant(self, real: Weight, imag: Weight = 0) -> Value:
        if not imag and real in (-1, 0, 1):
            return int(real)
        if (real, imag) < (0, 0):
            return -self.constant(-real, -imag)
        key = ("constant", real, imag)
        return self._known.get(key) or self._write(key, Constant(Fraction(real), Fraction(imag)))

    def inverse(self, value: Value, source: Expr) -> Value:
        if abs(value) == ONE:
            return value
        result = self._write(("inverse", abs(value)), Inverse(abs(value), source))
        return -result if value < 0 else result

    def root(self, value: Value) -> Value:
        if value in (ZERO, ONE):
            return value
        return self._write(("root", value), Root(self._unsigned(value)))

    def logarithm(self, value: Value) -> Value:
        if value == ONE:
            return ZERO
        return self._write(("logarithm", value), Logarithm(self._unsigned(value)))

    def dilogarithm(self, value: Value) -> Value:
        return value and self._write(("dilogarithm", value), Dilogarithm(self._unsigned(value)))

    def conjugate(self, value: Value) -> Value:
        if -2 < value < 2:
            return value
        result = self._write(("conjugate", abs(value)), Conjugate(abs(value)))
        return -result if value < 0 else result

    def larger(self, a: Value, b: Value) -> Value:
        return self._write(("larger", abs(a), abs(b)), Larger((abs(a), abs(b))))

    def integral(self, number: int, arguments: Sequence[Value]) -> range:
        return self._write_several(Integral(tuple(map(self._unsigned, arguments)), number))

    def call(self, kernel: Tape, arguments: Sequence[Value], part: Part | None = None) -> range:
        operands = tuple([x if x >= 0 else self._unsigned(x) for x in arguments])
        return self._write_several(Call(operands, kernel, part))

    def checkpoint(self, values: Iterable[Value]) -> dict[Value, Value]:
        """For each value an equal one, which rounded arithmetic may check and then replace."""
        kept = {value: abs(value) for value in values}
        given = tuple(dict.fromkeys(x for x in kept.values() if x > ONE))
        passed = self._write_several(Call(given, _identity(len(given)), checkpoint=True))
        new = {ZERO: ZERO, ONE: ONE} | dict(zip(given, passed, strict=True))
        return {value: new[x] if value > 0 else -new[x] for value, x in kept.items()}

    def apply(self, kernel: Tape, arguments: Sequence[Value]) -> Sequence[Value]:
        """A call that saves the work on arguments that are zero. It takes 0/0 for 0."""
        if kernel.operations < _WORTH_A_CALL * (kernel.inputs + len(kernel.outputs)):
            return self.inline(kernel, arguments)
        if ZERO not in arguments:
            return self.call(kernel, arguments)
        tape, read, left = _with_zeros(kernel, bytes(map(bool, arguments)))
        outputs = [ZERO] * len(kernel.outputs)
        for place, value in zip(left, self.call(tape, [arguments[i] for i in read]), strict=True):
            outputs[place] = value
        return outputs

    def inline(self, kernel: Tape, arguments: Sequence[Value]) -> list[Value]:
        """Writes the kernel's steps here."""
        values = list(arguments)
        for step in kernel.steps:
            match step:
                case Sum(terms):
                    values.append(
                        self.sum(
                            [(s, values[a], ONE if b == ALONE else values[b]) for s, a, b in terms]
                        )
                    )
                case Call(operands, inner, part):
                    given = [values[slot] for slot in operands]
                    values += self.call(inner, given, part) if part else self.apply(inner, given)
                case Integral(operands, number):
                    values += self.integral(number, [values[slot] for slot in operands])
                case Constant(real, imag):
                    values.append(self.constant(real, imag))
                case Inverse(operand, source):
                    values.append(self.inverse(values[operand], source))
                case Root(operand):
                    values.append(self.root(values[operand]))
                case Logarithm(operand):
                    values.append(self.logarithm(values[operand]))
                case Dilogarithm(operand):
                    values.append(self.dilogarithm(values[operand]))
                case Conjugate(operand):
                    values.append(self.conjugate(values[operand]))
                case Larger((a, b)):
                    values.append(self.larger(values[a], values[b]))
        return [values[slot] for slot in kernel.outputs]

    def times(self, a: Value, b: Value) -> Value:
        if -2 < a < 2 or -2 < b < 2:
            return a * b
        sign = 1 if (a < 0) == (b < 0) else -1
        a, b = abs(a), abs(b)
        if a == b and type(step := self.steps[a]) is Root:
            return sign * step.operand
        terms = ((1, a, b) if a > b else (1, b, a),)
        return sign * self._write(terms, Sum(terms))

    def power(self, value: Value, exponent: int) -> Value:
        if exponent < 2:
            return value if exponent else ONE
        square = self.power(self.times(value, value), exponent // 2)
        return self.times(square, value) if exponent % 2 else square

    def sum(self, terms: Iterable[tuple[Weight, Value, Value]]) -> Value:
        """The sum of weight * a * b."""
        weights: dict[tuple[int, int], Weight] = {}
        for weight, a, b in terms:
            if a < 0:
                weight, a = -weight, -a
            if b < 0:
                weight, b = -weight, -b
            if a and b:
                pair = (a, b) if a > b else (b, a)
                weights[pair] = weights[pair] + weight if pair in weights else weight
        signed = []
        scaled: dict[Weight, list[tuple[int, int, int]]] = {}
        for (a, b), weight in weights.items():
            if weight == 1:
                signed.append((1, a, b))
            elif weight == -1:
                signed.append((-1, a, b))
            elif weight > 0:
                scaled.setdefault(weight, []).append((1, a, b))
            elif weight:
                scaled.setdefault(-weight, []).append((-1, a, b))
        for weight, group in scaled.items():
            signed += self._scaled(self.constant(weight), group)
        return self._signed_sum(signed)

    def _scaled(
        self, factor: Value, group: list[tuple[int, int, int]]
    ) -> list[tuple[int, int, int]]:
        """Terms for factor * sum(group), at the cost of one more multiplication at most."""
        rest, terms = [], []
        for sign, a, b in group:
            # The older factor is the one that other terms are likely to need scaled as well.
            if b == ONE or len(group) == 1 or ((1, max(b, factor), min(b, factor)),) in self._known:
                terms.append((sign, a, self.times(b, factor)))
            else:
                rest.append((sign, a, b))
        if rest:
            total = self._signed_sum(rest)
            terms.append((1 if total > 0 else -1, abs(total), factor))
        return [(sign, a, b) if a > b else (sign, b, a) for sign, a, b in terms]

    def _signed_sum(self, terms: list[tuple[int, int, int]]) -> Value:
        if len(terms) < 2:
            return terms[0][0] * self.times(*terms[0][1:]) if terms else ZERO
        sign = max(terms, key=lambda term: term[1:])[0]
        if sign < 0:
            terms = [(-s, a, b) for s, a, b in terms]
        key = tuple(sorted(terms, reverse=True))
        return sign * self._write(key, Sum(key))

    def _unsigned(self, value: Value) -> Value:
        if value >= 0:
            return value
        terms = ((-1, -value, ONE),)
        return self._write(terms, Sum(terms))

    def finish(
        self, outputs: Sequence[Value], inputs: Sequence[Value] = ()
    ) -> tuple[Tape, list[Value]]:
        """The tape that computes `outputs`, and in order the inputs that it reads or is given."""
        return pruned(self.steps, [self._unsigned(value) for value in outputs], ONE, inputs)


@cache
def _identity(count: int) -> Tape:
    return Tape(count, (), tuple(range(count)))


def _with_zeros(kernel: Tape, given: bytes) -> tuple[Tape, list[int], list[int]]:
    """The kernel where only some inputs are not zero, its inputs, and its outputs that are left."""
    if ("zeros", given) not in kernel.variants:
        writer = TapeWriter()
        inputs = [writer.input() if byte else ZERO for byte in given]
        outputs = writer.inline(kernel, inputs)
        tape, read = writer.finish([value for value in outputs if value])
        places = {value: place for place, value in enumerate(inputs)}
        left = [place for place, value in enumerate(outputs) if value]
        kernel.variants["zeros", given] = tape, [places[value] for value in read], left
    return kernel.variants["zeros", given]
