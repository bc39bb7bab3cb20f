"""Integrals, sums and convolutions: of known signals an input, and of an unknown a memory."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import TYPE_CHECKING

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.notation import tree
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.meaning.values import PAST, Linear, Value
from expconv_nb.notation.tree import Name, Node, Reference
from expconv_nb.signals import integration, switching
from expconv_nb.signals.forcing import Forcing, Wave
from expconv_nb.signals.integration import End
from expconv_nb.solver.problem import Memory

if TYPE_CHECKING:
    from expconv_nb.notation.meaning.evaluator import Evaluator

FROM_THE_START = exact.symbol("_start")  # the lower limit of a memory that reaches back for ever
_RUNNING = Name("_running")
_PROBES = (0, 1, 2, 3, 96)  # the terms of an endless sum that are compared with the next


def convolution(evaluate: Evaluator, node: tree.Convolution) -> Value:
    """The convolution of two causal signals."""
    functions = evaluate.functions
    known, other = sorted((evaluate(node.left), evaluate(node.right)), key=lambda v: isinstance(v, Linear))
    kernel, linear = functions.forcing(known), functions.linear(other)
    if kernel.ends_by_zero or linear.rest.ends_by_zero:
        raise EquationError("A convolution in a formula takes causal signals. For others, use %%convolve.")
    kernel = kernel.with_steps()
    memories = [replace(m, kernel=integration.convolved(m.kernel, kernel)) for m in linear.memories]
    for sample, weight in linear.terms.items():
        if sample.point is not None:
            raise EquationError("A value at one point cannot be convolved. For a product, write *.")
        shift = sample.order * kernel.time.lag
        memories.append(
            Memory(sample.name, sample.order - shift, kernel.advanced(shift).scaled(weight), shift)
        )
    return functions.simplest(Linear({}, integration.convolved(kernel, linear.rest), tuple(memories)))


def merged(memories: Iterable[Memory]) -> Iterator[Memory]:
    """One memory for each unknown and lower limit. Only now must a kernel depend on t - τ alone."""
    kernels: dict[tuple[str, int, Scalar], Forcing] = {}
    for memory in memories:
        key = memory.name, memory.order, memory.lower
        kernels[key] = kernels[key] + memory.kernel if key in kernels else memory.kernel
    for (name, order, lower), kernel in kernels.items():
        kernel = _without_past_in_phases(kernel)
        kernel = kernel.new(
            ((wave, _simplified(c)) for wave, c in kernel.waves.items()), kernel.impulses.items()
        )
        if _has_past(*kernel.waves.values(), *kernel.impulses.values()):
            raise _no_convolution(kernel)
        if kernel:
            yield Memory(name, order, kernel, lower)


def _simplified(weight: Scalar) -> Scalar:
    """A kernel such as cos t cos τ + sin t sin τ leaves cos² τ + sin² τ."""
    if not _has_past(weight) or sympy.count_ops(formula := exact.to_sympy(weight)) > 40:
        return weight
    return exact.from_sympy(sympy.trigsimp(formula))


def _has_past(*values: Scalar) -> bool:
    return PAST in exact.symbols(*values)


def _without_past_in_phases(kernel: Forcing) -> Forcing:
    """The same kernel, in which only the weights depend on the past instant."""
    waves: list[tuple[Wave, Scalar]] = []
    for wave, weight in kernel.waves.items():
        opaque = PAST in map(str, getattr(wave.other, "free_symbols", ()))
        if opaque or _has_past(wave.growth, wave.frequency, getattr(wave.other, "origin", 0), *kernel.onsets):
            raise _no_convolution(kernel)
        if _has_past(wave.phase):
            cos, sin = weight * exact.cos(wave.phase), weight * exact.sin(wave.phase)
            waves.append((wave._replace(phase=0), cos))
            waves.append((wave._replace(phase=0, sine=not wave.sine), sin if wave.sine else -sin))
        else:
            waves.append((wave, weight))
    if _has_past(*kernel.onsets):
        raise _no_convolution(kernel)
    return kernel.new(waves, kernel.impulses.items())


def _no_convolution(zero: Forcing) -> EquationError:
    age, fix = (
        ("n - k", "Iterate it in a Python loop") if zero.time.discrete else ("t - τ", "Solve it numerically")
    )
    return EquationError(
        f"This is no convolution: its kernel is not a function of {age} alone. {fix} instead."
    )


def _tree(value: Scalar) -> Node:
    return python_values.from_sympy(exact.to_sympy(value))


def _plus(*nodes: Node) -> Node:
    return tree.Sum([(1, node) for node in nodes])


def _switches(body: Node) -> Iterator[Node]:
    """What each step, test, named input and the like depends on."""
    for part in tree.walk(body):
        if isinstance(part, tree.Call) and part.function not in ("sin", "cos", "exp"):
            yield from part.arguments
        elif isinstance(part, Reference) and part.argument:
            yield part.argument
        elif isinstance(part, tree.Relation) and part.operators[0] not in ("and", "or"):
            yield from (tree.Sum([(1, a), (-1, b)]) for a, b in pairwise(part.operands))


@dataclass
class Aggregator:
    evaluate: Evaluator
    node: tree.Aggregate

    def __post_init__(self) -> None:
        """The body gets a letter of its own, since ∫ i(t) dt uses the variable's."""
        evaluate, node = self.evaluate, self.node
        self.functions, self.variable = evaluate.functions, Name(evaluate.names.variable)
        body, letter, defined = node.body, Name(node.variable), evaluate.definitions.get
        for part in list(tree.walk(body)):
            if isinstance(part, Reference) and part.argument is None:
                at = letter if node.kind == "integral" else self.variable
                body = tree.substituted(body, part, replace(part, argument=at))
            elif isinstance(part, Name) and part != letter and tree.holds(defined(part.name), letter.name):
                body = tree.bound(body, {part.name: evaluate.definitions[part.name]})  # b_k, given b_k = 1/k
                evaluate.used.add(part.name)
        self.body = tree.bound(body, {node.variable: _RUNNING})
        named = (part for part in tree.walk(body) if isinstance(part, Name | Reference))
        self.indexed = [part for part in named if re.fullmatch(rf"\w+_\d*{node.variable}", part.name)]
        self.indexed = self.indexed if node.kind == "sum" else []

    def value(self) -> Value:
        node, discrete = self.node, self.functions.zero.time.discrete
        if node.high is None:
            raise EquationError("A sum over roots cannot be read. Give its terms.")
        low, high = self._end(node.low, "-"), self._end(node.high, "")
        if node.kind == "integral" and discrete:
            raise EquationError("An integral belongs in continuous time. Use %%ode, or solve_ode.")
        if node.kind == "sum" and (total := self._term_by_term(low, high)) is not None:
            return total
        terms = self._products(self.body)
        return self.functions.total([self._integral(factors, low, high) for factors in terms])

    def _term_by_term(self, low: End | None, high: End | None) -> Value | None:
        """A sum of a known number of terms, or a train. Any other must be a sum of a sequence's past."""
        count = high.offset - low.offset + 1 if low and high and low.moves == high.moves else None
        if low and count is not None and (whole := exact.as_integer(count)) is not None:
            limits.check(whole, limits.INPUT_TERMS, "terms in a sum")
            return self.functions.total([self._term(low, i) for i in range(whole)])
        if not (high or (low and low.moves) or self.indexed) and (train := self._train(low)):
            return train
        if self.functions.zero.time.discrete and not self.indexed:
            return None
        if low and high:
            raise EquationError("This sum needs a known number of terms. Give its limits whole values.")
        raise EquationError(
            "An endless series, such as a Fourier series, cannot be summed. Cut it short, with a "
            "finite upper limit; or give the input for one period, and add f(t + T) = f(t)."
        )

    def _end(self, node: Node, infinite_sign: str) -> End | None:
        signed = node.terms[0] if isinstance(node, tree.Sum) and len(node.terms) == 1 else (1, node)
        if getattr(signed[1], "name", "") in spellings.INFINITIES and (signed[0] < 0) == bool(infinite_sign):
            return None
        line = self.functions.forcing(self.evaluate(node)).as_line()
        if not line or line[0] not in (0, 1):
            name = self.variable.name
            raise EquationError(f"A limit here must be a constant, or {name} plus a constant.", node.span)
        if self.node.kind == "sum" and not exact.symbols(line[1]) and exact.as_integer(line[1]) is None:
            raise EquationError("The limits of a sum must be whole numbers.", node.span)
        return End(bool(line[0]), line[1])

    def _term(self, low: End, count: int, body: Node | None = None) -> Value:
        """One term of a sum, in which c_k is c_1, c_2 and so on."""
        limits.spend(sum(1 for _ in tree.walk(self.body)))
        index = low.offset + count
        values = {_RUNNING.name: _plus(self.variable, _tree(index)) if low.moves else _tree(index)}
        for part in self.indexed:
            stem, _, below = part.name.rpartition("_")
            numbered = str(index).isdigit() and not low.moves
            if isinstance(part, Reference) or below != self.node.variable or not numbered:
                raise EquationError(f"{part.name} cannot be numbered here. Write out the terms.", part.span)
            glued = f"{stem}{index}"
            values[part.name] = Name(glued if glued in self.evaluate.definitions else f"{stem}_{index}")
        return self.evaluate(tree.bound(body or self.body, values))

    def _train(self, low: End | None) -> Forcing | None:
        """An endless sum whose terms are one signal, ever later, perhaps with alternating signs."""
        if self._holds_unknown(self.body):
            return None
        start = low or End(False, 0)
        first, second = (self.functions.forcing(self._term(start, count)) for count in (0, 1))
        if first.endless or not (first and second.onsets) or (low is None and first.lasting):
            return None
        period = second.onsets[0] - first.onsets[0]
        if not period or period == first.time.lag or (exact.looks_negative(period) and low):
            return None
        for switch in _switches(self.body):  # one that stays behind would end the train, however late
            if not any(self._follows(switch, start, period, sign) for sign in (1, -1)):
                return None
        for sign in (1, -1):
            if self._follows(self.body, start, period, sign):
                train = integration.train(first, -period if exact.looks_negative(period) else period, sign)
                return train if low else train.lasting
        return None

    def _follows(self, part: Node, start: End, period: Scalar, sign: int) -> bool:
        """Whether this part of the body comes one period later in each term."""
        for count in _PROBES:
            this, following = (self.functions.forcing(self._term(start, count + i, part)) for i in (0, 1))
            gap = following + this.advanced(-period).scaled(-sign)
            if gap and (gap.endless or switching.causal(gap, gap.ordering.earliest(gap.onsets))):
                return False
        return True

    def _holds_unknown(self, node: Node) -> bool:
        return tree.refers(node, {*self.evaluate.names.unknowns, self.evaluate.probed})

    def _letters(self, node: Node) -> tuple[bool, bool]:
        """Whether it holds the variable, and whether it holds the letter that runs."""
        return tree.holds(node, self.variable.name), tree.holds(node, _RUNNING.name)

    def _products(self, node: Node) -> list[list[Node]]:
        """The terms of a body, multiplied out until an unknown, or a mix of the two letters, is a factor."""
        if not (self._holds_unknown(node) or all(self._letters(node))):
            return [[node]]
        if isinstance(node, tree.Sum):
            return [[_tree(sign), *factors] for sign, term in node.terms for factors in self._products(term)]
        if isinstance(node, tree.Quotient):
            below = tree.Quotient(tree.Number(1), node.bottom, span=node.span)
            return [[*factors, below] for factors in self._products(node.top)]
        if not isinstance(node, tree.Product) or tree.find(node, tree.Operator):
            return [[node]]
        found: list[list[Node]] = []
        for parts in product(*map(self._products, node.factors)):
            limits.check(len(found), limits.INPUT_TERMS, "terms under an integral or a sum")
            found.append([factor for part in parts for factor in part])
        return found

    def _formula(self, factors: Iterable[Node], running: Node, variable: Node) -> Forcing:
        values = {_RUNNING.name: running, self.variable.name: variable}
        ordering = self.functions.zero.ordering
        value = self.evaluate(tree.bound(tree.Product([tree.Number(1), *factors]), values))
        if any(_has_past(*pair) for pair in ordering.assumed):
            raise _no_convolution(self.functions.zero)
        return self.functions.forcing(value)

    def _integral(self, factors: list[Node], low: End | None, high: End | None) -> Value:
        if sought := [factor for factor in factors if self._holds_unknown(factor)]:
            return self._memory(sought, [factor for factor in factors if factor not in sought], low, high)
        variable, past = self.variable, Name(PAST)
        outside = self._formula((f for f in factors if not self._letters(f)[1]), variable, variable)
        source = self._formula((f for f in factors if self._letters(f) == (False, True)), variable, variable)
        mixed = self._formula((f for f in factors if all(self._letters(f))), past, _plus(variable, past))
        mixed = _without_past_in_phases(mixed)
        terms = [(mixed.new([(wave, 1)]), weight) for wave, weight in mixed.waves.items()]
        terms += [(mixed.new(impulses=[(impulse, 1)]), weight) for impulse, weight in mixed.impulses.items()]
        total = source.new()
        for kernel, weight in terms:  # a weight may depend on τ, as in e^(t - 2τ)
            if _has_past(weight):
                varying = self.evaluate(tree.bound(_tree(weight), {PAST: variable}))
                weighted = source * self.functions.forcing(varying)
            else:
                weighted = source.scaled(weight)
            total += self.functions.integral(kernel, weighted, low, high)
        return self.functions.multiply(self.functions.simplest(outside), self.functions.simplest(total))

    def _memory(self, sought: list[Node], factors: list[Node], low: End | None, high: End | None) -> Linear:
        """The memory of an unknown that stands at τ, or at t - τ, plus a shift."""
        unknown, variable, past = sought[0], self.variable, Name(PAST)
        if sought[1:] or not isinstance(unknown, Reference) or unknown.argument is None:
            raise EquationError(
                "Under an integral or a sum, the unknown must stand once, times a kernel. Any power or "
                "function of it makes the equation nonlinear; for a double integral, name the inner one."
            )
        slope, place = self._formula([unknown.argument], past, variable).as_line() or (2, 0)
        shift = place - exact.symbol(PAST) * (1 - 2 * slope)
        if slope not in (0, 1) or _has_past(shift):
            raise _no_convolution(self.functions.zero)
        if slope:
            low, high = (end and End(not end.moves, shift - end.offset) for end in (high, low))
        else:
            low, high = (end and End(end.moves, shift + end.offset) for end in (low, high))
        running = _plus(variable, _tree(shift)) if slope else _plus(past, _tree(-shift))
        kernel = self._formula(factors, running, _plus(variable, past))
        if (low and low.moves) or (not high.moves if high else kernel.endless):
            raise EquationError(
                f"An integral or a sum of the unknown must run from a fixed start up to {variable.name}. "
                "Other limits make a Fredholm or a delay equation, which this method does not solve."
            )
        kernel = kernel.switched_on(-high.offset) if high else kernel
        memory = Memory(unknown.name, unknown.order, kernel, low.offset if low else FROM_THE_START)
        return Linear({}, self.functions.zero, (memory,))
