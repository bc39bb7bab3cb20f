"""Signals as SymPy expressions. These are slow to build, so nothing else depends on them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cmp_to_key
from typing import TYPE_CHECKING, Any, cast

import sympy

from expconv_nb import exact
from expconv_nb.exact import Scalar, forms, to_sympy
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.method.time import Time
from expconv_nb.numeric import definite
from expconv_nb.numeric.integrals import TAU, Integral
from expconv_nb.signals import book_forms, closed_integrals, phases

if TYPE_CHECKING:
    from expconv_nb.signals.periodic import Periodic

_CANONICAL = cmp_to_key(sympy.Basic.compare)


@dataclass(frozen=True)
class Builder:
    """A writer of signals in SymPy. With `digits`, numbers are decimals, and no sum over roots is left."""

    time: Time
    digits: int | None = None
    phased: bool = False  # whether a conjugate pair is written A cos(ωt + φ)

    def number(self, value: Scalar) -> Any:
        if self.digits is None or value in (0, 1, -1):
            return to_sympy(value)
        return sympy.Add(
            *(
                _decimal(constant, self.digits) * to_sympy(rest).evalf(self.digits)
                for constant, rest in exact.by_symbols(value)
            )
        )

    def signal(self, signal: ModeSum, variable: Any, start: Scalar | None) -> Any:
        """A signal's formula, with a step on each part that does not begin at `start`."""
        discrete = self.time.discrete
        addends = []
        for delay, blocks in signal.pieces.items():
            elapsed = variable - to_sympy(delay) if delay else variable
            piece = self._piece(blocks, elapsed)
            if delay != start:
                piece *= _step(elapsed, discrete or bool(sum(block.first for block in blocks)))
            addends.append(piece)
        for (instant, order), weight in signal.impulses.items():
            at = to_sympy(instant)
            kick = (
                sympy.KroneckerDelta(variable, at)
                if discrete
                else sympy.DiracDelta(variable - at, *[order] * bool(order))
            )
            addends.append(self.number(weight) * kick)
        for part in signal.extras:
            gate = 1 if part.onset == start else _step(variable - to_sympy(part.onset), True)
            addends.append(self._extra(part, variable) * gate)
        return addends[0] if len(addends) == 1 else sympy.Add(*addends)

    def ungated(self, signal: ModeSum, variable: Any) -> Any:
        """A signal's modes and integrals, with no steps."""
        pieces = (self._piece(blocks, variable - to_sympy(delay)) for delay, blocks in signal.pieces.items())
        return sympy.Add(*pieces, *(self._extra(part, variable) for part in signal.extras))

    def repeated(self, part: Periodic, at: Any) -> Any:
        phase = sympy.Dummy()
        formula = self.signal(part.shape, phase, 0)
        return formula.xreplace({phase: sympy.Mod(at - to_sympy(part.onset), to_sympy(part.period))})

    def closed(self, part: Extra) -> closed_integrals.Closed | None:
        """An integral's closed form, where it has one that is found."""
        if self.time.discrete or not isinstance(part, Integral) or not part.kernel or part.symbols:
            return None
        if any(block.factor.degree > 2 for block in part.kernel):
            return None
        kernel = Builder(self.time)._piece(part.kernel, TAU)
        return closed_integrals.closed(kernel, part.source, to_sympy(part.onset))

    def _extra(self, part: Extra, at: Any) -> Any:
        if (found := self.closed(part)) is None:
            return self.integral(part, at)
        formula = found.formula.subs(TAU, at)
        return formula if self.digits is None else formula.evalf(self.digits)

    def integral(self, part: Extra, at: Any) -> Any:
        if not isinstance(part, Integral):
            return self.repeated(cast("Periodic", part), at)
        if not part.kernel:
            return part.source.subs(TAU, at)
        inner = sympy.Symbol(inner_name(self.time, part, at.free_symbols))
        integrand = self._piece(part.kernel, at - inner) * part.source.subs(TAU, inner)
        return definite.of(integrand, inner, to_sympy(part.onset), at, self.time.discrete)

    def _piece(self, blocks: Iterable[Block], elapsed: Any) -> Any:
        products: list[Any] = []
        simple = plain = bool(elapsed.is_Symbol) and self.digits is None and not self.phased
        for block in blocks:
            if block.factor.is_implicit or (
                block.factor.degree > 2 and self.digits is None and not self.phased
            ):
                products.append(root_sum(block, elapsed))
                plain = False
                continue
            for term in book_forms.terms(block):
                quick = simple and self._is_plain(term)
                products += self._products(term, elapsed, quick)
                plain = plain and quick and not products[-1].is_Add
        if len(products) == 1:
            return products[0]
        if not (plain and products):
            return sympy.Add(*products)
        numbers = [product for product in products if product.is_Rational]
        others = sorted((product for product in products if not product.is_Rational), key=_CANONICAL)
        return sympy.Add(*numbers, *others, evaluate=False)

    def _is_plain(self, term: Term) -> bool:
        """Whether SymPy's own evaluation, which would take most of a solve's time, would change nothing."""
        root = term.root
        share, rest = exact.turns(root.frequency)
        if rest if self.time.discrete else share:
            return False
        numbers = root.growth, rest, term.cos, term.sin
        if exact.is_rational(numbers):
            return True
        if not all(
            isinstance(atom, forms.Radical) and atom.independent and atom.real
            for atom in forms.atoms(*numbers)
        ):
            return False
        return not any(forms.parts(number)[1] for number in numbers)

    def _products(self, term: Term, elapsed: Any, quick: bool) -> Iterator[Any]:
        """A term's addends. With `quick`, they are put together with no evaluation by SymPy."""
        times = _ordered_product if quick else self._product
        common = self._envelope(term, elapsed, quick)
        if not term.root.frequency:
            yield times(term.cos, *common) if common else self.number(term.cos)
            return
        angle = times(term.root.frequency, elapsed)
        if self.phased and (one := phases.sinusoid(term)):
            lag = sympy.atan2(*map(self.number, reversed(one.lag))) if one.lag else 0
            # SymPy would turn cos(t - π/2) back into a sine.
            wave = sympy.cos(angle + self.number(one.phase) - lag, evaluate=False)
            yield times(one.amplitude, *common, wave)
            return
        for weight, wave in ((term.cos, sympy.cos), (term.sin, sympy.sin)):
            if weight:
                yield times(weight, *common, wave(angle, evaluate=not quick))

    def _envelope(self, term: Term, elapsed: Any, quick: bool) -> list[Any]:
        """A term's power of t and its exponential, where it has them."""
        growth = term.root.growth
        power = [elapsed if term.power == 1 else elapsed**term.power] if term.power else []
        if growth == self.time.steady:
            return power
        if self.time.discrete:
            base = self.number(growth)
            return [*power, sympy.Pow(base, elapsed, evaluate=not quick or base.is_Pow)]
        exponent = (_ordered_product if quick else self._product)(growth, elapsed)
        return [*power, sympy.exp(exponent, evaluate=not quick)]

    def _product(self, number: Scalar, *factors: Any) -> Any:
        return sympy.Mul(self.number(number), *factors)


