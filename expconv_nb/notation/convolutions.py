"""Text → the signals of a convolution."""

from collections.abc import Iterator
from itertools import pairwise

from expconv_nb import exact, limits
from expconv_nb.errors import NOWHERE, EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method.time import CONTINUOUS, DISCRETE
from expconv_nb.notation import sources, two_sided
from expconv_nb.notation.doubts import forms, free_names, results
from expconv_nb.notation.formulas import Formula, given_values, read_formula
from expconv_nb.notation.lexing.runs import all_words, split, words
from expconv_nb.notation.lexing.statements import head_of
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek, span_of
from expconv_nb.notation.meaning.definitions import Definitions
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names import signals
from expconv_nb.notation.names.scope import Names, refuse_undefined_calls
from expconv_nb.notation.passes import order
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.transcript import Source, Statement, Transcript
from expconv_nb.signals import substitution
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.problem import ConvolutionProblem, Operand


def read_convolution(
    source: Source, discrete: bool | None, namespace: sources.Namespace | None = None, alone: bool = False
) -> tuple[ConvolutionProblem, Transcript]:
    """Read one signal a line. With `discrete` None, time is discrete where the variable is n or k.

    A signal may be wanted `alone`. Any others that have names are then only parts of it.
    """
    notes: list[str] = []
    with sources.reading(source.text, notes):
        earlier = [curve for curve, _ in source.signals]
        draft = _draft(source, discrete, namespace, notes, alone)
        defining = _definitions(draft.statements)
        names = _names(draft, defining, earlier)
        time = DISCRETE if names.discrete else CONTINUOUS
        definitions = Definitions.read(defining, names, given_values(draft, names))
        evaluate = Evaluator(source.text, names, Functions(Forcing(time, Ordering())), definitions.values)
        factors = _factors(draft.statements, defining, names, len(earlier), alone)
        for statement in defining.values():
            refuse_undefined_calls(statement, names)
        formulas = [read_formula(tokens, evaluate, copies) for tokens, copies in map(_copies, factors)]
        past = two_sided.among(formulas, draft, evaluate, any(c.past for c in earlier))
        notes += two_sided.shift_notes([f for f in formulas if f not in past], evaluate)
        operands = (
            *(Operand(_with_values(curve, evaluate), 1, NOWHERE) for curve in earlier),
            *(Operand(f.signal, f.copies, f.tree.span, f in past) for f in formulas),
        )
        typed = (
            *(Statement("signal", f.tree, copies=f.copies) for f in formulas),
            *definitions.statements(names),
        )
        bases = [_copies(part)[0] for part in factors]
        notes += forms.notes([*bases, *defining.values()], names, source.text)
        notes += forms.label_notes([part for part in factors if part[0].text == "("])
        notes += definitions.notes(evaluate)
        notes += () if alone else _factor_notes(factors, defining, len(earlier))
        notes += results.lost_period(typed, source.text)
        if evaluate.defaults:
            notes += free_names.notes(typed, names, source.text)
            notes += _other_variable(formulas, names.variable)
        shown = (*(Statement("signal", node) for _, node in source.signals), *typed)
        problem = ConvolutionProblem(time, names.variable, operands, evaluate.functions.zero.ordering)
        distinct = tuple(dict.fromkeys(notes))
        return problem, Transcript(source, shown, definitions.parameters(evaluate), distinct)


def _draft(
    source: Source, discrete: bool | None, namespace: sources.Namespace | None, notes: list[str], alone: bool
) -> Draft:
    """What a subscript means depends on the kind of time, so a first look settles that."""
    known = {*source.params}
    if source.signals:
        first = source.signals[0][0]
        discrete, variable = first.signal.time.discrete, first.variable
    else:
        look = order.run(
            Draft(Way.SIGNALS, source, discrete, known=known, namespace=namespace, notes=notes, alone=alone)
        )
        if not look.discrete:
            return look
        discrete, variable = True, look.variable
        notes.clear()
    return order.run(
        Draft(Way.SIGNALS, source, discrete, variable, known, namespace=namespace, notes=notes, alone=alone)
    )


def _definitions(statements: list[list[Token]]) -> dict[str, Tokens]:
    heads = [(head.name, statement) for statement in statements if (head := head_of(statement))]
    if len(dict(heads)) < len(heads):
        raise EquationError("A name is defined twice. Keep one definition.")
    return dict(heads)


def _names(draft: Draft, defining: dict[str, Tokens], earlier: list[Curve]) -> Names:
    """The names, once it is sure that all the signals have one variable."""
    variable = draft.variable
    inputs, constants = signals.defined_names(draft.statements)
    inputs |= {name for name, line in defining.items() if variable in words(line) or signals.is_list(line)}
    constants |= draft.known
    letters = {*signals.declared_letters(draft.statements), *(curve.variable for curve in earlier)}
    if earlier and variable not in (used := all_words(draft.statements)):
        used -= constants.union(signals.running_letters(draft.statements), *(c.symbols for c in earlier))
        letters |= used.intersection("tnk" if draft.discrete else "tx")
    if others := letters - {variable}:
        raise EquationError(
            f"These signals have different variables, {variable} and {min(others)}. Use one for all."
        )
    return Names(variable, bool(draft.discrete), [], inputs, constants - inputs)


