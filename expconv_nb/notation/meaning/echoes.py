"""A signal's transform → its fractions. Unlike a transfer function, it may repeat: 1/(1 - e^(-Ts))."""

from __future__ import annotations

from dataclasses import dataclass

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.notation import tree
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.ratios import Ratio, Transfers, constant
from expconv_nb.notation.tree import Node
from expconv_nb.solver.pairs import Part

_HYPERBOLIC = {"sinh": (-1, 0), "cosh": (1, 0), "tanh": (-1, 1), "coth": (1, -1)}  # signs above and below


def parts_of(name: str, formulas: dict[str, Node], letter: str, evaluate: Evaluator) -> list[Part]:
    """The fractions of one of these formulas. Three values for the echo show what it multiplies."""
    first = _Echoing(evaluate, letter, formulas)
    found: dict[Scalar, Ratio] = {0: first.whole(name)}
    if first.period:
        once, twice = (
            _Echoing(evaluate, letter, formulas, echo=echo).whole(name) + constant(-1) * found[0]
            for echo in (1, 2)
        )
        if (twice + constant(-2) * once).tops:
            raise _not_periodic()
        found[first.period] = once
    return [
        Part(top, r.bottom, delay, period) for period, r in found.items() for delay, top in r.tops.items()
    ]


@dataclass
class _Echoing(Transfers):
    echo: int = 0  # what stands for 1/(1 - e^(-s·period))
    period: Scalar = 0

    def whole(self, name: str) -> Ratio:
        return self._named(name)

    def _ratio(self, node: Node) -> Ratio:
        match node:
            case tree.Call(function, [x]) if function in _HYPERBOLIC and tree.varies(x, self.letter):
                up = self._delay(self._ratio(x))
                top, bottom = (up + constant(sign) * up.inverse() for sign in _HYPERBOLIC[function])
                return top * self._inverse(bottom if _HYPERBOLIC[function][1] else constant(2))
            case tree.Power(base, exponent) if self.evaluate.names.discrete and tree.varies(
                base, self.letter
            ):
                if not tree.varies(exponent, self.letter) and (shift := self._shift(base, exponent)):
                    return shift
        return super()._ratio(node)

    def _shift(self, base: Node, exponent: Node) -> Ratio | None:
        """A power such as z^(-N) or (a/z)^N, which is too high, or too vague, to multiply out."""
        count = self.evaluate.constant(exponent, "A power")
        if not (exact.symbols(count) or (isinstance(count, int) and abs(count) > limits.ORDER)):
            return None
        ratio = self._ratio(base)
        top, bottom = ratio.tops.get(0, ()), ratio.bottom
        if [*ratio.tops] != [0] or any(top[:-1]) or any(bottom[:-1]):
            return None
        return Ratio(
            {(len(bottom) - len(top)) * count: (exact.power(exact.divide(top[-1], bottom[-1]), count),)}
        )

    def _inverse(self, ratio: Ratio) -> Ratio:
        if len(ratio.tops) < 2:
            return ratio.inverse()
        delays = [*ratio.tops]
        first, last = delays[:2] if exact.signs(delays[1] - delays[0]) == {1} else delays[1::-1]
        top, period, above = ratio.tops[first], last - first, constant(self.echo)
        if ratio.tops[last] == top:  # 1/(1 + x) is (1 - x)/(1 - x²)
            above, period = above * Ratio({0: poly.ONE, period: (-1,)}), 2 * period
        elif poly.add(top, ratio.tops[last]):
            raise _not_periodic()
        if delays[2:] or self.period not in (0, period) or self.evaluate.names.discrete:
            raise _not_periodic()
        self.period = period
        return above * Ratio({first: top}, ratio.bottom).inverse()

    def _irrational(self) -> EquationError:
        delays = "" if self.evaluate.names.discrete else ", with delays such as e^(-2s)"
        return EquationError(
            f"This is no ratio of polynomials in {self.letter}{delays}, so its signal is no sum of modes. "
            "Give each power a whole value; for any other transform, try SymPy."
        )


def _not_periodic() -> EquationError:
    return EquationError(
        "A denominator may hold one delay, as 1 - e^(-Ts) or 1 + e^(-Ts) does, and a power of z there needs "
        "a value. Otherwise, expand it as a series, and invert the first terms."
    )
