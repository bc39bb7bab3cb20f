"""A problem as data that the browser can solve in floats, for any values of its parameters.

The text is read once more, with a symbol for each slider. Every number of that problem goes to the browser
as a tree, which static/floats/problem.js evaluates. Whatever is not described here is left to the kernel.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import PolyMatrix, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.explorer.dragged_roots import right_side
from expconv_nb.notation.convolutions import read_convolution
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import make_source
from expconv_nb.notation.transcript import Source
from expconv_nb.notation.tree import Name, Node, substituted
from expconv_nb.plots import handles, styled_text
from expconv_nb.plots.convolution_plotter import ConvolutionPlotter
from expconv_nb.plots.plotter import Plotter
from expconv_nb.plots.problem_plotter import ProblemPlotter, is_transfer
from expconv_nb.plots.spectrum import number
from expconv_nb.signals.forcing import Forcing, Wave
from expconv_nb.solver.problem import Condition, ConvolutionProblem, Equation, Operand, Problem, Sample

Tree = float | str | list[Any]  # a number, a parameter's name, or a function's name and its arguments
Data = dict[str, Any]

_SUFFIX = "_slid"  # a parameter can't be defined as its own symbol
_FUNCTIONS = {"Add", "Mul", "Pow", "Abs", "exp", "log", "sin", "cos", "tan", "acos", "atan"}
_MOST_SYMBOLIC_UNKNOWNS = 6
_STEPS = 50_000  # of exact algebra, since every cell waits for this

# The fields that the browser takes into account. A problem that uses any other is not sent.
_KNOWN = {
    Problem: "time variable unknowns equations conditions at_rest inputs names ordering unspecified spent",
    Equation: "terms forcing drive lowest since span",
    Condition: "terms value span",
    Sample: "name order point side delay",
    ConvolutionProblem: "time variable operands ordering",
    Operand: "signal copies span",
    Forcing: "time ordering waves impulses",
    Wave: "growth power frequency phase sine onset",
}


class _Declined(Exception):
    """The browser would not get this problem right."""


def of(plotter: Plotter) -> Data | None:
    """The problem as data for the browser, or None where only the kernel can solve it."""
    derived = {parameter.name for parameter in plotter.typed.transcript.parameters if parameter.derived}
    names = [s.name for s in plotter.parameter_sliders if not s.whole and s.name not in derived]
    try:
        with limits.budget(_STEPS):
            if isinstance(plotter, ProblemPlotter):
                return _Equations(plotter, names).data()
            return _convolution(plotter, names) if isinstance(plotter, ConvolutionPlotter) else None
    except (_Declined, EquationError):
        return None


def _require(fact: object) -> None:
    if not fact:
        raise _Declined


def _require_known(*items: Any) -> None:
    for item in items:
        _require(type(item) in _KNOWN)
        others = set(item.__match_args__).difference(_KNOWN[type(item)].split())
        _require(all(getattr(item, name) in (None, False, "", (), [], {}) for name in others))


def _with_symbols(source: Source, names: Sequence[str]) -> Source:
    symbols = make_source(source.text, {name: sympy.Symbol(name + _SUFFIX) for name in names})
    return replace(source, params=source.params | symbols.params)


def _tree(value: Scalar) -> Tree:
    _require(isinstance(value, Scalar) and exact.is_real(value))
    return _from_sympy(exact.to_sympy(value)) if exact.symbols(value) else number(value).real


def _from_sympy(expr: Any) -> Tree:
    if expr.is_number:
        _require(expr.is_real and abs(expr) < 1e300)
        return float(expr)
    if expr.is_Symbol:
        _require(expr.name.endswith(_SUFFIX))
        return str(expr.name).removesuffix(_SUFFIX)
    _require(type(expr).__name__ in _FUNCTIONS)
    return [type(expr).__name__, *map(_from_sympy, expr.args)]


def _forcing(forcing: Forcing) -> Data:
    _require_known(forcing)
    _require_known(*forcing.waves)
    waves = [
        {
            **{part: _tree(getattr(wave, part)) for part in ("growth", "frequency", "phase")},
            "weight": _tree(weight),
            "power": wave.power,
            "sine": wave.sine,
            "onset": None if wave.onset is None else _tree(wave.onset),
        }
        for wave, weight in forcing.waves.items()
    ]
    impulses = [{"at": _tree(at), "order": k, "weight": _tree(w)} for (at, k), w in forcing.impulses.items()]
    return {"waves": waves, "impulses": impulses}


def _common(plotter: Plotter, problem: Problem | ConvolutionProblem, names: Sequence[str]) -> Data:
    return {
        "discrete": problem.time.discrete,
        "parameters": {name: number(plotter.typed.values[name]).real for name in names},
        "assumed": [[_tree(a), _tree(b)] for a, b in problem.ordering.assumed],
    }


def _convolution(plotter: ConvolutionPlotter, names: Sequence[str]) -> Data:
    problem, _ = read_convolution(
        _with_symbols(plotter.typed.transcript.source, names), plotter.typed.time.discrete
    )
    _require_known(problem, *problem.operands)
    signals = []
    for operand in problem.operands:
        if not isinstance(operand.signal, Forcing):
            raise _Declined
        signals += [_forcing(operand.signal)] * operand.copies
    return {**_common(plotter, problem, names), "signals": signals}


class _Equations:
    """The equations and conditions of `problem`, on the timeline that the solver chose for them."""

    def __init__(self, plotter: ProblemPlotter, names: Sequence[str]) -> None:
        self.plotter, self.names, self.solved, self.style = plotter, names, plotter.solved, plotter.typed
        self.problem = self.solved.problem
        if self.names:
            source = _with_symbols(self.style.transcript.source, self.names)
            self.problem = read_problem(source, self.style.time)[0]

    def data(self) -> Data:
        solved, problem, seeded = self.solved, self.problem, self.solved.seeded
        sums = [*(e.terms for e in problem.equations), *(c.terms for c in problem.conditions)]
        _require_known(problem, *problem.equations, *problem.conditions)
        _require_known(*(s for terms in sums for s in terms))
        _require(problem.unknowns == solved.problem.unknowns)
        _require(0 < seeded.order == sum(seeded.depths) <= handles.LARGEST_ORDER and not solved.fit.unsettled)
        _require(not any(exact.symbols(equation.since or 0) for equation in problem.equations))
        matrix = self._matrix()
        moving = exact.symbols(*(c for row in matrix for entry in row for c in entry))
        _require(not moving or len(matrix) <= _MOST_SYMBOLIC_UNKNOWNS)
        determinant, adjugate = exact.adjugate(matrix) if moving else ((1,), seeded.adjugate)
        _require(not moving or len(determinant) == seeded.order + 1)
        named = next(iter(problem.inputs.values()), None)
        return {
            "roots": None if moving else [[p.value, p.own] for p in self.plotter.spectrum.places if p.own],
            "determinant": [_tree(c) for c in determinant],
            "matrix": [[[_tree(c) for c in entry] for entry in row] for row in matrix],
            "adjugate": [[[_tree(c) for c in entry] for entry in row] for row in adjugate],
            "left_parameters": [name.removesuffix(_SUFFIX) for name in moving],
            "depths": seeded.depths,
            "bases": seeded.bases,
            "lowest_terms": any(is_transfer(s, solved.problem) for s in self.style.transcript.statements),
            "start": number(solved.timeline.start).real,
            "firsts": [number(first).real for first in solved.timeline.firsts],
            "shown_from": number(solved.responses[problem.unknowns[0]].total.start).real,
            "at_rest": problem.at_rest,
            "unknowns": problem.unknowns,
            "forcings": [_forcing(equation.forcing) for equation in problem.equations],
            "input": None if named is None else _forcing(named),
            "drives": list(self._drives()),
            "conditions": self._conditions(),
            "constants": self._constants(determinant),
            "right_side": self._label(right_side(solved, problem, self.style)) if len(matrix) == 1 else None,
            **_common(self.plotter, problem, self.names),
        }

    def _matrix(self) -> PolyMatrix:
        """The solver's own, with symbols. A typed value of zero must not have taken a term out of it."""
        seeded, rows = self.solved.seeded, []
        for equation, base in zip(self.problem.equations, seeded.bases, strict=True):
            depths = dict(zip(self.problem.unknowns, seeded.depths, strict=True))
            _require(all(0 <= sample.order - base <= depths[sample.name] for sample in equation.terms))
            rows.append(
                tuple(
                    poly.trim([equation.terms.get(Sample(name, base + k), 0) for k in range(depth + 1)])
                    for name, depth in depths.items()
                )
            )
        return tuple(rows)

    def _drives(self) -> Iterator[Data]:
        for row, equation in enumerate(self.problem.equations):
            for sample, weight in equation.drive.items():
                yield {
                    "row": row,
                    "order": sample.order,
                    "delay": _tree(sample.delay),
                    "weight": _tree(weight),
                }

    def _conditions(self) -> list[Data]:
        """The conditions as data. Those that `at rest` stands for come first."""
        solved, typed = self.solved, self.solved.timeline.conditions
        _require(len(self.problem.conditions) == len(solved.problem.conditions))
        _require(len(typed) == len(solved.fit.binding) and len(typed) in (0, solved.seeded.order))
        conditions = [*typed[: len(typed) - len(self.problem.conditions)], *self.problem.conditions]
        pairs = zip(solved.timeline.firsts, solved.seeded.bases, strict=True)
        _require(not typed or all(first + base == solved.timeline.start for first, base in pairs))
        points = [sample.point or 0 for condition in conditions for sample in condition.terms]
        _require(all(isinstance(point, Scalar) for point in points))
        _require(not (self.problem.time.discrete and exact.symbols(*points)))
        return [self._condition(place, condition) for place, condition in enumerate(conditions)]

    def _condition(self, place: int, condition: Condition) -> Data:
        terms = [
            {
                "unknown": self.problem.unknowns.index(sample.name),
                "order": sample.order,
                "point": _tree(sample.point or 0),
                "side": sample.side,
                "weight": _tree(weight),
            }
            for sample, weight in condition.terms.items()
        ]
        label = self._label(handles.left_side(condition, self.style))
        return {
            "key": handles.condition_key(place),
            "label": label,
            "terms": terms,
            "value": _tree(condition.value),
        }

    def _constants(self, determinant: poly.Poly) -> list[str]:
        """The browser knows which mode each constant multiplies only where the coefficients are rational."""
        names = [handle.key for handle in self.plotter.handles if not handle.condition]
        if names:
            _require(all(exact.is_rational(factor.poly) for factor, _ in self.solved.roots))
            _require(all(exact.to_sympy(c).is_rational_function() for c in determinant))
        return names

    def _label(self, node: Node) -> styled_text.Label:
        for name in self.names:
            node = substituted(node, Name(name + _SUFFIX), Name(name))
        return styled_text.Typesetter(self.plotter.style)(node)