def _factors(
    statements: list[list[Token]], defining: dict[str, Tokens], names: Names, given: int, alone: bool
) -> list[Tokens]:
    """The signals with no name. Where those leave nothing to convolve, the named ones join them."""
    bare = [part for line in statements if not head_of(line) for part in split(line, "op", "∗")]
    factors: list[Tokens] = [*_rejoin_powers(bare)]
    named = [line[:1] for name, line in defining.items() if name in names.inputs]
    if alone:
        used = all_words(line[1:] for line in defining.values())
        used |= all_words(factors)
        unused = [name for name in named if name[0].text not in used]
        if unused and factors and all(factors) and all_words(factors).isdisjoint(names.inputs):
            raise factors[0][0].error(
                f"This is no part of {unused[0][0].text}. Give it a range, or remove it."
            )
        factors = factors or unused
        if factors and all(factors):
            return factors
    elif not factors:
        factors = named
    elif len(factors) + given == 1 and factors[0] and _copies(factors[0])[0] == factors[0]:
        used = all_words([*factors, *(line[1:] for line in defining.values())])
        factors = [*(name for name in named if name[0].text not in used), *factors]
    _check_factors(factors, given)
    return factors


def _factor_notes(factors: list[Tokens], defining: dict[str, Tokens], given: int) -> Iterator[str]:
    if len(factors) + given == 1 and factors and _copies(factors[0])[0] == factors[0]:
        yield (
            "There is one signal here, so nothing is convolved: * multiplies. "
            "Put each signal on a line of its own."
        )
    listed = [part[0].text for part in factors if len(part) == 1]
    for name in listed:
        for other in listed:
            if other != name and name in defining and name in words(defining.get(other, [])[1:]):
                yield (
                    f"{other} is defined from {name}, and both are convolved. "
                    "To choose, add a line such as x ∗ h."
                )
    numbers = [part[-1] for part in factors if len(part) < 3 and part[-1].kind == "number"]
    if any(b.span[0] - a.span[1] < 4 for a, b in pairwise(numbers)) and len(numbers) > 2:
        yield "Each number is read as a constant signal. For a sequence, write brackets, as in [1, 2, 3]."


def _other_variable(formulas: list[Formula], variable: str) -> Iterator[str]:
    """A note for signals that all hold one letter, and none the variable."""
    lines = [formula.signal.as_line() for formula in formulas]
    letters = [exact.symbols(line[1]) if line and not line[0] else frozenset() for line in lines]
    for letter in sorted(letters[0].intersection(*letters))[:1] if letters[1:] else ():
        yield f'"{letter}" is read as a constant. For the variable, write {variable}, or f({letter}) = ….'


def _with_values(curve: Curve, evaluate: Evaluator) -> Curve | Forcing:
    """An earlier result, with any values that this text gives to its symbols."""
    values = {name: evaluate.defined(name) for name in curve.symbols & evaluate.names.parameters}
    constants = {name: value for name, value in values.items() if isinstance(value, Scalar)}
    if constants and curve.past:
        raise EquationError(f"Give {min(constants)} its value in the problem that this signal came from.")
    return substitution.with_values(curve.signal, constants, evaluate.functions.zero) if constants else curve


def _rejoin_powers(parts: list[list[Token]]) -> list[list[Token]]:
    """The ∗ of f^∗3 separates nothing."""
    joined: list[list[Token]] = []
    for part in parts:
        if joined and peek(joined[-1], len(joined[-1]) - 1).is_op("^"):
            joined[-1] += [Token("op", "*"), *part]
        else:
            joined.append(part)
    return joined


def _check_factors(factors: list[Tokens], given: int) -> None:
    if not (factors or given) or not all(factors):
        raise EquationError("A signal is missing. Write one on each line, such as e^(-t) and then sin(t).")
    if given:
        return
    stars = [t for i, t in enumerate(factors[0]) if t.is_op("*") and not peek(factors[0], i - 1).is_op("^")]
    if len(factors) == 1 and _copies(factors[0])[1] == 1 and any(star.spaced for star in stars):
        raise next(star for star in stars if star.spaced).error(
            "* multiplies, so there is only one signal here. Put each signal on a line of its own."
        )


def _copies(tokens: Tokens) -> tuple[Tokens, int]:
    """f^{*3}, f^(*3) and f^*3 are f convolved with itself."""
    for length, above in ((2, tokens[-1].contents()), (3, tokens[-2:])):
        if peek(tokens, len(tokens) - length).is_op("^") and peek(above, 0).is_op("*", "∗"):
            if len(above) != 2 or not above[1].text.isdigit() or not above[1].text.strip("0"):
                raise EquationError(
                    "A convolution power is a whole number from 1, as in (e^(-t))^{*3}.", span_of(above)
                )
            limits.check(float(above[1].text), limits.ORDER, "for a convolution power", span_of(above))
            return tokens[:-length], int(above[1].text)
    return tokens, 1
