"""Values with certain digits."""

from flint import acb, ctx

from formplugin.errors import InputError, SingularError
from formplugin.evaluate.certainty import Goal, cleaned
from formplugin.evaluate.formulas import Formulas, Reducer
from formplugin.evaluate.inputs import intricacy
from formplugin.evaluate.routes import Routes
from formplugin.evaluate.single_pass import Map
from formplugin.evaluate.values import Laurent, Values, total
from formplugin.integrand.reduction import Reduction
from formplugin.points import Point
from formplugin.points.invariants import InvariantPoint

MOST_DIGITS = 10_000

_ROUNDS = 8  # of raising the precision; each aims at the goal, and two nearly always reach it


class Evaluator:
    """Evaluates a reduction at any number of points, to `digits` digits.

    `Formulas` says what `reducer` and `map` are for.
    """

    def __init__(
        self,
        reduction: Reduction | Formulas,
        digits: int = 12,
        *,
        reducer: Reducer | None = None,
        map: Map = map,
    ) -> None:
        if not isinstance(digits, int) or not 1 <= digits <= MOST_DIGITS:
            raise InputError(f"digits must be a whole number from 1 to {MOST_DIGITS}, not {digits}")
        self.formulas = (
            reduction if isinstance(reduction, Formulas) else Formulas(reduction, reducer, map)
        )
        self.digits = digits

    def __call__(self, point: Point) -> Values:
        """Raises `SingularError` if a diagram has no value."""
        values = self.attempt(point)
        for label, reason in values.singular.items():
            raise SingularError(f"the diagram {label!r} has no value at this point: {reason}")
        return values

    def attempt(self, point: Point) -> Values:
        """The diagrams that have a value, and the reasons of those that have none."""
        if not isinstance(point, InvariantPoint):
            return self._certain(point)
        if not self.formulas.reduction.tensors:
            return self._invariant(point)
        # Tensor integrals are taken in components of real momenta.
        formulas = self.formulas.specialised(tuple(range(len(self.formulas.labels))), ())
        return Evaluator(formulas, self.digits)._invariant(point)

    def _invariant(self, point: InvariantPoint) -> Values:
        """No value may depend on the vectors that stand in for the point's invariants."""
        values = self._certain(point)
        if all(key.kind == "symbol" for key in self.formulas.program.inputs):
            return values
        others = self._certain(point.other(self.formulas.reduction.problem.process)).diagrams
        for label, value in values.diagrams.items():
            if label not in others or not all(map(acb.overlaps, value, others[label])):
                raise InputError(f"the diagram {label!r} {point.dependence()}")
        return values

    def _certain(self, point: Point) -> Values:
        labels = self.formulas.labels
        goal = Goal(self.digits, intricacy(self.formulas.program, point))
        routes = Routes(self.formulas, point, goal)
        values: dict[int, Laurent] = {}
        singular: dict[int, str] = {}
        bits, pending, whole = goal.first, list(range(len(labels))), None
        for _ in range(_ROUNDS):
            for diagram, outcome in routes.outcomes(pending, bits).items():
                if isinstance(outcome, str):
                    singular[diagram] = outcome
                    values.pop(diagram, None)
                else:
                    values[diagram] = outcome
            with ctx.workprec(bits):
                wishes = {d: goal.precision(values[d], bits) for d in pending if d in values}
                pending = [d for d, wish in wishes.items() if wish]
                whole = None if singular else total(values[d] for d in sorted(values))
                if whole and (wish := goal.precision(whole, bits)):
                    whole, pending, wishes[-1] = None, sorted(values), wish
            if not pending:
                break
            bits = max(filter(None, wishes.values()))
        else:
            reason = f"{self.digits} digits cannot be made certain"
            singular |= dict.fromkeys(pending, reason)
        with ctx.workprec(bits):
            return Values(
                {labels[d]: cleaned(values[d]) for d in sorted(values) if d not in singular},
                None if singular or whole is None else cleaned(whole),
                {labels[d]: singular[d] for d in sorted(singular)},
            )
