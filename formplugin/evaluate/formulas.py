"""A reduction that is ready for points, and the reductions that stand in for it at special ones."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import cache, cached_property, partial
from typing import TypeAlias

from formplugin.amplitude.reduced import ReducedAmplitude
from formplugin.errors import InputError
from formplugin.evaluate.loops import Loops
from formplugin.evaluate.masses import (
    Masses,
    Replacements,
    all_masses,
    coefficients_of,
    divisions,
    specialised,
    specialised_amplitude,
)
from formplugin.evaluate.single_pass import Map, Obstacle, one_pass
from formplugin.evaluate.values import Laurent
from formplugin.graph.outputs import lower
from formplugin.graph.program import Program
from formplugin.integrand.reduction import Reduction
from formplugin.points import Point
from formplugin.problem.exact import Exact

Reducer: TypeAlias = Callable[..., Reduction]  # as reduce_problem

_TASK = 300_000  # operations that are worth sending to a worker
_TASKS = 256  # at most, in one pass
_KEPT = 8  # reductions for special points


class Formulas:
    """`reducer` is called on the diagrams that are special at a point; without it only limits are
    taken. `map` spreads a long calculation over workers, and does not change the result."""

    def __init__(
        self, reduction: Reduction, reducer: Reducer | None = None, map: Map = map
    ) -> None:
        self.reduction, self.reducer, self.map = reduction, reducer, map
        self.labels = tuple(reduction.diagrams)
        self._special: dict[tuple[tuple[int, ...], Replacements], Formulas] = {}
        self._writable: dict[tuple[tuple[int, ...], Replacements], bool] = {}
        self._divisions: dict[int, Formulas | None] = {}

    @cached_property
    def program(self) -> Program:
        return lower(self.reduction, uv=True)

    @cached_property
    def loops(self) -> Loops:
        return Loops(self.reduction)

    def passes(
        self, point: Point, bits: int, diagrams: Sequence[int]
    ) -> dict[int, Laurent | Obstacle]:
        """One pass in balls over these diagrams."""
        work = self.program.tape.operations * len(diagrams) // (len(self.labels) or 1)
        # Diagrams that share tensor integrals would each compute them again.
        tasks = 1 if self.reduction.tensors else min(len(diagrams), work // _TASK, _TASKS)
        task = partial(one_pass, self.program, point, bits)
        if tasks < 2:
            return task(diagrams, self.map)
        if self.map is map:
            # Pickling rounds a radius up, and so does a copy.
            return {diagram: copy(outcome) for diagram, outcome in task(diagrams).items()}
        shares = self.map(task, [diagrams[start::tasks] for start in range(tasks)])
        return {diagram: outcome for share in shares for diagram, outcome in share.items()}

    @cached_property
    def masses(self) -> list[Masses | None]:
        """Those of each diagram that can be reduced again."""
        shared = cache(partial(Masses, self.reduction.problem))
        diagrams = self.reduction.diagrams.values()
        return [
            shared(frozenset(line.mass for loop in diagram.loops for line in loop), calls)
            if (diagram.loops or calls) and self.reducer
            else None
            for diagram, calls in zip(diagrams, coefficients_of(self.reduction), strict=True)
        ]

    @cached_property
    def all_masses(self) -> Masses | None:
        return all_masses(self.reduction) if self.reducer else None

    def with_new_poles(self, symbols: Mapping[str, Exact]) -> set[int]:
        """The diagrams to reduce again even if their formula divides by no zero."""
        special = {m for m in set(self.masses) if m and m.changes_poles(symbols)}
        return {d for d, masses in enumerate(self.masses) if masses in special}

    def for_symbols(self, symbols: Mapping[str, Exact], *, numbers: bool) -> "Formulas":
        """What serves all diagrams at many points with these symbols, or with the same ones zero
        or equal. Only with `numbers` is a reduction made that serves these very values alone."""
        masses, diagrams = self.all_masses, tuple(range(len(self.labels)))
        if masses and (masses.coincide(symbols) or (numbers and masses.changes_poles(symbols))):
            replacements = masses.special(symbols)
            if self._is_writable(diagrams, replacements):
                special = self.specialised(diagrams, replacements)
                return special.for_symbols(symbols, numbers=numbers)
        return self

    def divides_by_zero(self, diagram: int, point: Point, bits: int) -> bool:
        """Whether its integrand does, as a projector may. Then only a limit gives it a meaning."""
        if not self.reducer or not self.masses[diagram]:
            return False
        if diagram not in self._divisions:
            problem = divisions(self.reduction.problem, self.labels[diagram])
            self._divisions[diagram] = Formulas(self.reducer(problem)) if problem.diagrams else None
        if not (own := self._divisions[diagram]):
            return False
        outcomes = own.passes(point, bits, range(len(own.labels))).values()
        return any(isinstance(outcome, Obstacle) for outcome in outcomes)

    def writable(
        self, diagrams: tuple[int, ...], replacements: Replacements
    ) -> dict[int, Replacements]:
        """For each diagram, those with which it does not divide by zero, as a projector would."""
        if self._is_writable(diagrams, replacements):
            return dict.fromkeys(diagrams, replacements)
        found: dict[int, Replacements] = dict.fromkeys(diagrams, ())
        for diagram in diagrams:
            for replacement in replacements:
                if self._is_writable((diagram,), more := (*found[diagram], replacement)):
                    found[diagram] = more
        return found

    def _is_writable(self, diagrams: tuple[int, ...], replacements: Replacements) -> bool:
        key = diagrams, replacements
        if key not in self._writable:
            try:
                self.specialised(*key)
                self._writable[key] = True
            except InputError:
                self._writable[key] = False
        return self._writable[key]

    def specialised(self, diagrams: tuple[int, ...], replacements: Replacements) -> "Formulas":
        """These diagrams, reduced again with the replacements written in, or else to formulas."""
        key = diagrams, replacements
        if key not in self._special:
            assert self.reducer is not None
            labels = [self.labels[d] for d in diagrams]
            reducer = self.reducer if replacements else partial(self.reducer, route="formulas")
            if isinstance(self.reduction, ReducedAmplitude):
                again = specialised_amplitude(self.reduction, labels, dict(replacements), reducer)
            else:
                again = reducer(specialised(self.reduction.problem, labels, dict(replacements)))
            special = Formulas(again, reducer, self.map)
            if len(self._special) == _KEPT:
                del self._special[next(iter(self._special))]
            self._special[key] = special
        return self._special[key]
