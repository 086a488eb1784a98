"""The integral of a polynomial on a loop, by FORM's steps down through the topologies.

They are linear, so there are two ways. Forwards, a numerator goes down to coefficients of scalar
integrals. Backwards, a topology gets its tensor integrals from those of its pinched ones, once for
all numerators but once for each order in ε. So a numerator goes forwards until it reaches a
topology that many share, and there it costs one dot product.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from functools import cache

from formplugin.graph.kinematics import Kinematics
from formplugin.graph.laurent import Scalars, Series, combination
from formplugin.graph.linear import Bound, Values, shift
from formplugin.graph.steps import Steps
from formplugin.graph.tensor import Polynomial
from formplugin.graph.writer import ONE, ZERO, Value
from formplugin.integrand.loops import Loop, Topologies, pinched
from formplugin.integrand.monomials import MU2, is_rational, up_to
from formplugin.integrand.reduction import Tensors

_ORDERS = 3  # that a way backwards takes


def shared(topologies: Topologies, loops: Iterable[Loop]) -> set[Loop]:
    """The topologies at which so many numerators meet that tensor integrals cost less."""
    visits = Counter(topology for loop in loops for topology in topologies.below(loop))
    return {topology for topology, count in visits.items() if count > _ORDERS}


class Descent:
    """The topologies `shared` get tensor integrals. Only `uv` gives the fourth order."""

    def __init__(
        self,
        kinematics: Kinematics,
        scalars: Scalars,
        tensors: Tensors,
        shared: Container[Loop],
        uv: bool,
    ) -> None:
        self._kinematics, self._writer = kinematics, kinematics.writer
        self._topologies, self._steps = tensors.topologies, Steps(kinematics, scalars, tensors)
        self._shared, self._orders = shared, range(3 + uv)
        self._tensors = cache(self._tensors)  # type: ignore[method-assign]

    def integral(self, loop: Loop, numerator: Polynomial) -> Series:
        """All that reaches a topology is added up before it goes on."""
        if self._topologies.routed(loop).topology in self._shared:
            return self._by_tensors(loop, numerator)
        pools: dict[Loop, list[Values]] = defaultdict(list, {loop: [numerator]})
        terms: list[tuple[Value, Series]] = []
        for lines in range(len(loop), 0, -1):
            for other in [x for x in pools if len(x) == lines]:
                if rerouting := self._rerouting(other):
                    moved = rerouting.forwards(self._total(pools.pop(other)))
                    pools[self._topologies.routed(other).topology].append(moved)
            for topology in [x for x in pools if len(x) == lines]:
                rest = self._total(pools.pop(topology))
                if topology in self._shared:
                    terms.append((ONE, self._by_tensors(topology, rest)))
                    continue
                if step := self._steps.down(topology):
                    lower = pinched(topology)
                    parts: list[Polynomial] = [{} for _ in range(len(lower) + 1)]
                    for (a, monomial), value in step.forwards(rest).items():
                        parts[a][monomial] = value
                    for below, part in zip(lower, parts, strict=False):
                        pools[below].append(part)
                    rest = self._total([parts[-1], {x: y for x, y in rest.items() if x >= MU2}])
                if rest and (ending := self._steps.ending(topology)):
                    coefficients = ending.kernel.forwards(rest).items()
                    terms += [(value, ending.integrals[number]) for number, value in coefficients]
        return combination(self._writer, terms)

    def _by_tensors(self, loop: Loop, numerator: Polynomial) -> Series:
        orders = [
            self._writer.sum([(1, value, tensors.get(x, ZERO)) for x, value in numerator.items()])
            for tensors in self._tensors(loop)
        ]
        return [*orders, ZERO][:4]

    def _tensors(self, loop: Loop) -> list[Values]:
        """For each order, the integral of each monomial."""
        orders = self._from_below(loop)
        checked = self._writer.checkpoint(x for tensors in orders for x in tensors.values())
        return [{x: checked[value] for x, value in tensors.items()} for tensors in orders]

    def _from_below(self, loop: Loop) -> list[Values]:
        if rerouting := self._rerouting(loop):
            topology = self._topologies.routed(loop).topology
            return [rerouting.backwards(tensors) for tensors in self._tensors(topology)]
        own: list[Values] = [{} for _ in self._orders]
        if ending := self._steps.ending(loop):
            own = [
                ending.kernel.backwards({n: series[i] for n, series in enumerate(ending.integrals)})
                for i in self._orders
            ]
        if not (step := self._steps.down(loop)):
            return own
        found: list[Values] = []
        for orders in zip(*map(self._tensors, pinched(loop)), own, strict=True):
            known = {(a, x): y for a, tensors in enumerate(orders) for x, y in tensors.items()}
            found.append({**orders[-1], **step.backwards(known)})
        return found

    def _rerouting(self, loop: Loop) -> Bound | None:
        """From a polynomial on the loop to one on its topology, if these differ."""
        topology, sign, offset = self._topologies.routed(loop)
        if topology == loop:
            return None
        lines, most = len(loop), self._topologies.ranks[len(loop)]
        monomials = tuple(x for x in up_to(most) if x < MU2 or is_rational(x, lines))
        kernel, q = shift(monomials, sign), self._kinematics.matrix(self._steps.vector(offset))
        return kernel.bind(self._writer, [q[place] for place in kernel.parameters])

    def _total(self, polynomials: list[Values]) -> Polynomial:
        terms = defaultdict(list)
        for polynomial in polynomials:
            for monomial, value in polynomial.items():
                terms[monomial].append((1, value, ONE))
        return {x: total for x, parts in terms.items() if (total := self._writer.sum(parts))}
