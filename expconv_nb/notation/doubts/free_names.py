"""Doubts about names that the problem leaves free, and about letters with a meaning by default alone."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from expconv_nb.errors import NOWHERE
from expconv_nb.notation import tree
from expconv_nb.notation.lexing import spellings, vocabulary
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.transcript import Statement
from expconv_nb.notation.tree import Node, Reference

_SYMBOL = re.compile(
    rf"(?:[A-Za-z]|hbar|(?:{'|'.join(spellings.GREEK)})[A-Za-z]?|[A-Z][A-Za-z]|[fikvw][a-z]"
    rf"|[A-Za-z](?:{'|'.join(sorted(vocabulary.NAME_ENDINGS))}))[0-9]*(?:_\w+)?"
)
_SCALING = tree.Product | tree.Quotient
_RANGED = tree.Pieces | tree.Repeated
_ENCLOSING = tree.Call | Reference | _RANGED
_BOLD = re.compile(r"\\(?:mathbf|boldsymbol|bm|vec)\b")


@dataclass(slots=True)
class Place:
    """Where a name stands."""

    role: str  # of its statement
    coefficient: bool = False  # it multiplies an unknown
    within: Node | None = None  # the innermost call, exponent or index that holds it
    term: Node | None = None  # the product that it is a factor of

    def inside(self, node: Node) -> "Place":
        return Place(self.role, self.coefficient, node, self.term)

    def factor_of(self, term: Node | None, beside_unknown: bool = False) -> "Place":
        return Place(self.role, self.coefficient or beside_unknown, self.within, term)


def notes(statements: Iterable[Statement], names: Names, text: str) -> list[str]:
    symbols = _Symbols(names, text, [*names.unknowns, *sorted(names.inputs)], {}, {})
    for statement in statements:
        symbols.collect(statement.tree, Place(statement.role))
    found = [next(symbols.doubts(name, places), "") for name, places in symbols.free.items()]
    return [note for note in (*found, *symbols.constant_doubts()) if note]


@dataclass
class _Symbols:
    names: Names
    text: str
    signals: list[str]
    free: dict[str, list[Place]]
    constants: dict[str, list[Place]]  # e and the imaginary unit, as they were typed
    bound: set[str] = field(default_factory=set)  # the letters that run in integrals and sums

    def collect(self, node: Node, place: Place) -> None:
        match node:
            case tree.Name(name):
                if not (self.names.is_taken(name) or name in spellings.INFINITIES or node.span == NOWHERE):
                    self.free.setdefault(name, []).append(place)
            case tree.Constant():
                if (typed := self.text[slice(*node.span)]) in ("e", *spellings.IMAGINARY_UNITS):
                    self.constants.setdefault(typed, []).append(place)
            case tree.Aggregate():
                letters = {part.name for part in tree.find(node.body, tree.Name)}
                own = [name for name in letters if name.rpartition("_")[2] == node.variable]
                self.bound.add(node.variable)
                body = tree.bound(node.body, dict.fromkeys(own, tree.Name(self.names.variable)))
                for part in (body, node.low, node.high or node.low):
                    self.collect(part, place)
            case tree.Number() | Reference(argument=None | tree.Number()):
                pass
            case _:
                for part, inner in self._parts(node, place):
                    self.collect(part, inner)

    def _parts(self, node: Node, place: Place) -> list[tuple[Node, Place]]:
        """The nodes directly under this one, each with its place."""
        parts = tree.children(node)
        if isinstance(node, tree.Power):
            below = [] if node.base == tree.Constant("e") else [(node.base, place.factor_of(node))]
            return [*below, (node.exponent, place.inside(node))]
        if isinstance(node, _SCALING):
            sought = [tree.refers(part, self.names.unknowns) for part in parts]
            return [
                (part, place.factor_of(node, sum(sought) > is_sought))
                for part, is_sought in zip(parts, sought, strict=True)
            ]
        if isinstance(node, _ENCLOSING):
            place = place.inside(node)
        elif isinstance(node, tree.Sum) and len(parts) > 1:
            place = place.factor_of(None)
        return [(part, place) for part in parts]

    def doubts(self, name: str, places: list[Place]) -> Iterator[str]:
        """The notes that a free name could get, the likeliest first."""
        taken = f'"{spellings.GREEK.get(name, name)}" is read as a constant with no value'
        running = [place for place in places if place.role not in ("condition", "parameter")]
        loose = [place for place in running if not (place.coefficient or self._is_offset(place))]
        if name in self.bound:
            if running:
                yield f"{taken} outside its sum or integral. To have it inside, put brackets round it all."
            return
        if len(name) > 1 or not name.isascii():
            yield from (taken + doubt for doubt in self._as_word(name, running, loose))
        for signal in self.signals if running else ():
            if name.lower() == signal.lower() or name == signal.rstrip("_0123456789"):
                yield f"{taken}, and not as {signal}. If {signal} was meant, write it so."
        if len(name) > 1:
            yield from (taken + doubt for doubt in self._as_lost_script(name, loose))
        for doubt in self._as_other_role(name, places, running, loose):
            yield taken + doubt

    def _as_word(self, name: str, running: list[Place], loose: list[Place]) -> Iterator[str]:
        if running and (held := self._held(name, bool(loose))):
            yield f", though it holds {held}. For a product, put * between its factors."
        unit = name in vocabulary.UNITS and name not in spellings.GREEK
        if unit or (name.lower() in vocabulary.COMMON_WORDS and name != "Is"):
            yield ". If it is a word or a unit, remove it; for a product, put * between its factors."
        if not _SYMBOL.fullmatch(name) and "_" not in name:
            yield ". If it is a word, a unit or a function, it is not known here; for a product, write *."
        if len(name) == 2 and all(c in self.free or c in self.names.parameters for c in name):
            yield f", apart from {name[0]} and {name[1]}. For their product, write {name[0]}*{name[1]}."

    def _as_lost_script(self, name: str, loose: list[Place]) -> Iterator[str]:
        """The doubts on y2 and t2, which is how powers come out of a PDF, and on R_1C for R_1 C."""
        for signal in self.signals if loose else ():
            if re.fullmatch(rf"{re.escape(signal.rstrip('0123456789'))}[1-9][0-9]*", name):
                yield f", and not as {signal}. A power is written with ^, and a derivative with '."
        if loose and re.fullmatch(rf"(?:{self.names.variable}|e)[1-9][0-9]*|[xtn][2-9]", name):
            yield f". For a power, write {name[0]}^{name[1:]}."
        if re.search(r"_[a-z0-9]+[A-Z]", name):
            yield ", with one long subscript. For a product, put * between its factors."

    def _as_other_role(
        self, name: str, places: list[Place], running: list[Place], loose: list[Place]
    ) -> Iterator[str]:
        """The doubts that it is a variable, an unknown, a digit, an operator, a function or a matrix."""
        variable, once = self.names.variable, len(places) == 1
        if name in ("n", "t", "x") and not running and any(isinstance(p.within, Reference) for p in places):
            yield f", at which a condition holds. For π, write pi; the variable is {variable}."
        if loose and name in ("y", "z") and {"x", "y"} & {*self.names.unknowns}:
            yield ". If it is one more unknown, give it an equation."
        if self._is_second_time(name, running, loose):
            yield f": the variable is {variable}. If it stands for time, write {variable} in its place."
        if name in ("O", "o") or (name == "l" and once and not (running or places[0].within)):
            yield ". If it stands for a digit, type the digit."
        if name == "E" and self._may_be_e(places):
            yield ". For the exponential, write e^(…) or exp(…)."
        if name in ("D", "E", "Delta", "nabla") and self._may_operate(name, places):
            yield ", not as an operator. Write the whole equation with the operator, or all without."
        if name in ("u", "delta") and any(place.within is None for place in loose):
            yield f". For the {'step' if name == 'u' else 'impulse'}, write {name}({variable})."
        if once and places[0].role == "condition" and places[0].coefficient and (name[1:] or name in "aey"):
            yield ", which multiplies a condition. If it is a word, remove it."
        if name.isupper() and _BOLD.search(self.text) and any(place.coefficient for place in running):
            yield f", and bold letters as scalars. For a matrix, write {name} = [1 2; 3 4]."

    def _may_be_e(self, places: list[Place]) -> bool:
        """Whether E stands as SymPy and Mathematica print e."""
        raised = any(isinstance(p.term, tree.Power) and p.term.exponent != tree.Number(2) for p in places)
        return raised or "Derivative(" in self.text

    def _is_offset(self, place: Place) -> bool:
        """Whether it stands beside the variable, as the T of u(t - T) does, and so is not the variable."""
        within = place.within
        return within is not None and (isinstance(within, _RANGED) or tree.holds(within, self.names.variable))

    def _held(self, name: str, loose: bool) -> str:
        """The unknown, input or variable whose letters are among a name's."""
        stem, _, below = name.rstrip("0123456789").partition("_")
        variable = self.names.variable
        if len(below) == 2 and below[1] == variable and (loose or variable in "sz"):  # T_ds
            return variable
        if stem in (*spellings.GREEK, "hbar") or stem[1:] in vocabulary.NAME_ENDINGS:
            return ""
        for signal in self.signals if "_" not in name else ():
            qualified = signal.isupper() and stem[:-1] == signal and stem[-1] in "acefimors"  # Ts beside T
            lowered = loose and name.islower() and signal.lower() in name[1:]
            if (signal in name or lowered) and stem != signal and not qualified:
                return signal
        suspect = loose or (stem.islower() and stem != "wn")
        return variable if variable in stem != variable and suspect else ""

    def _is_second_time(self, name: str, running: list[Place], loose: list[Place]) -> bool:
        variable = self.names.variable
        if name in ("nt" if self.names.discrete else "tx") and len(name) == 1:
            return any(not isinstance(place.within, Reference) for place in running)
        if name == variable.swapcase() or (self.names.discrete and name in ("k", "x", "N")):
            return bool(loose)
        # The s of y' + y = sin(s) is all that its term depends on.
        return bool(loose) and any(
            place.within is not None
            and (isinstance(place.within, tree.Power) or getattr(place.within, "function", "") != "sqrt")
            and (name in ("n", "k", "s", "z", "tau") or (len(self.free) == 1 and len(running) == 1))
            for place in loose
        )

    def _may_operate(self, name: str, places: list[Place]) -> bool:
        suits = (name == "D") != self.names.discrete
        powered = any(isinstance(place.term, tree.Power) or place.term is None for place in places)
        return suits and any(place.coefficient for place in places) and (powered or len(name) > 1)

    def constant_doubts(self) -> Iterator[str]:
        for typed, places in self.constants.items():
            if typed == "e":
                if any(place.role != "condition" for place in places):
                    yield '"e" is read as the number 2.718…. For an exponential, write e^(…); else rename it.'
            elif not any(map(self._shows_imaginary, places)):
                yield (
                    f'"{typed}" is read as the imaginary unit, √-1. '
                    f"For a quantity, give it a value, or rename it, as in {typed}_0."
                )

    def _shows_imaginary(self, place: Place) -> bool:
        """Whether it is in an exponent of e; or has a number, as in 3 + 4i, where nothing else is free."""
        within = place.within
        if getattr(within, "base", None) == tree.Constant("e") or getattr(within, "function", "") == "exp":
            return True
        factors = place.term.factors if isinstance(place.term, tree.Product) else []
        numbered = any(isinstance(factor, tree.Number) for factor in factors)
        complex_number = re.search(r"[0-9]\s*[-+−]\s*(?:[0-9.]+[ *]?[Iij]|j[0-9])|[0-9]j\b", self.text)
        return numbered and bool(complex_number) and not self.free