def _ordered_product(number: Scalar, *factors: Any) -> Any:
    """The product as SymPy would leave it, for factors that it would only put in order."""
    if number == 1 and len(factors) == 1:
        return factors[0]
    lead, rest = to_sympy(number).as_coeff_Mul()
    surds = () if rest is sympy.S.One else sympy.Mul.make_args(rest)
    ordered = sorted((*surds, *map(_as_factor, factors)), key=_CANONICAL)
    return sympy.Mul(*(ordered if lead is sympy.S.One else [lead, *ordered]), evaluate=False)


def _decimal(constant: Scalar, digits: int) -> Any:
    z = exact.approximate(constant, 4 * digits + 10)
    real = sympy.Float(z.real, digits)
    return real + sympy.I * sympy.Float(z.imag, digits) if z.imag else real


def _as_factor(factor: Any) -> Any:
    """A factor as SymPy holds it in a product: 2^-k for (1/2)^k, as far as its version turns it over."""
    if factor.is_Pow and factor.base.is_Rational and not factor.base.is_Integer:
        return sympy.Pow(*factor.as_base_exp(), evaluate=False)
    return factor


def inner_name(time: Time, part: Extra, outer: Iterable[Any]) -> str:
    """A free letter for the variable of an integral or a sum."""
    taken = ModeSum(time, extras=(part,)).symbols.union(map(str, outer))
    return next(
        n for n in ("j m l p j_0" if time.discrete else "tau s xi eta tau_0").split() if n not in taken
    )


def _step(elapsed: Any, jumps: bool) -> Any:
    """A unit step. SymPy's default of 1/2 at the edge is kept only where it multiplies zero."""
    return sympy.Heaviside(elapsed, 1) if jumps else sympy.Heaviside(elapsed)


def root_sum(block: Block, elapsed: Any) -> Any:
    """One formula summed over all the roots of a factor, none of them put in radicals."""
    f, time = block.factor.poly, block.factor.time
    taken = {symbol.name for symbol in elapsed.free_symbols} | ModeSum(time, {0: (block,)}).symbols
    root = sympy.Symbol(next(name for name in ("r", "z", "rho", "r_0", "z_0", "rho_0") if name not in taken))
    weight = sympy.Add(*(poly.to_sympy(w, root) * elapsed**j for j, w in enumerate(block.powers)))
    mode = root**elapsed if time.discrete else sympy.exp(root * elapsed)
    summand = sympy.Lambda(root, weight * mode / poly.to_sympy(poly.taylor(f, 1), root))
    # The public constructor would factor f again, which takes seconds at high degree.
    return sympy.RootSum._new(sympy.PurePoly([to_sympy(c) for c in reversed(f)], root), summand, False)
